"""From .bib files to immutable references."""
