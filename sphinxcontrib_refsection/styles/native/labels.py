"""Gives each work of a refsection its label, and the names and year that citations print."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from ...model.names import Name, Names, is_east_asian
from ...model.reference import Label, Reference
from ...problems import Problem, ProblemKind
from ...text.rich import EMPTY, Text, concat, join
from ..entry_options import opmac_settings
from ..options import Options
from ..protocol import Context
from .blocks import EntryParts, Surroundings
from .field_formats import short_title
from .label_fields import label_date, label_name_field, members, representative
from .names import FAMILY, Disambiguation, cited_names, shown_count
from .wording import Wording

_MARK_WITH_YEAR = re.compile(r"(.*[^\s,])(,? )(\d{4}[a-z]?)")


class _Draft(NamedTuple):
    """A label before it has its letter."""

    text: str
    data: object = None
    fixed: bool = False
    """The label gets no letter, as when the entry asked for it."""
    identity: object = None
    """What two labels must share to get letters, if not their text."""


class ForeignText(NamedTuple):
    """The labels and references of a pybtex, .bst or CSL style, which take the place of ours."""

    labels: Mapping[str, Label]
    letters: Mapping[str, str]
    reference: Callable[[Reference, Reference | None], Text | None]
    """Formats a work that follows another in a list. ``None`` asks for our layout."""


def split_mark(mark: str) -> tuple[str, str, str]:
    """The name, separator and year of a mark such as "Berg, 1995". Any other is all name."""
    match = _MARK_WITH_YEAR.fullmatch(mark)
    return (match[1], match[2], match[3]) if match else (mark, "", "")


class Labels:
    """The labels of the works of one refsection."""

    def __init__(
        self,
        listed: Sequence[Reference],
        unlisted: Sequence[Reference],
        wording: Wording,
        context: Context,
        foreign: ForeignText | None = None,
    ) -> None:
        self.foreign = foreign
        self._wording = wording
        self._context = context
        self._kind = wording.options.label_kind
        self._set_of = {
            member.key: reference
            for reference in reversed(listed)
            for member in members(reference, context.find)
        }
        self._works = [*listed, *(one for one in unlisted if one.key not in self._set_of)]
        self.positions = {reference.key: place for place, reference in enumerate(self._works)}
        self.references: dict[str, Reference] = {}
        """Every work with its label, by key."""
        self._label_all([one for one in unlisted if one.key in self._set_of])

    def index(self, reference: Reference) -> int:
        """The position that users' functions are told, which counts from 0."""
        number = reference.label.number if reference.label else 0
        return number - 1 if number else self.positions.get(reference.key, 0)

    def source(self, reference: Reference) -> Reference:
        """The view that a work's names, date and title are read from."""
        return self._wording.readable(representative(reference, self._context.find))

    def names(self, reference: Reference, settings: Mapping[str, Any]) -> Text:
        """The names that a citation with these form settings prints, if the work has any."""
        wording, names, details = self._people(reference)
        if settings.get("all_names"):
            details += [FAMILY] * (len(names) - len(details))
        get = settings.get
        return cited_names(wording, names, details, get("and_text"), get("et_al_text"))

    def _people(self, reference: Reference) -> tuple[Wording, Names, list[int]]:
        source = self.source(reference)
        wording = self._wording.for_entry(source)
        names = source.names(label_name_field(source, wording.options))
        details = self.disambiguation.details(source.key, names, wording.options)
        if wording.locale.cite_family_name:
            names = Names(map(self._without_given_name, names), names.others)
        return wording, names, details

    def _without_given_name(self, name: Name) -> Name:
        """An East Asian name as its family name, unless another cited person has that too."""
        is_clear = is_east_asian(name.family) and len(self._given_names.get(name.family, ())) == 1
        return Name(name.family) if is_clear else name

    @cached_property
    def _given_names(self) -> dict[str, set[str]]:
        found = defaultdict(set)
        for source in map(self.source, self._works):
            for name in source.names(label_name_field(source, self._wording.options)):
                found[name.family].add(name.given)
        return found

    def is_only_title(self, reference: Reference) -> bool:
        """Tell whether the refsection has no other work that is cited by the same names."""
        return self._works_by_names[str(self.names(reference, {}))] <= 1

    @cached_property
    def _works_by_names(self) -> Counter[str]:
        return Counter(str(self.names(work, {})) for work in self._works)

    def abbreviated_group(self, reference: Reference) -> str:
        """The full name of the organisation that citations call by its ``shortauthor``, if any."""
        source = self.source(reference)
        if "shortauthor" not in source.fields or not self._wording.options.use_author:
            return ""
        names = source.names("author")
        is_group = len(names) == 1 and names[0].is_organisation and not names.others
        return str(names[0]) if is_group and str(names[0]) != source.plain("shortauthor") else ""

    def stand_in(self, reference: Reference, wording: Wording) -> Text:
        """What a citation prints in place of names, for a work that has none."""
        source = self.source(reference)
        if "bibmark" in source.fields:
            return concat(split_mark(source.plain("bibmark"))[0])
        label = source.text("label") if self._kind == "authoryear" else EMPTY
        return label or short_title(source, wording, keep_case=True)

    def year(self, reference: Reference, extra: str = "", in_parens: bool = False) -> Text:
        """The year that a citation prints, with the letter *extra*."""
        source = self.source(reference)
        date = label_date(source)[1]
        if not date and (year := split_mark(source.plain("bibmark"))[2]):
            return concat(year)

        def write(wording: Wording) -> Text:
            if not wording.options.format_year:
                return wording.for_entry(source).year(date, extra, in_parens)
            entry = EntryParts(
                source, wording.for_entry(source), Surroundings(self._context.report)
            )
            entry.letter = extra
            return wording.options.format_year(entry)

        return self._wording.attempt(write, reference.key, self._context.report)

    def year_letter(self, reference: Reference) -> str:
        """The a of 2020a, in a style that cites by the year."""
        return reference.label.extra if reference.label and self._kind == "authoryear" else ""

    def number(self, reference: Reference) -> str:
        """The work's number with its list's prefix, or its alphabetic label if it has none."""
        label = reference.label
        return f"{label.prefix}{label.number}" if label and label.number else self.short(reference)

    def short(self, reference: Reference) -> str:
        """The alphabetic label, which a work has in every style."""
        key = self._set_of[reference.key].key if reference.key in self._set_of else reference.key
        return self._short_labels.get(key) or self._alphabetic(reference).text

    @cached_property
    def disambiguation(self) -> Disambiguation:
        sources = (representative(one, self._context.find) for one in self._works)
        return Disambiguation(sources, self._wording)

    @cached_property
    def _short_labels(self) -> dict[str, str]:
        drafts = [self._alphabetic(reference) for reference in self._works]
        labelled = zip(self._works, drafts, _letters(drafts), strict=True)
        return {reference.key: draft.text + extra for reference, draft, extra in labelled}

    def _label_all(self, in_sets: list[Reference]) -> None:
        works = list(self._works)
        if self._wording.options.cites_by_name:
            # A set goes by its first member's name, but the others need labels of their own.
            firsts = {representative(one, self._context.find).key for one in works}
            works += [one for one in in_sets if one.key not in firsts]
        drafts = [self._draft(reference) for reference in works]
        letters = _letters(drafts) if self._kind != "authortitle" else [""] * len(drafts)
        for reference, draft, extra in zip(works, drafts, letters, strict=True):
            label = reference.label or Label()
            text = self._text(reference, draft, extra, label.prefix)
            label = label._replace(text=text, extra=extra, data=draft.data)
            self.references[reference.key] = reference.with_label(label)
        for member in in_sets:
            owner = self.references[self._set_of[member.key].key]
            shared = owner.label or Label()
            own = self.references.get(member.key, owner).label or shared
            label = own._replace(number=shared.number, prefix=shared.prefix, printed_in=owner.key)
            self.references[member.key] = member.with_label(label)
            self.positions[member.key] = self.positions[owner.key]
        self._check_fixed_labels(works)
        if self.foreign:
            self.references = {
                key: self._with_foreign_label(reference, self.foreign)
                for key, reference in self.references.items()
            }

    def _with_foreign_label(self, reference: Reference, foreign: ForeignText) -> Reference:
        label = reference.label or Label()
        key = label.printed_in or reference.key
        theirs = foreign.labels.get(key)
        if (letter := foreign.letters.get(key)) is not None:
            ours = self.references[key].label or label
            theirs = ours._replace(text=ours.text.removesuffix(ours.extra) + letter, extra=letter)
        if theirs is None or reference.manual:
            return reference
        label = label._replace(text=theirs.text, extra=theirs.extra, data=theirs.data)
        return reference.with_label(label)

    def _text(self, reference: Reference, draft: _Draft, extra: str, prefix: str) -> str:
        if draft.fixed:
            return draft.text
        if self._kind == "authoryear" and "shorthand" in reference.fields:
            return reference.plain("shorthand")
        return (prefix if self._kind in ("numeric", "alphabetic") else "") + draft.text + extra

    def _draft(self, reference: Reference) -> _Draft:
        draft = self._wording.attempt(
            lambda wording: self._draft_with(reference, wording),
            reference.key,
            self._context.report,
        )
        return draft._replace(fixed=True) if self._refuses_letters(reference) else draft

    def _refuses_letters(self, reference: Reference) -> bool:
        return "noautoletters" in opmac_settings(reference, self._wording.options.opmac_options)

    def _draft_with(self, reference: Reference, wording: Wording) -> _Draft:
        if generate := wording.options.label_generator:
            data, text = generate(self.index(reference), reference)
            return _Draft(text, data)
        if self._kind == "numeric" and reference.label and reference.label.number:
            return _Draft(self.number(reference), reference.label.number, fixed=True)
        if self._kind in ("numeric", "alphabetic"):
            return self._alphabetic(reference)
        if mark := reference.plain("bibmark") or (reference.key if reference.manual else ""):
            return _Draft(mark, split_mark(mark)[::2], fixed=True)
        own_wording, people, details = self._people(reference)
        # Works need letters if they look alike in parentheses, where a style may omit "et al.".
        et_al_text = wording.options.forms.get("p", {}).get("et_al_text")
        names = cited_names(own_wording, people, details, et_al_text=et_al_text)
        if self._kind == "authoryear":
            names = names or self.stand_in(reference, wording)
            detail = self.year(reference)
        else:
            detail = short_title(self.source(reference), wording)
        pair = (str(wording.finish(names)), str(wording.finish(detail)))
        text = str(join(wording.options.author_year_separator, *pair))
        if not wording.options.biblatex_quirks:
            return _Draft(text, pair)
        # Biber gives no letters to works without names, and does not see a "Jr.".
        if any(name.suffix for name in people):
            bare = Names((name._replace(suffix="") for name in people), people.others)
            return _Draft(
                text, pair, identity=(str(cited_names(own_wording, bare, details)), pair[1])
            )
        return _Draft(text, pair, fixed=not people, identity=pair)

    def _alphabetic(self, reference: Reference) -> _Draft:
        source = reference if fixed_label(reference) else self.source(reference)
        text = alphabetic_label(source, self._wording.for_entry(source).options)
        return _Draft(text, text, fixed=bool(fixed_label(source)))

    def _check_fixed_labels(self, works: list[Reference]) -> None:
        owners: dict[str, Reference] = {}
        for reference in works:
            text = str(self.references[reference.key].label)
            other = owners.setdefault(text, reference)
            if other is reference:
                continue
            for asking in (reference, other):
                if fixed_label(asking) == text:
                    field = "shorthand" if "shorthand" in asking.fields else "bibmark"
                    mend = f"change the {'mark' if asking.manual else field} of {asking.key!r}"
                elif self._refuses_letters(asking) and not fixed_label(other):
                    mend = f"give {asking.key!r} a bibmark"
                else:
                    continue
                message = f"entries {other.key!r} and {reference.key!r} both have the label"
                message += f" {text!r}; {mend}"
                self._context.report(Problem(ProblemKind.DUPLICATE_LABEL, message, asking.location))
                break


