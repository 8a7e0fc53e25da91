"""Explains an encoding in terms of its own rules: why no model, why not this plan, why so slow."""
