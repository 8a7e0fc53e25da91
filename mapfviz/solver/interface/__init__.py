"""Reads a user's encoding as its author meant it: its input, its horizon and its output.

`user_program` is the door, for solving and for every debugging tool. `printed` is that for clingo's output in a file.
`conventions` holds, as data, what is known about how encodings are written. Imports `asp`.
"""
