"""Builds the nodes for HTML: tooltips, cards and back-references."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import groupby

from docutils import nodes
from sphinx.builders import Builder

from ...records.results import (
    Resolution,
    ResolvedCitation,
    ResolvedEntry,
    Target,
    WorkLink,
)
from ...text.rich import Text
from ..builders import supports_javascript
from ..domain import domain_of
from . import nodes as own
from .math_guard import MathGuard
from .node_builders import Links, StructuredNodes


class HtmlNodes(StructuredNodes):
    """Builds nodes with tooltips, cards and back-references, and keeps text from MathJax."""

    def __init__(self, builder: Builder, links: Links, resolution: Resolution) -> None:
        super().__init__(builder, links, resolution)
        self._guard = MathGuard(builder.config)
        self._cards: dict[str, Text] = {}
        self._text_formulas: list[nodes.Element] = []
        self._needs_script = self._has_formulas = False

    def string(self, string: str) -> list[nodes.Node]:
        pieces = self._guard.split(string)
        if len(pieces) == 1:
            return [nodes.Text(string)]
        return [
            nodes.inline("", piece) if index % 2 else nodes.Text(piece)
            for index, piece in enumerate(pieces)
            if piece
        ]

    def formula(self, text: Text) -> nodes.Node:
        if node := self.formula_as_text(text):
            self._text_formulas.append(node)
            return node
        self._has_formulas = True
        return super().formula(text)

    def citation(self, citation: ResolvedCitation, unlinked: bool) -> nodes.Element:
        if unlinked:  # As in a title, whose words alone go into the search index.
            citation = citation._replace(text=self._guard.defuse_heading(citation.text))
        node = super().citation(citation, unlinked)
        if citation.anchor:
            node["ids"].append(citation.anchor)
        return node

    def work_link(
        self,
        children: list[nodes.Node],
        address: Mapping[str, object],
        work: WorkLink,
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

    def special(self, text: Text, in_link: bool) -> list[nodes.Node]:
        result = super().special(text, in_link)
        if text.kind == "footnote" and self.builder.config.refsection_tooltips:
            self._needs_script |= supports_javascript(self.builder)
            assert isinstance(result[0], nodes.footnote_reference)
            result[0]["classes"].append("refsection-footnote-mark")
        return result

    def entry(self, entry: ResolvedEntry, terms: Mapping[str, str]) -> nodes.Element:
        self._needs_script |= bool(entry.bibtex)
        node = super().entry(entry, terms)
        node["bibtex"] = self.string(entry.bibtex) if entry.bibtex else []
        return node

    def list_item(self, entry: ResolvedEntry, terms: Mapping[str, str]) -> list[nodes.Node]:
        return [self.entry(entry, terms)]

    def entry_links(self, entry: ResolvedEntry) -> list[nodes.Node]:
        downloads = domain_of(self.builder.env).downloads
        links: list[nodes.Node] = []
        for label, target in entry.links:
            if isinstance(target, str):
                links += nodes.Text(" "), own.refsection_field_link("", label, address=target)
            elif target in downloads:
                link = own.refsection_field_link("", label, download=downloads[target])
                links += nodes.Text(" "), link
        return links

    def backrefs(self, entry: ResolvedEntry, terms: Mapping[str, str]) -> list[nodes.Node]:
        """Gives "Cited in Tides (2, 3), Rivers": a title for the first place in each section."""
        children: list[nodes.Node] = []
        for _, places in groupby(entry.backrefs, key=lambda one: (one.docname, one.title)):
            links = [
                own.refsection_back_link(
                    "", "", *self.string(place.title if number == 1 else str(number)), **address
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
        if self._text_formulas:
            # Sphinx indexes each text node apart, and so would not find MoS₂ as "MoS2".
            parents = dict.fromkeys(node.parent for node in self._text_formulas)
            lines = (parent.astext() for parent in parents if parent)
            document += own.refsection_search_words("", nodes.Text(" ".join(lines)))
        if self._cards:
            document += own.refsection_cards(
                references={id: self.build(t) for id, t in self._cards.items()}
            )
        # Copies of citations may be filled in later, in the same tree.
        document[own.NEEDS_SCRIPT] = self._needs_script or document.get(own.NEEDS_SCRIPT, False)
        document[own.HAS_FORMULAS] = self._has_formulas or document.get(own.HAS_FORMULAS, False)
