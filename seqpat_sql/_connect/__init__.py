"""Turns what the caller gives to `connect` into a session: a URL, a pool or a framework."""
