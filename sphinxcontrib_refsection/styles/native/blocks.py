"""The building blocks of a layout, which is a function that formats one type of entry.

All built-in styles are made of these blocks alone.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple, TypeAlias

from ...model.dates import Date
from ...model.names import Name, Names
from ...model.reference import Reference
from ...model.schema import NAME_FIELDS, usual_name
from ...problems import Report
from ...text.case import capitalise
from ...text.punctuation import SPACE, auto_capital, mark, prose, separated, unpunctuated
from ...text.rich import EMPTY, Content, Text, concat, has_link, join, link, spans, wrap
from ..entry_options import opmac_settings
from ..protocol import link_to_entry
from .field_formats import field_text, format_field
from .label_fields import label_date, label_name_field, may_lead
from .names import reference_name, reference_names, shown_count
from .text_commands import read_with_commands
from .wording import Wording

# The suffix that each extra role adds to the name of a term: "editor", "editortr", "editortrco".
# A term takes at most one suffix from each group.
_ROLE_SUFFIXES = (
    (("translator", "tr"),),
    (("commentator", "co"), ("annotator", "an")),
    (("introduction", "in"), ("foreword", "fo"), ("afterword", "af")),
)
_WITH_ROLES = ("commentator", "annotator", "introduction", "foreword", "afterword")
_CONTRIBUTORS = ("editor", "editora", "editorb", "editorc", "translator", *_WITH_ROLES)

_ORDINALS = (
    "first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth",
)  # fmt: skip
_NUMERIC_ORDINAL = re.compile(r"(\d{1,3})(?:st|nd|rd|th|\.)")

_CONTAINER_FIELDS = ("journaltitle", "booktitle", "maintitle", "issuetitle", "eventtitle")


Layout: TypeAlias = Callable[["EntryParts"], Text]


class Surroundings(NamedTuple):
    """Callbacks that let an entry report problems, and look up or cite other entries by key."""

    report: Report
    other: Callable[[str, Wording], EntryParts | None] = lambda key, wording: None
    cite: Callable[[str, str, Wording], Text] = lambda key, form, wording: EMPTY


class EntryParts:
    """The argument of a layout function: one entry, with methods that format its parts.

    The methods are called blocks. Each block returns empty text if its field is absent, and joining
    skips empty text. Call the blocks in the order in which they are printed.
    """

    def __init__(self, reference: Reference, wording: Wording, surroundings: Surroundings) -> None:
        self.reference = reference
        self.options = wording.options
        self.locale = wording.locale
        self.letter = ""
        """The letter after the year, such as the "a" of "2020a"."""
        self.embedded = False
        """Whether the reference is nested in another reference or in a verbose citation.

        If so, its first name is not inverted, and the date does not follow the names.
        """
        self.source_only = False
        """Whether to print only where the work appeared, without its names and title."""

        # The following attributes are for the engine only, not for layouts.
        self.wording = wording
        self.needed_names: dict[str, int] = {}
        """For each name field, how many names are needed to tell this work from other works."""
        self.names_above: Names | None = None
        """The names at the start of the previous entry in the list."""
        self.opening_names: Names | None = None
        self.link_names = False
        """Whether the opening names link to the work's entry, as they do in a citation."""
        self.whereabouts = EMPTY
        """The court, reporter, code or archive, which ``leftovers`` prints."""

        self._surroundings = surroundings
        self._date_printed = False
        self._available = set(reference.fields)
        self._read: set[str] = set()
        if not self._available.isdisjoint(("date", "year")):
            self._available.update(("date", "year"))

    # Joining

    def sentences(self, *pieces: Content) -> Text:
        """Join the pieces with full stops."""
        return separated(self.options.period, pieces)

    def commas(self, *pieces: Content) -> Text:
        """Join the pieces with commas."""
        return separated(self.options.comma, pieces)

    def words(self, *pieces: Content) -> Text:
        """Join the pieces with spaces."""
        return separated(SPACE, pieces)

    def joined(self, separator: str | Text, *pieces: Content) -> Text:
        """Join the pieces with *separator*, which is any punctuation such as ``"; "``."""
        return separated(self._as_separator(separator), pieces)

    def after(self, separator: str | Text, content: Content) -> Text:
        """Put *separator* before *content*, unless *content* is empty.

        When the result is joined to other pieces, *separator* overrides the separator of that join.
        """
        return EMPTY if content is EMPTY else wrap(self._as_separator(separator), content)

    def _as_separator(self, separator: str | Text) -> Text:
        if isinstance(separator, Text):
            return separator
        return self.wording.colon if separator == ": " else mark(separator)

    def parens(self, content: Content) -> Text:
        """Put *content* in parentheses."""
        return self.options.format_parens(concat(content))

    def brackets(self, content: Content) -> Text:
        """Put *content* in brackets."""
        return self.options.format_brackets(concat(content))

    def linked(self, content: Text) -> Text:
        """Link *content* to the work's DOI or URL, if the option ``link_titles`` is on."""
        if not self.options.link_titles:
            return content
        address = self.reference.doi_url or self.reference.url
        return content if not address or has_link(content) else link(content, address)

    def finish(self, content: Content) -> Text:
        """Resolve the punctuation and quotation marks of *content* at once, and return the text.

        Use this to keep a term in lower case even if the result is later put after a full stop.
        """
        return self.wording.finish(content)

    # Terms

    def term(self, name: str, capital: bool | None = None) -> Text:
        """Return a localised term, such as "edited by", in the style's format for it.

        By default, the term is capitalised if it ends up at the start of a sentence. Set *capital*
        to true or false to force the choice.
        """
        if capital is None:
            return self.wording.term(name)
        words = self.capital(name) if capital else self.word(name)
        return concat(self.wording.format_term(name, words))

    def word(self, name: str) -> str:
        """Return a localised term as a plain string, which is never capitalised automatically."""
        return self.wording.word(name)

    def capital(self, name: str) -> str:
        """Return a localised term as a plain string with a capital, as in "Eds."."""
        return capitalise(self.wording.word(name))

    def in_language(self, language: str) -> EntryParts:
        """Return an ``EntryParts`` for this entry that uses the terms of another language.

        *language* is typically the entry's ``langid``.
        """
        wording = self.wording.in_language(language, self.reference)
        if wording is self.wording:
            return self
        return EntryParts(self.reference, wording, self._surroundings)

    # Any field

    def has(self, field: str) -> bool:
        """Check whether the entry has *field*, and the field has not been dropped.

        Some blocks drop the fields that they print, so that no later block repeats them.
        """
        return field in self._available or usual_name(field) in self._available

    def drop(self, *fields: str) -> None:
        """From now on, treat these fields as absent."""
        self._available.difference_update(map(usual_name, fields))

    def text(self, field: str, keep_case: bool = False) -> Text:
        """Return a field's value without its format: "2" where ``field()`` gives "2nd edition".

        With *keep_case*, the option ``sentence_case`` is not applied.
        """
        if not self.has(field):
            return EMPTY
        field = usual_name(field)
        self._read.add(field)
        return field_text(field, self.reference, self.wording, keep_case)

    def field(self, field: str) -> Text:
        """Return any field in the style's format for it, such as "pp. 3–5" for ``pages``."""
        field = usual_name(field)
        if field not in self._available:
            return EMPTY
        self._read.add(field)
        if field in NAME_FIELDS or field in self.options.name_fields:
            return self.names(field)
        if field == "year":
            return self.format(field, self.wording.year(self.reference.date(), self.letter))
        if field.endswith("date"):
            return self.date_field(field, self.letter if field == "date" else "")
        return self.format(field, field_text(field, self.reference, self.wording))

    def format(self, field: str, content: Text) -> Text:
        """Apply the style's format for *field* to *content*."""
        return format_field(usual_name(field), content, self.reference, self.wording)

    def shown_as(self, field: str, content: Content) -> Text:
        """Return *content* as the layout's own way to print *field*.

        If the option ``field_formats`` has a format for the field, return the field in that format
        instead. If the entry lacks the field, return empty text.
        """
        if not self.has(field):
            return EMPTY
        field = usual_name(field)
        keys = (f"{self.reference.raw_type}.{field}", f"{self.reference.type}.{field}", field)
        has_default_format = self.options.field_formats.keys().isdisjoint(keys)
        return concat(content) if has_default_format else self.field(field)

    def expand(
        self,
        field: str,
        source: str,
        commands: Mapping[str, Callable[[], Content]],
        fonts: Mapping[str, Callable[[Text], Content]] | None = None,
    ) -> Text:
        """Convert the LaTeX in *source* to rich text, with support for extra commands.

        *commands* maps the name of a command without arguments to a function that returns its text.
        *fonts* maps the name of a command with one argument to a function that formats the
        argument. Errors in the LaTeX are reported as problems in *field*.
        """

        def read(latex: str) -> Text:
            text, faults = self.reference.read(latex)
            for fault in faults:
                self._surroundings.report(self.reference.problem(field, fault))
            return text

        return read_with_commands(source, read, commands, fonts or {})

    @property
    def opmac_options(self) -> Mapping[str, str]:
        """Return the OPmac-bib options for this entry.

        The entry's field ``option`` overrides the defaults in the style's ``opmac_options``.
        """
        return opmac_settings(self.reference, self.options.opmac_options)

    # Names

    def names(
        self, field: str, lead: bool = False, et_al: Callable[[Content], Text] | None = None
    ) -> Text:
        """Format the names in *field* as a list, shortened to the style's limits.

        With *lead*, the first name is in the style's ``lead_name_format``. *et_al* is a function
        that sets the font of "et al.", such as ``emph``.
        """
        field = usual_name(field)
        if field not in self._available:
            return EMPTY
        names = self.reference.names(field)
        count = shown_count(names, self.name_limits(field), self.needed_names.get(field, 0))
        text = self.format(field, reference_names(self.wording, names, count, field, lead))
        if et_al and text and not text.kind and text.parts[-1] == self.word("andothers"):
            return concat(*text.parts[:-1], et_al(text.parts[-1]))
        return text

    def name(self, name: Name, field: str, lead: bool = False) -> Content:
        """Format one name in the style's format for *field*.

        With *lead*, use ``lead_name_format``, the format for the name that opens a reference.
        """
        return reference_name(self.wording, name, usual_name(field), lead)

    def name_limits(self, field: str) -> tuple[int | None, int]:
        """Return the style's ``max_names`` and ``min_names`` for *field*."""
        return self.options.name_limits("list", usual_name(field))

    def shown_count(self, field: str, limits: tuple[int | None, int] | None = None) -> int:
        """Return how many of the names in *field* are printed before "et al.".

        *limits* is a pair of ``max_names`` and ``min_names``, and defaults to the style's values.
        """
        return shown_count(self.reference.names(field), limits or self.name_limits(field))

    def name_list(self, items: Sequence[Content], et_al: str = "", last: str | None = None) -> Text:
        """Join names that are already formatted, as in "A, B, and C".

        If *et_al* is given, it ends the list. Otherwise *last* is the separator before the last
        name, unless the style's options set that separator.
        """
        options = self.options
        chosen = options.list_end_delim_two if len(items) == 2 else options.list_end_delim_many
        return self.wording.enumeration(items, et_al, options.list_middle_delim, chosen or last)

    def role_term(self, field: str) -> str:
        """Return the name of the term for the role of the people in *field*.

        Examples are ``editors`` and ``compiler``. Return "" for a field that implies no role.
        """
        field = usual_name(field)
        if field in ("key", "collaboration"):
            return ""
        names = self.reference.names(field)
        kind = self.reference.plain(f"{field}type")
        if not self.locale.has_term(kind):
            kind = field
        return kind + ("s" if len(names) > 1 or names.others else "")

    def by(self, field: str) -> Text:
        """Return the names in *field* with their role, as in "edited by A" or "translated by A".

        Return empty text if the names have already been printed.
        """
        return _by(self, usual_name(field))

    def editors(self) -> Text:
        """Return "edited by A" or the like for each editor field, ``editor`` to ``editorc``."""
        return _editors(self)

    def translators(self) -> Text:
        """Return the credits for translators, and for authors of commentary, notes or forewords."""
        absent = self._available.isdisjoint(_CONTRIBUTORS)
        return EMPTY if absent else _translators_and_others(self)

    def contributors(self) -> Text:
        """Return the credits for editors, translators and other contributors.

        People with several roles are named once, as in "edited and translated by A".
        """
        if self._available.isdisjoint(_CONTRIBUTORS):
            return EMPTY
        return self.sentences(_editors(self, merge=True), self.translators())

    def book_author(self) -> Text:
        """Return the names in ``bookauthor``, unless they are the same as the work's authors."""
        if self.reference.names("bookauthor") == self.reference.names("author"):
            return EMPTY
        return self.names("bookauthor", lead=not self.embedded)

    # The start of a reference

    def lead(self, *fields: str, merge_roles: bool = True) -> Text:
        """Return the start of the reference: the names from the first of *fields* that is present.

        If ``print_date_after_authors`` is on, the date follows, and the title stands in for missing
        names. With *merge_roles*, several roles share a term, as in "editor and translator".
        """
        early_date = self.options.print_date_after_authors and not self.embedded
        if self.source_only:
            self._date_printed = self.options.print_date_after_authors
            return EMPTY
        if not (fields and self.options.biblatex_quirks):
            # Fall back on the names that citations print, since readers will look for them.
            fields = (*fields, label_name_field(self.reference, self.options, short=False))
        fields = tuple(map(usual_name, fields))
        usable = (name for name in fields if self.has(name) and may_lead(name, self.options))
        field = next(usable, "")
        head = self._opening_names(field, merge_roles) if field else EMPTY
        if early_date:
            head = head or self._title_in_place_of_names()
            head = self.words(head, self.parens(self._early_date()))
        sign = self.options.labelnamepunct
        if sign is None or not field or str(head) == self.options.repeated_names:
            return head
        sign = sign.rstrip(" ")
        return unpunctuated(head if str(head).endswith(sign) else head + sign)

    def lead_field(self) -> str:
        """Return the field whose names open the reference, or "" if there is none."""
        field = label_name_field(self.reference, self.options, short=False)
        return field if field and self.has(field) and not self.source_only else ""

    def opening(self, field: str, names: Text) -> Text:
        """Prepare *names*, the formatted names of *field*, for the start of the reference.

        If the previous entry opens with the same people, the option ``repeated_names`` may replace
        them with a dash. In a citation, they link to the entry. The name of a collaboration is
        added after authors and editors.
        """
        self.opening_names = self.reference.names(field)
        dash = self.options.repeated_names
        if dash is not None and _same_people(self.opening_names, self.names_above):
            names = unpunctuated(dash)
        names = link_to_entry(names, self.reference) if self.link_names else names
        return self.words(names, self._collaboration()) if field in ("author", "editor") else names

    def _collaboration(self) -> Text:
        """Return the field ``collaboration`` in parentheses, as in "(KELP)".

        Return empty text if the authors or ``additional_fields`` already show it. Do so under
        ``biblatex_quirks`` too, since BibLaTeX has no such field.
        """
        options, name = self.options, self.reference.plain("collaboration")
        if not name or options.biblatex_quirks or "collaboration" in options.additional_fields:
            return EMPTY
        text = self.format("collaboration", self.text("collaboration"))
        self.drop("collaboration")
        groups = (author for author in self.reference.names("author") if name in str(author))
        is_named = any(group.is_organisation or "ollaboration" in str(group) for group in groups)
        return EMPTY if is_named else self.parens(text)

    def _opening_names(self, field: str, merge_roles: bool) -> Text:
        names = self.opening(field, self.names(field, lead=not self.embedded))
        role = _role_after_names(self, field, merge_roles and field != "author")
        self.drop(field)
        return concat(names, self.after(self.options.author_type_delim, role))

    def _title_in_place_of_names(self) -> Text:
        if self.has("label"):
            return self.text("label")
        if self.has("shorttitle"):
            return self.format("title", self.text("shorttitle"))
        title = self.format("title", self.linked(self.text("title")))
        self.drop("title")
        return title

    def _early_date(self) -> Text:
        self._date_printed = True
        field, date = label_date(self.reference)
        if field == "date" and date and (date.is_loose() or not date.literal):
            return self.date_field("date", self.letter)
        year = self.wording.year(date, self.letter, in_parens=True)
        return year if date else auto_capital(year)

    # Dates

    def date(self) -> Text:
        """Return the date of publication, unless it has already been printed after the names."""
        if self._date_printed:
            return EMPTY
        if self.letter and label_date(self.reference)[0] != "date":
            return self.wording.year(label_date(self.reference)[1], self.letter)
        return self.date_field("date", self.letter)

    def early_date(self) -> Text:
        """Return the date in parentheses if the style prints it after the names, or else nothing.

        Once this block has printed the date, ``date()`` returns empty text.
        """
        is_early = self.options.print_date_after_authors and not self.embedded
        return self.parens(self._early_date()) if is_early else EMPTY

    def date_field(self, field: str, extra: str = "") -> Text:
        """Format a date field such as ``urldate``. *extra* is a letter to put after the year."""
        field = usual_name(field)
        date = self.reference.date(field)
        if date is None:
            return EMPTY
        if self.options.format_date:
            text = self.options.format_date(date, field, self.reference)
            return self.format(field, text and text + extra)
        text = self.wording.date(date, "short" if field == "urldate" else "long", extra)
        is_typed = date.literal or date.month_literal
        return self.format(field, text if is_typed else auto_capital(text))

    def date_text(self, date: Date, style: str = "long", letter: str = "") -> Text:
        """Format *date* in the style's language, with *letter* after the year.

        *style* is "long", "short" or "year".
        """
        return self.wording.date(date, style, letter)

    def year_text(self, date: Date | None, letter: str = "") -> Text:
        """Return the year of *date*, or "n.d." or the like if it has none, followed by *letter*."""
        return self.wording.year(date, letter)

    def filing(self) -> Text:
        """Return "filed" and the date on which a patent was applied for."""
        date = self.reference.date("filingdate")
        if not date and self.has("yearfiled"):
            date = self.reference.date_in("yearfiled", "monthfiled", "dayfiled")
        if not date:
            return EMPTY
        return self.words(self.term("filed"), self.wording.date(date))

    # Titles, and where the work appeared

    def title(self, field: str = "title") -> Text:
        """Format a title field such as ``booktitle``, with its subtitle and its ``titleaddon``."""
        stem = usual_name(field).removesuffix("title")
        field = f"{stem}title"
        text = self.text(field)
        if subtitle := self.text(f"{stem}subtitle"):
            # Only the name of a journal is likely to end in the dot of an abbreviation.
            title = text if stem == "journal" else prose(text)
            text = separated(self.options.subtitlepunct, (title, subtitle))
        if field == "title":
            text = self.linked(text)
        return self.sentences(text and self.format(field, text), self.field(f"{field}addon"))

    def volume_title(self, field: str = "title") -> Text:
        """Format a book's title. In a multi-volume work, put ``maintitle`` and the volume first."""
        if not self.has("maintitle"):
            return self.title(field)
        if self.reference.fields["maintitle"] == self.reference.fields.get(field):
            self.drop("maintitle", "mainsubtitle", "maintitleaddon")
            return self.title(field)
        volume = self.volume() if self.has("volume") else EMPTY
        title = self.title(field)
        self.drop("volume", "part")
        return self.sentences(self.title("maintitle"), join(self.wording.colon, volume, title))

    def in_(self, *pieces: Content) -> Text:
        """Join *pieces*, which say where the work appeared, as sentences after "In:".

        "In:" is left out if the pieces name no journal, book or event, or if ``source_only`` is
        set.
        """
        content = self.sentences(*pieces)
        if self.source_only or not (content and self._mentions_container(content)):
            return content
        # If the user has set the term "in", it includes its own punctuation.
        colon = "" if "in" in self.options.bibstring else self.locale.colon
        return self.words(wrap(None, self.term("in"), colon), content)

    def _mentions_container(self, content: Text) -> bool:
        """Check whether *content* names a journal, book or event that "In:" can introduce."""
        if not self._read.isdisjoint(_CONTAINER_FIELDS) or any(spans(content, "work")):
            return True
        # A layout may have read the field directly from the reference, without using a block.
        titles = (self.reference.plain(field) for field in _CONTAINER_FIELDS)
        return any(title and title.casefold() in str(content).casefold() for title in titles)

    def volume(self) -> Text:
        """Return the volume and part, as in "volume 7.2", unless ``volume_title`` printed them."""
        return concat(self.field("volume"), self.field("part"))

    def series(self) -> Text:
        """Return a book's series, followed by the book's number in the series."""
        return self.words(self.field("series"), self.field("number"))

    def issue(self, name: Content) -> Text:
        """Return the journal's *name*, followed by series, volume, number, date and issue title."""
        options = self.options
        name = self.sentences(name, self.field("series"))
        number, issue = self.field("number"), self.field("issue")
        # The field `issue` is meant for "Spring", but many exporters put the issue's number in it.
        is_number = str(issue)[:1].isdigit() and not options.biblatex_quirks
        if is_number and not number:
            number, issue = issue, EMPTY
        numbers = join(options.volume_number_separator, self.field("volume"), number)
        when = (self.commas if is_number else self.words)(issue, self.date())
        if not (name or self.has("issuetitle") or self.has("issuesubtitle")):
            return self.commas(numbers, self.field("eid"), when)
        return concat(
            name,
            self.after(" ", numbers),
            self.after(options.bibeidpunct, self.field("eid")),
            self.after(" ", self.parens(when)),
            self.after(": ", self.title("issuetitle")),
        )

    def event(self) -> Text:
        """Return a conference's name, with its place and date in parentheses."""
        name = self.sentences(self.field("eventtitle"), self.field("eventtitleaddon"))
        details = self.commas(self.field("venue"), self.field("eventdate"))
        return concat(name, self.after(" ", self.parens(details)))

    def imprint(self, field: str = "publisher") -> Text:
        """Return the place, publisher and date, as in "Oslo: Heron Press, 2001".

        *field* is the field that holds the publisher, such as ``institution`` for a report.
        """
        issuer = join(self.wording.colon, self.field("location"), self.field(field))
        return self.commas(issuer, self.date())

    def edition(self) -> Text:
        """Return the edition, as in "2nd ed.".

        The field may hold a number, or an ordinal such as "2nd" or "Second" as BibTeX expects.
        """
        typed = str(self.text("edition")).lower()
        number = _ORDINALS.index(typed) + 1 if typed in _ORDINALS else 0
        if match := _NUMERIC_ORDINAL.fullmatch(typed):
            number = int(match[1])
        if not number:
            return self.field("edition")
        return self.shown_as("edition", self.wording.edition(number))

    def pages(self) -> Text:
        """Return the pages after ``bibpagespunct`` (a comma), which overrides other separators."""
        return self.after(self.options.bibpagespunct, self.field("pages"))

    def chapter_and_pages(self) -> Text:
        """Return the work's place in a book: its chapter, ``eid`` and pages."""
        eid = self.after(self.options.bibeidpunct, self.field("eid"))
        return concat(self.field("chapter"), eid, self.pages())

    def page_range(self) -> Text:
        """Return the pages without "p." or "pp." before them."""
        return self.shown_as("pages", self.ranges("pages"))

    def ranges(self, field: str) -> str:
        """Return a field as plain text, with the language's dash in each range such as "3–5"."""
        return self.wording.ranges(str(self.text(field)))

    # The end of a reference

    def leftovers(self) -> Text:
        """Return the details that a reader needs to find the work and that no block has printed.

        These are a court or an archive, the volume, the pages, and a web address in
        ``howpublished`` if the work has no URL or DOI.
        """
        unread = self._available - self._read
        if unread.isdisjoint(("volume", "pages", "howpublished")):
            return self.whereabouts
        volume = pages = address = EMPTY
        if "volume" in unread:
            volume = self.shown_as("volume", self.words(self.term("volume"), self.text("volume")))
        if "pages" in unread:
            pages = self.field("pages")
        if "howpublished" in unread and not (self.reference.url or self.reference.doi):
            typed = self.field("howpublished")
            address = typed if has_link(typed) or "://" in str(typed) else EMPTY
        return self.sentences(self.commas(volume, pages), self.whereabouts, address)

    def standard_number(self, field: str) -> Text:
        """Return *field*, which is ``isbn``, ``issn`` or ``isrn``, if ``print_isbn`` is on."""
        return self.field(field) if self.options.print_isbn else EMPTY

    def url(self) -> Text:
        """Return the URL and its access date, even if ``print_url`` is off."""
        visited = self.field("urldate")
        visited = visited and self.parens(self.words(self.term("urlseen"), visited))
        url = self.field("url")
        return self.words(url, visited)

    def bare_url(self) -> Text:
        """Return the URL as a link, without "URL:" or the access date.

        Return empty text if the URL only repeats a DOI that is printed, or if ``print_url`` is off
        and the entry is not ``@online``.
        """
        reference, options = self.reference, self.options
        repeated = options.print_doi and self.has("doi") and reference.url_repeats_doi
        if repeated or not (options.print_url or reference.type == "online"):
            return EMPTY
        return self.shown_as("url", link(reference.url or self.text("url"), reference.url))

    def links(self, always_url: bool = False) -> Text:
        """Return the DOI, eprint and URL, each only if the style's options ask for it.

        *always_url* prints the URL even if ``print_url`` is off.
        """
        options = self.options
        # If titles are the links and this entry has no title, only the URL can lead to the work.
        always_url = always_url or (options.link_titles and "title" not in self.reference.fields)
        doi = self.field("doi") if options.print_doi else EMPTY
        eprint = self.field("eprint") if options.print_eprint else EMPTY
        with_url = (always_url or options.print_url) and not (
            doi and self.reference.url_repeats_doi
        )
        return self.sentences(doi, eprint, self.url() if with_url else EMPTY)

    def closing_notes(self) -> Text:
        """Return the ``addendum`` and the ``pubstate``, such as "in press"."""
        return self.sentences(self.field("addendum"), self.field("pubstate"))

    # Other entries and layouts

    def other(self, key: str) -> EntryParts | None:
        """Return the ``EntryParts`` of the entry with this key, or ``None`` if there is none.

        A layout can use it to print the book that ``crossref`` names, for example.
        """
        return self._surroundings.other(key, self.wording)

    def cite(self, key: str, form: str = "t") -> Text:
        """Cite the entry *key*. Return empty text if it has no label in this refsection."""
        return self._surroundings.cite(key, form, self.wording)

    def cited_parent(self) -> Text:
        """Return a citation of the book that the entry's ``crossref`` field names.

        Return empty text unless the style has the option ``crossref="cite"``.
        """
        if self.options.crossref != "cite" or not self.has("crossref"):
            return EMPTY
        return self.cite(self.reference.fields["crossref"])

    def by_type(self, layouts: Mapping[str, Layout]) -> Text:
        """Format the entry with the layout that *layouts* has for its type.

        Fall back on the layout for its ``base_type``, and then on the layout for ``misc``.
        """
        reference = self.reference
        layout = layouts.get(reference.type) or layouts.get(reference.base_type) or layouts["misc"]
        return layout(self)


