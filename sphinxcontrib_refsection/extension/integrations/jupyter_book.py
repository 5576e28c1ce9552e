"""Keeps lists unnumbered and in their place under the extensions that Jupyter Book loads."""

from __future__ import annotations

from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.transforms.post_transforms import SphinxPostTransform

from ..domain import domain_of
from ..reading.list_headings import automatic_section_id

_FOLLOWS_PAGES = "refsection_follows_pages"


class UnnumberedEntries:
    """Hides the unnumbered entries of tables of contents while sections are being numbered.

    This is for sphinx-multitoc-numbering, which ignores ``skip_section_number``.
    sphinx-external-toc loads that extension in place of Sphinx's own numbering.
    """

    def __init__(self) -> None:
        self._wrappers: list[nodes.container] = []

    def hide(self, app: Sphinx, env: BuildEnvironment) -> list[str]:
        """Wrap each unnumbered entry in a container, so that the numbering skips it.

        Return an empty list, since ``env-get-updated`` expects the pages to write again.
        """
        if "sphinx_multitoc_numbering" not in app.extensions:
            return []
        for toc in env.tocs.values():
            for entry in list(toc.findall(addnodes.compact_paragraph)):
                if "skip_section_number" in entry:
                    for reference in entry.findall(nodes.reference):
                        # sphinx-external-toc reads this attribute of every link.
                        reference["secnumber"] = None
                    entry.parent.replace(entry, wrapper := nodes.container())
                    wrapper.append(entry)
                    self._wrappers.append(wrapper)
        return []

    def show(self, app: Sphinx, env: BuildEnvironment) -> list[str]:
        """Unwrap the entries that ``hide`` wrapped, and return an empty list of pages."""
        while self._wrappers:
            wrapper = self._wrappers.pop()
            wrapper.parent.replace(wrapper, wrapper.children[0])
        return []


class MarkListsAfterPages(SphinxPostTransform):
    """Marks each automatic list that follows a toctree, for ``MoveListsAfterPages``.

    It runs before sphinx-jupyterbook-latex moves the toctrees.
    """

    default_priority = 690
    formats = ("latex",)

    def run(self, **kwargs: Any) -> None:
        resolution = domain_of(self.env).resolution
        if not resolution or "sphinx_jupyterbook_latex" not in self.config.extensions:
            return
        automatic = set(map(automatic_section_id, resolution.automatic_lists))
        for section in self.document.findall(nodes.section):
            if automatic.intersection(section["ids"]):
                before = section.parent.children[: section.parent.index(section)]
                section[_FOLLOWS_PAGES] = any(
                    node.next_node(addnodes.start_of_file) for node in before
                )


class MoveListsAfterPages(SphinxPostTransform):
    """Moves each list that ``MarkListsAfterPages`` marked back to the place after its toctree.

    By this time sphinx-jupyterbook-latex has moved each toctree to the end of its section or of the
    whole book.
    """

    default_priority = 710
    formats = ("latex",)

    def run(self, **kwargs: Any) -> None:
        for section in list(self.document.findall(nodes.section)):
            if section.attributes.pop(_FOLLOWS_PAGES, False):
                is_root = section["docname"] == self.document.get("docname")
                parent = self.document if is_root else section.parent
                section.parent.remove(section)
                parent.append(section)
