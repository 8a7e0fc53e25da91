"""One module or package for each page, and the parts that pages share.

Imports the rest of `web`, but for `shell`.
"""
