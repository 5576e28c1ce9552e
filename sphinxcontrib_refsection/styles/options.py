"""Every option of the native styles, each declared once with its default, check and meaning."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from itertools import chain
from typing import Any, NamedTuple, TypedDict

from ..model.schema import NAME_FIELDS
from ..problems import SettingError, unknown
from ..text.rich import Text
from . import checks as v
from .checks import Check, Format, describe
from .forms import FORMS
from .name_formats import NameFormat, given_family
from .option_hints import LatexOptionError, option_hint
from .protocol import Sorting


class OptionDeclaration(NamedTuple):
    """The declaration of one option."""

    default: Any
    check: Check
    doc: str


def _option(default: Any, check: Check, doc: str) -> Any:
    return OptionDeclaration(default, check, doc)


_TEXT = v.optional(v.text)
_FORMAT = v.optional(v.text_format)
_FIELDS = v.separated(v.field_name)
# A dict given for one of these is laid over the style's own, and does not replace it.
_MERGED = (
    "bibstring", "field_formats", "forms", "language_terms", "layouts", "max_names", "min_names",
    "term_formats",
)  # fmt: skip
_BY_TERM = ("bibstring", "term_formats")
_BY_NAME_FIELD = {
    "max_names": ("*", "cite", "list", "sort"),
    "min_names": ("*", "cite", "list"),
    "name_format": ("*", "cite", "list"),
}


class Options:
    """The checked options of a style, as attributes. It is immutable."""

    # Citations
    citation_style: str = _option(
        "numeric",
        v.one_of("numeric", "alphabetic", "authoryear", "authortitle", "verbose"),
        "What a citation shows: a number (`numeric`), a label such as Ash20 (`alphabetic`), names"
        " and year (`authoryear`), names and title (`authortitle`), or the whole reference "
        "(`verbose`).",
    )
    default_form: str = _option(
        "p",
        v.one_of(*FORMS),
        "The form that a plain `:cite:` has. With `t` it gives “Ash (2020)”, and with `foot` a "
        "footnote.",
    )
    forms: Mapping[str, Mapping[str, Any]] = _option(
        {},
        v.forms,
        "Brackets and separators for each form of citation, or for all forms under `*`: `{'p': "
        "{'left': '(', 'right': ')'}}`.",
    )
    repeat_citations: str = _option(
        "full",
        v.some_of("full", "short", "ibid", "ibidpage", "idem", "opcit", "note", "label"),
        "What a footnote gives for a work that was cited before: the `full` reference, a `short` "
        "one, or with `ibid` also “Ibid.” where that fits. `ibidpage`, `idem`, `opcit`, `note` and"
        " `label` give the other forms of BibLaTeX, and can be combined: `ibid idem opcit`.",
    )
    repeat_scope: str = _option(
        "page",
        v.one_of("page", "refsection"),
        "Where a work is given in full once: on each `page`, or in the whole `refsection`.",
    )
    notes_after_punctuation: bool | None = _option(
        None,
        v.optional(v.flag),
        "Move a footnote mark or a raised number behind the punctuation that follows it. By "
        "default footnote marks move, except in French, and raised numbers do not.",
    )
    citation_separator: str = _option(
        ", ", v.text, "What stands between the works of one citation."
    )
    noted_separator: str = _option(
        "; ",
        v.text,
        "What stands between the works of a citation that has notes, if a comma would be taken "
        "for part of a note.",
    )
    author_year_separator: str = _option(
        " ", v.text, "What stands between the names and the year or title in a citation."
    )
    compact: bool = _option(
        False,
        v.flag,
        "Sort the works of a citation, and shorten runs of them: [1–4], (Ash 2019a,b).",
    )
    merge_authors: bool = _option(
        True, v.flag, "Name an author only once in a citation: (Ash 2019, 2020)."
    )
    shortest_range: int = _option(
        3, v.count, "How many numbers in a row `compact` needs before it makes a range of them."
    )
    bracket_each: bool = _option(
        False, v.flag, "Give each number its own brackets: [1], [3]–[5] in place of [1, 3–5]."
    )
    superscript: bool = _option(False, v.flag, "Print numbers and labels raised, without brackets.")
    maxalphanames: int = _option(
        3, v.count, "How many names an alphabetic label may have letters of."
    )
    minalphanames: int | None = _option(
        None,
        v.optional(v.count),
        "How many names an alphabetic label keeps when a work has more than `maxalphanames`. By "
        "default, `maxalphanames`.",
    )
    labelalpha: int = _option(
        3, v.count, "How many letters an alphabetic label takes from the name of a single author."
    )
    labelalphaothers: str = _option(
        "+",
        v.text,
        "The sign in an alphabetic label for the names that are left out, as in ABC+20.",
    )
    uniquename: bool | str = _option(
        False,
        v.flag_or("first"),
        "Add initials or given names in citations, where two people have the same family name. "
        "With `first`, only first authors are told apart, and only by initials.",
    )
    uniquelist: bool | str = _option(
        False,
        v.flag_or("year"),
        "Cite more names where “Ash et al.” could mean two groups of authors. With `year`, do so "
        "only for works of the same year.",
    )
    introduce_short_names: bool = _option(
        False,
        v.flag,
        "The first time that an organisation is cited by its `shortauthor`, give its full name "
        "too: (Tide Club [TC], 2020).",
    )

    # Names
    name_format: Mapping[str, NameFormat] = _option(
        "{given} {family}",
        v.table(v.name_format),
        "How a name is written in references, such as `family-given` or `{family}, {initials}`. A"
        " dict sets it for the references in citations (`cite`), those in lists (`list`), or one "
        "field, such as `editor` or `article.author`.",
    )
    lead_name_format: NameFormat | None = _option(
        None,
        v.optional(v.name_format),
        "How the first name of a reference is written, if not as `name_format` says. In `apa` it "
        "is for all the names that open a reference, unless `name_format` has the key `author`.",
    )
    given_initials: bool = _option(False, v.flag, "Shorten given names to initials.")
    format_family: Format | None = _option(
        None,
        _FORMAT,
        "The font of family names in references, such as `smallcaps`. In a verbose style, short "
        "citations have it too.",
    )
    max_names: Mapping[str, int | None] = _option(
        {"cite": 2},
        v.table(v.optional(v.count)),
        "How many names are printed in full; a longer list ends in “et al.”. A dict sets it for "
        "`cite`, `list`, `sort` or one field, such as `editor` or `article.author`.",
    )
    min_names: Mapping[str, int] = _option(
        1,
        v.table(v.count),
        "How many names stand before “et al.” when a list is longer than `max_names`. It takes a "
        "dict as that does.",
    )
    max_items: int | None = _option(
        None,
        v.optional(v.count),
        "How many places or publishers are printed in full. Of a longer list, only the first is "
        "printed, with “et al.”.",
    )
    bold_names: tuple[str, ...] = _option(
        [], v.listed(v.text), "The people whose names are printed in bold."
    )
    repeated_names: str | None = _option(
        None,
        _TEXT,
        "What is printed in place of the names when the entry above has the same, such as “—”.",
    )
    use_author: bool = _option(
        True, v.flag, "Let the author open a reference and stand for the work in citations."
    )
    use_editor: bool = _option(True, v.flag, "Let the editor do so for a work that has no author.")
    use_translator: bool = _option(
        True, v.flag, "Let the translator do so for a work that has neither author nor editor."
    )
    use_prefix: bool = _option(
        False,
        v.flag,
        "Count a particle as part of the family name, so that “van Berg” is cited with its “van” "
        "and sorted under V.",
    )
    name_fields: tuple[str, ...] = _option([], _FIELDS, "Fields of your own that hold names.")
    list_middle_delim: str = _option(
        ", ", v.text, "What stands between the names or other items of a list in a reference."
    )
    list_end_delim_two: str | None = _option(
        None, _TEXT, "What stands between the items of a list of two. In English it is “ and ”."
    )
    list_end_delim_many: str | None = _option(
        None, _TEXT, "What stands before the last item of a longer list. In English it is “, and ”."
    )

    # What is printed
    link_titles: bool = _option(
        True, v.flag, "Make each title a link to the work's DOI, or else to its URL."
    )
    print_url: bool = _option(
        False, v.flag, "Print URLs. The URL of an `@online` entry is always printed."
    )
    print_doi: bool = _option(False, v.flag, "Print DOIs.")
    print_eprint: bool = _option(True, v.flag, "Print arXiv numbers and other eprints.")
    print_isbn: bool = _option(False, v.flag, "Print ISBN, ISSN and ISRN.")
    print_date_after_authors: bool = _option(
        False, v.flag, "Put the date right after the names: “Ash (2019). Title.”"
    )
    additional_fields: tuple[str | Callable[..., Text], ...] = _option(
        [],
        v.separated(v.or_function(v.field_name, "reference", "options"), ","),
        "Further fields to print at the end of each reference. A function of `(reference, "
        "options)` may stand in place of a field's name.",
    )
    suppress_fields: Mapping[str, tuple[str, ...]] = _option(
        [],
        v.table(_FIELDS),
        "Fields to leave out. A dict sets them for each entry type, with `*` for all types.",
    )
    required_fields: Mapping[str, tuple[str, ...]] = _option(
        [],
        v.table(_FIELDS),
        "Fields that an entry must have, or there is a warning. `a/b` asks for either of two. A "
        "dict sets them for each entry type.",
    )
    crossref: str = _option(
        "full",
        v.one_of("full", "cite"),
        "How a chapter gives the book that its `crossref` names: in `full`, or with `cite` as a "
        "citation of that book, which then joins the list.",
    )
    biblatex_quirks: bool = _option(
        False, v.flag, "Follow BibLaTeX even where it looks wrong, as in “pp. 7–7”."
    )
    opmac_options: Mapping[str, str] | None = _option(
        None,
        v.optional(v.opmac_options),
        "OPmac-bib's options for every entry, as in its field `option`. They are meant for "
        "`iso690` and `simple`.",
    )
    plain_text: bool = _option(
        False, v.flag, "Print fields as they are typed, and do not read them as LaTeX."
    )

    # Words and dates
    language: str | Mapping[str, Any] | None = _option(
        None,
        v.optional(v.language),
        "The language of the references, if it is not the project's: a code such as `de`, or a "
        "dict that describes a language.",
    )
    bibstring: Mapping[str, Any] = _option(
        {},
        v.terms,
        "Words to replace, by the name of the term: `{'references': 'Works cited'}`. A key such "
        "as `article.in` is for one entry type.",
    )
    language_terms: Mapping[str, Mapping[str, Any]] = _option(
        {},
        v.language_terms,
        "Words to replace in one language only: `{'de': {'and': '&'}}`. Where both have a term, "
        "`bibstring` wins.",
    )
    short_terms: bool = _option(
        False, v.flag, "Abbreviate words and months: “ed. by” in place of “edited by”."
    )
    month_format: str | None = _option(
        None,
        v.optional(v.one_of("long", "short", "number")),
        "How months are written: `long`, `short` or `number`. By default they follow "
        "`short_terms`.",
    )
    date_qualifiers: bool = _option(
        True,
        v.flag,
        "Print uncertain and early dates as “ca. 850?” and “44 BCE”, and not as 850 and −43.",
    )
    sentence_case: tuple[str, ...] = _option(
        False,
        v.cased_fields,
        "Put English titles in lower case, except for their first word and what is in braces. A "
        "list of fields does so for those fields.",
    )

    # Punctuation and fonts
    period: Text = _option(".", v.separator, "What stands between the sentences of a reference.")
    comma: Text = _option(
        ",", v.separator, "What stands between the parts of a sentence in a reference."
    )
    subtitlepunct: Text = _option(".", v.separator, "What stands between a title and its subtitle.")
    author_type_delim: Text = _option(
        ",", v.separator, "What stands between names and their role, as in “Ash, editor”."
    )
    bibeidpunct: Text = _option(
        ",", v.separator, "What stands before the number of an article, which is its field `eid`."
    )
    bibpagespunct: Text = _option(",", v.separator, "What stands before the pages.")
    volume_number_separator: str = _option(
        ".", v.text, "What stands between a journal's volume and its number."
    )
    punctuation_in_quotes: bool = _option(
        False,
        v.flag,
        "Put a comma or full stop inside the quotation marks: “Title.” in place of “Title”.",
    )
    format_parens: Format = _option(
        "({})",
        v.text_format,
        "The format of all that the style puts in parentheses, such as an author–year citation.",
    )
    format_brackets: Format = _option(
        "[{}]",
        v.text_format,
        "The format of all that the style puts in brackets, such as a numeric citation and its "
        "label in the list. In a CSL style, change the label with `format_label`.",
    )
    format_label: Format | None = _option(
        None,
        _FORMAT,
        "The format of the labels in a list, such as `{}.` for “1.”. By default it is "
        "`format_brackets`.",
    )
    format_quotes: Format = _option(
        "quote", v.text_format, "The format of the titles of articles, chapters and the like."
    )
    format_journaltitle: Format = _option("emph", v.text_format, "The format of a journal's name.")
    format_issuetitle: Format = _option(
        "emph", v.text_format, "The format of the title of a journal's special issue."
    )
    field_formats: Mapping[str, Format] = _option(
        {},
        v.table(v.field_format),
        "The format of any field, by its name, such as `volume` or `article.title`.",
    )
    term_formats: Mapping[str, Format] = _option(
        {},
        v.term_formats,
        "The format of any term, by its name: `{'ibidem': 'emph', 'andothers': 'emph'}`.",
    )
    highlight: Format | None = _option(
        None,
        v.optional(v.highlighter),
        "A format for the references that have some keyword: `{'award': 'strong'}`. Or a function"
        " of `(text, reference, index)`.",
    )
    highlight_citation: Format | None = _option(
        None, v.optional(v.highlighter), "As `highlight`, but for each work in a citation."
    )

    # Order
    sorting: Sorting = _option(
        "none",
        v.sorting,
        "The order of the lists, such as `nyt` for name, year and title, or `none` for the order "
        "of citation. A function of the reference may give a key to sort by.",
    )
    sort_name_order: tuple[str, ...] = _option(
        None,
        v.name_order,
        "The parts of a name to sort by, in order, such as `prefix family given`.",
    )
    sort_ignore: re.Pattern[str] | None = _option(
        None,
        v.optional(v.pattern),
        "A regular expression for the parts of names and titles that sorting skips, such as a "
        "leading “The”.",
    )
    sort_macros: Mapping[str, Any] = _option(
        {},
        v.macros,
        "LaTeX commands that have another meaning for sorting than for printing, each with that "
        "meaning.",
    )

    # Replaceable parts
    layouts: Mapping[str, Callable[..., Text]] = _option(
        {},
        v.table(v.function("entry")),
        "For each entry type, or for all under `*`, a function that prints such an entry.",
    )
    format_date: Callable[..., Text] | None = _option(
        None,
        v.optional(v.function("date", "field", "reference")),
        "A function of `(date, field, reference)` that gives each date in a reference.",
    )
    format_year: Callable[..., Text] | None = _option(
        None,
        v.optional(v.function("entry")),
        "A function that gives the year in citations. It takes an entry, as a layout does, and "
        "finds the a of 2020a in `entry.letter`.",
    )
    label_generator: Callable[..., tuple[object, str]] | None = _option(
        None,
        v.optional(v.function("index", "reference", result=v.generated_label)),
        "A function of `(index, reference)` that gives a label, or `(data, label)`.",
    )
    reference_label: str | Callable[..., Text] | None = _option(
        None,
        v.optional(
            v.or_function(v.one_of("number", "short", "serial", "none"), "index", "reference")
        ),
        "What stands beside each entry of a list: its `number`, its `short` alphabetic label, its"
        " `serial` number in the .bib files, `none`, or what a function of `(index, reference)` "
        "gives.",
    )
    format_citation: Callable[..., Text] | None = _option(
        None,
        v.optional(v.function("works", "form", "settings")),
        "A function of `(works, form, settings)` that gives a whole citation.",
    )
    format_reference: Callable[..., tuple[Text | None, Text]] | None = _option(
        None,
        v.optional(v.function("index", "reference", result=v.columns)),
        "A function of `(index, reference)` that gives a reference, or `(label, reference)`.",
    )

    def __init__(self) -> None:
        self.given: dict[str, Any] = {name: option.default for name, option in OPTIONS.items()}
        """Every option as it was given."""
        self.changed: frozenset[str] = frozenset()
        """The names of the options that were given, and are not left at their defaults."""
        self.named_types: frozenset[str] = frozenset()
        """The entry types in keys such as ``article.author``."""
        self.context = "list"
        """Where the references stand that are being formatted: "list" or "cite"."""
        self._foreseeable = self.given
        """Each option's last value that held no function of a user's."""
        for name, option in OPTIONS.items():
            setattr(self, name, option.check(name, option.default))

    def replace(self, changes: Mapping[str, Any]) -> Options:
        """A copy with some options changed, or ``SettingError``."""
        merged = {}
        for name, value in changes.items():
            if name not in OPTIONS:
                if hint := option_hint(name, value):
                    raise LatexOptionError(hint)
                raise SettingError(unknown("option", name, OPTIONS, in_manual=True))
            if isinstance(value, Mapping):
                value = dict(value)
                # A format for citations leaves that of lists as it is, and the other way round.
                if name in _MERGED or (name == "name_format" and _has_context(value)):
                    old = self.given[name]
                    value = {**(old if isinstance(old, dict) else {"*": old}), **value}
            merged[name] = value
        return self.with_values(merged)

    def __reduce__(self) -> tuple[object, ...]:
        # Checked options hold closures, so a pickle has them as they were given.
        return _from_changes, (self.changes(),)

    def changes(self) -> dict[str, Any]:
        """Return the options in ``changed``, as they were given."""
        return {name: value for name, value in self.given.items() if name in self.changed}

    def with_defaults(self, values: Mapping[str, Any]) -> Options:
        """Return a copy that has these values for the options that were not given."""
        return self.with_values({k: v for k, v in values.items() if k not in self.changed})

    def without_functions(self, name: str) -> Options:
        """A copy in which an option is as it was before a user's function was put in it."""
        value = self._foreseeable[name]
        return self.with_values(
            {name: OPTIONS[name].default if value is self.given[name] else value}
        )

    def with_values(self, values: dict[str, Any]) -> Options:
        """As ``replace``, but a dict takes the place of the old one."""
        new = Options.__new__(Options)
        vars(new).update(vars(self))
        for name, value in values.items():
            setattr(new, name, OPTIONS[name].check(name, value))
        for name, contexts in _BY_NAME_FIELD.items():
            known = {*NAME_FIELDS, *new.name_fields, *contexts}
            for key in getattr(new, name) if name in values else ():
                if (field := key.rpartition(".")[2]) not in known:
                    raise SettingError(unknown(f"{name} key", field, known))
        tables = [getattr(new, name) for name in (*_BY_NAME_FIELD, *_BY_TERM)]
        keys = chain(*tables, *new.language_terms.values())
        new.named_types = frozenset(key.rpartition(".")[0] for key in keys if "." in key) - {""}
        if "forms" in values and not new.format_citation:
            v.only_usual_forms(new.forms)
        new.given = {**self.given, **values}
        new.changed = self.changed.union(values)
        plain = {name: value for name, value in values.items() if describe(value) is not None}
        new._foreseeable = {**self._foreseeable, **plain}
        return new

    @property
    def label_kind(self) -> str:
        """``citation_style``, where ``verbose`` counts as the style that its short form has."""
        return "authortitle" if self.citation_style == "verbose" else self.citation_style

    def repeats_with(self, *words: str) -> bool:
        """Tell whether ``repeat_citations`` has any of these words."""
        return any(word in words for word in self.repeat_citations.split())

    @property
    def cites_by_name(self) -> bool:
        """Whether citations give names, and no number or alphabetic label."""
        return self.citation_style not in ("numeric", "alphabetic")

    @property
    def _cuts_names_in_notes(self) -> bool:
        """Whether a full citation has the name limits of citations, as in BibLaTeX."""
        return self.biblatex_quirks and self.citation_style == "verbose"

    def for_types(self, *types: str) -> Options:
        """Return a copy in which ``article.author`` has become ``author``. A later type wins."""
        new = self.with_values({})
        for name in (*_BY_NAME_FIELD, *_BY_TERM):
            setattr(new, name, _for_types(getattr(self, name), types))
        new.language_terms = {
            language: _for_types(terms, types) for language, terms in self.language_terms.items()
        }
        return new

    def for_citations(self) -> Options:
        """Return the options for the references that citations print, if those differ."""
        if not (_has_context(self.name_format) or self._cuts_names_in_notes):
            return self
        new = self.with_values({})
        new.context = "cite"
        return new

    def format_of_name(self, field: str, lead: bool) -> NameFormat:
        """Return the format for a name in *field*. *lead* says that it opens a reference."""
        formats = self.name_format
        if lead and self.lead_name_format and self.context not in formats:
            return self.lead_name_format
        for key in ("cite", field, "*") if self.context == "cite" else (field, "list", "*"):
            if key in formats:
                return formats[key]
        return given_family

    def name_limits(self, context: str, field: str) -> tuple[int | None, int]:
        """``max_names`` and ``min_names`` for a field, in the context "cite" or "list"."""
        place = "cite" if self.context == "cite" and self._cuts_names_in_notes else "list"
        keys = ("cite", "*") if context == "cite" else (field, place, "*")
        most, fewest = None, 1
        for key in reversed(keys):
            most, fewest = self.max_names.get(key, most), self.min_names.get(key, fewest)
        return most, min(fewest, most or fewest)


