"""Puts headings and labels where the author meant them, which a directive cannot see."""

from __future__ import annotations

from typing import Any

from docutils import nodes
from sphinx.transforms import SphinxTransform

from ..list_headings import demote, holds_sections, is_list_section
from ..placeholders import ITEM, boundary, pending_list
from .directives import DEFAULT_TITLE

_SILENT = (nodes.Invisible, nodes.footnote, nodes.system_message)


class ArrangeHeadings(SphinxTransform):
    default_priority = 15  # Before translation, and before labels move on to their sections.

    def apply(self, **kwargs: Any) -> None:
        for node in list(self.document.findall(lambda n: isinstance(n, nodes.section | boundary))):
            assert isinstance(node, nodes.Element)
            if isinstance(node, boundary):
                _let_labels_pass(node)
            elif is_list_section(node):
                self._arrange(node)

    def _arrange(self, section: nodes.Element) -> None:
        body = next(section.findall(pending_list))
        options = body[ITEM].options
        if _repeats_heading(section):
            body[ITEM] = body[ITEM]._replace(options=options._replace(default_title=False))
            section["classes"] = []
            section.replace_self(body)
            self.document.ids.update(dict.fromkeys(body["ids"], body))
        elif not holds_sections(section.parent):  # In a docstring, an admonition or a table.
            rubric = demote(section)
            self.document.ids.update(dict.fromkeys(rubric["ids"], rubric))
        elif options.default_title or not (
            options.show_all or options.filter or options.refsection
        ):
            _raise_from_last_subsection(section)


def _let_labels_pass(node: boundary) -> None:
    """A label before a refsection is for the heading that comes next."""
    while isinstance(label := node.previous_sibling(), nodes.target) and "refuri" not in label:
        node.parent.remove(label)
        node.parent.insert(node.parent.index(node) + 1, label)


def _shown_before(node: nodes.Element) -> nodes.Node | None:
    sibling = node.previous_sibling()
    while isinstance(sibling, _SILENT) and isinstance(sibling, nodes.Element):
        sibling = sibling.previous_sibling()
    return sibling


def _repeats_heading(section: nodes.Element) -> bool:
    """The author has typed "References" above the list, as numpydoc has them do."""
    title, above = section.children[0], _shown_before(section)
    is_default = any(DEFAULT_TITLE in node for node in title.findall(nodes.inline))
    if not is_default or section["names"] or not isinstance(above, nodes.title | nodes.rubric):
        return False
    return above.astext().casefold() == title.astext().casefold()


def _raise_from_last_subsection(section: nodes.Element) -> None:
    """The list that ends a chapter belongs to the chapter, and not to its last part."""
    above = _shown_before(section)
    if isinstance(above, nodes.title) or is_list_section(above):
        return  # The subsection is there for this list, or the list before it has decided.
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
