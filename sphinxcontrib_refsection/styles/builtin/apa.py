"""The style of the American Psychological Association, 7th edition.

It prints what biblatex-apa prints, but follows APA's manual in the cases that
test_journals.py names. It keeps the package's other departures from the manual: a book's ``date``
has its month and day, a report or thesis has its place, ``volumes`` is printed as typed, and a
chapter's pages come before its volume.
"""

from __future__ import annotations

import re
from typing import Any

from ...model.dates import Date
from ...model.reference import Reference
from ...text.punctuation import prose, unpunctuated
from ...text.rich import EMPTY, Content, Text, concat, emph, join, link, quote, wrap
from ..native.blocks import EntryParts, Layout

_NBSP = "\N{NO-BREAK SPACE}"


_PARTS_OF_WORKS = ("article", "inbook", "incollection", "inproceedings")


_MEETING = re.compile(r"\b(?:Proceedings|Conference|Workshops?|Symposium|Congress)\b")
_DATED_BY_YEAR = ("article", "periodical", "inproceedings", "patent")
_OFTEN_REVISED = ("online", "misc", "unpublished")


def article(e: EntryParts) -> Text:
    if not (e.has("journaltitle") or e.has("volume") or e.has("pages")):
        return misc(e)
    opening = _opening(e, _title(e), _details(e, "editor", "translator"), _note(e))
    return e.sentences(opening, _serial(e, e.title("journaltitle")), _ending(e))


def periodical(e: EntryParts) -> Text:
    title = e.words(e.commas(_title(e), _issue(e)), e.brackets(e.field("issuetitle")))
    return e.sentences(_opening(e, title, _note(e)), _ending(e))


def book(e: EntryParts) -> Text:
    title = e.sentences(_main_title(e), _bare_title(e))
    details = _details(e, "editor", "translator", more=e.commas(e.edition(), _volumes(e)))
    return e.sentences(
        _opening(e, title, details, _title_addon(e), _note(e)), _publisher(e), _ending(e)
    )


def chapter(e: EntryParts) -> Text:
    opening = _opening(e, _title(e), _details(e, "translator"), _note(e))
    if parent := e.cited_parent():
        return e.sentences(opening, e.commas(e.words(e.term("in"), parent), e.field("pages")))
    editors = _people(e, "editor")
    editors = editors and e.words(editors, e.parens(e.term(e.role_term("editor"), capital=True)))
    title = e.sentences(
        _main_title(e), _proceedings_title(e) if _is_conference_paper(e) else e.title("booktitle")
    )
    container = e.commas(editors or _people(e, "bookauthor"), title)
    pages = e.finish(e.field("pages"))  # Keep "pp." in lower case, even after a question mark.
    place = e.parens(e.commas(e.edition(), pages, _volumes(e)))
    source = e.words(container and e.term("in"), container, place)
    return e.sentences(opening, source, _publisher(e), _ending(e))


def conference_paper(e: EntryParts) -> Text:
    if not e.has("booktitle"):
        return misc(e)
    if e.has("editor") or e.cited_parent():
        return chapter(e)
    # Proceedings without editors count as a journal, whose name keeps its capitals.
    return e.sentences(
        _opening(e, _title(e), _note(e)), _serial(e, _proceedings_title(e)), _ending(e)
    )


def _is_conference_paper(e: EntryParts) -> bool:
    """Check whether the entry is a conference paper, by its type or by its ``booktitle``.

    Some publishers export a conference paper as a chapter.
    """
    is_paper = e.reference.base_type == "inproceedings"
    return is_paper or bool(_MEETING.search(e.reference.plain("booktitle")))


def _proceedings_title(e: EntryParts) -> Text:
    """Format the title of proceedings. It keeps its capitals, as it names a meeting and a place."""
    names = (e.text(field, keep_case=True) for field in ("booktitle", "booksubtitle"))
    title = e.format("booktitle", e.joined(e.options.subtitlepunct, *names))
    return e.sentences(title, e.field("booktitleaddon"))


