"""Converts babel's shorthands in Russian entries. Elsewhere the same signs are plain text."""

import re

from ..model.schema import VERBATIM_FIELDS

_SHORTHANDS = {
    '"---': "—", '"--~': "—", '"--*': "—", '"=': "-", '"~': "-", '"-': "", '"|': "", '""': "",
    '"`': "„", "\"'": "“", '"<': "«", '">': "»", "<<": "«", ">>": "»",
}  # fmt: skip
_SHORTHAND = re.compile("|".join(map(re.escape, _SHORTHANDS)))
# Accents, formulas, addresses and words in straight quotation marks are matched to be left alone.
_TOKEN = re.compile(
    rf"""\\. | \$[^$]*\$ | https?://\S+ | (?<![^\s({{=])"(?:\w|<[a-z])[^"]*"(?!=)
        | {_SHORTHAND.pattern}""",
    re.VERBOSE,
)
_CYRILLIC = re.compile("[\u0400-\u04ff]")
_RUSSIAN = re.compile(r"\bru(?:s|ssian)?\b", re.IGNORECASE)


def convert_shorthands(values: dict[str, str]) -> None:
    """Replace the shorthands in an entry's fields, if it is in Cyrillic or says it is Russian."""
    text = " ".join(values.values())
    if not _SHORTHAND.search(text):
        return
    languages = " ".join(values.get(name, "") for name in ("langid", "hyphenation", "language"))
    if _CYRILLIC.search(text) or _RUSSIAN.search(languages):
        for name in values.keys() - VERBATIM_FIELDS:
            values[name] = _TOKEN.sub(lambda m: _SHORTHANDS.get(m[0], m[0]), values[name])
