"""What every style provides, be it ours, a pybtex plug-in, a .bst file or a CSL file."""

from __future__ import annotations

import os
import traceback
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

from ..cache import Cache
from ..model.reference import Find, Reference
from ..problems import Location, Problem, ProblemKind, Report, SettingError
from ..text.rich import EMPTY, Content, Text, span
from .forms import Form, PlaceInFootnote, Position, form_named

Sorting: TypeAlias = str | Callable[[Reference], Any]
Progress: TypeAlias = Callable[[str, int], Iterable[int]]
"""Takes the name of a slow task and its number of steps. It counts them from 0, and shows that."""


def no_progress(task: str, steps: int) -> Iterable[int]:
    """A ``Progress`` that shows nothing."""
    return range(steps)


class History(NamedTuple):
    """What came before a cited work on its page, beyond what its position tells."""

    note_count: int = 0
    """A number that grows through the refsection: by 1 from one footnote to the next, and by more
    where anything comes between two citations that "ibid." must not cross."""
    same_suffix: bool = False
    """The work's last citation had the same note after it, such as the same page."""
    same_authors: bool = False
    """The work just before it has the same authors, so that "idem" fits."""
    latest_by_authors: bool = False
    """No other work by its authors was cited since its last citation, so that "op. cit." fits."""
    first_note: Text = EMPTY
    """The number of the page's first footnote that cites the work, if one has come."""
    first_note_is_whole: bool = False
    """That footnote is the work's first in ``repeat_scope``, and so gives the whole reference."""


NO_HISTORY = History()
"""That of a work that stands on no page, so that nothing is known of what came before it."""


class NoteOptions(NamedTuple):
    """What a style asks of those who track its citations and place their marks."""

    repeat_scope: str = "page"
    after_punctuation: bool | None = None
    punctuation_in_quotes: bool = False


class _WorkAndNotes(NamedTuple):
    """The four items of a ``CitedWork``."""

    key: str
    reference: Reference | None
    """``None`` if no entry has this key."""
    prefix: Text = EMPTY
    suffix: Text = EMPTY


class CitedWork(_WorkAndNotes):
    """One work in a citation, with its notes as the author typed them.

    What follows is kept beside the tuple, since users' styles may unpack a work into four.
    """

    without_names: bool = False
    """The running text has named the authors, so that the citation leaves them out."""
    position: Position = "first"
    history: History = NO_HISTORY

    def _replace(self, /, **changes: Any) -> CitedWork:
        work = super()._replace(**changes)
        vars(work).update(vars(self))
        return work


def cited_work(
    key: str,
    reference: Reference | None,
    prefix: Text,
    suffix: Text,
    without_names: bool,
    position: Position = "first",
    history: History = NO_HISTORY,
) -> CitedWork:
    """Make a work in a citation, with all that is known of it."""
    work = CitedWork(key, reference, prefix, suffix)
    work.without_names, work.position, work.history = without_names, position, history
    return work


class Citation(NamedTuple):
    """One use of a cite role."""

    works: tuple[CitedWork, ...]
    form: str = ""
    settings: tuple[tuple[str, str | bool], ...] = ()
    """Overrides of the form's settings, for this citation alone.

    ``:cite:ps:`` and ``:cite:ts:`` add ``all_names``. ``:footcite:t:`` asks for the form ``name``
    with ``in_sentence``, to have "Ash and Berg" in place of "Ash; Berg".
    """
    in_footnote: PlaceInFootnote = ""
    """Where it stands in a footnote of the page, in which a style should start no other."""
    opens_sentence: bool = False
    """It is the start of a sentence in such a footnote."""


class PrintedEntry(NamedTuple):
    """One reference as a list prints it."""

    label: Text
    """With its brackets. Empty in a style that has no labels."""
    body: Text


class Context(NamedTuple):
    """What a style may know about the refsection that it formats."""

    language: str
    """Sphinx's ``language``, such as ``pt_BR``."""
    find: Find
    """Looks up a key, for sets, parents and related entries."""
    report: Report
    sortings: Mapping[str, Callable[[Reference], Any]]
    """The key functions that a sorting may name."""
    cache: Cache
    """Where slow results may be kept between builds."""
    progress: Progress = no_progress


class Forecast(NamedTuple):
    """What a formatter will most likely be asked to format. Nothing has a label yet."""

    works: Sequence[Reference]
    citations: Sequence[Citation]


