"""The documented members of the public classes. Add to these lists, but never take away."""

from bibtools import entry

from sphinxcontrib_refsection import EntryParts
from sphinxcontrib_refsection.styles.native.blocks import Surroundings
from sphinxcontrib_refsection.styles.native.wording import Wording
from sphinxcontrib_refsection.styles.options import Options

MEMBERS = {
    "Reference": """
        key type raw_type base_type source serial label fields text(field) plain(field) names(field)
        items(field) keys(field) date(field) doi doi_url url bibtex() location with_label(label)
        problems_in(printed)
    """,
    "EntryParts": """
        reference options locale letter embedded source_only opmac_options
        sentences(pieces) commas(pieces) words(pieces) joined(separator, pieces)
        after(separator, content) parens(content) brackets(content) linked(content) finish(content)
        term(name, capital) word(name) capital(name) in_language(language)
        has(field) drop(fields) text(field, keep_case) field(field) format(field, content)
        shown_as(field, content) ranges(field) expand(field, source, commands, fonts)
        names(field, lead, et_al) name(name, field, lead) name_limits(field)
        shown_count(field, limits) name_list(items, et_al, last) role_term(field) by(field)
        editors() translators() contributors() book_author()
        lead(fields, merge_roles) lead_field() opening(field, names)
        date() early_date() date_field(field, extra)
        date_text(date, style, letter) year_text(date, letter)
        filing() title(field) volume_title(field) in_(pieces) volume() series() issue(name) event()
        imprint(field) edition() pages() chapter_and_pages() page_range()
        leftovers() standard_number(field) bare_url() links(always_url) closing_notes()
        other(key) cite(key, form) cited_parent() by_type(layouts)
    """,
    "Locale": """
        code colon range_dash serial_comma term(name, short, origin)
        final_and(count, following, short) before_others(count)
    """,
    "Style": "with_options(options) formatter(context) fingerprint()",
    "Formatter": """
        gather(references) sort(references, sorting) takes_number(reference) label(listed, unlisted)
        citations(citations) entries(references) standalone(reference) term(name)
        entry_problems(reference) without_suppressed(reference)
    """,
    "Context": "language find report sortings",
    "Citation": "works form settings",
    "CitedWork": "key reference prefix suffix without_names position",
    "PrintedEntry": "label body",
    "Problem": "kind message location topic info",
    "Location": "path line",
    "Label": "text number prefix extra data",
    "Name": "given prefix family suffix given_initials prefix_initials is_organisation",
    "Names": "others",
    "Date": "year month day season approximate uncertain end literal month_literal",
}

_REFERENCE = entry("title = {Tides}, author = {Ash, Ida}")
_PARTS = EntryParts(_REFERENCE, Wording(Options(), "en"), Surroundings(print))
SAMPLES = {"EntryParts": _PARTS, "Locale": _PARTS.locale, "Names": _REFERENCE.names("author")}
"""Instances of the classes whose attributes are set only when one is made."""
