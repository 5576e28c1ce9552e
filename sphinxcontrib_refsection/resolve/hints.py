"""Finds two mistakes that would otherwise leave a list empty without a word."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping

from ..problems import Problem, ProblemKind, SettingError, nearest_few
from ..records.outline import BibFile, BibText, Outline
from ..records.settings import Settings
from .filters import compile_filter
from .refsections import Structure
from .sources import LoadedSources

_PANDOC_SETTING = "refsection_pandoc_citations"
_MOST_SOURCES = 10


def unread_citation_hint(
    structure: Structure, settings: Settings, read_sources: Callable[[], LoadedSources]
) -> Iterator[Problem]:
    """Yield a note for the first ``[@key]`` that stayed text although an entry has the key.

    A project that names the setting has made its choice, and gets no note.
    """
    if not structure.unread or settings.locate(_PANDOC_SETTING).line:
        return
    for home, unread in structure.unread:
        if read_sources().libraries[home.id].locate(unread.key):
            message = (
                f"[@{unread.key}] is printed as it is typed; to make it a citation, "
                f"set {_PANDOC_SETTING} = True (False hides this note)"
            )
            yield Problem(ProblemKind.SETTING, message, unread.location, info=True)
            return


def unknown_sources(
    structure: Structure, outlines: Mapping[str, Outline], settings: Settings
) -> Iterator[Problem]:
    """Warn of each filter that asks for a ``source`` which no file of the project has.

    The files of all refsections and builders count, since one filter may be meant for several.
    """
    filters = [(p.listing.options.filter, p.listing.location) for _, p in structure.lists]
    for refsection in structure.refsections:
        filters += [(count.expression, count.location) for _, count in refsection.counts]
    filters = [(text, location) for text, location in filters if "source" in text.lower()]
    if not filters:
        return
    items = (*settings.files, *(item for outline in outlines.values() for item in outline.items))
    known = {item.source for item in items if isinstance(item, BibFile | BibText)}
    for expression, location in filters:
        try:
            wanted = compile_filter(expression, settings.filters).sources
        except SettingError:
            continue  # The list reports that.
        for typed, pattern in wanted.items():
            if not any(map(pattern.search, ("", *known))):  # A bib-entry has the source "".
                names = ", ".join(map(repr, nearest_few(typed, known, _MOST_SOURCES)))
                more = ", …" if len(known) > _MOST_SOURCES else ""
                advice = f"the sources are {names}{more}" if known else "no file is loaded"
                message = f"the filter asks for the source {typed!r}, which no file has; {advice}"
                yield Problem(ProblemKind.FILTER, message, location)
