"""The ``Reference`` class, and the protocols that a file format implements to create one."""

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
"""A field's name, and the name of the ``Reference`` method that reads it."""
Find: TypeAlias = Callable[[str], "Reference | None"]
"""A function that returns the reference for a key, or ``None``."""

_NO_DATE = Date()
_NO_NAMES = Names()
_NO_OPTIONS: Mapping[str, str] = MappingProxyType({})


class Origin(Protocol):
    """The raw entry, in a file or a page, that a ``Reference`` was made from."""

    key: str
    type: str
    raw_type: str
    source: str
    body: Text | None
    """The full text of a hand-written entry, or ``None`` for any other entry."""
    values: dict[str, str]
    typed_names: Sequence[str]
    """The field names as written in the file, including those of empty fields."""
    problems: list[Problem]
    """The problems to report for the entry, no matter which fields are printed."""

    def place(self, field: str = "") -> Location:
        """Return the file and line of *field*, falling back to the start of the entry."""


class Syntax(Protocol):
    """A parser for the raw field values of one file format. Its methods never raise."""

    def text(self, raw: str) -> tuple[Text, Faults]:
        """Parse a raw value as rich text. Also return the faults found in it."""

    def names(self, raw: str) -> tuple[Names, Faults]:
        """Parse a raw value as a list of names. Also return the faults found in it."""

    def items(self, raw: str) -> tuple[tuple[Text, ...], Faults]:
        """Parse a raw value as a list, such as of publishers. Also return the faults found."""

    def keys(self, raw: str) -> tuple[str, ...]:
        """Split a list of keys or keywords into its items, without parsing their markup."""

    def verbatim(self, raw: str, /) -> str:
        """Return a URL or file name with the file format's escapes removed."""

    def month(self, name: str, /) -> int | None:
        """Return the number of the named month, or ``None`` if the name is unknown."""

    def for_sorting(self, raw: str) -> Syntax:
        r"""Return the parser to use when the value *raw* is read for sorting.

        If *raw* has ``\noopsort{…}``, that is a parser which keeps the hidden text.
        """

    def with_macros(self, macros: Mapping[str, str | Callable[..., Content]]) -> Syntax:
        """Return a parser that also expands *macros* wherever it reads LaTeX."""

    def literal(self) -> Syntax:
        """Return a parser that treats text as plain text, not as markup."""

    def latex(self) -> Syntax:
        """Return the parser to use for LaTeX in this format's entries. It may be ``self``."""

    def to_latex(self, field: str, raw: str) -> str:
        """Convert a field's raw value to LaTeX, as it would be written in a .bib file."""

    def to_bibtex(self, reference: Reference) -> str:
        """Return a whole entry as BibTeX source."""


class Label(NamedTuple):
    """A work's label in one refsection."""

    text: str = ""
    """The whole label, without brackets: ``J2``, ``BK20a`` or ``Bender and Koller 2020a``."""
    number: int = 0
    """The work's number in its list, which it has even in a style that does not show it."""
    prefix: str = ""
    """The list's ``:label-prefix:``."""
    extra: str = ""
    """The letter that distinguishes works with the same label, such as the "a" of 2020a."""
    data: Any = None
    """Any data that the label generator wants to pass to the citation formatter."""
    printed_in: str = ""
    """The key of the set that prints this work, if it has no entry of its own."""

    def __str__(self) -> str:
        return self.text


