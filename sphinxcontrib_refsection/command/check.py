"""Implements ``sphinx-refsection check``, which reports the errors in all entries.

A build, by contrast, checks only the entries that it prints.
"""

from __future__ import annotations

import glob
import os
from collections.abc import Iterator, Sequence
from pathlib import Path

from ..library import Library, read_bibliography
from ..model.reference import FieldUse, Reference
from ..model.schema import FIELDS, NAME_FIELDS
from ..model.source import Source
from ..problems import FieldFault, Location, Problem, ProblemKind
from ..styles.citations_in_fields import cited_in_fields

_NEVER_PRINTED = ("abstract", "keywords", "options", "langidopts", "relatedoptions")


def find_faults(
    files: Sequence[str], encoding: str | None, language: str, macros: Sequence[str]
) -> list[str]:
    """Check the bibliography *files* together, and return a "path:line: message" for each error."""
    paths = list(dict.fromkeys(Path(file) for argument in files for file in _matches(argument)))
    sources = [read_bibliography(path, str(path), encoding, language) for path in paths]
    library = Library(sources, macros=dict.fromkeys(macros, ""))
    works = [work for work in map(library.find, library.keys()) if work]
    problems = [problem for problem in library.problems() if problem.location]
    for path, source in zip(paths, sources, strict=True):
        unplaced = (problem for problem in source.problems if not problem.location)
        problems += (problem._replace(location=Location(str(path))) for problem in unplaced)
    problems += _repeated_entries(sources, problems)
    problems += _repeated_dois(works)
    problems += (problem for work in works for problem in _faults_of(work, library))
    order = {str(path): number for number, path in enumerate(paths)}
    found = {
        (order.get(place.path, 0), place.line or 1, place.path, problem.message)
        for problem in problems
        if (place := problem.location) and not problem.info
    }
    return [f"{path}:{line}: {message}" for _, line, path, message in sorted(found)]


def _matches(argument: str) -> list[str]:
    """Expand a wildcard argument such as ``*.bib``, since Windows shells do not."""
    matches = [] if os.path.exists(argument) else glob.glob(argument, recursive=True)
    return sorted(matches) or [argument]


def _faults_of(work: Reference, library: Library) -> Iterator[Problem]:
    uses: list[FieldUse] = [
        (field, "names" if field in NAME_FIELDS else "text")
        for field in work.fields
        if field in FIELDS and FIELDS[field].public and field not in _NEVER_PRINTED
    ]
    yield from work.problems_in(uses)
    named = [(field, key) for field in ("entryset", "related") for key in work.keys(field)]
    for field, key in named + cited_in_fields(work):
        if not library.find(key):
            message = f"{key!r}, which no entry has as its key; correct it or add the entry"
            yield work.problem(field, FieldFault(ProblemKind.MISSING_KEY, message))


def _repeated_entries(sources: Sequence[Source], known: Sequence[Problem]) -> list[Problem]:
    """Return a problem for each duplicate key that is not already reported in *known*.

    These are the exact duplicates, which a build ignores because no text is lost.
    """
    reported = {problem.location for problem in known if problem.kind == ProblemKind.DUPLICATE_KEY}
    first: dict[str, Location] = {}
    problems = []
    for source in sources:
        for entry in source.entries:
            place = source.place(entry)
            if entry.key in first and place not in reported:
                message = f"the key {entry.key!r} is already used at {first[entry.key]}"
                problems.append(Problem(ProblemKind.DUPLICATE_KEY, f"{message}; remove one", place))
            first.setdefault(entry.key, place)
    return problems


def _repeated_dois(works: Sequence[Reference]) -> list[Problem]:
    first: dict[str, Reference] = {}
    problems = []
    for work in works:
        # A DOI inherited from a parent entry is not a duplicate.
        if not work.doi or "doi" in getattr(work.origin(), "inherited", ()):
            continue
        if (other := first.setdefault(work.doi.lower(), work)) is not work:
            message = f"entry {work.key!r} has the same DOI as {other.key!r} at {other.location}"
            fix = "remove one of them, or correct its DOI"
            place = work.origin().place("doi")
            problems.append(Problem(ProblemKind.DUPLICATE_KEY, f"{message}; {fix}", place))
    return problems
