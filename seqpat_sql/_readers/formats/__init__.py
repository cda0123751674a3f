"""A module for each format, with a `read` function, and what several of them share."""
