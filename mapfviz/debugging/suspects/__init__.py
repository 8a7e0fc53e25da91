"""Ranks the rules that may hold a slip, by trying small edits until the counterexample search agrees.

Imports `debugging.counterexample`, `debugging.explain` and all that they may import.
"""
