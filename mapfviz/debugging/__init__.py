"""Finds and explains the faults of a user's encoding. `examine`, `diagnosis` and `diagnostics` hold the workers' tasks.

Imports `formats`, `solver` and `model`.
"""
