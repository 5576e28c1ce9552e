"""Combines bibliography sources of any format into one database, and looks up keys in it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from types import MappingProxyType

from .bibtex.definitions import Definitions
from .bibtex.source import read_file
from .csljson.source import SPLITTERS, CslSource
from .latex.macros import UserMacro
from .model.reference import Origin, Reference
from .model.source import IndexEntry, Source
from .problems import Problem, ProblemKind
from .text.addresses import cited_doi
from .text.cleaning import clean_key

SUFFIXES = (".bib", *SPLITTERS)


def read_bibliography(
    path: Path, id: str, encoding: str | None = None, language: str = "en"
) -> Source:
    """Read a bibliography file and index its entries.

    A .json, .yaml or .yml file is read as CSL, and any other file as BibTeX.
    """
    reader = CslSource if path.suffix.lower() in SPLITTERS else read_file
    return reader(path, id, encoding, language)


class Library:
    """A database of the entries in *sources*. Each entry is parsed when it is first needed.

    Libraries can be nested: a key that is not in *sources* is looked up in the *outer* library. An
    entry in *overrides* replaces every other entry with its key, even in a library nested inside
    this library.
    """

    def __init__(
        self,
        sources: Sequence[Source],
        *,
        macros: Mapping[str, UserMacro] = MappingProxyType({}),
        outer: Library | None = None,
        overrides: Sequence[Source] = (),
    ) -> None:
        # Overrides come last, so that they can use what the others define.
        self._sources = (*sources, *overrides)
        self._outer = outer
        outer_shared = outer.shared if outer else None
        self.shared: Definitions = Definitions(self._sources, macros, outer_shared)
        self._problems = [problem for source in self._sources for problem in source.problems]
        self._problems += self.shared.problems
        self._origins: dict[str, Origin] = {}
        self._references: dict[str, Reference] = {}
        self._index: dict[str, tuple[Source, IndexEntry, int]] = {}
        """Maps each key to its source, its index entry and its serial number."""
        self._count: int = outer._count if outer else 0
        self._overridden: set[str] = set(outer._overridden) if outer else set()
        for number, source in enumerate(self._sources):
            self._add(source, is_override=number >= len(sources))

    def _add(self, source: Source, is_override: bool) -> None:
        for entry in source.entries:
            key = entry.key
            if key not in self._index:
                if key not in self._overridden:
                    self._count += entry.citable
                    self._index[key] = (source, entry, self._count)
            elif is_override and key not in self._overridden:
                _, _, serial = self._index[key]
                self._index[key] = (source, entry, serial)
            else:
                self._check_duplicate(source, entry)
            if is_override:
                self._overridden.add(key)

    def _check_duplicate(self, source: Source, entry: IndexEntry) -> None:
        """Warn that *entry* reuses a key, unless both entries have the same content."""
        first_source, first, _ = self._index[entry.key]
        if source.as_written(entry) == first_source.as_written(first):
            return
        later, earlier = source.parse(entry, self.shared), first_source.parse(first, self.shared)
        if (later.type, later.values, later.body) != (earlier.type, earlier.values, earlier.body):
            message = (
                f"the key {entry.key!r} is already used at {earlier.place()}, and that entry wins; "
                "rename or remove one of them"
            )
            self._problems.append(Problem(ProblemKind.DUPLICATE_KEY, message, later.place()))

    def find(self, key: str) -> Reference | None:
        """Return the work that *key* refers to, or ``None``.

        Try an exact key first, then an alias, then a case-insensitive match, and last a DOI.
        """
        if reference := self._references.get(key):
            return reference
        found = self.locate(key)
        if not found:
            return None
        library, key = found
        if key not in library._references:
            source, entry, serial = library._index[key]
            library._references[key] = source.reference(entry, library, serial)
        return library._references[key]

    def keys(self) -> list[str]:
        """Return the keys of all citable entries, in file order."""
        outer = self._outer.keys() if self._outer else []
        own = [key for key, (_, entry, _) in self._index.items() if entry.citable]
        return [key for key in outer if key not in self._index] + own

    def types(self) -> set[str]:
        """Return the entry types used in this library's own sources, without resolving aliases."""
        return {entry.type for _, entry, _ in self._index.values()}

    def bib_file(self) -> str:
        """Return the path of the first .bib file, or "refs.bib" if there is none.

        The path is relative if the file is inside the working directory.
        """
        paths = (source.location.path for library in self._chain() for source in library._sources)
        path = Path(next((path for path in paths if path.lower().endswith(".bib")), "refs.bib"))
        return str(path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path)

    def problems(self) -> list[Problem]:
        """Return the problems found while indexing the sources, excluding the outer library's."""
        return list(self._problems)

    def locate(self, key: str) -> tuple[Library, str] | None:
        """Return the library that holds the entry for *key*, and the entry's exact key.

        *key* may also be an alias or a DOI, or differ in letter case. Return ``None`` if no entry
        matches.
        """
        key = clean_key(key)
        for library in self._chain():
            if key in library._index:
                return library, key
        for library in self._chain():
            if key in library._aliases:
                return self.locate(library._aliases[key])
        for library in self._chain():
            if key.casefold() in library._casefolded_keys:
                return self.locate(library._casefolded_keys[key.casefold()])
        if doi := cited_doi(key).lower():
            for library in self._chain():
                if doi in library._dois:
                    return self.locate(library._dois[doi])
        return None

    def origin(self, key: str) -> Origin:
        """Return the parsed entry with exactly this key, without any inherited fields."""
        if key not in self._origins:
            source, entry, _ = self._index[key]
            self._origins[key] = source.parse(entry, self.shared)
        return self._origins[key]

    def _chain(self) -> Iterator[Library]:
        library: Library | None = self
        while library:
            yield library
            library = library._outer

    @cached_property
    def _dois(self) -> dict[str, str]:
        """Map each lower-case DOI to the key of its first entry. Inherited DOIs do not count."""
        keys: dict[str, str] = {}
        for key, (source, entry, _) in self._index.items():
            if entry.citable and (doi := source.doi(entry, self)):
                keys.setdefault(doi.lower(), key)
        return keys

    @cached_property
    def _aliases(self) -> dict[str, str]:
        aliases: dict[str, str] = {}
        for key, (source, entry, _) in self._index.items():
            for alias in source.aliases(entry, self):
                aliases.setdefault(alias, key)
        return aliases

    @cached_property
    def _casefolded_keys(self) -> dict[str, str]:
        folded = {alias.casefold(): key for alias, key in reversed(self._aliases.items())}
        return folded | {key.casefold(): key for key in reversed(self._index)}
