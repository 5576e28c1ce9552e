"""Sources joined into one database, whose entries are parsed when they are asked for."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from types import MappingProxyType
from typing import Protocol, TypeAlias

from ..latex.convert import Converter
from ..latex.escapes import unescape
from ..latex.macros import UserMacro
from ..model.reference import Reference, Syntax
from ..problems import Location, Problem, ProblemKind
from ..text.addresses import bare_doi, cited_doi
from .blocks import Block, clean_key
from .definitions import read_definitions
from .entries import BibEntry, Strings, inherited_fields
from .source import Source
from .syntax import BibtexSyntax

_IDS = re.compile(r"[iI][dD][sS]\s*=")
_MENTIONS_DOI = re.compile("doi", re.IGNORECASE)
_PLAIN_DOI = re.compile(r"""^[ \t]*doi\s*=\s*[{"]([^{}"\\$\n]+)[}"](?!\s*#)""", re.I | re.MULTILINE)
_MOST_ANCESTORS = 64


class OtherSource(Protocol):
    """A file in another format than BibTeX, whose entries need nothing from other entries."""

    id: str
    entries: list[Block]
    problems: list[Problem]

    def place(self, block: Block) -> Location:
        """Where an entry starts."""

    def aliases(self, block: Block) -> list[str]:
        """The other keys of an entry."""

    def doi(self, block: Block) -> str:
        """The bare DOI of an entry, or ""."""

    def reference(self, block: Block, latex: Syntax, serial: int) -> Reference:
        """An entry as a work. *latex* reads what styles write about it."""


AnySource: TypeAlias = Source | OtherSource


