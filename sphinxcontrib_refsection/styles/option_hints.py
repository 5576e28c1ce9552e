"""Tells the user what to write instead of a BibLaTeX or natbib option."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..problems import SettingError
from .latex_options import STYLE_EQUIVALENTS, VALUE, Equivalent

_KEYWORD = re.compile(r"(\w+)=(.*)")


class OptionHint(NamedTuple):
    """A message that says what to write here in place of a BibLaTeX or natbib option."""

    opening: str
    line: str
    note: str

    @property
    def option(self) -> str:
        """Return the name of our option that the hint tells the user to set.

        That is "max_names" if the hint is to write ``max_names=3``. It is "" if the hint suggests
        something other than a style option.
        """
        keyword = _KEYWORD.match(self.line)
        return keyword[1] if keyword else ""

    def message(self, in_dict: bool = False) -> str:
        """Return the advice as the text of a warning.

        A style option is shown as ``name=value``, or with *in_dict* as ``"name": value``.
        """
        if not self.line:
            return f"{self.opening}; {self.note}"
        line = _KEYWORD.sub(r'"\1": \2', self.line) if in_dict and self.option else self.line
        where = " as a line of conf.py" if line.startswith("refsection_") else ""
        notes = [self.note] if self.note else []
        # A second item with the same name would silently replace the first.
        if self.option and line.endswith("}"):
            notes.append(f"merge it with any other {self.option}")
        remark = f" ({'; '.join(notes)})" if notes else ""
        return f"{self.opening}; write `{line}`{where}{remark}"


class LatexOptionError(SettingError):
    """The error for an option of BibLaTeX or natbib that was given to a style."""

    def __init__(self, hint: OptionHint) -> None:
        super().__init__(hint)
        self.hint = hint

    def __str__(self) -> str:
        return self.hint.message()


def option_hint(
    name: str, value: object, table: Mapping[str, Sequence[Equivalent]] = STYLE_EQUIVALENTS
) -> OptionHint | None:
    """Return advice on what to write instead of the LaTeX option *name* with this value.

    Return ``None`` if no LaTeX package in *table* has the option.
    """
    for package, rows in table.items():
        if candidates := [row for row in rows if name in row.names.split()]:
            opening = f"unknown option {name!r}, which is {package}'s"
            for row in candidates:
                if source := _matching_value(row, value):
                    line = row.line.replace(f'{VALUE} + " "', source[:-1] + ' "')
                    return OptionHint(opening, line.replace(VALUE, source), row.note)
            wanted = dict.fromkeys(_describe(row.value) for row in candidates)
            return OptionHint(opening, "", f"it has a counterpart only for {' or '.join(wanted)}")
    return None


def _matching_value(row: Equivalent, value: object) -> str:
    """Check whether a row of the table of LaTeX options applies to the user's *value*.

    If it does, return the value as Python code, such as "True" for LaTeX's "true" or for an option
    with no value. If it does not, return "".
    """
    if isinstance(value, str) and row.value is not str:
        switches = {"true": True, "": True, "false": False}
        value = int(value) if re.fullmatch("[0-9]{1,9}", value) else switches.get(value, value)
    if row.value is bool and value in (0, 1):
        value = bool(value)
    if row.value not in (object, type(value), value):
        return ""
    return json.dumps(value, ensure_ascii=False) if isinstance(value, str) else repr(value)


def _describe(value: object) -> str:
    kinds: dict[object, str] = {bool: "True or False", int: "a number", str: "text"}
    return kinds.get(value, repr(value))