def _from_changes(changes: dict[str, Any]) -> Options:
    return Options().with_values(changes)


def _for_types(table: Mapping[str, Any], types: Sequence[str]) -> Mapping[str, Any]:
    """Return the table with the values for these entry types in place of the general ones."""
    for kind in types:
        own = {k.partition(".")[2]: v for k, v in table.items() if k.startswith(f"{kind}.")}
        table = {k: v for k, v in table.items() if "." in k or "*" not in own} | own
    return table


def _has_context(table: Mapping[str, Any]) -> bool:
    """Tell whether a table has a value for citations or for lists."""
    return any(str(key).rpartition(".")[2] in ("cite", "list") for key in table)


OPTIONS: dict[str, OptionDeclaration] = {
    name: value for name, value in vars(Options).items() if isinstance(value, OptionDeclaration)
}


class StyleOptions(TypedDict, total=False):
    """The options as keyword arguments, with the types that may be given, for an editor.

    A test checks that it has the names of ``Options``.
    """

    citation_style: str
    default_form: str
    forms: Mapping[str, Mapping[str, Any]]
    repeat_citations: str | Sequence[str]
    repeat_scope: str
    notes_after_punctuation: bool | None
    citation_separator: str
    noted_separator: str
    author_year_separator: str
    compact: bool
    merge_authors: bool
    shortest_range: int
    bracket_each: bool
    superscript: bool
    maxalphanames: int
    minalphanames: int | None
    labelalpha: int
    labelalphaothers: str
    uniquename: bool | str
    uniquelist: bool | str
    introduce_short_names: bool
    name_format: Any
    lead_name_format: Any
    given_initials: bool
    format_family: Any
    max_names: Any
    min_names: Any
    max_items: int | None
    bold_names: Any
    repeated_names: str | None
    use_author: bool
    use_editor: bool
    use_translator: bool
    use_prefix: bool
    name_fields: Any
    list_middle_delim: str
    list_end_delim_two: str | None
    list_end_delim_many: str | None
    link_titles: bool
    print_url: bool
    print_doi: bool
    print_eprint: bool
    print_isbn: bool
    print_date_after_authors: bool
    additional_fields: Any
    suppress_fields: Any
    required_fields: Any
    crossref: str
    biblatex_quirks: bool
    opmac_options: Any
    plain_text: bool
    language: str | Mapping[str, Any] | None
    bibstring: Mapping[str, Any]
    language_terms: Mapping[str, Mapping[str, Any]]
    short_terms: bool
    month_format: str | None
    date_qualifiers: bool
    sentence_case: Any
    period: str | Sequence[str]
    comma: str | Sequence[str]
    subtitlepunct: str | Sequence[str]
    author_type_delim: str | Sequence[str]
    bibeidpunct: str | Sequence[str]
    bibpagespunct: str | Sequence[str]
    volume_number_separator: str
    punctuation_in_quotes: bool
    format_parens: Any
    format_brackets: Any
    format_label: Any
    format_quotes: Any
    format_journaltitle: Any
    format_issuetitle: Any
    field_formats: Any
    term_formats: Mapping[str, Any]
    highlight: Any
    highlight_citation: Any
    sorting: Any
    sort_name_order: Any
    sort_ignore: str | None
    sort_macros: Mapping[str, Any]
    layouts: Any
    format_date: Callable[..., Any] | None
    format_year: Callable[..., Any] | None
    label_generator: Callable[..., Any] | None
    reference_label: Any
    format_citation: Callable[..., Any] | None
    format_reference: Callable[..., Any] | None
