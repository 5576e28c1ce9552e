"""Converts LaTeX that has extra commands, whose results are rich text supplied by the caller."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping

from ...latex.braces import group_end
from ...text.rich import Content, Text, concat, rewrite

_COMMAND = re.compile(r"\\([A-Za-z]+)\s*|\\.")
# The commands cannot be ordinary macros, since a macro's result is parsed as LaTeX and formatted
# text must not be. So each command is replaced with a placeholder while the rest is parsed. The
# placeholders are characters from Unicode's last private use plane.
_FIRST_PLACEHOLDER, _MAX_PLACEHOLDERS = 0x100000, 1000
_PLACEHOLDER = re.compile("([\U00100000-\U001003e7])")


def read_with_commands(
    source: str,
    read: Callable[[str], Text],
    commands: Mapping[str, Callable[[], Content]],
    fonts: Mapping[str, Callable[[Text], Content]],
) -> Text:
    """Convert the LaTeX in *source* to rich text with *read*, and expand extra commands in it.

    *commands* maps the name of a command without arguments to a function that returns its text.
    *fonts* maps the name of a command with one braced argument to a function that formats it.
    """
    values: dict[str, Content] = {}
    pieces: list[str] = []
    start = 0
    for match in _COMMAND.finditer(source):
        name, end = match[1], match.end()
        if match.start() < start or len(values) == _MAX_PLACEHOLDERS:
            continue
        if name in commands:
            value = commands[name]()
        elif name not in fonts or not source.startswith("{", end):
            continue
        elif (end := group_end(source, end, len(source))) < 0:
            break
        else:
            value = fonts[name](read(source[match.end() + 1 : end - 1]))
        placeholder = chr(_FIRST_PLACEHOLDER + len(values))
        values[placeholder] = value
        pieces += (source[start : match.start()], placeholder)
        start = end
    text = read("".join(pieces) + source[start:])

    def fill_in(words: str) -> Text:
        return concat(*(values.get(piece, piece) for piece in _PLACEHOLDER.split(words)))

    return rewrite(text, fill_in)
