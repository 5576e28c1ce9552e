"""Implements ``sphinx-refsection add``, which fetches entries by DOI for a .bib file."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from pathlib import Path

from ..bibtex.source import read_file, read_text
from ..csljson.source import SPLITTERS
from ..library import Library
from ..problems import CommandError, Location
from .new_entry import tidy_entry
from .resolver import ARXIV_PREFIX, Resolver, doi_of
from .target_file import TargetFile


def add(
    path: Path, identifiers: Sequence[str], resolver: Resolver, encoding: str | None, language: str
) -> list[str]:
    """Fetch an entry for each DOI or arXiv number, and append it to the .bib file at *path*.

    Works that the file already has are not added again. Return the keys of all the requested works.
    """
    if path.suffix.lower() in SPLITTERS:
        raise CommandError(f"{path} is a CSL file; give --to a .bib file")
    dois = {doi.lower(): doi for doi in map(doi_of, identifiers)}.values()
    file = TargetFile(path, encoding, language)
    library = _library(file, path, encoding, language)
    entries: dict[str, str] = {}
    keys, warnings = [], []
    for doi in dois:
        if key := _key_of(doi, library):
            print(f"{doi} is in {path} already, as {key}", file=sys.stderr)
        else:
            reply = resolver.fetch(doi)
            key, entry, entry_warnings = tidy_entry(
                reply, doi, lambda key: key in entries or bool(library.find(key))
            )
            entries[key] = entry
            warnings += entry_warnings
        keys.append(key)
    if entries:
        file.append("\n".join(entries.values()))
    for warning in warnings:
        print(f"{path}: warning: {warning}", file=sys.stderr)
    return keys


def _library(file: TargetFile, path: Path, encoding: str | None, language: str) -> Library:
    if not file.text:
        return Library([])
    source = read_file(path, "", encoding, language)
    problems = [problem for problem in source.problems if not problem.info]
    if problems and not source.blocks:
        raise CommandError(f"{problems[0].location}: {problems[0].message}")
    ending = source.text[source.blocks[-1].start :] if source.blocks else ""
    # If the last entry is not closed, BibTeX would read the appended text as part of it.
    if ending.count("{") > ending.count("}") and read_text(ending, "", Location("")).problems:
        place = source.place_in(source.blocks[-1])
        raise CommandError(f"{place}: the last entry is not closed; add its '}}'")
    return Library([source])


def _key_of(doi: str, library: Library) -> str:
    if work := library.find(doi):
        return work.key
    if not doi.lower().startswith(ARXIV_PREFIX.lower()):
        return ""
    works = filter(None, map(library.find, library.keys()))
    number = doi[len(ARXIV_PREFIX) :]
    return next((work.key for work in works if work.plain("eprint") == number), "")
