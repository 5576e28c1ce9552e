"""Makes real footnotes of cited references, numbered along with the page's own."""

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
        self._waiting: dict[str, list[nodes.footnote]] = defaultdict(list)
        self._ids: set[str] = set()
        self.marks: dict[nodes.footnote, list[nodes.footnote_reference]] = defaultdict(list)

    def mark(
        self, docname: str, text: Text, build: Callable[[], list[nodes.Node]], wanted_id: str
    ) -> nodes.footnote_reference:
        """The mark for a footnote. Equal texts on one page share one, if they have a value."""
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
            self._waiting[docname].append(footnotes[name])
        footnote = footnotes[name]
        refid = footnote["ids"][0]
        id = f"{refid}--{len(footnote['backrefs']) + 1}"
        footnote["backrefs"].append(id)
        mark = nodes.footnote_reference("", ids=[id], refid=refid, auto=1, docname=docname)
        self.marks[footnote].append(mark)
        return mark

    def take(self, docname: str) -> list[nodes.footnote]:
        """The footnotes of this page that have no place yet."""
        return self._waiting.pop(docname, [])

    def place(self, document: nodes.document, together: bool = False) -> None:
        """Put the footnotes that have no place yet at the end of their pages, and number all.

        With *together*, the author's own footnotes on those pages join them.
        """
        if not self._by_page:
            return
        pages = merged_pages(document)
        feet = {docname: _foot_of(pages.get(docname, document)) for docname in self._by_page}
        waiting = {note for notes in self._waiting.values() for note in notes}
        for docname, foot in feet.items():
            foot.extend(self.take(docname))
        found: dict[str, list[nodes.Element]] = defaultdict(list)
        for node in document.findall(nodes.Element):
            if isinstance(node, nodes.footnote | nodes.footnote_reference):
                found[node.get("docname")].append(node)
        for docname in self._by_page:
            _renumber(found[docname])
            notes = [
                node
                for node in found[docname]
                if isinstance(node, nodes.footnote) and (node in waiting or node not in self.marks)
            ]
            if together and not waiting.isdisjoint(notes):
                _gather(notes, feet[docname])
            else:
                _sort_foot_of_page(feet[docname])


def _foot_of(page: nodes.Element) -> nodes.Element:
    """The page, or its last section if myst-parser 3 has put the page's footnotes there."""
    last = page
    while last.children and isinstance(inner := last.children[-1], nodes.section):
        last = inner
    ends_in_footnote = last.children and isinstance(last.children[-1], nodes.footnote)
    return last if ends_in_footnote else page


def _gather(notes: list[nodes.footnote], foot: nodes.Element) -> None:
    """Put a page's footnotes in order under a rule at its foot, or under the author's heading."""
    heading: nodes.Element = nodes.transition(classes=["footnotes"])
    section = None
    for note in notes:
        before = note.previous_sibling()
        if isinstance(before, nodes.title) and _is_section_of_notes(note.parent):
            section = note.parent
        elif isinstance(before, nodes.rubric | nodes.transition):
            if isinstance(heading, nodes.rubric) and not heading["ids"]:
                heading.parent.remove(heading)  # It would head nothing.
            heading = before
    notes.sort(key=_number)
    for note in notes:
        note.parent.remove(note)
    if section:
        section[1:1] = notes
        return
    if heading.parent:
        heading.parent.remove(heading)
    foot.extend([heading, *notes])


def _is_section_of_notes(node: nodes.Element) -> bool:
    kinds = (nodes.title, nodes.footnote, nodes.Invisible, nodes.section)
    return isinstance(node, nodes.section) and all(
        isinstance(child, kinds) for child in node.children
    )


def _number(note: nodes.Node) -> float:
    """Return a footnote's number. One with a symbol or a word comes last."""
    label = note.children[0].astext()
    return int(label) if label.isdecimal() else inf


def _sort_foot_of_page(page: nodes.Element) -> None:
    """Order the footnotes at the end of a page, where MyST gathers the page's own too."""
    start = len(page)
    while start and isinstance(last := page[start - 1], nodes.footnote) and _is_automatic(last):
        start -= 1
    page[start:] = sorted(page.children[start:], key=_number)


def _is_automatic(note: nodes.footnote) -> bool:
    """Return whether docutils has numbered the note. It may have turned the flag into a string."""
    return note.get("auto") in (1, "1")


def _renumber(found: list[nodes.Element]) -> None:
    """Number a page's automatic footnotes in the order of their marks."""
    footnotes = [node for node in found if isinstance(node, nodes.footnote)]
    marks = [node for node in found if isinstance(node, nodes.footnote_reference)]
    automatic = {id: note for note in footnotes if _is_automatic(note) for id in note["ids"]}
    taken = {note[0].astext() for note in footnotes if not _is_automatic(note)}
    free = (str(number) for number in count(1) if str(number) not in taken)
    marked = [automatic[mark["refid"]] for mark in marks if mark.get("refid") in automatic]
    for note in dict.fromkeys([*marked, *automatic.values()]):
        note[0] = nodes.label("", next(free))
    for mark in marks:
        if mark.get("refid") in automatic:
            mark[:] = [nodes.Text(automatic[mark["refid"]][0].astext())]
