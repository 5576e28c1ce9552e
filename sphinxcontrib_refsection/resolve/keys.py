"""Decides which keys a citation names, looks them up, and warns of unknown ones."""

from __future__ import annotations

import re
import shlex
import sys
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import lru_cache, partial
from typing import NamedTuple

from ..library import Library
from ..model.reference import Reference
from ..problems import Location, Problem, ProblemKind, nearest
from ..records.outline import EVERYTHING, NOCITE, Cite, Mention, Slot
from ..text.addresses import cited_doi
from .refsections import PlacedCite, Refsection, Structure

_LIKENESS = 0.5
_SHORTLIST_LENGTH = 30
_MAX_KEYS_PER_TRIGRAM = 2000
_SEPARATORS = (re.compile(r";\s"), re.compile(";"))
"""The separators between keys. "; " is tried first, so that a key may itself contain a ";"."""
_LOCATOR = re.compile(
    r"""(?: [^\W\d]{1,6}\.[\s~]* | §+[\s~]* | [^\W\d]+[\s~]+ )  # p. 3, § 3 or chapter 3
        (?: \d{1,3} | (?<![^\W\d]\s)\d{4} | [ivxlc]+\b ) (?!\d) .*  # But not Ash 2020
      | \d{1,4} (?:[-–]+\d{1,4})? (?:\s?ff?\.)?""",
    re.VERBOSE | re.IGNORECASE,
)
_KEY_AND_NOTE = re.compile(r"([^\s\[]+)(?:\s*\[(.+)\]|\s+(.+))")


class Works(NamedTuple):
    """The works that the citations of one refsection name."""

    library: Library
    cited: dict[str, Reference]
    """The cited works by key, in the order of first citation."""
    places: dict[str, list[PlacedCite]]
    """For each key, the citations that name it."""
    on_page: dict[str, dict[str, None]]
    """For each page, the keys that it cites, in order."""
    in_citation: dict[Slot, list[str]]
    """For each citation, the keys of the works that it cites."""
    missing: list[tuple[str, Cite]]
    """Each key that no entry has, with its citation."""

    def available(self) -> list[Reference]:
        """Return every entry of the library, with the cited ones first."""
        others = (entry for entry in _all_references(self.library) if entry.key not in self.cited)
        return [*self.cited.values(), *others]


def cited_works(
    refsection: Refsection, structure: Structure, libraries: Mapping[str, Library]
) -> Works:
    """Look up the works that a refsection cites.

    A list with ``:refsection: *`` has a refsection of its own, which gets the works cited anywhere
    in the project. If two refsections have different entries under one key, the one that is cited
    first is used.
    """
    library = libraries[refsection.id]
    if not refsection.gathers_project:
        return _look_up(((library, placed) for placed in refsection.citations), library)
    citations = ((libraries[home.id], placed) for home, placed in structure.citations)
    # A missing key is reported by the refsection that cites it.
    return _look_up(citations, library)._replace(missing=[])


def _look_up(citations: Iterable[tuple[Library, PlacedCite]], library: Library) -> Works:
    """Find the entry for each cited key, and collect the keys that have none.

    *citations* holds ``(library, citation)`` pairs, and each key is looked up in its pair's
    library. The separate *library* is stored in the result, for lists that print uncited works.
    """
    by_key, by_star, missing = [], [], []
    for own_library, placed in citations:
        for mention in placed.cite.mentions:
            if mention.key == EVERYTHING and placed.cite.form == NOCITE:
                by_star += [(reference, placed) for reference in _all_references(own_library)]
            elif reference := own_library.find(mention.key):
                by_key.append((reference, placed))
            else:
                missing.append((mention.key, placed.cite))
    works = Works(library, {}, {}, {}, {}, missing)
    for reference, placed in by_key + by_star:  # Works cited by key come before those from *.
        works.cited.setdefault(reference.key, reference)
        works.places.setdefault(reference.key, []).append(placed)
        works.on_page.setdefault(placed.docname, {})[reference.key] = None
        works.in_citation.setdefault((placed.docname, placed.cite.serial), []).append(reference.key)
    return works


def shared_doi_problems(cited: Iterable[Reference]) -> Iterator[Problem]:
    """Yield an info message for each cited entry that has the same DOI as an earlier entry."""
    first: dict[str, Reference] = {}
    for work in cited:
        other = first.setdefault(work.doi.lower(), work) if work.doi else work
        # The chapters of a book may inherit its DOI.
        if other is not work and "crossref" not in {*work.fields, *other.fields}:
            keys = " and ".join(sorted((repr(other.key), repr(work.key))))
            message = f"entries {keys} have the same DOI; if they are one work, cite one of them"
            yield Problem(ProblemKind.DUPLICATE_KEY, message, work.location, message, info=True)


def _all_references(library: Library) -> list[Reference]:
    return [reference for reference in map(library.find, library.keys()) if reference]


def _quoted(argument: str) -> str:
    """Quote an argument for the user's shell. Windows' cmd knows only double quotes."""
    quoted = shlex.quote(argument)
    return f'"{argument}"' if sys.platform == "win32" and quoted != argument else quoted


