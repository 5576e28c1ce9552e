"""Finds the quotations in a field, so that they get the language's marks and nest properly."""

from __future__ import annotations

import re

from .rich import Content, Text, concat, quote, span

_MARK = re.compile('(["“”])')
_BEFORE_OPENING = " \xa0([—–/‘"
# An apostrophe starts a word in 'em, 'tis, 'n', the '90s, 't Hooft and 's-Hertogenbosch.
_SINGLE = re.compile(
    r"(?<![^\s(\[“\"])’(?!(?:em|tis|twas|til|n|t|s)\b)((?:[^\W\d_]|<)[^‘’]{0,200}’(?!\w))",
    re.IGNORECASE,
)
_LEFT_ALONE = ("math", "code", "link")


def with_quotations(text: Text, curly: bool = False, unspaced: bool = False) -> Text:
    """Turn each "…" in *text* into a quotation span, which gets the language's quotation marks.

    With *curly*, do the same for “…”. *unspaced* is for Chinese and Japanese, where no space shows
    which mark is the opening one. A ’ that opens a quotation is corrected to ‘, because TeX turns
    every straight single quote into ’.
    """
    words = str(text)
    if '"' in words or "”" in words or "’" in words:
        return _paired(text, curly, unspaced)
    return text


def with_opening_quotes(words: str) -> str:
    """Turn each ’ that opens a quotation into ‘. The quotation may start with a tag such as <i>."""
    return _SINGLE.sub(r"‘\1", words)


def _paired(text: Text, curly: bool, unspaced: bool) -> Text:
    if text.kind in _LEFT_ALONE:
        return text
    pieces: list[str | Text] = []
    for part in text.parts:
        if isinstance(part, str) or (part.kind == "nocase" and _MARK.fullmatch(str(part))):
            pieces += filter(None, _MARK.split(with_opening_quotes(str(part))))
        else:
            pieces.append(_paired(part, curly, unspaced))
    out: list[Content] = []
    opening = None
    for index, piece in enumerate(pieces):
        if isinstance(piece, str) and piece in '"“”':
            before = str(pieces[index - 1])[-1:] if index else " "
            after = str(pieces[index + 1])[:1] if index + 1 < len(pieces) else " "
            if unspaced:
                opens, closes = opening is None and piece != "”", True
            else:
                opens = before in _BEFORE_OPENING and not after.isspace()
                closes = not after.isalnum()
            if opens:
                opening = len(out)
            elif opening is not None and piece != "“" and closes:
                if curly or f"{out[opening]}{piece}" != "“”":
                    out[opening:] = [quote(concat(*out[opening + 1 :]))]
                    piece = ""
                opening = None
        out.append(piece)
    return span(text.kind, concat(*out), text.value)
