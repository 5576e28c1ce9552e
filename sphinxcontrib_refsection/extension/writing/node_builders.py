"""Builds the nodes for citations and lists, as far as all output formats share the work.

``StandardNodes`` extends ``InlineBuilder``, and ``StructuredNodes`` extends ``StandardNodes``.
``HtmlNodes`` and ``LatexNodes`` both extend ``StructuredNodes``.
"""

from __future__ import annotations

import re
from collections.abc import Mapping, Set
from typing import Any

from docutils import nodes
from sphinx.builders import Builder
from sphinx.errors import NoUri

from ...latex.simple_math import simple_formula
from ...problems import Problem, ProblemKind, unknown
from ...records.anchors import anchor
from ...records.results import (
    Resolution,
    ResolvedCitation,
    ResolvedEntry,
    ResolvedList,
    Target,
    WorkLink,
)
from ...text.addresses import to_uri
from ...text.rich import EMPTY, Text, concat, link, replace_spans, wrap
from .. import builders
from ..log import log
from . import nodes as own
from .footnotes import Footnotes

_FONTS: dict[str, type[nodes.TextElement]] = {
    "emph": nodes.emphasis,
    "strong": nodes.strong,
    "code": nodes.literal,
    "superscript": nodes.superscript,
    "subscript": nodes.subscript,
}
_FONT_CLASSES = {"smallcaps": "refsection-sc", "underline": "refsection-underline"}
_CLASS_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_-]*")


class InlineBuilder:
    """Converts rich text to standard inline nodes that are valid anywhere, even inside a link.

    Subclasses add links, footnotes and colours.
    """

    def build(self, text: Text, in_link: bool = False) -> list[nodes.Node]:
        """Convert rich text to nodes. *in_link* says that the nodes will be inside a link."""
        kind = text.kind
        if kind == "math":
            return [self.formula(text)]
        if kind in _FONTS:
            return [_FONTS[kind]("", "", *self.children(text, in_link))]
        if kind in _FONT_CLASSES:
            children = self.children(text, in_link)
            return [nodes.inline("", "", *children, classes=[_FONT_CLASSES[kind]])]
        if kind == "class":
            result = self.children(text, in_link)
            for name in _CLASS_NAME.findall(text.value):  # \DUrole needs one node per class.
                result = [nodes.inline("", "", *result, classes=[name])]
            return result
        if kind == "quote":
            return self.children(concat("“", Text("", text.parts), "”"), in_link)
        return self.special(text, in_link) if kind else self.children(text, in_link)

    def formula(self, text: Text) -> nodes.Node:
        return nodes.math(text.value, text.value)

    def formula_as_text(self, text: Text) -> nodes.Element | None:
        """Build a formula from ordinary text nodes, or return ``None`` if it is too complex."""
        if not (simple := simple_formula(text.value)):
            return None
        return nodes.inline("", "", *self.build(simple), classes=["refsection-formula"])

    def special(self, text: Text, in_link: bool) -> list[nodes.Node]:
        """Build the nodes for a link, footnote or colour. This base class keeps only their text."""
        return self.children(text, in_link)

    def string(self, string: str) -> list[nodes.Node]:
        return [nodes.Text(string)]

    def children(self, text: Text, in_link: bool) -> list[nodes.Node]:
        """Build the nodes for the parts of *text*, without the formatting of *text* itself."""
        result: list[nodes.Node] = []
        pending = ""  # Every node costs Sphinx time, so neighbouring strings share one.
        for part in text.parts:
            if isinstance(part, str):
                pending += part
            elif part.kind == "nocase" and all(isinstance(inner, str) for inner in part.parts):
                pending += str(part)
            else:
                if pending:
                    result += self.string(pending)
                    pending = ""
                result += self.build(part, in_link)
        return result + self.string(pending) if pending else result


def without_footnotes(text: Text) -> Text:
    return replace_spans(text, "footnote", lambda footnote: None)


