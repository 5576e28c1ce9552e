"""Collects a page's outline from its finished tree.

Roles and directives cannot do this themselves: a role may run twice, or once for many uses.
"""

from __future__ import annotations

from itertools import count
from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.transforms import SphinxTransform

from ...problems import Problem, ProblemKind
from ...records.outline import (
    Cite,
    Count,
    FootnoteMark,
    Item,
    Listing,
    ManualEntry,
    Mistake,
    Open,
    Outline,
    Toctree,
)
from ..builders import ADDRESSES_IN_FOOTNOTES, condition_of
from ..domain import domain_of
from ..placeholders import (
    DEFAULT_TITLE,
    HAS_BODY,
    ITEM,
    NOTE,
    PROBLEMS,
    block_around,
    boundary,
    definition,
    is_stamped,
    slot_of,
    stamp,
)
from .citation_context import objects_around, place_in_footnote
from .list_headings import end_of_page, holds_sections, is_list_section, is_only_for_lists
from .locations import LineFinder
from .refsection_ends import RefsectionEnds
from .stored_page import StoredPage, TocPlace
from .to_rich_text import to_text
from .unread_citations import unread_citations


class OutlinePage(SphinxTransform):
    """Stores the page's outline in the domain."""

    default_priority = 760  # After smart quotes, and before Sphinx copies titles and labels.

    def apply(self, **kwargs: Any) -> None:
        docname = self.env.docname
        domain_of(self.env).pages[docname] = _Outliner(self.document, docname).run()


_HEADINGS = (nodes.title, nodes.caption, nodes.rubric, nodes.term)
_QUOTING_NODES = ("Needextract", "PostList")
"""sphinx-needs and ABlog replace these with pieces of other pages."""
_ADDED_SERIALS = 10**9
"""Boundaries that are added here count from beyond any that stamping gave out."""


