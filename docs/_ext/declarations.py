"""The directive ``declared``, which makes the reference from the declarations in the code."""

from __future__ import annotations

import inspect
import re
from collections.abc import Iterator

from docutils import nodes
from rst_snippets import block
from sphinx.application import Sphinx
from sphinx.pycode import ModuleAnalyzer
from sphinx.util.docutils import SphinxDirective
from sphinx.util.typing import ExtensionMetadata

from sphinxcontrib_refsection.extension.reading.directives import DIRECTIVES
from sphinxcontrib_refsection.extension.reading.roles import BIBLATEX_ROLES, SHORT_ROLES
from sphinxcontrib_refsection.extension.settings import SETTINGS
from sphinxcontrib_refsection.problems import ProblemKind
from sphinxcontrib_refsection.styles.forms import FORM_VARIANTS, FORMS
from sphinxcontrib_refsection.styles.options import OPTIONS

_HEADINGS = {
    "citation_style": "Citations",
    "name_format": "Names",
    "link_titles": "What is printed",
    "language": "Words and dates",
    "period": "Punctuation and fonts",
    "sorting": "Order",
    "layouts": "Parts that you can replace",
}
"""Each stands above this option and those that are declared after it."""


def _rest(doc: str) -> str:
    """A declaration's text, in which code has single backticks."""
    return re.sub(r"(?<!`)`(?!`)", "``", doc)


def _value(name: str, default: object, doc: str) -> str:
    return block(f"confval:: {name}", _rest(doc), f":default: ``{default!r}``")


def settings() -> Iterator[str]:
    for name, setting in SETTINGS.items():
        yield _value(f"refsection_{name}", setting.default, setting.doc)


def options() -> Iterator[str]:
    for name, option in OPTIONS.items():
        if heading := _HEADINGS.get(name):
            yield f"{heading}\n{'-' * len(heading)}\n\n"
        yield _value(name, option.default, option.doc)


def forms() -> Iterator[str]:
    roles = SHORT_ROLES | BIBLATEX_ROLES
    for name, form in (FORMS | FORM_VARIANTS).items():
        also = "".join(f"\n              {role}" for role in roles if roles[role] == name)
        yield block(f"rst:role:: cite:{name}{also}", _rest(form.doc))


def directives() -> Iterator[str]:
    for name, directive in DIRECTIVES.items():
        described = (
            block(
                f"rst:directive:option:: {option}",
                _rest(declared.doc),
                *([f":type: {declared.value}"] if declared.value else []),
            )
            for option, declared in directive.declared.items()
        )
        body = "\n\n".join([inspect.cleandoc(directive.__doc__ or ""), *described])
        yield block(f"rst:directive:: .. {name}:: {directive.argument}", body)


def warnings() -> Iterator[str]:
    docs = ModuleAnalyzer.for_module(ProblemKind.__module__).find_attr_docs()
    for kind in sorted(ProblemKind):
        yield f"``refsection.{kind.value}``\n   {docs['ProblemKind', kind.name][0]}\n\n"


PARTS = {part.__name__: part for part in (settings, options, forms, directives, warnings)}


class Declared(SphinxDirective):
    """``declared:: settings``, or any other of the parts."""

    required_arguments = 1

    def run(self) -> list[nodes.Node]:
        self.env.note_reread()  # Any file of the package may have changed.
        rest = "".join(PARTS[self.arguments[0]]())
        return self.parse_text_to_nodes(rest, allow_section_headings=True)


def setup(app: Sphinx) -> ExtensionMetadata:
    app.add_directive("declared", Declared)
    return {"parallel_read_safe": True}
