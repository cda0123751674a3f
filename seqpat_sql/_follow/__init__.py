"""Keeps a dataset equal to a table of the application's."""
