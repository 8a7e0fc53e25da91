"""The Debug page, and the two pieces of it that lessons embed: the code editor and the judge.

Imports what `web.pages` may.
"""
