"""The command line: one module for each command, and those for the options that they share.

Imports every package but `web`.
"""