def report(e: EntryParts) -> Text:
    details = e.parens(e.words(e.field("type"), _number(e)))
    issuer = _publisher(e, "institution", "organization", "publisher")
    opening = _opening(e, _bare_title(e), details, _title_addon(e), e.parens(e.field("note")))
    return e.sentences(opening, issuer, _places(e), _ending(e))


def patent(e: EntryParts) -> Text:
    details = e.parens(e.words(e.field("type") or e.term("patent", capital=True), _number(e)))
    holder = _people(e, "holder") or _people(e, "assignee")
    return e.sentences(_opening(e, _title(e), details, _note(e)), holder, _ending(e))


def thesis(e: EntryParts) -> Text:
    description = e.brackets(e.commas(e.field("type"), e.field("institution")))
    opening = _opening(e, _bare_title(e), description, _title_addon(e), _note(e))
    return e.sentences(opening, _places(e), _publisher(e), _ending(e))


def online(e: EntryParts) -> Text:
    opening = _opening(e, _title(e), _note(e), after_date=e.parens(e.text("version")))
    site = e.field("organization") or e.field("publisher")
    return e.sentences(opening, _eprint(e), site, _ending(e))


def misc(e: EntryParts) -> Text:
    version = wrap(e.term("version", capital=True) + _NBSP, e.text("version"))
    details = _details(e, "editor", "translator", more=e.commas(e.edition(), version))
    kind = e.field("type")
    if not kind and e.reference.type in ("dataset", "software"):
        kind = e.term(e.reference.type, capital=True)
    return e.sentences(
        _opening(e, _title(e), details, e.brackets(kind), _note(e)),
        e.field("howpublished"),
        e.commas(e.field("eventtitle"), e.field("venue")),
        _publisher(e, "institution", "organization", "publisher"),
        _eprint(e),
        _ending(e),
    )


def _opening(e: EntryParts, title: Text, *details: Text, after_date: Text = EMPTY) -> Text:
    """Format the start of a reference: the names, the date, and the title with its *details*.

    If there are no names, the title comes first.
    """
    if e.source_only:
        return e.parens(_date(e))
    names, date = _lead(e), e.parens(_date(e))
    title = e.words(title, *details)
    return e.words(
        e.sentences(names, date, title) if names else e.sentences(title, date), after_date
    )


def _title(e: EntryParts) -> Text:
    return e.words(_bare_title(e), _title_addon(e))


def _bare_title(e: EntryParts) -> Text:
    """Format the title and subtitle, without the ``titleaddon``."""
    keep_case = e.reference.base_type == "proceedings"
    text = e.joined(e.options.subtitlepunct, *(e.text(f, keep_case) for f in ("title", "subtitle")))
    text = e.linked(text)
    shown = e.format("title", text)
    is_plain = concat(shown) == concat(prose(text))
    return prose(e.options.format_quotes(text)) if is_plain else shown


def _title_addon(e: EntryParts) -> Text:
    return e.brackets(e.field("titleaddon"))


def _number(e: EntryParts) -> Text:
    number, word = e.field("number"), e.term("number", capital=True)
    has_word = str(number).lower().startswith(e.word("number").lower())
    return number if has_word else wrap(word + _NBSP, number)


def _places(e: EntryParts) -> Text:
    return e.shown_as("location", _items(e, "location", ", "))


def _items(e: EntryParts, field: str, separator: str) -> Text:
    """Join the items of a list field. Beyond ``max_items``, print only the first and "et al."."""
    items = e.reference.items(field)
    if len(items) > (e.options.max_items or len(items)):
        return concat(items[0], " ", e.term("andmore", capital=False))
    return join(separator, *items)


def _main_title(e: EntryParts) -> Text:
    """Format the ``maintitle`` and volume of a multi-volume work, if the entry has a main title."""
    return e.sentences(e.title("maintitle"), _volume(e)) if e.has("maintitle") else EMPTY


