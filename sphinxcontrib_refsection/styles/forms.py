"""The citation forms and their settings.

A form is the shape of a citation, such as ``p`` for "(Ash 2020)" and ``t`` for "Ash (2020)". Each
form has a role: ``:cite:p:``, ``:cite:t:`` and so on.
"""

from collections.abc import Mapping
from typing import Any, Literal, NamedTuple, TypeAlias

PlaceInFootnote: TypeAlias = Literal[
    "",  # The citation is not in a footnote.
    "aside",  # It follows other words of a sentence.
    "clause",  # It starts a sentence or a clause, which the author continues or ends.
    "sentence",  # It is a sentence of its own.
]
Position: TypeAlias = Literal[
    "first",  # The first citation of the work in the ``repeat_scope``, by default the page.
    "repeated",
    "ibid",  # This citation and the previous one both cite only this work.
]


class Form(NamedTuple):
    """The description of a citation form, such as ``:cite:t:``: what it prints, and how."""

    shows: str
    """What is printed: ``label`` for the style's label, ``reference`` for the whole reference, or
    the name of a detail that ``native/citations.py`` handles, such as ``year``."""
    doc: str = ""
    """The description of the role in the manual."""
    bracketed: bool = False
    names_outside: bool = False
    """Whether the names are printed before the brackets, as in "Ash (2020)"."""
    after_names: str = ""
    in_footnote: bool = False
    separator: str = ", "
    """The separator between the details of several works. Labels are separated by the style's
    ``citation_separator`` instead."""
    replaceable: bool = False
    """Whether a style's ``format_citation`` function is called for this form."""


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
        "The possessive: Ash’s (2020). It has the English ending in every language.",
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
        "number", "The names and the work's number: Ash [1].", bracketed=True, names_outside=True
    ),
    "short": Form("short label", "The alphabetic label, in any style: Ash20."),
    "serial": Form("serial", "The entry's position in the .bib files."),
    "key": Form("key", "The entry's key."),
    "type": Form("type", "The entry's type."),
    "doi": Form("doi", "The DOI."),
    "url": Form("url", "The URL, or else the address of the DOI."),
    "page": Form("page", "The entry's page number in a PDF, or the title of its web page."),
}
DEFAULT_FORM = ""
"""The form name of a plain ``:cite:``. It means ``p`` unless the style sets ``default_form``."""

FIELD_FORM = "field:"
"""The prefix of the forms that print one field of the entry, such as ``field:publisher``."""


class Variant(NamedTuple):
    """The changes that a role makes to its citation form, such as printing all authors' names."""

    capital: bool = False
    all_names: bool = False
    names_first: bool = False
    """Whether the authors' names are printed before the citation, as in ``:footcite:t:``."""


class VariedForm(NamedTuple):
    """A role that is a variant of a citation form, such as ``:cite:ts:`` of ``:cite:t:``.

    The role uses the settings of that form.
    """

    form: str
    variant: Variant
    doc: str


FORM_VARIANTS = {
    "author": VariedForm("name", Variant(), "The same as `:cite:name:`."),
    "ct": VariedForm(
        "t", Variant(capital=True), "Like `:cite:t:`, but with a capital: Van Berg (2001)."
    ),
    "cts": VariedForm(
        "t",
        Variant(capital=True, all_names=True),
        "Like `:cite:ct:`, but with every author's name.",
    ),
    "ps": VariedForm(
        "p", Variant(all_names=True), "Like `:cite:p:`, but with every author's name."
    ),
    "ts": VariedForm(
        "t", Variant(all_names=True), "Like `:cite:t:`, but with every author's name."
    ),
}

FORM_SETTINGS = (
    "left", "right", "between", "separator", "last_separator", "and_text", "et_al_text", "compact",
)  # fmt: skip
"""The settings that can be given for a form in the ``forms`` option, or for a single citation.
``compact`` is a boolean, and the others are strings."""


def form_named(name: str) -> Form:
    """Return the citation form with this name. For an unknown name, the form prints the label."""
    return FORMS.get(name) or Form("field" if name.startswith(FIELD_FORM) else "label text")


def form_settings(name: str, forms: Mapping[str, Mapping[str, Any]]) -> dict[str, Any]:
    """Return the settings of the form *name*, given the value of the option ``forms``.

    The form's own settings override the shared settings under ``*``. The shared ``left`` and
    ``right`` apply only to forms that have brackets.
    """
    shared = dict(forms.get("*", {}))
    if not form_named(name).bracketed:
        shared = {key: value for key, value in shared.items() if key not in ("left", "right")}
    return shared | dict(forms.get(name, {}))


def is_built_in_form(name: str) -> bool:
    """Check whether a citation form is built in, so that a style need not declare it."""
    return name in FORMS or name == DEFAULT_FORM or name.startswith(FIELD_FORM)


def needs_list(name: str) -> bool:
    """Check whether citations in this form need an entry in a reference list to point to.

    All do, except the forms that print the whole reference themselves.
    """
    return form_named(name).shows != "reference"
