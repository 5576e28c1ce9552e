"""The placeholder nodes for citations and lists in a saved doctree, and their serial numbers."""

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
"""The node attribute that holds an outline record until ``OutlinePage`` collects it."""
FOOTNOTE_IDS = "refsection_footnote_ids"
"""On a citation: the preferred footnote id for each of its keys."""


HAS_BODY = "refsection_has_body"
"""On the ``boundary`` node that opens a refsection: whether the directive has a body."""
DEFAULT_TITLE = "refsection_default_title"
"""Marks a list's default title, whose text the style will supply."""


PROBLEMS = "refsection_problems"
"""On a citation: a list of the problems in its markup."""
NOTE = "refsection_note"
"""On the node of a citation's note: the index of the cited work, and ``prefix`` or ``suffix``."""
_PAGE, _SERIAL = "refsection_page", "refsection_serial"

# Citations and counts are plain inline nodes with these attributes. Sphinx copies titles into
# sidebars and toctrees, and the writer would fail there on a node class of our own.


class boundary(nodes.Invisible, nodes.Element):
    """An invisible node at the start or end of a refsection. An automatic list may go here."""


class pending_list(nodes.General, nodes.Element):
    """The placeholder for a bibliography list."""


class Writer(Protocol):
    """The methods that an add-on, such as ``compat``, can call to build the nodes of a page."""

    def list_items(self, resolved: ResolvedList) -> list[list[nodes.Node]]:
        """Return the nodes of each entry, with no label and no list around them."""

    def take_footnotes(self) -> list[nodes.footnote]:
        """Return the footnotes that the citations so far have made, for the caller to place.

        The result is empty if the output format places its footnotes itself.
        """


class addon_place(nodes.General, nodes.Element):
    """The base class for an add-on's placeholders, which build their own replacement nodes."""

    def fill(self, writer: Writer, output: Output | None) -> list[nodes.Node]:
        """Return the nodes that replace this placeholder.

        *output* is the resolved citation or list for the placeholder, or ``None`` if it has none.
        """
        raise NotImplementedError


class definition(nodes.Invisible, nodes.Element):
    """An invisible node that holds a directive's data until the page has been parsed.

    The data is a bibliography file, a ``bib-entry`` or a markup error. ``OutlinePage`` stores the
    data and removes the node.
    """


def stamp(node: nodes.Element, slot: Slot) -> None:
    """Store on a placeholder node the page it is on and its serial number there.

    This pair identifies the citation or list that will replace the node. The page is needed because
    some builders merge all pages into one tree.
    """
    node[_PAGE], node[_SERIAL] = slot


def is_stamped(node: nodes.Node) -> TypeGuard[nodes.Element]:
    """Return whether the node is a placeholder that has been given a docname and serial number."""
    return isinstance(node, nodes.Element) and _SERIAL in node.attributes


def slot_of(node: nodes.Element) -> Slot:
    """Return the docname and serial number that ``stamp`` stored on a placeholder."""
    return node[_PAGE], node[_SERIAL]


def block_around(node: nodes.Element) -> nodes.Element:
    """Return the paragraph, title or caption that holds an inline node."""
    block: nodes.Element = node.parent
    while isinstance(block, nodes.Inline) and isinstance(block, nodes.Element):
        block = block.parent
    return block


def placeholders_in(parent: nodes.Element) -> Iterator[nodes.Element]:
    """Yield the numbered placeholders under *parent*, in document order."""
    for node in parent.children:
        if is_stamped(node):
            yield node
        elif isinstance(node, nodes.Element):
            yield from placeholders_in(node)


def merged_pages(document: nodes.document) -> dict[str, nodes.Element]:
    """Return the root node of each page that a builder has merged into *document*, by docname.

    This covers the pages of both toctrees and appendices.
    """
    pages: list[nodes.Element] = [*document.findall(addnodes.start_of_file)]
    pages += (node for node in document.children if isinstance(node, nodes.document))
    return {page["docname"]: page for page in pages}


class StampPlaceholders(SphinxTransform):
    """A transform that numbers the placeholders, so that a copy can be traced to its original."""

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
        """If *node* is a list, give its default title ("References") the list's serial number.

        The title's text depends on the style's language, so it is filled in with the list.
        """
        if isinstance(node, pending_list):
            heading = node.previous_sibling()
            if isinstance(heading, nodes.title | nodes.rubric):
                for child in heading.findall(nodes.inline):
                    if DEFAULT_TITLE in child.attributes:
                        stamp(child, slot_of(node))


class DetachTodos(SphinxTransform):
    """A transform that makes sphinx.ext.todo keep its own copy of each todo with a placeholder.

    It would otherwise share the page's nodes, which change when the placeholders are filled in.
    """

    default_priority = 860  # After the domains have seen the page.

    def apply(self, **kwargs: Any) -> None:
        todos = self.env.domaindata.get("todo", {}).get("todos", {}).get(self.env.docname, [])
        todos[:] = [todo.deepcopy() if todo.next_node(is_stamped) else todo for todo in todos]