def _volume(e: EntryParts) -> Text:
    return e.shown_as("volume", concat(e.term("volume", capital=True), _NBSP, e.text("volume")))


def _volumes(e: EntryParts) -> Text:
    volumes = concat(e.term("volumes", capital=True), _NBSP, e.ranges("volumes"))
    return e.commas(e.shown_as("volumes", volumes), _volume(e))


def _details(e: EntryParts, *fields: str, more: Content = None) -> Text:
    """Format the contributors in *fields*, and then *more*, in parentheses.

    For example: "(P. Orr, Ed.; E. Tarn, Trans.; 2nd ed.)". The names that start the reference are
    skipped.
    """
    leader = e.lead_field()
    credits = [
        e.commas(_people(e, field), e.term(e.role_term(field), capital=True))
        for field in fields
        if field != leader and e.has(field)
    ]
    return e.parens(e.joined("; ", *credits, more))


def _note(e: EntryParts) -> Text:
    return e.brackets(e.field("note"))


def _issue(e: EntryParts) -> Text:
    number = e.field("number") or (e.field("issue") if str(e.text("issue")).isdigit() else EMPTY)
    volume = e.shown_as("volume", emph(e.text("volume")))
    return join(e.options.volume_number_separator, volume, e.parens(number))


def _serial(e: EntryParts, name: Text) -> Text:
    """Format the *name* of a journal or proceedings with the volume, issue and pages."""
    article_number = wrap(e.term("article", capital=True) + _NBSP, e.field("eid"))
    issue = e.joined(e.options.bibeidpunct, e.commas(name, _issue(e)), article_number)
    return e.joined(
        e.options.bibpagespunct, e.sentences(issue, e.field("issuetitle")), e.page_range()
    )


def _publisher(e: EntryParts, *fields: str) -> Text:
    """Format the publishers in *fields*, leaving out any field that only repeats the author.

    The default is the ``publisher`` field, after ``organization`` for a manual.
    """
    fields = fields or ("organization",) * (e.reference.type == "manual") + ("publisher",)
    author = e.reference.plain("author")
    return e.sentences(
        *(
            e.shown_as(field, _items(e, field, "; "))
            for field in fields
            if e.has(field) and e.reference.plain(field) != author
        )
    )


def _eprint(e: EntryParts) -> Text:
    return e.field("eprint") if e.options.print_eprint else EMPTY


def _ending(e: EntryParts) -> Text:
    original = wrap(e.term("origpubin", capital=True) + " ", _original_year(e))
    return e.sentences(
        e.leftovers(),
        e.standard_number("isbn"),
        e.standard_number("issn"),
        unpunctuated(_address(e)),
        e.field("addendum"),
        unpunctuated(e.parens(original)),
    )


def _address(e: EntryParts) -> Text:
    """Format the DOI, or else the URL with its access date.

    No full stop should follow, since it could be mistaken for part of the address.
    """
    if e.options.print_doi and e.has("doi") and (e.reference.doi or not e.has("url")):
        return e.shown_as("doi", link(e.reference.doi_url or e.text("doi"), e.reference.doi_url))
    url, visited = e.bare_url(), e.reference.date("urldate")
    if not (url and visited):
        return url
    source = e.term("retrievedfrom", capital=False)
    when = concat(e.date_text(visited), "" if str(source).startswith(",") else " ", source)
    return join(" ", e.term("retrieved", capital=True), when, url)


