"""The gallery of styles, and the tables from other systems' commands to ours."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path
from textwrap import indent
from typing import ClassVar

import yaml
from docutils import nodes
from examples import result
from rst_snippets import block
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective
from sphinx.util.typing import ExtensionMetadata

from sphinxcontrib_refsection.styles.builtin import BUILT_IN
from sphinxcontrib_refsection.styles.latex_options import (
    LIST_EQUIVALENTS,
    STYLE_EQUIVALENTS,
    VALUE,
    Equivalent,
)

EQUIVALENTS = Path(__file__).parents[1] / "equivalents.yaml"
CODE_LANGUAGES = {"conf": "python", "options": "python", "field": "text", "markup": "text"}
GALLERY_SAMPLE = """\
:citet:`holm04{41}` and others :cite:`brandt19a, brandt19b, ito15`.

.. print-bibliography::
   :title: none
"""


class Gallery(SphinxDirective):
    """Shows the same sample in every built-in style."""

    def run(self) -> list[nodes.Node]:
        sections = (
            f"{name}\n{'-' * len(name)}\n\n" + result(GALLERY_SAMPLE, name) for name in BUILT_IN
        )
        return self.parse_text_to_nodes("".join(sections), allow_section_headings=True)


class Equivalents(SphinxDirective):
    """The table from one other system's commands to ours.

    ``:style:`` names a style that the page introduces, so that the rows need not repeat it.
    """

    required_arguments = 1
    option_spec: ClassVar = {"style": str, "widths": str}

    def run(self) -> list[nodes.Node]:
        self.env.note_dependency(str(EQUIVALENTS))
        rows = yaml.safe_load(EQUIVALENTS.read_text("utf-8"))[self.arguments[0]]
        cells = [[self.arguments[0], "Here", "Gives"], *map(self.cells, rows)]
        return self.parse_text_to_nodes(table(cells, self.options.get("widths", "22 56 22")))

    def cells(self, row: dict[str, str]) -> list[str]:
        has_own_style = row.get("style") not in (None, self.options.get("style"))
        style = f"In ``{row['style']}``:\n\n" if has_own_style else ""
        code = [
            block(f"code-block:: {language}", row[name])
            for name, language in CODE_LANGUAGES.items()
            if name in row
        ]
        shown = escaped(str(row.get("shows", "")))
        return [f"``{row['theirs']}``", style + "".join(code) + row.get("note", ""), shown]


class LatexOptions(SphinxDirective):
    """``latex-options:: style natbib``, a table made from the data behind the build's hints."""

    required_arguments = 2

    def run(self) -> list[nodes.Node]:
        self.env.note_reread()  # The data is in the package.
        kind, package = self.arguments
        rows = {"style": STYLE_EQUIVALENTS, "list": LIST_EQUIVALENTS}[kind][package]
        return self.parse_text_to_nodes(table([[package, "Here"], *option_cells(rows)], "40 60"))


def option_cells(rows: Sequence[Equivalent]) -> Iterator[list[str]]:
    """Yield the two cells for each row. Rows that differ only in the value share their cells."""
    earlier: set[str] = set()
    for (names, line, note), group in groupby(rows, _without_value):
        first, *others = group
        typed = ", ".join(f"``{name}``" for name in names.split())
        if others:
            values = ", ".join(f"``{row.value}``" for row in (first, *others))
            typed += f" with one of {values}"
        elif not isinstance(first.value, type):
            value = str(first.value).lower() if isinstance(first.value, bool) else first.value
            typed = ", ".join(f"``{name}={value}``" for name in names.split())
            line = first.line
        elif earlier >= set(names.split()):
            typed += " with any other value"
        earlier.update(names.split())
        language = "text" if line.startswith(":") else "python"
        code = line and block(f"code-block:: {language}", line)
        yield [typed, code + (note and escaped(f"{note[0].upper()}{note[1:]}."))]


def _without_value(row: Equivalent) -> tuple[str, str, str]:
    is_named = isinstance(row.value, str) and f'{row.value}"' in row.line
    line = row.line.replace(f'{row.value}"', f'{VALUE}"') if is_named else row.line
    return row.names, line, row.note


def escaped(text: str) -> str:
    """Return reST that prints *text* as it is."""
    return re.sub(r"([^\w ])", r"\\\1", text)


def table(rows: Sequence[Sequence[str]], widths: str) -> str:
    """Return the reST for a table whose first row is its header."""
    body = "".join(
        "*\n" + indent("".join("-\n" + indent(cell, "  ") + "\n" for cell in row), "  ")
        for row in rows
    )
    options = ":header-rows: 1", f":widths: {widths}", ":class: equivalents"
    return block("list-table::", body, *options)


def setup(app: Sphinx) -> ExtensionMetadata:
    app.add_directive("equivalents", Equivalents)
    app.add_directive("gallery", Gallery)
    app.add_directive("latex-options", LatexOptions)
    return {"parallel_read_safe": True}
