"""The questions' methods, and the checks of their arguments."""
