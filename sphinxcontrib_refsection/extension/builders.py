"""What a builder can do, and what it leaves out."""

from __future__ import annotations

from pathlib import Path

from docutils import nodes
from sphinx import addnodes
from sphinx.builders import Builder
from sphinx.builders.html import StandaloneHTMLBuilder
from sphinx.builders.singlehtml import SingleFileHTMLBuilder
from sphinx.ext.ifconfig import ifconfig


def merges_pages(builder: Builder) -> bool:
    """Whether the output is one document, which is written whole every time."""
    return builder.format in ("latex", "texinfo", "man") or is_single_page(builder)


def is_single_page(builder: Builder) -> bool:
    return isinstance(builder, SingleFileHTMLBuilder)


def supports_javascript(builder: Builder) -> bool:
    """Whether the output can run our script: HTML, but not EPUB or help files."""
    return builder.format == "html" and not getattr(builder, "embedded", False)


def has_sidenotes(builder: Builder) -> bool:
    """Return whether the theme moves footnotes into the margin."""
    return builder.format == "html" and bool(builder.config.html_theme_options.get("use_sidenotes"))


def writes_web_pages(builder: Builder) -> bool:
    """Whether each page is a file of HTML that keeps its ids, which an e-book does not."""
    return supports_javascript(builder) and getattr(builder, "out_suffix", "").endswith("html")


def appendices(builder: Builder) -> tuple[str, ...]:
    """The pages that the builder puts after those of the toctrees."""
    return tuple(getattr(builder.config, f"{builder.format}_appendices", ()))


def output_file(builder: Builder, docname: str) -> Path | None:
    """The file that a page is written to, if the builder tells."""
    if isinstance(builder, StandaloneHTMLBuilder):
        return Path(builder.get_outfilename(docname))
    suffix = getattr(builder, "out_suffix", None)
    return Path(builder.outdir, docname + suffix) if suffix else None


_IFCONFIG = "ifconfig:"
TODO = _IFCONFIG + "todo_include_todos"
ADDRESSES_IN_FOOTNOTES = _IFCONFIG + "builder == 'latex' and latex_show_urls == 'footnote'"


def condition_of(node: nodes.Element) -> tuple[str, ...]:
    """The condition under which ``only``, ``ifconfig`` or ``todo`` keeps its content, if any."""
    if isinstance(node, addnodes.only):
        return (node["expr"],)
    if node.tagname == "todo_node":
        return (TODO,)
    return (_IFCONFIG + node["expr"],) if isinstance(node, ifconfig) else ()


def holds(builder: Builder, condition: str) -> bool:
    """Whether a condition from ``condition_of`` is true for this builder.

    A faulty one counts as Sphinx counts it, and Sphinx warns of it.
    """
    expression = condition.removeprefix(_IFCONFIG)
    is_only = expression == condition
    try:
        if is_only:
            return builder.tags.eval_condition(expression)
        # The same Python that sphinx.ext.ifconfig evaluates when the page is written.
        names = {value.name: value.value for value in builder.config}
        return bool(eval(expression, {**names, **vars(builder.config), "builder": builder.name}))
    except Exception:
        return is_only
