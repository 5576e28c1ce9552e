"""Addresses and file names, which exporters escape for LaTeX although they should not."""

from __future__ import annotations

import re

_NAMED = {
    "textunderscore": "_",
    "textasciitilde": "~",
    "texttildelow": "~",
    "textasciicircum": "^",
    "textless": "<",
    "textgreater": ">",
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
    r"\$\\(sim)\$|\$([<>])\$|\\{1,2}([_%&#$~^])|\\("
    + "|".join(_NAMED)
    + r")(?![A-Za-z]) ?|\\-|[{}]"
)


def unescape(source: str) -> str:
    """*source* without LaTeX's escapes and braces, and with ``&`` for ``&amp;``."""
    text = _ESCAPE.sub(lambda m: m[2] or m[3] or _NAMED.get(m[1] or m[4], ""), source)
    return text.replace("&amp;", "&").replace("&lt;", "<").replace("&gt;", ">").strip()


def web_address(text: str) -> str:
    """*text* with the characters that no address may hold, and that TeX acts on, encoded."""
    return text.replace(" ", "%20").replace("\\", "%5C").replace("^", "%5E")
