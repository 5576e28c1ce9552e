"""Keeps text within TeX's limits on the size of a word, a line of input and a box."""

from __future__ import annotations

import re
from collections.abc import Iterator

from docutils import nodes
from sphinx import addnodes

from ... import limits
from ...records.results import ResolvedEntry
from ...text.rich import EMPTY, Text, concat, span
from .latex_visitors import short_id

# Addresses and DOIs are too long for a line, and TeX finds no place to break them.
_LONG_ADDRESS = re.compile(r"(?<!\S)(?=\S{20})\S*?[/_=]\S*")
_BREAK_AFTER = re.compile(r"(?<=[/_=&?.:-])(?=[^/\s])|(?<=\w{12})(?=\w{4})")
LONGEST_WORD = 300
_LONG_WORD = re.compile(f"(?<![^ ])[^ ]{{{LONGEST_WORD},}}")
_PART_OF_WORD = re.compile(".{20}[\u0300-\u036f]*", re.DOTALL)
BREAK = r"\refsectionbreak{}"
_LONGEST_LABEL = 80
SCRIPTS = ("superscript", "subscript")

# The target size of a piece in characters, and how far it may run over to end at a space.
# TeX reads at most 200,000 bytes per line, and one character may take 40 bytes.
_PIECE, _SLACK = 4000, 200
_MARKUP_SIZE = 30
_UNBREAKABLE = 10
"""The weight of a character in a superscript, subscript or formula, where a line cannot break."""

_ONE_LINE = (
    nodes.Titular, nodes.caption, nodes.term, nodes.field_name, nodes.literal_block, nodes.entry,
    addnodes.desc_signature,
)  # fmt: skip
_BOXES = (nodes.Admonition, nodes.topic, nodes.sidebar, nodes.figure)


class Splitter:
    """Splits rich text into pieces that each fit on one line of the .tex file.

    Markup that crosses a split is repeated in each piece.
    """

    def __init__(self) -> None:
        self.size = 0
        """The estimated size of the current piece so far, in characters."""

    def split(self, text: Text, scale: int = 1) -> list[Text]:
        """Split *text* into pieces, counting each character *scale* times towards their size.

        The first piece continues the last piece of the previous call, and may be empty.
        """
        if text.kind == "quote":
            text = concat("“", Text("", text.parts), "”")
        if text.kind in ("math", "footnote", "page"):
            is_full = self.size > _PIECE
            size = _MARKUP_SIZE + len(text.value) * _UNBREAKABLE * (text.kind == "math")
            self.size = size if is_full else self.size + size
            return [EMPTY, text] if is_full else [text]
        if text.kind not in ("", "nocase"):
            self.size += _MARKUP_SIZE + min(len(text.value), _PIECE // 4)
        if text.kind in SCRIPTS:
            scale = _UNBREAKABLE
        pieces: list[list[Text | str]] = [[]]
        for part in text.parts:
            first, *rest = (
                self._split_string(part, scale)
                if isinstance(part, str)
                else self.split(part, scale)
            )
            pieces[-1].append(first)
            pieces += ([piece] for piece in rest)
        if len(pieces) == 1:
            return [text]
        return [span(text.kind, concat(*piece), text.value) for piece in pieces]

    def _split_string(self, string: str, scale: int) -> list[str]:
        """Split a plain string wherever the current piece is full, after a space if possible."""
        pieces = []
        start = 0
        while self.size + (len(string) - start) * scale > _PIECE:
            least = start + max(_PIECE - self.size, 0) // scale
            most = start + max(_PIECE + _SLACK - self.size, 0) // scale
            end = string.find(" ", least, most) + 1 or most
            if end >= len(string) and not string.endswith(" "):
                break
            if "\u0300" <= string[end : end + 1] <= "\u036f":
                end += 1  # An accent stays with its letter.
            pieces.append(string[start:end])
            start, self.size = end, 0
        self.size += max(len(string) - start, 0) * scale
        return [*pieces, string[start:]]


def with_label_that_fits(entry: ResolvedEntry) -> ResolvedEntry:
    """Return the entry, with its label moved into the reference if the label would fill a line."""
    if len(str(entry.label)) <= _LONGEST_LABEL and len(Splitter().split(entry.label)) == 1:
        return entry
    return entry._replace(label=EMPTY, body=concat(entry.label, " ", entry.body))


def breaks_in_addresses(string: str) -> Iterator[int]:
    """Yield the offsets in *string* at which a line may break inside a long URL or DOI."""
    last = 0
    for address in _LONG_ADDRESS.finditer(string):
        for point in _BREAK_AFTER.finditer(string, *address.span()):
            if point.start() >= last + (12 if string[point.start() - 1].isalnum() else 1):
                last = point.start()
                yield last


def breaks_in_long_words(string: str) -> Iterator[int]:
    """Yield offsets for line breaks, about every 20 characters, in extremely long words."""
    for word in _LONG_WORD.finditer(string):
        yield from (part.end() for part in _PART_OF_WORD.finditer(string, *word.span()))


def width_limit(node: nodes.Element) -> int | None:
    """Return the maximum width of text that TeX can handle at this node, or ``None`` for no limit.

    The limit depends on what contains the node, such as a title, a table cell, a box or a footnote.
    """
    widths = []
    while (node := node.parent) is not None:
        if isinstance(node, _ONE_LINE):
            widths.append(limits.PDF_LINE_WIDTH)
        elif isinstance(node, _BOXES) and not isinstance(node, addnodes.desc):
            widths.append(limits.PDF_BOX_WIDTH)
        elif isinstance(node, nodes.footnote):
            widths.append(limits.PDF_NOTE_WIDTH)
    return min(widths, default=None)


def cut_to_width(node: nodes.Element, room: int) -> int:
    """Truncate the content of *node* in place to the width *room*, keeping all footnote marks.

    Return the width that is left, or -1 if the content did not fit.
    """
    kept: list[nodes.Node] = []
    for child in node.children:
        if isinstance(child, nodes.Text):
            end = 0
            while end < len(child) and (room := room - _width(child[end])) >= 0:
                end += 1
            kept += [nodes.Text(child[:end])] if end else []
        elif isinstance(child, nodes.footnote_reference):
            kept.append(child)
        elif isinstance(child, nodes.raw | nodes.math):
            room -= _width_of_latex(child)
            kept += [child] if room >= 0 else []
        elif isinstance(child, nodes.Element):
            room = cut_to_width(child, room - 1 - len(_address(child)) // 100)
            kept += [child] if child.children else []
    node[:] = kept
    return max(room, -1)


def _address(node: nodes.Element) -> str:
    """Return the link target that will be written for a node, or "" if it is not a link."""
    return short_id(node["refuri"]) if node.get("internal") else str(node.get("refuri", ""))


def _width(character: str) -> int:
    """Estimate the width of a character: 2 if it is wide, and otherwise 1."""
    return 2 if character.isupper() or character in "m%&@" or character >= "\u2000" else 1


def _width_of_latex(node: nodes.raw | nodes.math) -> int:
    """Estimate the printed width of raw LaTeX or a formula, in the units of ``_width``."""
    latex = node.astext()
    if isinstance(node, nodes.math):
        return 2 * len(latex)
    if latex == BREAK or is_piece_separator(node):
        return 0
    return 9 if "refsectionmissing" in latex else 2


def is_piece_separator(node: nodes.Node) -> bool:
    """Return whether the node is the line end that separates two pieces of a long text."""
    return isinstance(node, nodes.raw) and node.astext().startswith("%")
