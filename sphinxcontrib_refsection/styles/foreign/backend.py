"""The protocol through which pybtex, .bst and CSL styles plug in."""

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
    """How a foreign style labels the works of one refsection. By default they are numbered."""

    options: Mapping[str, Any] = MappingProxyType({})
    """The options that make our citations look like the style's. The user's own options win."""
    labels: Mapping[str, Label] = MappingProxyType({})
    """The style's own ``text``, ``extra`` and ``data``, by key. Other works keep our labels."""
    letters: Mapping[str, str] = MappingProxyType({})
    """For works that keep our labels, the style's letter after the year."""


class Backend(ABC):
    """A foreign style at work on one refsection. It gives the order, labels and references."""

    sorting_filters = False
    """Whether a work that ``order`` leaves out is not listed. Otherwise it comes last."""

    def __init__(self, name: str, options: Options, context: Context) -> None:
        self.name = name
        self.options = options
        self.context = context
        self.printed = PrintedFields()
        """The fields that the style has printed, whose faults become warnings."""

    def gather(self, cited: Sequence[Reference], gathered: list[Reference]) -> list[Reference]:
        """Choose the works to list, out of those that a built-in style would list for *cited*."""
        return gathered

    @abstractmethod
    def order(self, works: Sequence[Reference]) -> list[str]:
        """Return the keys of *works* in the style's order."""

    @abstractmethod
    def labels(self, works: Sequence[Reference]) -> LabelScheme:
        """Label all the works of the refsection, which come numbered and in printed order."""

    @abstractmethod
    def reference(self, work: Reference, previous: Reference | None) -> Text | None:
        """Format *work* as it is printed below *previous*.

        If the style cannot do that, report why and return ``None``.
        """

    def cannot_format(
        self, work: Reference, why: str, fix: str, kind: ProblemKind = ProblemKind.FOREIGN_STYLE
    ) -> None:
        """Report that one entry gets the built-in layout."""
        message = (
            f"the style {self.name!r} cannot format entry {work.key!r} ({why}), "
            f"so it has the built-in layout; {fix}"
        )
        self.context.report(Problem(kind, message, work.location, message))

    def cannot_run(self, why: str, location: Location | None = None) -> None:
        """Report that all entries get the built-in layout."""
        message = f"the style {self.name!r} is replaced by the built-in layout, because {why}"
        self.context.report(Problem(ProblemKind.FOREIGN_STYLE, message, location, message))


def share_first_name(work: Reference, other: Reference) -> bool:
    """Tell whether a style might print a dash for the names of *work* when it follows *other*."""
    return bool(_first_names(work) & _first_names(other))


def _first_names(work: Reference) -> set[str]:
    lists = (*name_lists(work), work.names("organization"))
    # CSL also has a dash for the title that stands in for the names.
    return {names[0].family for names in lists if names} or {work.plain("title")}


def name_lists(work: Reference) -> list[Names]:
    """Return each of a work's lists of names that a foreign style may print."""
    return [work.names(field) for field in work.fields if field in PRINTED_NAME_FIELDS]
