"""Rich text that is independent of the output format, and the functions that work on it."""
