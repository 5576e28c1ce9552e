"""The directive ``example``, which shows markup in reST and MyST, and then what it gives.

Its body is reST. A block of Python at its start is shown as conf.py, and gives the style.
"""

from __future__ import annotations

import re
from hashlib import sha256
from pathlib import Path
from textwrap import dedent
from typing import Any, NamedTuple

from docutils import nodes
from rst_snippets import block, tabs
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.util.docutils import SphinxDirective
from sphinx.util.typing import ExtensionMetadata

_EXAMPLE = re.compile(r"^\.\. example::\n((?:\n*   .*\n)+)", re.MULTILINE)
_CONF = re.compile(r"\.\. code-block:: python\n((?:\n*   .*\n)+)")


class Example(NamedTuple):
    """The two parts of the directive's body."""

    conf: str
    rest: str

    @classmethod
    def parse(cls, body: str) -> Example:
        body = dedent(body).strip() + "\n"
        match = _CONF.match(body)
        return (
            cls(dedent(match[1]).strip(), body[match.end() :].strip()) if match else cls("", body)
        )

    @property
    def style_name(self) -> str:
        return "example-" + sha256(self.conf.encode()).hexdigest()[:8]

    def style(self) -> dict[str, Any]:
        settings: dict[str, Any] = {}
        exec(self.conf, settings)
        base = settings.get("refsection_style", "numeric")
        return {"base": base, **settings.get("refsection_options", {})}


def examples_in(page: Path) -> list[Example]:
    return [Example.parse(body) for body in _EXAMPLE.findall(page.read_text("utf-8"))]


def result(rest: str, style: str) -> str:
    """Return markup that renders *rest* in a box, as a refsection of its own."""
    # A box cannot hold sections.
    rest = re.sub(r"(?m)^(\S.*)\n[=-]{3,}$", r".. rubric:: \1", rest)
    return block("container:: result", block("refsection::", rest, f":style: {style}"))


class ExampleDirective(SphinxDirective):
    """The directive ``example``."""

    has_content = True

    def run(self) -> list[nodes.Node]:
        example = Example.parse("\n".join(self.content))
        conf = example.conf and block("code-block:: python", example.conf, ":caption: conf.py")
        shown = conf + tabs(example.rest) + result(example.rest, example.style_name)
        return self.parse_text_to_nodes(shown)


class MarkupDirective(SphinxDirective):
    """``markup``, for a piece that is not complete enough to be rendered."""

    has_content = True

    def run(self) -> list[nodes.Node]:
        return self.parse_text_to_nodes(tabs("\n".join(self.content)))


def name_styles(app: Sphinx, config: Config) -> None:
    """Register the style of each example, since styles must be known before any page is read."""
    examples = [example for page in app.srcdir.glob("*.rst") for example in examples_in(page)]
    config.refsection_styles = {example.style_name: example.style() for example in examples}


def move_footnotes(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    """Show the footnotes of each example in its own box, and not at the end of the page."""
    footnotes = {note["ids"][0]: note for note in doctree.findall(nodes.footnote)}
    for box in list(doctree.findall(nodes.container)):
        marks = box.findall(nodes.footnote_reference) if "result" in box["classes"] else ()
        for note in [footnotes[mark["refid"]] for mark in marks]:
            note.parent.remove(note)
            box.append(note)


def setup(app: Sphinx) -> ExtensionMetadata:
    app.add_directive("example", ExampleDirective)
    app.add_directive("markup", MarkupDirective)
    app.connect("config-inited", name_styles)
    app.connect("doctree-resolved", move_footnotes)
    return {"parallel_read_safe": True}
