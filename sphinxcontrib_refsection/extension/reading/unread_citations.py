"""Finds ``[@key]`` in Markdown pages when ``refsection_pandoc_citations`` is off."""

from __future__ import annotations

from docutils import nodes
from docutils.utils import get_source_line
from sphinx.util import get_filetype

from ...problems import Location
from ...records.outline import UnreadCitation
from .pandoc_syntax import bracketed_keys

_VERBATIM = (nodes.literal, nodes.math, nodes.raw, nodes.FixedTextElement)


def unread_citations(
    text: nodes.Text, document: nodes.document, only: tuple[str, ...]
) -> list[UnreadCitation]:
    """Return a record for each ``[@key]`` in *text* that was not parsed as a citation.

    The result is empty unless the page is Markdown and ``refsection_pandoc_citations`` is off.
    Code, formulas and raw text are ignored.
    """
    env, keys = document.settings.env, bracketed_keys(text)
    if not keys or env.config.refsection_pandoc_citations:
        return []
    filetype = get_filetype(env.config.source_suffix, env.doc2path(env.docname))
    if filetype not in ("markdown", "myst-nb"):
        return []
    ancestor = text.parent
    while ancestor is not None:
        if isinstance(ancestor, _VERBATIM):
            return []
        ancestor = ancestor.parent
    source, line = get_source_line(text.parent)
    location = Location(str(source or document["source"]), line or 0)
    return [UnreadCitation(location, only, key) for key in keys]
