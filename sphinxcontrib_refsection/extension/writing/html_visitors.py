"""Writes our nodes as HTML. Themes and users' CSS rely on the classes."""

from __future__ import annotations

import re
from html import escape
from urllib.parse import quote

from docutils import nodes
from sphinx.writers.html5 import HTML5Translator

from ...text.addresses import to_uri
from . import nodes as own

_LONGEST_LABEL = 16
"""The longest label that gets a column. A wider column would squeeze every entry of the list."""

_RANGE = re.compile(r"((?:\S{1,10}[ \xa0])?\S{0,8}\d–\w{1,8})")
"""Matches a page range and the word before it, if they are short enough for a line on a phone."""
_ADDRESS = re.compile(r"(?:(?<=://)|(?<=10\.)\d+/)\S+")
_BREAK_IN_ADDRESS = re.compile(r"(?<=/)(?=\w\S{4})")


def visit_bibliography(self: HTML5Translator, node: own.refsection_bibliography) -> None:
    has_column = 0 < max(map(len, node["labels"]), default=0) <= _LONGEST_LABEL
    layout = "refsection-labelled" if has_column else "refsection-hanging"
    classes = f"refsection-bibliography {layout}"
    self.body.append(self.starttag(node, "div", CLASS=classes, role="doc-bibliography"))


def visit_group(self: HTML5Translator, node: own.refsection_group) -> None:
    for (level, heading), (id, depth) in zip(node["headings"], node["anchors"], strict=True):
        classes = "rubric refsection-group" + " refsection-subgroup" * bool(level)
        role = f'role="heading" aria-level="{self.section_level + depth}"'
        _write_detached(self, node, f'<p class="{classes}" id="{id}" {role}>', heading, "</p>\n")
    self.body.append('<div class="refsection-entries" role="list">\n')


def depart_block(self: HTML5Translator, node: nodes.Element) -> None:
    self.body.append("</div>\n")


def visit_entry(self: HTML5Translator, node: own.refsection_entry) -> None:
    language = f' lang="{escape(node["language"])}"' if node["language"] else ""
    role = "" if isinstance(node.parent, nodes.list_item) else ' role="listitem"'
    classes = "refsection-entry" + " citation" * _has_docutils_classes(node)
    self.body.append(
        f'<div class="{classes}" id="{node["ids"][0]}"{role}'
        f' data-key="{escape(node["key"])}" data-type="{escape(node["type"])}"{language}>'
    )


def _has_docutils_classes(entry: nodes.Element) -> bool:
    """Return whether an entry should also get the CSS classes of a docutils citation.

    The lists that ``compat/`` makes for sphinxcontrib-bibtex projects ask for them.
    """
    return "docutils" in entry.parent.parent["classes"]


def visit_entry_buttons(self: HTML5Translator, node: own.refsection_entry_buttons) -> None:
    self.body.append('<div class="refsection-buttons">')


def depart_entry_buttons(self: HTML5Translator, node: own.refsection_entry_buttons) -> None:
    if node["bibtex"]:
        terms = node["terms"]
        self.body.append(
            f'<details class="refsection-bibtex" data-copy="{escape(terms["copy"])}"'
            f' data-copied="{escape(terms["copied"])}"><summary>BibTeX</summary>'
        )
        _write_detached(self, node, "<pre>", node["bibtex"], "</pre></details>")
    depart_block(self, node)


def visit_entry_label(self: HTML5Translator, node: own.refsection_entry_label) -> None:
    classes = "refsection-label" + " label" * _has_docutils_classes(node.parent)
    _write(self, f'<span class="{classes}">', node.children, "</span> ")
    raise nodes.SkipNode


def visit_entry_reference(self: HTML5Translator, node: own.refsection_entry_reference) -> None:
    _write(self, '<span class="refsection-reference">', node.children, "</span>")
    raise nodes.SkipNode


def _write(self: HTML5Translator, start: str, children: list[nodes.Node], end: str) -> None:
    """Write *children* between the HTML strings *start* and *end*.

    Half the nodes of a list are plain text, so those are written directly, which is faster than
    dispatching to a visitor.
    """
    self.body.append(start)
    for child in children:
        if type(child) is nodes.Text:
            self.body.append(escape(child.astext(), quote=False))
        else:
            child.walkabout(self)
    self.body.append(end)


