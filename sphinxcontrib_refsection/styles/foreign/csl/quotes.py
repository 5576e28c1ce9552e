"""Moves a full stop or comma inside closing quotation marks, if the style's locale wants that.

pandoc does this itself, but not across the end of a link, and each cited work is a link.
"""

from __future__ import annotations

import re

from ....text.rich import Text, concat, cut, span

PROBE = (
    {"t": "Quoted", "c": [{"t": "DoubleQuote"}, [{"t": "Str", "c": "probe"}]]},
    {"t": "Str", "c": ","},
    {"t": "Space"},
    {"t": "Str", "c": "end"},
)
"""The suffix of a dummy citation. Where pandoc puts its comma reveals the locale's rule."""
_CLOSING = re.compile(r"’?”\Z")


def punctuates_inside(probed: Text) -> bool:
    """Check whether the style puts commas inside quotation marks, as American English does.

    *probed* is pandoc's output for a test phrase that ends in a closing quote and a comma.
    """
    return "probe," in str(probed)


def with_punctuation_inside(text: Text) -> Text:
    """Return *text* with each full stop or comma after a closing quotation mark moved inside it."""
    if text.kind in ("work", "link", "math"):
        return text
    parts: list[Text | str] = []
    for part in text.parts:
        if isinstance(part, Text):
            part = with_punctuation_inside(part)
        elif parts and part[0] in ".," and (closing := _CLOSING.search(str(parts[-1]))):
            parts[-1] = _inserted(parts[-1], closing.start(), part[0])
            part = part[1:]
        if part:
            parts.append(part)
    return span(text.kind, concat(*parts), text.value)


def _inserted(piece: Text | str, position: int, mark: str) -> Text:
    """Insert the punctuation *mark* at *position* in *piece*, unless it would be redundant."""
    whole = piece if isinstance(piece, Text) else concat(piece)
    before, after = cut(concat(*whole.parts), position)
    is_needless = str(before).endswith((".", "?", "!") if mark == "." else ",")
    return span(whole.kind, concat(before, "" if is_needless else mark, after), whole.value)
