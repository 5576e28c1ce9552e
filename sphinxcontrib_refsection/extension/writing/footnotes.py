"""Turns cited references into real footnotes, numbered together with the author's footnotes."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from itertools import count
from math import inf

from docutils import nodes

from ...records.anchors import anchor
from ...text.rich import Text
from ..placeholders import merged_pages


class Footnotes:
    """The footnotes that the citations of one tree have made."""

    def __init__(self) -> None:
        self._by_page: dict[str, dict[Text | int, nodes.footnote]] = defaultdict(dict)
        self._unplaced: dict[str, list[nodes.footnote]] = defaultdict(list)
        """For each page, the footnotes that are not in the tree yet."""
        self._ids: set[str] = set()
        self.marks: dict[nodes.footnote, list[nodes.footnote_reference]] = defaultdict(list)

    def mark(
        self, docname: str, text: Text, build: Callable[[], list[nodes.Node]], wanted_id: str
    ) -> nodes.footnote_reference:
        """Create a footnote for *text* on the page *docname*, and return its footnote mark.

        If the page already has a footnote with the same text for the same work, that is reused.
        *build* makes the content of a new footnote, which gets *wanted_id* as its id unless that is
        taken.
        """
        footnotes = self._by_page[docname]
        name = text if text.value else len(footnotes)
        if name not in footnotes:
            id = anchor("footcite", docname, str(len(footnotes) + 1))
            id = wanted_id if wanted_id and wanted_id not in self._ids else id
            self._ids.add(id)
            body = nodes.paragraph("", "", *build())
            footnotes[name] = nodes.footnote(
                "", nodes.label(), body, ids=[id], auto=1, docname=docname
            )
            self._unplaced[docname].append(footnotes[name])
        footnote = footnotes[name]
        refid = footnote["ids"][0]
        id = f"{refid}--{len(footnote['backrefs']) + 1}"
        footnote["backrefs"].append(id)
        mark = nodes.footnote_reference("", ids=[id], refid=refid, auto=1, docname=docname)
        self.marks[footnote].append(mark)
        return mark

    def take(self, docname: str) -> list[nodes.footnote]:
        """Return a page's footnotes that are not in the tree yet. The caller must insert them."""
        return self._unplaced.pop(docname, [])

    def place(self, document: nodes.document, together: bool = False) -> None:
        """Append the remaining footnotes to their pages, and renumber each page's footnotes.

        With *together*, also move the author's own footnotes there, so that they form one list.
        """
        if not self._by_page:
            return
        pages = merged_pages(document)
        containers = {
            docname: _footnote_container(pages.get(docname, document)) for docname in self._by_page
        }
        unplaced = {note for notes in self._unplaced.values() for note in notes}
        for docname, container in containers.items():
            container.extend(self.take(docname))
        notes_and_marks: dict[str, list[nodes.Element]] = defaultdict(list)
        for node in document.findall(nodes.Element):
            if isinstance(node, nodes.footnote | nodes.footnote_reference):
                notes_and_marks[node.get("docname")].append(node)
        for docname in self._by_page:
            _renumber(notes_and_marks[docname])
            notes = [
                node
                for node in notes_and_marks[docname]
                if isinstance(node, nodes.footnote) and (node in unplaced or node not in self.marks)
            ]
            if together and not unplaced.isdisjoint(notes):
                _gather(notes, containers[docname])
            else:
                _sort_final_footnotes(containers[docname])


def _footnote_container(page: nodes.Element) -> nodes.Element:
    """Return the node to append a page's footnotes to.

    That is the page itself, or its last section if myst-parser 3 has put the footnotes there.
    """
    last = page
    while last.children and isinstance(inner := last.children[-1], nodes.section):
        last = inner
    ends_in_footnote = last.children and isinstance(last.children[-1], nodes.footnote)
    return last if ends_in_footnote else page


def _gather(notes: list[nodes.footnote], container: nodes.Element) -> None:
    """Sort a page's footnotes by number, and move them all to one place.

    They go to the end of *container*, under the author's rubric or else under a rule. If the author
    has a section just for footnotes, they go into that section instead.
    """
    heading: nodes.Element = nodes.transition(classes=["footnotes"])
    section = None
    for note in notes:
        before = note.previous_sibling()
        if isinstance(before, nodes.title) and _is_section_of_notes(note.parent):
            section = note.parent
        elif isinstance(before, nodes.rubric | nodes.transition):
            if isinstance(heading, nodes.rubric) and not heading["ids"]:
                heading.parent.remove(heading)  # No footnotes would be left under it.
            heading = before
    notes.sort(key=_number)
    for note in notes:
        note.parent.remove(note)
    if section:
        section[1:1] = notes
        return
    if heading.parent:
        heading.parent.remove(heading)
    container.extend([heading, *notes])


def _is_section_of_notes(node: nodes.Element) -> bool:
    """Return whether the node is a section with only a title, footnotes and subsections."""
    kinds = (nodes.title, nodes.footnote, nodes.Invisible, nodes.section)
    return isinstance(node, nodes.section) and all(
        isinstance(child, kinds) for child in node.children
    )


def _number(note: nodes.Node) -> float:
    """Return a footnote's number for sorting, or infinity if its label is a symbol or a word."""
    label = note.children[0].astext()
    return int(label) if label.isdecimal() else inf


def _sort_final_footnotes(page: nodes.Element) -> None:
    """Sort the auto-numbered footnotes at the end of a page, where MyST also puts the author's."""
    start = len(page)
    while start and isinstance(last := page[start - 1], nodes.footnote) and _is_automatic(last):
        start -= 1
    page[start:] = sorted(page.children[start:], key=_number)


def _is_automatic(note: nodes.footnote) -> bool:
    """Return whether a footnote is auto-numbered. docutils may store the flag as 1 or as "1"."""
    return note.get("auto") in (1, "1")


def _renumber(notes_and_marks: list[nodes.Element]) -> None:
    """Renumber a page's auto-numbered footnotes and their marks, in the order of the marks.

    Skip the numbers that the author has given to footnotes by hand.
    """
    footnotes = [node for node in notes_and_marks if isinstance(node, nodes.footnote)]
    marks = [node for node in notes_and_marks if isinstance(node, nodes.footnote_reference)]
    automatic = {id: note for note in footnotes if _is_automatic(note) for id in note["ids"]}
    taken = {note[0].astext() for note in footnotes if not _is_automatic(note)}
    free = (str(number) for number in count(1) if str(number) not in taken)
    marked = [automatic[mark["refid"]] for mark in marks if mark.get("refid") in automatic]
    for note in dict.fromkeys([*marked, *automatic.values()]):
        note[0] = nodes.label("", next(free))
    for mark in marks:
        if mark.get("refid") in automatic:
            mark[:] = [nodes.Text(automatic[mark["refid"]][0].astext())]
