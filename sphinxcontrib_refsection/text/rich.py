"""Rich text that is the same for every output format.

Every function here takes ``None``, ``""`` and empty text for an absent value and then returns
empty text, so that a missing field vanishes together with its brackets and separators.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import TypeAlias


class Text:
    """An immutable piece of formatted text. ``str()`` gives its words, and ``+`` joins.

    The kinds that a writer knows, with the meaning of ``value`` where there is one:

    ``""``
        A plain sequence.
    ``emph``, ``strong``, ``smallcaps``, ``code``, ``superscript``, ``subscript``
        Fonts. Emphasis inside emphasis is upright.
    ``math``
        ``value`` is vetted TeX, and the parts are its nearest plain text.
    ``link``
        ``value`` is an address.
    ``color``, ``class``
        ``value`` is a CSS colour, or CSS class names.
    ``work``, ``page``
        A link to the entry whose key is ``value``, or the page that the entry is on.
    ``footnote``
        The parts go into a footnote, and its mark stands here.
    ``nocase``
        Braced in the .bib file, so that no change of letter case may touch it.
    ``quote``
        A quotation, which the style turns into the language's marks.
    """

    __slots__ = ("kind", "parts", "value")

    def __init__(self, kind: str = "", parts: tuple[str | Text, ...] = (), value: str = "") -> None:
        self.kind = kind
        self.parts = parts
        self.value = value

    def __bool__(self) -> bool:
        return bool(self.parts)

    def __str__(self) -> str:
        return "".join(map(str, self.parts))

    def __repr__(self) -> str:
        return f"Text({self.kind!r}, {self.parts!r}, {self.value!r})"

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Text):
            return NotImplemented
        return self.kind == other.kind and self.value == other.value and self.parts == other.parts

    def __hash__(self) -> int:
        return hash((self.kind, self.parts, self.value))

    def __add__(self, other: Content) -> Text:
        return concat(self, other)

    def __radd__(self, other: Content) -> Text:
        return concat(other, self)


Content: TypeAlias = Text | str | int | None
EMPTY = Text()

_LINK_SCHEMES = ("http://", "https://", "ftp://", "mailto:")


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


def span(kind: str, content: Content, value: str = "") -> Text:
    """*content* inside a piece of the given kind."""
    parts = concat(content).parts
    return Text(kind, parts, value) if parts else EMPTY


def spans(text: Text, *kinds: str) -> Iterator[Text]:
    """Every piece of one of these kinds in *text*, outermost first."""
    if text.kind in kinds:
        yield text
    for part in text.parts:
        if isinstance(part, Text):
            yield from spans(part, *kinds)


def replace_spans(text: Text, kind: str, replacement: Callable[[Text], Content]) -> Text:
    """*text* with each outermost piece of this kind replaced."""
    if text.kind == kind:
        return concat(replacement(text))
    parts = (p if isinstance(p, str) else replace_spans(p, kind, replacement) for p in text.parts)
    return span(text.kind, concat(*parts), text.value)


def join(separator: Content, *pieces: Content) -> Text:
    """The pieces that are present, with *separator* between them."""
    joined: list[Content] = []
    for piece in pieces:
        if piece or piece == 0:
            joined += (separator, piece)
    return concat(*joined[1:])


def wrap(left: Content, content: Content, right: Content = None) -> Text:
    """*content* between *left* and *right*, or nothing if it is absent."""
    return concat(left, content, right) if content or content == 0 else EMPTY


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
    if address and address.lower().startswith(_LINK_SCHEMES):
        return span("link", content, address)
    return concat(content)
