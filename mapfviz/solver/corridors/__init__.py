"""The strategies that confine agents to corridors, and widen those that fail.

Imports `search`, `routing` and `asp`.
"""
