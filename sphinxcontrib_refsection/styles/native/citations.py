"""Writes citations that point to a list: by label, by name and year, or by one detail."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from ...model.reference import Label, Reference
from ...problems import Problem, ProblemKind, Report
from ...text.punctuation import COMMA
from ...text.rich import (
    EMPTY,
    Content,
    Text,
    concat,
    join,
    span,
    strong,
    superscript,
)
from ..forms import FIELD_FORM, form_named
from ..protocol import CitedWork, link_to_entry
from .entries import EntryWriter
from .field_formats import short_title
from .labels import Labels, split_mark
from .page_ranges import count_numerals
from .wording import Wording

_NO_LABEL = Label()
_PAGE_WORD = re.compile(r"\A[^\W\d]{1,2}\.\s*")
"""The "p.", "pp." or "S." that an author may have typed before the pages."""


class _Tag(NamedTuple):
    """What stands for one work: Bender and Koller | 2020, or just 1."""

    names: Text
    detail: Text
    between: str = " "
    whole: bool = False
    """The detail is a label that needs no names before it, unless the form asks for them."""


def unknown_key(work: CitedWork) -> Text:
    """What is printed for a key that no entry has."""
    return strong(f"?{work.key}?")


def work_link(content: Content, reference: Reference, wording: Wording, labels: Labels) -> Text:
    """*content* as a link to the work's entry, highlighted if the style says so."""
    if highlight := wording.options.highlight_citation:
        content = highlight(concat(content), reference, labels.index(reference))
    return link_to_entry(content, reference)


def ibid(work: CitedWork, wording: Wording) -> Text:
    """Return "ibid." if it fits the work and the style uses it, and otherwise nothing."""
    if work.position != "ibid" or not wording.options.repeats_with("ibid", "ibidpage"):
        return EMPTY
    return wording.term("ibidem", short=True)


def without_same_page(work: CitedWork, wording: Wording) -> CitedWork:
    """Drop the page after an "ibid." if it is that of the last citation, as ``ibidpage`` asks."""
    pages = _PAGE_WORD.sub("", str(work.suffix))
    is_same = work.history.same_suffix and count_numerals(pages)
    is_dropped = is_same and wording.options.repeats_with("ibidpage")
    return work._replace(suffix=EMPTY) if is_dropped else work


