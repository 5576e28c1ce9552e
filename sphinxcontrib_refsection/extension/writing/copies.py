"""Finds the originals of the copies that other extensions make of citations and headings.

A copied node is traced by its stamp, which is the docname and serial of its original. If it was
copied before it was stamped, it is traced by its ``Cite`` record. A heading that was copied as
plain text is traced by the link that contains it, or else by its words.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cached_property
from html import escape, unescape
from typing import NamedTuple

from docutils import nodes

from ...records.outline import Cite, Slot
from ...records.results import Resolution
from ..placeholders import ITEM, is_stamped, stamp
from ..reading.stored_page import StoredPage
from .math_guard import MathGuard
from .node_builders import without_footnotes

_TITLE_IN_HTML = re.compile(r'(?<=title">)[^<>]+(?=<)')
"""Matches the text of an HTML element whose class ends in "title"."""


class _Heading(NamedTuple):
    """A heading or caption that has a citation in it."""

    docname: str
    unresolved: re.Pattern[str]
    """Matches the unresolved heading, in which each citation shows its keys and perhaps a note."""
    final: str
    """The heading's text with its citations formatted."""


class Originals:
    """An index of a project's citations and headings, for finding the original of a copy."""

    def __init__(
        self, pages: Mapping[str, StoredPage], resolution: Resolution, guard: MathGuard | None
    ) -> None:
        """Set up the index. For HTML, *guard* hides the citations in headings from MathJax."""
        self._guard = guard
        self._pages = pages
        self._resolution = resolution

    def stamp_copies(self, tree: nodes.Element) -> bool:
        """Mark each citation that was copied into *tree* as identical to its original.

        The copy gets the original's docname and serial number, and so the same text. Return whether
        the tree has any placeholders left to fill.
        """
        has_copies = False
        for node in _inlines(tree):
            item = node.attributes.get(ITEM)
            if isinstance(item, Cite) and (slot := self._slot_of(item)):
                stamp(node, slot)
            has_copies = has_copies or is_stamped(node)
        return has_copies

    def unresolved_headings(
        self, tree: nodes.Element, docname: str
    ) -> Iterator[tuple[nodes.Text, str]]:
        """Find the links in *tree* whose text is a heading with unresolved citations.

        Yield the text node of each link, with the resolved heading that should replace it.
        """
        for link in tree.findall(nodes.reference) if self._headings else ():
            texts = list(link.findall(nodes.Text))
            address, _, id = link.get("refuri", f"#{link.get('refid')}").partition("#")
            if len(texts) != 1 or "://" in address:
                continue
            with_id = self._headings.get(id, ())
            matching = [heading for heading in with_id if heading.unresolved.fullmatch(texts[0])]
            # The same heading may resolve differently on several pages, so prefer the linked page.
            name = re.split(r"[/%]", address.removesuffix("/"))[-1].removesuffix(".html") or docname
            on_linked_page = (heading for heading in matching if heading.docname.endswith(name))
            if best := next(on_linked_page, matching[0] if matching else None):
                yield texts[0], best.final

    def unresolved_titles_in_html(self, tree: nodes.Element) -> Iterator[tuple[nodes.Text, str]]:
        """Find the raw HTML in *tree* that repeats a page title with unresolved citations.

        The caption of a thumbnail is an example. Yield each text node, with the corrected HTML that
        should replace it.
        """

        def resolved_title(match: re.Match[str]) -> str:
            for title in self._headings[""]:
                if title.unresolved.fullmatch(unescape(match[0])):
                    return escape(title.final)
            return match[0]

        for raw in tree.findall(nodes.raw) if self._headings else ():
            for text in raw.findall(nodes.Text) if raw.get("format") == "html" else ():
                if (html := _TITLE_IN_HTML.sub(resolved_title, text)) != text:
                    yield text, html

    @cached_property
    def _headings(self) -> dict[str, list[_Heading]]:
        """Index the headings that contain a citation by their ids.

        The first such heading of each page is also listed under "", for links that have no id.
        """
        headings = defaultdict(list)
        for docname, page in sorted(self._pages.items()):
            for index, (id, template) in enumerate(page.labels.items()):
                unresolved = "".join(
                    re.escape(part) if isinstance(part, str) else _with_notes(page.headings[part])
                    for part in template
                )
                final = "".join(self._final_text(part, docname) for part in template)
                for name in (id,) if index else (id, ""):
                    headings[name].append(_Heading(docname, re.compile(unresolved), final))
        return headings

    def _final_text(self, part: str | int, docname: str) -> str:
        """Return the final text of one part of a heading: a string, or a citation's serial."""
        if isinstance(part, str):
            return part
        text = self._resolution.headings.get((docname, part))
        if text is None:
            return self._pages[docname].headings[part]
        text = without_footnotes(text)
        return str(self._guard.defuse_heading(text) if self._guard else text)

    @cached_property
    def _citations(self) -> dict[object, list[tuple[int, Slot]]]:
        """Index all citations by source file, form and keys, for finding the original of a copy.

        Each value lists the matching citations as ``(line, (docname, serial))``.
        """
        citations = defaultdict(list)
        for docname, page in self._pages.items():
            for item in page.outline.items:
                if isinstance(item, Cite):
                    citations[_identity(item)].append((item.location.line, (docname, item.serial)))
        return citations

    def _slot_of(self, copy: Cite) -> Slot | None:
        """Return the docname and serial of a copied citation's original, or ``None``."""
        # A copy has the line number of its paragraph's start, while the original has the exact
        # line. So the original is the first equal citation on or after the copy's line.
        alike = self._citations.get(_identity(copy), [])
        later = [(line, slot) for line, slot in alike if line >= copy.location.line]
        if not later:
            return None
        _, slot = min(later)
        return slot


def _inlines(parent: nodes.Element) -> Iterator[nodes.inline]:
    """Yield every ``inline`` node below *parent*.

    This runs on every page, and ``findall`` is several times slower.
    """
    for node in parent.children:
        if isinstance(node, nodes.Element):
            if isinstance(node, nodes.inline):
                yield node
            yield from _inlines(node)


def _identity(cite: Cite) -> object:
    """Return what a citation shares with its copies: the source file, citation form and keys."""
    return cite.location.path, cite.form, tuple(mention.key for mention in cite.mentions)


def _with_notes(keys: str) -> str:
    """Return a regular expression for a citation's *keys*, optionally followed by a note."""
    return re.escape(keys) + "(?: .{0,200})?"
