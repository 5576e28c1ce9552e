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

_BIBMARK_WITH_YEAR = re.compile(r"(.*[^\s,])(,? )(\d{4}[a-z]?)")


class _Draft(NamedTuple):
    """A work's label before a letter is added to make it unique: "Ash20" for "Ash20a"."""

    text: str
    data: object = None
    fixed: bool = False
    """Whether the label never gets a letter, for example because the entry sets its own label."""
    identity: object = None
    """Labels with an equal identity get letters. If this is ``None``, ``text`` is compared."""


class ForeignText(NamedTuple):
    """The labels and references that a pybtex, .bst or CSL style supplies in place of our own."""

    labels: Mapping[str, Label]
    letters: Mapping[str, str]
    reference: Callable[[Reference, Reference | None], Text | None]
    """Formats a work, given the work above it. Returns ``None`` if our layout should be used."""


def split_bibmark(mark: str) -> tuple[str, str, str]:
    """Split a ``bibmark`` label such as "Berg, 1995" into its name, separator and year.

    If it does not end in a year, return ``(mark, "", "")``.
    """
    match = _BIBMARK_WITH_YEAR.fullmatch(mark)
    return (match[1], match[2], match[3]) if match else (mark, "", "")


class Labels:
    """The labels of all works in one refsection, and the names and years that citations print."""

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
        self._works = [*listed, *(work for work in unlisted if work.key not in self._set_of)]
        self.positions = {reference.key: place for place, reference in enumerate(self._works)}
        self.references: dict[str, Reference] = {}
        """Every work with its label, by key."""
        self._label_all([work for work in unlisted if work.key in self._set_of])

    def index(self, reference: Reference) -> int:
        """Return the work's position, counted from 0.

        This is the index that is passed to users' functions, such as the option ``highlight``.
        """
        number = reference.label.number if reference.label else 0
        return number - 1 if number else self.positions.get(reference.key, 0)

    def source(self, reference: Reference) -> Reference:
        """Return the entry that supplies a work's names, date and title for its label.

        That is the work itself, except for a ``@set``, where it is the first member.
        """
        return self._wording.readable(representative(reference, self._context.find))

    def names(self, reference: Reference, settings: Mapping[str, Any]) -> Text:
        """Format the names that a citation of the work prints, or return empty text if it has none.

        *settings* are the citation's settings, such as ``all_names`` and ``and_text``.
        """
        wording, names, details = self._names_to_cite(reference)
        if settings.get("all_names"):
            details += [FAMILY] * (len(names) - len(details))
        get = settings.get
        return cited_names(wording, names, details, get("and_text"), get("et_al_text"))

    def _names_to_cite(self, reference: Reference) -> tuple[Wording, Names, list[int]]:
        """Return what is needed to print a work's names in a citation.

        That is the work's ``Wording``, its names, and for each name whether to print only the
        family name, or also the initials or the given name.
        """
        source = self.source(reference)
        wording = self._wording.for_entry(source)
        names = source.names(label_name_field(source, wording.options))
        details = self.disambiguation.details(source.key, names, wording.options)
        if wording.locale.cite_family_name:
            names = Names(map(self._without_given_name, names), names.others)
        return wording, names, details

    def _without_given_name(self, name: Name) -> Name:
        """Shorten an East Asian name to its family name, unless another cited person has it too."""
        is_clear = is_east_asian(name.family) and len(self._given_names.get(name.family, ())) == 1
        return Name(name.family) if is_clear else name

    @cached_property
    def _given_names(self) -> dict[str, set[str]]:
        given_names = defaultdict(set)
        for source in map(self.source, self._works):
            for name in source.names(label_name_field(source, self._wording.options)):
                given_names[name.family].add(name.given)
        return given_names

    def is_only_title(self, reference: Reference) -> bool:
        """Check whether no other work in the refsection is cited by the same names as this work."""
        return self._works_by_names[str(self.names(reference, {}))] <= 1

    @cached_property
    def _works_by_names(self) -> Counter[str]:
        return Counter(str(self.names(work, {})) for work in self._works)

    def abbreviated_group(self, reference: Reference) -> str:
        """Return the author's full name if the author is an organisation with a ``shortauthor``.

        Return "" for any other work.
        """
        source = self.source(reference)
        if "shortauthor" not in source.fields or not self._wording.options.use_author:
            return ""
        names = source.names("author")
        is_group = len(names) == 1 and names[0].is_organisation and not names.others
        return str(names[0]) if is_group and str(names[0]) != source.plain("shortauthor") else ""

    def stand_in(self, reference: Reference, wording: Wording) -> Text:
        """Return what a citation prints for a work without names: usually its short title.

        A ``bibmark`` is preferred, and so is the field ``label`` in an author-year style.
        """
        source = self.source(reference)
        if "bibmark" in source.fields:
            name, _, _ = split_bibmark(source.plain("bibmark"))
            return concat(name)
        label = source.text("label") if self._kind == "authoryear" else EMPTY
        return label or short_title(source, wording, keep_case=True)

    def year(self, reference: Reference, extra: str = "", in_parens: bool = False) -> Text:
        """Format the year that a citation prints for the work, followed by the letter *extra*."""
        source = self.source(reference)
        _, date = label_date(source)
        if not date:
            _, _, year = split_bibmark(source.plain("bibmark"))
            if year:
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
        """Return the letter after the work's year (the "a" of "2020a") in an author-year style.

        Return "" if the work needs no letter, and in any other style.
        """
        return reference.label.extra if reference.label and self._kind == "authoryear" else ""

    def number(self, reference: Reference) -> str:
        """Return the work's number with its list's prefix, or else its alphabetic label."""
        label = reference.label
        return f"{label.prefix}{label.number}" if label and label.number else self.short(reference)

    def short(self, reference: Reference) -> str:
        """Return the work's alphabetic label, such as "Ash20". It is available in every style."""
        key = self._set_of[reference.key].key if reference.key in self._set_of else reference.key
        return self._short_labels.get(key) or self._alphabetic(reference).text

    @cached_property
    def disambiguation(self) -> Disambiguation:
        sources = (representative(work, self._context.find) for work in self._works)
        return Disambiguation(sources, self._wording)

    @cached_property
    def _short_labels(self) -> dict[str, str]:
        drafts = [self._alphabetic(reference) for reference in self._works]
        labelled = zip(self._works, drafts, _letters(drafts), strict=True)
        return {reference.key: draft.text + extra for reference, draft, extra in labelled}

    def _label_all(self, in_sets: list[Reference]) -> None:
        """Give every work its label, such as "3" or "Ash20a", and store it in ``references``.

        *in_sets* are the works that are printed only as members of a ``@set`` entry.
        """
        works = list(self._works)
        if self._wording.options.cites_by_name:
            # A set is cited by its first member's names, so the other members need labels too.
            firsts = {representative(work, self._context.find).key for work in works}
            works += [member for member in in_sets if member.key not in firsts]
        drafts = [self._draft(reference) for reference in works]
        letters = _letters(drafts) if self._kind != "authortitle" else [""] * len(drafts)
        for reference, draft, extra in zip(works, drafts, letters, strict=True):
            label = reference.label or Label()
            text = self._label_text(reference, draft, extra, label.prefix)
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

    def _label_text(self, reference: Reference, draft: _Draft, extra: str, prefix: str) -> str:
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
        return draft._replace(fixed=True) if self._has_noautoletters(reference) else draft

    def _has_noautoletters(self, reference: Reference) -> bool:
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
            mark_name, _, mark_year = split_bibmark(mark)
            return _Draft(mark, (mark_name, mark_year), fixed=True)
        own_wording, people, details = self._names_to_cite(reference)
        # Works need letters if they look alike in parentheses, where a style may omit "et al.".
        et_al_text = wording.options.forms.get("p", {}).get("et_al_text")
        names = cited_names(own_wording, people, details, et_al_text=et_al_text)
        if self._kind == "authoryear":
            names = names or self.stand_in(reference, wording)
            detail = self.year(reference)
        else:
            detail = short_title(self.source(reference), wording)
        names_text, detail_text = str(wording.finish(names)), str(wording.finish(detail))
        pair = (names_text, detail_text)
        text = str(join(wording.options.author_year_separator, *pair))
        if not wording.options.biblatex_quirks:
            return _Draft(text, pair)
        # Biber gives no letters to works without names, and ignores "Jr." when it compares names.
        if any(name.suffix for name in people):
            bare = Names((name._replace(suffix="") for name in people), people.others)
            bare_text = str(cited_names(own_wording, bare, details))
            return _Draft(text, pair, identity=(bare_text, detail_text))
        return _Draft(text, pair, fixed=not people, identity=pair)

    def _alphabetic(self, reference: Reference) -> _Draft:
        source = reference if fixed_label(reference) else self.source(reference)
        text = alphabetic_label(source, self._wording.for_entry(source).options)
        return _Draft(text, text, fixed=bool(fixed_label(source)))

    def _check_fixed_labels(self, works: list[Reference]) -> None:
        """Report labels that clash because an entry sets its own label or forbids a letter."""
        owners: dict[str, Reference] = {}
        for reference in works:
            text = str(self.references[reference.key].label)
            other = owners.setdefault(text, reference)
            if other is reference or not text:
                continue
            for asking in (reference, other):
                if fixed_label(asking) == text:
                    field = "shorthand" if "shorthand" in asking.fields else "bibmark"
                    fix = f"change the {'mark' if asking.manual else field} of {asking.key!r}"
                elif self._has_noautoletters(asking) and not fixed_label(other):
                    fix = f"give {asking.key!r} a bibmark"
                else:
                    continue
                message = f"entries {other.key!r} and {reference.key!r} both have the label"
                message += f" {text!r}; {fix}"
                self._context.report(Problem(ProblemKind.DUPLICATE_LABEL, message, asking.location))
                break


def _letters(drafts: Sequence[_Draft]) -> list[str]:
    """Return the letters that make equal labels unique, such as the "a" and "b" of "Ash20a".

    A label that is already unique gets "". Unlike in BibLaTeX, the option ``skiplab`` is ignored,
    so that no label is ambiguous. Works that no list prints get the last letters, so that no letter
    seems to be missing from the list.
    """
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
    """Return the label that the entry sets in ``shorthand`` or ``bibmark``, or "" if it sets none.

    The label is meant for styles that do not number their entries.
    """
    return reference.plain("shorthand") or reference.plain("bibmark")


def alphabetic_label(reference: Reference, options: Options) -> str:
    """Build a work's alphabetic label, such as "BK20", "Knu90" or "YDZ+25".

    The result does not yet have the letter that tells equal labels apart. A year such as "in press"
    adds nothing, where BibLaTeX gives "Ashss". The key stands in for an empty label.
    """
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
    """Convert a position to letters: 0 to 25 give "a" to "z", followed by "aa", "ab" and so on."""
    rest, letter = divmod(position, 26)
    return (extra_letter(rest - 1) if rest else "") + chr(ord("a") + letter)
