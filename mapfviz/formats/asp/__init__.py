"""Instances, plans and encodings as logic programs, and what clingo prints.

Imports `formats.common`, `solver` and `model`.
"""
