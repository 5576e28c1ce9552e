"""Gives a citation in an autosummary table the text of the one that it was copied from."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from ..records.outline import Cite, FootnoteMark, Outline, Slot, replace_citations
from ..records.results import ResolvedCitation, ResolvedRefsection, page_digests


def find_copies(outlines: Mapping[str, Outline]) -> dict[Slot, Slot]:
    """Map each copied citation to its original. Skip the copies whose original is on no page."""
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
    """Replace each copy with a footnote mark, which lists no work but can end an "ibid."."""
    marks = {slot: FootnoteMark(cite.only) for slot, cite in _citations(outlines) if slot in copies}
    return replace_citations(outlines, marks)


def resolve_copies(
    copies: Mapping[Slot, Slot], resolved: Sequence[ResolvedRefsection]
) -> ResolvedRefsection:
    """Give each copy the output of its original, without the anchor for back-references."""
    originals = {slot: output for result in resolved for slot, output in result.outputs.items()}
    outputs = {
        copy: citation.copied()
        for copy, original in copies.items()
        if isinstance(citation := originals.get(original), ResolvedCitation)
    }
    locations = {key: place for result in resolved for key, place in result.locations.items()}
    return ResolvedRefsection(outputs, page_digests(outputs), {}, (), locations, ())


def _citations(outlines: Mapping[str, Outline]) -> Iterator[tuple[Slot, Cite]]:
    for docname in sorted(outlines):
        for item in outlines[docname].items:
            if isinstance(item, Cite) and (item.documents or item.summarises):
                yield (docname, item.serial), item
