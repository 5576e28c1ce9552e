"""Converts the HTML and Markdown in a value to the few tags that CSL JSON allows."""

from __future__ import annotations

import re
from html import unescape
from html.entities import html5

_SMALL_CAPS = '<span style="font-variant:small-caps;">'
_NO_CASE = '<span class="nocase">'
_ENTITY = re.compile(r"&(#[0-9]{1,7}|#[xX][0-9A-Fa-f]{1,6}|[A-Za-z][A-Za-z0-9]{1,30});")
_OTHER_TAG = re.compile(r"<(em|italic|strong|bold|scp|p)>(.{0,2000}?)</\1>")
_SAME_TAGS = {"em": "i", "italic": "i", "strong": "b", "bold": "b", "scp": "sc"}
_SMALL_CAPS_SPAN = re.compile(r"<span [^<>]{0,100}small-?caps[^<>]{0,100}>")
# A temporary placeholder for a "<" that is escaped in the file, and so starts no tag.
_LESS_THAN = "\0"
_FALSE_TAG = re.compile(_LESS_THAN + r"(?=/?(?:i|b|sup|sub|sc)>|/?span)")

_ESCAPE = re.compile(r"\\([!-/:-@\[-`{-~])")
_NOT_MARKDOWN = re.compile(
    rf"""{_ESCAPE.pattern} | `([^`]+)` | <(https?://[^\s<>]+)>
        | (\$(?=\S)[^$]*(?<=\S)\$(?!\d)) | (?<!\]\()https?://(?:[^\s*\]])+""",
    re.VERBOSE,
)
_PUNCTUATION = re.compile(r"[*_~^\[\]<.-]")
_MARKDOWN = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"\\ ", "\xa0"),
        (r"\[([^\[\]]+)\]\((?:https?://|mailto:)[^\s()]*\)", r"\1"),
        (r"\*\*(?=[^\s*])((?:[^*]|\*[^\s*][^*]*\*)+?)\*\*", r"<b>\1</b>"),
        (r"\*(?=\S)([^*]+)\*", r"<i>\1</i>"),
        (r"(?<!\w)__(?=[^\s_])(.{1,500}?)__(?!\w)", r"<b>\1</b>"),
        (r"(?<!\w)_(?=[^\s_])(.{1,500}?)_(?!\w)", r"<i>\1</i>"),
        (r"~([^ ~]+)~", r"<sub>\1</sub>"),
        (r"\^([^ ^]+)\^", r"<sup>\1</sup>"),
        ("---", "—"),
        ("--", "–"),
        (r"\.\.\.", "…"),
    )
]
_SPAN = re.compile(r"\[((?:[^\[\]]|\[[^\[\]]*\]){0,2000})\]\{((?:[.#]|[\w-]+=)[^{}]{0,200})\}")


def from_html(text: str) -> str:
    """Decode HTML entities, and replace publishers' tags with CSL's, such as <em> with <i>."""
    if "<" in text:
        text = _OTHER_TAG.sub(_csl_tag, _SMALL_CAPS_SPAN.sub(_SMALL_CAPS, text))
    if "&" in text:
        text = _FALSE_TAG.sub(f"{_NO_CASE}<</span>", _ENTITY.sub(_character, text))
    return text.replace(_LESS_THAN, "<")


def _csl_tag(element: re.Match[str]) -> str:
    name = _SAME_TAGS.get(element[1])
    return f"<{name}>{element[2]}</{name}>" if name else element[2]


def _character(entity: re.Match[str]) -> str:
    text = unescape(entity[0]) if entity[1][0] == "#" else html5.get(entity[1] + ";", entity[0])
    if text == "<":
        return _LESS_THAN
    return text if text.isprintable() or text == "\xa0" else " "


def from_markdown(text: str) -> str:
    """Convert pandoc's inline Markdown to CSL JSON tags. Formulas, code and URLs are kept as is."""
    text = _NOT_MARKDOWN.sub(_as_entities, text)
    for pattern, replacement in _MARKDOWN:
        text = pattern.sub(replacement, text)
    return from_html(_SPAN.sub(_span, text))


def without_escapes(address: str) -> str:
    """Remove Markdown's backslash escapes from a URL."""
    return _ESCAPE.sub(r"\1", address)


def _as_entities(match: re.Match[str]) -> str:
    if match[1]:
        return f"&#{ord(match[1])};"
    text = match[2] or match[3] or match[4] or without_escapes(match[0])
    return _PUNCTUATION.sub(lambda sign: f"&#{ord(sign[0])};", text)


def _span(match: re.Match[str]) -> str:
    text, attributes = _SPAN.sub(_span, match[1]), match[2]
    if re.search("small-?caps", attributes):
        text = f"{_SMALL_CAPS}{text}</span>"
    for name in ("nocase", "nodecor"):
        if name in attributes:
            text = f'<span class="{name}">{text}</span>'
    return text
