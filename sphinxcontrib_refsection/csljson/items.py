"""Validates a CSL item, and maps its variables to BibLaTeX fields."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from .. import limits
from ..model.dates import SEASONS
from ..model.names import Names
from ..model.reference import Reference
from ..model.schema import FIELDS
from ..problems import Location, Problem, ProblemKind, nearest
from ..text.addresses import bare_doi
from ..text.cleaning import tidy
from ..text.rich import Text
from .aliases import CROSSREF_TYPES, intended_variable, variable_named, with_usual_names
from .dates import csl_date, date_text
from .markup import from_html, from_markdown, without_escapes
from .names import FLAGS, PARTS, model_name, name_as_text
from .notes import with_note_variables
from .syntax import rich_text
from .variables import DATES, NAMES, TYPES, field_for

_NOT_VARIABLES = ("id", "type", "citation-key", "custom", "categories", "crossref", "options")
_TITLES = ("title", "booktitle", "maintitle")


class CslItem:
    """One item of a CSL JSON or YAML file, with its variables converted to BibLaTeX fields.

    Values use CSL JSON's markup, even if the file uses Markdown. *lines* are the item's source
    lines, which are searched to give warnings a line number.
    """

    body: Text | None = None

    def __init__(
        self,
        key: str,
        data: dict[str, Any],
        source: str,
        location: Location,
        lines: Sequence[str],
        is_markdown: bool,
    ) -> None:
        self.key = key
        self.source = source
        self._location = location
        self._lines = lines
        self._is_markdown = is_markdown
        self.problems: list[Problem] = []
        self.values: dict[str, str] = {}
        self.names: dict[str, Names] = {}
        """Maps the raw value of each name field to its parsed names."""
        self._variables: dict[str, Any] = {}
        data = with_note_variables(with_usual_names(data))
        self._csl_type = self._known_type(str(data.get("type", "")))
        self.type = TYPES[self._csl_type]
        if self.type == "book" and "editor" in data and "author" not in data:
            self.type = "collection"
        self.raw_type = self.type
        # Handle the series number last, so that it fills "number" only if nothing else has.
        for variable in sorted(data, key=lambda name: name == "collection-number"):
            if variable.lower() in _NOT_VARIABLES:
                continue
            if intended := intended_variable(variable, data):
                self._report(f"has {variable!r}, which is left out; write {intended!r}", variable)
                continue
            try:
                self._add(variable, data[variable])
            except ValueError:
                message = f"has a faulty {variable!r}, which is left out; {_advice(variable)}"
                self._report(message, variable)
        if "venue" in self.values and self.values["venue"] == self.values.get("location"):
            del self.values["venue"]  # Zotero exports its one field Place as both.
        self.typed_names: Sequence[str] = list(self.values)
        self.titles = {self.values.get(field, "") for field in _TITLES}

    def _known_type(self, typed: str) -> str:
        if typed in TYPES or typed in CROSSREF_TYPES:
            return typed if typed in TYPES else CROSSREF_TYPES[typed]
        match = nearest(typed[:40], TYPES) or "book"
        self._report(f"has no type that CSL knows; give it one such as {match!r}", "type")
        return "document"

    def _add(self, variable: str, value: Any) -> None:
        if len(str(value)) > limits.FIELD_LENGTH * (4 if variable in NAMES else 1):
            message = f"has too much text in {variable!r}, which is left out; shorten it"
            self._report(message, variable, kind=ProblemKind.LIMIT)
            return
        field = field_for(variable, self.type)
        if variable in NAMES:
            value = self._people(variable, value)
            names = Names(map(model_name, value))
            raw = " and ".join(map(name_as_text, names))
            self.names[raw] = names
        elif variable in DATES:
            raw = self._text(date_text(value))
        elif isinstance(value, str) and variable == "abstract":
            raw = value = "\n\n".join(filter(None, map(self._text, _paragraphs(value))))
        elif isinstance(value, str):
            raw = value = self._text(value, field)
        elif not (variable_named(variable) or variable == "subtitle"):
            return  # Another program's own data.
        elif isinstance(value, list) and all(isinstance(part, str) for part in value):
            raw = value = self._text(", ".join(value), field)  # Crossref sends such lists.
        else:
            raise ValueError
        if variable == "DOI" and not bare_doi(raw):
            message = f"has {raw[:60]!r} as its DOI, which is none; give one such as 10.1000/1"
            self._report(message, variable)
        if raw and variable_named(variable) in ("", variable):  # Skip "url" if there is also "URL".
            self._variables[variable] = value
            self.values.setdefault(field, raw)

    def _text(self, typed: str, field: str = "") -> str:
        """Normalise a value's whitespace, and convert its HTML or Markdown to CSL JSON tags."""
        text = tidy(typed)
        if field in FIELDS and FIELDS[field].holds == "verbatim":
            return without_escapes(text) if self._is_markdown else text
        return from_markdown(text) if self._is_markdown else from_html(text)

    def _people(self, variable: str, value: Any) -> list[dict[str, Any]]:
        people = []
        for typed in value if isinstance(value, list) else [value]:
            if not isinstance(typed, dict):
                raise ValueError
            name = {"literal": typed.get("name"), **typed}  # Crossref's word for an organisation.
            if not all(isinstance(name.get(part) or "", str) for part in PARTS):
                raise ValueError
            # Neither the model nor pandoc has markup in names.
            texts = {part: self._text(name[part]) for part in PARTS if name.get(part)}
            parts = {part: str(rich_text(text)) for part, text in texts.items() if text}
            is_named = bool(parts.keys() & {"family", "given", "literal"})
            for part in typed:
                if typed[part] and (not is_named or _is_misspelt_part(part)):
                    message = f"has a name in {variable!r} whose {part!r} is left out"
                    self._report(f"{message}; {_advice(variable)}", variable, part)
                    break
            if is_named:
                flags = {flag: True for flag in FLAGS if name.get(flag) in (True, "true", "1")}
                people.append(parts | flags)
        if len(people) > limits.NAMES:
            message = f"has more than {limits.NAMES:,} names in {variable!r}; shorten the list"
            self._report(message, variable, kind=ProblemKind.LIMIT)
        return people[: limits.NAMES]

    def _report(self, message: str, *keys: str, kind: ProblemKind = ProblemKind.BIB_SYNTAX) -> None:
        """Record a problem at the source line of a key in this item.

        *keys* is the path to that key, such as ``"author", "given"``.
        """
        if len(self.problems) >= 20:
            return  # Each costs a search of the item.
        index = 0
        for key in keys:
            pattern = re.compile(rf"""(?:^[\s-]*|[{{,]\s*)["']?{re.escape(key)}["']?\s*:""")
            found = (n for n in range(index, len(self._lines)) if pattern.search(self._lines[n]))
            index = next(found, index)
        place = Location(self._location.path, self._location.line + index)
        self.problems.append(Problem(kind, f"entry {self.key!r} {message}", place))

    def place(self, field: str = "") -> Location:
        """Return the location of the item's first line. *field* is ignored."""
        return self._location

    def as_shown(self, work: Reference) -> dict[str, Any]:
        """Return the item as CSL JSON, leaving out the fields that are hidden in *work*.

        *work* is the reference made from this item, possibly with some fields removed.
        """
        item: dict[str, Any] = {"type": self._csl_type}
        for variable, value in self._variables.items():
            field = field_for(variable, self.type)
            if variable in DATES:
                if date := work.date(field):
                    item[variable] = csl_date(date) | _season_in_words(value)
            elif field in work.fields or field not in self.values:
                item[variable] = value
        if "event-title" in item:
            item["event"] = item["event-title"]  # Styles older than CSL 1.0.2 ask for this.
        if "note" in item:
            # pandoc does not read tags in a note. A leading space stops it from reading "word:" as
            # a variable.
            item["note"] = " " * (":" in item["note"]) + str(rich_text(item["note"]))
        return item


