"""Runs the encodings in a worker process and turns their models into checked plans."""
