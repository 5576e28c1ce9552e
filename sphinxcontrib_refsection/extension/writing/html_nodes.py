"""Builds the nodes for HTML: hover cards, buttons, back-references and the anchors of groups."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import count, groupby

from docutils import nodes
from sphinx.builders import Builder

from ...records.anchors import anchor
from ...records.results import (
    Resolution,
    ResolvedCitation,
    ResolvedEntry,
    ResolvedList,
    Target,
    WorkLink,
)
from ...styles.native.labels import extra_letter
from ...text.rich import Text, concat, css_class
from ..builders import has_sidenotes, is_single_page, supports_javascript
from ..domain import domain_of
from . import nodes as own
from .math_guard import MathGuard
from .node_builders import Links, StructuredNodes

_MARK_WITH_CARD = "refsection-footnote-mark"


class HtmlNodes(StructuredNodes):
    """Builds HTML nodes with tooltips, hover cards and back-references.

    It also stops MathJax from treating ordinary text as a formula.
    """

    def __init__(self, builder: Builder, links: Links, resolution: Resolution) -> None:
        super().__init__(builder, links, resolution)
        self._guard = MathGuard(builder.config)
        self._cards: dict[str, Text] = {}
        self._note_cards: dict[nodes.Element, tuple[Text, ...]] = {}
        """For each citation that makes a footnote or is in one, the references for its card."""
        self._group_ids: set[str] = set()
        self._text_formulas: list[nodes.Element] = []
        self._needs_script = self._has_formulas = False

    def string(self, string: str) -> list[nodes.Node]:
        """Build text nodes, giving each character that may start a formula its own element."""
        pieces = self._guard.split(string)
        if len(pieces) == 1:
            has_breaks = "–" in string or "/" in string
            return [own.refsection_text_with_breaks(string) if has_breaks else nodes.Text(string)]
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
        if unlinked:  # It may be in a title, which goes into the search index as plain text.
            citation = citation._replace(text=self._guard.defuse_heading(citation.text))
        node = super().citation(citation, unlinked)
        if citation.anchor:
            node["ids"].append(citation.anchor)
        if citation.note_card is not None:
            self._note_cards[node] = citation.note_card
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
            # If the same text is in a list on this page, the script copies it from there.
            if not (work.card_in_list and "refid" in address):
                self._cards.setdefault(self.links.id_of(target), work.card)
        return node

    def special(self, text: Text, in_link: bool) -> list[nodes.Node]:
        result = super().special(text, in_link)
        if text.kind == "footnote" and self.builder.config.refsection_tooltips:
            self._needs_script |= supports_javascript(self.builder)
            assert isinstance(result[0], nodes.footnote_reference)
            result[0]["classes"].append(_MARK_WITH_CARD)
        return result

    def list_node(self, resolved: ResolvedList) -> nodes.Element:
        node = super().list_node(resolved)
        path: list[str] = []
        groups = (group for group in resolved.groups if group.entries)
        for group, child in zip(groups, node.children, strict=True):
            assert isinstance(child, nodes.Element)
            child["anchors"] = []
            for level, _ in child["headings"]:
                path = [*(path + [""] * level)[:level], group.headings[level]]
                child["anchors"].append((self._group_id(path), len(path) - path.count("")))
        return node

    def _group_id(self, headings: list[str]) -> str:
        """Return a new id for the group under these headings, adding a number if it is taken."""
        page = self.docname if is_single_page(self.builder) else ""
        id = first = anchor("refsection-group", page, *headings)
        numbers = count(2)
        while id in self._group_ids:
            id = f"{first}-{next(numbers)}"
        self._group_ids.add(id)
        return id

    def entry(self, entry: ResolvedEntry, terms: Mapping[str, str]) -> nodes.Element:
        self._needs_script |= bool(entry.bibtex)
        node = super().entry(entry, terms)
        if entry.links or entry.abstract or entry.bibtex:
            kinds = (own.refsection_entry_links, own.refsection_entry_abstract)
            buttons = [child for child in node.children if isinstance(child, kinds)]
            node[:] = [child for child in node.children if child not in buttons]
            bibtex = self.string(entry.bibtex) if entry.bibtex else []
            node += own.refsection_entry_buttons("", "", *buttons, bibtex=bibtex, terms=terms)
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
        """Build back-references such as "Cited in Tides (a, b), Rivers".

        Each name is the title of a section. A section that cites the work more than once gets one
        letter for each citation.
        """
        children: list[nodes.Node] = []
        for (_, title), places in groupby(entry.backrefs, lambda ref: (ref.docname, ref.title)):
            candidates = (self.links.address(place.docname, place.anchor) for place in places)
            if not (addresses := list(filter(None, candidates))):
                continue
            children.append(nodes.Text(", " if children else f"{terms['citedin']} "))
            if len(addresses) == 1:
                children.append(
                    own.refsection_back_link("", "", *self.string(title), **addresses[0])
                )
                continue
            children += self.string(title)
            for index, address in enumerate(addresses):
                link = own.refsection_back_link("", extra_letter(index), **address)
                children += nodes.Text(", " if index else " ("), link
            children.append(nodes.Text(")"))
        if not children:
            return []
        return [own.refsection_entry_backrefs("", "", *children, classes=["no-search"])]

    def _add_note_cards(self, document: nodes.document) -> None:
        """Give a hover card to each footnote that contains a citation.

        The card adds the full references for what the footnote cites as "Ibid." or in short form.
        """
        by_note: dict[str, dict[Text, None]] = {}
        for citation, references in self._note_cards.items():
            for id in _note_ids(citation):
                by_note.setdefault(id, {}).update(dict.fromkeys(references))
        for mark in document.findall(nodes.footnote_reference):
            if mark.get("refid") in by_note and _MARK_WITH_CARD not in mark["classes"]:
                mark["classes"].append(_MARK_WITH_CARD)
                self._needs_script = True
        for id, texts in by_note.items():
            if texts:
                self._cards[id] = concat(
                    *(css_class(text, "refsection-card-work") for text in texts)
                )

    def finish(self, document: nodes.document) -> None:
        """Add the footnotes, hover cards and search text, and note which scripts the page needs."""
        if self._note_cards:
            self._add_note_cards(document)
        self.footnotes.place(document, together=not has_sidenotes(self.builder))
        self._works = {}
        if self._text_formulas:
            # Sphinx indexes each text node separately, so it would not find MoS₂ as "MoS2".
            parents = dict.fromkeys(node.parent for node in self._text_formulas)
            lines = (parent.astext() for parent in parents if parent)
            document += own.refsection_search_words("", nodes.Text(" ".join(lines)))
        if self._cards:
            document += own.refsection_cards(
                references={id: self.build(card) for id, card in self._cards.items()}
            )
        # Copies of citations may be filled in later, in the same tree.
        document[own.NEEDS_SCRIPT] = self._needs_script or document.get(own.NEEDS_SCRIPT, False)
        document[own.HAS_FORMULAS] = self._has_formulas or document.get(own.HAS_FORMULAS, False)


def _note_ids(citation: nodes.Element) -> list[str]:
    """Return the ids of the footnote that contains a citation, or of the footnotes it makes."""
    node = citation
    while node.parent is not None and not isinstance(node, nodes.footnote):
        node = node.parent
    if isinstance(node, nodes.footnote):
        return list(node["ids"])
    return [mark["refid"] for mark in citation.findall(nodes.footnote_reference)]
