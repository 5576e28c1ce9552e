"""BibLaTeX-style citations and bibliographies for Sphinx.

A tour, in the order in which a citation meets the parts:

1. ``extension/`` reads the roles and directives of each page into an outline (``records/``).
2. ``resolve/`` sorts the outlines into refsections, and looks up each key in the .bib files.
3. ``bibtex/`` parses the entry into a ``Reference`` (``model/``); ``latex/`` reads its fields.
4. ``styles/`` labels the entry and formats it as rich text (``text/``), using ``locales/``.
5. ``extension/writing/`` turns that text into HTML, LaTeX or plain nodes.

docs/architecture.rst follows this path in detail. This module holds the public names.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from sphinx.application import Sphinx
    from sphinx.util.typing import ExtensionMetadata

    from .locales.locale import Locale
    from .model.dates import Date, parse_date
    from .model.field_values import field_value
    from .model.names import Name, Names, family_names
    from .model.reference import Label, Reference
    from .problems import Location, Problem, ProblemKind, SettingError
    from .styles.native.blocks import EntryParts, Layout
    from .styles.options import StyleOptions
    from .styles.presets import alphabetic, authoryear, default_terms, numeric
    from .styles.protocol import (
        Citation,
        CitedWork,
        Context,
        Formatter,
        PrintedEntry,
        Style,
        link_to_entry,
    )
    from .styles.registry import style
    from .text.punctuation import prose, unpunctuated
    from .text.rich import (
        EMPTY,
        Content,
        Text,
        code,
        color,
        concat,
        css_class,
        emph,
        has_link,
        join,
        link,
        nn,
        quote,
        smallcaps,
        strong,
        subscript,
        superscript,
        without_end,
        wrap,
    )

__version__ = "0.1.0"

# `setup` is left out. If conf.py imported it with *, Sphinx would call it as the project's own
# setup function, and so load the extension twice.
__all__ = [
    "EMPTY", "Citation", "CitedWork", "Content", "Context", "Date", "EntryParts", "Formatter",
    "Label", "Layout", "Locale", "Location", "Name", "Names", "PrintedEntry", "Problem",
    "ProblemKind", "Reference", "SettingError", "Style", "StyleOptions", "Text", "alphabetic",
    "authoryear", "code", "color", "concat", "css_class", "default_terms", "emph", "family_names",
    "field_value", "has_link", "join", "link", "link_to_entry", "nn", "numeric", "parse_date",
    "prose", "quote", "smallcaps", "strong", "style", "subscript", "superscript", "unpunctuated",
    "without_end", "wrap",
]  # fmt: skip

# The public names load on first use, so that a project that cites nothing does not wait for them.
_PUBLIC_MODULES = """
    problems text.rich text.punctuation model.dates model.names model.reference model.field_values
    locales.locale styles.options styles.protocol styles.native.blocks styles.presets
    styles.registry
""".split()


def __getattr__(name: str) -> Any:
    if name in __all__:
        for module_name in _PUBLIC_MODULES:
            module = import_module(f".{module_name}", __name__)
            if hasattr(module, name):
                return getattr(module, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


def setup(app: Sphinx) -> ExtensionMetadata:
    """Register the extension with Sphinx."""
    from . import extension

    return extension.setup(app)
