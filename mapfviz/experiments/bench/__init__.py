"""Runs instances against configurations, and records what each run found and cost.

Imports `formats`, `solver` and `model`.
"""
