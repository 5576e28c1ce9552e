"""Sphinx transforms for footnote citations, PDF headings and keys in the ``any`` role."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from docutils import nodes
from sphinx.addnodes import pending_xref, start_of_file
from sphinx.errors import NoUri
from sphinx.transforms import SphinxSmartQuotes, SphinxTransform
from sphinx.transforms.post_transforms import SphinxPostTransform

from ..extension.domain import RefsectionDomain, domain_of
from ..extension.placeholders import FOOTNOTE_IDS, ITEM, block_around, pending_list, slot_of
from ..problems import Location
from ..records.outline import Cite, Listing, Mention
from .directives import footnote_place
from .records import OldCite, SmartQuotes, id_from_template

_ANY = "refsection_any"
_PDF_HEADING = r"""
\ifdefined\chapter
\chapter*{\bibname}\markboth{\bibname}{\bibname}\addcontentsline{toc}{chapter}{\bibname}
\else
\section*{\refname}\addcontentsline{toc}{section}{\refname}
\fi
"""


class PreparePage(SphinxTransform):
    """A transform that prepares a page's footnote citations and ``:any:`` roles for resolving.

    It gives footnotes their ids and smart quotes. It also inserts a citation after each ``:any:``
    role, in case the role's target turns out to be a citation key.
    """

    default_priority = 700  # After substitutions, and before placeholders are numbered.

    def apply(self, **kwargs: Any) -> None:
        self._position = 1
        for node in list(self.document.findall(nodes.Element)):
            if isinstance(node, footnote_place):
                node["ids"] += filter(None, [self._id(self.config.bibtex_footbibliography_id)])
                self._position += 1
            elif isinstance(node, pending_xref) and node.get("reftype") == "any":
                self._add_tentative_citation(node)
            elif (
                isinstance(cite := node.attributes.get(ITEM), Cite)
                and isinstance(record := cite.addon, OldCite)
                and record.style
            ):
                style = record.style._replace(quotes=self._quotes())
                node[ITEM] = cite._replace(addon=record._replace(style=style))
                template = self.config.bibtex_footcite_id or "footcite-{key}"
                keys = (key for mention in cite.mentions for key in _possible_keys(mention.key))
                node[FOOTNOTE_IDS] = {key: self._id(template, key) for key in keys}

    def _quotes(self) -> SmartQuotes | None:
        if not SphinxSmartQuotes(self.document, None).is_available():
            return None
        return SmartQuotes(self.config.language, self.config.smartquotes_action)

    def _id(self, template: str, key: str = "") -> str:
        return id_from_template(template, key=key, footbibliography_count=self._position)

    def _add_tentative_citation(self, node: pending_xref) -> None:
        """Insert a citation after an ``:any:`` role, in case its target is a citation key.

        The keys are known only once all pages are read. ``ResolveAnyRoles`` then removes either the
        role or the citation.
        """
        keys = [key.strip() for key in node["reftarget"].split(",")]
        if node.get("refexplicit") or not isinstance(block_around(node), nodes.paragraph):
            return
        citation = nodes.inline()
        location = Location(node.source or "", node.line or 0)
        citation[ITEM] = Cite(
            0, location, (), tuple(map(Mention, keys)), "p", addon=OldCite(tentative=True)
        )
        citation[_ANY] = True
        node.parent.insert(node.parent.index(node) + 1, citation)


def _possible_keys(typed: str) -> list[str]:
    """Return every key that the typed text could mean: "a;@b" gives "a;@b", "a" and "b".

    A key may itself contain ";" or "@", so the choice has to wait until the .bib files are read.
    """
    return [typed, *(part.strip().removeprefix("@") for part in typed.split(";"))]


class AddPdfHeadings(SphinxPostTransform):
    """A transform that gives a ``bibliography`` list a heading in the PDF.

    A list that already has a heading above it on its page is skipped. With sphinxcontrib-bibtex,
    LaTeX itself prints such a heading, so projects rely on it.
    """

    default_priority = 440  # After `only` is pruned, and before lists are filled.
    formats = ("latex",)

    def run(self, **kwargs: Any) -> None:
        # The root page's first title becomes the title of the whole PDF.
        book_title = self.document.next_node(nodes.title)
        headed = set()
        for node in list(self.document.findall(_is_heading_or_list)):
            page = _page_of(node)
            if (
                isinstance(node, pending_list)
                and page not in headed
                and self._is_bibliography(node)
            ):
                heading = nodes.raw("", _PDF_HEADING, format="latex")
                node.parent.insert(node.parent.index(node), heading)
            if node is not book_title:
                headed.add(page)

    def _is_bibliography(self, node: pending_list) -> bool:
        docname, serial = slot_of(node)
        items = domain_of(self.env).pages[docname].outline.items
        return any(
            isinstance(item, Listing) and item.serial == serial and item.addon for item in items
        )


def _is_heading_or_list(node: nodes.Node) -> bool:
    is_heading = isinstance(node, nodes.title) and isinstance(node.parent, nodes.section)
    return is_heading or isinstance(node, nodes.rubric | pending_list)


def _page_of(node: nodes.Node) -> nodes.Node:
    while node.parent is not None and not isinstance(node, start_of_file):
        node = node.parent
    return node


class ResolveAnyRoles(SphinxPostTransform):
    """A transform that decides whether each ``any`` role is a citation or a cross-reference.

    It runs once the keys are known, and removes either the role or the tentative citation after it.
    """

    default_priority = -1  # Before the reference is resolved, or the citation filled in.

    def run(self, **kwargs: Any) -> None:
        resolution = domain_of(self.env).resolution
        for citation in [
            node for node in self.document.findall(nodes.inline) if _ANY in node.attributes
        ]:
            reference = citation.previous_sibling()
            if (
                isinstance(reference, pending_xref)
                and resolution
                and resolution.outputs.get(slot_of(citation))
                and not self._means_something_else(reference)
            ):
                reference.parent.remove(reference)
            else:
                citation.parent.remove(citation)

    def _means_something_else(self, node: pending_xref) -> bool:
        target, docname = node["reftarget"], node.get("refdoc", self.env.docname)
        builder = domain_of(self.env).builder
        assert builder
        for domain in sorted(self.env.domains.values(), key=lambda domain: domain.name):
            with suppress(NotImplementedError, NoUri):
                if not isinstance(domain, RefsectionDomain) and domain.resolve_any_xref(
                    self.env, docname, builder, target, node, nodes.inline()
                ):
                    return True
        return False
