"""Directives that show a file of a project in roots/, and what a page of that project gives."""

from __future__ import annotations

import json
import subprocess
import sys
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from bs4 import BeautifulSoup
from docutils import nodes
from rst_snippets import block, tabs
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective
from sphinx.util.typing import ExtensionMetadata

ROOTS = Path(__file__).parents[2] / "roots"


class ProjectFile(SphinxDirective):
    """``project-file:: cv/conf.py``"""

    required_arguments = 1

    def run(self) -> list[nodes.Node]:
        path = ROOTS / self.arguments[0]
        self.env.note_dependency(str(path))
        source = path.read_text("utf-8")
        if path.suffix == ".rst":
            return self.parse_text_to_nodes(tabs(source))
        language = "python" if path.suffix == ".py" else "bibtex"
        caption = f":caption: {path.name}"
        return self.parse_text_to_nodes(block(f"code-block:: {language}", source, caption))


class ProjectResult(SphinxDirective):
    """``project-result:: cv/index``"""

    required_arguments = 1

    def run(self) -> list[nodes.Node]:
        project, _, docname = self.arguments[0].partition("/")
        for path in (ROOTS / project).glob("*.*"):
            self.env.note_dependency(str(path))
        html = nodes.raw("", _as_picture(_bodies(project)[docname]), format="html")
        return [nodes.container("", html, classes=["result"])]


@cache
def _bodies(project: str) -> dict[str, str]:
    with TemporaryDirectory() as out:
        command = [sys.executable, "-m", "sphinx", "-qW", "-b", "json", ROOTS / project, out]
        subprocess.run(command, check=True)
        pages = {path.stem: json.loads(path.read_bytes()) for path in Path(out).glob("*.fjson")}
    return {docname: page.get("body", "") for docname, page in pages.items()}


def _as_picture(html: str) -> str:
    """A page without what would lead nowhere, or be taken for a part of the manual."""
    page = BeautifulSoup(html, "html.parser")
    for tag in page.select(".headerlink, .toctree-wrapper, template"):
        tag.decompose()
    for tag in page.select("section"):
        tag.unwrap()
    for tag in page.select("h1, h2, h3"):
        tag.name, tag["class"] = "p", f"result-{tag.name}"
    for tag in page.select("[id]"):
        del tag["id"]
    for tag in page.select("a:not([href^=http])"):
        del tag["href"]
    return str(page)


def setup(app: Sphinx) -> ExtensionMetadata:
    app.add_directive("project-file", ProjectFile)
    app.add_directive("project-result", ProjectResult)
    return {"parallel_read_safe": True}
