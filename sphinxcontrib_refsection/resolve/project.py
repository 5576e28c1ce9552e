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
    """The input of every step. Styles, libraries and digests are keyed by refsection id."""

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
    """The add-on, if it has claimed anything."""

    def title(self, docname: str) -> str:
        """Return the text for a link to a page."""
        return self.outlines[docname].title or docname


class Addon(Protocol):
    """An extension whose citations and lists follow other rules than ours.

    Its roles and directives leave the usual records, with its own data in their ``addon`` field.
    """

    def claims(self, item: Cite | Listing, home: Refsection) -> bool:
        """Return whether the add-on resolves *item*, which then is no part of *home*."""

    def key_prefixes(self, claims: Sequence[Claim]) -> list[str]:
        """Return the prefixes that the claimed lists allow before a cited key."""

    def fingerprint(self, project: Project) -> str | None:
        """Return a digest of the claims and their styles, or ``None`` to prevent caching."""

    def resolve(
        self, project: Project, refsections: Sequence[Refsection]
    ) -> list[ResolvedRefsection]:
        """Resolve the claims and all used *refsections*, in place of ``resolve_refsections``."""


def load_project(
    outlines: Mapping[str, Outline], settings: Settings, build: Build, addon: Addon | None = None
) -> Project:
    """Find the refsections with their styles and libraries. Read no file if nothing is cited."""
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
    """Return the refsections, and a function that reads their sources on its first call.

    An ambiguous citation such as ``@word`` needs a second pass. Only the library of its refsection
    can tell what it cites, and the libraries are known only after a pass over all pages. The answer
    then changes anchors, "ibid." and automatic lists, though not which refsections exist.
    """
    claims = addon.claims if addon else None
    structure = find_refsections(outlines, settings, build, claims)
    read_sources = cache(partial(load_sources, structure, settings))
    if ambiguous := ambiguous_citations(structure):
        prefixes = addon.key_prefixes(structure.claims) if addon else []
        real = real_citations(ambiguous, read_sources().libraries, prefixes)
        structure = find_refsections(replace_citations(outlines, real), settings, build, claims)
    return structure, read_sources
