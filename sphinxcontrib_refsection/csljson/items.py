"""One CSL item: checked, and mapped on to the model's fields."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import takewhile
from typing import Any

from .. import limits
from ..latex.name_parts import LITERAL_BRACES, name_from_words
from ..model.dates import SEASONS
from ..model.names import Name, Names
from ..model.reference import Reference
from ..problems import Location, Problem, ProblemKind, nearest
from ..text.addresses import bare_doi
from ..text.cleaning import tidy
from ..text.rich import Text
from .dates import csl_date, date_text
from .syntax import rich_text
from .variables import DATES, NAMES, OLD_NAMES, TYPES, VARIABLES, field_for

_NAME_PARTS = ("family", "given", "dropping-particle", "non-dropping-particle", "suffix", "literal")
_NAME_FLAGS = ("comma-suffix", "static-ordering")
_NOT_VARIABLES = ("id", "type", "citation-key", "custom", "categories", "crossref", "options")
_PRIVATE_LINE = re.compile(r"citation-key$|tex\.|_")


class CslItem:
    """An item of a CSL file, and the ``Origin`` of its reference."""

    body: Text | None = None

    def __init__(self, key: str, data: dict[str, Any], source: str, location: Location) -> None:
        self.key = key
        self.source = source
        self._location = location
        self.problems: list[Problem] = []
        self.values: dict[str, str] = {}
        self.names: dict[str, Names] = {}
        """The names that each raw value stands for."""
        self._variables: dict[str, Any] = {}
        data = _with_note_read({OLD_NAMES.get(name, name): v for name, v in data.items() if v})
        self._csl_type = str(data.get("type", ""))
        if self._csl_type not in TYPES:
            match = nearest(self._csl_type[:40], TYPES) or "book"
            self._report(f"has no type that CSL knows; give it one such as {match!r}")
            self._csl_type = "document"
        self.type = TYPES[self._csl_type]
        if self.type == "book" and "editor" in data and "author" not in data:
            self.type = "collection"
        self.raw_type = self.type
        # A number in a series comes last, since others have more right to the field "number".
        for variable in sorted(data, key=lambda name: name == "collection-number"):
            try:
                if variable not in _NOT_VARIABLES:
                    self._add(variable, data[variable])
            except ValueError:
                self._report(f"has a faulty {variable!r}, which is left out; {_mend(variable)}")
        self.typed_names: Sequence[str] = list(self.values)
        self.titles = {self.values.get("title", "")}

    def _add(self, variable: str, value: Any) -> None:
        if len(str(value)) > limits.FIELD_LENGTH * (4 if variable in NAMES else 1):
            message = f"has too much text in {variable!r}, which is left out; shorten it"
            self._report(message, ProblemKind.LIMIT)
            return
        if variable in NAMES:
            value = self._people(variable, value)
            names = Names(map(_name, value))
            raw = " and ".join(map(_listed, names))
            self.names[raw] = names
        elif variable in DATES:
            raw = tidy(date_text(value))
        elif isinstance(value, str):
            raw = value = tidy(value)
        elif variable.lower() not in VARIABLES:
            return  # Another program's own data.
        elif isinstance(value, list) and all(isinstance(one, str) for one in value):
            raw = value = tidy(", ".join(value))  # Crossref sends several ISSNs in this way.
        else:
            raise ValueError
        if variable == "DOI" and not bare_doi(raw):
            self._report(f"has {raw[:60]!r} as its DOI, which is none; give one such as 10.1000/1")
        if raw:
            self._variables[variable] = value
            self.values.setdefault(field_for(variable, self.type), raw)

    def _people(self, variable: str, value: Any) -> list[dict[str, Any]]:
        people = []
        for one in value if isinstance(value, list) else [value]:
            if not isinstance(one, dict):
                raise ValueError
            one = {"literal": one.get("name"), **one}  # Crossref's word for an organisation.
            if not all(isinstance(one.get(part) or "", str) for part in _NAME_PARTS):
                raise ValueError
            parts = {part: text for part in _NAME_PARTS if (text := tidy(one.get(part) or ""))}
            if parts:
                flags = {flag: True for flag in _NAME_FLAGS if one.get(flag) in (True, "true", "1")}
                people.append(parts | flags)
        if len(people) > limits.NAMES:
            message = f"has more than {limits.NAMES:,} names in {variable!r}; shorten the list"
            self._report(message, ProblemKind.LIMIT)
        return people[: limits.NAMES]

    def _report(self, message: str, kind: ProblemKind = ProblemKind.BIB_SYNTAX) -> None:
        self.problems.append(Problem(kind, f"entry {self.key!r} {message}", self._location))

    def place(self, field: str = "") -> Location:
        """Where the item starts, whatever the field."""
        return self._location

    def as_shown(self, work: Reference) -> dict[str, Any]:
        """The item for a CSL processor, less what *work*, a view of it, leaves out."""
        item: dict[str, Any] = {"type": self._csl_type}
        for variable, value in self._variables.items():
            field = field_for(variable, self.type)
            if variable in DATES:
                if date := work.date(field):
                    item[variable] = csl_date(date) | _season_in_words(value)
            elif field in work.fields:
                item[variable] = value
        if "event-title" in item:
            item["event"] = item["event-title"]  # Styles older than CSL 1.0.2 ask for this.
        return item


def _season_in_words(date: Any) -> dict[str, str]:
    """A season such as "Michaelmas", which the model's dates cannot hold."""
    season = date.get("season") if isinstance(date, dict) else None
    is_words = isinstance(season, str) and not season.isdigit() and season.lower() not in SEASONS
    return {"season": tidy(str(season))} if is_words else {}


