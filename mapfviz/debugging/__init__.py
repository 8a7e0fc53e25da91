"""Finds and explains the faults of a user's encoding. The modules here hold what the tools below share.

Imports `formats`, `solver` and `model`.
"""
