"""Reads LaTeX in which further commands stand for rich text that is ready."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping

from ...latex.braces import group_end
from ...text.rich import Content, Text, concat, rewrite

_COMMAND = re.compile(r"\\([A-Za-z]+)\s*|\\.")
# The strings that a macro gives are read as LaTeX, which ready text must not be. So while the rest
# is read, a character of Unicode's last private plane holds the place of each command.
_FIRST_SLOT, _MOST_SLOTS = 0x100000, 1000
_SLOT = re.compile("([\U00100000-\U001003e7])")


def read_with_commands(
    source: str,
    read: Callable[[str], Text],
    commands: Mapping[str, Callable[[], Content]],
    fonts: Mapping[str, Callable[[Text], Content]],
) -> Text:
    """*source* as *read* gives it. *commands* take no argument, and *fonts* one in braces."""
    slots: dict[str, Content] = {}
    pieces: list[str] = []
    start = 0
    for match in _COMMAND.finditer(source):
        name, end = match[1], match.end()
        if match.start() < start or len(slots) == _MOST_SLOTS:
            continue
        if name in commands:
            value = commands[name]()
        elif name not in fonts or not source.startswith("{", end):
            continue
        elif (end := group_end(source, end, len(source))) < 0:
            break
        else:
            value = fonts[name](read(source[match.end() + 1 : end - 1]))
        slot = chr(_FIRST_SLOT + len(slots))
        slots[slot] = value
        pieces += (source[start : match.start()], slot)
        start = end
    text = read("".join(pieces) + source[start:])
    return rewrite(text, lambda words: concat(*(slots.get(s, s) for s in _SLOT.split(words))))
