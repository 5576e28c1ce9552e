"""Runs BibTeX's .bst files without needing a TeX installation."""
