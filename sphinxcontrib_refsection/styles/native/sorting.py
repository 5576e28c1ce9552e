"""Sorts a list of references by a sorting such as ``nydt`` or ``name, -year, title``."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from itertools import groupby
from typing import Any, NamedTuple, TypeAlias

from ...model.dates import Date
from ...model.field_values import DERIVED_FIELDS, KNOWN_FIELDS, field_value
from ...model.names import Name, Names
from ...model.reference import Reference
from ...model.schema import NAME_FIELDS
from ...problems import Problem, ProblemKind, SettingError, nearest, user_code_problem
from ..options import Options
from ..protocol import Context, Sorting
from .label_fields import label_name_field, representative
from .labels import alphabetic_label
from .names import Disambiguation, shown_count
from .page_ranges import count_numerals
from .wording import Wording

_LETTERS = re.compile("yd|dd|[ntydva]")
_FIELD = re.compile(r"([-+]?)\s*([^\s,]+)")
# BibLaTeX's sorting schemes that break ties by volume, although their names have no "v".
_WITH_VOLUME = ("nty", "nyt", "anyt")


class Criterion(NamedTuple):
    """One sort key of a sorting, with its direction."""

    name: str
    """A field name, or a sorting letter such as ``n`` for name or ``y`` for year."""
    descending: bool = False
    is_letter: bool = False


def parse_sorting(
    sorting: str, is_field: Callable[[str], bool], choices: Callable[[], Iterable[str]]
) -> list[Criterion]:
    """Parse a sorting such as ``nyt`` or ``name, -year`` into criteria, most important first.

    Raise ``SettingError`` if it is invalid. *choices* returns the names to suggest for a typo.
    """
    if sorting in ("none", ""):
        return []
    if sorting == "file":
        return [Criterion("file", is_letter=True)]
    letters = _LETTERS.findall(sorting)
    if "".join(letters) == sorting and not is_field(sorting):
        if sorting in _WITH_VOLUME:
            letters.append("v")
        return [Criterion(letter[0], len(letter) == 2, True) for letter in letters]
    criteria = []
    for item in sorting.split(","):
        match = _FIELD.fullmatch(item.strip())
        if not match:
            fault = f"{item.strip()!r} needs a comma" if item.strip() else "a field is missing"
            raise SettingError(f"{fault}; write fields as in 'name, -year, title'")
        if not is_field(match[2].lower()):
            raise SettingError(_unknown_field_message(match[2], match[2] == sorting, choices()))
        criteria.append(Criterion(match[2].lower(), match[1] == "-"))
    return criteria


def _unknown_field_message(word: str, alone: bool, choices: Iterable[str]) -> str:
    """Return the error message for a *word* in a sorting that is not a field.

    *alone* says that the word is the whole sorting, so it may be a typo in letters such as ``nyt``.
    """
    stray = re.search("[^ntydva]", word)
    if alone and stray and len(word) <= 5 and len(re.findall("[^ntydva]", word)) == 1:
        fault = f"{stray[0]!r} at position {stray.start() + 1} is no sorting letter"
        hint = "use the letters n t y yd d dd v a, or fields as in 'name, -year'"
        return f"{fault}; {hint}"
    match = nearest(word, [*choices, *(("none", "file") if alone else ())])
    hint = f"did you mean {match!r}?" if match else "use a field, or the letters n t y yd d dd v a"
    return f"no entry has a field {word!r}; {hint}"


_Key: TypeAlias = Callable[[Reference], Any]

# Two spaces end a part of a name, so that "García, Zoe" comes before "García Soto, Ana".
_END_OF_PART = "  "
# Sorts a shortened name list after every complete list that starts with the same names.
_ET_AL = "ωω"
_IGNORED_IN_NAMES = re.compile(r"^[^\W\d]{2}[-‐](?=\S)|[ʿ‘]")
"""What sorting skips in a name: the article in "al-Hasan", and the signs ʿ and ‘."""
_AFTER_ALL_YEARS = 10**10
_NUMBER = re.compile(r"(\d{1,18})")
_ROMAN_DIGITS = {"i": 1, "v": 5, "x": 10, "l": 50, "c": 100, "d": 500, "m": 1000}


def sort_references(
    references: Sequence[Reference], sorting: Sorting | None, wording: Wording, context: Context
) -> list[Reference]:
    """Return *references* in the order that *sorting* asks for.

    If the sorting is invalid, report it and use the style's sorting. If that is invalid too, keep
    the citation order.
    """
    for candidate in dict.fromkeys((sorting or wording.options.sorting, wording.options.sorting)):
        if isinstance(candidate, str):
            candidate = context.sortings.get(candidate.strip(), candidate)
        try:
            if isinstance(candidate, str):
                return _Sorter(references, wording, context).sort(candidate.strip())
            if (ordered := _sort_by_function(references, candidate, context)) is not None:
                return ordered
        except SettingError as error:
            context.report(Problem(ProblemKind.SORTING, f"in the sorting {candidate!r}, {error}"))
    return list(references)


def _sort_by_function(
    references: Sequence[Reference], function: _Key, context: Context
) -> list[Reference] | None:
    """Sort with a user's key function. If that fails, report the problem and return ``None``."""
    name = getattr(function, "__name__", "function")
    name = next((key for key, known in context.sortings.items() if known is function), name)
    keys = {}
    for reference in references:
        try:
            keys[reference.key] = function(reference)
        except Exception as error:
            context.report(user_code_problem(error, f"the sorting {name!r}", reference.key))
            return None
    try:
        return sorted(references, key=lambda reference: keys[reference.key])
    except Exception as error:
        message = f"the sorting {name!r} gives keys that cannot be compared ({error})"
        context.report(Problem(ProblemKind.SORTING, f"{message}; return one type for every entry"))
        return None


