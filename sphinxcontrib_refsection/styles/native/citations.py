"""Formats citations that point to a list: by label, by name and year, or by one detail."""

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
from .field_formats import custom_format, short_title
from .labels import Labels, split_bibmark
from .page_ranges import count_numerals
from .wording import Wording

_NO_LABEL = Label()
_PAGE_PREFIX = re.compile(r"\A[^\W\d]{1,2}\.\s*")
"""The "p.", "pp." or "S." that an author may have typed before the pages."""


class _CitedAs(NamedTuple):
    """The text that a citation prints for one work, split into names and a detail.

    For "Bender and Koller 2020", the detail is the year. For "[1]", it is the number.
    """

    names: Text
    detail: Text
    between: str = " "
    is_complete: bool = False
    """Whether the detail identifies the work by itself, as a shorthand or "ibid." does.

    The names are then printed only if they are part of the sentence, as in ``:cite:t:``.
    """


def unknown_key(work: CitedWork) -> Text:
    """Return the bold "?key?" that is printed for a key that no entry has."""
    return strong(f"?{work.key}?")


def work_link(content: Content, reference: Reference, wording: Wording, labels: Labels) -> Text:
    """Link *content* to the work's entry, and apply the style's ``highlight_citation`` if set."""
    if highlight := wording.options.highlight_citation:
        content = highlight(concat(content), reference, labels.index(reference))
    return link_to_entry(content, reference)


def ibid(work: CitedWork, wording: Wording) -> Text:
    """Return "ibid." if the previous citation had this work alone and the style uses "ibid.".

    Otherwise return empty text.
    """
    if work.position != "ibid" or not wording.options.repeats_with("ibid", "ibidpage"):
        return EMPTY
    return wording.term("ibidem", short=True)


def without_same_page(work: CitedWork, wording: Wording) -> CitedWork:
    """Return *work* without its page number if the work's previous citation gave the same page.

    This applies only if ``repeat_citations`` has ``ibidpage``, where a bare "ibid." implies the
    page.
    """
    pages = _PAGE_PREFIX.sub("", str(work.suffix))
    is_same = work.history.same_suffix and count_numerals(pages)
    is_dropped = is_same and wording.options.repeats_with("ibidpage")
    return work._replace(suffix=EMPTY) if is_dropped else work


