"""Fault tree models, from the files that people have."""
