"""The Python ends of the components in frontend/: the map editor, the player and the storage.

Imports `web.session` and `web.jobs`.
"""
