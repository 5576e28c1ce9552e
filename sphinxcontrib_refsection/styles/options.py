"""Declares every option of the Python styles, with its default, its check and its description."""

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
    """A style option's default value, its validation function, and its text for the manual."""

    default: Any
    check: Check
    doc: str


def _option(default: Any, check: Check, doc: str) -> Any:
    """Declare an option. It returns ``Any`` so that the attribute can have its value's type."""
    return OptionDeclaration(default, check, doc)


_TEXT = v.optional(v.text)
_FORMAT = v.optional(v.text_format)
_FIELDS = v.separated(v.field_name)
# A dict that is given for one of these options is merged into the style's current value.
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
    """An immutable set of validated style options, with one attribute for each option."""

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
        "The form of a plain `:cite:`. For example, `t` gives “Ash (2020)” and `foot` gives a "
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
        "What a footnote prints for a work that was cited before: the `full` reference or a "
        "`short` one. `ibid` is like `short`, but prints “Ibid.” where possible. `ibidpage`, "
        "`idem`, `opcit`, `note` and `label` give BibLaTeX's other forms, and can be combined: "
        "`ibid idem opcit`.",
    )
    repeat_scope: str = _option(
        "page",
        v.one_of("page", "refsection"),
        "Whether a work is cited in full once per `page` or once per `refsection`.",
    )
    notes_after_punctuation: bool | None = _option(
        None,
        v.optional(v.flag),
        "Move a footnote mark or a superscript number after the punctuation that follows it. By "
        "default, only footnote marks move, and not in French.",
    )
    citation_separator: str = _option(
        ", ", v.text, "The separator between the works of one citation."
    )
    noted_separator: str = _option(
        "; ",
        v.text,
        "The separator between the works of a citation that has notes. It is used where a comma "
        "could be mistaken for part of a note.",
    )
    author_year_separator: str = _option(
        " ", v.text, "The separator between the names and the year or title in a citation."
    )
    postnotedelim: Text = _option(
        ",",
        v.separator,
        "The punctuation before the page or other note in a citation. To leave out “p.”, give "
        "`postnote` a format in `field_formats`.",
    )
    compact: bool = _option(
        False,
        v.flag,
        "Sort and compress the works of a citation: [1–4], (Ash 2019a,b).",
    )
    merge_authors: bool = _option(
        True, v.flag, "Name an author only once in a citation: (Ash 2019, 2020)."
    )
    shortest_range: int = _option(
        3, v.count, "The smallest count of consecutive numbers that `compact` turns into a range."
    )
    bracket_each: bool = _option(
        False, v.flag, "Give each number its own brackets: [1], [3]–[5] instead of [1, 3–5]."
    )
    superscript: bool = _option(
        False, v.flag, "Print numbers and labels as superscripts, without brackets."
    )
    maxalphanames: int = _option(
        3, v.count, "The maximum number of names that an alphabetic label takes letters from."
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
        "The sign for omitted names in an alphabetic label, such as the + in ABC+20.",
    )
    uniquename: bool | str = _option(
        False,
        v.flag_or("first"),
        "Add initials or given names in citations when two people have the same family name. With "
        "`first`, do so only for first authors, and add only initials.",
    )
    uniquelist: bool | str = _option(
        False,
        v.flag_or("year"),
        "Cite more names when “Ash et al.” could mean two groups of authors. With `year`, do so "
        "only for works of the same year.",
    )
    introduce_short_names: bool = _option(
        False,
        v.flag,
        "Add an organisation's full name the first time that it is cited by its `shortauthor`: "
        "(Tide Club [TC], 2020).",
    )

    # Names
    name_format: Mapping[str, NameFormat] = _option(
        "{given} {family}",
        v.table(v.name_format),
        "The format of names in references, such as `family-given` or `{family}, {initials}`. Use "
        "a dict to set it for references in citations (`cite`), for lists (`list`), or for one "
        "field, such as `editor` or `article.author`.",
    )
    lead_name_format: NameFormat | None = _option(
        None,
        v.optional(v.name_format),
        "The format of the name that starts a reference. A style that sorts by name may set it "
        "to `family-given`; otherwise it follows `name_format`. In `apa` it applies to all the "
        "names at the start, unless `name_format` has the key `author`.",
    )
    given_initials: bool = _option(False, v.flag, "Shorten given names to initials.")
    format_family: Format | None = _option(
        None,
        _FORMAT,
        "The font of family names in references, such as `smallcaps`. In a verbose style, it also "
        "applies to short citations.",
    )
    max_names: Mapping[str, int | None] = _option(
        {"cite": 2},
        v.table(v.optional(v.count)),
        "The maximum number of names to print. A longer list is shortened with “et al.”. Use a "
        "dict to set it for `cite`, `list`, `sort` or one field, such as `editor` or "
        "`article.author`.",
    )
    min_names: Mapping[str, int] = _option(
        1,
        v.table(v.count),
        "The number of names before “et al.” when a list is longer than `max_names`. Like "
        "`max_names`, it can be a dict.",
    )
    max_items: int | None = _option(
        None,
        v.optional(v.count),
        "The maximum number of places or publishers to print. A longer list is shortened to its "
        "first item and “et al.”.",
    )
    bold_names: tuple[str, ...] = _option(
        [], v.listed(v.text), "The people whose names are printed in bold."
    )
    repeated_names: str | None = _option(
        None,
        _TEXT,
        "The text, such as “—”, that replaces an entry's names when they are the same as in the "
        "entry above.",
    )
    use_author: bool = _option(
        True, v.flag, "Use the author's name at the start of a reference and in citations."
    )
    use_editor: bool = _option(
        True, v.flag, "Use the editor's name instead when a work has no author."
    )
    use_translator: bool = _option(
        True, v.flag, "Use the translator's name instead when a work has no author or editor."
    )
    use_prefix: bool = _option(
        False,
        v.flag,
        "Count a particle as part of the family name, so that “van Berg” is cited with its “van” "
        "and sorted under V.",
    )
    name_fields: tuple[str, ...] = _option([], _FIELDS, "Custom fields that hold names.")
    list_middle_delim: str = _option(
        ", ", v.text, "The separator between the names or other items of a list in a reference."
    )
    list_end_delim_two: str | None = _option(
        None, _TEXT, "The separator in a list of two items. In English it is “ and ”."
    )
    list_end_delim_many: str | None = _option(
        None,
        _TEXT,
        "The separator before the last of three or more items. In English it is “, and ”.",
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
        "Extra fields to print at the end of each reference. An item can also be a function of "
        "`(reference, options)`.",
    )
    suppress_fields: Mapping[str, tuple[str, ...]] = _option(
        [],
        v.table(_FIELDS),
        "Fields to leave out. Use a dict to set them per entry type, with `*` for all types.",
    )
    required_fields: Mapping[str, tuple[str, ...]] = _option(
        [],
        v.table(_FIELDS),
        "Warn about entries that lack these fields. `a/b` accepts either of two fields. Use a "
        "dict to set them per entry type.",
    )
    crossref: str = _option(
        "full",
        v.one_of("full", "cite"),
        "How a chapter refers to the book in its `crossref` field. `full` prints the book's "
        "details. `cite` cites the book and adds it to the list.",
    )
    biblatex_quirks: bool = _option(
        False, v.flag, "Follow BibLaTeX even where it looks wrong, as in “pp. 7–7”."
    )
    opmac_options: Mapping[str, str] | None = _option(
        None,
        v.optional(v.opmac_options),
        "Default OPmac-bib options for every entry, written as in the `option` field. They are "
        "meant for `iso690` and `simple`.",
    )
    plain_text: bool = _option(
        False, v.flag, "Print fields as they are typed, without interpreting LaTeX."
    )

    # Words and dates
    language: str | Mapping[str, Any] | None = _option(
        None,
        v.optional(v.language),
        "The language of the references: a code such as `de`, or a dict that describes a "
        "language. By default, the project's language.",
    )
    bibstring: Mapping[str, Any] = _option(
        {},
        v.terms,
        "Replacements for the style's words, by term name: `{'references': 'Works cited'}`. A key "
        "such as `article.in` applies to one entry type.",
    )
    language_terms: Mapping[str, Mapping[str, Any]] = _option(
        {},
        v.language_terms,
        "Like `bibstring`, but per language: `{'de': {'and': '&'}}`. If both options set a term, "
        "`bibstring` wins.",
    )
    short_terms: bool = _option(
        False, v.flag, "Abbreviate words and months: “ed. by” instead of “edited by”."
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
        "Print uncertain and early dates as “ca. 850?” and “44 BCE” instead of 850 and −43.",
    )
    sentence_case: tuple[str, ...] = _option(
        False,
        v.cased_fields,
        "Put English titles in lower case, except for the first word and text in braces. Give a "
        "list of fields to choose which are converted.",
    )

    # Punctuation and fonts
    period: Text = _option(
        ".", v.separator, "The punctuation between the sentences of a reference."
    )
    comma: Text = _option(
        ",", v.separator, "The punctuation between the parts of a sentence in a reference."
    )
    subtitlepunct: Text = _option(
        ".", v.separator, "The punctuation between a title and its subtitle."
    )
    labelnamepunct: str | None = _option(
        None,
        _TEXT,
        "The punctuation between the names (and any year after them) and the title, such as `:` "
        "for “Ash: Tides”. By default it is `period`.",
    )
    author_type_delim: Text = _option(
        ",", v.separator, "The punctuation between names and their role, as in “Ash, editor”."
    )
    bibeidpunct: Text = _option(
        ",", v.separator, "The punctuation before an article number (the `eid` field)."
    )
    bibpagespunct: Text = _option(",", v.separator, "The punctuation before the pages.")
    volume_number_separator: str = _option(
        ".", v.text, "The separator between a journal's volume and its number."
    )
    punctuation_in_quotes: bool = _option(
        False,
        v.flag,
        "Put a comma or full stop inside the quotation marks: “Title.” instead of “Title”.",
    )
    format_parens: Format = _option(
        "({})",
        v.text_format,
        "The format of everything that the style puts in parentheses, such as an author–year "
        "citation.",
    )
    format_brackets: Format = _option(
        "[{}]",
        v.text_format,
        "The format of everything that the style puts in brackets, such as a numeric citation and "
        "its label in the list. In a CSL style, change the label with `format_label`.",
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
        "Formats for individual fields, with keys such as `volume` or `article.title`.",
    )
    term_formats: Mapping[str, Format] = _option(
        {},
        v.term_formats,
        "Formats for individual terms: `{'ibidem': 'emph', 'andothers': 'emph'}`.",
    )
    highlight: Format | None = _option(
        None,
        v.optional(v.highlighter),
        "Formats for references by their keywords: `{'award': 'strong'}`. It can also be a "
        "function of `(text, reference, index)`.",
    )
    highlight_citation: Format | None = _option(
        None, v.optional(v.highlighter), "Like `highlight`, but for each work in a citation."
    )

    # Order
    sorting: Sorting = _option(
        "none",
        v.sorting,
        "The order of the lists, such as `nyt` for name, year and title, or `none` for the order "
        "of citation. It can also be a function that takes a reference and returns a sort key.",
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
        "Definitions of LaTeX commands that apply only when sorting, by command name.",
    )

    # Replaceable parts
    layouts: Mapping[str, Callable[..., Text]] = _option(
        {},
        v.table(v.function("entry")),
        "A function that formats an entry, for each entry type or for all types under `*`.",
    )
    format_date: Callable[..., Text] | None = _option(
        None,
        v.optional(v.function("date", "field", "reference")),
        "A function of `(date, field, reference)` that formats each date in a reference. If it "
        "returns `None`, the date is left out.",
    )
    format_year: Callable[..., Text] | None = _option(
        None,
        v.optional(v.function("entry")),
        "A function that formats the year in citations. Like a layout, it takes an entry. "
        "`entry.letter` holds the “a” of 2020a.",
    )
    label_generator: Callable[..., tuple[object, str]] | None = _option(
        None,
        v.optional(v.function("index", "reference", result=v.generated_label)),
        "A function of `(index, reference)` that returns a label, or `(data, label)`.",
    )
    reference_label: str | Callable[..., Text] | None = _option(
        None,
        v.optional(
            v.or_function(v.one_of("number", "short", "serial", "none"), "index", "reference")
        ),
        "The label beside each entry of a list: its `number`, its `short` alphabetic label, its "
        "`serial` number in the .bib files, or `none`. It can also be a function of `(index, "
        "reference)`.",
    )
    format_citation: Callable[..., Text] | None = _option(
        None,
        v.optional(v.function("works", "form", "settings")),
        "A function of `(works, form, settings)` that formats a whole citation.",
    )
    format_reference: Callable[..., tuple[Text | None, Text]] | None = _option(
        None,
        v.optional(v.function("index", "reference", result=v.columns)),
        "A function of `(index, reference)` that returns the formatted reference, or `(label, "
        "reference)`.",
    )

    def __init__(self) -> None:
        self.given: dict[str, Any] = {name: option.default for name, option in OPTIONS.items()}
        """The value of every option, before it was checked and converted."""
        self.changed: frozenset[str] = frozenset()
        """The names of the options that were set explicitly."""
        self.named_types: frozenset[str] = frozenset()
        """The entry types in keys such as ``article.author``."""
        self.context = "list"
        """Where the references being formatted will appear: "list" or "cite"."""
        self._function_free = self.given
        """For each option, its last value that did not contain a user's function."""
        for name, option in OPTIONS.items():
            setattr(self, name, option.check(name, option.default))

    def replace(self, changes: Mapping[str, Any]) -> Options:
        """Return a copy with some options changed. Raise ``SettingError`` if any is invalid.

        For some options, such as ``bibstring``, a dict is merged into the current value.
        """
        merged = {}
        for name, value in changes.items():
            if name not in OPTIONS:
                if hint := option_hint(name, value):
                    raise LatexOptionError(hint)
                raise SettingError(unknown("option", name, OPTIONS, in_manual=True))
            if isinstance(value, Mapping):
                value = dict(value)
                # Setting the name format for citations keeps the format for lists, and vice versa.
                if name in _MERGED or (name == "name_format" and _has_context(value)):
                    old = self.given[name]
                    value = {**(old if isinstance(old, dict) else {"*": old}), **value}
            merged[name] = value
        return self.with_values(merged)

    def __reduce__(self) -> tuple[object, ...]:
        # Converted values contain closures, which cannot be pickled, so pickle the given values.
        return _from_changes, (self.changes(),)

    def changes(self) -> dict[str, Any]:
        """Return the options that were set explicitly, with their values before conversion."""
        return {name: value for name, value in self.given.items() if name in self.changed}

    def with_defaults(self, values: Mapping[str, Any]) -> Options:
        """Return a copy that uses *values* for the options that were not set explicitly."""
        return self.with_values({k: v for k, v in values.items() if k not in self.changed})

    def without_functions(self, name: str) -> Options:
        """Return a copy in which the option *name* no longer calls a function of the user's.

        The option goes back to the value that it had before. This is the fallback when the function
        raises.
        """
        value = self._function_free[name]
        return self.with_values(
            {name: OPTIONS[name].default if value is self.given[name] else value}
        )

    def with_values(self, values: dict[str, Any]) -> Options:
        """Validate *values*, and return a copy with those options set.

        Unlike ``replace``, this never merges a dict into the current value.
        """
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
            v.reject_custom_forms(new.forms)
        new.given = {**self.given, **values}
        new.changed = self.changed.union(values)
        plain = {name: value for name, value in values.items() if describe(value) is not None}
        new._function_free = {**self._function_free, **plain}
        return new

    @property
    def label_kind(self) -> str:
        """Return ``citation_style``, but "authortitle" for "verbose".

        A verbose style uses author and title in its short citations.
        """
        return "authortitle" if self.citation_style == "verbose" else self.citation_style

    def repeats_with(self, *words: str) -> bool:
        """Check whether the option ``repeat_citations`` contains any of *words*, such as "ibid"."""
        return any(word in words for word in self.repeat_citations.split())

    @property
    def cites_by_name(self) -> bool:
        """Check whether citations show names rather than a number or an alphabetic label."""
        return self.citation_style not in ("numeric", "alphabetic")

    @property
    def _uses_cite_limits_in_notes(self) -> bool:
        """Check whether full citations use the "cite" limits on names, as they do in BibLaTeX."""
        return self.biblatex_quirks and self.citation_style == "verbose"

    def for_types(self, *types: str) -> Options:
        """Return a copy of the options for formatting entries of the given types.

        For "article", a dict key such as ``article.author`` overrides the key ``author``. A later
        type overrides an earlier type.
        """
        new = self.with_values({})
        for name in (*_BY_NAME_FIELD, *_BY_TERM):
            setattr(new, name, _for_types(getattr(self, name), types))
        new.language_terms = {
            language: _for_types(terms, types) for language, terms in self.language_terms.items()
        }
        return new

    def for_citations(self) -> Options:
        """Return the options for formatting a full reference inside a citation.

        Return ``self`` if names are formatted the same way there as in lists.
        """
        if not (_has_context(self.name_format) or self._uses_cite_limits_in_notes):
            return self
        new = self.with_values({})
        new.context = "cite"
        return new

    def format_of_name(self, field: str, lead: bool) -> NameFormat:
        """Return the format for a name in *field*. *lead* means that it starts a reference."""
        formats = self.name_format
        if lead and self.lead_name_format and self.context not in formats:
            return self.lead_name_format
        for key in ("cite", field, "*") if self.context == "cite" else (field, "list", "*"):
            if key in formats:
                return formats[key]
        return given_family

    def name_limits(self, context: str, field: str) -> tuple[int | None, int]:
        """Return ``(max_names, min_names)`` for a name field. *context* is "cite" or "list"."""
        place = "cite" if self.context == "cite" and self._uses_cite_limits_in_notes else "list"
        keys = ("cite", "*") if context == "cite" else (field, place, "*")
        most, fewest = None, 1
        for key in reversed(keys):
            most, fewest = self.max_names.get(key, most), self.min_names.get(key, fewest)
        return most, min(fewest, most or fewest)


def _from_changes(changes: dict[str, Any]) -> Options:
    return Options().with_values(changes)


def _for_types(table: Mapping[str, Any], types: Sequence[str]) -> Mapping[str, Any]:
    """Return a copy of *table* in which the keys for these entry types override the general keys.

    For "article", ``article.author`` overrides ``author``, and ``article.*`` replaces all general
    keys.
    """
    for kind in types:
        specific = {k.partition(".")[2]: v for k, v in table.items() if k.startswith(f"{kind}.")}
        table = {k: v for k, v in table.items() if "." in k or "*" not in specific} | specific
    return table


def _has_context(table: Mapping[str, Any]) -> bool:
    """Check whether an option's dict has a "cite" or "list" key, with or without an entry type."""
    return any(str(key).rpartition(".")[2] in ("cite", "list") for key in table)


OPTIONS: dict[str, OptionDeclaration] = {
    name: value for name, value in vars(Options).items() if isinstance(value, OptionDeclaration)
}


class StyleOptions(TypedDict, total=False):
    """The types of the style options as keyword arguments, for editors and type checkers.

    A test checks that this class has the same option names as ``Options``.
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
    postnotedelim: str | Sequence[str]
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
    labelnamepunct: str | None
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
