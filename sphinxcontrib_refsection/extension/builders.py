"""What a builder can do."""

from __future__ import annotations

from sphinx.builders import Builder
from sphinx.builders.singlehtml import SingleFileHTMLBuilder


def merges_pages(builder: Builder) -> bool:
    """Such a builder writes its whole output every time."""
    return builder.format in ("latex", "texinfo", "man") or is_single_page(builder)


def is_single_page(builder: Builder) -> bool:
    return isinstance(builder, SingleFileHTMLBuilder)


def runs_scripts(builder: Builder) -> bool:
    """E-book readers and help viewers are not to be relied on for it."""
    return builder.format == "html" and not getattr(builder, "embedded", False)
