"""Reads .bib files into ``Reference`` objects, and writes references back as BibTeX.

Reading is lazy. ``source`` opens a file, and ``index`` and ``blocks`` find where each entry is.
Only @string and @preamble are read at once (``definitions``). When a key is looked up, its block is
split (``fields``), evaluated (``entries``) and given its parents' fields (``inheritance``).
``syntax`` converts a field's value only when that field is used.
"""
