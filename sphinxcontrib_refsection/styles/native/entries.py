"""Formats whole references: the layout, then related works, additional fields and highlighting."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from types import MappingProxyType

from ...model.dates import Date
from ...model.names import Names
from ...model.reference import Reference
from ...model.schema import NAME_FIELDS
from ...problems import Problem, ProblemKind
from ...text.punctuation import SEMICOLON
from ...text.rich import EMPTY, Text, concat, join, without_end
from ..checks import is_built_in
from ..citations_in_fields import may_cite, with_labels
from ..entry_options import opmac_problems, opmac_settings, suppresses_missing_field
from ..misplaced_fields import (
    has_eprint_as_journal,
    has_url_as_doi,
    with_container,
    with_page_total,
)
from ..options import Options
from ..printed import PrintedFields
from ..protocol import Citation, CitedWork, Context, PrintedEntry
from .blocks import EntryParts, Layout, Surroundings
from .label_fields import label_name_field, members
from .labels import Labels
from .related import related
from .whereabouts import take_whereabouts
from .wording import Wording


class EntryWriter:
    """A formatter for the full references of one refsection, in lists and in citations."""

    def __init__(
        self,
        layouts: Mapping[str, Layout],
        labels: Labels,
        context: Context,
        printed: PrintedFields,
        cite: Callable[[Citation, Wording], Text],
    ) -> None:
        """Set up the writer for one refsection.

        *layouts* are the defaults for entry types that the option ``layouts`` does not cover.
        *cite* formats a citation that appears inside a reference.
        """
        self._layouts = layouts
        self._labels = labels
        self._context = context
        self._printed = printed
        self._cite = cite
        self._surroundings = Surroundings(context.report, self._other, self._cite_key)
        self._nested_works: list[Reference] = []
        """Works printed inside the current reference, whose problems must be reported with it."""

    def entry(
        self,
        reference: Reference,
        wording: Wording,
        previous: Reference | None = None,
        names_above: Names | None = None,
    ) -> tuple[PrintedEntry, Names | None]:
        """Format a work for a list. Return the entry and the names that it starts with.

        *previous* is the work above it in the list, and *names_above* are the names that the entry
        of *previous* starts with.
        """
        options, index = wording.options, self._labels.index(reference)
        foreign = self._labels.foreign
        label = names = None
        if reference.manual:
            body = reference.body
        elif options.format_reference:
            label, body = options.format_reference(index, reference)
            body = wording.finish(self._with_labels(body, wording), capital=True)
        elif foreign and (text := foreign.reference(reference, previous)):
            body = wording.finish(self._with_labels(text, wording), capital=True)
        else:
            entry = self._parts(reference, wording)
            entry.names_above = names_above
            body = wording.for_work(reference).finish(self._body(entry), capital=True, stop=True)
            names = entry.opening_names
        if options.highlight:
            body = wording.finish(options.highlight(body, reference, index))
        label = self._list_label(reference, wording) if label is None else label
        return PrintedEntry(label and wording.finish(label), body or concat(reference.key)), names

    def cited(
        self, reference: Reference, wording: Wording, all_names: bool, without_names: bool
    ) -> Text:
        """Format a whole reference for use inside a citation.

        The caller must pass the result to ``Wording.finish``, which resolves its punctuation.
        """
        if reference.manual:
            return reference.body
        if custom := wording.options.format_reference:
            _, body = custom(self._labels.index(reference), reference)
            return self._with_labels(body, wording)
        if (foreign := self._labels.foreign) and (text := foreign.reference(reference, None)):
            return self._with_labels(concat(without_end(text, ".")), wording)
        entry = self._parts(reference, wording.within_citation())
        entry.link_names = True
        if without_names:
            entry.drop(entry.lead_field())
        if all_names:
            field = label_name_field(reference, wording.options)
            entry.needed_names[field] = len(reference.names(field))
        entry.embedded = wording.options.citation_style == "verbose"
        return self._body(entry) or concat(reference.key)

    def field(self, reference: Reference, field: str, wording: Wording) -> Text:
        """Format one field for a citation, without words such as "pp." around it.

        The field is printed even if the style leaves it out of references.
        """
        wording = wording.within_citation().for_entry(reference)
        entry = EntryParts(wording.readable(reference), wording, self._surroundings)
        date = entry.reference.date()
        if field == "year":
            return entry.year_text(date) if date else EMPTY
        if field == "month" and date and date.month:
            return entry.date_text(Date(month=date.month))
        if field in NAME_FIELDS or field in wording.options.name_fields or field.endswith("date"):
            return entry.field(field)
        if field == "pages":
            return concat(entry.ranges(field))
        return self._with_labels(entry.text(field), wording)

    def _other(self, key: str, wording: Wording) -> EntryParts | None:
        reference = self._context.find(key)
        if reference is None:
            return None
        self._nested_works.append(reference)
        return self._parts(self._printed.watch(reference), wording)

    def _cite_key(self, key: str, form: str, wording: Wording) -> Text:
        work = self._labelled(key)
        return self._cite(Citation((CitedWork(work.key, work),), form), wording) if work else EMPTY

    def _labelled(self, key: str) -> Reference | None:
        reference = self._context.find(key)
        return self._labels.references.get(reference.key) if reference else None

    def _with_labels(self, text: Text, wording: Wording) -> Text:
        """Fill in the citations that *text* contains, such as one in a ``note`` field."""
        by_name = wording.options.cites_by_name
        return with_labels(
            text, self._labelled, lambda citation: self._cite(citation, wording), by_name
        )

    def _parts(self, reference: Reference, wording: Wording) -> EntryParts:
        """Build the ``EntryParts`` that a layout gets for a work, and report missing fields."""
        wording = wording.for_entry(reference)
        view = wording.readable(reference).without(
            for_type(wording.options.suppress_fields, reference)
        )
        custom_layout = _custom_layout(view, wording.options)
        if custom_layout is None or is_built_in(custom_layout):
            entry = self._with_fields_in_place(view, wording)
        else:
            entry = EntryParts(view, wording, self._surroundings)
        entry.letter = self._labels.year_letter(reference)
        if wording.options.uniquelist and reference.label:
            field = label_name_field(reference, wording.options)
            entry.needed_names[field] = self._labels.disambiguation.needed(reference.key)
        self._check_required(reference, wording)
        if wording.options.opmac_options is not None:
            for problem in opmac_problems(reference):
                self._context.report(problem)
        return entry

    def _with_fields_in_place(self, reference: Reference, wording: Wording) -> EntryParts:
        """Build the ``EntryParts`` for a built-in layout, correcting values in the wrong field.

        For example, a book's page count in ``pages`` moves to ``pagetotal``. A field is left alone
        if ``additional_fields`` or ``field_formats`` names it.
        """
        options, reference = wording.options, with_container(reference)
        misplaced = []
        if not (options.biblatex_quirks or _is_named_in_options("pages", reference, options)):
            counted = with_page_total(reference)
            misplaced += ["pages"] if counted is not reference else []
            reference = counted
        if has_url_as_doi(reference) and not _is_named_in_options("doi", reference, options):
            misplaced.append("doi")
        is_repeated = not options.biblatex_quirks and has_eprint_as_journal(reference)
        if is_repeated and not _is_named_in_options("eprint", reference, options):
            misplaced.append("eprint")
        entry = EntryParts(reference, wording, self._surroundings)
        entry.drop(*misplaced)
        entry.whereabouts = take_whereabouts(entry)
        return entry

    def _body(self, entry: EntryParts) -> Text:
        reference = entry.reference
        if reference.type == "set":
            works = members(reference, self._context.find)
            text = join(SEMICOLON, *(self._member(work, entry) for work in works))
        else:
            text = entry.sentences(
                self._lay_out(entry), related(entry, self._lay_out), *_additional_fields(entry)
            )
        for field in ("entryset", "related"):
            for key in reference.keys(field) if entry.has(field) else ():
                if not self._context.find(key):
                    message = f"the {field} of entry {reference.key!r} names {key!r}"
                    message += ", which no entry has as its key; correct it or add the entry"
                    self._context.report(
                        Problem(ProblemKind.MISSING_KEY, message, reference.location)
                    )
        while self._nested_works:
            other = entry.wording.readable(self._nested_works.pop())
            for problem in other.problems_in(self._printed.of(other.key)):
                self._context.report(problem)
        if may_cite(reference) or entry.has("related") or entry.has("entryset"):
            return self._with_labels(text, entry.wording)
        return text

    def _lay_out(self, entry: EntryParts) -> Text:
        """Format the entry with the custom layout for its type, or else with the default layout."""
        if layout := _custom_layout(entry.reference, entry.options):
            return layout(entry)
        if _is_printed_as_misc(entry.reference, entry.options):
            return self._layouts["misc"](entry)
        return entry.by_type(self._layouts)

    def _member(self, member: Reference, owner: EntryParts) -> Text:
        labelled = self._labels.references.get(member.key)
        if labelled is None:
            self._nested_works.append(member)
        entry = self._parts(self._printed.watch(labelled or member), owner.wording)
        if member.key == self._labels.source(owner.reference).key:
            entry.letter = owner.letter
        return member.body or entry.sentences(self._lay_out(entry), *_additional_fields(entry))

    def _list_label(self, reference: Reference, wording: Wording) -> Text:
        options, labels = wording.options, self._labels
        choice = options.reference_label
        if callable(choice):
            return choice(labels.index(reference), reference)
        if choice is None and not options.cites_by_name:
            text = str(reference.label)
        elif choice == "number":
            text = labels.number(reference)
        elif choice == "short":
            text = labels.short(reference)
        elif choice == "serial":
            text = str(reference.serial)
        else:
            return EMPTY
        return (options.format_label or options.format_brackets)(concat(text))

    def _check_required(self, reference: Reference, wording: Wording) -> None:
        settings = opmac_settings(reference, wording.options.opmac_options)
        for wanted in for_type(wording.options.required_fields, reference):
            fields = wanted.split("/")
            if not any(
                _has_field(reference, field) or suppresses_missing_field(field, settings)
                for field in fields
            ):
                missing = f"entry {reference.key!r} has no {' or '.join(fields)}"
                message = f"{missing}, which this style needs for @{reference.raw_type}; add it"
                topic = f"{reference.key} {wanted}"
                self._context.report(
                    Problem(ProblemKind.MISSING_FIELD, message, reference.location, topic)
                )


def _custom_layout(reference: Reference, options: Options) -> Layout | None:
    """Return the function that the option ``layouts`` sets for this work's type, or ``None``."""
    if not options.layouts:
        return None
    base = "misc" if _is_printed_as_misc(reference, options) else reference.base_type
    names = (reference.raw_type, reference.type, base, "*")
    return next((options.layouts[name] for name in names if name in options.layouts), None)


