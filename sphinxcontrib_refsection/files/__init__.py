"""Reads a bibliography file of any format, and decodes it to text. Start at ``reading``."""
