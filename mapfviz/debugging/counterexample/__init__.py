"""Compares an encoding with the definitions on many small instances, plan set against plan set.

Imports `debugging.explain` and all that it may import, and `formats`.
"""
