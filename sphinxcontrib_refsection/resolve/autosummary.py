"""Makes a citation that autosummary copied into a table print the same text as its original."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from ..records.outline import Cite, FootnoteMark, Outline, Slot, replace_citations
from ..records.results import ResolvedCitation, ResolvedRefsection, page_digests


def find_copies(outlines: Mapping[str, Outline]) -> dict[Slot, Slot]:
    """Map each citation that autosummary copied from a docstring to the original citation.

    Citations are identified by ``(docname, serial)``. A copy is left out if no page shows its
    original.
    """
    originals: dict[object, Slot] = {}
    copies = []
    for slot, cite in _citations(outlines):
        if cite.summarises:
            copies.append((slot, (cite.summarises, cite.form, cite.mentions)))
        else:
            originals.setdefault((cite.documents, cite.form, cite.mentions), slot)
    return {slot: originals[identity] for slot, identity in copies if identity in originals}


def without_copies(
    outlines: Mapping[str, Outline], copies: Mapping[Slot, Slot]
) -> dict[str, Outline]:
    """Return the outlines without the citations that autosummary copied from docstrings.

    A copy must not add a work to a list a second time. It is replaced by a plain footnote mark, so
    that the next citation does not say "ibid." of a work further up.
    """
    marks = {slot: FootnoteMark(cite.only) for slot, cite in _citations(outlines) if slot in copies}
    return replace_citations(outlines, marks)


def resolve_copies(
    copies: Mapping[Slot, Slot], resolved: Sequence[ResolvedRefsection]
) -> ResolvedRefsection:
    """Return a result in which each copied citation prints the same text as its original.

    A copy gets no anchor, so back-references lead only to the original.
    """
    originals = {slot: output for result in resolved for slot, output in result.outputs.items()}
    outputs = {
        copy: citation.copied()
        for copy, original in copies.items()
        if isinstance(citation := originals.get(original), ResolvedCitation)
    }
    locations = {key: place for result in resolved for key, place in result.locations.items()}
    return ResolvedRefsection(outputs, page_digests(outputs), {}, (), locations, ())


def _citations(outlines: Mapping[str, Outline]) -> Iterator[tuple[Slot, Cite]]:
    """Yield the citations that are in a docstring, or that autosummary copied from a docstring."""
    for docname in sorted(outlines):
        for item in outlines[docname].items:
            if isinstance(item, Cite) and (item.documents or item.summarises):
                yield (docname, item.serial), item