def _people(e: EntryParts, field: str, inverted: bool = False) -> Text:
    """Format the names in *field*, with "&" before the last. *inverted* puts family names first.

    In a list that is too long, an ellipsis replaces the middle names, and the last name is kept.
    """
    if not e.has(field):
        return EMPTY
    names = e.reference.names(field)
    count = e.shown_count(field)
    items = [e.name(name, field, inverted) for name in names[:count]]
    if count < len(names) and not names.others:
        last = e.name(names[-1], field, inverted)
        return e.format(field, concat(join(e.options.list_middle_delim, *items), ", … ", last))
    if names.others:
        comma = e.locale.before_others(2) if inverted else ""
        return e.format(field, e.name_list(items, comma + e.word("andothers")))
    # With two names, a comma precedes "&" only if the first name contains a comma: "Ash, I., &".
    needs_comma = count > 2 or (inverted and bool(names[0].as_printed().given))
    comma = "," if needs_comma and e.locale.serial_comma else ""
    return e.format(field, e.name_list(items, last=f"{comma} & "))


def _lead(e: EntryParts) -> Text:
    """Format the names that start the reference, with their role: "Ash, I., & Berg, O. (Eds.)"."""
    field = e.lead_field()
    if not field:
        return EMPTY
    # Authors only appear at the start, so a name format for ``author`` overrides the inversion.
    has_format = field == "author" and field in e.options.name_format
    names = e.opening(field, _people(e, field, inverted=not (e.embedded or has_format)))
    role = e.term(e.role_term(field), capital=True) if field != "author" else ""
    e.drop(field)
    return e.joined(e.options.author_type_delim, names, e.parens(role))


def _date(e: EntryParts) -> Text:
    """Format the date of a reference, such as "2019a" or "2019a, June 4"."""
    when = _publication_date(e)
    if when and when.is_loose():
        return join(
            ", ",
            e.year_text(when, e.letter),
            when.beside_year() if _shows_month_and_day(e) else None,
        )
    if when is None or when.literal or when.year is None:
        return _undated(e, when)
    if e.options.format_date:
        return e.date_field("date", e.letter)
    year = e.date_text(when, "year", e.letter)
    return e.format(
        "date", join(", ", year, _month_and_day(e, when) if _shows_month_and_day(e) else None)
    )


def cited_year(e: EntryParts) -> Text:
    """Format the year for a citation: "2019a", "1901/2019", "n.d.-a" or "in press"."""
    when = _publication_date(e)
    if when is None or when.year is None or (when.literal and not when.is_loose()):
        return _undated(e, when)
    return join("/", _original_year(e), e.date_text(when, "year", e.letter))


def _original_year(e: EntryParts) -> Text:
    """Format the year of ``origdate``, unless it is the same as the year of publication.

    biblatex-apa prints "2020/2020" then.
    """
    original = e.reference.date("origdate")
    year = e.year_text(original) if original else EMPTY
    return EMPTY if year == e.year_text(_publication_date(e)) else year


def _publication_date(e: EntryParts) -> Date | None:
    """Return the date on which the work appeared. biblatex-apa dates a paper by ``eventdate``."""
    return e.reference.date() or e.reference.date("eventdate")


def _undated(e: EntryParts, when: Date | None) -> Text:
    """Format the words for a missing year, such as "n.d." or "in press", with any letter."""
    state = e.reference.plain("pubstate")
    words = (when and when.literal) or e.term(state, capital=False) or state
    if str(words)[-4:].isdigit() or str(words)[:4].isdigit():
        return concat(words, e.letter)
    return concat(words or e.year_text(None), wrap("-", e.letter))


def _shows_month_and_day(e: EntryParts) -> bool:
    """Check whether the reference should give the month and day as well as the year."""
    reference = e.reference
    kind = reference.base_type
    if kind == "article":
        return reference.plain("entrysubtype") in ("nonacademic", "magazine", "newspaper")
    if kind == "inproceedings" and "booktitle" not in reference.fields:
        return True
    if kind == "inproceedings" and "editor" in reference.fields:
        kind = "incollection"
    # Exporters add a ``month`` to anything, but the precision of a ``date`` is deliberate.
    return kind in _OFTEN_REVISED or ("date" in reference.fields and kind not in _DATED_BY_YEAR)


