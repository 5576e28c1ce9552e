"""Builds the nodes for LaTeX: page references, and text that the engine can set."""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import cached_property

from docutils import nodes
from sphinx.builders.latex.nodes import footnotemark, footnotetext

from ...problems import Problem
from ...resolve.digests import digest
from ...resolve.output import ResolvedCitation, ResolvedEntry, ResolvedList, Target, Work
from ...text.rich import Text
from ..log import log
from ..placeholders import block_around
from . import nodes as own
from .latex import label_name
from .latex_characters import CharacterSet
from .structured import StructuredNodes

# Addresses and DOIs are too long for a line, and TeX finds no place to break them.
_LONG_ADDRESS = re.compile(r"(?<!\S)(?=\S{20})\S*?[/_=]\S*")
_BREAK_AFTER = re.compile(r"(?<=[/_=&?.:-])(?=[^/\s])|(?<=\w{12})(?=\w{4})")


class LatexNodes(StructuredNodes):
    @cached_property
    def _characters(self) -> CharacterSet:
        return CharacterSet(self.builder.config)

    @cached_property
    def _unset(self) -> dict[str, None]:
        """The characters that were replaced since the last report."""
        return {}

    @cached_property
    def _reported(self) -> set[str]:
        return set()

    def citation(self, citation: ResolvedCitation, unlinked: bool) -> nodes.Element:
        node = super().citation(citation, unlinked)
        if citation.anchor:
            node += _raw(rf"\refsectioncited{{{_number(citation.anchor)}}}")
        # A work that has an entry is reported there.
        unlisted = [key for key in citation.keys if not citation.works.get(key, Work(())).targets]
        self._report_unset(unlisted)
        return node

    def list_node(self, resolved: ResolvedList) -> nodes.Element:
        node = super().list_node(resolved)
        for group in node.findall(own.refsection_group):
            group["heading"] = self.string(group["heading"]) if group["heading"] else []
        self._unset.clear()
        return node

    def entry(self, entry: ResolvedEntry, terms: Mapping[str, str]) -> nodes.Element:
        node = super().entry(entry, terms)
        self._report_unset([entry.key])
        return node

    def backrefs(self, entry: ResolvedEntry, terms: Mapping[str, str]) -> list[nodes.Node]:
        return [
            own.refsection_entry_backrefs(
                anchors=[_number(backref.anchor) for backref in entry.backrefs]
            )
        ]

    def page(
        self, text: Text, work: Work, target: Target | None, in_link: bool
    ) -> list[nodes.Node]:
        if target is None:
            return super().page(text, work, target, in_link)
        label = label_name(target.docname, self.links.id_of(target))
        return self.linked(
            [_raw(rf"\NoCaseChange{{\refsectionpage{{{label}}}}}")],
            work,
            target,
            text.value,
            in_link,
        )

    def unnumber(self, section: nodes.Element) -> None:
        section[0] = own.refsection_unnumbered_title("", "", *section[0].children)

    def finish(self, document: nodes.document) -> None:
        super().finish(document)
        _lift_footnotes_out_of_rubrics(self.footnotes.marks)

    def string(self, string: str) -> list[nodes.Node]:
        result: list[nodes.Node] = []
        start = 0
        for address in _LONG_ADDRESS.finditer(string):
            for point in _BREAK_AFTER.finditer(string, *address.span()):
                if point.start() >= start + (1 if not string[point.start() - 1].isalnum() else 12):
                    result += (
                        *self._settable(string[start : point.start()]),
                        _raw(r"\refsectionbreak{}"),
                    )
                    start = point.start()
        return result + self._settable(string[start:])

    def _settable(self, string: str) -> list[nodes.Node]:
        result: list[nodes.Node] = []
        for piece in self._characters.split(string):
            result.append(_raw(piece.latex) if piece.latex else nodes.Text(piece.text))
            if piece.lost:
                self._unset[piece.text] = None
        return result

    def _report_unset(self, keys: list[str]) -> None:
        characters = list(self._unset)
        self._unset.clear()
        name = ", ".join(map(repr, keys))
        if not characters or not keys or name in self._reported:
            return
        self._reported.add(name)
        shown = ", ".join(f"{one} (U+{ord(one[0]):04X})" for one in characters[:3])
        message = (
            f"pdflatex cannot set {shown}{', …' if len(characters) > 3 else ''} in entry {name}, "
            'so the PDF shows a stand-in; set latex_engine = "xelatex" in conf.py'
        )
        log(Problem("character", message, self.resolution.entry_location(self.docname, keys[0])))


def _lift_footnotes_out_of_rubrics(
    marks: Mapping[nodes.footnote, list[nodes.footnote_reference]],
) -> None:
    """Sphinx does this for titles and captions, but a footnote in a rubric would stop LaTeX."""
    for footnote, references in marks.items():
        rubrics = [block_around(reference) for reference in references]
        for reference, rubric in zip(references, rubrics, strict=True):
            if isinstance(rubric, nodes.rubric):
                reference.replace_self(
                    footnotemark("", reference.astext(), refid=reference["refid"])
                )
        if all(isinstance(rubric, nodes.rubric) for rubric in rubrics):
            footnote.parent.remove(footnote)
            text = footnotetext("", *footnote.children, ids=footnote["ids"])
            rubrics[0].parent.insert(rubrics[0].parent.index(rubrics[0]) + 1, text)


def _number(anchor: str) -> str:
    return str(int(digest(anchor)[:16], 16))


def _raw(latex: str) -> nodes.raw:
    return nodes.raw("", latex, format="latex")
