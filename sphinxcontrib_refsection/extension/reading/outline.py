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
    """A transform that collects the page's outline and stores it in the ``refsection`` domain."""

    default_priority = 760  # After smart quotes, and before Sphinx copies titles and labels.

    def apply(self, **kwargs: Any) -> None:
        docname = self.env.docname
        domain_of(self.env).pages[docname] = _Outliner(self.document, docname).run()


_HEADINGS = (nodes.title, nodes.caption, nodes.rubric, nodes.term)
_QUOTING_NODES = ("Needextract", "PostList")
"""The nodes that sphinx-needs and ABlog replace with pieces of other pages."""
_ADDED_SERIALS = 10**9
"""The first serial for boundaries added here. ``StampPlaceholders`` never counts this high."""


class _Outliner:
    """A visitor that walks one page in reading order and collects its placeholders' records."""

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
        """The ``:local: section`` lists in open sections, each with its index in ``_items``."""
        self._last_heading = ""
        self._last_headings: dict[int, str] = {}
        self._first_section = document.next_node(nodes.section)
        # Visit a footnote where it is referenced, as in a PDF. MyST moves its body to the end.
        self._deferred = {
            mark["refid"]: footnote
            for mark in document.findall(nodes.footnote_reference)
            if isinstance(footnote := document.ids.get(mark.get("refid")), nodes.footnote)
        }
        self._read_footnotes: set[int] = set()
        self._mark_only: tuple[str, ...] = ()

    def run(self) -> StoredPage:
        """Walk the page, remove its ``definition`` nodes, and return the data to store for it."""
        self._visit_children(self._document, ())
        for footnote in self._deferred.values():
            self._visit_footnote(footnote)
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

    def _visit_children(self, parent: nodes.Element, only: tuple[str, ...]) -> None:
        for node in parent.children[:]:
            if isinstance(node, nodes.Element):
                self._visit_element(node, only)
            elif isinstance(node, nodes.Text) and "@" in node:
                self._items += unread_citations(node, self._document, only)

    def _visit_element(self, node: nodes.Element, only: tuple[str, ...]) -> None:
        """Collect the records in and under a node. *only* has the conditions around it."""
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
            self._add_record(node, attributes.pop(ITEM)._replace(only=only))
        elif attributes.pop(DEFAULT_TITLE, False):
            self._note_heading(node)
        elif isinstance(node, boundary):
            self._boundaries.append(node)
            self._ends.close_body(node)
        elif isinstance(node, nodes.section | addnodes.desc_content):
            self._visit_section(node, only)
        elif condition := condition_of(node):
            self._visit_children(node, only + condition)
        elif node.tagname == "todolist":
            self._lists_todos = True
        elif node.tagname in _QUOTING_NODES:
            self._quotes_pages = True
        elif isinstance(node, addnodes.toctree):
            self._items.append(Toctree(only, tuple(map(str, node["includefiles"]))))
        elif isinstance(node, nodes.footnote_reference):
            self._add_footnote_mark(only)
            if footnote := self._deferred.get(node.get("refid")):
                outer, self._mark_only = self._mark_only, self._mark_only + only
                self._visit_footnote(footnote)
                self._mark_only = outer
        elif not self._is_skipped(node):
            self._visit_children(node, only)
            if isinstance(node, nodes.reference) and _may_get_footnote(node):
                self._add_footnote_mark((*only, ADDRESSES_IN_FOOTNOTES))

    def _visit_section(self, node: nodes.Element, only: tuple[str, ...]) -> None:
        """Collect the records in a section, or in the body of an object's description."""
        if is_list_section(node):
            self._list_sections.append(node)
        if isinstance(node, addnodes.desc_content):
            title, _ = objects_around(node)
        else:
            title = "".join(map(_heading_text, node.children[:1]))
        self._section_titles.append(title or self._section_titles[-1])
        start, first_pending = len(self._items), len(self._section_lists)
        self._ends.enter(node)
        self._visit_children(node, only)
        self._ends.leave()
        self._section_titles.pop()
        if len(self._section_lists) > first_pending and not is_only_for_lists(node):
            self._complete_section_lists(start, first_pending)

    def _complete_section_lists(self, start: int, first_pending: int) -> None:
        """At the end of a section, tell its ``:local: section`` lists which citations it holds.

        *start* is the index of the section's first record, and *first_pending* the index of its
        first such list.
        """
        while len(self._section_lists) > first_pending:
            index, listing = self._section_lists.pop()
            serials = (item.serial for item in self._items[start:] if isinstance(item, Cite))
            self._items[index] = listing._replace(section=tuple(serials))

    def _add_footnote_mark(self, only: tuple[str, ...]) -> None:
        if self._has_cited:  # A page that cites nothing gets no records, and so costs no time.
            self._items.append(FootnoteMark(only))

    def _is_skipped(self, node: nodes.Element) -> bool:
        """Return whether to skip a node here, because its content is visited at another place.

        That applies to referenced footnotes, tables of contents and substitution definitions.
        """
        if isinstance(node, nodes.footnote):
            return any(id in self._deferred for id in node["ids"])
        is_contents = isinstance(node, nodes.topic) and "contents" in node["classes"]
        return is_contents or isinstance(node, nodes.substitution_definition)

    def _visit_footnote(self, footnote: nodes.footnote) -> None:
        """Collect the records in a footnote, unless it has been visited already."""
        if id(footnote) not in self._read_footnotes:
            self._read_footnotes.add(id(footnote))
            only: tuple[str, ...] = ()
            ancestor = footnote.parent
            while ancestor is not None:
                only += condition_of(ancestor)
                ancestor = ancestor.parent
            self._visit_children(footnote, only)

    def _add_record(self, node: nodes.Element, item: Item) -> None:
        """Append *item* to the page's outline, after adding details from its *node*.

        A citation, for example, gets its exact line number and the notes around its keys.
        """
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
            item = self._with_context(_with_notes(item, node), node)
            self._has_cited = True
        if isinstance(item, Listing) and item.options.local == "section":
            self._section_lists.append((len(self._items), item))
        if isinstance(item, Cite | Count):
            location = self._lines.refine(node, item.location)
            item = item._replace(location=location, in_heading=self._note_heading(node))
        self._items.append(item)

    def _with_context(self, cite: Cite, node: nodes.Element) -> Cite:
        """Return *cite* with the details of the footnote, section and docstring around its node."""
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
        """Check whether a citation is in a heading that Sphinx copies, and if so record it.

        Sphinx copies section titles, and any caption, rubric or term that has a label. The
        citation's text and the heading's labels are stored so that the copies can be updated later.
        """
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
        """Insert an invisible node that marks the end of a refsection, and return it.

        If *place* is such a node too, the new one goes after it. Otherwise it becomes the last
        child of *place*.
        """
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
        """Return where an automatic list at *node* would go in the table of contents.

        The position is given by the anchors of the enclosing section and of the next section.
        """
        place: nodes.Element = node
        while isinstance(place.parent, addnodes.only):
            place = place.parent
        following = place.next_node(nodes.section, descend=False, siblings=True)
        return TocPlace(
            self._toc_anchor(place.parent) if isinstance(place.parent, nodes.section) else None,
            self._toc_anchor(following) if following else None,
        )

    def _toc_anchor(self, section: nodes.Element) -> str:
        """Return a section's anchor in the table of contents: ``#id``, or "" for the first."""
        return "" if section is self._first_section else f"#{section['ids'][0]}"

    def _title(self) -> str:
        if not self._first_section:
            return ""
        title = self._first_section[0]
        return title.astext() if is_list_section(self._first_section) else _heading_text(title)


