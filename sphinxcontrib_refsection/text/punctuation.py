"""Adds punctuation without doubling it, and capitalises terms that start a sentence.

A style joins pieces of text with separators, called *marks*. ``finish()`` then decides how to print
each mark from the text before it. A title's own question mark replaces the full stop. So does an
abbreviation's dot, though a comma may follow it. A term after a full stop gets a capital.
"""

from __future__ import annotations

from collections.abc import Iterable

from .case import capitalise
from .rich import EMPTY, Content, Text, concat, span

# These characters are skipped when looking back for the last punctuation.
_TRANSPARENT = " \u00a0\u202f“”„‘’‚«»‹›\"'(["
_AND_BRACKETS = _TRANSPARENT + ")]"
_GIVES_WAY_TO = {".": ".,;:?!…", ",": ",;:", ";": ",;:", ":": ",;:"}


def mark(printed: str, gives_way_to: str = "") -> Text:
    """Make a separator such as ``", "``. Of several separators in a row, only the last is printed.

    If the text before it ends in a character of *gives_way_to*, only the separator's space is
    printed.
    """
    return Text("mark", (printed,), gives_way_to)


def auto_capital(content: Content) -> Text:
    """Mark words to be capitalised if they end up at the start of a sentence."""
    return span("auto-capital", content)


def prose(content: Content) -> Text:
    """Mark text so that a dot at its end counts as a full stop, not as an abbreviation's dot."""
    return span("prose", content)


def unpunctuated(content: Content) -> Text:
    """Mark text so that no punctuation follows it, as for the dash of a repeated author."""
    return span("unpunctuated", content)


def separated(separator: Text, pieces: Iterable[Content]) -> Text:
    """Join the non-empty pieces with a separator. Faster than ``join()`` if most are empty."""
    parts: list[str | Text] = []
    for piece in pieces:
        if piece is EMPTY:
            continue
        text = piece if isinstance(piece, Text) else concat(piece)
        if text.parts:
            parts.append(separator)
            parts += (text,) if text.kind else text.parts
    return Text("", tuple(parts[1:])) if parts else EMPTY


FULL_STOP = mark(".")
COMMA = mark(", ")
SEMICOLON = mark("; ")
SPACE = mark(" ")


def finish(
    content: Content,
    quotes: tuple[str, str, str, str],
    *,
    capital: bool = False,
    stop: bool = False,
    inside_quotes: bool = False,
    full_stop: Text = FULL_STOP,
) -> Text:
    """Resolve separators, automatic capitals and quotations into text that is ready for output.

    *capital* means that the text starts a sentence, and *stop* adds a full stop at its end.
    *inside_quotes* moves a comma or full stop in front of a closing quotation mark.
    """
    text = concat(content)
    if not stop and Text not in map(type, text.parts):
        return concat("".join(map(str, text.parts)))
    finisher = _Finisher(quotes, capital, inside_quotes)
    out: list[str | Text] = []
    finisher.walk(text, out)
    if stop and finisher.last:
        finisher.write_mark(full_stop, out)
    if finisher.closing:
        finisher.write("", out)
    return Text("", tuple(out))


class _Finisher:
    """The state of ``finish()``: it copies text from left to right and tracks the punctuation."""

    __slots__ = (
        "capital", "closing", "depth", "full_stop", "inside_quotes", "last", "pending", "quotes",
        "upper_next",
    )  # fmt: skip

    def __init__(self, quotes: tuple[str, str, str, str], capital: bool, inside: bool) -> None:
        self.quotes = quotes
        self.inside_quotes = inside
        self.capital = capital
        self.upper_next = False
        """Whether the next letter is to be capitalised."""
        self.last = ""
        """The last character written, ignoring spaces, quotation marks and most brackets."""
        self.full_stop = False
        self.pending: Text | None = None
        self.depth = 0
        self.closing = ""
        """Closing quotation marks that are held back, in case punctuation goes before them."""

    def walk(self, text: Text, out: list[str | Text]) -> None:
        for part in text.parts:
            if isinstance(part, str):
                if self.pending is not None:
                    self.write_mark(self.pending, out)
                self.write(part, out)
            elif part.kind == "mark":
                # A pending colon is not replaced by a full stop: it introduces the next sentence.
                after_colon = self.pending is not None and ":" in str(self.pending)
                if self.last and not (after_colon and "." in str(part)):
                    self.pending = part
            else:
                if self.pending is not None:
                    self.write_mark(self.pending, out)
                self._span(part, out)

    def _span(self, text: Text, out: list[str | Text]) -> None:
        kind = text.kind
        if kind == "auto-capital":
            self.upper_next = self.capital
            self.walk(text, out)
        elif kind == "prose":
            self.walk(text, out)
            if self.last == ".":
                self.full_stop = self.capital = True
        elif kind in ("", "nocase"):
            self.upper_next = self.upper_next and not kind
            self.walk(text, out)
        elif kind == "quote":
            level = self.depth % 2 * 2
            self.write(self.quotes[level], out)
            self.depth += 1
            self.walk(text, out)
            self.depth -= 1
            if self.inside_quotes:
                self.closing += self.quotes[level + 1]
            else:
                self.write(self.quotes[level + 1], out)
        elif kind == "unpunctuated":
            self.walk(text, out)
            self.last, self.full_stop = ".", True
        else:
            if self.closing:
                self.write("", out)
            inner: list[str | Text] = []
            self.walk(text, inner)
            if self.closing and kind == "footnote":
                self.write("", inner)
            if inner:
                out.append(Text(kind, tuple(inner), text.value))
            if kind == "math":
                # The "!" of a factorial does not end a sentence.
                self.last, self.capital = "x", False

    def write(self, words: str, out: list[str | Text]) -> None:
        # Skip a field's closing brackets too, but not a lone bracket, which the style added.
        if seen := words.rstrip(_TRANSPARENT if words in ")]" else _AND_BRACKETS):
            if self.upper_next:
                words = capitalise(words)
            self.last = seen[-1]
            self.capital = self.last in "?!"
            self.full_stop = self.upper_next = False
        if self.closing:
            words, self.closing = self.closing + words, ""
        # Limit the string's length, since appending to it forever would take quadratic time.
        if out and isinstance(out[-1], str) and len(out[-1]) < 2000:
            out[-1] += words
        elif words:
            out.append(words)

    def write_mark(self, separator: Text, out: list[str | Text]) -> None:
        self.pending = None
        printed = str(separator.parts[0])
        sign = printed.strip()
        if sign and self._gives_way(sign, separator.value):
            printed = printed[len(printed.rstrip()) :]
        elif self.closing and sign == "," and self.last in "?!":
            printed = printed.replace(sign, "")
        elif self.closing and sign in (".", ","):
            printed, self.closing = printed.replace(sign, sign + self.closing), ""
        self.write(printed, out)
        if sign == "." and self.last in ".…":
            self.full_stop = self.capital = True

    def _gives_way(self, sign: str, characters: str) -> bool:
        """Check whether to omit the separator *sign* because of the character before it."""
        if characters:
            return self.last in characters
        if sign in _GIVES_WAY_TO:
            return self.full_stop or self.last in _GIVES_WAY_TO[sign]
        return self.last == sign
