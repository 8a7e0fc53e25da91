"""Plotly charts: timelines, the sizes of a grounding, and comparisons of runs.

Imports `figures.scene` and all that it may import.
"""