class _Sorter:
    """A sorter for one list of references, by sorting letters (``nyt``) or by field names."""

    def __init__(self, references: Sequence[Reference], wording: Wording, context: Context) -> None:
        self._references = references
        self._wording = wording
        self._context = context
        self._collate = wording.locale.sort_key

    def sort(self, sorting: str) -> list[Reference]:
        criteria = parse_sorting(sorting, self._is_field, self._choices)
        if not criteria:
            return list(self._references)
        ties = [list(range(len(self._references)))]
        for key, descending in self._key_functions(criteria):
            ties = [run for tie in ties for run in self._break_tie(tie, key, descending)]
        return [self._references[index] for tie in ties for index in tie]

    def _break_tie(self, tie: list[int], key: _Key, descending: bool) -> list[list[int]]:
        """Sort the indices of tied works by *key*, and return them in groups that are still tied.

        Keys are slow to compute, so each key is computed only for works that earlier keys left
        tied.
        """
        if len(tie) == 1:
            return [tie]
        keys = {index: key(self._views[index]) for index in tie}
        order = sorted(tie, key=keys.__getitem__, reverse=descending)
        return [list(run) for _, run in groupby(order, keys.__getitem__)]

    def _key_functions(self, criteria: list[Criterion]) -> list[tuple[_Key, bool]]:
        """Return a ``(key function, descending)`` pair for each criterion of a sorting.

        A sorting in letters, such as ``nyt``, sorts by the field ``presort`` first. A sorting by
        field names does not.
        """
        letters: dict[str, _Key] = {
            "n": self._lead,
            "t": self._title,
            "y": self._year,
            "d": lambda reference: _date_key(reference.date()),
            "v": self._volume,
            "a": self._label,
        }
        if criteria[0] == Criterion("file", is_letter=True):
            return [(lambda reference: reference.serial, False)]
        if not criteria[0].is_letter:
            return [(self._key_for_field(name), descending) for name, descending, _ in criteria]
        keys = [(letters[name], descending) for name, descending, _ in criteria]
        return [(self._presort, False), *keys]

    @cached_property
    def _views(self) -> list[Reference]:
        """Return the references to read sort keys from. A set is replaced by its first member."""
        macros = self._wording.options.sort_macros
        views = []
        for reference in self._references:
            view = representative(reference, self._context.find)
            if view is not reference:
                sort_fields = {
                    name: raw for name, raw in reference.fields.items() if "sort" in name
                }
                view = view.with_fields(sort_fields)
            view = self._wording.readable(view)
            views.append(view.with_macros(macros) if macros else view)
        return views

    @cached_property
    def _disambiguation(self) -> Disambiguation:
        """Work out how many names each work of this list needs to be cited unambiguously.

        Sorting by name compares that many names. Biber looks at the whole refsection for this, so
        with several lists its order may differ from ours. The labels do not differ.
        """
        return Disambiguation(self._views, self._wording)

    def _is_field(self, name: str) -> bool:
        if name in KNOWN_FIELDS or not self._references:
            return True
        return any(name in reference.fields for reference in self._references)

    def _choices(self) -> set[str]:
        present = {name for reference in self._references for name in reference.fields}
        return {*KNOWN_FIELDS, *self._context.sortings, *present}

    def _text(self, text: str) -> str:
        return self._collate(text.replace("\u00a0", " "))

    def _presort(self, reference: Reference) -> str:
        return self._collate(reference.sort_text("presort") or "mm")

    def _lead(self, reference: Reference) -> str:
        """Return the key for sorting by name: the ``sortkey``, else the names, else the title."""
        if key := reference.sort_text("sortkey"):
            return self._text(key)
        options = self._wording.for_entry(reference).options
        field = label_name_field(reference, options, short=False)
        if "sortname" in reference.fields and (options.use_author or field):
            field = "sortname"
        elif "yomi" in reference.fields and self._wording.locale.code == "ja":
            field = "yomi"  # pBibTeX's field for the pronunciation of the names.
        return self._names(reference, field) if field else self._title(reference)

    def _names(self, reference: Reference, field: str) -> str:
        options = self._wording.for_entry(reference).options
        names = reference.sort_names(field)
        is_label = field == label_name_field(reference, options)
        needed = self._disambiguation.needed(reference.key) if is_label else 0
        count = shown_count(names, options.name_limits("list", field), needed)
        if "sort" in options.max_names:
            names, count = Names(names[: options.max_names["sort"]]), len(names)
        text = "".join(self._name(name, options) for name in names[:count])
        return self._text(text + (_ET_AL if count < len(names) else ""))

    def _name(self, name: Name, options: Options) -> str:
        name = name.as_printed()._replace(given=self._disambiguation.given_name(name))
        name = name._replace(family=self._wording.locale.name_for_sorting(name.family))
        order = options.sort_name_order or ("family", "given", "suffix", "prefix")
        parts = [
            _IGNORED_IN_NAMES.sub("", self._without_ignored(getattr(name, part))) for part in order
        ]
        if name.uses_prefix(options.use_prefix) and not options.sort_name_order:
            # As in Biber, prefix and family name form one word: Vanbrook precedes van Dorrel.
            parts = [parts[-1] + parts[0], *parts[1:-1]]
        return "".join(part + _END_OF_PART for part in parts if part)

    def _title(self, reference: Reference) -> str:
        if reference.manual:
            return self._text(reference.plain("bibmark") or str(reference.body))
        if typed := reference.sort_text("sorttitle"):
            return self._text(typed)
        return self._text(self._without_ignored(reference.sort_text("title")))

    def _without_ignored(self, text: str) -> str:
        ignored = self._wording.options.sort_ignore
        return ignored.sub("", text) if ignored else text

    def _year(self, reference: Reference) -> int:
        typed = reference.sort_text("sortyear")
        if not typed and "noopsort" in reference.fields.get("year", ""):
            typed = reference.sort_text("year")
        if match := re.match(r"-?\d{1,4}", typed):
            return int(match[0])
        date = reference.date()
        if not (date or self._wording.options.biblatex_quirks):
            date = reference.date("eventdate")
        if date and date.year is not None:
            return date.year
        # "In press" is later than any year. BibLaTeX puts every undated work there.
        is_forthcoming = date or "pubstate" in reference.fields
        return _AFTER_ALL_YEARS if is_forthcoming or self._wording.options.biblatex_quirks else 0

    def _volume(self, reference: Reference) -> tuple[Any, ...]:
        volume = reference.sort_text("volume")
        if volume.isalpha() and count_numerals(volume):
            digits = [_ROMAN_DIGITS.get(letter, 1) for letter in volume.lower()]
            pairs = zip(digits, [*digits[1:], 0], strict=True)
            volume = str(sum(-digit if digit < after else digit for digit, after in pairs))
        return self._natural_key(volume)

    def _label(self, reference: Reference) -> str:
        def label(wording: Wording) -> str:
            options = wording.for_entry(reference).options
            if options.label_generator:
                return options.label_generator(0, reference)[1]
            return alphabetic_label(reference, options)

        return self._text(self._wording.attempt(label, reference.key, self._context.report))

    def _natural_key(self, text: str) -> tuple[Any, ...]:
        """Return a sort key that compares the numbers in *text* by value, so that 9 precedes 10."""
        pieces = enumerate(_NUMBER.split(text))
        return tuple(int(piece) if index % 2 else self._text(piece) for index, piece in pieces)

    def _key_for_field(self, name: str) -> _Key:
        if name == "name":
            return self._lead
        if name == "title":
            return self._title
        if name == "year":
            return self._year
        if name in NAME_FIELDS or name in self._wording.options.name_fields:
            return lambda reference: self._names(reference, name)
        if name.endswith("date"):
            return lambda reference: _date_key(reference.date(name))
        if name in DERIVED_FIELDS:
            return lambda reference: self._natural_key(str(field_value(reference, name) or ""))
        return lambda reference: self._natural_key(reference.sort_text(name))


def _date_key(date: Date | None) -> tuple[int, int, int]:
    return (date.year or 0, date.month or 0, date.day or 0) if date else (0, 0, 0)
