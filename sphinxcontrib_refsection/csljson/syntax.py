"""Reads the values of a CSL item, which are plain text with a few tags."""

from __future__ import annotations

import re
from collections.abc import Callable, Container, Mapping

from .. import limits
from ..bibtex.export import latex_source, names_source, to_bibtex
from ..locales.dates import month_number
from ..model.names import Name, Names
from ..model.reference import Faults, Reference, Syntax
from ..model.schema import FIELDS, LIST_FIELDS
from ..text.quotations import with_opening_quotes
from ..text.rich import Content, SpanKind, Text, concat, rewrite, span

_KINDS: dict[str, SpanKind] = {
    "<i>": "emph",
    "<b>": "strong",
    "<sup>": "superscript",
    "<sub>": "subscript",
    "<sc>": "smallcaps",
    '<span style="font-variant:small-caps;">': "smallcaps",
    '<span style="font-variant: small-caps;">': "smallcaps",
    '<span class="nocase">': "nocase",
    '<span class="nodecor">': "emph",  # Emphasis within emphasis is upright.
}
_TAG = re.compile(f"({'|'.join(_KINDS)}|</(?:i|b|sup|sub|sc|span)>)")
_APOSTROPHE = re.compile(r"(?<!')'(?!')")


def rich_text(raw: str) -> Text:
    """Convert a CSL value with tags such as <i> to rich text, with curly apostrophes.

    An unmatched tag is kept as plain text.
    """
    stack: list[tuple[str, list[Content]]] = [("", [])]
    for token in _TAG.split(with_opening_quotes(_APOSTROPHE.sub("’", raw))):
        tag, parts = stack[-1]
        if token in _KINDS and len(stack) <= limits.SCRIPT_DEPTH:
            stack.append((token, []))
        elif tag and token == f"</{tag[1:-1].split()[0]}>":
            stack.pop()
            _, outer_parts = stack[-1]
            outer_parts.append(span(_KINDS[tag], concat(*parts)))
        else:
            parts.append(token)
    return concat(*(piece for tag, parts in stack for piece in (tag, *parts)))


def _with_capitals_kept(words: str) -> Text:
    pieces = re.split(r"(\w+)", words)
    return concat(*(piece if piece == piece.lower() else span("nocase", piece) for piece in pieces))


class CslSyntax:
    """A parser that converts the field values of one CSL item to text, names and lists.

    *names* maps raw values to names that are already parsed. *titles* holds the item's titles. CSL
    stores titles in sentence case, so their capitals are protected from case changes.
    """

    def __init__(
        self, names: Mapping[str, Names], titles: Container[str], latex: Syntax, tags: bool = True
    ) -> None:
        self._names = names
        self._titles = titles
        self._latex = latex
        self._tags = tags

    def text(self, raw: str) -> tuple[Text, Faults]:
        if "\n" in raw:  # Between the paragraphs of an abstract, which LaTeX would not take inline.
            raw = raw.replace("\n\n", " ")
        text = rich_text(raw) if self._tags else concat(raw)
        if raw in self._titles and raw[1:] != raw[1:].lower():
            text = rewrite(text, _with_capitals_kept, {"nocase": concat})
        return text, ()

    def names(self, raw: str) -> tuple[Names, Faults]:
        return self._names.get(raw) or Names([Name(raw, is_organisation=True)]), ()

    def items(self, raw: str) -> tuple[tuple[Text, ...], Faults]:
        return (self.text(raw)[0],), ()

    def keys(self, raw: str) -> tuple[str, ...]:
        return tuple(filter(None, map(str.strip, raw.split(","))))

    def verbatim(self, raw: str, /) -> str:
        return raw

    month = staticmethod(month_number)

    def for_sorting(self, raw: str) -> Syntax:
        return self

    def with_macros(self, macros: Mapping[str, str | Callable[..., Content]]) -> Syntax:
        return CslSyntax(self._names, self._titles, self._latex.with_macros(macros), self._tags)

    def literal(self) -> Syntax:
        return CslSyntax(self._names, (), self._latex, tags=False)

    def latex(self) -> Syntax:
        return self._latex

    def to_latex(self, field: str, raw: str) -> str:
        holds = FIELDS[field].holds if field in FIELDS else "text"
        if holds == "verbatim":
            return raw.replace("{", "%7B").replace("}", "%7D").replace("\\", "%5C")
        if holds == "names":
            return names_source(self.names(raw)[0])
        source = latex_source(self.text(raw)[0])
        if holds == "date":
            return source.replace("\\textasciitilde{}", "~")
        return f"{{{source}}}" if field in LIST_FIELDS and " and " in source else source

    def to_bibtex(self, reference: Reference) -> str:
        return to_bibtex(reference.in_latex())
