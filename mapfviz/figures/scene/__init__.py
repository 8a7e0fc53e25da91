"""What is drawn, as data: the one analysis of a plan that the player, the pictures and the charts share.

Imports `figures.palette`, `formats`, `solver` and `model`.
"""
