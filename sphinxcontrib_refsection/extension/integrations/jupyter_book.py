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
    """Hides entries from sphinx-multitoc-numbering, which ignores ``skip_section_number``.

    sphinx-external-toc loads it in place of Sphinx's own numbering.
    """

    def __init__(self) -> None:
        self._covers: list[nodes.container] = []

    def hide(self, app: Sphinx, env: BuildEnvironment) -> list[str]:
        if "sphinx_multitoc_numbering" not in app.extensions:
            return []
        for toc in env.tocs.values():
            for entry in list(toc.findall(addnodes.compact_paragraph)):
                if "skip_section_number" in entry:
                    for reference in entry.findall(nodes.reference):
                        reference["secnumber"] = None  # sphinx-external-toc reads it of each.
                    entry.parent.replace(entry, cover := nodes.container())
                    cover.append(entry)
                    self._covers.append(cover)
        return []

    def show(self, app: Sphinx, env: BuildEnvironment) -> list[str]:
        while self._covers:
            cover = self._covers.pop()
            cover.parent.replace(cover, cover.children[0])
        return []


class MarkListsAfterPages(SphinxPostTransform):
    """Notes the automatic lists that follow a toctree, before sphinx-jupyterbook-latex moves it."""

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
    """Moves those lists after their toctrees, which now end the section or the whole book."""

    default_priority = 710
    formats = ("latex",)

    def run(self, **kwargs: Any) -> None:
        for section in list(self.document.findall(nodes.section)):
            if section.attributes.pop(_FOLLOWS_PAGES, False):
                is_root = section["docname"] == self.document.get("docname")
                parent = self.document if is_root else section.parent
                section.parent.remove(section)
                parent.append(section)