def _mend(variable: str) -> str:
    if variable in NAMES:
        return 'write it as [{"family": "Orr", "given": "Pia"}]'
    return 'write it as {"date-parts": [[2020, 5, 31]]}' if variable in DATES else "make it text"


def _with_note_read(data: dict[str, Any]) -> dict[str, Any]:
    """Zotero's field Extra becomes the note, where "original-date: 1900" gives a variable."""
    if not isinstance(data.get("note"), str):
        return data
    noted: dict[str, Any] = {}
    kept = []
    for line in data["note"].splitlines():
        label, colon, value = (part.strip() for part in line.partition(":"))
        label = label.lower().replace(" ", "-")
        variable = VARIABLES.get(label) if value and label != "note" else None
        if variable in NAMES:
            family, bars, given = value.partition("||")
            name = {"family": family, "given": given} if bars else {"literal": value}
            noted.setdefault(str(variable), []).append(name)
        elif variable:
            noted[variable] = value
        elif not (colon and _PRIVATE_LINE.match(label)):
            kept.append(line)
    return noted | data | {"note": "\n".join(kept)}


def _name(parts: dict[str, Any]) -> Name:
    family, given, dropping, staying, suffix, literal = (
        str(rich_text(parts.get(part, ""))) for part in _NAME_PARTS
    )
    if literal or not (family and (given or dropping or staying or suffix)):
        return Name(literal or family or given, is_organisation=True)
    if len(family) > 2 and family[0] == family[-1] == '"':
        family = family[1:-1]  # Zotero's way to keep a name whole.
    elif not staying:
        # CSL processors find the particle of "van Gogh" in the family name too.
        words = family.split()
        staying = " ".join(takewhile(str.islower, words[:-1]))
        family = " ".join(words[len(staying.split()) :])
    typed = (family, given, f"{dropping} {staying}", suffix)
    name = name_from_words(*(part.translate(LITERAL_BRACES).split() for part in typed))
    return name._replace(use_prefix=True) if staying else name


def _listed(name: Name) -> str:
    family = f"{name.prefix} {name.family}".strip()
    return ", ".join(filter(None, (family, name.suffix, name.given)))
