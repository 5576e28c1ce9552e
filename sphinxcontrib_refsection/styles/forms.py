"""The forms of a citation, and what can be set for each."""

from collections.abc import Mapping
from typing import Any, Literal, NamedTuple, TypeAlias

PlaceInFootnote: TypeAlias = Literal[
    "",  # The citation is not in a footnote.
    "aside",  # It follows other words of a sentence.
    "clause",  # It starts a sentence or a clause, which the author goes on with or ends.
    "sentence",  # It is a sentence of its own.
]
Position: TypeAlias = Literal[
    "first",  # The page, or else the ``repeat_scope``, has not cited the work yet.
    "repeated",
    "ibid",  # The citation just before it had this work alone, as this one has.
]


class Form(NamedTuple):
    """What one form of citation prints."""

    shows: str
    """``label`` for whatever the style cites by, ``reference`` for all of it, or else a detail
    that ``native/citations.py`` knows."""
    doc: str = ""
    bracketed: bool = False
    names_outside: bool = False
    """The names stand in the running text, and only the rest is in brackets."""
    after_names: str = ""
    in_footnote: bool = False
    separator: str = ", "
    """Between details. Labels have the style's ``citation_separator``."""
    replaceable: bool = False
    """A style's ``format_citation`` is asked for it."""


FORMS = {
    "p": Form(
        "label", "The label in brackets: [1], or (Ash 2020).", bracketed=True, replaceable=True
    ),
    "t": Form(
        "label",
        "The names as part of the sentence: Ash [1], or Ash (2020).",
        bracketed=True,
        names_outside=True,
        replaceable=True,
    ),
    "g": Form(
        "label",
        "The possessive, which is English in every language: Ash’s (2020).",
        bracketed=True,
        names_outside=True,
        after_names="’s",
        replaceable=True,
    ),
    "n": Form("label", "The label with no brackets: 1, or Ash 2020.", replaceable=True),
    "name": Form("names", "The names alone.", separator="; ", replaceable=True),
    "year": Form("year", "The year alone, with its letter if it has one: 2020a.", replaceable=True),
    "full": Form("reference", "The whole reference."),
    "foot": Form("reference", "The whole reference, in a footnote.", in_footnote=True),
    "title": Form("title", "The title, or the `shorttitle` if there is one.", separator="; "),
    "num": Form("number", "The work's number in its list, in any style."),
    "authornum": Form(
        "number", "The names and that number: Ash [1].", bracketed=True, names_outside=True
    ),
    "short": Form("short label", "The alphabetic label, in any style: Ash20."),
    "serial": Form("serial", "The entry's position in the .bib files."),
    "key": Form("key", "The entry's key."),
    "type": Form("type", "The entry's type."),
    "doi": Form("doi", "The DOI."),
    "url": Form("url", "The URL, or else the address of the DOI."),
    "page": Form(
        "page", "The number of the PDF's page that has the entry, or the web page's title."
    ),
}
DEFAULT_FORM = ""
"""What ``:cite:`` asks for. It is ``p`` unless the style says otherwise."""

FIELD_FORM = "field:"
"""What the name of a form starts with if it prints any field, as ``field:publisher`` does."""


class Variant(NamedTuple):
    """What a role adds to its form."""

    capital: bool = False
    all_names: bool = False
    names_first: bool = False
    """The works' names come before the citation in the text, as in ``:footcite:t:``."""


class VariedForm(NamedTuple):
    """A further role, which cites in one of the forms and has that form's settings."""

    form: str
    variant: Variant
    doc: str


FORM_VARIANTS = {
    "author": VariedForm("name", Variant(), "The same as `:cite:name:`."),
    "ct": VariedForm(
        "t", Variant(capital=True), "As `:cite:t:`, but with a capital: Van Berg (2001)."
    ),
    "cts": VariedForm(
        "t", Variant(capital=True, all_names=True), "As `:cite:ct:`, but with every author's name."
    ),
    "ps": VariedForm("p", Variant(all_names=True), "As `:cite:p:`, but with every author's name."),
    "ts": VariedForm("t", Variant(all_names=True), "As `:cite:t:`, but with every author's name."),
}

FORM_SETTINGS = (
    "left", "right", "between", "separator", "last_separator", "and_text", "et_al_text", "compact",
)  # fmt: skip
"""Set for a form in the ``forms`` option, or for one citation. All are text but ``compact``."""


def form_named(name: str) -> Form:
    """The form of this name. An unknown one prints the text of the label."""
    return FORMS.get(name) or Form("field" if name.startswith(FIELD_FORM) else "label text")


def form_settings(name: str, forms: Mapping[str, Mapping[str, Any]]) -> dict[str, Any]:
    """Return what the option ``forms`` sets for one form.

    Brackets that are set for all forms apply only to the forms that have brackets.
    """
    shared = dict(forms.get("*", {}))
    if not form_named(name).bracketed:
        shared = {key: value for key, value in shared.items() if key not in ("left", "right")}
    return shared | dict(forms.get(name, {}))


def is_usual_form(name: str) -> bool:
    """Whether every style has this form, so that none needs to declare it."""
    return name in FORMS or name == DEFAULT_FORM or name.startswith(FIELD_FORM)


def needs_list(name: str) -> bool:
    """Whether a citation in this form points to an entry, and does not print the reference."""
    return form_named(name).shows != "reference"