def unknown_key_problem(
    key: str, library: Library, location: Location | None, cite: Cite | None = None
) -> Problem:
    """Return the warning for an unknown citation key, with advice such as the most similar key.

    *cite* is the citation that contains the key, if the key comes from a citation.
    """
    if doi := cited_doi(key):
        command = f"sphinx-refsection add --to {_quoted(library.bib_file())} {_quoted(doi)}"
        message = f"no entry has the DOI {doi!r}; to add it, run: {command}"
        return Problem(ProblemKind.MISSING_KEY, message, location)
    keys, index = _index(library)
    if not keys:
        advice = "no entries are loaded, so name a .bib file in refsection_bibfiles"
    elif key == "*":
        advice = "write :nocite:`*` to list every entry"
    elif len(words := key.split()) > 1 and all(map(library.find, words)):
        advice = "put commas between keys"
    elif cite and cite.syntax == "role" and (braced := _with_braces(key, cite, library)):
        advice = f"if it is a note, put it in braces: `{braced}`"
    elif match := nearest(key, _shortlist(key, index) if index else keys, _LIKENESS):
        advice = f"did you mean {match!r}?"
    else:
        advice = "correct it or add the entry to a .bib file"
    return Problem(ProblemKind.MISSING_KEY, f"unknown citation key {key!r}; {advice}", location)


def _with_braces(typed: str, cite: Cite, library: Library) -> str:
    """Suggest the right syntax if the unknown key *typed* looks like a note without its braces.

    Return ``key{p. 3}`` for ``key, p. 3``, ``key p. 3`` or ``key[p. 3]``. Otherwise return "".
    """
    parts = _KEY_AND_NOTE.fullmatch(typed)
    if parts and library.find(parts[1]):
        return f"{parts[1]}{{{parts[2] or parts[3]}}}"
    keys = [mention.key for mention in cite.mentions]
    is_note = [bool(_LOCATOR.fullmatch(key)) and not library.find(key) for key in keys]
    start = end = keys.index(typed)
    while start >= 0 and is_note[start]:
        start -= 1
    while end < len(keys) and is_note[end]:
        end += 1
    notes = keys[start + 1 : end]  # A note such as "pp. 3, 5" was split at its commas.
    return f"{keys[start]}{{{', '.join(notes)}}}" if notes and start >= 0 else ""


def _trigrams(key: str) -> list[str]:
    """Return the distinct three-character substrings of a key, ignoring case."""
    padded = f" {key.casefold()[:100]} "
    return list(dict.fromkeys(padded[start : start + 3] for start in range(len(padded) - 2)))


@lru_cache(maxsize=4)
def _index(library: Library) -> tuple[list[str], dict[str, list[str]]]:
    """Return the library's keys, and a map from each trigram to the keys that contain it.

    The map speeds up the search for similar keys. It is left empty for a small library.
    """
    keys, index = library.keys(), defaultdict(list)
    if len(keys) > 10 * _SHORTLIST_LENGTH:
        for key in keys:
            for trigram in _trigrams(key):
                index[trigram].append(key)
    return keys, index


def _shortlist(key: str, index: dict[str, list[str]]) -> list[str]:
    """Return the keys that share the most trigrams with *key*, as candidates for a suggestion."""
    shared: Counter[str] = Counter()
    for trigram in _trigrams(key):
        shared.update(index.get(trigram, [])[:_MAX_KEYS_PER_TRIGRAM])
    return [candidate for candidate, _ in shared.most_common(_SHORTLIST_LENGTH)]


def ambiguous_citations(structure: Structure) -> list[tuple[Refsection, PlacedCite]]:
    """Return the citations that cannot be parsed without knowing which keys exist.

    ``@word`` may be a citation or plain text, and ``a;b`` may be one key or two.
    """
    return [pair for pair in structure.all_citations() if _is_ambiguous(pair[1].cite)]


def _is_ambiguous(cite: Cite) -> bool:
    if cite.syntax == "role":
        return any(";" in mention.key or mention.key.startswith("@") for mention in cite.mentions)
    return cite.syntax == "bare"


def real_citations(
    citations: Sequence[tuple[Refsection, PlacedCite]],
    libraries: Mapping[str, Library],
    prefixes: Sequence[str],
) -> dict[Slot, Cite | None]:
    """Decide what ambiguous citations mean, now that the keys are known.

    ``@word`` is a citation only if the key exists, and ``a;b`` is one key only if that key exists.
    Return the corrected citations by ``(docname, serial)``, with ``None`` for text that is no
    citation. A cited key may start with one of *prefixes*.
    """
    return {
        (docname, cite.serial): _disambiguate(cite, partial(_is_key, libraries[home.id], prefixes))
        for home, (docname, cite, *_) in citations
    }


def _is_key(library: Library, prefixes: Sequence[str], key: str) -> bool:
    """Return whether the library has *key*, either as it is or with one of *prefixes* removed."""
    return any(library.find(key.removeprefix(prefix)) for prefix in ("", *prefixes))


def _disambiguate(cite: Cite, is_key: Callable[[str], bool]) -> Cite | None:
    """Return *cite* with ``a;b`` split into keys, or ``None`` if it is an unknown ``@word``."""
    if cite.syntax == "bare":
        return cite if is_key(cite.mentions[0].key) else None
    mentions = []
    for mention in cite.mentions:
        works = [Mention(key) for key in _split_keys(mention.key, is_key) or [mention.key]]
        works[0] = works[0]._replace(prefix=mention.prefix)
        works[-1] = works[-1]._replace(suffix=mention.suffix)
        mentions += works
    return cite._replace(mentions=tuple(mentions))


def _split_keys(
    typed: str, is_key: Callable[[str], bool], separators: Sequence[re.Pattern[str]] = _SEPARATORS
) -> list[str]:
    """Split one comma-separated item of a cite role into keys at semicolons.

    Text that is itself a known key is not split. A leading "@" is dropped unless it is part of the
    key.
    """
    for spelling in (typed, typed.removeprefix("@")):
        if is_key(spelling):
            return [spelling]
    if not separators:
        return [typed.removeprefix("@") or typed]
    parts = filter(None, map(str.strip, separators[0].split(typed)))
    return [key for part in parts for key in _split_keys(part, is_key, separators[1:])]
