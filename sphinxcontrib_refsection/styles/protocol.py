"""The interface of every style, whether it is Python, a pybtex plug-in, a .bst or a CSL file."""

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
"""A progress display. It takes the name of a slow task and its number of steps, and yields the step
numbers from 0 while it shows the progress."""


def no_progress(task: str, steps: int) -> Iterable[int]:
    """Return the step numbers without showing any progress. This is the default ``Progress``."""
    return range(steps)


class History(NamedTuple):
    """Facts about the earlier citations on a page, for printing "idem", "op. cit." or "see note 3".

    Each work in a citation has its own history.
    """

    note_count: int = 0
    """A counter that increases through the refsection. It goes up by 1 from one footnote to the
    next, and by more where "ibid." must not refer to the previous citation."""
    same_suffix: bool = False
    """Whether the work's previous citation had the same suffix, such as the same page number."""
    same_authors: bool = False
    """Whether the previously cited work has the same authors, so that "idem" can be used."""
    latest_by_authors: bool = False
    """Whether this is the most recently cited work by its authors, so that "op. cit." can be
    used."""
    first_note: Text = EMPTY
    """The number of the first footnote on the page that cited the work. Empty if none has yet."""
    first_note_is_whole: bool = False
    """Whether ``first_note`` is the work's first citation in the ``repeat_scope``, and so gives the
    whole reference."""


NO_HISTORY = History()
"""The history of a work that is not cited on a page, so that no earlier citations are known."""


class NoteOptions(NamedTuple):
    """The style options for tracking repeated citations and for placing footnote marks."""

    repeat_scope: str = "page"
    after_punctuation: bool | None = None
    punctuation_in_quotes: bool = False


class _WorkAndNotes(NamedTuple):
    """The tuple fields of a ``CitedWork``: its key, its reference, and the notes around it."""

    key: str
    reference: Reference | None
    """``None`` if no entry has this key."""
    prefix: Text = EMPTY
    suffix: Text = EMPTY


class CitedWork(_WorkAndNotes):
    """One work in a citation, with the notes that the author typed before and after it.

    The attributes below are not tuple fields, since users' styles may unpack a work into four
    values.
    """

    without_names: bool = False
    """Whether to leave out the authors' names, because the running text has given them."""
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
    """Create a ``CitedWork``, and also set the attributes that its constructor does not take."""
    work = CitedWork(key, reference, prefix, suffix)
    work.without_names, work.position, work.history = without_names, position, history
    return work


class Citation(NamedTuple):
    """A citation to format: the works of one cite role, and the form (such as "p") to use."""

    works: tuple[CitedWork, ...]
    form: str = ""
    settings: tuple[tuple[str, str | bool], ...] = ()
    """Overrides of the form's settings, for this citation alone.

    ``:cite:ps:`` and ``:cite:ts:`` add ``all_names``. ``:footcite:t:`` asks for the form ``name``
    with ``in_sentence``, to get "Ash and Berg" instead of "Ash; Berg".
    """
    in_footnote: PlaceInFootnote = ""
    """The citation's position within a footnote, or "" outside footnotes. Inside a footnote, a
    style should not create another footnote."""
    opens_sentence: bool = False
    """Whether the citation starts a sentence in a footnote."""


class PrintedEntry(NamedTuple):
    """A formatted entry of a reference list: its label and its text."""

    label: Text
    """The label with its brackets. Empty in a style that has no labels."""
    body: Text


class Context(NamedTuple):
    """The information and services that a style is given to format one refsection."""

    language: str
    """Sphinx's ``language``, such as ``pt_BR``."""
    find: Find
    """Looks up a key, for sets, parents and related entries."""
    report: Report
    sortings: Mapping[str, Callable[[Reference], Any]]
    """The user's sort key functions, by the name that a sorting can refer to."""
    cache: Cache
    """Keeps the results of slow work between builds."""
    progress: Progress = no_progress


class Forecast(NamedTuple):
    """The works and citations that a formatter will probably be asked to format.

    The works have no labels yet.
    """

    works: Sequence[Reference]
    citations: Sequence[Citation]