def bracketed_links(entry: ResolvedEntry) -> Text:
    """Return an entry's web links as " [PDF] [Code]", for output formats without downloads.

    Links to local files are left out.
    """
    addresses = ((label, target) for label, target in entry.links if isinstance(target, str))
    return concat(*(wrap(" [", link(label, address), "]") for label, address in addresses))


class Links:
    """Works out the ids and link targets of entries and citations for one builder and one tree."""

    def __init__(self, builder: Builder, docname: str, present: Set[str]) -> None:
        """Set up links from *docname*. *present* are the pages of the tree that cite or list."""
        self._builder = builder
        self._docname = docname
        self._present = present
        self._merged = builders.merges_pages(builder)
        self._single_page = builders.is_single_page(builder)
        self._uris: dict[str, str | None] = {docname: ""}

    def id_of(self, target: Target) -> str:
        """Return the id of an entry, made unique if the builder merges pages into one document."""
        if target.repeated and self._merged:
            return anchor(target.anchor + "--", target.docname)
        return target.anchor

    def target_of(self, work: WorkLink) -> Target | None:
        """Return the best entry to link to for a work, or ``None`` if the output has none."""
        reachable = (
            target for target in work.targets if not self._merged or target.docname in self._present
        )
        return next(reachable, None)

    def address(self, docname: str, id: str) -> dict[str, Any] | None:
        """Return the attributes of a ``reference`` node that links to *id* on page *docname*.

        Return ``None`` if the output format has no links or cannot reach that page.
        """
        if self._builder.format in ("man", "text", "markdown"):
            return None
        if self._merged:
            if docname not in self._present:
                return None
            if self._single_page:
                return {"internal": True, "refid": id}
            return {"internal": True, "refuri": f"%{docname}#{id}"}
        if docname == self._docname:
            return {"internal": True, "refid": id}
        uri = self._uri(docname)
        return None if uri is None else {"internal": True, "refuri": f"{uri}#{id}"}

    def _uri(self, docname: str) -> str | None:
        """Return the URI of a page relative to the current page, or ``None`` if it has none."""
        if docname not in self._uris:
            try:
                self._uris[docname] = self._builder.get_relative_uri(self._docname, docname)
            except (NoUri, NotImplementedError):
                self._uris[docname] = None
        return self._uris[docname]


CITATION_CLASS = "refsection-citation"


