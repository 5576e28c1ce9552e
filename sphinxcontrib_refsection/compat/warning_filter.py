"""Turns a warning into information if sphinxcontrib-bibtex would not have given it."""

from __future__ import annotations

import os
from collections.abc import Iterable
from functools import cached_property

from sphinx.config import Config

from ..problems import Location, Problem, ProblemKind

_WARNED_IN_PAGES = {
    ProblemKind.DUPLICATE_ID,
    ProblemKind.DUPLICATE_LABEL,
    ProblemKind.FILTER,
    ProblemKind.MISSING_FILE,
    ProblemKind.MISSING_KEY,
    ProblemKind.NOT_PRINTED,
    ProblemKind.OPTION,
    ProblemKind.SETTING,
}
_WARNED_IN_ENTRIES = {
    ProblemKind.DUPLICATE_KEY,
    ProblemKind.DUPLICATE_LABEL,
    ProblemKind.FOREIGN_STYLE,
    ProblemKind.MISSING_FIELD,
    ProblemKind.MISSING_FILE,
}
_WARNED_IF_UNPARSABLE = {ProblemKind.BIB_SYNTAX, ProblemKind.ENCODING}


class WarningFilter:
    """A filter that finds the warnings which sphinxcontrib-bibtex would not have given."""

    def __init__(self, config: Config, markup_locations: Iterable[Location]) -> None:
        self._files = list(dict.fromkeys(map(os.path.realpath, config.bibtex_bibfiles)))
        self._encoding = config.bibtex_encoding
        self._markup_locations = set(markup_locations)

    def is_only_info(self, problem: Problem) -> bool:
        """Return whether sphinxcontrib-bibtex would have been silent about this problem."""
        if problem.location is None:
            return problem.kind == ProblemKind.OUTPUT
        if problem.location in self._markup_locations:
            return problem.kind not in _WARNED_IN_PAGES
        path = os.path.realpath(problem.location.path)
        if path not in self._files:
            return False
        if problem.kind in _WARNED_IF_UNPARSABLE:
            return path not in self._unparsable
        return problem.kind not in _WARNED_IN_ENTRIES

    @cached_property
    def _unparsable(self) -> set[str]:
        """Return the .bib files that pybtex, which sphinxcontrib-bibtex uses, cannot parse."""
        from pybtex.database.input.bibtex import Parser

        parser, refused = Parser(self._encoding), set()  # One parser, as files share @string.
        for path in self._files:
            try:
                parser.parse_file(path)
            except Exception:
                refused.add(path)
        return refused
