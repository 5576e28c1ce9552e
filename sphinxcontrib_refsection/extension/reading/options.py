"""Checks and converts the options of roles and directives.

docutils would drop a whole directive for one wrong option, and say so only when it reads the page.
So any option is let through, and mistakes become part of the page's outline.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

from docutils.parsers.rst import directives

from ...problems import unknown

Converters: TypeAlias = Mapping[str, Callable[[str], Any]]


class AnyOptions(dict[str, Callable[[str], Any]]):
    """An ``option_spec`` that accepts any option name, and leaves each value as text."""

    def __init__(self, converters: Converters) -> None:
        super().__init__(dict.fromkeys(converters, directives.unchanged))

    def __missing__(self, name: str) -> Callable[[str], Any]:
        return directives.unchanged


def convert(options: Mapping[str, Any], converters: Converters) -> tuple[dict[str, Any], list[str]]:
    """Return the converted values of the valid options, and a message for each invalid one."""
    values, faults = {}, []
    for name, value in options.items():
        if name not in converters:
            faults.append(unknown("option", name, converters, in_manual=True))
            continue
        try:
            values[name] = converters[name](str(value))
        except ValueError as error:
            faults.append(f"option {name!r}: {error}")
    return values, faults


def switch(value: str) -> bool:
    """Convert the value of a yes-or-no option to a bool. An empty value means yes."""
    word = value.strip().lower()
    if word not in ("", "true", "yes", "on", "false", "no", "off"):
        raise ValueError(f"give no value, or yes or no, in place of {value!r}")
    return word not in ("false", "no", "off")


def words(value: str) -> str:
    """Return an option's text as a single line. Raise ``ValueError`` if it is empty."""
    if not value.strip():
        raise ValueError("give it a value")
    return " ".join(value.split("\n")).strip()


def quotable(value: str) -> str:
    """Remove any quotes around a value. Authors add them to keep spaces that docutils strips."""
    is_quoted = len(value) > 1 and value[0] == value[-1] and value[0] in "'\""
    return value[1:-1] if is_quoted else value
