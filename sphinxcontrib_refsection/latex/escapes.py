"""Puts LaTeX's escapes into plain text, and takes them out of addresses."""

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
    r"\$\\(sim|less|greater|[lg]t|[lr]angle|textless|textgreater) ?\$|\$\\?([<>#_])\$|"
    r"\\{1,2}([_%&#$~^])|\\(" + "|".join(_NAMED) + r")(?![A-Za-z]) ?|\\-|[{}]"
)


def unescape(source: str) -> str:
    """An address or file name without the escapes and braces that exporters put into it."""
    text = _ESCAPE.sub(lambda m: m[2] or m[3] or _NAMED.get(m[1] or m[4], ""), source)
    return text.replace("&amp;", "&").replace("&lt;", "<").replace("&gt;", ">").strip()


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
    """*words* as LaTeX that any reader of .bib files understands."""
    return words.translate(_ESCAPES)
