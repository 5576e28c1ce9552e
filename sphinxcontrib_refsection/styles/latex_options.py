"""Tables of BibLaTeX and natbib options, with their equivalents in this extension."""

from __future__ import annotations

from typing import NamedTuple

from .builtin import BUILT_IN

VALUE = "VALUE"
"""A placeholder in ``Equivalent.line`` for the value that the user gave."""


class Equivalent(NamedTuple):
    """A table row that says what to write instead of a BibLaTeX or natbib option.

    The first row that matches the option's name and value is used.
    """

    names: str
    """The names of the LaTeX options, separated by spaces."""
    value: object
    """The value that the row matches, or a type to match all its values. ``object`` matches any
    value."""
    line: str = ""
    """What to write: a style's ``option=value``, a ``refsection_setting = value``, or a list's
    ``:option:``."""
    note: str = ""
    """A remark on ``line``. If ``line`` is empty, this is the whole advice, such as ``DEFAULT``
    below."""


DEFAULT = "that is the default here, so remove it"
NOT_NEEDED = "it is not needed here, so remove it"
NO_COUNTERPART = "it has no counterpart here, so remove it"
_IN_FOOTNOTES = "it acts on citations in footnotes"
_IN_TEXT_TOO = 'for citations in the text, give "label ibid"'
_COMBINED = "the words of repeat_citations can be combined"
_COMPACT = "it both sorts a citation and compresses ranges"
_STYLE = "style citestyle bibstyle"
_DATES = "date alldates urldate origdate eventdate"

BIBLATEX = (
    *(
        Equivalent(_STYLE, name.removeprefix("biblatex-"), f'refsection_style = "{name}"')
        for name in BUILT_IN
        if name.startswith("biblatex-") or name in ("apa", "ieee")
    ),
    Equivalent(_STYLE, "iso-numeric", 'refsection_style = "iso690"'),
    Equivalent(_STYLE, "iso-authoryear", 'refsection_style = "iso690-authoryear"'),
    Equivalent(_STYLE, str, note="set refsection_style; see “Choosing a style” in the manual"),
    # Citations
    Equivalent("sortcites", bool, "compact=VALUE", _COMPACT),
    Equivalent("autocite", "inline", 'default_form="p"'),
    Equivalent("autocite", "plain", 'default_form="n"'),
    Equivalent("autocite", "footnote", 'default_form="foot"'),
    Equivalent("autocite", "superscript", "superscript=True"),
    Equivalent("citetracker", False, 'repeat_citations="full"', _IN_FOOTNOTES),
    Equivalent("citetracker", object, 'repeat_citations="short"', _IN_FOOTNOTES),
    Equivalent("ibidtracker", False, 'repeat_citations="short"', _IN_FOOTNOTES),
    Equivalent("ibidtracker", object, 'repeat_citations="ibid"', _IN_TEXT_TOO),
    Equivalent("idemtracker opcittracker loccittracker ibidpage", False, note=DEFAULT),
    Equivalent("idemtracker", object, 'repeat_citations="ibid idem"', _COMBINED),
    Equivalent("opcittracker", object, 'repeat_citations="ibid opcit"', _COMBINED),
    Equivalent("ibidpage loccittracker", object, 'repeat_citations="ibid ibidpage"', _COMBINED),
    Equivalent("autopunct", bool, "notes_after_punctuation=VALUE"),
    Equivalent("citereset", "none", 'repeat_scope="refsection"'),
    Equivalent("citereset", str, note="remove it, since each page starts afresh by default"),
    # Names
    Equivalent("maxnames", int, "max_names=VALUE"),
    Equivalent("minnames", int, "min_names=VALUE"),
    Equivalent("maxbibnames", int, 'max_names={"list": VALUE}'),
    Equivalent("minbibnames", int, 'min_names={"list": VALUE}'),
    Equivalent("maxcitenames", int, 'max_names={"cite": VALUE}'),
    Equivalent("mincitenames", int, 'min_names={"cite": VALUE}'),
    Equivalent("maxsortnames", int, 'max_names={"sort": VALUE}'),
    Equivalent("maxitems", int, "max_items=VALUE"),
    Equivalent("giveninits firstinits", bool, "given_initials=VALUE"),
    Equivalent("useprefix", bool, "use_prefix=VALUE"),
    Equivalent("useauthor", bool, "use_author=VALUE"),
    Equivalent("useeditor", bool, "use_editor=VALUE"),
    Equivalent("usetranslator", bool, "use_translator=VALUE"),
    Equivalent("dashed", True, 'repeated_names="—"'),
    Equivalent("dashed", False, "repeated_names=None"),
    # What is printed
    Equivalent("doi", bool, "print_doi=VALUE"),
    Equivalent("url", bool, "print_url=VALUE"),
    Equivalent("isbn", bool, "print_isbn=VALUE"),
    Equivalent("eprint", bool, "print_eprint=VALUE"),
    Equivalent("related", True, note=DEFAULT),
    Equivalent("related", False, 'suppress_fields={"*": ["related"]}'),
    Equivalent("backref", bool, "refsection_backrefs = VALUE"),
    Equivalent("hyperref", False, note=NO_COUNTERPART),
    Equivalent("hyperref", object, note=DEFAULT),
    # Words and dates
    Equivalent("abbreviate", bool, "short_terms=VALUE"),
    Equivalent("dateabbrev", True, 'month_format="short"'),
    Equivalent("dateabbrev", False, 'month_format="long"'),
    Equivalent("datecirca dateuncertain", bool, "date_qualifiers=VALUE"),
    Equivalent("date", "year", 'suppress_fields={"*": ["month", "day"]}'),
    Equivalent("urldate", "long", 'language={"dates": {"short": "{month} {day}, {year}"}}'),
    Equivalent(_DATES, object, note="set month_format, or give format_date a function"),
    Equivalent("sortlocale", object, note="remove it, since lists sort by the option language"),
    Equivalent("autolang", "hyphen", note=DEFAULT),
    # Files and parts of the document
    Equivalent("refsection", "chapter", 'refsection_scope = "chapter"'),
    Equivalent("refsection", "none", note=DEFAULT),
    Equivalent("refsection", str, note="put the directive refsection at the start of each part"),
    Equivalent("refsegment", object, note="give each part a list with the option :local:"),
    Equivalent("defernumbers", True, note=DEFAULT),
    Equivalent("defernumbers", False, note=NO_COUNTERPART),
    Equivalent("bibencoding", "auto", note=DEFAULT),
    Equivalent("bibencoding", "utf8", note=DEFAULT),
    Equivalent("bibencoding", str, "refsection_encoding = VALUE"),
    Equivalent(
        "backend natbib casechanger texencoding safeinputenc bibwarn labelnumber labeldateparts",
        object,
        note=NOT_NEEDED,
    ),
    Equivalent(
        "arxiv autolang backrefstyle block citecounter citepages clearlang "
        "dateera datezeros indexing mergedate mincrossrefs minitems minsortnames notetype "
        "pagetracker sortcase sortupper subentry terseinits",
        object,
        note=NO_COUNTERPART,
    ),
)

