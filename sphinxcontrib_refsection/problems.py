"""Warnings as plain data, so that code with no Sphinx in it can return them."""

from __future__ import annotations

import os
import traceback
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from enum import Enum
from typing import NamedTuple

PACKAGE_FOLDER = os.path.dirname(__file__) + os.sep


class Location(NamedTuple):
    """A place in a file. Lines count from 1, and 0 stands for the whole file."""

    path: str
    line: int = 0

    def __str__(self) -> str:
        return f"{self.path}:{self.line}" if self.line else self.path


class ProblemKind(str, Enum):
    """The types of warning. ``suppress_warnings`` takes each value after ``refsection.``."""

    # In pages
    CITATION_SYNTAX = "citation_syntax"
    """The braces or commas of a citation are wrong, or its note holds another ``[@key]``."""
    DUPLICATE_ID = "duplicate_id"
    """Two refsections have the same id."""
    FILTER = "filter"
    """A filter cannot be read, or names a field or a source that no entry has."""
    MISSING_KEY = "missing_key"
    """A citation, or a field such as ``crossref``, names a key that no entry has."""
    MISSING_REFSECTION = "missing_refsection"
    """A list names a refsection that does not exist."""
    NOT_PRINTED = "not_printed"
    """A work is cited, but no list prints it."""
    OPTION = "option"
    """A directive or a role has a wrong option, argument or form."""
    SORTING = "sorting"
    """A sorting cannot be read, or names a field that no entry has."""
    # In conf.py and styles
    FOREIGN_STYLE = "foreign_style"
    """A pybtex, .bst or CSL style has failed."""
    SETTING = "setting"
    """A setting, a style, an option of a style or a colour is wrong."""
    USER_CODE = "user_code"
    """A function of yours has raised an exception."""
    # In .bib files
    BIB_SYNTAX = "bib_syntax"
    """An entry is malformed, or a file is not BibTeX."""
    CYCLE = "cycle"
    """An entry inherits from itself, or a macro uses itself."""
    DUPLICATE_KEY = "duplicate_key"
    """Two different entries have the same key."""
    DUPLICATE_LABEL = "duplicate_label"
    """Two works have the same label."""
    ENCODING = "encoding"
    """A file's encoding is wrong or in doubt."""
    LIMIT = "limit"
    """Something is too long or too deeply nested."""
    MISSING_FIELD = "missing_field"
    """An entry lacks a field that its style or a citation needs."""
    MISSING_FILE = "missing_file"
    """A .bib file, or a file that an entry links to, cannot be used."""
    UNKNOWN_MACRO = "unknown_macro"
    """A field has a LaTeX command that is not known."""
    UNSAFE_MATH = "unsafe_math"
    """A formula is malformed, or has a command that is not allowed."""
    # In the output
    CHARACTER = "character"
    """The TeX engine cannot set a character."""
    OUTPUT = "output"
    """One of this extension's files cannot be written to the output folder."""


class Problem(NamedTuple):
    """One warning: a single line that says what is wrong and what to do."""

    kind: ProblemKind
    message: str
    location: Location | None = None
    """``None`` leaves it to the caller, who knows the citation, list or setting at fault."""
    topic: str = ""
    """Of the problems that share a kind and a topic, only the first is shown."""
    info: bool = False
    """Worth saying, but no reason to fail a build under ``-W``."""
    field: str = ""
    """The field of a .bib entry that could not be read as it was typed."""


class FieldFault(NamedTuple):
    """Something wrong in a field's value. It becomes a problem once its entry is known."""

    kind: ProblemKind
    message: str
    """Completes "the field has …", or names the function that raised ``error``."""
    topic: str = ""
    error: Exception | None = None


Report = Callable[[Problem], None]


class ProblemLog:
    """A ``Report`` that collects problems, and gives a place to those that have none."""

    def __init__(self, location: Location) -> None:
        self.problems: list[Problem] = []
        self._location = location

    def __call__(self, problem: Problem) -> None:
        self.problems.append(problem._replace(location=problem.location or self._location))

    @contextmanager
    def at(self, location: Location) -> Iterator[None]:
        """Blame this place meanwhile."""
        outer, self._location = self._location, location
        yield
        self._location = outer


class SettingError(ValueError):
    """A style, option or expression that cannot be used. The message says how to mend it."""


class CommandError(Exception):
    """Why ``sphinx-refsection`` cannot go on, in words for the user."""


def nearest_few(name: str, choices: Iterable[str], count: int, likeness: float = 0) -> list[str]:
    """Return up to *count* of the choices that are most like *name*, with the nearest first."""
    from difflib import get_close_matches

    folded = {choice.casefold(): choice for choice in sorted(choices, reverse=True)}
    matches = get_close_matches(name.casefold()[:100], folded, count, likeness)
    return [folded[match] for match in matches]


def nearest(name: str, choices: Iterable[str], likeness: float = 0.6) -> str | None:
    """Return the choice that *name* is most likely a misspelling of, if any is at all alike."""
    return next(iter(nearest_few(name, choices, 1, likeness)), None)


def unknown(what: str, name: object, choices: Iterable[str], in_manual: bool = False) -> str:
    """Return the message for a name that is not among *choices*.

    If the choices are listed *in_manual*, the message gives only the nearest few.
    """
    choices = sorted(choices)
    if match := nearest(str(name), choices):
        return f"unknown {what} {name!r}; did you mean {match!r}?"
    if not choices:
        return f"unknown {what} {name!r}; none is defined"
    if in_manual and len(choices) > 3:
        few = ", ".join(nearest_few(str(name), choices, 3))
        return f"unknown {what} {name!r}; the nearest are {few}, and the manual lists them all"
    more = ", …" if len(choices) > 20 else ""
    return f"unknown {what} {name!r}; use one of {', '.join(choices[:20])}{more}"


def user_code_problem(error: Exception, what: str, key: str) -> Problem:
    """Report an exception from a user's function, at the line of theirs that led to it."""
    frames = [
        frame
        for frame in traceback.extract_tb(error.__traceback__)
        if not frame.filename.startswith((PACKAGE_FOLDER, "<"))
    ]
    # The last frame of the file that was called, not of a library that it called in turn.
    own = [frame for frame in frames if frame.filename == frames[0].filename]
    location = Location(own[-1].filename, own[-1].lineno or 0) if own else None
    detail = " ".join(str(error).split())
    message = (
        f"{what} raised {type(error).__name__}: {detail} for entry {key!r}; "
        "mend the function or the entry"
    )
    return Problem(ProblemKind.USER_CODE, message, location)
