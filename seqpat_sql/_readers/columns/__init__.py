"""Decide what each column of a table is for, and check that against the data."""