NATBIB = (
    Equivalent("numbers", True, 'refsection_style = "numeric"'),
    Equivalent("authoryear", True, 'refsection_style = "authoryear"'),
    Equivalent("super", bool, "superscript=VALUE"),
    Equivalent("sort compress sort&compress", bool, "compact=VALUE", _COMPACT),
    Equivalent("round", True, 'forms={"*": {"left": "(", "right": ")"}}'),
    Equivalent("square", True, 'forms={"*": {"left": "[", "right": "]"}}'),
    Equivalent("curly", True, 'forms={"*": {"left": "{", "right": "}"}}'),
    Equivalent("angle", True, 'forms={"*": {"left": "<", "right": ">"}}'),
    Equivalent("open", str, 'forms={"*": {"left": VALUE}}'),
    Equivalent("close", str, 'forms={"*": {"right": VALUE}}'),
    Equivalent("semicolon colon", True, 'citation_separator="; "'),
    Equivalent("citesep", str, 'citation_separator=VALUE + " "'),
    Equivalent("aysep", str, 'author_year_separator=VALUE + " "'),
    Equivalent("longnamesfirst", object, note="use :cite:ts: or :cite:ps: in the first citation"),
    Equivalent("sectionbib", object, note=NOT_NEEDED),
    Equivalent("yysep notesep openbib nonamebreak merge elide mcite", object, note=NO_COUNTERPART),
)

PRINTBIBLIOGRAPHY = (
    Equivalent("keyword", str, ":filter: (VALUE in keywords)"),
    Equivalent("notkeyword", str, ":filter: (VALUE not in keywords)"),
    Equivalent("type", str, ":filter: type == VALUE"),
    Equivalent("nottype", str, ":filter: type != VALUE"),
    Equivalent("subtype", str, ":filter: entrysubtype == VALUE"),
    Equivalent("notsubtype", str, ":filter: entrysubtype != VALUE"),
    Equivalent("heading", "none", ":title: none"),
    Equivalent("heading", object, note="remove it, and give any other heading in :title:"),
    Equivalent("category notcategory check", object, note="choose the entries with :filter:"),
    Equivalent("section", object, note="give the refsection an id, and name it in :refsection:"),
    Equivalent("segment", object, note="put a list with :local: into that part"),
    Equivalent("prenote postnote", object, note="write the text in the page"),
    Equivalent("resetnumbers", True, ":resume-after: 0"),
    Equivalent("env omitnumbers", object, note=NO_COUNTERPART),
)

STYLE_EQUIVALENTS = {"BibLaTeX": BIBLATEX, "natbib": NATBIB}
"""For each LaTeX package, the rows for options that a user might pass to a style."""
LIST_EQUIVALENTS = {"BibLaTeX": PRINTBIBLIOGRAPHY}
"""For each LaTeX package, the rows for options that a user might give to a reference list."""
