"""One work, as styles and filters see it, and what a file format must provide to make one."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Iterator, Mapping, Sequence
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, Protocol, TypeAlias

from ..problems import FieldFault, Location, Problem, user_code_problem
from ..text.addresses import bare_doi, clean_url, doi_address, repeats_doi
from ..text.rich import EMPTY, Content, Text, concat
from .dates import Date, iso_date, literal_date, parse_date, with_month, year_date
from .names import Name, Names
from .schema import (
    FIELDS,
    ORGANISATION_FIELDS,
    TYPE_ALIASES,
    VERBATIM_FIELDS,
    lineage,
    usual_name,
)

Faults: TypeAlias = tuple[FieldFault, ...]
FieldUse: TypeAlias = tuple[str, Literal["text", "names", "items"]]
"""A field, and the method of ``Reference`` that it is read with."""
Find: TypeAlias = Callable[[str], "Reference | None"]
"""Looks up a key."""

_NO_DATE = Date()
_NO_NAMES = Names()
_NO_OPTIONS: Mapping[str, str] = MappingProxyType({})


class Origin(Protocol):
    """The entry in a file, or in a page, that a reference was made from."""

    key: str
    type: str
    raw_type: str
    source: str
    body: Text | None
    """The whole reference, if it is written by hand."""
    values: dict[str, str]
    typed_names: Sequence[str]
    """What the file calls its fields, the empty ones too."""
    problems: list[Problem]
    """What is wrong with it, whichever fields are printed."""

    def place(self, field: str = "") -> Location:
        """Where *field* was written, or else where the entry starts."""


class Syntax(Protocol):
    """How one file format writes the values of fields. No method raises."""

    def text(self, raw: str) -> tuple[Text, Faults]:
        """A value as rich text."""

    def names(self, raw: str) -> tuple[Names, Faults]:
        """A value as a list of names."""

    def items(self, raw: str) -> tuple[tuple[Text, ...], Faults]:
        """A value as a list of places, publishers or the like."""

    def keys(self, raw: str) -> tuple[str, ...]:
        """The raw items of a list of keys or keywords."""

    def verbatim(self, raw: str, /) -> str:
        """An address or a file name, without the format's escapes."""

    def month(self, name: str, /) -> int | None:
        """The number of the month that has this name."""

    def for_sorting(self, raw: str) -> Syntax:
        """The syntax that reads this value as it is to be sorted."""

    def with_macros(self, macros: Mapping[str, str | Callable[..., Content]]) -> Syntax:
        """This syntax with further commands, if it has commands."""

    def literal(self) -> Syntax:
        """This syntax with no markup in text."""

    def latex(self) -> Syntax:
        """The syntax that reads LaTeX for this one's entries, which may be this one."""

    def to_latex(self, field: str, raw: str) -> str:
        """A value as a .bib file would have it."""

    def to_bibtex(self, reference: Reference) -> str:
        """A whole entry as BibTeX."""


class Label(NamedTuple):
    """A work's label in one refsection."""

    text: str = ""
    """Whole, without brackets: ``J2``, ``BK20a`` or ``Bender and Koller 2020a``."""
    number: int = 0
    """The work's number in its list, which it has even in a style that does not show it."""
    prefix: str = ""
    """The list's ``:label-prefix:``."""
    extra: str = ""
    """The letter that tells it from works that would have the same label."""
    data: Any = None
    """Whatever the label generator keeps for the citation formatter."""
    printed_in: str = ""
    """The key of the set that prints this work, if it has no entry of its own."""

    def __str__(self) -> str:
        return self.text


class Fields(Mapping[str, str]):
    """Raw values by BibLaTeX's field names. BibTeX's names, and any letter case, find them too."""

    __slots__ = ("_values",)

    def __init__(self, values: dict[str, str]) -> None:
        self._values = values

    def stored_name(self, name: str) -> str:
        return name if name in self._values else usual_name(name)

    def raw(self, name: str) -> str:
        """The value, or "" if there is none."""
        return self._values.get(name) or self._values.get(usual_name(name), "")

    def __getitem__(self, name: str) -> str:
        return self._values[self.stored_name(name)]

    def __contains__(self, name: object) -> bool:
        return name in self._values or (isinstance(name, str) and usual_name(name) in self._values)

    if not TYPE_CHECKING:
        # The inherited methods are slow, and these are called for every entry.
        def get(self, name, default=None):
            return self.raw(name) or default

        def values(self):
            return self._values.values()

        def items(self):
            return self._values.items()

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __repr__(self) -> str:
        return repr(self._values)


