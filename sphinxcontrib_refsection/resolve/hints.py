"""Reports two mistakes that would otherwise leave a list empty with no warning.

They are ``[@key]`` while pandoc's syntax is turned off, and a filter on an unknown ``source``.
"""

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
    """Yield a hint to turn on ``refsection_pandoc_citations`` if a page seems to need it.

    The hint is for the first ``[@key]`` that was left as plain text although the key exists. There
    is no hint if conf.py sets the option, even to ``False``.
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
    """Yield a warning for each filter that tests for a ``source`` that no bibliography file has.

    The files of all refsections and builders count, since one filter may be meant for several.
    """
    listings = (placed.listing for _, placed in structure.lists)
    filters = [(listing.options.filter, listing.location) for listing in listings]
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
            continue  # The error is reported when the filter is applied.
        for typed, pattern in wanted.items():
            if not any(map(pattern.search, ("", *known))):  # A bib-entry has the source "".
                names = ", ".join(map(repr, nearest_few(typed, known, _MOST_SOURCES)))
                more = ", …" if len(known) > _MOST_SOURCES else ""
                advice = f"the sources are {names}{more}" if known else "no file is loaded"
                message = f"the filter asks for the source {typed!r}, which no file has; {advice}"
                yield Problem(ProblemKind.FILTER, message, location)
