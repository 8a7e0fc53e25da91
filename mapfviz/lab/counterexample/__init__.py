"""Compares an encoding with the definitions on many small instances, plan set against plan set."""
