"""What one browser session holds, and the edits that change it. It draws nothing.

Imports `web.jobs`.
"""
