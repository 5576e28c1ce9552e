"""Finds what surrounds a citation: a sentence in a footnote, or the docstring of an object."""

from __future__ import annotations

import re

from docutils import nodes
from sphinx import addnodes

from ...styles.forms import PlaceInFootnote
from ..placeholders import block_around

_CLOSING = "”’\"')]"
_LEADS_TO_CITATION = re.compile(
    r"(?i)(?<![\w’'])(?:cf|cfr|cp|comp|esp|incl|viz|vid|vs|v|et\sal|e\.\s?g|i\.\s?e|p\.\s?(?:ex|ej)"
    r"|vgl|s|s\.\s?a|z\.\s?B|bijv|bv|es|srov|např|napr|porov|por|zob|np|prim|gl|npr|см|ср|напр)\.\Z"
)
"""Abbreviations that introduce a citation, such as "cf.". Their dot does not end a sentence."""


def place_in_footnote(node: nodes.Element) -> tuple[PlaceInFootnote, bool]:
    """Work out where a citation stands in the sentence of a footnote.

    Return the place, and whether the citation needs a capital. The place is "aside" in "As CITE
    shows", "clause" in "CITE shows this", and "sentence" in "CITE.". It is "" outside a footnote.
    """
    ancestor = node.parent
    while ancestor is not None and not isinstance(ancestor, nodes.footnote):
        ancestor = ancestor.parent
    if ancestor is None:
        return "", False
    before, after = _words_beside(node, -1)[-20:], _words_beside(node, 1)
    last_character = before.rstrip(_CLOSING)[-1:]
    if before and last_character not in tuple(".?!;:(["):
        return "aside", False
    opens_sentence = not before or (
        last_character in ".?!" and not _LEADS_TO_CITATION.search(before)
    )
    sentence_goes_on = after and not after[0].isupper()
    return "clause" if sentence_goes_on else "sentence", opens_sentence


def _words_beside(node: nodes.Element, step: int) -> str:
    """Return the nearest text in the paragraph: before the node if *step* is -1, after it if 1."""
    while isinstance(node, nodes.Inline):
        siblings = node.parent.children
        for sibling in siblings[siblings.index(node) :: step][1:]:
            if words := sibling.astext().strip():
                return words
        node = node.parent
    return ""


def objects_around(node: nodes.Element) -> tuple[str, str]:
    """Find the Python object whose docstring contains *node*.

    Return ``(name, "")`` if the node is in the docstring itself, and ``("", name)`` if it is in the
    copy that an autosummary table shows. Outside docstrings, return ``("", "")``.
    """
    ancestor, row = node.parent, None
    while ancestor is not None:
        if isinstance(ancestor, nodes.row):
            row = ancestor
        elif row and isinstance(ancestor, nodes.table) and _is_summary(ancestor):
            link = row.children[0].next_node(addnodes.pending_xref)
            return "", link["reftarget"].lstrip(".~") if link else ""
        elif isinstance(ancestor, addnodes.desc):
            signature = ancestor.next_node(addnodes.desc_signature)
            parts = (signature.get("module"), signature.get("fullname")) if signature else ()
            return ".".join(filter(None, parts)), ""
        ancestor = ancestor.parent
    # A module's docstring has no node around it, but autodoc names it as the source.
    return str(block_around(node).source).partition(":docstring of ")[2], ""


def _is_summary(table: nodes.table) -> bool:
    """Return whether autosummary made this table. Sphinx 7.4 puts two names in one class."""
    return "autosummary" in " ".join(table["classes"]).split()
