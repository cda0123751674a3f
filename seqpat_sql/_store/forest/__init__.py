"""A dataset's trees together: which one each key is in, and locking them in turn."""
