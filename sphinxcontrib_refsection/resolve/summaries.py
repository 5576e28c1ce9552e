"""Gives a citation in a table of summaries the text of the one that it was copied from."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from ..records.outline import Cite, FootnoteMark, Outline, Slot
from ..records.results import Outputs, ResolvedCitation, ResolvedRefsection, refsections_by_page
from .render import page_digests


def find_copies(outlines: Mapping[str, Outline]) -> dict[Slot, Slot]:
    """For each copy, its original. The summary of an object that no page documents has none."""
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
    """The outlines with a mark for each copy, which brings no work into a list but ends an ibid."""
    result = dict(outlines)
    for docname in {docname for docname, _ in copies}:
        items = (
            FootnoteMark(one.only)
            if isinstance(one, Cite) and (docname, one.serial) in copies
            else one
            for one in outlines[docname].items
        )
        result[docname] = outlines[docname]._replace(items=tuple(items))
    return result


def resolve_copies(
    copies: Mapping[Slot, Slot], resolved: Sequence[ResolvedRefsection]
) -> ResolvedRefsection:
    """What the copies print. Back-references lead to the originals alone."""
    originals = Outputs(refsections_by_page(resolved))
    outputs = {
        copy: citation.copied()
        for copy, original in copies.items()
        if isinstance(citation := originals.get(original), ResolvedCitation)
    }
    locations = {key: place for one in resolved for key, place in one.locations.items()}
    return ResolvedRefsection(outputs, page_digests(outputs), {}, (), locations, ())


def _citations(outlines: Mapping[str, Outline]) -> Iterator[tuple[Slot, Cite]]:
    for docname in sorted(outlines):
        for item in outlines[docname].items:
            if isinstance(item, Cite) and (item.documents or item.summarises):
                yield (docname, item.serial), item
