"""Replaces the placeholders in a tree that is about to be written."""

from __future__ import annotations

from collections import defaultdict

from docutils import nodes
from sphinx.builders import Builder

from ...records.outline import Slot
from ...records.results import Output, Resolution, ResolvedCitation, ResolvedList
from ...text.rich import EMPTY, Text, concat, replace_spans, spans
from ..builders import has_sidenotes
from ..domain import domain_of
from ..placeholders import (
    FOOTNOTE_IDS,
    addon_place,
    block_around,
    boundary,
    merged_pages,
    pending_list,
    placeholders_in,
    slot_of,
    stamp,
)
from ..reading.list_headings import (
    automatic_section_id,
    demote,
    end_of_page,
    holds_sections,
    is_list_section,
    list_section,
)
from .marks import place_marks
from .node_builders import Links, StandardNodes, without_footnotes
from .note_numbers import fill_note_numbers, footnotes_of


class Filling:
    """One pass over a doctree that replaces its placeholders with citations and lists."""

    def __init__(
        self,
        document: nodes.document,
        docname: str,
        builder: Builder,
        resolution: Resolution,
        only_copies: bool = False,
    ) -> None:
        self._document = document
        self._docname = docname
        self._builder = builder
        self._resolution = resolution
        self._only_copies = only_copies
        self._has_sidenotes = has_sidenotes(builder)
        self._is_fragment = only_copies or not document.get("source")
        """Whether the tree is a piece that an extension, such as ``todo``, copied from a page."""

    def run(self) -> None:
        """Replace every placeholder, then place and number the footnotes that citations made."""
        self._add_final_boundaries()
        placeholders = list(placeholders_in(self._document))
        if not placeholders:
            return
        present = {slot_of(node)[0] for node in placeholders}
        links = Links(self._builder, self._docname, present)
        self._nodes = _node_builder(self._builder)(self._builder, links, self._resolution)
        outputs = {node: self._resolution.outputs.get(slot_of(node)) for node in placeholders}
        marked: dict[nodes.Node, ResolvedCitation] = {
            node: output
            for node, output in outputs.items()
            if isinstance(output, ResolvedCitation) and output.mark
            if output.mark.is_raised or not self._is_fragment
        }
        place_marks(marked, with_commas=self._builder.format == "latex")
        # Replacing nodes one by one would search a long paragraph over and over.
        replacements: dict[nodes.Element, dict[nodes.Node, list[nodes.Node]]] = defaultdict(dict)
        list_sections: list[tuple[str, nodes.Element]] = []
        for node in placeholders:
            self._nodes.docname = slot_of(node)[0]
            filled = self._fill(node, marked.get(node, outputs[node]))
            replacements[node.parent][node] = filled
            if isinstance(node, pending_list) and is_list_section(node.parent):
                list_sections.append((self._nodes.docname, node.parent))
            elif isinstance(node, boundary) and filled and isinstance(filled[0], nodes.section):
                list_sections.append((self._nodes.docname, filled[0]))
        cited = {
            slot_of(node): (output.text, footnotes_of(node, replacements[node.parent][node]))
            for node, output in (outputs.items() if self._nodes.note_numbers else ())
            if isinstance(output, ResolvedCitation)
        }
        for parent, filling in replacements.items():
            parent[:] = [new for old in parent.children for new in filling.get(old, [old])]
        for docname, section in list_sections:
            self._nodes.docname = docname
            if holds_sections(section.parent):
                self._nodes.unnumber(section)
            else:
                demote(section)
        self._nodes.finish(self._document)
        fill_note_numbers(self._nodes.note_numbers, cited)

    def _add_final_boundaries(self) -> None:
        """Append a placeholder for the automatic list to each page that should end with one.

        A refsection that a directive opens already has a node at its end. One that comes from a
        setting in conf.py has none.
        """
        slots = self._resolution.automatic_lists
        if not slots or self._only_copies:
            return
        pages = merged_pages(self._document)
        if not self._is_fragment:
            pages.setdefault(self._docname, self._document)
        for docname, serial in slots:
            if serial < 0 and docname in pages:
                stamp(node := boundary(), (docname, serial))
                end_of_page(pages[docname]).append(node)

    def _fill(self, node: nodes.Element, resolved: Output | None) -> list[nodes.Node]:
        """Return the nodes that replace one placeholder, given the result resolved for it."""
        slot = slot_of(node)
        if isinstance(node, addon_place):
            return node.fill(self._nodes, resolved)
        if isinstance(node, boundary):
            return (
                [self._automatic_list(slot, resolved)] if isinstance(resolved, ResolvedList) else []
            )
        if isinstance(node, pending_list):
            filled: nodes.Element = nodes.container()
            if isinstance(resolved, ResolvedList):
                filled = self._nodes.bibliography(resolved)
            filled.update_basic_atts(node)
            return [filled]
        if isinstance(resolved, ResolvedList):  # The default title of a list.
            return self._nodes.build(self._heading(slot))
        if resolved is None:  # A nocite, or the title of a list whose refsection is unknown.
            return node.children
        in_link = _is_in_link(node)
        if not isinstance(resolved, ResolvedCitation) or (in_link and _is_in_contents(node)):
            return self._nodes.build(without_footnotes(resolved.text), in_link=True)
        if self._is_fragment:  # A copied piece has no place for footnotes, so use parentheses.
            resolved = resolved.copied()
            text = replace_spans(
                resolved.text, "footnote", lambda note: concat(" (", *note.parts, ")")
            )
            resolved = resolved._replace(text=text)
        if any(spans(resolved.text, "inline-note")):
            _drop_second_stop(node, resolved.text)
        block = block_around(node)
        in_title = isinstance(block, nodes.title) and isinstance(block.parent, nodes.section)
        self._nodes.footnote_ids = node.get(FOOTNOTE_IDS, {})
        citation = self._nodes.citation(resolved, in_title or in_link)
        citation.update_basic_atts(node)
        if self._has_sidenotes and citation.next_node(nodes.footnote_reference):
            # The theme treats any node around a footnote mark as a box, and repeats the note
            # before that box. So the children go after the citation node, not inside it.
            children, citation.children = citation.children, []
            return [citation, *children]
        return [citation]

    def _automatic_list(self, slot: Slot, resolved: ResolvedList) -> nodes.Element:
        """Build an automatic list in a section of its own, with a title.

        If the author has already typed that title above the list, return only the list.
        """
        page = domain_of(self._builder.env).pages[slot[0]]
        if page.has_heading(slot[1], str(self._heading(slot))):
            bare = self._nodes.bibliography(resolved)
            bare["ids"].append(automatic_section_id(slot))
            return bare
        title = nodes.title("", "", *self._nodes.build(self._heading(slot)))
        section = list_section(
            title, self._nodes.bibliography(resolved), automatic_section_id(slot)
        )
        section["docname"] = slot[0]
        return section

    def _heading(self, slot: Slot) -> Text:
        return self._resolution.headings.get(slot, EMPTY)


