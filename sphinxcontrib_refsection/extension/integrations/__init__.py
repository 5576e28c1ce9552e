"""Support for other tools, with one file for each."""
