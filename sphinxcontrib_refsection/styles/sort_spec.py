"""Reading a sorting such as ``nydt`` or ``name, -year, title``."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from typing import NamedTuple

from ..problems import SettingError, nearest

_LETTERS = re.compile("yd|dd|[ntydva]")
_FIELD = re.compile(r"([-+]?)\s*([^\s,]+)")
# BibLaTeX's schemes that settle ties by volume without saying so.
_WITH_VOLUME = ("nty", "nyt", "anyt")


class Criterion(NamedTuple):
    name: str
    """A field, or one of the letters."""
    descending: bool = False
    is_letter: bool = False


def parse_sorting(
    sorting: str, is_field: Callable[[str], bool], choices: Callable[[], Iterable[str]]
) -> list[Criterion]:
    """The criteria, most important first. *choices* are the names to suggest for a slip."""
    if sorting in ("none", ""):
        return []
    if sorting == "file":
        return [Criterion("file", is_letter=True)]
    letters = _LETTERS.findall(sorting)
    if "".join(letters) == sorting and not is_field(sorting):
        letters += ["v"] * (sorting in _WITH_VOLUME)
        return [Criterion(letter[0], len(letter) == 2, True) for letter in letters]
    criteria = []
    for item in sorting.split(","):
        match = _FIELD.fullmatch(item.strip())
        if not match:
            fault = f"{item.strip()!r} needs a comma" if item.strip() else "a field is missing"
            raise SettingError(f"{fault}; write fields as in 'name, -year, title'")
        if not is_field(match[2].lower()):
            raise SettingError(_unknown(match[2], match[2] == sorting, choices()))
        criteria.append(Criterion(match[2].lower(), match[1] == "-"))
    return criteria


def _unknown(word: str, alone: bool, choices: Iterable[str]) -> str:
    stray = re.search("[^ntydva]", word)
    if alone and stray and len(word) <= 5 and len(re.findall("[^ntydva]", word)) == 1:
        fault = f"{stray[0]!r} at position {stray.start() + 1} is no sorting letter"
        mend = "use the letters n t y yd d dd v a, or fields as in 'name, -year'"
        return f"{fault}; {mend}"
    match = nearest(word, [*choices, *(("none", "file") if alone else ())])
    mend = f"did you mean {match!r}?" if match else "use a field, or the letters n t y yd d dd v a"
    return f"no entry has a field {word!r}; {mend}"