def _heading_text(title: nodes.Node) -> str:
    """Return the text of a heading without its citations."""
    text = "".join(part for part in _template(title) if isinstance(part, str))
    return " ".join(text.split())


def _may_get_footnote(link: nodes.reference) -> bool:
    """Return whether ``latex_show_urls = 'footnote'`` would put the link's URL in a footnote."""
    address = link.get("refuri", "")
    return "://" in address and address != link.astext()


def _with_notes(item: Cite, node: nodes.Element) -> Cite:
    """Return the citation record with its prefixes and suffixes, and remove them from *node*."""
    mentions = list(item.mentions)
    for note in node.children:
        if isinstance(note, nodes.Element) and NOTE in note.attributes:
            index, side = note[NOTE]
            mentions[index] = mentions[index]._replace(**{side: to_text(note)})
    del node.children[1:]
    return item._replace(mentions=tuple(mentions))


def _template(node: nodes.Node) -> tuple[str | int, ...]:
    """Return a heading as a tuple of text pieces, with each citation replaced by its serial."""
    if is_stamped(node):
        return (slot_of(node)[1],)
    if isinstance(node, nodes.Element):
        skipped = isinstance(node, nodes.raw | nodes.image)
        return () if skipped else tuple(part for child in node for part in _template(child))
    return (node.astext(),)
