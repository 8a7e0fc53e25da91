"""Pins on atoms, and the minimal sets of pins and rules that leave no model. The explanations share the latter.

Imports `model`, `solver.catalogue`, `solver.interface`, `solver.asp` and `solver.settings`.
"""
