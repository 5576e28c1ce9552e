"""Citations and lists as standard nodes, which any builder can write."""

from __future__ import annotations

from collections.abc import Mapping

from docutils import nodes
from sphinx.builders import Builder

from ...resolve.output import ResolvedCitation, ResolvedEntry, ResolvedList, Target, Work
from ...resolve.resolution import Resolution
from ...text.rich import Text, wrap
from .footnotes import Footnotes
from .inline import InlineBuilder, safe_address
from .links import Links

CITATION_CLASS = "refsection-citation"


class StandardNodes(InlineBuilder):
    """Builds the nodes for one tree. HTML and LaTeX each refine it."""

    def __init__(self, builder: Builder, links: Links, resolution: Resolution) -> None:
        self.builder = builder
        self.links = links
        self.resolution = resolution
        self.docname = ""
        """The page whose citation or list is being built."""
        self._works: Mapping[str, Work] = {}
        self._footnotes = Footnotes()

    def citation(self, citation: ResolvedCitation, in_title: bool) -> nodes.Element:
        self._works = citation.works
        return nodes.inline("", "", *self.build(citation.text, in_title), classes=[CITATION_CLASS])

    def bibliography(self, resolved: ResolvedList) -> nodes.Element:
        self._works = resolved.works
        return self.list_node(resolved)

    def list_node(self, resolved: ResolvedList) -> nodes.Element:
        node = nodes.container(classes=["refsection-bibliography"])
        for heading, entries in resolved.groups:
            if heading:
                node += nodes.rubric(heading, heading)
            for entry in entries:
                node += self._plain_entry(entry)
        return node

    def _plain_entry(self, entry: ResolvedEntry) -> list[nodes.Node]:
        id = self.links.id_of(entry.target)
        children = self.build(wrap(None, entry.label, " ") + entry.body)
        paragraph = nodes.paragraph("", "", *children, classes=["refsection-entry"])
        if self.builder.format == "texinfo":  # It makes anchors only of targets.
            return [nodes.target("", "", ids=[id]), paragraph]
        paragraph["ids"].append(id)
        return [paragraph]

    def unnumber(self, section: nodes.Element) -> None:
        """Called for each section that a list brings with it."""
        # Writers give a section that has no entry here the number of its page.
        numbers = self.builder.env.toc_secnumbers.get(self.docname)
        if numbers and self.builder.format == "text":  # It would print an empty number's dot.
            section[0] = nodes.container("", section[0])
        elif numbers:
            numbers[f"#{section['ids'][0]}"] = ()

    def finish(self, document: nodes.document) -> None:
        self._footnotes.place(document)

    def special(self, text: Text, in_link: bool) -> list[nodes.Node]:
        kind = text.kind
        if kind == "footnote":
            return [self._footnotes.mark(self.docname, text, lambda: self.children(text, False))]
        if kind == "color":
            return self.colored(text, in_link)
        if kind == "link" and not in_link:
            address = safe_address(text.value)
            return [nodes.reference("", "", *self.children(text, True), refuri=address)]
        if kind in ("work", "page") and (work := self._works.get(text.value)):
            target = self.links.target_of(work)
            if kind == "page":
                return self.page(work, target, text.value, in_link)
            children = self.children(text, in_link or bool(target))
            return self.linked(children, work, target, text.value, in_link)
        return self.children(text, in_link)

    def colored(self, text: Text, in_link: bool) -> list[nodes.Node]:
        return self.children(text, in_link)

    def page(self, work: Work, target: Target | None, key: str, in_link: bool) -> list[nodes.Node]:
        return self.linked(self.string(work.page_title or "?"), work, target, key, in_link)

    def linked(
        self, children: list[nodes.Node], work: Work, target: Target | None, key: str, in_link: bool
    ) -> list[nodes.Node]:
        if target and not in_link:
            address = self.links.address(target.docname, self.links.id_of(target))
            if address:
                return [self.work_link(children, address, work, target, key)]
        return children

    def work_link(
        self,
        children: list[nodes.Node],
        address: Mapping[str, object],
        work: Work,
        target: Target,
        key: str,
    ) -> nodes.Element:
        return nodes.reference("", "", *children, **address)
