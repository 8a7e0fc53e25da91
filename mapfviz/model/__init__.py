"""The paper's mathematics: problems, plans, the checker, event orders, schedules and what-ifs.

Imports nothing else of mapfviz, and no solver.
"""
