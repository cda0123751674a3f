"""Runs named statements in transactions, on a connection from any source, and keeps the schema."""
