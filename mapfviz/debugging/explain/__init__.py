"""Explains an encoding by its own rules: why no model, why not this plan, why so slow.

Imports the modules of `debugging` itself, `solver` and `model`.
"""
