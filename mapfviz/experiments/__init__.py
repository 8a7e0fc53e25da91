"""Makes random instances, and measures the solver on many instances.

Imports `formats`, `solver` and `model`.
"""
