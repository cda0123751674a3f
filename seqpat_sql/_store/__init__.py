"""Locks a dataset, reads the affected part of its tree and writes the changes back."""
