"""Small pieces of reST for the manual's own directives, and reST turned into MyST."""

from __future__ import annotations

import re
from textwrap import dedent, indent

_BLOCK = re.compile(r"^\.\. (?:([\w-]+)::|\[#(\w+)\])(.*)\n((?:\n*   .*\n)*)", re.MULTILINE)
_HEADING = re.compile(r"^(\S.*)\n([=-])\2+$", re.MULTILINE)


def block(directive: str, body: str = "", *options: str) -> str:
    """Return the reST for a directive with its options and its body."""
    return f".. {directive}\n" + indent("\n".join([*options, "", body, "", ""]), "   ")


def tabs(rest: str) -> str:
    """Return tabs that show some reST, and the same in MyST."""
    items = block("tab-item:: reST", block("code-block:: rst", rest), ":sync: rest")
    items += block("tab-item:: MyST", block("code-block:: text", to_myst(rest)), ":sync: myst")
    return block("tab-set::", items)


def to_myst(rest: str) -> str:
    """Convert headings, roles, directives and named footnotes to MyST. Examples use no more.

    tests/test_manual_examples.py builds each example both ways.
    """
    pieces, start = [], 0
    rest = rest.rstrip() + "\n"
    for match in _BLOCK.finditer(rest):
        name, footnote, argument, content = match.groups()
        converted = (
            _fence(name, argument, content) if name else f"[^{footnote}]:{_text(argument)}\n"
        )
        pieces += _text(rest[start : match.start()]), converted
        start = match.end()
    return "".join([*pieces, _text(rest[start:])])


def _text(rest: str) -> str:
    text = _HEADING.sub(lambda match: f"{'#' if match[2] == '=' else '##'} {match[1]}", rest)
    text = re.sub(r"\[#(\w+)\]_", r"[^\1]", text.replace("\\ ", ""))
    return re.sub(r":([\w:-]+):`", r"{\1}`", text)


def _fence(name: str, argument: str, content: str) -> str:
    options, _, body = dedent("\n" + content).partition("\n\n")
    # MyST reads options as YAML, where a value that starts with a quotation mark loses it.
    options = re.sub(r'(?m)^(:[\w-]+:) (["*].*)$', r"\1 '\2'", options.strip())
    body = to_myst(body) if body.strip() and name == "refsection" else body
    ticks = "`" * max([3, *(len(run) + 1 for run in re.findall("```+", body))])
    inside = "\n\n".join(filter(None, (options, body.strip())))
    return f"{ticks}{{{name}}}{argument}\n" + (inside and inside + "\n") + f"{ticks}\n"