class Formatter(ABC):
    """A style at work on one refsection.

    The calls come in this order: ``gather`` and ``sort`` for each list, ``label`` once, and then
    the rest. No method raises: it reports the problem and returns the best that it can.
    """

    def foresee(self, forecast: Callable[[], Forecast]) -> None:  # noqa: B027
        """Learn what is to come, for a style that is quicker with all refsections at once.

        If this is called, it is before any other method.
        """

    @abstractmethod
    def gather(self, references: Sequence[Reference]) -> list[Reference]:
        """The entries that print these works, in the same order.

        Parents that the works pull in are appended. Members of a set that is among them, and
        works that ask not to be listed, are left out.
        """

    @abstractmethod
    def sort(self, references: Sequence[Reference], sorting: Sorting | None) -> list[Reference]:
        """Order references that come in citation order. ``None`` asks for the style's order."""

    @abstractmethod
    def takes_number(self, reference: Reference) -> bool:
        """False for a work that has a label of its own in place of a number."""

    @abstractmethod
    def label(
        self, listed: Sequence[Reference], unlisted: Sequence[Reference]
    ) -> dict[str, Reference]:
        """Give each work its label, and return them all by key.

        *listed* come in printed order, each with a label that has only ``number`` and ``prefix``.
        *unlisted* are the cited works that ``gather`` left out.
        """

    @abstractmethod
    def citations(self, citations: Sequence[Citation]) -> list[Text]:
        """Format all the citations of the refsection, which come in reading order."""

    def without_ibid(self, citation: Citation, text: Text) -> Text:
        """*text*, which is the citation's, or else one that is right whatever comes before it."""
        return text

    @abstractmethod
    def entries(self, references: Sequence[Reference]) -> list[PrintedEntry]:
        """Format labelled references that are printed one after another."""

    @abstractmethod
    def standalone(self, reference: Reference) -> Text:
        """One labelled reference out of its list: no label, and no dash for a repeated author."""

    def card(self, reference: Reference) -> Text:
        """Return what a card shows of a cited work, even of one that no list would print."""
        return self.standalone(reference)

    @abstractmethod
    def term(self, name: str) -> str:
        """A capitalised term, such as ``references`` or ``backrefpages``; "" if there is none."""

    def form(self, name: str) -> Form:
        """What this style prints for the form of this name, or with "" for a plain ``:cite:``."""
        return form_named(name or "p")

    def note_options(self) -> NoteOptions:
        """Return how citations are to be tracked, and their marks placed."""
        return NoteOptions()

    def authors(self, reference: Reference) -> tuple[Hashable, Hashable]:
        """Return a work's authors, and those that a short citation names, if "idem" needs them."""
        return None, None

    def entry_problems(self, reference: Reference) -> list[Problem]:
        """What is wrong with a labelled work, and with those of its fields that were printed."""
        return reference.problems_in(())

    def without_suppressed(self, reference: Reference) -> Reference:
        """The work without the fields that the style is told to leave out."""
        return reference


class Style(ABC):
    """An immutable citation and bibliography style."""

    faults: tuple[Problem, ...] = ()
    """The wrong options that conf.py gave it."""
    unused_in = "this style"

    def own_forms(self) -> Mapping[str, Mapping[str, Any]]:
        """Forms with their settings, among which the style may have some that no other has."""
        return {}

    def own_types(self) -> list[str]:
        """Return the entry types that the style has been given layouts, names or terms for."""
        return []

    def option_warnings(self) -> list[tuple[str, str]]:
        """Return an option's name and a message for each value that is used but looks wrong."""
        return []

    def unused_options(self) -> list[str]:
        """Return the options that were set but have no effect in ``unused_in``."""
        return []

    @abstractmethod
    def with_options(self, **options: Any) -> Style:
        """This style with some options changed.

        A wrong option raises ``ValueError``, but in conf.py it is left out and gives a warning.
        """

    @abstractmethod
    def formatter(self, context: Context) -> Formatter:
        """Start on one refsection."""

    @abstractmethod
    def fingerprint(self) -> str | None:
        """Text that is the same in any process for as long as the style's output is.

        ``None`` if the style holds users' functions, whose results cannot be foreseen.
        """


def link_to_entry(content: Content, reference: Reference) -> Text:
    """*content* as a link to the work's entry in a list."""
    return span("work", content, reference.key)


class LenientStyle(Style):
    """A style that leaves out a wrong option in conf.py, and keeps it among its ``faults``.

    An exception there would end the build with a traceback.
    """

    @abstractmethod
    def _changed(self, options: Mapping[str, Any]) -> LenientStyle:
        """A new style with these options changed, or ``SettingError``."""

    def with_options(self, /, **options: Any) -> LenientStyle:
        if not options:
            return self
        try:
            style = self._changed(options)
        except SettingError as error:
            if len(options) == 1 or not _place_in_conf():
                return self.in_spite_of(error)
            style = self
            for name, value in options.items():
                style = style.with_options(**{name: value})
            return style
        style.faults = self.faults
        return style

    def in_spite_of(self, error: SettingError) -> LenientStyle:
        """This style with *error* among its faults. Outside conf.py, *error* is raised."""
        place = _place_in_conf()
        if not place:
            raise error
        style = self._changed({})
        style.faults = (*self.faults, Problem(ProblemKind.SETTING, str(error), place))
        return style


def _place_in_conf() -> Location | None:
    """The line of conf.py that is being run, if one is.

    Only the stack can tell: Sphinx runs conf.py before it loads any extension, and sets no flag.
    """
    for frame, line in traceback.walk_stack(None):
        if os.path.basename(frame.f_code.co_filename) == "conf.py":
            return Location(frame.f_code.co_filename, line)
    return None
