"""Builds the nodes for HTML: tooltips, cards and back-references."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from itertools import groupby

from docutils import nodes

from ...resolve.output import ResolvedCitation, ResolvedEntry, Target, Work
from ...text.rich import Text
from . import nodes as own
from .structured import StructuredNodes


class HtmlNodes(StructuredNodes):
    _needs_script = False

    @cached_property
    def _cards(self) -> dict[str, Text]:
        return {}

    def citation(self, citation: ResolvedCitation, unlinked: bool) -> nodes.Element:
        node = super().citation(citation, unlinked)
        if citation.anchor:
            node["ids"].append(citation.anchor)
        return node

    def work_link(
        self,
        children: list[nodes.Node],
        address: Mapping[str, object],
        work: Work,
        target: Target,
        key: str,
    ) -> nodes.Element:
        node = super().work_link(children, address, work, target, key)
        if work.card:
            self._needs_script = True
            node["tooltip"] = str(work.card)
            # The script copies an entry that is on the page already.
            if not (work.card_in_list and "refid" in address):
                self._cards.setdefault(self.links.id_of(target), work.card)
        return node

    def entry(self, entry: ResolvedEntry, terms: Mapping[str, str]) -> nodes.Element:
        self._needs_script |= bool(entry.bibtex)
        return super().entry(entry, terms)

    def list_item(self, entry: ResolvedEntry, terms: Mapping[str, str]) -> list[nodes.Node]:
        return [self.entry(entry, terms)]

    def backrefs(self, entry: ResolvedEntry, terms: Mapping[str, str]) -> list[nodes.Node]:
        """Gives "Cited in Tides (2, 3), Rivers": a title for the first place on each page."""
        children: list[nodes.Node] = []
        for _, places in groupby(entry.backrefs, key=lambda backref: backref.docname):
            links = [
                own.refsection_back_link(
                    "", place.page_title if number == 1 else str(number), **address
                )
                for number, place in enumerate(places, 1)
                if (address := self.links.address(place.docname, place.anchor))
            ]
            for index, link in enumerate(links):
                first = f"{terms['citedin']} " if not children else ", "
                children += nodes.Text({0: first, 1: " ("}.get(index, ", ")), link
            if len(links) > 1:
                children.append(nodes.Text(")"))
        return (
            [own.refsection_entry_backrefs("", "", *children, classes=["no-search"])]
            if children
            else []
        )

    def finish(self, document: nodes.document) -> None:
        super().finish(document)
        self._works = {}
        if self._cards:
            document += own.refsection_cards(
                references={id: self.build(t) for id, t in self._cards.items()}
            )
        document[own.NEEDS_SCRIPT] = self._needs_script
