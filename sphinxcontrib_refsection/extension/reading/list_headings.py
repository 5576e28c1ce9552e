"""Places the heading of a bibliography list: as a section where allowed, or else as a rubric."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from docutils import nodes
from sphinx import addnodes
from sphinx.transforms import SphinxTransform

from ...records.anchors import anchor
from ..domain import domain_of
from ..placeholders import DEFAULT_TITLE, ITEM, boundary, pending_list

if TYPE_CHECKING:
    from ...records.outline import Slot


LIST_SECTION = "refsection-section"


def automatic_section_id(slot: Slot) -> str:
    """Return the id for the section of a list that ``refsection_auto_print`` adds at *slot*."""
    docname, serial = slot
    return anchor("references", docname, f"auto{serial}")


def list_section(title: nodes.title, body: nodes.Element, id: str) -> nodes.section:
    return nodes.section("", title, body, ids=[id], classes=[LIST_SECTION])


def is_list_section(node: nodes.Node | None) -> bool:
    return isinstance(node, nodes.section) and LIST_SECTION in node["classes"]


def holds_sections(node: nodes.Element) -> bool:
    """Return whether docutils allows a section as a child of this node."""
    while isinstance(node, addnodes.only):
        node = node.parent
    return isinstance(node, nodes.section | nodes.document | addnodes.start_of_file)


def demote(section: nodes.Element) -> nodes.rubric:
    """Replace a bibliography's section with a rubric and the list, and return the rubric."""
    title, *body = section.children
    assert isinstance(title, nodes.title)
    rubric = nodes.rubric(title.rawsource, "", *title.children)
    rubric.source, rubric.line = title.source, title.line
    rubric["translatable"] = title.get("translatable", True)
    section["classes"].remove(LIST_SECTION)
    section.replace_self([rubric, *body])
    return rubric


def end_of_page(page: nodes.Element) -> nodes.Element:
    """Return the page's last top-level section, or the page itself if it has no section.

    A section that is appended to this node comes last on the page, and below the page's title.
    """
    sections = [node for node in page.children if isinstance(node, nodes.section)]
    return sections[-1] if sections else page


_INVISIBLE = (nodes.Invisible, nodes.footnote, nodes.system_message)


class ArrangeHeadings(SphinxTransform):
    """A transform that fixes the position of bibliography headings and of refsection labels.

    The directives cannot do this themselves, because they do not see the rest of the page.
    """

    default_priority = 15  # Before translation, and before labels move on to their sections.

    def apply(self, **kwargs: Any) -> None:
        for node in list(self.document.findall(lambda n: isinstance(n, nodes.section | boundary))):
            assert isinstance(node, nodes.Element)
            if isinstance(node, boundary):
                _move_labels_after(node)
            elif is_list_section(node):
                self._arrange(node)

    def _arrange(self, section: nodes.Element) -> None:
        """Adapt a list's heading to its surroundings.

        The heading is dropped if the author has typed the same one above, and becomes a rubric
        where no section is allowed. A list that ends a chapter may move out of the last subsection.
        """
        body = next(section.findall(pending_list))
        options = body[ITEM].options
        selects_entries = options.show_all or options.filter or options.refsection
        if _repeats_heading(section):
            body[ITEM] = body[ITEM]._replace(options=options._replace(default_title=False))
            section["classes"] = []
            section.replace_self(body)
            self.document.ids.update(dict.fromkeys(body["ids"], body))
        elif not holds_sections(section.parent):  # In a docstring, an admonition or a table.
            rubric = demote(section)
            self.document.ids.update(dict.fromkeys(rubric["ids"], rubric))
        elif options.local != "section" and (options.default_title or not selects_entries):
            _raise_from_last_subsection(section)


def _move_labels_after(node: boundary) -> None:
    """Move the labels just before a refsection boundary behind it, to label the next heading."""
    while isinstance(label := node.previous_sibling(), nodes.target) and "refuri" not in label:
        node.parent.remove(label)
        node.parent.insert(node.parent.index(node) + 1, label)


def _shown_before(node: nodes.Element) -> nodes.Node | None:
    """Return the nearest earlier sibling that is visible in the running text, if any."""
    sibling = node.previous_sibling()
    while isinstance(sibling, _INVISIBLE) and isinstance(sibling, nodes.Element):
        sibling = sibling.previous_sibling()
    return sibling


def _heading_above(node: nodes.Element) -> nodes.Node | None:
    """Return the last heading before a node, whatever text stands between the two."""
    for sibling in reversed(node.parent.children[: node.parent.index(node)]):
        if isinstance(sibling, nodes.title | nodes.rubric):
            return sibling
        if isinstance(sibling, nodes.section):
            return _last_heading(sibling)
    is_wrapped = not isinstance(node.parent, nodes.document | addnodes.desc_content)
    return _heading_above(node.parent) if is_wrapped else None


def _last_heading(section: nodes.section) -> nodes.Node:
    return list(section.findall(lambda node: isinstance(node, nodes.title | nodes.rubric)))[-1]


def is_only_for_lists(section: nodes.Element) -> bool:
    """Return whether a section contains nothing but its title and bibliography lists."""
    rest = (node for node in section.children[1:] if not isinstance(node, _INVISIBLE))
    return isinstance(section, nodes.section) and all(
        isinstance(node, pending_list) or is_list_section(node) for node in rest
    )


def _repeats_heading(section: nodes.Element) -> bool:
    """Return whether a list's default title repeats the heading that the author typed above it.

    numpydoc, for example, asks authors to type "References".
    """
    title, above = section.children[0], _heading_above(section)
    is_default = any(DEFAULT_TITLE in node for node in title.findall(nodes.inline))
    if not is_default or section["names"] or above is None:
        return False
    return above.astext().casefold() == title.astext().casefold()


def _raise_from_last_subsection(section: nodes.Element) -> None:
    """Move a list that ends a chapter out of the last subsection, up to the chapter itself."""
    above = _shown_before(section)
    if isinstance(above, nodes.title) or is_list_section(above):
        return  # The subsection exists for this list, or the previous list has stayed in it.
    while isinstance(parent := section.parent, nodes.section):
        rest = parent.children[parent.index(section) :]
        is_last = all(is_list_section(node) or isinstance(node, _INVISIBLE) for node in rest)
        has_boundary = any(isinstance(node, boundary) for node in parent.children)
        if not is_last or has_boundary or not isinstance(parent.parent, nodes.section):
            return
        if parent.parent.children[-1] is not parent:
            return
        for node in rest:
            parent.remove(node)
        parent.parent.extend(rest)


class UnnumberListSections(SphinxTransform):
    """A transform that excludes the headings of bibliography lists from section numbering."""

    default_priority = 890  # After Sphinx has made the page's table of contents.

    def apply(self, **kwargs: Any) -> None:
        docname = self.env.docname
        if anchors := domain_of(self.env).pages[docname].list_sections:
            for reference in self.env.tocs[docname].findall(nodes.reference):
                if reference["anchorname"] in anchors:
                    reference.parent["skip_section_number"] = True
