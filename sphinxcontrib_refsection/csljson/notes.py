"""Extracts variables from the ``note`` of a CSL item, where Zotero exports its Extra field."""

from __future__ import annotations

import re
from typing import Any

from .aliases import variable_named
from .variables import DATES, NAMES, TYPES

_IN_BRACES = re.compile(r"\{:([\w-]+:[^{}]*)\}")
_DATA = re.compile(r"((?!\d)[\w.\\-]+(?: [\w.-]+){0,2}(?: ID)?) ?:(?!//)\s*(.*)")
_PROSE = re.compile(r"[^:]* (?:also|as|at|by|from|in|of|on|see|to|with) ?:(?!\s*\d+$)")
# A plugin for Zotero starts the note with Google Scholar's count of citations.
_COUNT = re.compile(r"\A0\d{4,6}(?!\S)")


def with_note_variables(item: dict[str, Any]) -> dict[str, Any]:
    """Return *item* with the "Name: value" lines of its note turned into CSL variables.

    Only prose stays in the note. A variable that the item already has is kept. The exceptions are
    dates and the type, where the note wins, because Zotero's own fields cannot express every value.
    """
    if not isinstance(item.get("note"), str):
        return item
    noted: dict[str, Any] = {}
    prose = []
    for line in _IN_BRACES.sub(r"\n\1\n", _COUNT.sub("", item["note"])).splitlines():
        data = _DATA.fullmatch(line := line.strip())
        if not data or _PROSE.match(line):
            prose.append(line)
            continue
        variable, value = variable_named(data[1]), data[2]
        if variable == "note":
            prose.append(value)
        elif variable in NAMES and value:
            family, bars, given = value.partition("||")
            name = {"family": family, "given": given} if bars else {"literal": value}
            noted.setdefault(variable, []).append(name)
        elif variable and value and (variable != "type" or value in TYPES):
            noted[variable] = value
    if noted.get("number") == str(item.get("issue")):
        del noted["number"]  # Zotero copies the issue there, and it would print as "Article 7".
    overrides = {name: value for name, value in noted.items() if name in (*DATES, "type")}
    return noted | item | overrides | {"note": "\n".join(prose)}