class Library:
    """The entries of *sources*, which shadow those of *outer*."""

    def __init__(
        self,
        sources: Sequence[AnySource],
        *,
        macros: Mapping[str, UserMacro] = MappingProxyType({}),
        outer: Library | None = None,
        overrides: Sequence[AnySource] = (),
    ) -> None:
        """The entries of *overrides* replace any others, also those of an inner library."""
        usual_count = len(sources)
        # They come last, so that they can use the @strings of the others.
        self._sources = sources = (*sources, *overrides)
        self._bibtex = {n: one for n, one in enumerate(sources) if isinstance(one, Source)}
        self._outer = outer
        self._problems = [problem for source in sources for problem in source.problems]
        self._strings: Strings = Strings(outer._strings if outer else None)
        self._entries: dict[str, BibEntry] = {}
        self._references: dict[str, Reference] = {}

        converter = outer._converter if outer else Converter()
        if preamble := read_definitions(self._bibtex, self._strings, self._problems.append):
            converter = converter.with_preamble(preamble)
        self._converter: Converter = converter.with_macros(macros) if macros else converter
        shared = outer and outer._converter is self._converter
        self._syntax: BibtexSyntax = (
            outer._syntax if outer and shared else BibtexSyntax(self._converter)
        )

        # For each key: the number of its source, its block and its serial number.
        self._index: dict[str, tuple[int, Block, int]] = {}
        self._count: int = outer._count if outer else 0
        self._overridden: set[str] = set(outer._overridden) if outer else set()
        for number, source in enumerate(sources):
            for block in source.entries:
                self._add(number, block, is_override=number >= usual_count)

    def _add(self, number: int, block: Block, is_override: bool) -> None:
        key = block.key
        if key not in self._index:
            if key not in self._overridden:
                self._count += block.type != "xdata"
                self._index[key] = (number, block, self._count)
        elif is_override and key not in self._overridden:
            self._index[key] = (number, block, self._index[key][2])
        else:
            self._check_repeat(number, block)
        if is_override:
            self._overridden.add(key)

    def find(self, key: str) -> Reference | None:
        """The entry with this key; else with it among its ``ids``, in another case, or as DOI."""
        if reference := self._references.get(key):
            return reference
        found = self._locate(key)
        if not found:
            return None
        library, key = found
        if key not in library._references:
            library._references[key] = library._reference(key)
        return library._references[key]

    def keys(self) -> list[str]:
        """The keys of all that can be cited, in the order of the files."""
        outer = self._outer.keys() if self._outer else []
        own = [key for key, (_, block, _) in self._index.items() if block.type != "xdata"]
        return [key for key in outer if key not in self._index] + own

    def types(self) -> set[str]:
        """The entry types in this library's own sources, as they are typed."""
        return {block.type for _, block, _ in self._index.values()}

    def bib_file(self) -> str:
        """The path of the first .bib file, from the working folder if it is in that."""
        paths = (
            Path(source.location.path)
            for library in self._chain()
            for source in library._bibtex.values()
            if source.location.path.lower().endswith(".bib")
        )
        path = next(paths, Path("refs.bib"))
        return str(path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path)

    def problems(self) -> list[Problem]:
        """What is wrong with this library's own sources, whatever is cited."""
        return list(self._problems)

    def _reference(self, key: str) -> Reference:
        number, block, serial = self._index[key]
        source = self._sources[number]
        if not isinstance(source, Source):
            return source.reference(block, self._syntax, serial)
        entry = self._entry(key, (), iter(range(_MOST_ANCESTORS)))
        return Reference(entry, entry.values, self._syntax, serial)

    def _check_repeat(self, number: int, block: Block) -> None:
        first_number, first, _ = self._index[block.key]
        here, there = self._sources[number], self._sources[first_number]
        if not (isinstance(here, Source) and isinstance(there, Source)):
            if self._content(number, block) == self._content(first_number, first):
                return
        elif here.manual == there.manual:
            if (
                here.text[block.start : block.stop].strip()
                == there.text[first.start : first.stop].strip()
            ):
                return
            if self._content(number, block) == self._content(first_number, first):
                return
        message = (
            f"the key {block.key!r} is already used at {there.place(first)}, and that entry wins; "
            "rename or remove one of them"
        )
        self._problems.append(Problem(ProblemKind.DUPLICATE_KEY, message, here.place(block)))

    def _content(self, number: int, block: Block) -> tuple[str, dict[str, str]]:
        """The type and the own fields of an entry."""
        source = self._sources[number]
        if isinstance(source, Source):
            entry = self._read(number, block)
            return entry.type, entry.values
        work = source.reference(block, self._syntax, 0)
        return work.type, dict(work.fields)

    def _read(self, number: int, block: Block) -> BibEntry:
        return BibEntry(self._bibtex[number], block, self._strings, (number, block.start))

    def _chain(self) -> Iterator[Library]:
        library: Library | None = self
        while library:
            yield library
            library = library._outer

    def _locate(self, key: str) -> tuple[Library, str] | None:
        """The library that holds the entry for *key*, and the entry's own key."""
        key = clean_key(key)
        for library in self._chain():
            if key in library._index:
                return library, key
        for library in self._chain():
            if key in library._aliases:
                return self._locate(library._aliases[key])
        for library in self._chain():
            if key.casefold() in library._folded:
                return self._locate(library._folded[key.casefold()])
        if doi := cited_doi(key).lower():
            for library in self._chain():
                if doi in library._dois:
                    return self._locate(library._dois[doi])
        return None

    @cached_property
    def _dois(self) -> dict[str, str]:
        """The key of the first entry with each DOI, in lower case. Inherited ones do not count."""
        keys: dict[str, str] = {}
        for key, (number, block, _) in self._index.items():
            source = self._sources[number]
            doi = self._own_doi(source, block) if isinstance(source, Source) else source.doi(block)
            if doi and block.type != "xdata":
                keys.setdefault(doi.lower(), key)
        return keys

    def _own_doi(self, source: Source, block: Block) -> str:
        """Parses the entry only if its DOI is not plain to see, since all entries are asked."""
        if plain := _PLAIN_DOI.search(source.text, block.body, block.stop):
            return bare_doi(plain[1])
        if not _MENTIONS_DOI.search(source.text, block.body, block.stop):
            return ""
        values = self._own_entry(block.key).values
        url = unescape(values.get("url", ""))
        return bare_doi(unescape(values.get("doi", ""))) or cited_doi(url)

    @cached_property
    def _aliases(self) -> dict[str, str]:
        aliases: dict[str, str] = {}
        with_ids = {number for number, source in self._bibtex.items() if _IDS.search(source.text)}
        for key, (number, block, _) in self._index.items():
            source = self._sources[number]
            if not isinstance(source, Source):
                for alias in source.aliases(block):
                    aliases.setdefault(alias, key)
            elif number in with_ids and _IDS.search(source.text, block.body, block.stop):
                for alias in self._own_entry(key).values.get("ids", "").split(","):
                    if alias.strip():
                        aliases.setdefault(clean_key(alias.strip()), key)
        return aliases

    @cached_property
    def _folded(self) -> dict[str, str]:
        folded = {alias.casefold(): key for alias, key in reversed(self._aliases.items())}
        return folded | {key.casefold(): key for key in reversed(self._index)}

    def _own_entry(self, key: str) -> BibEntry:
        if key not in self._entries:
            self._entries[key] = self._read(*self._index[key][:2])
        return self._entries[key]

    def _entry(self, key: str, heirs: tuple[str, ...], visits: Iterator[int]) -> BibEntry:
        """The entry with all that it inherits, for the sake of its *heirs*.

        A parent's result is not kept: where a cycle is cut depends on the entry that was asked
        for, and no entry may read differently because another was read first.
        """
        entry = self._own_entry(key)
        values = entry.values
        if "crossref" not in values and "xdata" not in values and "xref" not in values:
            return entry
        entry, heirs = entry.copy(), (*heirs, key)
        for field, name in entry.links():
            found = self._locate(name)
            if not found:
                message = f"has the {field} {name!r}, but no entry has that key; add it"
                entry.report(ProblemKind.MISSING_KEY, message, field)
            elif field == "xref":
                continue
            elif found[0]._index[found[1]][0] not in found[0]._bibtex:
                message = f"has the {field} {name!r}, which is not in a .bib file; move it to one"
                entry.report(ProblemKind.MISSING_KEY, message, field)
            elif found[0] is self and found[1] in heirs:
                # Each member of the cycle names the same one, which makes it one warning.
                first = self._own_entry(min(heirs[heirs.index(found[1]) :]))
                message = f"entry {first.key!r} inherits from itself; remove a link"
                link = "crossref" if "crossref" in first.values else "xdata"
                entry.problems.append(Problem(ProblemKind.CYCLE, message, first.place(link)))
            elif next(visits, None) is None:
                message = f"leads to more than {_MOST_ANCESTORS} parents; shorten the chain"
                entry.report(ProblemKind.LIMIT, message, field)
                break
            else:
                library, name = found
                parent = library._entry(name, heirs if library is self else (), visits)
                if field == "crossref":
                    sources = inherited_fields(parent.type, parent.values, entry.type, entry.values)
                else:
                    sources = {n: n for n in parent.values if n not in ("ids", "xdata")}
                entry.inherit(parent, sources)
        return entry
