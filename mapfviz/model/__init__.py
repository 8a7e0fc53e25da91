"""The mathematics of the paper: problems, plans, conflicts, event orders and schedules."""