class CitationWriter:
    """A formatter for citations that point to a list, such as "[1]" or "Ash (2020)".

    An instance serves one form of citation, such as ``p`` or ``t``, with one set of settings.
    """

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
        self._cited_as_by_key: dict[str, _CitedAs] = {}
        self._introduced: set[str] | None = None
        options = self._options = wording.options
        kind = options.citation_style
        is_label = form.shows == "label"
        self._by_name = is_label and options.cites_by_name
        self._by_number = form.shows in ("number", "serial") or (
            is_label and kind == "numeric" and not options.label_generator
        )
        self._is_superscript = options.superscript and not self._by_name and form.bracketed
        self._bracket_each = options.bracket_each and not (self._by_name or self._is_superscript)
        self._compact: bool = settings.get("compact", options.compact)
        self._merge: bool = settings.get("compact", options.merge_authors or options.compact)
        if self._is_superscript:
            self._separator = options.citation_separator.strip()
        else:
            self._separator = options.citation_separator if is_label else form.separator

    def write(self, cited: tuple[CitedWork, ...], introduced: set[str] | None = None) -> Text:
        """Format one citation of the works in *cited*.

        APA spells out an organisation's name only in its first citation. The set *introduced* holds
        the names that have been spelt out, and is updated. Pass ``None`` to spell out none.
        """
        self._introduced = introduced
        if cited[0].position == "ibid" and self._ibid(cited[0]):
            cited = (without_same_page(cited[0], self._wording),)
        works = sort_works(cited, self._sort_key) if self._compact and len(cited) > 1 else cited
        has_notes = len(cited) > 1 and has_notes_between(cited)
        if self._form.names_outside:
            pieces = [self._textual_group(group, has_notes) for group in self._groups(works)]
            middle, last = (self._settings.get(name) for name in ("separator", "last_separator"))
            return self._wording.enumeration(pieces, "", middle or ", ", last or middle)
        if "in_sentence" in self._settings:
            distinct = {str(detail): detail for detail in self._details(works)}
            return self._wording.enumeration(list(distinct.values()))
        if self._by_name:
            pieces = [self._parenthetical_group(group) for group in self._groups(works)]
        else:
            pieces = self._details(works)
        separator = self._settings.get("separator") or self._separator_for_notes(
            self._separator, has_notes
        )
        last = self._settings.get("last_separator", separator)
        text = self._wording.enumeration(pieces, "", separator, last)
        return text if self._bracket_each else self._enclose(text)

    def _separator_for_notes(self, separator: str, has_notes: bool) -> str:
        """Return the separator between cited works: "; " replaces ", " in "[1, p. 3; 2]"."""
        unclear = has_notes and separator.strip() == "," and not self._bracket_each
        return self._options.noted_separator if unclear else separator

    def _enclose(self, content: Text) -> Text:
        """Put *content* in the citation's brackets or parentheses, or make it a superscript."""
        settings = self._settings
        if self._is_superscript or not self._form.bracketed:
            add_brackets: Callable[[Text], Text] = concat
        else:
            add_brackets = (
                self._options.format_parens if self._by_name else self._options.format_brackets
            )
        if content and ("left" in settings or "right" in settings):
            # A user's function may add the brackets, so call it on a placeholder to find them.
            left, _, right = str(add_brackets(concat("\0"))).partition("\0")
            content = concat(settings.get("left", left), content, settings.get("right", right))
        else:
            content = add_brackets(content)
        return superscript(content) if self._is_superscript else content

    def _number(self, reference: Reference) -> tuple[str, int]:
        """Return the prefix and the number by which a work is sorted and put into ranges."""
        label = reference.label or _NO_LABEL
        if self._form.shows == "serial":
            return "", reference.serial
        return label.prefix, label.number

    def _sort_key(self, reference: Reference) -> tuple[Any, ...]:
        prefix, number = self._number(reference)
        if self._by_number and number:
            return (0, prefix, number)
        return (1, self._labels.positions.get(reference.key, 0))

    def _groups(self, works: Sequence[CitedWork]) -> list[list[CitedWork]]:
        """Group consecutive works whose names are printed only once, as in "Ash 2019, 2020"."""
        groups: list[list[CitedWork]] = []
        names = EMPTY
        for work in works:
            cited_as = self._cited_as(work)
            mergeable = (
                cited_as.names
                and cited_as.detail
                and (self._form.names_outside or not cited_as.is_complete)
            )
            if not (self._merge and mergeable and cited_as.names == names and not work.prefix):
                groups.append([])
            groups[-1].append(work)
            names = cited_as.names if mergeable and (self._by_name or not work.suffix) else EMPTY
        return groups

    def _parenthetical_group(self, group: list[CitedWork]) -> Text:
        """Format works with the same authors for use inside parentheses: "Ash 2019, 2020"."""
        first, cited_as = group[0], self._cited_as(group[0])
        between = self._settings.get("between", cited_as.between)
        # Unlike a plain string, COMMA can move inside the quotation marks of a title.
        separator = COMMA if between == ", " else between
        names = cited_as.names
        if full_name := self._introduce_organisation(first):
            names = concat(full_name, " ", self._options.format_brackets(names))
        text = cited_as.detail if cited_as.is_complete else join(separator, names, cited_as.detail)
        return concat(self._with_notes(first, text), self._later_years(group))

    def _textual_group(self, group: list[CitedWork], has_notes: bool) -> Text:
        """Format works by the same authors for running text: "Ash (2019, 2020)" or "Ash [1–3]"."""
        first, cited_as = group[0], self._cited_as(group[0])
        names = cited_as.names and cited_as.names + self._form.after_names
        if not cited_as.detail:
            inside = note_after(first, self._wording, separated=False)
            return note_before(first) + join(" ", self._link(first, names), self._enclose(inside))
        if self._by_name:
            detail = cited_as.detail
            if full_name := self._introduce_organisation(first):
                names = concat(full_name, self._form.after_names)
                detail = join(cited_as.between, cited_as.names, detail)
            inside = concat(self._with_notes(first, detail), self._later_years(group))
        else:
            inside = join(
                self._separator_for_notes(self._separator, has_notes), *self._details(group)
            )
        if self._is_bare_set(first):
            return inside
        between = self._settings.get("between", "" if self._is_superscript else " ")
        return join(between, names, inside if self._bracket_each else self._enclose(inside))

    def _introduce_organisation(self, work: CitedWork) -> str:
        """Return the full name of the organisation that wrote the work, on its first citation only.

        Return "" on later citations, and for a work that is not cited by an abbreviated name.
        """
        if self._introduced is None or not work.reference:
            return ""
        if work.without_names or self._cited_as(work).is_complete:
            return ""
        full_name = self._labels.abbreviated_group(work.reference)
        is_new = full_name not in self._introduced
        self._introduced.add(full_name)
        return full_name if is_new else ""

    def _is_bare_set(self, work: CitedWork) -> bool:
        """Check whether *work* is a ``@set`` that running text cites by its alphabetic label alone.

        BibLaTeX prints no names for such a set, so this applies only under ``biblatex_quirks``.
        """
        is_set = work.reference is not None and work.reference.type == "set"
        alphabetic = self._options.citation_style == "alphabetic" and not self._by_number
        return is_set and alphabetic and self._options.biblatex_quirks

    def _later_years(self, group: list[CitedWork]) -> Text:
        """Format the years after the first work in *group*: the ", 2020" of "Ash 2019, 2020"."""
        has_notes = any(work.suffix for work in group)
        pieces: list[Content] = []
        for before, work in pairwise(group):
            letter = self._letter_alone(before, work)
            separator = "," if letter else self._separator_for_notes(", ", has_notes)
            pieces += (separator, self._with_notes(work, letter or self._cited_as(work).detail))
        return concat(*pieces)

    def _letter_alone(self, before: CitedWork, work: CitedWork) -> str:
        """Return the letter of *work* if its year can be left out after the work *before*.

        This gives the "b" of "2019a,b". Return "" if the year must be printed.
        """
        if not (self._compact and before.reference and work.reference) or before.suffix:
            return ""
        if self._options.format_year:
            return ""
        same_year = self._labels.year(before.reference) == self._labels.year(work.reference)
        return self._labels.year_letter(work.reference) if same_year else ""

    def _details(self, works: Sequence[CitedWork]) -> list[Text]:
        """Format each work's label or detail. With ``compact``, runs of numbers become ranges."""
        ranged = self._compact and self._by_number
        if ranged and not any(work.prefix or work.suffix for work in works):
            # The members of a set share its number.
            works = list({self._cited_as(work).detail: work for work in works}.values())
        runs = consecutive_runs(works, self._number) if ranged else [[work] for work in works]
        dash = "–" if self._form.names_outside else self._settings.get("between", "–")
        pieces: list[Text] = []
        for run in runs:
            is_range = len(run) >= max(self._options.shortest_range, 2)
            texts = [
                self._detail_with_notes(work) for work in ((run[0], run[-1]) if is_range else run)
            ]
            pieces += [join(dash, *texts)] if is_range else texts
        return pieces

    def _detail_with_notes(self, work: CitedWork) -> Text:
        detail = self._cited_as(work).detail
        if not self._bracket_each:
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

    def _cited_as(self, work: CitedWork) -> _CitedAs:
        """Return the names and the detail (such as a year or a number) to print for *work*."""
        reference = work.reference
        if reference is None:
            return _CitedAs(EMPTY, unknown_key(work))
        if reference.key not in self._cited_as_by_key:
            self._cited_as_by_key[reference.key] = (
                self._name_and_year(reference) if self._by_name else self._label(reference)
            )
        cited_as = self._cited_as_by_key[reference.key]
        if work.position == "ibid" and (term := self._ibid(work)):
            cited_as = cited_as._replace(detail=term, is_complete=True)
        return (
            cited_as._replace(names=EMPTY) if work.without_names and cited_as.detail else cited_as
        )

    def _ibid(self, work: CitedWork) -> Text:
        """Return "ibid." if it should replace the work's label, and otherwise empty text.

        A ``shorthand`` is never replaced, since it is short already.
        """
        is_label = self._form.shows == "label" and self._options.repeats_with("label")
        if not (is_label and work.reference) or "shorthand" in work.reference.fields:
            return EMPTY
        return (
            EMPTY if self._is_superscript else ibid(work, self._wording.for_entry(work.reference))
        )

    def _names(self, reference: Reference) -> Text:
        return self._labels.names(reference, self._settings)

    def _names_or_title(self, reference: Reference) -> Text:
        return self._names(reference) or self._labels.stand_in(reference, self._wording)

    def _name_and_year(self, reference: Reference) -> _CitedAs:
        label, between = reference.label or _NO_LABEL, self._options.author_year_separator
        is_foreign = self._labels.foreign and self._options.citation_style == "authoryear"
        if self._options.label_generator or is_foreign:
            if isinstance(label.data, (tuple, list)) and len(label.data) == 2:
                names, year = (part if isinstance(part, Text) else str(part) for part in label.data)
                return _CitedAs(concat(names), concat(year, label.extra), between)
            return _CitedAs(self._names(reference), concat(label.text), is_complete=True)
        if shorthand := reference.text("shorthand"):
            # BibLaTeX's \textcite drops the parentheses if there are no names. We keep them, as
            # for every other shorthand.
            return _CitedAs(self._names(reference), shorthand, is_complete=True)
        if reference.manual or "bibmark" in reference.fields:
            names, between, year = split_bibmark(label.text)
            return _CitedAs(concat(names), concat(year), between)
        if self._options.label_kind == "authortitle":
            people = self._names(reference)
            title = short_title(self._labels.source(reference), self._wording)
            if not people:
                return _CitedAs(title or concat(reference.key), EMPTY)
            return _CitedAs(people, title, between)
        date = self._labels.year(reference, label.extra, in_parens=self._form.bracketed)
        return _CitedAs(self._names_or_title(reference), date, between)

    def _label(self, reference: Reference) -> _CitedAs:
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
        return _CitedAs(EMPTY if is_repeat else names, detail)

    def _detail(self, reference: Reference) -> Content:
        """Return what this form of citation shows of a work, such as its year, title or number."""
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
    """Return the note before a cited work, such as "see", with the space that follows it."""
    typed = str(work.prefix)
    if not typed.strip():
        return EMPTY
    return concat(work.prefix, "" if typed[-1].isspace() or typed[-1] in "([" else " ")


