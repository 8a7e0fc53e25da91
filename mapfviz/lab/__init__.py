"""Experiments on problems, plans and encodings."""
