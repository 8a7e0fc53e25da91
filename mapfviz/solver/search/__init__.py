"""What a solve does around clingo: choosing an encoding, and finding horizons, optima and models.

Imports `routing`, `interface`, `asp` and `worker`. Only `auto` may import `corridors`, which builds on `strategy`.
"""
