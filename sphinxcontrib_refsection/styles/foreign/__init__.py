"""Styles from elsewhere: pybtex plug-ins, BibTeX's .bst files and CSL files."""
