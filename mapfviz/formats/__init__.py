"""Files in and out. `reading` takes any format and `writing` gives any; `samples` and `lessons` are ours.

Imports `solver` and `model`.
"""