class Reference:
    """An immutable entry. Every method that takes a field knows BibTeX's names too."""

    __slots__ = ("_fields", "_hidden", "_label", "_origin", "_serial", "_syntax")

    def __init__(self, origin: Origin, values: dict[str, str], syntax: Syntax, serial: int) -> None:
        self._origin = origin
        self._fields = Fields(values)
        self._syntax = syntax
        self._serial = serial
        self._label: Label | None = None
        self._hidden: frozenset[str] = frozenset()

    def __repr__(self) -> str:
        return f"<Reference {self.key!r}>"

    # What the entry is

    @property
    def key(self) -> str:
        """The key as the file spells it."""
        return self._origin.key

    @property
    def type(self) -> str:
        """BibLaTeX's name for the entry type: ``thesis`` for a ``@phdthesis``."""
        return self._origin.type

    @property
    def raw_type(self) -> str:
        """The entry type as written, in lower case."""
        return self._origin.raw_type

    @property
    def base_type(self) -> str:
        """The most general type that this is a kind of: ``book`` for a ``@mvbook``."""
        return lineage(self.type)[-1].name

    @property
    def source(self) -> str:
        """The name by which a filter knows the file, or the directive, that holds the entry."""
        return self._origin.source

    @property
    def location(self) -> Location:
        """The file and line where the entry starts."""
        return self._origin.place()

    @property
    def serial(self) -> int:
        """The entry's position in the database, from 1."""
        return self._serial

    @property
    def label(self) -> Label | None:
        """The label in the refsection at hand, once there is one."""
        return self._label

    @property
    def manual(self) -> bool:
        """Whether the reference is written by hand."""
        return self._origin.body is not None

    @property
    def body(self) -> Text:
        """The reference of an entry that is written by hand."""
        return self._origin.body or EMPTY

    # Its fields

    @property
    def fields(self) -> Mapping[str, str]:
        """Every field that is not empty, in its file's syntax, after @string and inheritance."""
        return self._fields

    def text(self, field: str) -> Text:
        """A field as rich text, which is empty if the field is absent."""
        raw = self._fields.raw(field)
        if not raw:
            return EMPTY
        if field.lower() in VERBATIM_FIELDS:
            return concat(self._syntax.verbatim(raw))
        return self._syntax.text(raw)[0]

    def plain(self, field: str) -> str:
        """A field as plain text."""
        text = self.text(field)
        return str(text) if text.parts else ""

    def verbatim(self, field: str) -> str:
        """Any field, read as an address or a file name."""
        raw = self._fields.raw(field)
        return raw and self._syntax.verbatim(raw).strip()

    def sort_text(self, field: str) -> str:
        """A field as plain text, with the arguments of ``\\noopsort``."""
        raw = self._fields.raw(field)
        if not raw or field in VERBATIM_FIELDS:
            return raw and self.plain(field)
        return str(self._syntax.for_sorting(raw).text(raw)[0])

    def names(self, field: str) -> Names:
        """Any field, read as a list of names."""
        raw = self._fields.raw(field)
        if raw and field in ORGANISATION_FIELDS:
            return _organisation(self.plain(field))
        return self._syntax.names(raw)[0] if raw else _NO_NAMES

    def sort_names(self, field: str) -> Names:
        """A list of names, with the arguments of ``\\noopsort``."""
        raw = self._fields.raw(field)
        if raw and field in ORGANISATION_FIELDS:
            return _organisation(self.sort_text(field))
        return self._syntax.for_sorting(raw).names(raw)[0] if raw else _NO_NAMES

    def items(self, field: str) -> tuple[Text, ...]:
        """A field that is a list with "and" between its items, such as ``location``."""
        raw = self._fields.raw(field)
        items = self._syntax.items(raw)[0] if raw else ()
        # Only BibLaTeX has lists, and its entries have a date.
        if len(items) > 1 and "date" not in self._fields and _is_one_issuer(field, items):
            return (self._syntax.text(raw)[0],)
        return items

    def keys(self, field: str) -> tuple[str, ...]:
        """A field that is a list with commas between its items, such as ``keywords``."""
        raw = self._fields.raw(field)
        items = self._syntax.keys(raw) if raw else ()
        if field == "keywords":
            # Many exporters put semicolons between keywords.
            words = (word for item in items for word in str(self._syntax.text(item)[0]).split(";"))
            return tuple(filter(None, map(str.strip, words)))
        return items

    def date(self, field: str = "date") -> Date | None:
        """A date field, or the year, month and day fields that stand in for it."""
        field = field.lower()
        stem = field.removesuffix("date")
        if raw := self._fields.raw(field):
            # Tried before markup is read, since to LaTeX the ~ of an approximate date is a space.
            date = parse_date(raw)
            if date.literal:
                plain = self.plain(field)
                date = iso_date(plain) or literal_date(plain)
            if stem + "month" in self._fields:
                month, day = self.plain(stem + "month"), self.plain(stem + "day")
                date = with_month(date, month, day, self._syntax.month)
        elif stem != field and (stem + "year" in self._fields or stem + "month" in self._fields):
            date = self.date_in(stem + "year", stem + "month", stem + "day")
        else:
            return None
        if self._hidden:
            date = _without_parts(
                date, {name.removeprefix(stem) for name in self._hidden if name.startswith(stem)}
            )
        return date if date != _NO_DATE else None

    def date_in(self, year: str, month: str, day: str) -> Date:
        """The date that three fields of these names give together."""
        date, typed_month = year_date(self.plain(year)), self.plain(month)
        return with_month(date, typed_month, typed_month and self.plain(day), self._syntax.month)

    @property
    def options(self) -> Mapping[str, str]:
        """The ``options`` field. A name that has no value is ``"true"``."""
        if "options" not in self._fields:
            return _NO_OPTIONS
        pairs = (option.partition("=") for option in self.keys("options"))
        return {name.strip(): value.strip(" {}") or "true" for name, _, value in pairs}

    @property
    def doi(self) -> str:
        """The bare DOI, or "" if the field ``doi`` is absent or holds none."""
        raw = self._fields.raw("doi")
        return raw and bare_doi(self._syntax.verbatim(raw))

    @property
    def doi_url(self) -> str:
        """The address of the DOI, or ""."""
        return doi_address(self.doi)

    @property
    def url(self) -> str:
        """The first address in the ``url`` field, without LaTeX's escapes, or ""."""
        raw = self._fields.raw("url")
        return raw and clean_url(self._syntax.verbatim(raw))

    @property
    def url_repeats_doi(self) -> bool:
        """Whether the URL is only the address of the DOI."""
        return repeats_doi(self.url, self.doi)

    def bibtex(self) -> str:
        """The entry as BibTeX that needs no other block, without private fields."""
        return self._syntax.to_bibtex(self)

    @property
    def typed_names(self) -> Sequence[str]:
        """What the file calls the fields, including the empty ones that ``fields`` leaves out."""
        return self._origin.typed_names

    def fields_as_typed(self) -> dict[str, str]:
        """``fields`` under the names that the file gives them, less those that it only implies."""
        implied = implied_fields(self.raw_type, self._fields)
        return {
            self._typed_name(name): value
            for name, value in self._fields.items()
            if implied.get(name) != value
        }

    def read(self, raw: str) -> tuple[Text, Faults]:
        """Any LaTeX, read with this entry's macros, and what is wrong with it."""
        return self._syntax.latex().text(raw)

    # What is wrong with it

    def faults_in(self, use: FieldUse) -> Faults:
        """What is wrong with one field, if it is read in that way."""
        field, method = use
        raw = self._fields.raw(field)
        if not raw or (method == "text" and field in VERBATIM_FIELDS):
            return ()
        reader = "text" if field in ORGANISATION_FIELDS else method
        faults: Faults = getattr(self._syntax, reader)(raw)[1]
        return faults

    def problems_in(self, printed: Iterable[FieldUse]) -> list[Problem]:
        """The entry's own problems, and those of the fields that were printed.

        Each of *printed* is a field and how it was read, as in ``("author", "names")``.
        """
        found = [self.problem(use[0], fault) for use in printed for fault in self.faults_in(use)]
        return list(dict.fromkeys([*self._origin.problems, *found]))

    def problems_reading(self, fields: Container[str]) -> list[Problem]:
        """Return the problems that came up when these fields were read from the file."""
        return [problem for problem in self._origin.problems if problem.field in fields]

    def place_of(self, field: str) -> Location:
        """The file and line where a field is written."""
        return self._origin.place(self._fields.stored_name(field))

    def problem(self, field: str, fault: FieldFault) -> Problem:
        """The warning for a fault in this field."""
        if fault.error:
            return user_code_problem(fault.error, fault.message, self.key)
        field = self._fields.stored_name(field)
        message = f"the {self._typed_name(field)} of entry {self.key!r} has {fault.message}"
        return Problem(fault.kind, message, self._origin.place(field), fault.topic)

    # The same work with something changed

    def with_label(self, label: Label) -> Reference:
        """This work with a label."""
        view = self._view()
        view._label = label
        return view

    def without(self, fields: Iterable[str]) -> Reference:
        """This work without some fields. Parts of dates, such as ``month``, count as fields."""
        hidden = {self._fields.stored_name(name) for name in fields}
        if not hidden:
            return self
        hidden |= {name[:-4] + "year" for name in hidden if name.endswith("date")}
        view = self._view()
        view._hidden = self._hidden | hidden
        view._fields = Fields({k: v for k, v in self._fields.items() if k not in hidden})
        return view

    def with_fields(self, fields: Mapping[str, str]) -> Reference:
        """This work with fields added or replaced. The values are in the entry's syntax."""
        changed = {self._fields.stored_name(name.lower()): raw for name, raw in fields.items()}
        view = self._view()
        view._fields = Fields({k: v for k, v in {**self._fields, **changed}.items() if v})
        view._hidden = self._hidden.difference(
            changed, (name[:-4] + "year" for name in changed if name.endswith("date"))
        )
        return view

    def with_macros(self, macros: Mapping[str, str | Callable[..., Content]]) -> Reference:
        """This work read with further macros, which win over all others."""
        view = self._view()
        view._syntax = self._syntax.with_macros(macros)
        return view

    def in_latex(self) -> Reference:
        """This work with its fields as LaTeX, whatever file it is from."""
        syntax = self._syntax
        if syntax.latex() is syntax:
            return self
        view = self._view()
        view._syntax = syntax.latex()
        view._fields = Fields({k: syntax.to_latex(k, v) for k, v in self._fields.items()})
        return view

    def as_plain_text(self) -> Reference:
        """This work with its fields taken literally, not as markup."""
        view = self._view()
        view._syntax = self._syntax.literal()
        return view

    def origin(self) -> Origin:
        """The entry that this was made from, for code that knows its format."""
        return self._origin

    def _view(self) -> Reference:
        view = Reference.__new__(Reference)
        view._become(self)
        return view

    def _become(self, other: Reference) -> None:
        self._origin = other._origin
        self._fields = other._fields
        self._syntax = other._syntax
        self._serial = other._serial
        self._label = other._label
        self._hidden = other._hidden

    def _typed_name(self, field: str) -> str:
        """BibTeX's name, if the file has that and it is not a field of its own beside this one."""
        alias = FIELDS[field].bibtex if field in FIELDS else ""
        is_used = alias in self.typed_names and self._fields.stored_name(alias) == field
        return alias if is_used else field


