"""Formats a person's name from a template such as ``{family}, {initials}``."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import TypeAlias

from ..model.names import Name
from ..problems import SettingError, unknown
from ..text.punctuation import auto_capital
from ..text.rich import Content, Text, concat

FamilyFormat: TypeAlias = Callable[[Text], Text] | None
NameFormat: TypeAlias = Callable[[Name, bool, FamilyFormat], Content]
"""A function that formats one name. It takes the name, whether a prefix such as "van" counts as
part of the family name, and the font for the family name."""

_PARTS: dict[str, Callable[[Name], str]] = {
    "given": lambda name: name.given,
    "family": lambda name: name.family,
    "prefix": lambda name: name.prefix,
    "suffix": lambda name: name.suffix,
    "initials": lambda name: name.given_initials,
    "g": lambda name: name.given_initials.partition(".")[0],
    "f": lambda name: name.family[:1],
}
# If a part is missing, the dot after it is dropped. Brackets are dropped if all the parts between
# them are missing.
_PLACEHOLDER = re.compile(r"([(\[]?)\{([^{}]*)\}([.)\]]*)")


class _Template:
    """A parsed name template, such as ``{family}, {initials}``. Call it to format a name."""

    def __init__(self, template: str) -> None:
        pieces = _PLACEHOLDER.split(template)
        self._start, self._end = pieces[0], pieces[-1]
        pieces[0] = ""
        self._placeholders = [
            tuple(pieces[index : index + 4]) for index in range(0, len(pieces) - 1, 4)
        ]
        for _, _, part, _ in self._placeholders:
            if part not in _PARTS:
                raise SettingError(unknown("name part", part, _PARTS))

    def __call__(self, name: Name, use_prefix: bool, format_family: FamilyFormat) -> Content:
        pieces: list[str | Text] = []
        gap = opening = ""
        elided = False
        for separator, left, part, right in self._placeholders:
            # Keep only one of the separators around a missing part, and prefer a comma to a space.
            gap = separator if not gap.strip() else gap
            if not (value := _PARTS[part](name)):
                if left or right:
                    opening = _close_brackets(opening + left, right, pieces)
                continue
            left, opening = opening + left, ""
            if pieces and not (elided and part == "family"):
                pieces.append(gap)
            if value.endswith("."):
                right = right.removeprefix(".")
            if format_family and (part == "family" or (part == "prefix" and use_prefix)):
                pieces += (left, format_family(concat(value)), right)
            else:
                pieces.append(left + value + right)
            gap, elided = "", part == "prefix" and value[-1] in "'’-"
        if format_family:
            return concat(self._start, *pieces, self._end)
        return self._start + "".join(map(str, pieces)) + self._end


def _close_brackets(opening: str, right: str, pieces: list[str | Text]) -> str:
    """Drop the brackets around a part of a name that is missing, so that "()" is not printed.

    *opening* holds the opening brackets that are not printed yet, and *right* the closing brackets
    after the missing part. Each pair cancels out. A closing bracket whose partner is already in
    *pieces* is appended there. Return the opening brackets that are left.
    """
    for sign in right.replace(".", ""):
        printed = "".join(map(str, pieces))
        if opening:
            opening = opening[:-1]
        elif printed.count("(" if sign == ")" else "[") > printed.count(sign):
            pieces.append(sign)
    return opening


given_family = _Template("{given} {prefix} {family} {suffix}")
_prefix_first = _Template("{prefix} {family} {suffix}, {given}")
_prefix_last = _Template("{family} {suffix}, {given} {prefix}")


def _family_given(name: Name, use_prefix: bool, format_family: FamilyFormat) -> Content:
    if use_prefix and name.prefix:
        return auto_capital(_prefix_first(name, use_prefix, format_family))
    return _prefix_last(name, use_prefix, format_family)


_ORDERS: dict[str, NameFormat] = {"given-family": given_family, "family-given": _family_given}


def compile_name_format(template: str) -> NameFormat:
    """Return the function that formats names by a template, or by an order like "family-given".

    If a template has no ``{prefix}`` or ``{suffix}``, that part is printed with ``{family}``.
    """
    if not _PLACEHOLDER.search(template):
        if template not in _ORDERS:
            hint = "or give a template such as '{family}, {given}'"
            raise SettingError(f"{unknown('name format', template, _ORDERS)} ({hint})")
        return _ORDERS[template]
    if "{prefix}" not in template:
        template = template.replace("{family}", "{prefix} {family}")
    if "{suffix}" not in template:
        template = template.replace("{family}", "{family} {suffix}")
    return _Template(template)
