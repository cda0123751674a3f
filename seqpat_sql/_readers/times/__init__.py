"""Read cells as times and numbers."""