def _month_and_day(e: EntryParts, when: Date) -> Text:
    """Format a date or a date range without its year, such as "June 4–6".

    Return empty text for a range that ends in another year.
    """
    if when.end and when.end.year != when.year:
        return EMPTY
    start = when._replace(year=None, end=None, approximate=False, uncertain=False)
    end = when.end and when.end._replace(year=None)
    first = e.date_text(start)
    last = e.date_text(end) if end and end != start else EMPTY
    if end and start.day and end.day and start.month == end.month and str(first)[-1].isdigit():
        last = last and concat(end.day)
    return join(e.locale.range_dash, first, last)


_LAYOUTS: dict[str, Layout] = {
    "article": article,
    "periodical": periodical,
    **dict.fromkeys(("book", "collection", "manual", "proceedings"), book),
    **dict.fromkeys(("inbook", "incollection"), chapter),
    "inproceedings": conference_paper,
    **dict.fromkeys(("report", "standard"), report),
    "patent": patent,
    "thesis": thesis,
    "online": online,
    "misc": misc,
}


def layout(e: EntryParts) -> Text:
    """Format an entry with this style's layout for its type.

    This one function serves all types, so a layout that a user sets for any type overrides it.
    """
    return e.by_type(_LAYOUTS)


def title_format(text: Text, reference: Reference) -> Text:
    """Put a title in italics, unless the work is part of a journal or book."""
    is_part = reference.base_type in _PARTS_OF_WORKS
    has_container = "journaltitle" in reference.fields or "booktitle" in reference.fields
    return prose(text) if is_part and has_container else emph(prose(text))


def cited_title_format(text: Text, reference: Reference) -> Text:
    """Format a cited title: in quotes for an article, chapter or web page, else in italics."""
    is_quoted = reference.base_type in (*_PARTS_OF_WORKS, "online")
    return quote(text) if is_quoted else emph(text)


_AMPERSAND = {"and_text": "&"}

APA: dict[str, Any] = {
    "layouts": {"*": layout},
    "citation_style": "authoryear",
    "citation_separator": "; ",
    "author_year_separator": ", ",
    "compact": True,
    "forms": {"p": _AMPERSAND, "n": _AMPERSAND},
    "format_year": cited_year,
    "uniquename": "first",
    "uniquelist": "year",
    "introduce_short_names": True,
    "max_names": {"cite": 2, "list": 20, "sort": None},
    "min_names": {"cite": 1, "list": 19},
    "name_format": "{given} {family}",
    "lead_name_format": "{prefix} {family}, {given}, {suffix}",
    "given_initials": True,
    "use_prefix": True,
    "use_translator": False,
    "format_family": "plain",
    "link_titles": False,
    "print_doi": True,
    "print_url": True,
    "short_terms": True,
    "month_format": "long",
    "sentence_case": [
        f"{whole}{part}" for whole in ("", "book", "main") for part in ("title", "subtitle")
    ],
    "subtitlepunct": (":", ",;:?!"),
    **dict.fromkeys(("comma", "bibeidpunct", "bibpagespunct"), (",", ",;:?!")),
    "author_type_delim": " ",
    "volume_number_separator": "",
    "format_quotes": "plain",
    "format_issuetitle": "plain",
    "punctuation_in_quotes": True,
    "field_formats": {"title": title_format, "shorttitle": cited_title_format},
    "sorting": "nyt",
    "sort_ignore": r"(?i)^(an?|the)\s|[\s'’-]",
    "language_terms": {
        "en": {
            "phdthesis": "Doctoral dissertation",
            "mathesis": "Master’s thesis",
            "bathesis": "Bachelor’s thesis",
            "origpubin": "original work published",
            "software": "computer software",
            # As in APA's manual. biblatex-apa has "U.S. pat.".
            "patent": "Patent",
            "patentus": "U.S. Patent",
            "patentde": "German Patent",
            "patenteu": "European Patent",
            "patentfr": "French Patent",
            "patentuk": "U.K. Patent",
        },
    },
}
