"""Runs a function in a process of its own, under a deadline and a memory cap.

Imports `model` and `solver.result`, and never clingo.
"""