def _is_printed_as_misc(reference: Reference, options: Options) -> bool:
    # BibLaTeX has no layout for a standard.
    return reference.type == "standard" and options.biblatex_quirks


def _is_named_in_options(field: str, reference: Reference, options: Options) -> bool:
    """Check whether ``additional_fields`` or ``field_formats`` names this field of the work."""
    keys = (f"{reference.raw_type}.{field}", f"{reference.type}.{field}", field)
    return field in options.additional_fields or not options.field_formats.keys().isdisjoint(keys)


def _has_field(reference: Reference, field: str) -> bool:
    return bool(reference.date()) if field in ("date", "year") else field in reference.fields


def for_type(table: Mapping[str, tuple[str, ...]], reference: Reference) -> list[str]:
    """Return the fields that *table* lists for the work's entry type or for ``"*"``.

    *table* is an option that maps entry types to fields, such as ``suppress_fields``.
    """
    if not any(table.values()):
        return []
    kinds = dict.fromkeys(("*", reference.type, reference.raw_type))
    return [field for kind in kinds for field in table.get(kind, ())]


def _additional_fields(entry: EntryParts) -> list[Text]:
    options = entry.options
    return [
        entry.field(field)
        if isinstance(field, str)
        else field(entry.reference, MappingProxyType(options.given))
        for field in options.additional_fields
    ]
