"""The steps that each page goes through when it is read."""

from __future__ import annotations

from typing import Any

from docutils import nodes
from sphinx.transforms import SphinxTransform

from ..domain import domain_of
from ..list_headings import demote, holds_sections, is_list_section
from ..placeholders import ITEM, boundary, footnote_place, slot_of, stamp
from .directives import DEFAULT_TITLE
from .outlining import Outlining

_SILENT = (nodes.Invisible, nodes.footnote, nodes.system_message)


class PlaceListSections(SphinxTransform):
    """Gives the heading of each list its level."""

    default_priority = 15  # Before translation, and before labels move on to their sections.

    def apply(self, **kwargs: Any) -> None:
        for section in list(self.document.findall(nodes.section)):
            if not is_list_section(section):
                continue
            if not holds_sections(section.parent):  # In a docstring, an admonition or a table.
                rubric = demote(section)
                self.document.ids.update(dict.fromkeys(rubric["ids"], rubric))
            elif any(DEFAULT_TITLE in title for title in section[0].findall(nodes.inline)):
                _raise_from_last_subsection(section)


def _raise_from_last_subsection(section: nodes.section) -> None:
    """The "References" that end a chapter belong to the chapter, and not to its last part."""
    while isinstance(parent := section.parent, nodes.section):
        rest = parent.children[parent.index(section) :]
        is_last = all(is_list_section(node) or isinstance(node, _SILENT) for node in rest)
        has_boundary = any(isinstance(node, boundary) for node in parent.children)
        if not is_last or has_boundary or not isinstance(parent.parent, nodes.section):
            return
        if parent.parent.children[-1] is not parent:
            return
        for node in rest:
            parent.remove(node)
        parent.parent.extend(rest)


class StampPlaceholders(SphinxTransform):
    """Numbers the placeholders, so that any copy of one can be told from the rest."""

    default_priority = 710  # After substitutions, and before `contents` copies titles.

    def apply(self, **kwargs: Any) -> None:
        self._serial = 0
        self._stamp_within(self.document)

    def _stamp_within(self, parent: nodes.Element) -> None:
        for node in parent.children:
            if not isinstance(node, nodes.Element) or isinstance(
                node, nodes.substitution_definition
            ):
                continue
            item = node.attributes.get(ITEM)
            if hasattr(item, "serial") or isinstance(node, boundary | footnote_place):
                stamp(node, (self.env.docname, self._serial))
                if item:
                    node[ITEM] = item._replace(serial=self._serial)
                self._serial += 1
                self._share_with_title(node)
            else:
                self._stamp_within(node)

    def _share_with_title(self, node: nodes.Element) -> None:
        if not isinstance(node, nodes.Inline | boundary | footnote_place):
            heading = node.previous_sibling()
            if isinstance(heading, nodes.title | nodes.rubric):
                for child in heading.findall(nodes.inline):
                    if DEFAULT_TITLE in child.attributes:
                        stamp(child, slot_of(node))


class OutlinePage(SphinxTransform):
    default_priority = 760  # After smart quotes, and before Sphinx copies titles and labels.

    def apply(self, **kwargs: Any) -> None:
        docname = self.env.docname
        domain_of(self.env).pages[docname] = Outlining(self.document, docname).run()
