"""Keeps Sphinx's copies of headings, in sidebars, toctrees and labels, in step with citations."""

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
_SPACE = "refsection_space"
"""On a citation in a copied heading: the space that was typed before it."""


def update_headings(
    env: BuildEnvironment, pages: Mapping[str, StoredPage], resolution: Resolution, is_html: bool
) -> dict[str, str]:
    """Refill the copies of headings, and return a digest of each under ``DOCNAME#ID``.

    A page's title has no id. A heading that reads as its placeholder did is left out.
    *is_html* asks for text that MathJax cannot take for a formula.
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
    serials = {
        id: [one for one in parts if isinstance(one, int)] for id, parts in page.labels.items()
    }
    for link in toc.findall(nodes.reference):
        stamped = [slot_of(node)[1] for node in link.findall(nodes.inline) if is_stamped(node)]
        serials.setdefault(link["anchorname"].removeprefix("#"), stamped)
    for id, own in serials.items():
        shown = [texts.get((docname, serial)) for serial in own]
        if shown != [concat(page.headings.get(serial)) for serial in own]:
            yield f"{docname}#{id}", digest(shown)


def _is_mark(output: object) -> bool:
    mark = output.mark if isinstance(output, ResolvedCitation) else None
    return mark is not None and not mark.after_names


class _SidebarNodes(InlineBuilder):
    """Builds the copies for sidebars, which stand on pages that may not load MathJax."""

    def formula(self, text: Text) -> nodes.Node:
        return self.formula_as_text(text) or super().formula(text)


def _refill(tree: nodes.Element, texts: Mapping[Slot, Text], marks: Set[Slot]) -> None:
    for node in list(tree.findall(nodes.inline)):
        if is_stamped(node):
            node[:] = _SidebarNodes().build(texts.get(slot_of(node), EMPTY))
            _set_space_before(node, is_wanted=slot_of(node) not in marks)


def _set_space_before(node: nodes.Element, is_wanted: bool) -> None:
    """Drop the space before a citation, or put it back after a change of style."""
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
    labels = env.domaindata["std"]["labels"]
    for name, (docname, id, _) in labels.items():
        if docname in pages and (template := pages[docname].labels.get(id)):
            title = ""
            for part in template:
                title = title.rstrip(SPACES) if (docname, part) in marks else title
                title += part if isinstance(part, str) else str(texts.get((docname, part), ""))
            labels[name] = docname, id, title


def _remove_automatic_entries(toc: nodes.Element) -> None:
    if toc.attributes.pop(_AUTOMATIC, False):
        for item in list(toc.findall(nodes.list_item)):
            if _AUTOMATIC in item.attributes:
                siblings = item.parent
                siblings.remove(item)
                if not siblings.children and siblings is not toc:
                    siblings.parent.remove(siblings)


def _add_toc_entry(toc: nodes.Element, slot: Slot, place: TocPlace | None, title: Text) -> None:
    """Put an automatic list into a page's table of contents, with no *place* at the end."""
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
