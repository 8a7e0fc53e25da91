"""Explains an encoding by its own rules: why no model, why not this plan, why so slow.

Imports `solver` and `model`.
"""
