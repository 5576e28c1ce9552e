"""The gallery of styles, and the tables from other systems' commands to ours."""

from __future__ import annotations

import re
from pathlib import Path
from textwrap import indent

import yaml
from docutils import nodes
from examples import result
from rst_snippets import block
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective
from sphinx.util.typing import ExtensionMetadata

from sphinxcontrib_refsection.styles.builtin import BUILT_IN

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
    """The table from one other system's commands to ours."""

    required_arguments = 1

    def run(self) -> list[nodes.Node]:
        self.env.note_dependency(str(EQUIVALENTS))
        rows = yaml.safe_load(EQUIVALENTS.read_text("utf-8"))[self.arguments[0]]
        table = [[self.arguments[0], "Here", "Gives"], *map(self.cells, rows)]
        body = "".join(
            "*\n" + indent("".join("-\n" + indent(cell, "  ") + "\n" for cell in row), "  ")
            for row in table
        )
        options = ":header-rows: 1", ":widths: 2 5 2", ":class: equivalents"
        return self.parse_text_to_nodes(block("list-table::", body, *options))

    def cells(self, row: dict[str, str]) -> list[str]:
        style = f"In ``{row['style']}``:\n\n" if "style" in row else ""
        code = [
            block(f"code-block:: {language}", row[name])
            for name, language in CODE_LANGUAGES.items()
            if name in row
        ]
        shown = re.sub(r"(\W)", r"\\\1", str(row.get("shows", ""))).replace("\\ ", " ")
        return [f"``{row['theirs']}``", style + "".join(code) + row.get("note", ""), shown]


def setup(app: Sphinx) -> ExtensionMetadata:
    app.add_directive("equivalents", Equivalents)
    app.add_directive("gallery", Gallery)
    return {"parallel_read_safe": True}
