"""Parses one .bib entry, expanding @string names and ``#`` concatenation in its fields."""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy

from .. import limits
from ..latex.escapes import unescape
from ..model.reference import Origin, implied_fields
from ..model.schema import FIELD_ALIASES, FIELDS, TYPE_ALIASES, usual_name
from ..problems import Location, Problem, ProblemKind
from ..text.addresses import bare_doi, is_linkable
from ..text.cleaning import tidy, tidy_paragraphs
from ..text.rich import Text
from .blocks import Block
from .definitions import Definitions
from .index import BlockIndex
from .russian import convert_shorthands


class BibEntry:
    """One parsed entry of a .bib file, with its field values still in LaTeX."""

    __slots__ = (
        "_block", "_file", "_places", "body", "inherited", "key", "problems", "raw_type", "source",
        "type", "typed_names", "values",
    )  # fmt: skip

    def __init__(self, source: BlockIndex, block: Block, definitions: Definitions) -> None:
        self._file = source
        self._block = block
        self.key = block.key
        self.raw_type = block.type
        alias = TYPE_ALIASES.get(block.type)
        self.type = alias.stands_for if alias else block.type
        self.source = source.id
        self.body: Text | None = None
        self.inherited: dict[str, tuple[Origin, str]] = {}
        """Maps each inherited field to the parent entry and the field's name in the parent."""
        self._places: dict[str, list[Location]] | None = None
        fields, self.problems = source.fields(block)
        self.typed_names: Sequence[str] = [name for name, _ in fields]
        values: dict[str, str] = {}
        counts: dict[str, int] = {}
        for name, value in fields:
            occurrence = counts[name] = counts.get(name, -1) + 1
            text, undefined = definitions.evaluate(value, source, block)
            for string in undefined:
                message = definitions.undefined_message(f"entry {block.key!r}", string)
                place, topic = self.place(name, occurrence), f"@string {string}"
                self.problems.append(Problem(ProblemKind.BIB_SYNTAX, message, place, topic))
            clean = tidy_paragraphs if name == "abstract" else tidy
            if text is None:
                size = limits.FIELD_LENGTH >> 20
                message = f"has more than {size} MB in {name!r}, which is left out; shorten it"
                self.report(ProblemKind.LIMIT, message, name, occurrence)
            elif (text := clean(text)) and values.setdefault(name, text) != text:
                message = f"repeats the field {name!r}, and the first is used; remove one"
                self.report(ProblemKind.BIB_SYNTAX, message, name, occurrence)
        if "doi" in values:
            if not (doi := bare_doi(unescape(values["doi"]))):
                self._misplaced_doi(values)
            elif "\\" in doi:
                message = "has LaTeX in its doi, which breaks the link; type the plain characters"
                self.report(ProblemKind.BIB_SYNTAX, message, "doi")
        convert_shorthands(values)
        self.values = _with_biblatex_names(values)
        for name, text in implied_fields(block.type, values).items():
            self.values.setdefault(name, text)

    def _misplaced_doi(self, values: dict[str, str]) -> None:
        typed = values["doi"]
        if is_linkable(unescape(typed)):
            values.setdefault("url", typed)
        else:
            message = f"has {typed[:60]!r} as its doi, which is no DOI and gets no link"
            fix = "give one such as 10.1000/182, or remove the field"
            self.report(ProblemKind.BIB_SYNTAX, f"{message}; {fix}", "doi")

    def report(self, kind: ProblemKind, message: str, field: str, occurrence: int = 0) -> None:
        """Record a problem with this entry, located at the line of *field*."""
        message = f"entry {self.key!r} {message}"
        place = self.place(field, occurrence)
        self.problems.append(Problem(kind, message, place, field=usual_name(field)))

    def copy(self) -> BibEntry:
        """Return a copy of the entry, so that inherited fields can be added to the copy alone."""
        clone = copy(self)
        clone.values, clone.inherited = dict(self.values), {}
        clone.problems = list(self.problems)
        return clone

    def inherit(self, parent: Origin, sources: dict[str, str]) -> None:
        """Copy fields from *parent*. *sources* maps each new field to the parent's field."""
        self.problems += parent.problems
        for name, source in sources.items():
            self.values[name] = parent.values[source]
            self.inherited[name] = (parent, source)
            if name in FIELDS and FIELDS[name].bibtex in parent.typed_names:
                self.typed_names = [*self.typed_names, FIELDS[name].bibtex]

    def place(self, field: str = "", occurrence: int = 0) -> Location:
        """Return the file and line of *field*, falling back to the entry's first line.

        If the field is repeated, *occurrence* selects which one, counting from 0.
        """
        if not field:
            return self._file.place_in(self._block)
        if field in self.inherited:
            parent, source = self.inherited[field]
            return parent.place(source)
        if self._places is None:
            self._places = self._file.field_places(self._block)
        alias = FIELDS[field].bibtex if field in FIELDS else ""
        places = self._places.get(field) or self._places.get(alias, [])
        return places[occurrence] if occurrence < len(places) else self.place()


def _with_biblatex_names(values: dict[str, str]) -> dict[str, str]:
    """Rename BibTeX's fields to their BibLaTeX names, such as ``journal`` to ``journaltitle``.

    If an entry has a field under both names, both are kept unchanged.
    """
    renamed = {}
    for name, value in values.items():
        alias = FIELD_ALIASES.get(name, name)
        renamed[name if alias in values else alias] = value
    return renamed
