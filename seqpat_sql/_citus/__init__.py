"""Spreads the trees over the workers of a Citus cluster, and routes calls to them."""