# Roles. One person may have several, which share a single term such as "edited and translated by".


def _role_after_names(entry: EntryParts, field: str, merge: bool) -> Text:
    """Return the role that follows the names at the start of a reference, such as "editors".

    With *merge*, include the other roles of the same people, as in "editor and translator".
    """
    if field in ("author", "key") and not entry.has(f"{field}type"):
        return EMPTY
    kind = entry.reference.plain(f"{field}type")
    names = entry.reference.names(field)
    term = (kind or field) + ("s" if len(names) > 1 or names.others else "")
    if merge:
        term = _merge_roles(entry, field, term)
    return entry.term(term) or concat(kind)


def _by(entry: EntryParts, field: str, merge: bool = False) -> Text:
    """Return the names in *field* with their role, as in "edited by A".

    With *merge*, include the other roles of the same people, as in "edited and translated by A".
    """
    if not entry.has(field):
        return EMPTY
    kind = entry.reference.plain(f"{field}type")
    term = "by" + (kind or ("editor" if field.startswith("editor") else field))
    if merge:
        term = _merge_roles(entry, field, term)
    return _credit(entry, term, field, f"{kind}{entry.locale.colon}")


def _editors(entry: EntryParts, merge: bool = False) -> Text:
    further = (_by(entry, field) for field in ("editora", "editorb", "editorc"))
    return entry.sentences(_by(entry, "editor", merge), *further)