class Formatter(ABC):
    """An object that sorts, labels and formats the works of one refsection in one style.

    ``gather`` and ``sort`` are called first, for each list. Then ``label`` is called once, and then
    the other methods. A method must not raise. It reports the problem and returns the best result
    that it can.
    """

    def foresee(self, forecast: Callable[[], Forecast]) -> None:  # noqa: B027
        """Prepare for the works and citations that will be formatted. By default, do nothing.

        A style that is faster when it formats all refsections in one batch can call *forecast* to
        get them early. If this method is called at all, it is called before any other.
        """

    @abstractmethod
    def gather(self, references: Sequence[Reference]) -> list[Reference]:
        """Return the works that a list must print for *references*, in the same order.

        Append the works that they pull in, such as ``crossref`` parents. Leave out the members of
        any ``@set`` among them, and works with an option such as ``skipbib``.
        """

    @abstractmethod
    def sort(self, references: Sequence[Reference], sorting: Sorting | None) -> list[Reference]:
        """Return *references*, which come in citation order, sorted by *sorting*.

        If *sorting* is ``None``, use the style's own order.
        """

    @abstractmethod
    def takes_number(self, reference: Reference) -> bool:
        """Check whether a work gets a number. It gets none if its own label replaces the number."""

    @abstractmethod
    def label(
        self, listed: Sequence[Reference], unlisted: Sequence[Reference]
    ) -> dict[str, Reference]:
        """Give each work its label, and return all the labelled works by key.

        *listed* holds the works of the lists in printed order. Their labels have only ``number``
        and ``prefix`` so far. *unlisted* holds the cited works that ``gather`` left out.
        """

    @abstractmethod
    def citations(self, citations: Sequence[Citation]) -> list[Text]:
        """Format all the citations of the refsection, which come in reading order."""

    def without_ibid(self, citation: Citation, text: Text) -> Text:
        """Return the citation formatted so that it does not depend on the previous citation.

        *text* is the citation as it was first formatted. It is returned unchanged unless it has a
        word such as "ibid.", which would be wrong in a copy of the citation elsewhere.
        """
        return text

    @abstractmethod
    def entries(self, references: Sequence[Reference]) -> list[PrintedEntry]:
        """Format labelled references as consecutive entries of a list."""

    @abstractmethod
    def standalone(self, reference: Reference) -> Text:
        """Format a labelled reference for use outside a list.

        The result has no label, and no dash in place of a repeated author.
        """

    def card(self, reference: Reference) -> Text:
        """Format a cited work for the pop-up card of its citations, even if no list prints it."""
        return self.standalone(reference)

    @abstractmethod
    def term(self, name: str) -> str:
        """Return the capitalised text of a term such as ``references`` or ``backrefpages``.

        Return "" if there is no such term.
        """

    def form(self, name: str) -> Form:
        """Return this style's version of the citation form *name*. "" means a plain ``:cite:``."""
        return form_named(name or "p")

    def note_options(self) -> NoteOptions:
        """Return the style's options for tracking repeated citations and placing footnote marks."""
        return NoteOptions()

    def authors(self, reference: Reference) -> tuple[Hashable, Hashable]:
        """Return values for checking whether two works have the same authors.

        The first stands for all the names, and decides on "idem". The second stands for the names
        that a citation prints, and decides on "op. cit.". Both are ``None`` in a style that prints
        neither term.
        """
        return None, None

    def entry_problems(self, reference: Reference) -> list[Problem]:
        """Return the warnings about a labelled work and about the fields that were printed."""
        return reference.problems_in(())

    def without_suppressed(self, reference: Reference) -> Reference:
        """Return the reference without the fields that the style is told to leave out."""
        return reference


class Style(ABC):
    """An immutable citation and bibliography style."""

    faults: tuple[Problem, ...] = ()
    """A warning for each invalid option that conf.py gave to the style."""
    unused_in = "this style"
    """The end of the warning "the option … has no effect in …"."""

    def own_forms(self) -> Mapping[str, Mapping[str, Any]]:
        """Return the settings of each citation form that the style configures, by form name.

        This includes custom forms that only this style has.
        """
        return {}

    def own_types(self) -> list[str]:
        """Return the entry types for which the style has its own layout, name options or terms."""
        return []

    def option_warnings(self) -> list[tuple[str, str]]:
        """Return ``(option name, message)`` for each value that is accepted but looks wrong."""
        return []

    def option_typos(self) -> list[tuple[str, str]]:
        """Return ``(option name, message)`` for each name in the options that may be misspelt."""
        return []

    def unused_options(self) -> list[str]:
        """Return the names of the options that were set but have no effect in this style."""
        return []

    @abstractmethod
    def with_options(self, **options: Any) -> Style:
        """Return a copy of this style with some options changed.

        An invalid option raises ``ValueError``. In conf.py it is ignored with a warning instead.
        """

    @abstractmethod
    def formatter(self, context: Context) -> Formatter:
        """Create the formatter for one refsection."""

    @abstractmethod
    def fingerprint(self) -> str | None:
        """Return a cache key that changes whenever the style's output may change.

        The key is the same in every process. Return ``None`` if the style contains users'
        functions, since there is no way to tell when their results change.
        """


def link_to_entry(content: Content, reference: Reference) -> Text:
    """Return *content* as a link to the work's entry in a reference list."""
    return span("work", content, reference.key)


class LenientStyle(Style):
    """A style that ignores an invalid option in conf.py, and records a warning in ``faults``.

    An exception in conf.py would end the build with a traceback.
    """

    @abstractmethod
    def _changed(self, options: Mapping[str, Any]) -> LenientStyle:
        """Return a new style with these options changed, or raise ``SettingError``."""

    def with_options(self, /, **options: Any) -> LenientStyle:
        if not options:
            return self
        try:
            style = self._changed(options)
        except SettingError as error:
            if len(options) == 1 or not _location_in_conf():
                return self.with_fault(error)
            style = self
            for name, value in options.items():
                style = style.with_options(**{name: value})
            return style
        style.faults = self.faults
        return style

    def with_fault(self, error: SettingError) -> LenientStyle:
        """Return a copy of this style with *error* added to ``faults``, to be warned of later.

        If the call does not come from conf.py, raise *error* instead.
        """
        place = _location_in_conf()
        if not place:
            raise error
        style = self._changed({})
        style.faults = (*self.faults, Problem(ProblemKind.SETTING, str(error), place))
        return style


def _location_in_conf() -> Location | None:
    """Return the line of conf.py that is being executed, or ``None`` outside conf.py.

    This inspects the call stack, because Sphinx runs conf.py before it loads any extension, and
    sets no flag.
    """
    for frame, line in traceback.walk_stack(None):
        if os.path.basename(frame.f_code.co_filename) == "conf.py":
            return Location(frame.f_code.co_filename, line)
    return None