class StandardNodes(InlineBuilder):
    """Builds the citations and lists of one tree from standard docutils nodes.

    The HTML and LaTeX builders use subclasses, and all other builders use this class.
    """

    def __init__(self, builder: Builder, links: Links, resolution: Resolution) -> None:
        self.builder = builder
        self.links = links
        self.resolution = resolution
        self.docname = ""
        """The page whose citation or list is being built."""
        self.footnote_ids: Mapping[str, str] = {}
        """The preferred footnote id for each key of the current citation, unique only per page."""
        self._works: Mapping[str, WorkLink] = {}
        self.footnotes = Footnotes()
        self.note_numbers: dict[nodes.Element, tuple[str, str]] = {}
        """Maps the node of each number as in "see note 3" to its docname and "SERIAL KEY"."""

    def build(self, text: Text, in_link: bool = False) -> list[nodes.Node]:
        # The text builder would write a caret before a superscript symbol such as †.
        if (
            text.kind == "superscript"
            and self.builder.format == "text"
            and not str(text).strip("*†‡§¶")
        ):
            return self.children(text, in_link)
        return super().build(text, in_link)

    def citation(self, citation: ResolvedCitation, unlinked: bool) -> nodes.Element:
        """Build the node for a citation. With *unlinked*, as in a title, leave out its links."""
        self._works = citation.works
        return nodes.inline("", "", *self.build(citation.text, unlinked), classes=[CITATION_CLASS])

    def bibliography(self, resolved: ResolvedList) -> nodes.Element:
        """Build the node for a whole list. Subclasses override ``list_node`` to change it."""
        self._works = resolved.works
        return self.list_node(resolved)

    def list_items(self, resolved: ResolvedList) -> list[list[nodes.Node]]:
        """Return the nodes of each entry, with no label and no list around them."""
        self._works = resolved.works
        entries = (entry for group in resolved.groups for entry in group.entries)
        return [self.list_item(entry._replace(label=EMPTY), resolved.terms) for entry in entries]

    def list_item(self, entry: ResolvedEntry, terms: Mapping[str, str]) -> list[nodes.Node]:
        return self._plain_entry(entry)

    def take_footnotes(self) -> list[nodes.footnote]:
        """Return the current page's footnotes that are not in the tree yet, and forget them.

        The caller must insert them. Return an empty list for LaTeX and Texinfo, which put each
        footnote near its mark.
        """
        is_paged = self.builder.format in ("latex", "texinfo")
        return [] if is_paged else self.footnotes.take(self.docname)

    def list_node(self, resolved: ResolvedList) -> nodes.Element:
        node = nodes.container(classes=["refsection-bibliography"])
        for headings, entries in resolved.groups:
            node.extend(nodes.rubric(heading, heading) for heading in headings if heading)
            for entry in entries:
                node += self._plain_entry(entry)
        return node

    def _plain_entry(self, entry: ResolvedEntry) -> list[nodes.Node]:
        """Build an entry as a paragraph, followed by its abstract as a block quote."""
        id = self.links.id_of(entry.target)
        children = self.build(wrap(None, entry.label, " ") + entry.body)
        if self.builder.format != "text":  # In plain text, a link's label would lead nowhere.
            children += self.build(bracketed_links(entry))
        paragraph = nodes.paragraph("", "", *children, classes=["refsection-entry"])
        result: list[nodes.Node] = [paragraph]
        if entry.abstract:
            abstract = (nodes.paragraph("", "", *self.build(text)) for text in entry.abstract)
            result.append(nodes.block_quote("", *abstract))
        if self.builder.format == "texinfo":  # Texinfo makes anchors only for target nodes.
            return [nodes.target("", "", ids=[id]), *result]
        paragraph["ids"].append(id)
        return result

    def unnumber(self, section: nodes.Element) -> None:
        """Keep the section around a list from getting a section number."""
        # Writers give a section that is missing from toc_secnumbers the number of its page.
        numbers = self.builder.env.toc_secnumbers.get(self.docname)
        if numbers and self.builder.format == "text":
            # The text writer would print a dot even after an empty number.
            section[0] = nodes.container("", section[0])
        elif numbers:
            numbers[f"#{section['ids'][0]}"] = ()

    def finish(self, document: nodes.document) -> None:
        """Put the footnotes into the tree. Call this after all placeholders are filled."""
        self.footnotes.place(document)

    def special(self, text: Text, in_link: bool) -> list[nodes.Node]:
        """Build the nodes for a link, footnote, footnote number or coloured text."""
        kind = text.kind
        if kind == "footnote":
            is_merged = builders.merges_pages(self.builder)
            id = "" if is_merged else self.footnote_ids.get(text.value, "")
            return [self.footnotes.mark(self.docname, text, lambda: self.children(text, False), id)]
        if kind == "note-number":
            self.note_numbers[number := nodes.inline("", str(text))] = self.docname, text.value
            return [number]
        if kind == "color":
            return self.colored(text, in_link)
        if kind == "link" and not in_link and (address := to_uri(text.value)):
            # extlinks asks for a role in place of any link that lacks this attribute.
            children = self.children(text, True)
            return [nodes.reference("", "", *children, refuri=address, internal=False)]
        if kind in ("work", "page") and (work := self._works.get(text.value)):
            target = self.links.target_of(work)
            if kind == "page":
                return self.page(text, work, target, in_link)
            children = self.children(text, in_link or bool(target))
            return self.linked(children, work, target, text.value, in_link)
        return self.children(text, in_link)

    def colored(self, text: Text, in_link: bool) -> list[nodes.Node]:
        return self.children(text, in_link)

    def page(
        self, text: Text, work: WorkLink, target: Target | None, in_link: bool
    ) -> list[nodes.Node]:
        """Build a reference to the page that a work's entry is on.

        Only LaTeX knows page numbers, so here *text* itself is linked to the entry.
        """
        return self.linked(self.children(text, True), work, target, text.value, in_link)

    def linked(
        self,
        children: list[nodes.Node],
        work: WorkLink,
        target: Target | None,
        key: str,
        in_link: bool,
    ) -> list[nodes.Node]:
        """Wrap *children* in a link to a work's entry at *target*.

        Return them unchanged if they are already in a link or the entry cannot be reached.
        """
        if target and not in_link:
            address = self.links.address(target.docname, self.links.id_of(target))
            if address:
                return [self.work_link(children, address, work, target, key)]
        return children

    def work_link(
        self,
        children: list[nodes.Node],
        address: Mapping[str, object],
        work: WorkLink,
        target: Target,
        key: str,
    ) -> nodes.Element:
        """Build the link from a citation to an entry. *address* comes from ``Links.address``."""
        return nodes.reference("", "", *children, **address)


