"""Rich text that is the same for every output format.

Every function here takes ``None``, ``""`` and empty text for an absent value and then returns
empty text, so that a missing field vanishes together with its brackets and separators.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from typing import Literal, TypeAlias

from .addresses import is_linkable

# What a piece of text can be, with the meaning of its ``value`` where it has one.
SpanKind: TypeAlias = Literal[
    "",  # A plain sequence.
    # These reach the writers.
    "emph",  # Italics, or upright within italics.
    "strong",
    "smallcaps",
    "underline",
    "code",
    "superscript",
    "subscript",
    "math",  # The value is vetted TeX, and the parts are its nearest plain text.
    "link",  # The value is an address.
    "color",  # The value is a CSS colour.
    "class",  # The value is CSS class names.
    "work",  # A link to the entry whose key is the value.
    "page",  # The page that this entry is on.
    "footnote",  # The parts go into a footnote. Equal ones share it, if they have a value.
    "inline-note",  # What would be a footnote, had it not been cited within one.
    "note-number",  # That of the footnote in which the value, a serial and a key, is cited.
    "nocase",  # Braced in the .bib file, so that no change of letter case may touch it.
    "quote",  # A quotation, which gets the language's marks.
    "cite",  # A citation in a field. See field_citations.py.
    # punctuation.finish() settles these.
    "mark",  # A separator, which is left out after any character of the value.
    "auto-capital",  # Words that get a capital if they start a sentence.
    "prose",  # Text whose final dot is a full stop.
    "unpunctuated",  # Text that no punctuation may follow.
    # Styles from other systems use this while they work.
    "margin",  # What a CSL style sets beside the entry.
]


class Text:
    """An immutable piece of formatted text. ``str()`` gives its words, and ``+`` joins."""

    __slots__ = ("kind", "parts", "value")

    def __init__(
        self, kind: SpanKind = "", parts: tuple[str | Text, ...] = (), value: str = ""
    ) -> None:
        self.kind = kind
        self.parts = parts
        self.value = value

    def __bool__(self) -> bool:
        return bool(self.parts)

    def __str__(self) -> str:
        parts = self.parts
        return parts[0] if len(parts) == 1 and type(parts[0]) is str else "".join(map(str, parts))

    def __repr__(self) -> str:
        return f"Text({self.kind!r}, {self.parts!r}, {self.value!r})"

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Text):
            return NotImplemented
        return self.kind == other.kind and self.value == other.value and self.parts == other.parts

    def __hash__(self) -> int:
        return hash((self.kind, self.parts, self.value))

    def __reduce__(self) -> tuple[object, ...]:
        return Text, (self.kind, self.parts, self.value)  # Far quicker than the usual for slots.

    def __add__(self, other: Content) -> Text:
        return concat(self, other)

    def __radd__(self, other: Content) -> Text:
        return concat(other, self)


Content: TypeAlias = Text | str | int | None
EMPTY = Text()


def concat(*pieces: Content) -> Text:
    """The pieces, one after another."""
    parts: list[str | Text] = []
    for piece in pieces:
        if isinstance(piece, Text):
            if not piece.kind:
                parts += piece.parts
            elif piece.parts:
                parts.append(piece)
        elif piece is not None and piece != "":
            parts.append(str(piece))
    return Text("", tuple(parts)) if parts else EMPTY


def span(kind: SpanKind, content: Content, value: str = "") -> Text:
    """*content* inside a piece of the given kind."""
    parts = concat(content).parts
    return Text(kind, parts, value) if parts else EMPTY


def spans(text: Text, *kinds: SpanKind) -> Iterator[Text]:
    """Every piece of one of these kinds in *text*, outermost first."""
    if text.kind in kinds:
        yield text
    for part in text.parts:
        if isinstance(part, Text):
            yield from spans(part, *kinds)


def has_link(text: Text) -> bool:
    """Whether any part of *text* is a link to an address."""
    return any(spans(text, "link"))


def rewrite(
    text: Text,
    words: Callable[[str], Content] | None = None,
    by_kind: Mapping[SpanKind, Callable[[Text], Content]] | None = None,
) -> Text:
    """*text* with its strings and pieces changed, from left to right.

    *words* gives what replaces each string. A piece of a kind in *by_kind* is instead handed
    whole to the function there, which may be ``concat`` to leave it as it is.
    """
    if by_kind and text.kind in by_kind:
        return concat(by_kind[text.kind](text))
    parts = [
        rewrite(part, words, by_kind) if isinstance(part, Text) else words(part) if words else part
        for part in text.parts
    ]
    return span(text.kind, concat(*parts), text.value)


def replace_spans(text: Text, kind: SpanKind, replacement: Callable[[Text], Content]) -> Text:
    """*text* with each outermost piece of this kind replaced."""
    return rewrite(text, by_kind={kind: replacement})


def unwrapped(piece: Text) -> Text:
    """The content of a piece, without its kind."""
    return concat(*piece.parts)


def join(separator: Content, *pieces: Content) -> Text:
    """The pieces that are present, with *separator* between them."""
    joined: list[Content] = []
    for piece in pieces:
        if piece is not EMPTY and (piece or piece == 0):
            joined += (separator, piece)
    return concat(*joined[1:])


def wrap(left: Content, content: Content, right: Content = None) -> Text:
    """*content* between *left* and *right*, or nothing if it is absent."""
    if content is EMPTY or not (content or content == 0):
        return EMPTY
    return concat(left, content, right)


def nn(function: Callable[[Text], Content]) -> Callable[[Content], Text]:
    """Make *function* give nothing for an absent value, without being called."""

    def unless_absent(content: Content) -> Text:
        text = concat(content)
        return concat(function(text)) if text else EMPTY

    return unless_absent


def emph(content: Content) -> Text:
    """Italics, or upright text inside italics."""
    return span("emph", content)


def strong(content: Content) -> Text:
    """Bold."""
    return span("strong", content)


def smallcaps(content: Content) -> Text:
    """Small capitals."""
    return span("smallcaps", content)


def code(content: Content) -> Text:
    """A typewriter font."""
    return span("code", content)


def superscript(content: Content) -> Text:
    """Raised text."""
    return span("superscript", content)


def subscript(content: Content) -> Text:
    """Lowered text."""
    return span("subscript", content)


def quote(content: Content) -> Text:
    """In the language's quotation marks, which alternate when nested."""
    return span("quote", content)


