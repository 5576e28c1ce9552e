"""Splits a well-formed entry into its fields."""

from __future__ import annotations

import logging
import re

from .recovery import NAME, Value, scan_value

_NAME = re.compile(NAME)
_GROUP = r"\{[^{}]*\}"
for _ in range(3):
    _GROUP = rf"\{{[^{{}}]*(?:{_GROUP}[^{{}}]*)*\}}"
_PLAIN_FIELD = re.compile(
    rf"""\s*,\s*([\w-]+)\s*=\s*({_GROUP}|"[^{{}}"]*(?:{_GROUP}[^{{}}"]*)*(?<!\\)"|[\w-]+)"""
)
_END = re.compile(r"[\s,]*\}\s*")


def split_fields(body: str) -> list[tuple[str, Value]] | None:
    """The fields in *body*, which runs from after the key to the closing brace.

    ``None`` if it is not plainly well-formed.
    """
    return split_plain(body) or split_with_bibtexparser(body)


def split_plain(body: str) -> list[tuple[str, Value]] | None:
    """A short cut for the usual entry, which has no ``#`` and no deeply nested braces."""
    fields: list[tuple[str, Value]] = []
    position = 0
    while field := _PLAIN_FIELD.match(body, position):
        fields.append((field[1].lower(), (field[2],)))
        position = field.end()
    return fields if _END.fullmatch(body, position) else None


def split_with_bibtexparser(body: str) -> list[tuple[str, Value]] | None:
    """bibtexparser lets some faults pass, such as a missing comma, so its result is checked."""
    from bibtexparser.model import Entry
    from bibtexparser.splitter import Splitter

    source = "@entry{key" + body.rstrip()
    logger = logging.getLogger("bibtexparser.splitter")
    was_disabled, logger.disabled = logger.disabled, True
    try:
        blocks = Splitter(source).split().blocks
    finally:
        logger.disabled = was_disabled
    if len(blocks) != 1 or not isinstance(blocks[0], Entry) or blocks[0].key != "key":
        return None
    fields = []
    for field in blocks[0].fields:
        typed = field.value
        value, end = scan_value(typed + ",", 0, len(typed) + 1)
        if not value or end != len(typed) or not _NAME.fullmatch(field.key):
            return None
        fields.append((field.key.lower(), value))
    return fields
