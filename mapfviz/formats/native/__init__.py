"""Our own formats: the workspace, the link, and the JSON of instances, plans and results.

Imports `formats.asp`, `formats.common`, `solver` and `model`.
"""
