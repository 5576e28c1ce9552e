"""The nodes that stand for citations and lists in a saved doctree, and their numbering."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, Protocol, TypeGuard

from docutils import nodes
from sphinx import addnodes
from sphinx.transforms import SphinxTransform

if TYPE_CHECKING:
    from ..records.outline import Slot
    from ..records.results import Output, ResolvedList


ITEM = "refsection_item"
"""The attribute that holds a node's outline record until the page is outlined."""
FOOTNOTE_IDS = "refsection_footnote_ids"
"""On a citation: the preferred footnote id for each of its keys."""


HAS_BODY = "refsection_has_body"
"""On the boundary that opens a refsection: whether its directive has a body."""
DEFAULT_TITLE = "refsection_default_title"
"""Marks a list's default title, whose text the style will supply."""


PROBLEMS = "refsection_problems"
"""On a citation: what is wrong with its markup."""
NOTE = "refsection_note"
"""On a note's node: the index of its work, and ``prefix`` or ``suffix``."""
_PAGE, _SERIAL = "refsection_page", "refsection_serial"

# Citations and counts are plain inline nodes with these attributes. Sphinx copies titles into
# sidebars and toctrees, and a node class of our own would stop the writer there.


class boundary(nodes.Invisible, nodes.Element):
    """The place where a refsection opens or closes, and so where an automatic list may go."""


class pending_list(nodes.General, nodes.Element):
    """The place where a list goes."""


class Writer(Protocol):
    """What an add-on may ask of the code that builds a page's nodes."""

    def list_items(self, resolved: ResolvedList) -> list[list[nodes.Node]]:
        """Return the nodes of each entry, with no label and no list around them."""

    def take_footnotes(self) -> list[nodes.footnote]:
        """Return the footnotes of the citations so far, if this output format can place them."""


class addon_place(nodes.General, nodes.Element):
    """A place that an add-on's subclass fills in a way of its own."""

    def fill(self, writer: Writer, output: Output | None) -> list[nodes.Node]:
        """Return the nodes that replace this one. *output* is its record's result, if any."""
        raise NotImplementedError


class definition(nodes.Invisible, nodes.Element):
    """A resource, an entry written by hand or a mistake. It leaves the page once outlined."""


def stamp(node: nodes.Element, slot: Slot) -> None:
    """Write the docname and serial on a placeholder, since some builders merge pages."""
    node[_PAGE], node[_SERIAL] = slot


def is_stamped(node: nodes.Node) -> TypeGuard[nodes.Element]:
    """Return whether the node is a placeholder that has its page and serial."""
    return isinstance(node, nodes.Element) and _SERIAL in node.attributes


def slot_of(node: nodes.Element) -> Slot:
    return node[_PAGE], node[_SERIAL]


def block_around(node: nodes.Element) -> nodes.Element:
    """Return the paragraph, title or caption that holds an inline node."""
    block: nodes.Element = node.parent
    while isinstance(block, nodes.Inline) and isinstance(block, nodes.Element):
        block = block.parent
    return block


def placeholders_in(parent: nodes.Element) -> Iterator[nodes.Element]:
    """Yield the stamped placeholders below a node, in the order of the page."""
    for node in parent.children:
        if is_stamped(node):
            yield node
        elif isinstance(node, nodes.Element):
            yield from placeholders_in(node)


def merged_pages(document: nodes.document) -> dict[str, nodes.Element]:
    """Return the pages that a builder has merged into this tree, from toctrees and appendices."""
    pages: list[nodes.Element] = [*document.findall(addnodes.start_of_file)]
    pages += (node for node in document.children if isinstance(node, nodes.document))
    return {page["docname"]: page for page in pages}


class StampPlaceholders(SphinxTransform):
    """Numbers the placeholders, so that a copy can be traced to its original."""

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
            if hasattr(item, "serial") or isinstance(node, boundary | addon_place):
                stamp(node, (self.env.docname, self._serial))
                if item:
                    node[ITEM] = item._replace(serial=self._serial)
                self._serial += 1
                self._share_with_title(node)
            else:
                self._stamp_within(node)

    def _share_with_title(self, node: nodes.Element) -> None:
        if isinstance(node, pending_list):
            heading = node.previous_sibling()
            if isinstance(heading, nodes.title | nodes.rubric):
                for child in heading.findall(nodes.inline):
                    if DEFAULT_TITLE in child.attributes:
                        stamp(child, slot_of(node))


class DetachTodos(SphinxTransform):
    """Gives sphinx.ext.todo copies of its nodes, since the page's own will be filled in."""

    default_priority = 860  # After the domains have seen the page.

    def apply(self, **kwargs: Any) -> None:
        todos = self.env.domaindata.get("todo", {}).get("todos", {}).get(self.env.docname, [])
        todos[:] = [todo.deepcopy() if todo.next_node(is_stamped) else todo for todo in todos]
