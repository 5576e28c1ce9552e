"""Updates the citations in Sphinx's copies of headings: in sidebars, toctrees and labels."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Set

from docutils import nodes
from sphinx import addnodes
from sphinx.environment import BuildEnvironment

from ...cache import digest
from ...records.outline import Slot
from ...records.results import Resolution, ResolvedCitation
from ...text.rich import EMPTY, Text, concat
from ..placeholders import is_stamped, slot_of
from ..reading.list_headings import automatic_section_id
from ..reading.stored_page import StoredPage, TocPlace
from .marks import SPACES
from .math_guard import MathGuard
from .node_builders import InlineBuilder, without_footnotes

_AUTOMATIC = "refsection_automatic"
"""Marks the entry of an automatic list in a table of contents, and a table with such an entry."""
_SPACE = "refsection_space"
"""On a citation in a copied heading: the space that was typed before it."""


def update_headings(
    env: BuildEnvironment, pages: Mapping[str, StoredPage], resolution: Resolution, is_html: bool
) -> dict[str, str]:
    """Update the citations in Sphinx's copies of headings, and add automatic lists to the TOCs.

    Return a digest of each heading under ``DOCNAME#ID``, where a page's title has an empty id.
    Headings whose text is the same as before resolving are left out. With *is_html*, break up
    anything that MathJax could mistake for a formula.
    """
    texts = {slot: without_footnotes(text) for slot, text in resolution.headings.items()}
    if is_html:
        guard = MathGuard(env.config)
        texts = {slot: guard.defuse_heading(text) for slot, text in texts.items()}
    marks = {slot for slot in texts if _is_mark(resolution.outputs.get(slot))}
    digests: dict[str, str] = {}
    for docname, page in sorted(pages.items()):
        for serial, placeholder in page.headings.items():
            texts.setdefault((docname, serial), concat(placeholder))
        if page.headings:
            for copy in (env.titles, env.longtitles, env.tocs):
                _refill(copy[docname], texts, marks)
            digests.update(_digests(docname, page, env.tocs[docname], texts))
    _update_labels(env, pages, texts, marks)
    for toc in env.tocs.values():
        _remove_automatic_entries(toc)
    for slot in resolution.automatic_lists:
        docname, serial = slot
        place = pages[docname].toc_places.get(serial)
        if (place or serial < 0) and not pages[docname].has_heading(serial, str(texts[slot])):
            _add_toc_entry(env.tocs[docname], slot, place, texts[slot])
            digests[f"{docname}#{automatic_section_id(slot)}"] = digest((place, texts[slot]))
    return digests


def _digests(
    docname: str, page: StoredPage, toc: nodes.Element, texts: Mapping[Slot, Text]
) -> Iterator[tuple[str, str]]:
    """Yield ``DOCNAME#ID`` and a digest for each heading of a page that resolving has changed."""
    serials = {
        id: [part for part in parts if isinstance(part, int)] for id, parts in page.labels.items()
    }
    for link in toc.findall(nodes.reference):
        stamped = [slot_of(node)[1] for node in link.findall(nodes.inline) if is_stamped(node)]
        serials.setdefault(link["anchorname"].removeprefix("#"), stamped)
    for id, heading_serials in serials.items():
        shown = [texts.get((docname, serial)) for serial in heading_serials]
        if shown != [concat(page.headings.get(serial)) for serial in heading_serials]:
            yield f"{docname}#{id}", digest(shown)


def _is_mark(output: object) -> bool:
    """Return whether *output* is a citation that prints only a footnote mark or a superscript."""
    mark = output.mark if isinstance(output, ResolvedCitation) else None
    return mark is not None and not mark.after_names


class _SidebarNodes(InlineBuilder):
    """Builds the citations in sidebar headings, with simple formulas as text.

    A sidebar also appears on pages that do not load MathJax.
    """

    def formula(self, text: Text) -> nodes.Node:
        return self.formula_as_text(text) or super().formula(text)


def _refill(tree: nodes.Element, texts: Mapping[Slot, Text], marks: Set[Slot]) -> None:
    """Replace the content of each placeholder in a copied title or TOC with its text in *texts*.

    The citations in *marks* are footnote marks or superscripts, so they lose the space before them.
    """
    for node in list(tree.findall(nodes.inline)):
        if is_stamped(node):
            node[:] = _SidebarNodes().build(texts.get(slot_of(node), EMPTY))
            _set_space_before(node, is_wanted=slot_of(node) not in marks)


def _set_space_before(node: nodes.Element, is_wanted: bool) -> None:
    """Remove the space before a citation, or restore it if *is_wanted*.

    The typed space is saved on the node, since a change of style may need it back.
    """
    index = node.parent.index(node) - 1
    if index >= 0 and isinstance(before := node.parent[index], nodes.Text):
        words = before.astext().rstrip(SPACES)
        space = node.setdefault(_SPACE, before.astext()[len(words) :])
        node.parent[index] = nodes.Text(words + space if is_wanted else words)


def _update_labels(
    env: BuildEnvironment,
    pages: Mapping[str, StoredPage],
    texts: Mapping[Slot, Text],
    marks: Set[Slot],
) -> None:
    """Update the text that ``:ref:`` shows for each heading that contains a citation."""
    labels = env.domaindata["std"]["labels"]
    for name, (docname, id, _) in labels.items():
        if docname in pages and (template := pages[docname].labels.get(id)):
            title = ""
            for part in template:
                title = title.rstrip(SPACES) if (docname, part) in marks else title
                title += part if isinstance(part, str) else str(texts.get((docname, part), ""))
            labels[name] = docname, id, title


def _remove_automatic_entries(toc: nodes.Element) -> None:
    """Remove the entries that ``_add_toc_entry`` added to a table of contents."""
    if toc.attributes.pop(_AUTOMATIC, False):
        for item in list(toc.findall(nodes.list_item)):
            if _AUTOMATIC in item.attributes:
                siblings = item.parent
                siblings.remove(item)
                if not siblings.children and siblings is not toc:
                    siblings.parent.remove(siblings)


def _add_toc_entry(toc: nodes.Element, slot: Slot, place: TocPlace | None, title: Text) -> None:
    """Add an automatic list to a page's table of contents, at *place* or else at the end."""
    anchorname = f"#{automatic_section_id(slot)}"
    reference = nodes.reference(
        "", "", *InlineBuilder().build(title), internal=True, refuri=slot[0], anchorname=anchorname
    )
    item = nodes.list_item("", addnodes.compact_paragraph("", "", reference, skip_section_number=1))
    item[_AUTOMATIC] = toc[_AUTOMATIC] = True
    if place is None:
        top = [entry for entry in _entries(toc) if _AUTOMATIC not in entry.attributes]
        parent = top[-1] if top else None
    else:
        items = toc.findall(nodes.list_item)
        parent = next((entry for entry in items if _anchor_of(entry) == place.parent), None)
    if parent and not isinstance(parent[-1], nodes.bullet_list):
        parent.append(nodes.bullet_list())
    siblings = parent[-1] if parent else toc
    assert isinstance(siblings, nodes.Element)
    following = [
        entry for entry in _entries(siblings) if place and _anchor_of(entry) == place.before
    ]
    siblings.insert(siblings.index(following[0]) if following else len(siblings), item)


def _entries(siblings: nodes.Element) -> Iterator[nodes.list_item]:
    return (node for node in siblings.children if isinstance(node, nodes.list_item))


def _anchor_of(item: nodes.list_item) -> str:
    return str(next(item.findall(nodes.reference))["anchorname"])
