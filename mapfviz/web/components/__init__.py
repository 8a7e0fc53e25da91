"""The Python ends of the components in frontend/: the map editor, the player, the storage and borders.

Imports `web.session` and `web.jobs`.
"""
