"""The building blocks of a layout. All built-in styles are made of these alone."""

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

# The ending that each further role adds to a term: "editor", "editortr", "editortrco".
# Of each group, only one fits in a term.
_FURTHER_ROLES = (
    (("translator", "tr"),),
    (("commentator", "co"), ("annotator", "an")),
    (("introduction", "in"), ("foreword", "fo"), ("afterword", "af")),
)
_WITH = ("commentator", "annotator", "introduction", "foreword", "afterword")
_CONTRIBUTORS = ("editor", "editora", "editorb", "editorc", "translator", *_WITH)

_ORDINALS = (
    "first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth",
)  # fmt: skip
_NUMERIC_ORDINAL = re.compile(r"(\d{1,3})(?:st|nd|rd|th|\.)")

_CONTAINERS = ("journaltitle", "booktitle", "maintitle", "issuetitle", "eventtitle")


Layout: TypeAlias = Callable[["EntryParts"], Text]


class Surroundings(NamedTuple):
    """What an entry needs of its refsection."""

    report: Report
    other: Callable[[str, Wording], EntryParts | None] = lambda key, wording: None
    cite: Callable[[str, str, Wording], Text] = lambda key, form, wording: EMPTY


class EntryParts:
    """What a layout is given: one entry, with the building blocks of a reference.

    Each block gives empty text if its field is absent, and joining skips empty text. Call the
    blocks in the order in which they are printed.
    """

    def __init__(self, reference: Reference, wording: Wording, surroundings: Surroundings) -> None:
        self.reference = reference
        self.options = wording.options
        self.locale = wording.locale
        self.letter = ""
        """The a or b that follows the year."""
        self.embedded = False
        """The reference stands in another one, so it has no inverted name and no early date."""
        self.source_only = False
        """Only where the work appeared is wanted, without its names and title."""

        # The engine sets and reads these. They are not for layouts.
        self.wording = wording
        self.needed_names: dict[str, int] = {}
        """For a field, how many names tell this work from others."""
        self.names_above: Names | None = None
        """The names that open the entry above this one."""
        self.opening_names: Names | None = None
        self.link_names = False
        """The reference stands in a citation, where its names link to its entry."""
        self.whereabouts = EMPTY
        """The court, reporter, code or archive, which ``leftovers`` prints."""

        self._surroundings = surroundings
        self._date_printed = False
        self._unused = set(reference.fields)
        self._read: set[str] = set()
        if not self._unused.isdisjoint(("date", "year")):
            self._unused.update(("date", "year"))

    # Joining

    def sentences(self, *pieces: Content) -> Text:
        """The pieces, with full stops between them."""
        return separated(self.options.period, pieces)

    def commas(self, *pieces: Content) -> Text:
        """The pieces, with commas between them."""
        return separated(self.options.comma, pieces)

    def words(self, *pieces: Content) -> Text:
        """The pieces, with spaces between them."""
        return separated(SPACE, pieces)

    def joined(self, separator: str | Text, *pieces: Content) -> Text:
        """The pieces, with any punctuation between them, such as ``"; "``."""
        return separated(self._mark(separator), pieces)

    def after(self, separator: str | Text, content: Content) -> Text:
        """*content* after this separator, in place of the one that it would be joined with."""
        return EMPTY if content is EMPTY else wrap(self._mark(separator), content)

    def _mark(self, separator: str | Text) -> Text:
        if isinstance(separator, Text):
            return separator
        return self.wording.colon if separator == ": " else mark(separator)

    def parens(self, content: Content) -> Text:
        """*content* in parentheses."""
        return self.options.format_parens(concat(content))

    def brackets(self, content: Content) -> Text:
        """*content* in brackets."""
        return self.options.format_brackets(concat(content))

    def linked(self, content: Text) -> Text:
        """*content* as a link to the DOI or URL, if the style links titles."""
        if not self.options.link_titles:
            return content
        address = self.reference.doi_url or self.reference.url
        return content if not address or has_link(content) else link(content, address)

    def finish(self, content: Content) -> Text:
        """*content* as final text. A term in it stays in lower case, even after a full stop."""
        return self.wording.finish(content)

    # Terms

    def term(self, name: str, capital: bool | None = None) -> Text:
        """Return a term of the language in its format.

        It gets a capital if it turns out to start a sentence, unless *capital* decides that.
        """
        if capital is None:
            return self.wording.term(name)
        words = self.capital(name) if capital else self.word(name)
        return concat(self.wording.format_term(name, words))

    def word(self, name: str) -> str:
        """A term as plain text, which never gets a capital."""
        return self.wording.word(name)

    def capital(self, name: str) -> str:
        """A term as plain text with a capital, as in "Eds."."""
        return capitalise(self.wording.word(name))

    def in_language(self, language: str) -> EntryParts:
        """The blocks with the terms of another language, such as the entry's ``langid``."""
        wording = self.wording.in_language(language, self.reference)
        if wording is self.wording:
            return self
        return EntryParts(self.reference, wording, self._surroundings)

    # Any field

    def has(self, field: str) -> bool:
        """Whether the entry has this field, and no other block has printed it in its place."""
        return field in self._unused or usual_name(field) in self._unused

    def drop(self, *fields: str) -> None:
        """From now on, treat these fields as absent."""
        self._unused.difference_update(map(usual_name, fields))

    def text(self, field: str, keep_case: bool = False) -> Text:
        """A field with no format of its own: "2" where ``field`` gives "2nd edition".

        With *keep_case*, the option ``sentence_case`` does not apply to it.
        """
        if not self.has(field):
            return EMPTY
        field = usual_name(field)
        self._read.add(field)
        return field_text(field, self.reference, self.wording, keep_case)

    def field(self, field: str) -> Text:
        """Any field, in the style's format for it."""
        field = usual_name(field)
        if field not in self._unused:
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
        """*content* in the style's format for *field*."""
        return format_field(usual_name(field), content, self.reference, self.wording)

    def shown_as(self, field: str, content: Content) -> Text:
        """*content* in place of a field, unless that is absent or ``field_formats`` formats it."""
        if not self.has(field):
            return EMPTY
        field = usual_name(field)
        keys = (f"{self.reference.raw_type}.{field}", f"{self.reference.type}.{field}", field)
        is_usual = self.options.field_formats.keys().isdisjoint(keys)
        return concat(content) if is_usual else self.field(field)

    def expand(
        self,
        field: str,
        source: str,
        commands: Mapping[str, Callable[[], Content]],
        fonts: Mapping[str, Callable[[Text], Content]] | None = None,
    ) -> Text:
        """LaTeX from *field* in which further *commands* stand for text, and *fonts* change it."""

        def read(latex: str) -> Text:
            text, faults = self.reference.read(latex)
            for fault in faults:
                self._surroundings.report(self.reference.problem(field, fault))
            return text

        return read_with_commands(source, read, commands, fonts or {})

    @property
    def opmac_options(self) -> Mapping[str, str]:
        """The entry's field ``option``, laid over the style's option of this name."""
        return opmac_settings(self.reference, self.options.opmac_options)

    # Names

    def names(
        self, field: str, lead: bool = False, et_al: Callable[[Content], Text] | None = None
    ) -> Text:
        """A list of names. With *lead*, the first has the style's ``lead_name_format``.

        *et_al* is a font for "et al.", such as ``emph``.
        """
        field = usual_name(field)
        if field not in self._unused:
            return EMPTY
        names = self.reference.names(field)
        count = shown_count(names, self.name_limits(field), self.needed_names.get(field, 0))
        text = self.format(field, reference_names(self.wording, names, count, field, lead))
        if et_al and text and not text.kind and text.parts[-1] == self.word("andothers"):
            return concat(*text.parts[:-1], et_al(text.parts[-1]))
        return text

    def name(self, name: Name, field: str, lead: bool = False) -> Content:
        """One name in the format for *field*, or with *lead* in ``lead_name_format``."""
        return reference_name(self.wording, name, usual_name(field), lead)

    def name_limits(self, field: str) -> tuple[int | None, int]:
        """The style's ``max_names`` and ``min_names`` for this field."""
        return self.options.name_limits("list", usual_name(field))

    def shown_count(self, field: str, limits: tuple[int | None, int] | None = None) -> int:
        """How many of a field's names are printed under these limits, or else the style's."""
        return shown_count(self.reference.names(field), limits or self.name_limits(field))

    def name_list(self, items: Sequence[Content], et_al: str = "", last: str | None = None) -> Text:
        """Formatted names in a row, which ends in *et_al* or has *last* before its last name."""
        options = self.options
        chosen = options.list_end_delim_two if len(items) == 2 else options.list_end_delim_many
        return self.wording.enumeration(items, et_al, options.list_middle_delim, chosen or last)

    def role_term(self, field: str) -> str:
        """The name of the term for the people in *field*, such as ``editors`` or ``compiler``."""
        field = usual_name(field)
        if field in ("key", "collaboration"):
            return ""
        names = self.reference.names(field)
        kind = self.reference.plain(f"{field}type")
        if not self.locale.has_term(kind):
            kind = field
        return kind + ("s" if len(names) > 1 or names.others else "")

    def by(self, field: str) -> Text:
        """ "edited by A" or "translated by A", unless these names have been printed."""
        return _by(self, usual_name(field))

    def editors(self) -> Text:
        """The editors of every kind, each with the term for their role."""
        return _editors(self)

    def translators(self) -> Text:
        """The translators, and the authors of commentary, notes and forewords."""
        absent = self._unused.isdisjoint(_CONTRIBUTORS)
        return EMPTY if absent else _translators_and_others(self)

    def contributors(self) -> Text:
        """Editors and translators and the rest, with "edited and translated by" where it fits."""
        if self._unused.isdisjoint(_CONTRIBUTORS):
            return EMPTY
        return self.sentences(_editors(self, merge=True), self.translators())

    def book_author(self) -> Text:
        """The author of the book that holds the work, unless that is the work's own."""
        if self.reference.names("bookauthor") == self.reference.names("author"):
            return EMPTY
        return self.names("bookauthor", lead=not self.embedded)

    # The start of a reference

    def lead(self, *fields: str, merge_roles: bool = True) -> Text:
        """The first of these name fields that the entry has, and the date if it comes early."""
        early_date = self.options.print_date_after_authors and not self.embedded
        if self.source_only:
            self._date_printed = self.options.print_date_after_authors
            return EMPTY
        if not (fields and self.options.biblatex_quirks):
            # The reader looks for the names that the citation gives.
            fields = (*fields, label_name_field(self.reference, self.options, short=False))
        fields = tuple(map(usual_name, fields))
        field = next((one for one in fields if self.has(one) and may_lead(one, self.options)), "")
        head = self._opening_names(field, merge_roles) if field else EMPTY
        if not early_date:
            return head
        return self.words(head or self._title_for_names(), self.parens(self._early_date()))

    def lead_field(self) -> str:
        """The field whose names open the reference, or ""."""
        field = label_name_field(self.reference, self.options, short=False)
        return field if field and self.has(field) and not self.source_only else ""

    def opening(self, field: str, names: Text) -> Text:
        """The *names* of *field* at the start of the reference, or the dash that replaces them."""
        self.opening_names = self.reference.names(field)
        dash = self.options.repeated_names
        if dash is not None and _same_people(self.opening_names, self.names_above):
            names = unpunctuated(dash)
        names = link_to_entry(names, self.reference) if self.link_names else names
        return self.words(names, self._collaboration()) if field in ("author", "editor") else names

    def _collaboration(self) -> Text:
        """(KELP), unless the names or a field at the end give it. BibLaTeX has no such field."""
        options, name = self.options, self.reference.plain("collaboration")
        if not name or options.biblatex_quirks or "collaboration" in options.additional_fields:
            return EMPTY
        text = self.format("collaboration", self.text("collaboration"))
        self.drop("collaboration")
        groups = (one for one in self.reference.names("author") if name in str(one))
        is_named = any(one.is_organisation or "ollaboration" in str(one) for one in groups)
        return EMPTY if is_named else self.parens(text)

    def _opening_names(self, field: str, merge_roles: bool) -> Text:
        names = self.opening(field, self.names(field, lead=not self.embedded))
        role = _role(self, field, merge_roles and field != "author")
        self.drop(field)
        return concat(names, self.after(self.options.author_type_delim, role))

    def _title_for_names(self) -> Text:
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
        """The date of publication, unless it has been printed after the names."""
        if self._date_printed:
            return EMPTY
        if self.letter and label_date(self.reference)[0] != "date":
            return self.wording.year(label_date(self.reference)[1], self.letter)
        return self.date_field("date", self.letter)

    def early_date(self) -> Text:
        """The date in parentheses, if the style has it after the names. ``date`` is then empty."""
        is_early = self.options.print_date_after_authors and not self.embedded
        return self.parens(self._early_date()) if is_early else EMPTY

    def date_field(self, field: str, extra: str = "") -> Text:
        """Any date field. *extra* is a letter to put after the year."""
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
        """Any date in the style's words. *style* is "long", "short" or "year"."""
        return self.wording.date(date, style, letter)

    def year_text(self, date: Date | None, letter: str = "") -> Text:
        """The year of any date, or else the words that stand for it, such as "n.d."."""
        return self.wording.year(date, letter)

    def filing(self) -> Text:
        """When a patent was applied for."""
        date = self.reference.date("filingdate")
        if not date and self.has("yearfiled"):
            date = self.reference.date_in("yearfiled", "monthfiled", "dayfiled")
        if not date:
            return EMPTY
        return self.words(self.term("filed"), self.wording.date(date))

    # Titles, and where the work appeared

    def title(self, field: str = "title") -> Text:
        """``title``, ``booktitle`` or the like, with its subtitle and its addition."""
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
        """A book's title, after the title and volume of the whole work if it has them."""
        if not self.has("maintitle"):
            return self.title(field)
        if self.reference.fields["maintitle"] == self.reference.fields.get(field):
            self.drop("maintitle", "mainsubtitle", "maintitleaddon")
            return self.title(field)
        volume, title = self.volume() if self.has("volume") else EMPTY, self.title(field)
        self.drop("volume", "part")
        return self.sentences(self.title("maintitle"), join(self.wording.colon, volume, title))

    def in_(self, *pieces: Content) -> Text:
        """ "In:" and the sentences that say where the work appeared."""
        content = self.sentences(*pieces)
        if self.source_only or not (content and self._names_container(content)):
            return content
        # A term that the user gives brings its own punctuation.
        colon = "" if "in" in self.options.bibstring else self.locale.colon
        return self.words(wrap(None, self.term("in"), colon), content)

    def _names_container(self, content: Text) -> bool:
        """Whether *content* has the journal, book or event that an "In" would point to."""
        if not self._read.isdisjoint(_CONTAINERS) or any(spans(content, "work")):
            return True
        # A layout may have read the field from the reference itself.
        titles = (self.reference.plain(field) for field in _CONTAINERS)
        return any(title and title.casefold() in str(content).casefold() for title in titles)

    def volume(self) -> Text:
        """ "volume 7.2", unless it has been printed with the title."""
        return concat(self.field("volume"), self.field("part"))

    def series(self) -> Text:
        """A book's series and its number in it."""
        return self.words(self.field("series"), self.field("number"))

    def issue(self, name: Content) -> Text:
        """The *name* of a journal, then series, volume, number, date and the issue's title."""
        options = self.options
        name = self.sentences(name, self.field("series"))
        number, issue = self.field("number"), self.field("issue")
        # The field is meant for "Spring", but many exporters put the issue's number in it.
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
        """A conference's name, with its place and date in parentheses."""
        name = self.sentences(self.field("eventtitle"), self.field("eventtitleaddon"))
        details = self.commas(self.field("venue"), self.field("eventdate"))
        return concat(name, self.after(" ", self.parens(details)))

    def imprint(self, field: str = "publisher") -> Text:
        """ "Oslo: Heron Press, 2001". *field* names who issued the work."""
        issuer = join(self.wording.colon, self.field("location"), self.field(field))
        return self.commas(issuer, self.date())

    def edition(self) -> Text:
        """ "2nd ed.", also from the "2nd" and "Second" that BibTeX asks for."""
        typed = str(self.text("edition")).lower()
        number = _ORDINALS.index(typed) + 1 if typed in _ORDINALS else 0
        if match := _NUMERIC_ORDINAL.fullmatch(typed):
            number = int(match[1])
        if not number:
            return self.field("edition")
        return self.shown_as("edition", self.wording.edition(number))

    def pages(self) -> Text:
        """The pages, which follow a comma whatever they are joined with."""
        return self.after(self.options.bibpagespunct, self.field("pages"))

    def chapter_and_pages(self) -> Text:
        """Where in a book the work is."""
        eid = self.after(self.options.bibeidpunct, self.field("eid"))
        return concat(self.field("chapter"), eid, self.pages())

    def page_range(self) -> Text:
        """The pages with no word before them."""
        return self.shown_as("pages", self.ranges("pages"))

    def ranges(self, field: str) -> str:
        """A field as plain text, with the language's dash in each range."""
        return self.wording.ranges(str(self.text(field)))

    # The end of a reference

    def leftovers(self) -> Text:
        """Return what no other block has read, and a reader needs to find the work.

        That is a court or an archive, the volume, the pages and the work's only address.
        """
        unread = self._unused - self._read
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
        """The ``isbn``, ``issn`` or ``isrn``, if the style prints them."""
        return self.field(field) if self.options.print_isbn else EMPTY

    def url(self) -> Text:
        """The URL and the date of the visit, whatever ``print_url`` says."""
        visited = self.field("urldate")
        visited = visited and self.parens(self.words(self.term("urlseen"), visited))
        url = self.field("url")
        return self.words(url, visited)

    def bare_url(self) -> Text:
        """The URL alone, unless the style prints none or it only repeats the DOI."""
        reference, options = self.reference, self.options
        repeated = options.print_doi and self.has("doi") and reference.url_repeats_doi
        if repeated or not (options.print_url or reference.type == "online"):
            return EMPTY
        return self.shown_as("url", link(reference.url or self.text("url"), reference.url))

    def links(self, always_url: bool = False) -> Text:
        """The DOI, eprint and URL, as far as the style prints them."""
        options = self.options
        # With no title to be the link, nothing else would lead the reader there.
        always_url = always_url or (options.link_titles and "title" not in self.reference.fields)
        doi = self.field("doi") if options.print_doi else EMPTY
        eprint = self.field("eprint") if options.print_eprint else EMPTY
        with_url = (always_url or options.print_url) and not (
            doi and self.reference.url_repeats_doi
        )
        return self.sentences(doi, eprint, self.url() if with_url else EMPTY)

    def closing_notes(self) -> Text:
        """The ``addendum`` and the state of publication."""
        return self.sentences(self.field("addendum"), self.field("pubstate"))

    # Other entries and layouts

    def other(self, key: str) -> EntryParts | None:
        """The building blocks of another entry, such as the one that ``crossref`` names."""
        return self._surroundings.other(key, self.wording)

    def cite(self, key: str, form: str = "t") -> Text:
        """A citation of another entry, or nothing if it has no label in this refsection."""
        return self._surroundings.cite(key, form, self.wording)

    def cited_parent(self) -> Text:
        """A citation of the book that ``crossref`` names, if the style gives no more of it."""
        if self.options.crossref != "cite" or not self.has("crossref"):
            return EMPTY
        return self.cite(self.reference.fields["crossref"])

    def by_type(self, layouts: Mapping[str, Layout]) -> Text:
        """The entry in the layout for its type, or else for its ``base_type``, or for ``misc``."""
        kind = self.reference.type
        return (layouts.get(kind) or layouts.get(self.reference.base_type) or layouts["misc"])(self)


