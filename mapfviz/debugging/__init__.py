"""Finds and explains the faults of a user's encoding. `examine`, `diagnosis` and `diagnostics` hold the workers' tasks.

`logic` shows any encoding's rules, models and search. Imports `formats`, `solver` and `model`.
"""
