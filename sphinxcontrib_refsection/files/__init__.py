"""From the bytes of a bibliography file to its text, for every format. Start at ``reading``."""
