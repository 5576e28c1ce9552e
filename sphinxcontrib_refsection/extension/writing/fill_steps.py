"""The moments at which placeholders are filled, so that other extensions see ordinary nodes."""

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
"""An attribute of the Python object, since the XML builder would write one of the node."""


class FillPlaceholders(SphinxPostTransform):
    """Replaces the placeholders in a tree that is about to be written."""

    default_priority = 450  # After `only` is pruned, and before footnotes and links are gathered.

    def run(self, **kwargs: Any) -> None:
        domain = domain_of(self.env)
        resolution, builder = domain.resolution, domain.builder
        if not (resolution and builder) or hasattr(self.document, _FILLED):
            return
        if (resolution.automatic_lists or any(placeholders_in(self.document))) and self.is_due():
            from .fill import Filling

            if self.default_priority < FillPlaceholders.default_priority:
                process_only_nodes(self.document, builder.tags)
            setattr(self.document, _FILLED, True)
            with collector_paused():
                Filling(self.document, self.env.docname, builder, resolution).run()

    def is_due(self) -> bool:
        return True


class FillBeforeThemes(FillPlaceholders):
    """Fills a web page earlier, since themes shorten links at 400."""

    default_priority = 399
    formats = ("html",)


class FillBeforeSidenotes(FillBeforeThemes):
    """Fills a web page that has footnote citations first of all, since themes move those at 1."""

    default_priority = 0

    def is_due(self) -> bool:
        resolution = domain_of(self.env).resolution
        assert resolution
        outputs = (resolution.outputs.get(slot_of(one)) for one in placeholders_in(self.document))
        citations = (output for output in outputs if isinstance(output, ResolvedCitation))
        return any(any(spans(citation.text, "footnote")) for citation in citations)


def fill_copies(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    """Give labels to what other extensions have copied into a tree, after the last of them."""
    domain = domain_of(app.env)
    if not (domain.originals and domain.resolution and domain.builder):
        return
    from .fill import Filling

    headings = domain.originals.typed_headings(doctree, docname)
    for typed, final in [*headings, *domain.originals.typed_titles_in_html(doctree)]:
        typed.parent.replace(typed, nodes.Text(final))
    if domain.originals.stamp_copies(doctree):
        Filling(doctree, docname, domain.builder, domain.resolution, only_copies=True).run()
