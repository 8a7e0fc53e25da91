"""What several formats share: documents, grids, tables, options, and plans that lack their instance.

Imports `solver` and `model`, and no format.
"""
