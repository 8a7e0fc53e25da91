"""The map and the event graph as SVG, GIF and DOT.

Imports `figures.scene` and all that it may import.
"""
