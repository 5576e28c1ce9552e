"""Loads what the later steps need: refsections, styles and libraries. Also defines add-ons."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial
from typing import NamedTuple, Protocol

from ..library import Library
from ..problems import Problem
from ..records.outline import Cite, Listing, Outline, Slot, replace_citations
from ..records.results import ResolvedRefsection
from ..records.settings import Build, Settings
from ..styles.protocol import Style
from .autosummary import find_copies, without_copies
from .hints import unknown_sources, unread_citation_hint
from .keys import ambiguous_citations, real_citations
from .refsections import Claim, Refsection, Structure, find_refsections
from .sources import LoadedSources, load_sources, missing_files
from .style_choice import choose_styles, form_problems, misspelt_types


class Project(NamedTuple):
    """Everything that resolving needs: the pages' outlines, settings, refsections and their data.

    ``styles``, ``libraries`` and ``source_digests`` are keyed by refsection id.
    """

    outlines: Mapping[str, Outline]
    settings: Settings
    build: Build
    structure: Structure
    styles: Mapping[str, Style]
    libraries: Mapping[str, Library]
    source_digests: Mapping[str, str]
    copies: Mapping[Slot, Slot]
    """The original of each citation that autosummary has copied."""
    problems: Sequence[Problem]
    """The problems that were found while loading."""
    addon: Addon | None
    """The add-on, or ``None`` if it handles no citation or list in this project."""

    def title(self, docname: str) -> str:
        """Return a page's title for use as link text, or its docname if it has no title."""
        return self.outlines[docname].title or docname


class Addon(Protocol):
    """The interface through which the ``compat`` package takes over some citations and lists.

    sphinxcontrib-bibtex's roles and directives follow other rules than ours. They create the usual
    ``Cite`` and ``Listing`` records, with extra data in the ``addon`` field. A record that the
    add-on takes over is called a claim.
    """

    def claims(self, item: Cite | Listing, home: Refsection) -> bool:
        """Check whether the add-on takes over a citation or list. *home* is its refsection."""

    def key_prefixes(self, claims: Sequence[Claim]) -> list[str]:
        """Return the prefixes that a cited key may have, as declared by the add-on's lists."""

    def fingerprint(self, project: Project) -> str | None:
        """Return a digest of the add-on's citations, lists and styles, or ``None`` not to cache."""

    def resolve(
        self, project: Project, refsections: Sequence[Refsection]
    ) -> list[ResolvedRefsection]:
        """Resolve the add-on's own citations and lists, and all of *refsections* too.

        This is called in place of ``resolve_refsections``.
        """


def load_project(
    outlines: Mapping[str, Outline], settings: Settings, build: Build, addon: Addon | None = None
) -> Project:
    """Find the project's refsections, and load the style and the bibliography files of each.

    No bibliography file is read if the project has no citations or lists.
    """
    copies = find_copies(outlines)
    outlines = without_copies(outlines, copies)
    structure, read_sources = _find_structure(outlines, settings, build, addon)
    styles, style_problems = choose_styles(structure, settings)
    problems = [*structure.problems, *missing_files(structure, settings)]
    problems += [*style_problems, *form_problems(structure, styles)]
    problems += unknown_sources(structure, outlines, settings)
    problems += unread_citation_hint(structure, settings, read_sources)
    libraries: dict[str, Library] = {}
    digests: dict[str, str] = {}
    if structure.used() or structure.claims:
        libraries, digests, file_problems = read_sources()
        problems += [*file_problems, *misspelt_types(styles, libraries, settings)]
    addon = addon if structure.claims else None
    return Project(
        outlines, settings, build, structure, styles, libraries, digests, copies, problems, addon
    )


def _find_structure(
    outlines: Mapping[str, Outline], settings: Settings, build: Build, addon: Addon | None
) -> tuple[Structure, Callable[[], LoadedSources]]:
    """Assign the contents of all pages to refsections.

    Return that structure, and a function that reads the bibliography files when first called.

    If there are ambiguous citations such as ``@word``, the pages are walked twice. The first pass
    finds each refsection's library, which tells whether the word is a key. The second pass uses the
    corrected citations, which can change anchors, "ibid." and automatic lists.
    """
    claims = addon.claims if addon else None
    structure = find_refsections(outlines, settings, build, claims)
    read_sources = cache(partial(load_sources, structure, settings))
    if ambiguous := ambiguous_citations(structure):
        prefixes = addon.key_prefixes(structure.claims) if addon else []
        real = real_citations(ambiguous, read_sources().libraries, prefixes)
        structure = find_refsections(replace_citations(outlines, real), settings, build, claims)
    return structure, read_sources
