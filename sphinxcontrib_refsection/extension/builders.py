"""Tells what a Sphinx builder supports, and which conditional content it includes."""

from __future__ import annotations

from pathlib import Path

from docutils import nodes
from sphinx import addnodes
from sphinx.builders import Builder
from sphinx.builders.html import StandaloneHTMLBuilder
from sphinx.builders.singlehtml import SingleFileHTMLBuilder
from sphinx.ext.ifconfig import ifconfig


def merges_pages(builder: Builder) -> bool:
    """Return whether the builder merges all pages into one document, rewritten on every build."""
    return builder.format in ("latex", "texinfo", "man") or is_single_page(builder)


def is_single_page(builder: Builder) -> bool:
    return isinstance(builder, SingleFileHTMLBuilder)


def supports_javascript(builder: Builder) -> bool:
    """Return whether the output can run JavaScript: HTML can, but EPUB and help files cannot."""
    return builder.format == "html" and not getattr(builder, "embedded", False)


def has_sidenotes(builder: Builder) -> bool:
    """Return whether the theme moves footnotes into the margin."""
    return builder.format == "html" and bool(builder.config.html_theme_options.get("use_sidenotes"))


def writes_web_pages(builder: Builder) -> bool:
    """Return whether the builder writes pages as HTML files with their ids unchanged.

    This is false for e-books.
    """
    return supports_javascript(builder) and getattr(builder, "out_suffix", "").endswith("html")


def appendices(builder: Builder) -> tuple[str, ...]:
    """Return the docnames in the builder's appendices setting, such as ``latex_appendices``."""
    return tuple(getattr(builder.config, f"{builder.format}_appendices", ()))


def output_file(builder: Builder, docname: str) -> Path | None:
    """Return the file that the builder writes a page to, or ``None`` if that is unknown."""
    if isinstance(builder, StandaloneHTMLBuilder):
        return Path(builder.get_outfilename(docname))
    suffix = getattr(builder, "out_suffix", None)
    return Path(builder.outdir, docname + suffix) if suffix else None


_IFCONFIG = "ifconfig:"
TODO = _IFCONFIG + "todo_include_todos"
ADDRESSES_IN_FOOTNOTES = _IFCONFIG + "builder == 'latex' and latex_show_urls == 'footnote'"


def condition_of(node: nodes.Element) -> tuple[str, ...]:
    """Return the condition under which an ``only``, ``ifconfig`` or ``todo`` node is printed.

    The result is ``(condition,)``, or ``()`` for any other node, so that the conditions of nested
    nodes can be added together.
    """
    if isinstance(node, addnodes.only):
        return (node["expr"],)
    if node.tagname == "todo_node":
        return (TODO,)
    return (_IFCONFIG + node["expr"],) if isinstance(node, ifconfig) else ()


def holds(builder: Builder, condition: str) -> bool:
    """Return whether a condition from ``condition_of`` is true for this builder.

    As in Sphinx, an invalid condition is true for ``only`` and false for ``ifconfig``. Sphinx
    itself warns about it.
    """
    expression = condition.removeprefix(_IFCONFIG)
    is_only = expression == condition
    try:
        if is_only:
            return builder.tags.eval_condition(expression)
        # Evaluate the expression as sphinx.ext.ifconfig will when the page is written.
        names = {value.name: value.value for value in builder.config}
        return bool(eval(expression, {**names, **vars(builder.config), "builder": builder.name}))
    except Exception:
        return is_only
