"""Limits on the size and nesting depth of input."""

FILE_BYTES = 256 * 2**20
FIELD_LENGTH = 2**20
"""The maximum number of characters in one field, after @string and macro expansion."""
BRACE_DEPTH = 100
MACRO_DEPTH = 32
NAMES = 20_000
SCRIPT_DEPTH = 6
"""The maximum nesting depth of superscripts and subscripts."""

# Limits for PDF output. The unit of width is a lower-case ASCII letter, about half an em.
PDF_ADDRESS_LENGTH = 8_000
"""The maximum length of a link's URL. A PDF repeats the URL for each line of the link's text."""
PDF_LINE_WIDTH = 2_500
"""The maximum width of text that TeX measures as one line. TeX's own limit is 16,384 pt."""
PDF_BOX_WIDTH = 50_000
"""The maximum total width of text whose height TeX has to measure."""
PDF_NOTE_WIDTH = 260_000
"""The maximum total width of text that TeX holds in memory at once, but does not measure."""