class CitationWriter:
    """Writes citations that point to a list, in one form and with one set of form settings."""

    def __init__(
        self,
        name: str,
        settings: Mapping[str, Any],
        wording: Wording,
        labels: Labels,
        entries: EntryWriter,
        report: Report,
    ) -> None:
        self._name = name
        self._form = form = form_named(name)
        self._settings = settings
        self._wording = wording
        self._labels = labels
        self._entries = entries
        self._report = report
        self._tags: dict[str, _Tag] = {}
        self._introduced: set[str] | None = None
        options = self._options = wording.options
        kind = options.citation_style
        is_label = form.shows == "label"
        self._by_name = is_label and options.cites_by_name
        self._by_number = form.shows in ("number", "serial") or (
            is_label and kind == "numeric" and not options.label_generator
        )
        self._raised = options.superscript and not self._by_name and form.bracketed
        self._each = options.bracket_each and not (self._by_name or self._raised)
        self._compact: bool = settings.get("compact", options.compact)
        self._merge: bool = settings.get("compact", options.merge_authors or options.compact)
        if self._raised:
            self._separator = options.citation_separator.strip()
        else:
            self._separator = options.citation_separator if is_label else form.separator

    def write(self, cited: tuple[CitedWork, ...], introduced: set[str] | None = None) -> Text:
        """*introduced* has the organisations that earlier citations have spelt out, and grows."""
        self._introduced = introduced
        if cited[0].position == "ibid" and self._ibid(cited[0]):
            cited = (without_same_page(cited[0], self._wording),)
        works = sort_works(cited, self._order) if self._compact and len(cited) > 1 else cited
        noted = len(cited) > 1 and has_notes_between(cited)
        if self._form.names_outside:
            pieces = [self._named_group(group, noted) for group in self._groups(works)]
            middle, last = (self._settings.get(name) for name in ("separator", "last_separator"))
            return self._wording.enumeration(pieces, "", middle or ", ", last or middle)
        if "in_sentence" in self._settings:
            return self._wording.enumeration(
                list({str(n): n for n in self._details(works)}.values())
            )
        if self._by_name:
            pieces = [self._merged_group(group) for group in self._groups(works)]
        else:
            pieces = self._details(works)
        separator = self._settings.get("separator") or self._noted(self._separator, noted)
        last = self._settings.get("last_separator", separator)
        text = self._wording.enumeration(pieces, "", separator, last)
        return text if self._each else self._enclose(text)

    def _noted(self, separator: str, noted: bool) -> str:
        unclear = noted and separator.strip() == "," and not self._each
        return self._options.noted_separator if unclear else separator

    def _enclose(self, content: Text) -> Text:
        settings = self._settings
        if self._raised or not self._form.bracketed:
            usual: Callable[[Text], Text] = concat
        else:
            usual = self._options.format_parens if self._by_name else self._options.format_brackets
        if content and ("left" in settings or "right" in settings):
            # The brackets may come from a user's function, which only a call can tell about.
            left, _, right = str(usual(concat("\0"))).partition("\0")
            content = concat(settings.get("left", left), content, settings.get("right", right))
        else:
            content = usual(content)
        return superscript(content) if self._raised else content

    def _number(self, reference: Reference) -> tuple[str, int]:
        label = reference.label or _NO_LABEL
        return (
            ("", reference.serial) if self._form.shows == "serial" else (label.prefix, label.number)
        )

    def _order(self, reference: Reference) -> tuple[Any, ...]:
        prefix, number = self._number(reference)
        if self._by_number and number:
            return (0, prefix, number)
        return (1, self._labels.positions.get(reference.key, 0))

    def _groups(self, works: Sequence[CitedWork]) -> list[list[CitedWork]]:
        """Split the works where the names have to be printed again."""
        groups: list[list[CitedWork]] = []
        names = EMPTY
        for work in works:
            tag = self._tag(work)
            mergeable = tag.names and tag.detail and (self._form.names_outside or not tag.whole)
            if not (self._merge and mergeable and tag.names == names and not work.prefix):
                groups.append([])
            groups[-1].append(work)
            names = tag.names if mergeable and (self._by_name or not work.suffix) else EMPTY
        return groups

    def _merged_group(self, group: list[CitedWork]) -> Text:
        """Ash 2019, 2020"""
        first, tag = group[0], self._tag(group[0])
        between = self._settings.get("between", tag.between)
        # As a mark, a comma can move inside the quotation marks of a title.
        separator = COMMA if between == ", " else between
        names = tag.names
        if full_name := self._introduction(first):
            names = concat(full_name, " ", self._options.format_brackets(names))
        text = tag.detail if tag.whole else join(separator, names, tag.detail)
        return concat(self._with_notes(first, text), self._further(group))

    def _named_group(self, group: list[CitedWork], noted: bool) -> Text:
        """Ash (2019, 2020), or Ash [1–3]"""
        first, tag = group[0], self._tag(group[0])
        names = tag.names and tag.names + self._form.after_names
        if not tag.detail:
            inside = note_after(first, self._wording, None)
            return note_before(first) + join(" ", self._link(first, names), self._enclose(inside))
        if self._by_name:
            detail = tag.detail
            if full_name := self._introduction(first):
                names = concat(full_name, self._form.after_names)
                detail = join(tag.between, tag.names, detail)
            inside = concat(self._with_notes(first, detail), self._further(group))
        else:
            inside = join(self._noted(self._separator, noted), *self._details(group))
        if self._is_bare_set(first):
            return inside
        between = self._settings.get("between", "" if self._raised else " ")
        return join(between, names, inside if self._each else self._enclose(inside))

    def _introduction(self, work: CitedWork) -> str:
        """The full name of the work's organisation, if this is the first citation of it."""
        if self._introduced is None or not work.reference:
            return ""
        if work.without_names or self._tag(work).whole:
            return ""
        full_name = self._labels.abbreviated_group(work.reference)
        is_new = full_name not in self._introduced
        self._introduced.add(full_name)
        return full_name if is_new else ""

    def _is_bare_set(self, work: CitedWork) -> bool:
        """In running text, BibLaTeX lets a set's alphabetic label stand in for its names."""
        is_set = work.reference is not None and work.reference.type == "set"
        alphabetic = self._options.citation_style == "alphabetic" and not self._by_number
        return is_set and alphabetic and self._options.biblatex_quirks

    def _further(self, group: list[CitedWork]) -> Text:
        """The years that follow the first of one author's."""
        noted = any(work.suffix for work in group)
        pieces: list[Content] = []
        for before, work in pairwise(group):
            letter = self._letter_alone(before, work)
            separator = "," if letter else self._noted(", ", noted)
            pieces += (separator, self._with_notes(work, letter or self._tag(work).detail))
        return concat(*pieces)

    def _letter_alone(self, before: CitedWork, work: CitedWork) -> str:
        """The b of "2019a,b"."""
        if not (self._compact and before.reference and work.reference) or before.suffix:
            return ""
        if self._options.format_year:
            return ""
        same_year = self._labels.year(before.reference) == self._labels.year(work.reference)
        return self._labels.year_letter(work.reference) if same_year else ""

    def _details(self, works: Sequence[CitedWork]) -> list[Text]:
        """Each work's label or detail, with runs of numbers as ranges."""
        ranged = self._compact and self._by_number
        if ranged and not any(work.prefix or work.suffix for work in works):
            # The members of a set share its number.
            works = list({self._tag(work).detail: work for work in works}.values())
        runs = consecutive_runs(works, self._number) if ranged else [[work] for work in works]
        dash = "–" if self._form.names_outside else self._settings.get("between", "–")
        pieces: list[Text] = []
        for run in runs:
            is_range = len(run) >= max(self._options.shortest_range, 2)
            texts = [self._noted_detail(work) for work in ((run[0], run[-1]) if is_range else run)]
            pieces += [join(dash, *texts)] if is_range else texts
        return pieces

    def _noted_detail(self, work: CitedWork) -> Text:
        detail = self._tag(work).detail
        if not self._each:
            return self._with_notes(work, detail)
        inside = self._with_notes(work._replace(prefix=EMPTY), detail)
        return concat(note_before(work), self._enclose(inside))

    def _with_notes(self, work: CitedWork, content: Content) -> Text:
        text = self._link(work, content)
        if not (work.prefix or work.suffix):
            return text
        return concat(note_before(work), text, note_after(work, self._wording))

    def _link(self, work: CitedWork, content: Content) -> Text:
        if work.reference is None:
            return concat(content)
        return work_link(content, work.reference, self._wording, self._labels)

    def _tag(self, work: CitedWork) -> _Tag:
        reference = work.reference
        if reference is None:
            return _Tag(EMPTY, unknown_key(work))
        if reference.key not in self._tags:
            self._tags[reference.key] = (
                self._name_and_year(reference) if self._by_name else self._label(reference)
            )
        tag = self._tags[reference.key]
        if work.position == "ibid" and (term := self._ibid(work)):
            tag = tag._replace(detail=term, whole=True)
        return tag._replace(names=EMPTY) if work.without_names and tag.detail else tag

    def _ibid(self, work: CitedWork) -> Text:
        """Return "ibid." if it replaces the work's label. A shorthand is short enough."""
        is_label = self._form.shows == "label" and self._options.repeats_with("label")
        if not (is_label and work.reference) or "shorthand" in work.reference.fields:
            return EMPTY
        return EMPTY if self._raised else ibid(work, self._wording.for_entry(work.reference))

    def _names(self, reference: Reference) -> Text:
        return self._labels.names(reference, self._settings)

    def _names_or_title(self, reference: Reference) -> Text:
        return self._names(reference) or self._labels.stand_in(reference, self._wording)

    def _name_and_year(self, reference: Reference) -> _Tag:
        label, between = reference.label or _NO_LABEL, self._options.author_year_separator
        is_foreign = self._labels.foreign and self._options.citation_style == "authoryear"
        if self._options.label_generator or is_foreign:
            if isinstance(label.data, (tuple, list)) and len(label.data) == 2:
                names, year = (part if isinstance(part, Text) else str(part) for part in label.data)
                return _Tag(concat(names), concat(year, label.extra), between)
            return _Tag(self._names(reference), concat(label.text), whole=True)
        if shorthand := reference.text("shorthand"):
            return _Tag(self._names(reference), shorthand, whole=True)
        if reference.manual or "bibmark" in reference.fields:
            names, between, year = split_mark(label.text)
            return _Tag(concat(names), concat(year), between)
        if self._options.label_kind == "authortitle":
            people = self._names(reference)
            title = short_title(self._labels.source(reference), self._wording)
            if not people:
                return _Tag(title or concat(reference.key), EMPTY)
            return _Tag(people, title, between)
        date = self._labels.year(reference, label.extra, in_parens=self._form.bracketed)
        return _Tag(self._names_or_title(reference), date, between)

    def _label(self, reference: Reference) -> _Tag:
        named = self._form.names_outside and not (
            reference.type == "set" and self._options.biblatex_quirks
        )
        names = self._names_or_title(reference) if named else EMPTY
        detail = concat(self._detail(reference))
        if not detail:
            wanted = self._name.removeprefix(FIELD_FORM)
            message = f"entry {reference.key!r} has no {wanted} for a citation to print"
            message += "; add one, or use another form"
            self._report(Problem(ProblemKind.MISSING_FIELD, message, reference.location))
            detail = concat(str(reference.label))
        is_repeat = names == detail and not self._names(reference)
        return _Tag(EMPTY if is_repeat else names, detail)

    def _detail(self, reference: Reference) -> Content:
        labels, source = self._labels, self._labels.source(reference)
        match self._form.shows:
            case "names":
                return self._names_or_title(reference) or str(reference.label)
            case "year":
                return labels.year(reference, labels.year_letter(reference))
            case "title":
                return short_title(source, self._wording)
            case "number":
                return labels.number(reference)
            case "short label":
                return labels.short(reference)
            case "serial":
                return reference.serial
            case "key":
                return reference.key
            case "type":
                return reference.raw_type
            case "doi":
                return source.doi
            case "url":
                return source.url or source.doi_url
            case "field":
                field = self._name.removeprefix(FIELD_FORM)
                return self._entries.field(source, field, self._wording)
            case "page":
                return span("page", "?", reference.key)
        return str(reference.label)


