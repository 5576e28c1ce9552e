"""Copies our stylesheet, script and LaTeX package to the output, and adds scripts to pages."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.locale import _

from ..cache import write_if_changed
from . import builders
from .log import cannot_write, log
from .writing.nodes import HAS_FORMULAS, NEEDS_SCRIPT

_STATIC = Path(__file__).parent / "static"


STYLESHEET, _SCRIPT, LATEX_PACKAGE = "refsection.css", "refsection.js", "sphinxrefsection"


def _copy(name: str, folder: Path) -> None:
    try:
        write_if_changed(folder / name, (_STATIC / name).read_bytes())
    except OSError as error:
        log(cannot_write(folder / name, error))


def copy_files(app: Sphinx, env: BuildEnvironment) -> None:
    """Copy the static files that this builder needs into its output folder."""
    builder = app.builder
    folder = Path(builder.outdir)
    if builder.format == "latex":
        _copy(f"{LATEX_PACKAGE}.sty", folder)
    elif builder.format == "html":
        _copy(STYLESHEET, folder / "_static")
        if builders.supports_javascript(builder):
            _copy(_SCRIPT, folder / "_static")


def add_script(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: nodes.document | None
) -> None:
    """Add our JavaScript to a page that has hover cards, or BibTeX for the reader to copy."""
    if doctree and doctree.get(NEEDS_SCRIPT) and builders.supports_javascript(app.builder):
        from ..locales.locale import find_locale

        references = find_locale(app.config.language).term("references")
        attributes: dict[str, Any] = {
            "data-references": references[:1].upper() + references[1:],
            "data-footnotes": str(_("Footnotes")),
        }
        app.add_js_file(_SCRIPT, loading_method="defer", **attributes)


def ask_for_mathjax(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: nodes.document | None
) -> None:
    """Make Sphinx load MathJax on a page whose references contain formulas.

    Before 8.2, Sphinx loads MathJax only if the page already had formulas when it was read.
    """
    pages_with_formulas = app.env.domaindata["math"].get("has_equations")
    if doctree and doctree.get(HAS_FORMULAS) and pages_with_formulas is not None:
        pages_with_formulas[page] = True
