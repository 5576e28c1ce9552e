"""Converts a reference to classic BibTeX's entry types and fields, for pybtex and .bst styles."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable

from ...bibtex.export import names_source
from ...latex.braces import split_list
from ...latex.escapes import escape, unescape
from ...model.dates import MONTHS
from ...model.reference import FieldUse, Reference
from ...model.schema import ENTRY_TYPES, FIELD_ALIASES, lineage
from ...problems import FieldFault
from ..misplaced_fields import with_container

PERSON_FIELDS = ("author", "editor")
"""The only fields that BibTeX's styles and pybtex read as names."""
LONGEST_NAME = 20_000
"""The length above which a name is not split into parts, as pybtex needs quadratic time."""
_MISREAD = re.compile(r"\{-\}|\w\w\\ |\bet\.? ?al\b")
_TYPE_TERMS = {
    "phdthesis": "",
    "mathesis": "",
    "techreport": "",
    "candthesis": "Candidate thesis",
    "resreport": "Research report",
}


def bibtex_type(reference: Reference, is_known: Callable[[str], bool]) -> str:
    """Return the entry type to give a BibTeX or pybtex style.

    That is the type in the .bib file if the style supports it (*is_known*), and otherwise the
    closest supported type.
    """
    if reference.manual or reference.type == "set":
        return "misc"
    nearest = reference.type
    if reference.type in ENTRY_TYPES:
        rows = lineage(reference.type)
        nearest = next((row.bibtex for row in rows if row.bibtex), rows[-1].name)
    if reference.type == "thesis" and reference.fields.get("type") == "mathesis":
        nearest = "mastersthesis"
    # BibLaTeX's @inbook has a title of its own, like BibTeX's @incollection.
    if reference.type == "inbook" and "booktitle" in reference.fields and _is_biblatex(reference):
        return "incollection"
    candidates = (reference.raw_type, reference.type, nearest)
    # For an entry from another format, such as CSL JSON, we chose the type. Use "misc" rather than
    # warn about a type that the user never wrote.
    unknown = reference.raw_type if reference.in_latex() is reference else "misc"
    return next(filter(is_known, candidates), unknown)


def typed_fields(reference: Reference) -> dict[str, str]:
    """Return the entry's fields as LaTeX source, under the field names used in the .bib file.

    ``doi``, ``url`` and ``eprint`` are cleaned up, and names in BibLaTeX's ``family=…`` format are
    converted to BibTeX's format.
    """
    latex = reference.in_latex()
    if latex is not reference:
        return bibtex_fields(latex)  # Not from a .bib file, so no typed names to keep.
    fields = reference.fields_as_typed()
    fields.pop("crossref", None)  # The parent's fields are there already.
    for name in PERSON_FIELDS:
        if "=" in fields.get(name, "").replace("\\=", ""):
            fields[name] = names_source(reference.names(name))
    addresses = {
        "doi": reference.doi,
        "url": reference.url,
        "eprint": unescape(fields.get("eprint", "")),
    }
    fields.pop("doi", None)  # An invalid DOI would become a dead link.
    return fields | {name: value for name, value in addresses.items() if value}


def bibtex_fields(reference: Reference) -> dict[str, str]:
    """Return ``typed_fields()``, with the BibTeX names of BibLaTeX's fields added.

    For example, ``journaltitle`` is also given as ``journal``, and ``date`` as ``year`` and
    ``month``.
    """
    reference = with_container(reference.in_latex())
    fields = typed_fields(reference)
    for name in PERSON_FIELDS:
        if is_misread_by_bibtex(reference, name):
            fields[name] = names_source(reference.names(name))
    if "location" in reference.fields and "location" not in fields:
        fields.setdefault("address", reference.fields["location"])  # From its city and country.
    if (date := reference.date()) and date.is_loose():
        fields["year"] = str(date.year)
        fields.setdefault("month", escape(date.beside_year()))
    _translate(reference, fields)
    return fields


def is_misread_by_bibtex(reference: Reference, field: str) -> bool:
    """Check whether BibTeX would split, abbreviate or sort any name in *field* wrongly."""
    names = reference.names(field)
    if any(name.marks or name.is_bold or name.as_printed() != name for name in names):
        return True
    raw = reference.fields.get(field, "")
    typed = split_list(raw)
    if len(typed) != len(names) + names.others or _MISREAD.search(raw):
        return True
    # With no comma, BibTeX takes the last word for the family name.
    pairs = zip(typed, names, strict=False)
    return any(
        "," not in source and name.given and source.startswith(f"{name.family} ")
        for source, name in pairs
    )


def trace_faults(
    reference: Reference, asked_for: Iterable[str], faults: Iterable[FieldFault]
) -> tuple[list[FieldUse], list[FieldFault]]:
    """Find the .bib fields that caused the LaTeX errors (*faults*) in a formatted reference.

    *asked_for* names the fields that the style read. Return two lists: the fields to check for
    errors, and the errors that no field explains. Those must come from the style itself.
    """
    uses: list[FieldUse] = [(field, "names") for field in PERSON_FIELDS]
    untraced = {fault.message: fault for fault in faults}
    if not untraced:
        return uses, []
    printed = set(untraced)
    asked = {FIELD_ALIASES.get(name.lower(), name.lower()) for name in asked_for}
    asked |= {name.replace("title", "subtitle") for name in asked}  # Titles include subtitles.
    for field in reference.fields:
        if FIELD_ALIASES.get(field, field) in asked:
            for fault in reference.faults_in((field, "text")):
                if fault.message in printed:
                    uses.append((field, "text"))
                    untraced.pop(fault.message, None)
    return list(dict.fromkeys(uses)), list(untraced.values())


def _is_biblatex(reference: Reference) -> bool:
    return "date" in reference.fields and "year" not in reference.fields


def _translate(reference: Reference, fields: dict[str, str]) -> None:
    """Add the BibTeX equivalents of BibLaTeX's fields to *fields*, in place."""
    for bibtex_name, biblatex_name in FIELD_ALIASES.items():
        # In a BibTeX entry, "location" is where a conference met, and is not printed.
        if biblatex_name in fields and (biblatex_name != "location" or _is_biblatex(reference)):
            fields.setdefault(bibtex_name, fields[biblatex_name])
    if "school" in fields and reference.type == "report":
        fields.setdefault("institution", fields["school"])
    if fields.get("type") in _TYPE_TERMS and (term := _TYPE_TERMS[fields.pop("type")]):
        fields["type"] = term
    if not _is_biblatex(reference):
        return
    for stem in ("", "book"):
        if stem + "title" in fields and stem + "subtitle" in fields:
            fields[stem + "title"] += ": " + fields.pop(stem + "subtitle")
    if (date := reference.date()) and not date.is_loose():
        last = date.end.year if date.end else None
        years = dict.fromkeys(str(year) for year in (date.year, last) if year is not None)
        if year := escape(date.literal) or "--".join(years):
            fields["year"] = year
        if date.month and len(years) == 1:
            fields.setdefault("month", MONTHS[date.month - 1])