def implied_fields(raw_type: str, fields: Mapping[str, str]) -> dict[str, str]:
    """The fields that follow from an entry's type or from its other fields, unless it has them."""
    # MEDLINE gives every article the country of its journal, which no style wants.
    place = () if raw_type == "article" else (fields.get("city"), fields.get("country"))
    implied = {
        "location": ", ".join(filter(None, place)),
        "sortkey": fields.get("key", ""),
        "type": TYPE_ALIASES[raw_type].implied_type if raw_type in TYPE_ALIASES else "",
    }
    return {name: value for name, value in implied.items() if value}


def _is_one_issuer(field: str, items: Sequence[Text]) -> bool:
    """Whether "and" is part of a name, as in "Wiley and Sons" or "Health and Human Services"."""
    if str(items[-1]) == "others":
        return False
    has_phrase = any(" " in str(item) for item in items)
    if field in ("publisher", "origpublisher"):
        return has_phrase or len(items) == 2
    return has_phrase and field in ("institution", "school", "organization")


def _organisation(name: str) -> Names:
    return Names([Name(name, is_organisation=True)]) if name else _NO_NAMES


def _without_parts(date: Date, hidden: set[str]) -> Date:
    if "year" in hidden:
        return Date()
    end = date.end and _without_parts(date.end, hidden)
    if "month" in hidden:
        date = date._replace(month=None, day=None, season="", month_literal="")
    elif "day" in hidden:
        date = date._replace(day=None)
    else:
        return date
    return date._replace(end=None if end == date._replace(end=None) else end)
