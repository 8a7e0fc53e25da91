"""One module for each other tool's format.

Imports `formats.asp`, `formats.common`, `solver` and `model`.
"""
