"""Lists of names: how many are printed, how much of each, and in what form."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from ...bibtex.names import parse_name
from ...model.names import Name, Names
from ...model.reference import Reference
from ...text.rich import Content, Text, concat, smallcaps, strong, superscript
from ..name_formats import FamilyFormat, given_family
from ..options import Options
from .label_fields import label_date, label_name_field
from .wording import Wording

FAMILY, INITIALS, GIVEN = range(3)
"""How much of a name a citation shows."""


def shown_count(names: Names, limits: tuple[int | None, int], needed: int = 0) -> int:
    """How many of *names* are printed, where *needed* tell the list from others."""
    most, fewest = limits
    return len(names) if most is None or len(names) <= most else needed or fewest


def reference_names(wording: Wording, names: Names, count: int, field: str, lead: bool) -> Text:
    """The first *count* names, in the format for *field*. *lead* if they open a reference."""
    items = [
        reference_name(wording, name, field, lead and not index)
        for index, name in enumerate(names[:count])
    ]
    cut = names.others or count < len(names)
    return wording.reference_list(items, "andothers" if cut else "")


def reference_name(wording: Wording, name: Name, field: str, lead: bool) -> Content:
    """One name in the format for *field*, or with *lead* in the one that opens a reference."""
    options = wording.options
    shown = name.as_printed()
    if options.given_initials:
        shown = shown._replace(given=shown.given_initials)
    use_prefix = name.uses_prefix(options.use_prefix)
    item = options.format_of_name(field, lead)(shown, use_prefix, _family_format(wording))
    if (name.is_bold or options.bold_names) and is_bold(name, options):
        item = strong(item)
    return concat(item, superscript(name.marks)) if name.marks else item


def _family_format(wording: Wording) -> FamilyFormat:
    return wording.options.format_family or (smallcaps if wording.locale.smallcaps_family else None)


def cited_names(
    wording: Wording,
    names: Names,
    details: Sequence[int],
    and_text: str | None = None,
    et_al_text: str | None = None,
) -> Text:
    """One name for each of *details*, which say how much of it to show."""
    options = wording.options
    # A short note stands among full ones, so its names have their font.
    font = _family_format(wording) if options.citation_style == "verbose" else None
    shown = zip(names, details, strict=False)
    items = [_cited(name, detail, options, font) for name, detail in shown]
    more = ""
    if names.others or len(details) < len(names):
        more = wording.word("andothers") if et_al_text is None else et_al_text
    last = and_text and spaced_and(and_text, len(items), wording)
    return wording.enumeration(items, more, last=last)


def spaced_and(and_text: str, count: int, wording: Wording) -> str:
    """Return the setting ``and_text`` with its spaces, for a list of *count* names."""
    if and_text != and_text.strip():
        return and_text
    # The sign is only a spelling of the language's word, so it keeps that word's comma.
    comma = "," if and_text == "&" and wording.locale.serial_comma and count > 2 else ""
    return f"{and_text} " if and_text[0] in ",;" else f"{comma} {and_text} "


def is_bold(name: Name, options: Options) -> bool:
    """Tell whether the entry or the option ``bold_names`` asks for a name in bold."""
    return name.is_bold or any(_is_person(name, typed) for typed in options.bold_names)


def _cited(name: Name, detail: int, options: Options, font: FamilyFormat) -> Content:
    name, use_prefix = name.as_printed(), name.uses_prefix(options.use_prefix)
    if detail == FAMILY:
        if not (name.prefix and use_prefix):
            return font(concat(name.family)) if font else name.family
        name = Name(name.family, prefix=name.prefix)
    elif detail == INITIALS:
        prefix = name.prefix if use_prefix else name.prefix_initials
        suffix = name.suffix and name.suffix[0] + "." if options.uniquename is True else ""
        name = Name(name.family, name.given_initials, prefix, suffix)
    return given_family(name, use_prefix, font)


@lru_cache(maxsize=1024)
def _parsed(typed: str) -> Name:
    return parse_name(typed)


def _is_person(name: Name, typed: str) -> bool:
    """Whether *name* may be the person *typed*. Either may have initials or no given name."""
    if typed.casefold() in (name.family.casefold(), str(name).casefold()):
        return True
    person = _parsed(typed)
    if person.family.casefold() != name.family.casefold() or (person.given and not name.given):
        return False
    ours, theirs = (
        one.given.replace(".", ". ").replace("-", " ").split() for one in (name, person)
    )
    return all(map(_same_given_name, ours, theirs))


def _same_given_name(one: str, other: str) -> bool:
    short, long = sorted((one.casefold(), other.casefold()), key=lambda word: len(word.rstrip(".")))
    is_initial = short.endswith(".") or len(short) == 1
    return long.startswith(short.rstrip(".")) if is_initial else short == long


_Person: TypeAlias = tuple[str, str]


class _NameList(NamedTuple):
    """The names that one work is cited by."""

    key: str
    names: Names
    options: Options
    group: object
    """A list needs to differ only from the others of its group."""


class _Branch:
    """The name lists that start alike, as a node of a tree with one level for each name."""

    __slots__ = ("children", "ending", "passing")

    def __init__(self) -> None:
        self.children: dict[_Person, _Branch] = {}
        self.passing = 0
        self.ending = 0


class Disambiguation:
    """How many names each work's citation needs, and how much of each, to be told from the rest.

    These are the options ``uniquelist`` and ``uniquename``.
    """

    def __init__(self, references: Iterable[Reference], wording: Wording) -> None:
        self._needed: dict[str, int] = {}
        self._people: dict[str, set[str]] = defaultdict(set)
        """The given names that go with each family name."""
        self._initialled: dict[_Person, set[str]] = defaultdict(set)
        works = []
        for reference in references:
            options = wording.for_entry(reference).options
            if options.uniquelist or options.uniquename:
                names = wording.readable(reference).names(label_name_field(reference, options))
                works.append(
                    _NameList(reference.key, names, options, _group(reference, names, options))
                )
        self._spelt_out: dict[_Person, set[str]] = defaultdict(set)
        """The whole given names that go with a family name and initials."""
        for work in works:
            for name in work.names if work.options.uniquename == "first" else ():
                if (given := name.spaced_given()) != name.given_initials:
                    self._spelt_out[name.family, name.given_initials].add(given)
        self._lengthen_lists([work for work in works if work.options.uniquelist])
        for work in works:
            if work.options.uniquename:
                self._count_people(work)

    def needed(self, key: str) -> int:
        """How many names a shortened list must keep, or 0 if the usual number will do."""
        return self._needed.get(key, 0)

    def details(self, key: str, names: Names, options: Options) -> list[int]:
        """How much to show of each name that a citation prints."""
        count = shown_count(names, options.name_limits("cite", ""), self.needed(key))
        if not options.uniquename:
            return [FAMILY] * count
        told = names[: 1 if options.uniquename == "first" else count]
        return [self._detail(name, options) for name in told] + [FAMILY] * (count - len(told))

    def given_name(self, name: Name) -> str:
        """The given name that tells a person from others, however it is typed in this entry.

        Under ``uniquename="first"``, "W." is Wolfram if no other name fits.
        """
        given = name.as_printed().spaced_given()
        candidates = self._spelt_out.get((name.family, given), ())
        return next(iter(candidates)) if len(candidates) == 1 else given

    def _person(self, name: Name, options: Options) -> _Person:
        return _family(name, options), self.given_name(name)

    def _detail(self, name: Name, options: Options) -> int:
        family, _ = self._person(name, options)
        if len(self._people[family]) <= 1:
            return FAMILY
        if options.uniquename == "first" or len(self._initialled[family, name.given_initials]) <= 1:
            return INITIALS
        return FAMILY if options.given_initials else GIVEN

    def _count_people(self, work: _NameList) -> None:
        limits = work.options.name_limits("cite", "")
        count = shown_count(work.names, limits, self.needed(work.key))
        if work.options.uniquename == "first":
            count = 1
        elif work.names.others:
            count = len(work.names)
        for name in work.names[:count]:
            family, given = self._person(name, work.options)
            self._people[family].add(given)
            self._initialled[family, name.given_initials].add(given)

    def _lengthen_lists(self, works: list[_NameList]) -> None:
        roots: dict[object, _Branch] = defaultdict(_Branch)
        paths = []
        for work in works:
            path = [roots[work.group]]
            for name in work.names:
                path.append(
                    path[-1].children.setdefault(self._person(name, work.options), _Branch())
                )
                path[-1].passing += 1
            path[-1].ending += 1
            paths.append(path)
        for work, path in zip(works, paths, strict=True):
            most, fewest = work.options.name_limits("cite", "")
            if most is not None and len(work.names) > most:
                length = _telling_length(path)
                if work.options.uniquelist == "year" and fewest < length == len(work.names) - 1:
                    length += 1  # "Et al." is a plural.
                if length > fewest:
                    self._needed[work.key] = length


def _group(reference: Reference, names: Names, options: Options) -> object:
    if options.uniquelist != "year":
        return None
    date = label_date(reference)[1]
    is_cut = names.others or shown_count(names, options.name_limits("cite", "")) < len(names)
    return is_cut, date and date.year, date and date.end and date.end.year


def _family(name: Name, options: Options) -> str:
    with_prefix = name.prefix and name.uses_prefix(options.use_prefix)
    return f"{name.prefix} {name.family}" if with_prefix else name.as_printed().family


def _telling_length(path: list[_Branch]) -> int:
    """How many names tell the list at the end of *path* from every list that is not the same."""
    length = len(path) - 1
    twins = path[-1].ending
    shared = sum(branch.passing > twins for branch in path[1:])
    if shared >= length:
        return length
    # If the other lists merely stop here, "et al." is enough to tell this one from them.
    only_longer = twins == 1 and shared + 1 < length and len(path[shared].children) == 1
    return shared if only_longer else shared + 1
