"""Rich text that is independent of the output format.

Every function here takes ``None``, ``""`` and empty text for an absent value and then returns
empty text, so that a missing field vanishes together with its brackets and separators.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from typing import Literal, TypeAlias

from .addresses import is_linkable

# The kinds of span, and what the ``value`` of each means.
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
    "math",  # The value is validated TeX, and the parts are its nearest plain text.
    "link",  # The value is an address.
    "color",  # The value is a CSS colour.
    "class",  # The value is CSS class names.
    "work",  # A link to the entry whose key is the value.
    "page",  # The page that this entry is on.
    "footnote",  # The parts go into a footnote. Equal spans with a value share a footnote.
    "inline-note",  # A footnote citation made inside a footnote, and so printed inline.
    "note-number",  # A footnote's number. The value is the serial and key of a citation in it.
    "nocase",  # Braced in the .bib file, so that no change of letter case may touch it.
    "quote",  # A quotation, which gets the language's marks.
    "cite",  # A citation in a field. See field_citations.py.
    # punctuation.finish() resolves these.
    "mark",  # A separator, which is left out after any character of the value.
    "auto-capital",  # Words that get a capital if they start a sentence.
    "prose",  # Text whose final dot is a full stop.
    "unpunctuated",  # Text that no punctuation may follow.
    # Used only while a CSL style formats an entry.
    "margin",  # The text in the margin beside the entry, such as its number.
]


class Text:
    """An immutable piece of formatted text. ``str()`` gives the plain text, and ``+`` joins."""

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
        return Text, (self.kind, self.parts, self.value)  # Far faster than default pickling.

    def __add__(self, other: Content) -> Text:
        return concat(self, other)

    def __radd__(self, other: Content) -> Text:
        return concat(other, self)


Content: TypeAlias = Text | str | int | None
EMPTY = Text()


def concat(*pieces: Content) -> Text:
    """Join the pieces into one text, with nothing between them."""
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
    """Wrap *content* in a span of the given kind, such as "emph" or "link"."""
    parts = concat(content).parts
    return Text(kind, parts, value) if parts else EMPTY


def spans(text: Text, *kinds: SpanKind) -> Iterator[Text]:
    """Yield every span in *text* that has one of the given kinds, outermost first."""
    if text.kind in kinds:
        yield text
    for part in text.parts:
        if isinstance(part, Text):
            yield from spans(part, *kinds)


def has_link(text: Text) -> bool:
    """Check whether *text* contains a link to a URL."""
    return any(spans(text, "link"))


def rewrite(
    text: Text,
    words: Callable[[str], Content] | None = None,
    by_kind: Mapping[SpanKind, Callable[[Text], Content]] | None = None,
) -> Text:
    """Return a copy of *text* with its strings and spans replaced, from left to right.

    *words* is called with each string and returns its replacement. If a span's kind is in
    *by_kind*, the whole span is passed to that function instead. Use ``concat`` there to leave a
    span unchanged.
    """
    if by_kind and text.kind in by_kind:
        return concat(by_kind[text.kind](text))
    parts = [
        rewrite(part, words, by_kind) if isinstance(part, Text) else words(part) if words else part
        for part in text.parts
    ]
    return span(text.kind, concat(*parts), text.value)


def replace_spans(text: Text, kind: SpanKind, replacement: Callable[[Text], Content]) -> Text:
    """Replace each outermost span of the given kind with ``replacement(span)``."""
    return rewrite(text, by_kind={kind: replacement})


def unwrapped(piece: Text) -> Text:
    """Return the content of a span without the span's own formatting."""
    return concat(*piece.parts)


def join(separator: Content, *pieces: Content) -> Text:
    """Join the pieces with *separator*, skipping the empty ones."""
    joined: list[Content] = []
    for piece in pieces:
        if piece is not EMPTY and (piece or piece == 0):
            joined += (separator, piece)
    return concat(*joined[1:])


def wrap(left: Content, content: Content, right: Content = None) -> Text:
    """Put *content* between *left* and *right*. Return empty text if *content* is empty."""
    if content is EMPTY or not (content or content == 0):
        return EMPTY
    return concat(left, content, right)


def nn(function: Callable[[Text], Content]) -> Callable[[Content], Text]:
    """Wrap *function* so that empty input returns empty text, without calling *function*."""

    def unless_absent(content: Content) -> Text:
        text = concat(content)
        return concat(function(text)) if text else EMPTY

    return unless_absent


def emph(content: Content) -> Text:
    """Set *content* in italics, or upright if it is inside italics."""
    return span("emph", content)


def strong(content: Content) -> Text:
    """Set *content* in bold."""
    return span("strong", content)


def smallcaps(content: Content) -> Text:
    """Set *content* in small capitals."""
    return span("smallcaps", content)


def code(content: Content) -> Text:
    """Set *content* in a typewriter font."""
    return span("code", content)


def superscript(content: Content) -> Text:
    """Set *content* as a superscript."""
    return span("superscript", content)


def subscript(content: Content) -> Text:
    """Set *content* as a subscript."""
    return span("subscript", content)


def quote(content: Content) -> Text:
    """Put *content* in the language's quotation marks, which alternate when nested."""
    return span("quote", content)


def color(content: Content, name: str) -> Text:
    """Set *content* in a colour. *name* is a CSS colour name or ``#rrggbb``."""
    return span("color", content, name)


def css_class(content: Content, names: str) -> Text:
    r"""Give *content* the CSS classes in *names*. In LaTeX output they become ``\DUrole``."""
    return span("class", content, names)


def link(content: Content, address: str | None) -> Text:
    """Link *content* to *address*. Leave it unlinked unless that is http, https, ftp or mailto."""
    if address and is_linkable(address):
        return span("link", content, address)
    return concat(content)


def cut(text: Text, position: int) -> tuple[Text, Text]:
    """Split *text* in two before the character at *position*. A formula is never split."""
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
            head, tail = (
                cut(part, position)
                if isinstance(part, Text)
                else (part[:position], part[position:])
            )
            before.append(head)
            after.append(tail)
        position -= length
    return (
        span(text.kind, concat(*before), text.value),
        span(text.kind, concat(*after), text.value),
    )


def without_start(text: Text, start: str) -> Text:
    """Remove the prefix *start* from *text*, like ``str.removeprefix()``."""
    return cut(text, len(start))[1] if start and str(text).startswith(start) else text


def without_end(text: Text, end: str) -> Text:
    """Remove the suffix *end* from *text*, like ``str.removesuffix()``."""
    words = str(text)
    return cut(text, len(words) - len(end))[0] if end and words.endswith(end) else text


def stripped(text: Text) -> Text:
    """Remove white space from both ends of *text*, like ``str.strip()``."""
    words = str(text)
    text = without_end(text, words[len(words.rstrip()) :])
    return without_start(text, words[: len(words) - len(words.lstrip())])
