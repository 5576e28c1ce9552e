"""Writes our nodes as LaTeX, with the commands that sphinxrefsection.sty defines."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from docutils import nodes
from sphinx.util.texescape import tex_replace_map

from ...cache import digest
from . import nodes as own

if TYPE_CHECKING:
    from sphinx.writers.latex import LaTeXTranslator


_LABELS_MEASURED = 200
_LONGEST_ID = 1000


def short_id(id: str) -> str:
    """Return *id*, shortened with a digest if it is too long for a LaTeX label.

    TeX reads a label back from one line of the .aux file, and a key may be of any length.
    """
    return id if len(id) <= _LONGEST_ID else f"{id[:100]}-{digest(id)}"


def label_name(docname: str, id: str) -> str:
    """Return the LaTeX label for an id on a page.

    The label is spelled as Sphinx spells it, so that Sphinx's own cross-references find it.
    """
    name = f"{docname}:{short_id(id)}".translate(tex_replace_map)
    name = name.encode("ascii", "backslashreplace").decode()
    return r"\detokenize{" + name.replace("\\", "_") + "}"


def visit_bibliography(self: LaTeXTranslator, node: own.refsection_bibliography) -> None:
    self.body.append("\n" + self.hypertarget_to(node, anchor=True) + "\\begin{refsectionlist}\n")
    # Only TeX knows which label is widest, so it measures the longest ones. To leave fewer to
    # measure, each digit becomes 0, which is as wide, and each non-ASCII character a wide M.
    shapes = {re.sub("[^ -~]", "M", re.sub("[0-9]", "0", label)) for label in node["labels"]}
    for shape in sorted(shapes, key=lambda shape: (-len(shape), shape))[:_LABELS_MEASURED]:
        self.body.append(f"\\refsectionmeasure{{{self.encode(shape)}}}%\n")


def depart_bibliography(self: LaTeXTranslator, node: own.refsection_bibliography) -> None:
    self.body.append("\\end{refsectionlist}\n")


def _write_argument(self: LaTeXTranslator, children: list[nodes.Node]) -> None:
    """Write *children* in braces, as one argument of a LaTeX command."""
    self.body.append("{")
    nodes.inline("", "", *children).walkabout(self)
    self.body.append("}")


def visit_group(self: LaTeXTranslator, node: own.refsection_group) -> None:
    for level, heading in node["headings"]:
        self.body.append(r"\refsectionsubgroup" if level else r"\refsectiongroup")
        _write_argument(self, heading)
        self.body.append("\n")
    self.body.append("\\begin{refsectionentries}\n")


def depart_group(self: LaTeXTranslator, node: own.refsection_group) -> None:
    self.body.append("\\end{refsectionentries}\n")


def visit_entry(self: LaTeXTranslator, node: own.refsection_entry) -> None:
    label = label_name(self.curfilestack[-1], node["ids"][0])
    has_label = isinstance(node[0], own.refsection_entry_label)
    self.body.append(rf"\refsectionentry{{{label}}}" + ("" if has_label else "{}"))


def depart_entry(self: LaTeXTranslator, node: own.refsection_entry) -> None:
    self.body.append("\n")


def visit_entry_label(self: LaTeXTranslator, node: own.refsection_entry_label) -> None:
    self.body.append("{")


def visit_entry_links(self: LaTeXTranslator, node: own.refsection_entry_links) -> None:
    self.body.append(r"{\small{}")


def visit_entry_abstract(self: LaTeXTranslator, node: own.refsection_entry_abstract) -> None:
    self.body.append("\n\\begin{refsectionabstract}")


def depart_entry_abstract(self: LaTeXTranslator, node: own.refsection_entry_abstract) -> None:
    self.body.append(r"\end{refsectionabstract}")


def visit_entry_backrefs(self: LaTeXTranslator, node: own.refsection_entry_backrefs) -> None:
    self.body.append(r"\refsectionbackrefs")
    for term in node["terms"]:
        _write_argument(self, term)
    self.body.append("{" + ",%\n".join(node["anchors"]))


def visit_colored(self: LaTeXTranslator, node: own.refsection_colored) -> None:
    self.body.append(rf"\refsectioncolor{{{node['color']}}}{{")


def visit_work_link(self: LaTeXTranslator, node: own.refsection_work_link) -> None:
    docname, _, id = node["refuri"][1:].rpartition("#")
    self.body.append(rf"\refsectionlink{{{label_name(docname, id)}}}{{")


def depart_argument(self: LaTeXTranslator, node: nodes.Element) -> None:
    self.body.append("}")


def visit_unnumbered_title(self: LaTeXTranslator, node: own.refsection_unnumbered_title) -> None:
    if not self.this_is_the_title:
        self.body.append("\\refsectionstopnumbering\n")
    self.visit_title(node)


def depart_unnumbered_title(self: LaTeXTranslator, node: own.refsection_unnumbered_title) -> None:
    self.depart_title(node)
    self.body.append("\\refsectionresumenumbering\n")


VISITORS = {
    own.refsection_bibliography: (visit_bibliography, depart_bibliography),
    own.refsection_group: (visit_group, depart_group),
    own.refsection_entry: (visit_entry, depart_entry),
    own.refsection_entry_label: (visit_entry_label, depart_argument),
    own.refsection_entry_links: (visit_entry_links, depart_argument),
    own.refsection_entry_abstract: (visit_entry_abstract, depart_entry_abstract),
    own.refsection_entry_backrefs: (visit_entry_backrefs, depart_argument),
    own.refsection_colored: (visit_colored, depart_argument),
    own.refsection_work_link: (visit_work_link, depart_argument),
    own.refsection_unnumbered_title: (visit_unnumbered_title, depart_unnumbered_title),
}
