"""Escapes plain text for LaTeX, and removes LaTeX's escapes from URLs."""

from __future__ import annotations

import re

_NAMED = {
    "textunderscore": "_",
    "textasciitilde": "~",
    "texttildelow": "~",
    "textasciicircum": "^",
    "textless": "<",
    "textgreater": ">",
    **dict.fromkeys(("less", "lt", "langle", "textlangle"), "<"),
    **dict.fromkeys(("greater", "gt", "rangle", "textrangle"), ">"),
    "textnumbersign": "#",
    "ensuremath": "",
    "textbar": "|",
    "mathsemicolon": ";",
    "mathplus": "+",
    "colon": ":",
    "lbrack": "[",
    "rbrack": "]",
    "textpercent": "%",
    "textendash": "-",
    "slash": "/",
    "sim": "~",
    "allowbreak": "",
    "linebreak": "",
    "string": "",
    "protect": "",
    "url": "",
}
_ESCAPE = re.compile(
    r"\\{1,2}([_%&#$~^])|\\(" + "|".join(_NAMED) + r")(?![A-Za-z]) ?|\\-|[{}]"
    # An address may have dollar signs of its own, as in "?$top=1&$skip=2" and "/$file/$a".
    r"|(?:\$|\\\()(?=[^\w$]|_|[^$&=/<>\\]{1,80}[<>\\])([^$&=/]{1,80}?)(?:\$|\\\))"
)
_FONT_OR_SIZE = re.compile(r"\\(?:math(?:rm|it|tt|ord|rel)|text|mbox|rm|left|right)(?![A-Za-z])")


def unescape(source: str) -> str:
    """Remove the escapes, braces and math mode that exporters put into an address or file name."""
    text = _ESCAPE.sub(_unescaped, source)
    return text.replace("&amp;", "&").replace("&lt;", "<").replace("&gt;", ">").strip()


def _unescaped(match: re.Match[str]) -> str:
    character, command, formula = match.groups()
    if formula:
        return unescape(_FONT_OR_SIZE.sub("", formula)).replace(" ", "")
    return character or _NAMED.get(command, "")


_ESCAPES = str.maketrans(
    {
        **{character: "\\" + character for character in "#$%&_"},
        "\\": "\\textbackslash{}",
        "{": "\\textbraceleft{}",
        "}": "\\textbraceright{}",
        "~": "\\textasciitilde{}",
        "^": "\\textasciicircum{}",
    }
)


def escape(words: str) -> str:
    """Escape LaTeX's special characters, in a form that any reader of .bib files understands."""
    return words.translate(_ESCAPES)
