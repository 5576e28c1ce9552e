"""Runs styles written for other systems: pybtex plug-ins, BibTeX's .bst files and CSL files."""
