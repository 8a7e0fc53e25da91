"""Finds routes, and proves that there are none, without clingo.

Imports `model` alone.
"""
