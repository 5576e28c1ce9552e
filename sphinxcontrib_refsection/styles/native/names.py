"""Formats lists of names, and decides how many names to print and how much of each name."""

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
"""The levels of detail for a name in a citation: "Ash", "I. Ash" or "Ida Ash"."""


def shown_count(names: Names, limits: tuple[int | None, int], needed: int = 0) -> int:
    """Return how many of *names* are printed before "et al.".

    *limits* holds ``max_names`` and ``min_names``. A list longer than ``max_names`` is cut to
    ``min_names``, or to *needed* if that many names are needed to tell it from other lists.
    """
    max_names, min_names = limits
    return len(names) if max_names is None or len(names) <= max_names else needed or min_names


def reference_names(wording: Wording, names: Names, count: int, field: str, lead: bool) -> Text:
    """Format the first *count* names of *field* for a reference, with "et al." if there are more.

    *lead* says that the names open the reference, so the first is in ``lead_name_format``.
    """
    items = [
        reference_name(wording, name, field, lead and not index)
        for index, name in enumerate(names[:count])
    ]
    is_truncated = names.others or count < len(names)
    return wording.reference_list(items, "andothers" if is_truncated else "")


def reference_name(wording: Wording, name: Name, field: str, lead: bool) -> Content:
    """Format one name for a reference, in the style's format for *field*.

    *lead* says that the name opens the reference, so that ``lead_name_format`` applies.
    """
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
    """Format names for a citation, as in "Ash and Berg" or "Ash et al.".

    *details* has one item for each name to print: ``FAMILY``, ``INITIALS`` or ``GIVEN``. *and_text*
    and *et_al_text* replace the language's "and" and "et al.".
    """
    options = wording.options
    # In a verbose style, short citations appear among full references and use the same name font.
    font = _family_format(wording) if options.citation_style == "verbose" else None
    shown = zip(names, details, strict=False)
    items = [_cited_name(name, detail, options, font) for name, detail in shown]
    more = ""
    if names.others or len(details) < len(names):
        more = wording.word("andothers") if et_al_text is None else et_al_text
    last = and_text and spaced_and(and_text, len(items), wording)
    return wording.enumeration(items, more, last=last)


def spaced_and(and_text: str, count: int, wording: Wording) -> str:
    """Return *and_text*, such as "&", with the spaces and comma for a list of *count* names.

    Text that already starts or ends with a space is returned unchanged.
    """
    if and_text != and_text.strip():
        return and_text
    # "&" is just another spelling of "and", so it gets the language's serial comma too.
    comma = "," if and_text == "&" and wording.locale.serial_comma and count > 2 else ""
    return f"{and_text} " if and_text[0] in ",;" else f"{comma} {and_text} "


def is_bold(name: Name, options: Options) -> bool:
    """Check whether the entry or the option ``bold_names`` asks for *name* in bold."""
    return name.is_bold or any(_is_person(name, typed) for typed in options.bold_names)


def _cited_name(name: Name, detail: int, options: Options, font: FamilyFormat) -> Content:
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
    """Check whether *name* could be the person that the string *typed* names.

    Either may have initials for given names, and *typed* may be a family name alone.
    """
    if typed.casefold() in (name.family.casefold(), str(name).casefold()):
        return True
    person = _parsed(typed)
    if person.family.casefold() != name.family.casefold() or (person.given and not name.given):
        return False
    ours, theirs = (
        given.replace(".", ". ").replace("-", " ").split() for given in (name.given, person.given)
    )
    return all(map(_same_given_name, ours, theirs))


def _same_given_name(first: str, second: str) -> bool:
    """Check whether two given names are equal, or one is an abbreviation of the other."""
    short, long = sorted(
        (first.casefold(), second.casefold()), key=lambda word: len(word.rstrip("."))
    )
    is_initial = short.endswith(".") or len(short) == 1
    return long.startswith(short.rstrip(".")) if is_initial else short == long


_Person: TypeAlias = tuple[str, str]


class _NameList(NamedTuple):
    """The names that one work is cited by."""

    key: str
    names: Names
    options: Options
    group: object
    """The list only has to be distinguishable from lists with an equal ``group``."""


class _TrieNode:
    """A node in a prefix tree of name lists. Each level of the tree adds one name."""

    __slots__ = ("children", "lists_ending", "lists_through")

    def __init__(self) -> None:
        self.children: dict[_Person, _TrieNode] = {}
        self.lists_through = 0
        """How many lists reach this node, including the lists that end here."""
        self.lists_ending = 0


