"""How much input is read before it is refused."""

FILE_BYTES = 256 * 2**20
FIELD_LENGTH = 2**20
"""Characters in one field, after @string and macro expansion."""
BRACE_DEPTH = 100
MACRO_DEPTH = 32
NAMES = 20_000