# One person may have several roles, for which the languages have one term.


def _role(entry: EntryParts, field: str, merge: bool) -> Text:
    """What follows the names that open a reference: "editors", "editor and translator"."""
    if field in ("author", "key") and not entry.has(f"{field}type"):
        return EMPTY
    kind = entry.reference.plain(f"{field}type")
    names = entry.reference.names(field)
    term = (kind or field) + ("s" if len(names) > 1 or names.others else "")
    if merge:
        term = _merged(entry, field, term)
    return entry.term(term) or concat(kind)


def _by(entry: EntryParts, field: str, merge: bool = False) -> Text:
    """ "edited by A", or "edited and translated by A" if *merge* finds A in both roles."""
    if not entry.has(field):
        return EMPTY
    kind = entry.reference.plain(f"{field}type")
    term = "by" + (kind or ("editor" if field.startswith("editor") else field))
    if merge:
        term = _merged(entry, field, term)
    return _credit(entry, term, field, f"{kind}{entry.locale.colon}")


def _editors(entry: EntryParts, merge: bool = False) -> Text:
    further = (_by(entry, field) for field in ("editora", "editorb", "editorc"))
    return entry.sentences(_by(entry, "editor", merge), *further)


def _translators_and_others(entry: EntryParts) -> Text:
    translators = _by(entry, "translator", merge=True)
    others = (_credit(entry, f"with{field}", field) for field in _WITH if entry.has(field))
    return entry.sentences(translators, *others)


