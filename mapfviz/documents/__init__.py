"""What the command line and the Python API both hand out: a plan's files, an encoding's report, a notebook's output.

Imports `debugging`, `figures`, `formats`, `solver` and `model`.
"""