def _is_misspelt_part(part: str) -> bool:
    if part in PARTS or part in FLAGS:
        return False
    return bool(nearest(part, (*PARTS, "first", "last", "firstname", "lastname"), 0.8))


def _paragraphs(abstract: str) -> list[str]:
    """Split an abstract. Each line is a paragraph, as in Zotero, unless the lines are wrapped."""
    text = "\n".join(abstract.splitlines())
    if "</p>" in text:
        return re.split("(?<=</p>)", text)
    is_wrapped = re.search(r"[\w,] ?\n *[a-z]", text)
    return re.split(r"\n *\n" if is_wrapped else r"\n", text)


def _season_in_words(date: Any) -> dict[str, str]:
    """Return ``{"season": name}`` if a CSL date has a non-standard season, such as "Michaelmas".

    ``Date`` cannot hold such a season. For any other date, return an empty dict.
    """
    season = date.get("season") if isinstance(date, dict) else None
    is_words = isinstance(season, str) and not season.isdigit() and season.lower() not in SEASONS
    return {"season": tidy(str(season))} if is_words else {}


def _advice(variable: str) -> str:
    if variable in NAMES:
        return 'write it as [{"family": "Orr", "given": "Pia"}]'
    return 'write it as {"date-parts": [[2020, 5, 31]]}' if variable in DATES else "make it text"
