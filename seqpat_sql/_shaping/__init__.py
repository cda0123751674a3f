"""Choose rows and shape events, with no I/O, so that files and tables are treated alike."""
