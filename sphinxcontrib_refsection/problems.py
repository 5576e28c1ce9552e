"""Represents warnings as plain data, so that code that does not import Sphinx can report them."""

from __future__ import annotations

import os
import traceback
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from enum import Enum
from typing import NamedTuple

PACKAGE_FOLDER = os.path.dirname(__file__) + os.sep


class Location(NamedTuple):
    """A file path and a line number. Lines count from 1, and 0 means the whole file."""

    path: str
    line: int = 0

    def __str__(self) -> str:
        return f"{self.path}:{self.line}" if self.line else self.path


class ProblemKind(str, Enum):
    """The types of warning. To silence one, add ``refsection.<value>`` to ``suppress_warnings``."""

    # In pages
    CITATION_SYNTAX = "citation_syntax"
    """The braces or commas of a citation are wrong, or its note has LaTeX or another ``[@key]``."""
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
    """A sort order cannot be read, or names a field that no entry has."""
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
    """The TeX engine cannot typeset a character."""
    OUTPUT = "output"
    """One of this extension's files cannot be written to the output folder."""


class Problem(NamedTuple):
    """A warning for the user. Its message is one line that says what is wrong and what to do."""

    kind: ProblemKind
    message: str
    location: Location | None = None
    """Where the problem is. If ``None``, the caller blames the citation, list or setting."""
    topic: str = ""
    """A key for merging warnings. Only the first problem with a given kind and topic is shown."""
    info: bool = False
    """Whether this is only a notice, which does not fail a build under ``-W``."""
    field: str = ""
    """The field of a .bib entry that could not be read as it was typed."""


class FieldFault(NamedTuple):
    """An error in a field's value. It is turned into a ``Problem`` once the entry is known."""

    kind: ProblemKind
    message: str
    """The text that follows "the field has …", or the name of the function that raised ``error``.
    """
    topic: str = ""
    error: Exception | None = None


Report = Callable[[Problem], None]


class ProblemLog:
    """A callable that collects problems, and gives a default location to any that has none."""

    def __init__(self, location: Location) -> None:
        self.problems: list[Problem] = []
        self._location = location

    def __call__(self, problem: Problem) -> None:
        self.problems.append(problem._replace(location=problem.location or self._location))

    @contextmanager
    def at(self, location: Location) -> Iterator[None]:
        """Use *location* as the default location for problems inside the ``with`` block."""
        outer, self._location = self._location, location
        yield
        self._location = outer


class SettingError(ValueError):
    """Raised for an invalid style, option or expression. The message says how to fix it."""


class CommandError(Exception):
    """Raised when the ``sphinx-refsection`` command must stop. The user is shown the message."""


def nearest_few(name: str, choices: Iterable[str], count: int, likeness: float = 0) -> list[str]:
    """Return up to *count* of the *choices* that are most similar to *name*, best match first."""
    from difflib import get_close_matches

    folded = {choice.casefold(): choice for choice in sorted(choices, reverse=True)}
    matches = get_close_matches(name.casefold()[:100], folded, count, likeness)
    return [folded[match] for match in matches]


def nearest(name: str, choices: Iterable[str], likeness: float = 0.6) -> str | None:
    """Return the choice most similar to the misspelt *name*, or ``None`` if none is close."""
    return next(iter(nearest_few(name, choices, 1, likeness)), None)


def unknown(what: str, name: object, choices: Iterable[str], in_manual: bool = False) -> str:
    """Return an "unknown <what> <name>" message that suggests valid *choices*.

    The message suggests a close match if there is one, and otherwise lists the choices. If
    *in_manual* is true, it lists only the nearest three and refers to the manual.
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
    """Return a warning for an exception that a user's function raised for the entry *key*.

    The warning points at the line in the user's code. *what* names the function in the message.
    """
    frames = [
        frame
        for frame in traceback.extract_tb(error.__traceback__)
        if not frame.filename.startswith((PACKAGE_FOLDER, "<"))
    ]
    # Point at the user's own file, and not at a library that the user's code called.
    user_frames = [frame for frame in frames if frame.filename == frames[0].filename]
    location = (
        Location(user_frames[-1].filename, user_frames[-1].lineno or 0) if user_frames else None
    )
    detail = " ".join(str(error).split())
    message = (
        f"{what} raised {type(error).__name__}: {detail} for entry {key!r}; "
        "fix the function or the entry"
    )
    return Problem(ProblemKind.USER_CODE, message, location)