def color(content: Content, name: str) -> Text:
    """Coloured text. *name* is a CSS colour name or ``#rrggbb``."""
    return span("color", content, name)


def css_class(content: Content, names: str) -> Text:
    """Text with these CSS classes, which LaTeX sees as ``\\DUrole``."""
    return span("class", content, names)


def link(content: Content, address: str | None) -> Text:
    """A link, if *address* is http, https, ftp or mailto; otherwise just the content."""
    if address and is_linkable(address):
        return span("link", content, address)
    return concat(content)


def cut(text: Text, position: int) -> tuple[Text, Text]:
    """What comes before the character at *position*, and the rest. Formulas stay whole."""
    if text.kind == "math":
        return (text, EMPTY) if position >= len(str(text)) else (EMPTY, text)
    before: list[Content] = []
    after: list[Content] = []
    for part in text.parts:
        length = len(str(part))
        if position <= 0:
            after.append(part)
        elif position >= length:
            before.append(part)
        else:
            halves = (
                cut(part, position)
                if isinstance(part, Text)
                else (part[:position], part[position:])
            )
            before.append(halves[0])
            after.append(halves[1])
        position -= length
    return (
        span(text.kind, concat(*before), text.value),
        span(text.kind, concat(*after), text.value),
    )


def without_start(text: Text, start: str) -> Text:
    """*text* less *start*, if it begins with that."""
    return cut(text, len(start))[1] if start and str(text).startswith(start) else text


def without_end(text: Text, end: str) -> Text:
    """*text* less *end*, if it ends with that."""
    words = str(text)
    return cut(text, len(words) - len(end))[0] if end and words.endswith(end) else text


def stripped(text: Text) -> Text:
    """*text* with no space at either end."""
    words = str(text)
    text = without_end(text, words[len(words.rstrip()) :])
    return without_start(text, words[: len(words) - len(words.lstrip())])