class Fields(Mapping[str, str]):
    """An entry's raw values by BibLaTeX field name. Lookups accept BibTeX names and ignore case."""

    __slots__ = ("_values",)

    def __init__(self, values: dict[str, str]) -> None:
        self._values = values

    def stored_name(self, name: str) -> str:
        return name if name in self._values else usual_name(name)

    def raw(self, name: str) -> str:
        """Return the raw value of a field, or "" if the entry lacks it."""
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
    """An immutable bibliography entry. Its methods accept BibLaTeX and BibTeX field names."""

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
        """The entry's key, as it is spelt in the file."""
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
        """The most general form of the entry's type: ``book`` for a ``@mvbook``."""
        return lineage(self.type)[-1].name

    @property
    def source(self) -> str:
        """The name of the file or directive that holds the entry, as used in filters."""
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
        """The entry's label in the current refsection, or ``None`` before labels are assigned."""
        return self._label

    @property
    def manual(self) -> bool:
        """Whether the entry is written by hand, with ``bib-entry``."""
        return self._origin.body is not None

    @property
    def body(self) -> Text:
        """The text of a hand-written entry. It is empty for any other entry."""
        return self._origin.body or EMPTY

    # Its fields

    @property
    def fields(self) -> Mapping[str, str]:
        """The raw values of all non-empty fields, after @string expansion and inheritance."""
        return self._fields

    def text(self, field: str) -> Text:
        """Return a field as rich text, which is empty if the field is absent."""
        raw = self._fields.raw(field)
        if not raw:
            return EMPTY
        if field.lower() in VERBATIM_FIELDS:
            return concat(self._syntax.verbatim(raw))
        return self._syntax.text(raw)[0]

    def plain(self, field: str) -> str:
        """Return a field as plain text."""
        text = self.text(field)
        return str(text) if text.parts else ""

    def verbatim(self, field: str) -> str:
        """Return a field read as a URL or file name: unescaped, with no markup parsed."""
        raw = self._fields.raw(field)
        return raw and self._syntax.verbatim(raw).strip()

    def sort_text(self, field: str) -> str:
        r"""Return a field as plain text for sorting, including any text in ``\noopsort``."""
        raw = self._fields.raw(field)
        if not raw or field in VERBATIM_FIELDS:
            return raw and self.plain(field)
        return str(self._syntax.for_sorting(raw).text(raw)[0])

    def names(self, field: str) -> Names:
        """Parse any field as a list of names."""
        raw = self._fields.raw(field)
        if raw and field in ORGANISATION_FIELDS:
            return _organisation(self.plain(field))
        return self._syntax.names(raw)[0] if raw else _NO_NAMES

    def sort_names(self, field: str) -> Names:
        r"""Return a field's names for sorting, including any text in ``\noopsort``."""
        raw = self._fields.raw(field)
        if raw and field in ORGANISATION_FIELDS:
            return _organisation(self.sort_text(field))
        return self._syntax.for_sorting(raw).names(raw)[0] if raw else _NO_NAMES

    def items(self, field: str) -> tuple[Text, ...]:
        """Return the items of a field that separates them with "and", such as ``location``."""
        raw = self._fields.raw(field)
        items = self._syntax.items(raw)[0] if raw else ()
        # An entry with no date field was written for BibTeX, where "and" does not make a list.
        if len(items) > 1 and "date" not in self._fields and _is_one_issuer(field, items):
            return (self._syntax.text(raw)[0],)
        return items

    def keys(self, field: str) -> tuple[str, ...]:
        """Return the items of a comma-separated field, such as ``keywords``."""
        raw = self._fields.raw(field)
        items = self._syntax.keys(raw) if raw else ()
        if field == "keywords":
            # Many exporters put semicolons between keywords.
            words = (word for item in items for word in str(self._syntax.text(item)[0]).split(";"))
            return tuple(filter(None, map(str.strip, words)))
        return items

    def date(self, field: str = "date") -> Date | None:
        """Return the date in a date field, falling back to the year, month and day fields."""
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
        """Build a date from three fields. The arguments are the names of those fields."""
        date, typed_month = year_date(self.plain(year)), self.plain(month)
        return with_month(date, typed_month, typed_month and self.plain(day), self._syntax.month)

    @property
    def options(self) -> Mapping[str, str]:
        """The entry's ``options`` field as a mapping. An option with no value is ``"true"``."""
        if "options" not in self._fields:
            return _NO_OPTIONS
        pairs = (option.partition("=") for option in self.keys("options"))
        return {name.strip(): value.strip(" {}") or "true" for name, _, value in pairs}

    @property
    def doi(self) -> str:
        """The DOI without any URL or prefix, or "" if the ``doi`` field has no DOI."""
        raw = self._fields.raw("doi")
        return raw and bare_doi(self._syntax.verbatim(raw))

    @property
    def doi_url(self) -> str:
        """The doi.org URL of the entry's DOI, or "" if it has no DOI."""
        return doi_address(self.doi)

    @property
    def url(self) -> str:
        """The first address in the ``url`` field, without LaTeX's escapes, or ""."""
        raw = self._fields.raw("url")
        return raw and clean_url(self._syntax.verbatim(raw))

    @property
    def url_repeats_doi(self) -> bool:
        """Whether the entry's URL is just a link to its DOI."""
        return repeats_doi(self.url, self.doi)

    def bibtex(self) -> str:
        """Return the entry as self-contained BibTeX, without private fields such as ``file``."""
        return self._syntax.to_bibtex(self)

    @property
    def typed_names(self) -> Sequence[str]:
        """The field names as written in the file, including those of empty fields."""
        return self._origin.typed_names

    def fields_as_typed(self) -> dict[str, str]:
        """Return the raw fields under the names used in the file, such as ``journal``.

        Implied fields, such as the ``type`` of a ``@phdthesis``, are left out.
        """
        implied = implied_fields(self.raw_type, self._fields)
        return {
            self._typed_name(name): value
            for name, value in self._fields.items()
            if implied.get(name) != value
        }

    def read(self, raw: str) -> tuple[Text, Faults]:
        """Convert LaTeX to rich text with this entry's macros. Also return the faults found."""
        return self._syntax.latex().text(raw)

    # Its problems

    def faults_in(self, use: FieldUse) -> Faults:
        """Return the faults found in parsing a field. *use* is like ``("author", "names")``."""
        field, method = use
        raw = self._fields.raw(field)
        if not raw or (method == "text" and field in VERBATIM_FIELDS):
            return ()
        reader = "text" if field in ORGANISATION_FIELDS else method
        faults: Faults = getattr(self._syntax, reader)(raw)[1]
        return faults

    def problems_in(self, printed: Iterable[FieldUse]) -> list[Problem]:
        """Return the problems of the entry as a whole, and of the fields that were printed.

        Each of *printed* is a field and how it was read, as in ``("author", "names")``.
        """
        found = [
            self.problem(field, fault)
            for field, method in printed
            for fault in self.faults_in((field, method))
        ]
        return list(dict.fromkeys([*self._origin.problems, *found]))

    def problems_reading(self, fields: Container[str]) -> list[Problem]:
        """Return the problems that came up when these fields were read from the file."""
        return [problem for problem in self._origin.problems if problem.field in fields]

    def place_of(self, field: str) -> Location:
        """Return the file and line where a field is written."""
        return self._origin.place(self._fields.stored_name(field))

    def problem(self, field: str, fault: FieldFault) -> Problem:
        """Turn a fault in a field into a warning that names the entry and its location."""
        if fault.error:
            return user_code_problem(fault.error, fault.message, self.key)
        field = self._fields.stored_name(field)
        message = f"the {self._typed_name(field)} of entry {self.key!r} has {fault.message}"
        return Problem(fault.kind, message, self._origin.place(field), fault.topic)

    # Modified copies

    def with_label(self, label: Label) -> Reference:
        """Return a copy of the reference with the given label."""
        view = self._view()
        view._label = label
        return view

    def without(self, fields: Iterable[str]) -> Reference:
        """Return a copy without the given fields, which may be date parts such as ``month``."""
        hidden = {self._fields.stored_name(name) for name in fields}
        if not hidden:
            return self
        hidden |= {name[:-4] + "year" for name in hidden if name.endswith("date")}
        view = self._view()
        view._hidden = self._hidden | hidden
        view._fields = Fields(
            {name: raw for name, raw in self._fields.items() if name not in hidden}
        )
        return view

    def with_fields(self, fields: Mapping[str, str]) -> Reference:
        """Return a copy with fields added or replaced. Values are in the file's own syntax."""
        changed = {self._fields.stored_name(name.lower()): raw for name, raw in fields.items()}
        view = self._view()
        merged = {**self._fields, **changed}
        view._fields = Fields({name: raw for name, raw in merged.items() if raw})
        view._hidden = self._hidden.difference(
            changed, (name[:-4] + "year" for name in changed if name.endswith("date"))
        )
        return view

    def with_macros(self, macros: Mapping[str, str | Callable[..., Content]]) -> Reference:
        """Return a copy whose fields are read with extra macros, which override all others."""
        view = self._view()
        view._syntax = self._syntax.with_macros(macros)
        return view

    def in_latex(self) -> Reference:
        """Return the reference with its raw fields converted to LaTeX, whatever its file format."""
        syntax = self._syntax
        if syntax.latex() is syntax:
            return self
        view = self._view()
        view._syntax = syntax.latex()
        view._fields = Fields(
            {name: syntax.to_latex(name, raw) for name, raw in self._fields.items()}
        )
        return view

    def as_plain_text(self) -> Reference:
        """Return a copy whose fields are read as plain text, not as markup."""
        view = self._view()
        view._syntax = self._syntax.literal()
        return view

    def origin(self) -> Origin:
        """Return the raw entry behind this reference, for code specific to a file format."""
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
        """Return the name that the file uses for a field: ``journal`` or ``journaltitle``, say."""
        alias = FIELDS[field].bibtex if field in FIELDS else ""
        is_used = alias in self.typed_names and self._fields.stored_name(alias) == field
        return alias if is_used else field


def implied_fields(raw_type: str, fields: Mapping[str, str]) -> dict[str, str]:
    """Return the default field values that follow from an entry's type and other fields.

    For example, ``@phdthesis`` implies a ``type``, and ``city`` implies a ``location``.
    """
    # MEDLINE gives every article the country of its journal, which no style wants.
    place = () if raw_type == "article" else (fields.get("city"), fields.get("country"))
    implied = {
        "location": ", ".join(filter(None, place)),
        "sortkey": fields.get("key", ""),
        "type": TYPE_ALIASES[raw_type].implied_type if raw_type in TYPE_ALIASES else "",
    }
    return {name: value for name, value in implied.items() if value}


def _is_one_issuer(field: str, items: Sequence[Text]) -> bool:
    """Guess whether a list split at "and" is really one name, such as "Wiley and Sons"."""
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