def note_after(work: CitedWork, wording: Wording, separated: bool = True) -> Text:
    """Return the note after a cited work. A bare number gets "p.".

    If *separated*, the option ``postnotedelim`` (a comma) comes first. A note that starts with
    punctuation or a space is returned unchanged.
    """
    typed = str(work.suffix)
    if not typed.strip():
        return EMPTY
    if typed[0] in ",;:.) ，、；：。）":
        return work.suffix
    pagination = work.reference.fields.get("pagination", "") if work.reference else ""
    is_plain = all(isinstance(part, str) for part in work.suffix.parts) and not work.suffix.kind
    count = count_numerals(typed) if is_plain else 0
    wording = wording.for_entry(work.reference) if work.reference else wording.for_work(None)
    if work.reference and (note_format := custom_format("postnote", work.reference, wording)):
        bare = concat(wording.ranges(typed.strip())) if count else work.suffix
        note = note_format(bare, work.reference)
    else:
        note = wording.pages(typed.strip(), count, pagination, short=True) or work.suffix
    return concat(wording.options.postnotedelim if separated and note else None, note)


def has_notes_between(works: tuple[CitedWork, ...]) -> bool:
    """Check whether any work has a note after it, or any but the first has a note before it.

    A comma between such works could be read as part of a note.
    """
    return any(work.suffix for work in works) or any(work.prefix for work in works[1:])


def sort_works(
    works: Sequence[CitedWork], order: Callable[[Reference], tuple[Any, ...]]
) -> list[CitedWork]:
    """Sort the works of a citation by the key *order* and drop repeats, but move none past a note.

    A work with a note after it keeps its place. A note before a work, such as "see", applies to the
    following works too, so it stays in front of them all.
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
            pairs = zip(references, notes, strict=True)
            run = [CitedWork(reference.key, reference, note) for reference, note in pairs]
        ordered += run
    return ordered


def consecutive_runs(
    works: Sequence[CitedWork], number: Callable[[Reference], tuple[str, int]]
) -> list[list[CitedWork]]:
    """Split *works* into runs of consecutive numbers, which can be printed as ranges like "1–3".

    *number* returns the prefix and the number of a work's label. A gap in the numbers, a different
    prefix or a note ends a run.
    """
    runs: list[list[CitedWork]] = []
    expected: tuple[str, int] | None = None
    for work in works:
        prefix, value = number(work.reference) if work.reference else ("", 0)
        if work.prefix or work.suffix or (prefix, value) != expected:
            runs.append([])
        runs[-1].append(work)
        expected = (prefix, value + 1) if value and not work.suffix else None
    return runs
