"""sphinxcontrib-bibtex's ``bibliography`` and ``footbibliography`` directives."""

from __future__ import annotations

import os
import re
from typing import Any, ClassVar, Literal

from docutils import nodes
from docutils.parsers.rst import directives
from docutils.parsers.rst.states import RSTState

from ..extension.placeholders import ITEM, Writer, addon_place, pending_list
from ..extension.reading.directives import CheckedDirective, definition_node
from ..extension.reading.options import Converters, switch, words
from ..problems import Problem, ProblemKind, unknown
from ..records.outline import Listing, ListOptions, Mistake
from ..records.results import Output, ResolvedList
from .records import OldList, StyleNames, id_from_template

_FLAGS = {"all": "True", "notcited": "not cited", "cited": "cited"}
"""The filter that each flag option stands for. If several are given, the first one here wins."""


def _one_of(what: str, *choices: str) -> Any:
    def convert(value: str) -> str:
        if value.strip() not in choices:
            raise ValueError(unknown(what, value.strip(), choices))
        return value.strip()

    return convert


def _resume_after(start: str) -> int | Literal["auto"]:
    """Convert ``:start:`` to the number before the first item, or ``continue`` to "auto"."""
    if start.strip() == "continue":
        return "auto"
    if not re.fullmatch(r"0*[1-9][0-9]{0,8}", start.strip()):
        raise ValueError(f"give a positive number or 'continue' in place of {start!r}")
    return int(start) - 1


class marked_list(addon_place):
    """The placeholder for a ``bibliography`` that is printed as a bullet or enumerated list."""

    def fill(self, writer: Writer, output: Output | None) -> list[nodes.Node]:
        node = nodes.container(classes=["refsection-bibliography"] if output else [])
        if isinstance(output, ResolvedList) and (entries := output.groups[0].entries):
            items = [nodes.list_item("", *item) for item in writer.list_items(output)]
            if self["markers"] == "bullet":
                node += nodes.bullet_list("", *items, bullet="*")
            else:
                start = int(str(entries[0].label))
                node += nodes.enumerated_list(
                    "", *items, enumtype=self["markers"], start=start, prefix="", suffix="."
                )
        node.update_basic_atts(self)
        return [node]


class footnote_place(addon_place):
    """The placeholder for a ``footbibliography``, which prints the footnotes cited before it.

    Its children are the header, which is shown only if there are footnotes.
    """

    def fill(self, writer: Writer, output: Output | None) -> list[nodes.Node]:
        if footnotes := writer.take_footnotes():
            return [*self.children, nodes.container("", *footnotes, ids=self["ids"])]
        return [nodes.target(ids=self["ids"])] if self["ids"] else []


class _HeadedDirective(CheckedDirective):
    """A directive whose header comes from a setting, such as ``bibtex_bibliography_header``."""

    def header(self, source: str) -> list[nodes.Node]:
        if not source or isinstance(self.state, RSTState) or not source.lstrip().startswith(".. "):
            return self.parse_text_to_nodes(source) if source else []
        # One setting serves all pages, so reST must work in Markdown too.
        return self.parse_text_to_nodes(f"````````{{eval-rst}}\n{source}\n````````")


class BibliographyDirective(_HeadedDirective):
    """sphinxcontrib-bibtex's ``bibliography`` directive, which prints a list of references."""

    optional_arguments = 1
    final_argument_whitespace = True
    has_content = True
    converters: ClassVar[Converters] = {
        **dict.fromkeys(_FLAGS, switch),
        "filter": words,
        "style": words,
        "list": _one_of("list", "citation", "bullet", "enumerated"),
        "enumtype": _one_of(
            "enumtype", "arabic", "loweralpha", "upperalpha", "lowerroman", "upperroman"
        ),
        "start": _resume_after,
        "labelprefix": directives.unchanged,
        "keyprefix": directives.unchanged,
    }

    def build(self) -> list[nodes.Node]:
        config, options = self.config, self.options
        self._problems: list[Problem] = []
        position = self.env.new_serialno("bibliography") + 1
        style = StyleNames(
            options.get("style", config.bibtex_default_style),
            config.bibtex_tooltips_style,
            config.bibtex_reference_style,
            "label",
        )
        is_enumerated = options.get("list") == "enumerated"
        markers = "bullet" if options.get("list") == "bullet" else ""
        record = OldList(
            style,
            options.get("keyprefix", ""),
            self._filter(),
            tuple(key for line in self.content if (key := line.strip())),
            self._files(),
            options.get("enumtype", "arabic") if is_enumerated else markers,
            config.bibtex_cite_id,
            position,
        )
        list_options = ListOptions(
            default_title=False,
            resume_after=options.get("start") if is_enumerated else None,
            label_prefix=options.get("labelprefix", ""),
        )
        id = id_from_template(config.bibtex_bibliography_id, bibliography_count=position)
        # In HTML, this class gives the entries the classes of docutils' citations.
        pending = (
            marked_list(markers=record.markers)
            if record.markers
            else pending_list(classes=["docutils"])
        )
        pending["ids"] += filter(None, [id])
        pending[ITEM] = Listing(0, self.location, (), list_options, record)
        self.set_source_info(pending)
        faults = (definition_node(Mistake((), problem)) for problem in self._problems)
        return [*self.header(config.bibtex_bibliography_header), pending, *faults]

    def _filter(self) -> str:
        flags = [flag for flag in _FLAGS if self.options.get(flag)]
        if "filter" not in self.options:
            return _FLAGS[flags[0] if flags else "cited"]
        for flag in flags:
            message = f":filter: overrides :{flag}:; remove one of them"
            self._problems.append(Problem(ProblemKind.OPTION, message, self.location))
        return str(self.options["filter"])

    def _files(self) -> tuple[str, ...] | None:
        if not self.arguments:
            return None
        known = {os.path.realpath(path) for path in self.config.bibtex_bibfiles}
        files = []
        for name in self.arguments[0].split():
            path = os.path.realpath(self.env.relfn2path(name)[1])
            if path in known:
                files.append(path)
            else:
                message = f"{name} is not among bibtex_bibfiles; add it there, or correct its path"
                self._problems.append(Problem(ProblemKind.MISSING_FILE, message, self.location))
        return tuple(files)


class FootBibliographyDirective(_HeadedDirective):
    """sphinxcontrib-bibtex's ``footbibliography`` directive, which prints citation footnotes."""

    def build(self) -> list[nodes.Node]:
        return [footnote_place("", *self.header(self.config.bibtex_footbibliography_header))]