def _translators_and_others(entry: EntryParts) -> Text:
    translators = _by(entry, "translator", merge=True)
    others = (_credit(entry, f"with{field}", field) for field in _WITH_ROLES if entry.has(field))
    return entry.sentences(translators, *others)


def _credit(entry: EntryParts, term: str, field: str, fallback: str = "") -> Text:
    """Return *term*, such as "translated by", with the names in *field*, and drop the field.

    *fallback* is printed if the language lacks the term.
    """
    wording = entry.wording
    origin = origin_term = ""
    if entry.has("origlanguage"):
        origin_term = "from" + entry.reference.plain("origlanguage").removeprefix("lang")
        origin = wording.word(origin_term)
    words = wording.locale.term(term, wording.options.short_terms, origin) or fallback
    names = entry.names(field)
    entry.drop(field)
    if enclosed := wording.around(term, names, wording.options.short_terms, origin):
        return wording.format_terms_in(enclosed, origin_term)
    lead_in = auto_capital(wording.format_term(term, wording.locale.lead_in(words, str(names))))
    return names and concat(wording.format_terms_in(lead_in, origin_term), names)


def _merge_roles(entry: EntryParts, field: str, term: str) -> str:
    """Extend *term* to cover every role of the people in *field*: "editor" becomes "editortr".

    The fields of the added roles are dropped, so that the people are named only once. If the
    language lacks the combined term, return *term* and drop nothing.
    """
    names = entry.reference.names(field)
    merged_term, covered = term, []
    for group in _ROLE_SUFFIXES:
        for other_field, suffix in group:
            if (
                other_field != field
                and entry.has(other_field)
                and entry.reference.names(other_field) == names
            ):
                merged_term += suffix
                covered.append(other_field)
                break
    if not entry.locale.has_term(merged_term):
        return term
    entry.drop(*covered)
    return merged_term


def _same_people(names: Names, others: Names | None) -> bool:
    if others is None or (len(names), names.others) != (len(others), others.others):
        return False
    pairs = zip(names, others, strict=True)
    return all(_identity(name) == _identity(other) for name, other in pairs)


def _identity(name: Name) -> tuple[str, ...]:
    return name.family, name.spaced_given(), name.prefix, name.suffix
