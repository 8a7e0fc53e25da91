"""Talks to clingo: reading a program's text, giving it facts, running it and decoding its models.

Imports `model`, `solver.settings` and `solver.result`.
"""