def _drop_second_stop(node: nodes.Element, text: Text) -> None:
    """Remove the full stop after the citation *node* if its *text* already ends in ".", "?" or "!".

    The author cannot know that a citation will end in "ibid." or in a question.
    """
    if not str(text).rstrip("”’“‘»«›‹\u00a0\u202f").endswith(tuple(".?!")):
        return
    place = node.parent.index(node) + 1
    for following in node.parent.children[place : place + 1]:
        if isinstance(following, nodes.Text) and following.startswith("."):
            node.parent[place] = nodes.Text(following[1:])


def _is_in_link(node: nodes.Element) -> bool:
    parent = node.parent
    return isinstance(parent, nodes.reference) or (
        isinstance(parent, nodes.TextElement) and _is_in_link(parent)
    )


def _is_in_contents(node: nodes.Element) -> bool:
    """Return whether the node is in a title that the ``contents`` directive has copied."""
    while node.parent is not None and not isinstance(node, nodes.topic):
        node = node.parent
    return "contents" in node["classes"]


def _node_builder(builder: Builder) -> type[StandardNodes]:
    """Return the class that builds nodes for this builder's output format."""
    if builder.format == "html":
        from .html_nodes import HtmlNodes

        return HtmlNodes
    if builder.format == "latex":
        from .latex_nodes import LatexNodes

        return LatexNodes
    return StandardNodes
