"""Turns a page's inline markup into rich text."""

from __future__ import annotations

from docutils import nodes

from ...text import rich
from ...text.rich import Text

_FONTS = (
    (nodes.emphasis, rich.emph),
    (nodes.title_reference, rich.emph),
    (nodes.strong, rich.strong),
    (nodes.literal, rich.code),
    (nodes.superscript, rich.superscript),
    (nodes.subscript, rich.subscript),
)
_UNPRINTED = (nodes.system_message, nodes.comment, nodes.substitution_definition, nodes.raw)


def to_text(node: nodes.Node) -> Text:
    """Convert a node to rich text, for the notes of citations and for entries written by hand."""
    if not isinstance(node, nodes.Element):
        return rich.concat(node.astext().replace("\n", " "))
    if isinstance(node, _UNPRINTED):
        return rich.EMPTY
    if isinstance(node, nodes.math):
        return rich.span("math", node.astext(), node.astext())
    is_inline = isinstance(node, nodes.TextElement | nodes.Inline)
    content = rich.join("" if is_inline else " ", *map(to_text, node.children))
    for node_class, font in _FONTS:
        if isinstance(node, node_class):
            return font(content)
    if isinstance(node, nodes.reference):
        return rich.link(content, node.get("refuri"))
    if isinstance(node, nodes.inline) and node["classes"]:
        return rich.css_class(content, " ".join(node["classes"]))
    return content
