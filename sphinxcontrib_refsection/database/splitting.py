"""Splits a well-formed entry into its fields, with bibtexparser."""

from __future__ import annotations

import logging
import re

from .recovery import NAME, Value, scan_value

_NAME = re.compile(NAME)
_SIMPLE_VALUE = re.compile(r'\{[^{}]*(?:\{[^{}]*\}[^{}]*)*\}|"[^{}"]*"|\w+')


def split_fields(body: str) -> list[tuple[str, Value]] | None:
    """The fields in *body*, which runs from after the key to the closing brace.

    ``None`` if it is not plainly well-formed. bibtexparser lets some faults pass, such as a
    missing comma, so its names and values are checked here.
    """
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
        value, end = (typed,), len(typed)
        if not _SIMPLE_VALUE.fullmatch(typed):
            value, end = scan_value(typed + ",", 0, len(typed) + 1)
        if not value or end != len(typed) or not _NAME.fullmatch(field.key):
            return None
        fields.append((field.key.lower(), value))
    return fields
