"""The Sphinx hooks that fill placeholders, timed so that other extensions see ordinary nodes."""

from __future__ import annotations

from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.transforms.post_transforms import SphinxPostTransform
from sphinx.util.nodes import process_only_nodes

from ...records.results import ResolvedCitation
from ...text.rich import spans
from ..build import collector_paused
from ..domain import domain_of
from ..placeholders import placeholders_in, slot_of

_FILLED = "refsection_filled"
"""Marks a filled document. It is a Python attribute, as the XML builder writes node attributes."""


class FillPlaceholders(SphinxPostTransform):
    """Replaces the placeholders in a tree that is about to be written."""

    default_priority = 450  # After `only` is pruned, and before footnotes and links are gathered.

    def run(self, **kwargs: Any) -> None:
        domain = domain_of(self.env)
        resolution, builder = domain.resolution, domain.builder
        if not (resolution and builder) or hasattr(self.document, _FILLED):
            return
        if (
            resolution.automatic_lists or any(placeholders_in(self.document))
        ) and self.should_fill():
            from .fill import Filling

            if self.default_priority < FillPlaceholders.default_priority:
                process_only_nodes(self.document, builder.tags)
            setattr(self.document, _FILLED, True)
            with collector_paused():
                Filling(self.document, self.env.docname, builder, resolution).run()

    def should_fill(self) -> bool:
        """Return whether to fill the tree at this priority, instead of leaving it for later."""
        return True


class FillBeforeThemes(FillPlaceholders):
    """Fills the placeholders of an HTML page before themes shorten its links, at priority 400."""

    default_priority = 399
    formats = ("html",)


class FillBeforeSidenotes(FillBeforeThemes):
    """Fills the placeholders of an HTML page first of all, if it has footnote citations.

    Themes turn footnotes into sidenotes at priority 1, so the footnotes must exist by then.
    """

    default_priority = 0

    def should_fill(self) -> bool:
        resolution = domain_of(self.env).resolution
        assert resolution
        outputs = (resolution.outputs.get(slot_of(node)) for node in placeholders_in(self.document))
        citations = (output for output in outputs if isinstance(output, ResolvedCitation))
        return any(any(spans(citation.text, "footnote")) for citation in citations)


def fill_copies(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    """Resolve the citations and headings that other extensions have copied into a page.

    This runs late in ``doctree-resolved``, after those extensions have made their copies.
    """
    domain = domain_of(app.env)
    if not (domain.originals and domain.resolution and domain.builder):
        return
    from .fill import Filling

    headings = domain.originals.unresolved_headings(doctree, docname)
    for unresolved, final in [*headings, *domain.originals.unresolved_titles_in_html(doctree)]:
        unresolved.parent.replace(unresolved, nodes.Text(final))
    if domain.originals.stamp_copies(doctree):
        Filling(doctree, docname, domain.builder, domain.resolution, only_copies=True).run()