class _Outliner:
    """Goes through one page in reading order, and takes the records off its placeholders."""

    def __init__(self, document: nodes.document, docname: str) -> None:
        self._document = document
        self._docname = docname
        self._items: list[Item] = []
        self._ends = RefsectionEnds(document, self._items.append, self._add_boundary)
        self._serials = count(_ADDED_SERIALS)
        self._lines = LineFinder()
        self._boundaries: list[boundary] = []
        self._definitions: list[definition] = []
        self._headings: dict[int, str] = {}
        self._labels: dict[str, tuple[str | int, ...]] = {}
        self._list_sections: list[nodes.Element] = []
        self._linked_keys: dict[str, None] = {}
        self._lists_todos = self._quotes_pages = False
        self._has_cited = False
        self._section_titles = [""]
        self._section_lists: list[tuple[int, Listing]] = []
        """Each ``:local: section`` list whose section has not ended, with its index."""
        self._last_heading = ""
        self._last_headings: dict[int, str] = {}
        self._first_section = document.next_node(nodes.section)
        # A footnote is read where its mark stands, as in the PDF. MyST moves its body to the end.
        self._deferred = {
            mark["refid"]: footnote
            for mark in document.findall(nodes.footnote_reference)
            if isinstance(footnote := document.ids.get(mark.get("refid")), nodes.footnote)
        }
        self._read_footnotes: set[int] = set()
        self._mark_only: tuple[str, ...] = ()

    def run(self) -> StoredPage:
        self._children(self._document, ())
        for footnote in self._deferred.values():
            self._footnote(footnote)
        self._ends.leave()
        self._complete_section_lists(0, 0)
        for node in self._definitions:
            node.parent.remove(node)
        toc_places = {
            slot_of(node)[1]: self._toc_place(node)
            for node in self._boundaries
            if holds_sections(node.parent)
        }
        return StoredPage(
            Outline(self._title(), tuple(self._items)),
            self._headings,
            self._labels,
            toc_places,
            tuple(map(self._toc_anchor, self._list_sections)),
            tuple(self._linked_keys),
            self._lists_todos,
            self._quotes_pages,
            self._last_headings | {-1: self._last_heading},
        )

    def _children(self, parent: nodes.Element, only: tuple[str, ...]) -> None:
        for node in parent.children[:]:
            if isinstance(node, nodes.Element):
                self._element(node, only)
            elif isinstance(node, nodes.Text) and "@" in node:
                self._items += unread_citations(node, self._document, only)

    def _element(self, node: nodes.Element, only: tuple[str, ...]) -> None:
        attributes = node.attributes
        for problem in attributes.pop(PROBLEMS, ()):
            self._items.append(Mistake(only, problem))
        if isinstance(node, nodes.title | nodes.rubric) and not only:
            is_of_list = is_list_section(node.parent)
            self._last_heading = "" if is_of_list else node.astext()
        elif isinstance(node, boundary):
            self._last_headings[slot_of(node)[1]] = self._last_heading
        if attributes.get("reftype") in ("entry", "any"):
            self._linked_keys[attributes["reftarget"]] = None
        if ITEM in attributes:
            self._record(node, attributes.pop(ITEM)._replace(only=only))
        elif attributes.pop(DEFAULT_TITLE, False):
            self._note_heading(node)
        elif isinstance(node, boundary):
            self._boundaries.append(node)
            self._ends.close_body(node)
        elif isinstance(node, nodes.section | addnodes.desc_content):
            self._section(node, only)
        elif condition := condition_of(node):
            self._children(node, only + condition)
        elif node.tagname == "todolist":
            self._lists_todos = True
        elif node.tagname in _QUOTING_NODES:
            self._quotes_pages = True
        elif isinstance(node, addnodes.toctree):
            self._items.append(Toctree(only, tuple(map(str, node["includefiles"]))))
        elif isinstance(node, nodes.footnote_reference):
            self._mark(only)
            if footnote := self._deferred.get(node.get("refid")):
                outer, self._mark_only = self._mark_only, self._mark_only + only
                self._footnote(footnote)
                self._mark_only = outer
        elif not self._is_read_elsewhere(node):
            self._children(node, only)
            if isinstance(node, nodes.reference) and _may_get_footnote(node):
                self._mark((*only, ADDRESSES_IN_FOOTNOTES))

    def _section(self, node: nodes.Element, only: tuple[str, ...]) -> None:
        """Outline a section, or the text of a docstring."""
        if is_list_section(node):
            self._list_sections.append(node)
        is_docstring = isinstance(node, addnodes.desc_content)
        title = objects_around(node)[0] if is_docstring else "".join(map(_words, node.children[:1]))
        self._section_titles.append(title or self._section_titles[-1])
        start, waiting = len(self._items), len(self._section_lists)
        self._ends.enter(node)
        self._children(node, only)
        self._ends.leave()
        self._section_titles.pop()
        if len(self._section_lists) > waiting and not is_only_for_lists(node):
            self._complete_section_lists(start, waiting)

    def _complete_section_lists(self, start: int, first: int) -> None:
        """Tell each pending ``:local: section`` list which citations its section holds.

        The section begins at item *start*, and at index *first* of the pending lists.
        """
        while len(self._section_lists) > first:
            index, listing = self._section_lists.pop()
            serials = (item.serial for item in self._items[start:] if isinstance(item, Cite))
            self._items[index] = listing._replace(section=tuple(serials))

    def _mark(self, only: tuple[str, ...]) -> None:
        if self._has_cited:  # A page that cites nothing has no records, and so costs no time.
            self._items.append(FootnoteMark(only))

    def _is_read_elsewhere(self, node: nodes.Element) -> bool:
        if isinstance(node, nodes.footnote):
            return any(id in self._deferred for id in node["ids"])
        is_contents = isinstance(node, nodes.topic) and "contents" in node["classes"]
        return is_contents or isinstance(node, nodes.substitution_definition)

    def _footnote(self, footnote: nodes.footnote) -> None:
        if id(footnote) not in self._read_footnotes:
            self._read_footnotes.add(id(footnote))
            only: tuple[str, ...] = ()
            ancestor = footnote.parent
            while ancestor is not None:
                only += condition_of(ancestor)
                ancestor = ancestor.parent
            self._children(footnote, only)

    def _record(self, node: nodes.Element, item: Item) -> None:
        if isinstance(node, definition):
            self._definitions.append(node)
        if isinstance(item, Open):
            assert isinstance(node, boundary)
            self._boundaries.append(node)
            if node[HAS_BODY]:
                self._ends.open_body(item, node)
            else:
                self._ends.open_bodyless(item)
            return
        if isinstance(item, ManualEntry):
            item = item._replace(body=to_text(node))
            if any(ITEM in inner for inner in node.findall(nodes.inline)):
                message = "bib-entry: a citation in the body only prints its key; write it out"
                self._items.append(
                    Mistake(item.only, Problem(ProblemKind.OPTION, message, item.location))
                )
        if isinstance(item, Cite):
            item = self._in_its_place(_with_notes(item, node), node)
            self._has_cited = True
        if isinstance(item, Listing) and item.options.local == "section":
            self._section_lists.append((len(self._items), item))
        if isinstance(item, Cite | Count):
            location = self._lines.refine(node, item.location)
            item = item._replace(location=location, in_heading=self._note_heading(node))
        self._items.append(item)

    def _in_its_place(self, cite: Cite, node: nodes.Element) -> Cite:
        in_footnote, opens_sentence = place_in_footnote(node)
        documents, summarises = objects_around(node)
        return cite._replace(
            in_footnote=in_footnote,
            opens_sentence=opens_sentence,
            section=self._section_titles[-1],
            documents=documents,
            summarises=summarises,
            mark_only=self._mark_only,
        )

    def _note_heading(self, node: nodes.Element) -> bool:
        """Record the heading around a node if Sphinx copies it elsewhere, and return whether so."""
        heading = block_around(node)
        if not isinstance(heading, _HEADINGS):
            return False
        owners = [heading, heading.parent]
        if isinstance(heading, nodes.term):
            owners.append(heading.parent.parent)
        is_section = isinstance(heading, nodes.title) and isinstance(heading.parent, nodes.section)
        if not is_section and not any(owner["names"] for owner in owners):
            return False
        self._headings[slot_of(node)[1]] = node.astext()
        for owner in [heading] if isinstance(heading, nodes.rubric) else owners:
            if owner["names"]:
                self._labels.update(dict.fromkeys(owner["ids"], _template(heading)))
        return True

    def _add_boundary(self, place: nodes.Element) -> boundary:
        """Insert a boundary after *place* if that is a boundary, and otherwise at its end."""
        node = boundary()
        stamp(node, (self._docname, next(self._serials)))
        self._boundaries.append(node)
        self._last_headings[slot_of(node)[1]] = self._last_heading
        if isinstance(place, boundary):
            place.parent.insert(place.parent.index(place) + 1, node)
        else:
            (end_of_page(place) if place is self._document else place).append(node)
        return node

    def _toc_place(self, node: boundary) -> TocPlace:
        place: nodes.Element = node
        while isinstance(place.parent, addnodes.only):
            place = place.parent
        following = place.next_node(nodes.section, descend=False, siblings=True)
        return TocPlace(
            self._toc_anchor(place.parent) if isinstance(place.parent, nodes.section) else None,
            self._toc_anchor(following) if following else None,
        )

    def _toc_anchor(self, section: nodes.Element) -> str:
        return "" if section is self._first_section else f"#{section['ids'][0]}"

    def _title(self) -> str:
        if not self._first_section:
            return ""
        title = self._first_section[0]
        return title.astext() if is_list_section(self._first_section) else _words(title)


def _words(title: nodes.Node) -> str:
    """Return the text of a heading without its citations."""
    return " ".join("".join(p for p in _template(title) if isinstance(p, str)).split())


def _may_get_footnote(link: nodes.reference) -> bool:
    address = link.get("refuri", "")
    return "://" in address and address != link.astext()


def _with_notes(item: Cite, node: nodes.Element) -> Cite:
    """Return the record with its notes added, and remove the notes from the node's children."""
    mentions = list(item.mentions)
    for note in node.children:
        if isinstance(note, nodes.Element) and NOTE in note.attributes:
            index, side = note[NOTE]
            mentions[index] = mentions[index]._replace(**{side: to_text(note)})
    del node.children[1:]
    return item._replace(mentions=tuple(mentions))


def _template(node: nodes.Node) -> tuple[str | int, ...]:
    """Return the text of a heading, with the serial of each citation in its place."""
    if is_stamped(node):
        return (slot_of(node)[1],)
    if isinstance(node, nodes.Element):
        skipped = isinstance(node, nodes.raw | nodes.image)
        return () if skipped else tuple(part for child in node for part in _template(child))
    return (node.astext(),)
