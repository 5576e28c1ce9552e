"""The interface that pybtex, .bst and CSL styles implement."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import Any, NamedTuple

from ...csljson.variables import NAMES
from ...model.names import Names
from ...model.reference import Label, Reference
from ...problems import Location, Problem, ProblemKind
from ...text.rich import Text
from ..options import Options
from ..printed import PrintedFields
from ..protocol import Context

PRINTED_NAME_FIELDS = frozenset((*NAMES, "bookauthor", "editora", "editorb", "editorc", "holder"))


class LabelScheme(NamedTuple):
    """The labels that a pybtex, .bst or CSL style gives the works of one refsection.

    An empty scheme means that the works are numbered.
    """

    options: Mapping[str, Any] = MappingProxyType({})
    """The options that make our citations look like the style's. The user's own options win."""
    labels: Mapping[str, Label] = MappingProxyType({})
    """The style's label for each key, with its ``text``, ``extra`` and ``data``.

    Works that are not in this mapping keep our labels.
    """
    letters: Mapping[str, str] = MappingProxyType({})
    """The style's letter after the year (the "a" of "2020a"), for works that keep our labels."""


class Backend(ABC):
    """The base class for running a pybtex, .bst or CSL style on one refsection.

    A backend sorts the works, labels them and formats their references.
    """

    sorting_filters = False
    """Whether works that ``order`` omits are dropped from the list. If false, they come last."""

    def __init__(self, name: str, options: Options, context: Context) -> None:
        self.name = name
        self.options = options
        self.context = context
        self.printed = PrintedFields()
        """The fields that the style has printed. Only errors in these fields are reported."""

    def gather(self, cited: Sequence[Reference], gathered: list[Reference]) -> list[Reference]:
        """Return the works that the list should print. By default, that is all of *gathered*.

        *gathered* holds the *cited* works and those that they bring in, such as crossref parents.
        """
        return gathered

    @abstractmethod
    def order(self, works: Sequence[Reference]) -> list[str]:
        """Return the keys of *works* in the style's order."""

    @abstractmethod
    def labels(self, works: Sequence[Reference]) -> LabelScheme:
        """Return the labels for all works of the refsection. *works* are numbered and sorted."""

    @abstractmethod
    def reference(self, work: Reference, previous: Reference | None) -> Text | None:
        """Format the reference of *work*. *previous* is the work above it in the list, if any.

        If the style cannot format the work, report why and return ``None``.
        """

    def cannot_format(
        self, work: Reference, why: str, fix: str, kind: ProblemKind = ProblemKind.FOREIGN_STYLE
    ) -> None:
        """Warn that the style cannot format *work*, which gets the built-in layout instead."""
        message = (
            f"the style {self.name!r} cannot format entry {work.key!r} ({why}), "
            f"so it has the built-in layout; {fix}"
        )
        self.context.report(Problem(kind, message, work.location, message))

    def cannot_run(self, why: str, location: Location | None = None) -> None:
        """Warn that the style cannot run at all, so every entry gets the built-in layout."""
        message = f"the style {self.name!r} is replaced by the built-in layout, because {why}"
        self.context.report(Problem(ProblemKind.FOREIGN_STYLE, message, location, message))


def share_first_name(work: Reference, other: Reference) -> bool:
    """Check whether two works have the same first author, editor or other leading name.

    If so, a style may print a dash in place of the repeated names.
    """
    return bool(_first_names(work) & _first_names(other))


def _first_names(work: Reference) -> set[str]:
    lists = (*name_lists(work), work.names("organization"))
    # CSL also has a dash for the title that stands in for the names.
    return {names[0].family for names in lists if names} or {work.plain("title")}


def name_lists(work: Reference) -> list[Names]:
    """Return the work's name lists (authors, editors and so on) that a foreign style may print."""
    return [work.names(field) for field in work.fields if field in PRINTED_NAME_FIELDS]