def _write_detached(
    self: HTML5Translator, owner: nodes.Element, start: str, children: list[nodes.Node], end: str
) -> None:
    """Write nodes that are not in the tree, between the HTML strings *start* and *end*.

    *owner* keeps these nodes in an attribute, so that the search index leaves them out.
    """
    holder = nodes.inline("", "", *children)
    holder.parent, holder.document = owner, self.document
    _write(self, start, children, end)


def visit_entry_links(self: HTML5Translator, node: own.refsection_entry_links) -> None:
    _write(self, '<span class="refsection-links">', node.children, "</span>")
    raise nodes.SkipNode


def visit_field_link(self: HTML5Translator, node: own.refsection_field_link) -> None:
    if "download" in node:
        address = f"{self.builder.dlpath}/{quote(node['download'])}"
    else:
        address = to_uri(node["address"])
    self.body.append(f'<a href="{escape(address)}">')


def visit_entry_abstract(self: HTML5Translator, node: own.refsection_entry_abstract) -> None:
    title = escape(node["title"])
    self.body.append(f'<details class="refsection-abstract"><summary>{title}</summary>')
    for paragraph in node.children[::2]:
        _write(self, "<p>", list(paragraph.children), "</p>")
    self.body.append("</details>")
    raise nodes.SkipNode


def visit_entry_backrefs(self: HTML5Translator, node: own.refsection_entry_backrefs) -> None:
    self.body.append(' <span class="refsection-backrefs">')


def visit_text_with_breaks(self: HTML5Translator, node: own.refsection_text_with_breaks) -> None:
    """Write text so that a page range stays on one line and a URL can break after a slash.

    Otherwise a browser would move the URL to a line of its own, where its full stop may not fit.
    """
    for index, piece in enumerate(_RANGE.split(node.astext())):
        words = escape(piece, quote=False)
        words = _ADDRESS.sub(lambda address: _BREAK_IN_ADDRESS.sub("<wbr/>", address[0]), words)
        self.body.append(f'<span class="refsection-range">{words}</span>' if index % 2 else words)
    raise nodes.SkipNode


def visit_colored(self: HTML5Translator, node: own.refsection_colored) -> None:
    self.body.append(f'<span class="refsection-color" style="color: #{node["color"]}">')


def depart_span(self: HTML5Translator, node: nodes.Element) -> None:
    self.body.append("</span>")


def visit_work_link(self: HTML5Translator, node: own.refsection_work_link) -> None:
    tooltip = f' title="{escape(node["tooltip"])}"' if "tooltip" in node.attributes else ""
    _open_link(self, node, f'role="doc-biblioref" data-key="{escape(node["key"])}"{tooltip}')


def visit_back_link(self: HTML5Translator, node: own.refsection_back_link) -> None:
    _open_link(self, node, 'role="doc-backlink"')


def _open_link(self: HTML5Translator, node: nodes.Element, attributes: str) -> None:
    address = escape(node.get("refuri") or f"#{node['refid']}")
    self.body.append(f'<a class="reference internal" href="{address}" {attributes}>')


def depart_link(self: HTML5Translator, node: nodes.Element) -> None:
    self.body.append("</a>")


def visit_cards(self: HTML5Translator, node: own.refsection_cards) -> None:
    for id, children in node["references"].items():
        _write_detached(
            self, node, f'<template data-refsection-card="{id}">', children, "</template>\n"
        )
    raise nodes.SkipNode


def skip(self: HTML5Translator, node: nodes.Element) -> None:
    raise nodes.SkipNode


VISITORS = {
    own.refsection_bibliography: (visit_bibliography, depart_block),
    own.refsection_group: (visit_group, depart_block),
    own.refsection_entry: (visit_entry, depart_block),
    own.refsection_entry_buttons: (visit_entry_buttons, depart_entry_buttons),
    own.refsection_entry_label: (visit_entry_label, None),
    own.refsection_entry_reference: (visit_entry_reference, None),
    own.refsection_entry_links: (visit_entry_links, None),
    own.refsection_field_link: (visit_field_link, depart_link),
    own.refsection_entry_abstract: (visit_entry_abstract, None),
    own.refsection_entry_backrefs: (visit_entry_backrefs, depart_span),
    own.refsection_text_with_breaks: (visit_text_with_breaks, None),
    own.refsection_colored: (visit_colored, depart_span),
    own.refsection_work_link: (visit_work_link, depart_link),
    own.refsection_back_link: (visit_back_link, depart_link),
    own.refsection_search_words: (skip, None),
    own.refsection_cards: (visit_cards, None),
}
