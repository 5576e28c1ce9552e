"""Converts babel's Russian shorthands, such as ``<<`` for «. Other entries are left unchanged."""

import re

from ..model.schema import VERBATIM_FIELDS

_SHORTHANDS = {
    '"---': "—", '"--~': "—", '"--*': "—", '"=': "-", '"~': "-", '"-': "", '"|': "", '""': "",
    '"`': "„", "\"'": "“", '"<': "«", '">': "»", "<<": "«", ">>": "»",
}  # fmt: skip
_SHORTHAND = re.compile("|".join(map(re.escape, _SHORTHANDS)))
# Accents, formulas, URLs and words in straight quotation marks are matched only to skip them.
_TOKEN = re.compile(
    rf"""\\. | \$[^$]*\$ | https?://\S+ | (?<![^\s({{=])"(?:\w|<[a-z])[^"]*"(?!=)
        | {_SHORTHAND.pattern}""",
    re.VERBOSE,
)
_CYRILLIC = re.compile("[\u0400-\u04ff]")
_RUSSIAN = re.compile(r"\bru(?:s|ssian)?\b", re.IGNORECASE)


def convert_shorthands(values: dict[str, str]) -> None:
    """Replace babel's Russian shorthands, such as ``<<`` for «, in an entry's field *values*.

    *values* is changed in place, and only if the entry contains Cyrillic or its language is
    Russian.
    """
    text = " ".join(values.values())
    if not _SHORTHAND.search(text):
        return
    languages = " ".join(values.get(name, "") for name in ("langid", "hyphenation", "language"))
    if _CYRILLIC.search(text) or _RUSSIAN.search(languages):
        for name in values.keys() - VERBATIM_FIELDS:
            values[name] = _TOKEN.sub(
                lambda match: _SHORTHANDS.get(match[0], match[0]), values[name]
            )