def _letters(drafts: Sequence[_Draft]) -> list[str]:
    """The letter for each label, which is "" unless another label is the same."""
    identities = [None if draft.fixed else draft.identity or draft.text for draft in drafts]
    totals = Counter(identities)
    used: Counter[object] = Counter()
    letters = []
    for identity in identities:
        ambiguous = identity is not None and totals[identity] > 1
        letters.append(extra_letter(used[identity]) if ambiguous else "")
        used[identity] += 1
    return letters


def fixed_label(reference: Reference) -> str:
    """The label that the entry itself asks for, in styles that do not number."""
    return reference.plain("shorthand") or reference.plain("bibmark")


def alphabetic_label(reference: Reference, options: Options) -> str:
    """BK20, Knu90 or YDZ+25."""
    if fixed := fixed_label(reference):
        return fixed
    date = reference.date()
    year = f"{abs(date.year):02}"[-2:] if date and date.year is not None else ""
    stem = reference.plain("label") or _name_letters(reference, options)
    return stem + year or reference.key


def _name_letters(reference: Reference, options: Options) -> str:
    names = reference.names(label_name_field(reference, options))
    most = options.maxalphanames
    count = shown_count(names, (most, min(options.minalphanames or most, most)))
    width = options.labelalpha if count == 1 else 1
    letters = "".join(_family_letters(name, width, options) for name in names[:count])
    return letters + (options.labelalphaothers if names.others or count < len(names) else "")


def _family_letters(name: Name, width: int, options: Options) -> str:
    name = name.as_printed()
    kept = " -" if options.biblatex_quirks else ""
    family = name.family[:width]
    if not family.isalnum():
        family = "".join(letter for letter in name.family if letter.isalnum() or letter in kept)
    particles = name.prefix.split() if name.uses_prefix(options.use_prefix) else ()
    prefix = "".join(word[0] for word in particles)
    return prefix + family[:width]


def extra_letter(position: int) -> str:
    """a to z for 0 to 25, then aa, ab and so on."""
    rest, letter = divmod(position, 26)
    return (extra_letter(rest - 1) if rest else "") + chr(ord("a") + letter)