def _credit(entry: EntryParts, term: str, field: str, otherwise: str = "") -> Text:
    wording = entry.wording
    origin = origin_term = ""
    if entry.has("origlanguage"):
        origin_term = "from" + entry.reference.plain("origlanguage").removeprefix("lang")
        origin = wording.word(origin_term)
    words = wording.locale.term(term, wording.options.short_terms, origin) or otherwise
    names = entry.names(field)
    entry.drop(field)
    if enclosed := wording.around(term, names, wording.options.short_terms, origin):
        return wording.format_terms_in(enclosed, origin_term)
    lead_in = auto_capital(wording.format_term(term, wording.locale.lead_in(words, str(names))))
    return names and concat(wording.format_terms_in(lead_in, origin_term), names)


def _merged(entry: EntryParts, field: str, term: str) -> str:
    """The term for all the roles of the people in *field*, whose other fields it then covers."""
    names = entry.reference.names(field)
    longer, covered = term, []
    for group in _FURTHER_ROLES:
        for other, ending in group:
            if other != field and entry.has(other) and entry.reference.names(other) == names:
                longer += ending
                covered.append(other)
                break
    if not entry.locale.has_term(longer):
        return term
    entry.drop(*covered)
    return longer


def _same_people(names: Names, others: Names | None) -> bool:
    if others is None or (len(names), names.others) != (len(others), others.others):
        return False
    return all(_identity(one) == _identity(other) for one, other in zip(names, others, strict=True))


def _identity(name: Name) -> tuple[str, ...]:
    return name.family, name.spaced_given(), name.prefix, name.suffix
