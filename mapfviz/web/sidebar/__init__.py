"""What every page has: the choice of instance and settings, opening, saving, and their notices.

Imports `web.components`, `web.session` and `web.jobs`.
"""
