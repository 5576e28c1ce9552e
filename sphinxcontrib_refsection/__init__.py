"""BibLaTeX-style citations and bibliographies for Sphinx."""

__version__ = "0.1.0"
