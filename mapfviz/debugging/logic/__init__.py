"""Shows an encoding as written at work: its rules, its set of models, and clingo's search.

The workers' tasks are in `program_view`, `why_not`, `possibilities` and `search_view`.
Imports `debugging.explain`, `solver` and `model`.
"""
