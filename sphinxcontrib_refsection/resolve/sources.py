"""Reads the bibliography files and inline entries that each refsection can cite from."""

from __future__ import annotations

import os
from functools import cache
from pathlib import Path
from typing import NamedTuple

from ..bibtex.source import read_text
from ..cache import digest, file_digest
from ..library import SUFFIXES, Library, read_bibliography
from ..model.manual import ManualSource
from ..model.source import Source
from ..problems import Problem, ProblemKind, nearest
from ..records.outline import BibFile, BibText, ResourceItem
from ..records.settings import Settings
from .refsections import Refsection, Structure


class LoadedSources(NamedTuple):
    """The library and source digest of each refsection, by id, and any problems in the files."""

    libraries: dict[str, Library]
    digests: dict[str, str]
    problems: list[Problem]


def load_sources(structure: Structure, settings: Settings) -> LoadedSources:
    """Read the bibliography files and inline entries of all refsections, and compute digests."""
    # The digests come first, so that a file saved in between counts as changed in the next build.
    digests = _digests(structure, settings)
    libraries, problems = load_libraries(structure, settings)
    return LoadedSources(libraries, digests, problems)


def _digests(structure: Structure, settings: Settings) -> dict[str, str]:
    """Return a digest of the files and inline entries that each refsection can cite, by its id."""
    cached_file_digest = cache(file_digest)
    digests: dict[str, str] = {}
    for refsection in structure.refsections:
        items = _resources(refsection, settings)
        contents = [cached_file_digest(item.path) for item in items if isinstance(item, BibFile)]
        outer = refsection.outer and digests[refsection.outer.id]
        digests[refsection.id] = digest((outer, items, contents))
    return digests


def _resources(refsection: Refsection, settings: Settings) -> list[ResourceItem]:
    """Return the files, inline BibTeX and ``bib-entry`` items that a refsection itself adds.

    The outermost refsection also gets the files in conf.py. Each file is returned only once.
    """
    from_settings = () if refsection.outer else (*settings.overrides, *settings.bibfiles)
    items = [*from_settings, *refsection.resources]
    unique: dict[str | int, ResourceItem] = {}
    for index, item in enumerate(items):
        unique.setdefault(item.path if isinstance(item, BibFile) else index, item)
    return list(unique.values())


def _overrides(item: ResourceItem) -> bool:
    return isinstance(item, BibFile) and item.overrides


def _is_missing(item: ResourceItem) -> bool:
    return isinstance(item, BibFile) and not os.path.isfile(item.path)


def missing_files(structure: Structure, settings: Settings) -> list[Problem]:
    """Return a warning for each missing bibliography file, located at the line that names it.

    No file is opened.
    """
    return [
        Problem(ProblemKind.MISSING_FILE, _missing_message(item.path), item.location)
        for refsection in structure.refsections
        for item in _resources(refsection, settings)
        if isinstance(item, BibFile) and _is_missing(item)
    ]


def load_libraries(
    structure: Structure, settings: Settings
) -> tuple[dict[str, Library], list[Problem]]:
    """Read the sources, and return each refsection's library by id and the files' problems."""

    @cache  # Each file is read once, however many refsections add it.
    def from_file(path: str, id: str) -> Source:
        return read_bibliography(Path(path), id, settings.encoding, settings.language)

    def source(item: ResourceItem) -> Source:
        if isinstance(item, BibFile):
            return from_file(item.path, item.source)
        if isinstance(item, BibText):
            return read_text(item.text, item.source, item.location)
        return ManualSource(item.key, item.body, item.mark, item.location)

    libraries: dict[str, Library] = {}
    problems = []
    for refsection in structure.refsections:
        library = libraries[refsection.outer.id] if refsection.outer else None
        if refsection.resources or not library:
            items = _resources(refsection, settings)
            items = [item for item in items if not _is_missing(item)]
            sources = [source(item) for item in items if not _overrides(item)]
            overrides = [source(item) for item in items if _overrides(item)]
            library = Library(sources, macros=settings.macros, outer=library, overrides=overrides)
            problems += library.problems()
        libraries[refsection.id] = library
    return libraries, problems


def _missing_message(path: str) -> str:
    """Return the message for a missing file, suggesting a similar file name in the same folder."""
    folder, name = os.path.split(path)
    try:
        stems = {
            Path(other).stem: other for other in os.listdir(folder) if other.endswith(SUFFIXES)
        }
    except (OSError, ValueError):
        stems = {}
    match = nearest(Path(name).stem, stems)
    advice = f"did you mean {stems[match]!r}?" if match else "correct the path"
    return f"bibliography file {path} not found; {advice}"