def note_before(work: CitedWork) -> Text:
    """The note before a work, with the space after it."""
    typed = str(work.prefix)
    if not typed.strip():
        return EMPTY
    return concat(work.prefix, "" if typed[-1].isspace() or typed[-1] in "([" else " ")


def note_after(work: CitedWork, wording: Wording, separator: Content = COMMA) -> Text:
    """The note after a work, with "p." for a bare number and the punctuation before it."""
    typed = str(work.suffix)
    if not typed.strip():
        return EMPTY
    if typed[0] in ",;:.) ，、；：。）":
        return work.suffix
    pagination = work.reference.fields.get("pagination", "") if work.reference else ""
    is_plain = all(isinstance(part, str) for part in work.suffix.parts) and not work.suffix.kind
    count = count_numerals(typed) if is_plain else 0
    wording = wording.for_entry(work.reference) if work.reference else wording.for_work(None)
    pages = wording.pages(typed.strip(), count, pagination, short=True)
    return concat(separator, pages or work.suffix)


def has_notes_between(works: tuple[CitedWork, ...]) -> bool:
    """Whether commas between these works could be taken for those of their notes."""
    return any(work.suffix for work in works) or any(work.prefix for work in works[1:])


def sort_works(
    works: Sequence[CitedWork], order: Callable[[Reference], tuple[Any, ...]]
) -> list[CitedWork]:
    """Sort between the notes, and drop repeats.

    A work with a note after it keeps its place. A note before a work, such as "see", is meant
    for those that follow too, so it stays in front of them.
    """
    runs: list[list[CitedWork]] = []
    closed = True
    for work in works:
        pinned = bool(work.suffix) or work.without_names or work.reference is None
        if closed or pinned or work.prefix:
            runs.append([])
        runs[-1].append(work)
        closed = pinned
    ordered: list[CitedWork] = []
    for run in runs:
        if len(run) > 1:
            distinct = {work.reference.key: work.reference for work in run if work.reference}
            references = sorted(distinct.values(), key=order)
            notes = [run[0].prefix] + [EMPTY] * (len(references) - 1)
            run = [CitedWork(r.key, r, note) for r, note in zip(references, notes, strict=True)]
        ordered += run
    return ordered


def consecutive_runs(
    works: Sequence[CitedWork], number: Callable[[Reference], tuple[str, int]]
) -> list[list[CitedWork]]:
    """Split *works* where a note or a gap in the numbers, or a change of their prefix, comes."""
    runs: list[list[CitedWork]] = []
    expected: tuple[str, int] | None = None
    for work in works:
        prefix, value = number(work.reference) if work.reference else ("", 0)
        if work.prefix or work.suffix or (prefix, value) != expected:
            runs.append([])
        runs[-1].append(work)
        expected = (prefix, value + 1) if value and not work.suffix else None
    return runs
