"""Finds and formats citations inside an entry's fields, such as a cite command in a ``note``."""

from __future__ import annotations

from collections.abc import Callable

from ..model.reference import Find, Reference
from ..text.field_citations import read_citation
from ..text.rich import Text, replace_spans, spans, unwrapped
from .protocol import Citation, CitedWork

# The abstract is left out, since its citations would add works to a list that does not print it.
_PRINTED_FIELDS = frozenset(
    "addendum booktitle ednote howpublished note subtitle title titleaddon".split()
)


def may_cite(reference: Reference) -> bool:
    """Check whether any field contains "cite". This cheap test rules out nearly every entry."""
    return "cite" in " ".join(reference.fields.values())


def cited_in_fields(reference: Reference) -> list[tuple[str, str]]:
    """Return ``(field, cited key)`` for each citation in the fields that styles print."""
    return [
        (field, key)
        for field, raw in reference.fields.items()
        if field in _PRINTED_FIELDS and "cite" in raw
        for piece in spans(reference.text(field), "cite")
        for key in read_citation(piece).keys
    ]


def with_labels(
    text: Text, labelled: Find, cite: Callable[[Citation], Text], by_name: bool
) -> Text:
    """Replace each citation in *text* with the result of calling *cite* on it.

    *labelled* looks up a labelled work by its key. A citation is left unformatted if none of its
    works is found. *by_name* says that the style cites by author, so that a plain cite command gets
    no brackets.
    """

    def look_up(key: str) -> CitedWork:
        reference = labelled(key)
        return CitedWork(reference.key if reference else key, reference)

    def format_citation(piece: Text) -> Text:
        form, keys, note = read_citation(piece)
        *others, last = works = list(map(look_up, keys))
        if not any(work.reference for work in works):
            return unwrapped(piece)
        if form == "bare":
            form = "n" if by_name else "p"
        return cite(Citation((*others, last._replace(suffix=note)), form))

    return replace_spans(text, "cite", format_citation) if any(spans(text, "cite")) else text