class StructuredNodes(StandardNodes):
    """Builds lists, links and colours from our own node classes, for HTML and LaTeX."""

    def list_node(self, resolved: ResolvedList) -> nodes.Element:
        labels = [str(entry.label) for group in resolved.groups for entry in group.entries]
        node = own.refsection_bibliography(labels=list(filter(None, labels)), terms=resolved.terms)
        for headings, entries in resolved.groups:
            if entries:
                children = (self.entry(entry, resolved.terms) for entry in entries)
                shown = [
                    (level, self.heading(heading, entries[0]))
                    for level, heading in enumerate(headings)
                    if heading
                ]
                node += own.refsection_group("", *children, headings=shown)
        return node

    def heading(self, words: str, first: ResolvedEntry) -> list[nodes.Node]:
        """Build the nodes of a group's heading. *first* is the first entry of the group."""
        return self.string(words)

    def entry(self, entry: ResolvedEntry, terms: Mapping[str, str]) -> nodes.Element:
        node = own.refsection_entry(
            ids=[self.links.id_of(entry.target)],
            key=entry.key,
            type=entry.type,
            language=entry.language,
            bibtex=entry.bibtex,
        )
        if entry.label:
            node.append(own.refsection_entry_label("", "", *self.build(entry.label)))
        node.append(own.refsection_entry_reference("", "", *self.build(entry.body)))
        if entry.links and (links := self.entry_links(entry)):
            node.append(own.refsection_entry_links("", "", *links, classes=["no-search"]))
        if entry.backrefs:
            node.extend(self.backrefs(entry, terms))
        if entry.abstract:
            abstract: list[nodes.Node] = []
            for paragraph in entry.abstract:
                abstract += nodes.Text("\n\n"), nodes.inline("", "", *self.build(paragraph))
            node.append(
                own.refsection_entry_abstract("", "", *abstract[1:], title=terms["abstract"])
            )
        return node

    def entry_links(self, entry: ResolvedEntry) -> list[nodes.Node]:
        return self.build(bracketed_links(entry))

    def backrefs(self, entry: ResolvedEntry, terms: Mapping[str, str]) -> list[nodes.Node]:
        """Build the back-references from an entry to the places that cite it."""
        raise NotImplementedError

    def work_link(
        self,
        children: list[nodes.Node],
        address: Mapping[str, object],
        work: WorkLink,
        target: Target,
        key: str,
    ) -> nodes.Element:
        return own.refsection_work_link("", "", *children, key=key, **address)

    def colored(self, text: Text, in_link: bool) -> list[nodes.Node]:
        import webcolors

        children = self.children(text, in_link)
        convert = webcolors.normalize_hex if text.value[:1] == "#" else webcolors.name_to_hex
        try:
            return [
                own.refsection_colored("", "", *children, color=convert(text.value)[1:].upper())
            ]
        except ValueError:
            # Unlike other warnings, this one is given only when the page is written.
            message = unknown("colour", text.value, webcolors.names())
            log(Problem(ProblemKind.SETTING, message, self.resolution.style_location))
            return children