class Disambiguation:
    """The extra names and initials that citations need so that different authors look different.

    It implements the options ``uniquelist`` (more names before "et al.") and ``uniquename``
    (initials or given names for people who share a family name).
    """

    def __init__(self, references: Iterable[Reference], wording: Wording) -> None:
        self._needed: dict[str, int] = {}
        self._given_by_family: dict[str, set[str]] = defaultdict(set)
        """The given names that occur with each family name."""
        self._given_by_initials: dict[_Person, set[str]] = defaultdict(set)
        works = []
        for reference in references:
            options = wording.for_entry(reference).options
            if options.uniquelist or options.uniquename:
                names = wording.readable(reference).names(label_name_field(reference, options))
                works.append(
                    _NameList(
                        reference.key, names, options, _comparison_group(reference, names, options)
                    )
                )
        self._full_given_names: dict[_Person, set[str]] = defaultdict(set)
        """The unabbreviated given names that occur with each pair of family name and initials."""
        for work in works:
            for name in work.names if work.options.uniquename == "first" else ():
                if (given := name.spaced_given()) != name.given_initials:
                    self._full_given_names[name.family, name.given_initials].add(given)
        self._lengthen_lists([work for work in works if work.options.uniquelist])
        for work in works:
            if work.options.uniquename:
                self._record_people(work)

    def needed(self, key: str) -> int:
        """Return how many names the work *key* must show before "et al." to be unambiguous.

        Return 0 if the style's usual number is enough.
        """
        return self._needed.get(key, 0)

    def details(self, key: str, names: Names, options: Options) -> list[int]:
        """Return ``FAMILY``, ``INITIALS`` or ``GIVEN`` for each name that a citation prints.

        The value says how much of the name is needed to tell the person from others.
        """
        count = shown_count(names, options.name_limits("cite", ""), self.needed(key))
        if not options.uniquename:
            return [FAMILY] * count
        checked = names[: 1 if options.uniquename == "first" else count]
        return [self._detail(name, options) for name in checked] + [FAMILY] * (count - len(checked))

    def given_name(self, name: Name) -> str:
        """Return the given name to use when comparing *name* with other people's names.

        Under ``uniquename="first"``, initials are expanded if only one name in the refsection
        matches them, so that "W. Ash" and "Wolfram Ash" count as one person.
        """
        given = name.as_printed().spaced_given()
        candidates = self._full_given_names.get((name.family, given), ())
        return next(iter(candidates)) if len(candidates) == 1 else given

    def _person(self, name: Name, options: Options) -> _Person:
        return _family(name, options), self.given_name(name)

    def _detail(self, name: Name, options: Options) -> int:
        family, _ = self._person(name, options)
        if len(self._given_by_family[family]) <= 1:
            return FAMILY
        if (
            options.uniquename == "first"
            or len(self._given_by_initials[family, name.given_initials]) <= 1
        ):
            return INITIALS
        return FAMILY if options.given_initials else GIVEN

    def _record_people(self, work: _NameList) -> None:
        limits = work.options.name_limits("cite", "")
        count = shown_count(work.names, limits, self.needed(work.key))
        if work.options.uniquename == "first":
            count = 1
        elif work.names.others:
            count = len(work.names)
        for name in work.names[:count]:
            family, given = self._person(name, work.options)
            self._given_by_family[family].add(given)
            self._given_by_initials[family, name.given_initials].add(given)

    def _lengthen_lists(self, works: list[_NameList]) -> None:
        """Record how many names each shortened list needs to differ from the other lists."""
        roots: dict[object, _TrieNode] = defaultdict(_TrieNode)
        paths = []
        for work in works:
            path = [roots[work.group]]
            for name in work.names:
                path.append(
                    path[-1].children.setdefault(self._person(name, work.options), _TrieNode())
                )
                path[-1].lists_through += 1
            path[-1].lists_ending += 1
            paths.append(path)
        for work, path in zip(works, paths, strict=True):
            max_names, min_names = work.options.name_limits("cite", "")
            if max_names is not None and len(work.names) > max_names:
                length = _distinguishing_length(path)
                if work.options.uniquelist == "year" and min_names < length == len(work.names) - 1:
                    length += 1  # "Et al." is plural, so it cannot replace a single name.
                if length > min_names:
                    self._needed[work.key] = length


def _comparison_group(reference: Reference, names: Names, options: Options) -> object:
    """Return a key for grouping the works whose citations could be mistaken for each other.

    Only works in the same group get more names before "et al." to tell them apart. Normally all
    works are in one group. With the option ``uniquelist="year"``, works of different years are not.
    """
    if options.uniquelist != "year":
        return None
    _, date = label_date(reference)
    is_truncated = names.others or shown_count(names, options.name_limits("cite", "")) < len(names)
    return is_truncated, date and date.year, date and date.end and date.end.year


def _family(name: Name, options: Options) -> str:
    with_prefix = name.prefix and name.uses_prefix(options.use_prefix)
    return f"{name.prefix} {name.family}" if with_prefix else name.as_printed().family


def _distinguishing_length(path: list[_TrieNode]) -> int:
    """Return how many names are needed to tell a name list from all different lists.

    *path* is the list's path through the prefix tree, starting at the root.
    """
    length = len(path) - 1
    identical = path[-1].lists_ending
    shared = sum(node.lists_through > identical for node in path[1:])
    if shared >= length:
        return length
    # If all other lists end after the shared names, "et al." is enough to distinguish this list.
    only_longer = identical == 1 and shared + 1 < length and len(path[shared].children) == 1
    return shared if only_longer else shared + 1
