"""Finds the originals of the copies that other extensions make of citations and their headings.

A node is traced by its stamp, or if it was copied before it had one, by the record that it carries.
The plain text of a heading is traced by the link that it stands in, or else by its words.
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

_BETWEEN_TAGS = re.compile(r'(?<=title">)[^<>]+(?=<)')
"""The words of an element whose class says that it is a title."""


class _Heading(NamedTuple):
    """A heading or caption that has a citation in it."""

    docname: str
    typed: re.Pattern[str]
    """What it reads as before it is resolved, when its citations may still have their notes."""
    final: str


class Originals:
    """The citations of a project, as their copies can find them."""

    def __init__(
        self, pages: Mapping[str, StoredPage], resolution: Resolution, guard: MathGuard | None
    ) -> None:
        """*guard* keeps the labels in headings from MathJax, if the output is HTML."""
        self._guard = guard
        self._pages = pages
        self._resolution = resolution

    def stamp_copies(self, tree: nodes.Element) -> bool:
        """Give each copy the stamp of its original, and say if the tree has any to be filled."""
        has_copies = False
        for node in _inlines(tree):
            item = node.attributes.get(ITEM)
            if isinstance(item, Cite) and (slot := self._slot_of(item)):
                stamp(node, slot)
            has_copies = has_copies or is_stamped(node)
        return has_copies

    def typed_headings(self, tree: nodes.Element, docname: str) -> Iterator[tuple[nodes.Text, str]]:
        """The text of each link that repeats a heading with its keys, and what it should be."""
        for link in tree.findall(nodes.reference) if self._headings else ():
            texts = list(link.findall(nodes.Text))
            address, _, id = link.get("refuri", f"#{link.get('refid')}").partition("#")
            if len(texts) != 1 or "://" in address:
                continue
            fitting = [one for one in self._headings.get(id, ()) if one.typed.fullmatch(texts[0])]
            # Pages that have the same heading may give it different labels.
            name = re.split(r"[/%]", address.removesuffix("/"))[-1].removesuffix(".html") or docname
            own = (one for one in fitting if one.docname.endswith(name))
            if heading := next(own, fitting[0] if fitting else None):
                yield texts[0], heading.final

    def typed_titles_in_html(self, tree: nodes.Element) -> Iterator[tuple[nodes.Text, str]]:
        """The same for raw HTML that has a page's title between two tags, as a thumbnail has."""

        def mended(words: re.Match[str]) -> str:
            titles = (one for one in self._headings[""] if one.typed.fullmatch(unescape(words[0])))
            return next((escape(title.final) for title in titles), words[0])

        for raw in tree.findall(nodes.raw) if self._headings else ():
            for text in raw.findall(nodes.Text) if raw.get("format") == "html" else ():
                if (html := _BETWEEN_TAGS.sub(mended, text)) != text:
                    yield text, html

    @cached_property
    def _headings(self) -> dict[str, list[_Heading]]:
        """By id, and a page's first one under "" too."""
        headings = defaultdict(list)
        for docname, page in sorted(self._pages.items()):
            for index, (id, template) in enumerate(page.labels.items()):
                typed = "".join(
                    re.escape(part) if isinstance(part, str) else _with_notes(page.headings[part])
                    for part in template
                )
                final = "".join(self._words(part, docname) for part in template)
                for name in (id,) if index else (id, ""):
                    headings[name].append(_Heading(docname, re.compile(typed), final))
        return headings

    def _words(self, part: str | int, docname: str) -> str:
        if isinstance(part, str):
            return part
        text = self._resolution.headings.get((docname, part))
        if text is None:
            return self._pages[docname].headings[part]
        text = without_footnotes(text)
        return str(self._guard.defuse_heading(text) if self._guard else text)

    @cached_property
    def _citations(self) -> dict[object, list[tuple[int, Slot]]]:
        citations = defaultdict(list)
        for docname, page in self._pages.items():
            for item in page.outline.items:
                if isinstance(item, Cite):
                    citations[_identity(item)].append((item.location.line, (docname, item.serial)))
        return citations

    def _slot_of(self, copy: Cite) -> Slot | None:
        # The copy has the first line of its paragraph, and the original has its own.
        alike = self._citations.get(_identity(copy), [])
        later = [one for one in alike if one[0] >= copy.location.line]
        return min(later)[1] if later else None


def _inlines(parent: nodes.Element) -> Iterator[nodes.inline]:
    """As ``findall``, which is several times slower, and this runs on every page."""
    for node in parent.children:
        if isinstance(node, nodes.Element):
            if isinstance(node, nodes.inline):
                yield node
            yield from _inlines(node)


def _identity(cite: Cite) -> object:
    return cite.location.path, cite.form, tuple(mention.key for mention in cite.mentions)


def _with_notes(keys: str) -> str:
    return re.escape(keys) + "(?: .{0,200})?"
