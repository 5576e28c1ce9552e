"""Formats a refsection's citations with its style, and applies role variants such as capitals."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from ..records.outline import Cite
from ..styles.protocol import Citation, CitedWork, Formatter
from ..text.case import with_capital
from ..text.rich import EMPTY, Text, concat, join, replace_spans, unwrapped, wrap
from .labelling import LabelledRefsection
from .positions import Positions
from .refsections import PlacedCite


def citation_texts(
    labelled: LabelledRefsection, printed: Sequence[PlacedCite]
) -> list[tuple[Text, Text]]:
    """Format the citations in *printed*, which must be in reading order.

    Return a pair of texts for each citation. The first is the citation itself. The second is for
    places that repeat the citation, such as a toctree, where an "ibid." would point to the wrong
    work. It is empty if the first text can be used there too.
    """
    formatter = labelled.styled.formatter
    citations = list(map(Positions(formatter, labelled.find).citation, printed))
    texts = formatter.citations(citations)
    results = []
    for placed, citation, text in zip(printed, citations, texts, strict=True):
        elsewhere = formatter.without_ibid(citation, text)
        vary = partial(_apply_variant, placed.cite, citation, formatter)
        results.append((vary(text), EMPTY if elsewhere == text else vary(elsewhere)))
    return results


def _apply_variant(cite: Cite, citation: Citation, formatter: Formatter, text: Text) -> Text:
    """Return a citation's *text* with the changes that its role asks for, whatever the style.

    ``:cite:ct:`` capitalises the text, and ``:footcite:t:`` puts the authors' names before it.
    """
    if cite.variant.names_first:
        names = _names(citation, formatter)
        if cite.in_footnote:
            return join(" ", names, text if str(text).startswith("(") else wrap("(", text, ")"))
        return concat(names, text)
    return with_capital(text) if cite.variant.capital else text


def _names(citation: Citation, formatter: Formatter) -> Text:
    """Format the names of the cited works for the running text, without links."""
    known = tuple(CitedWork(work.key, work.reference) for work in citation.works if work.reference)
    in_sentence = Citation(known, "name", (("in_sentence", True),))
    [names] = formatter.citations([in_sentence]) if known else [EMPTY]
    return replace_spans(names, "work", unwrapped)
