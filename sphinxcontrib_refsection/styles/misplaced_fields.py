"""Finds values that exporters put in the wrong field, for the layouts that come with the package.

A user's layout gets the fields as the entry has them.
"""

from __future__ import annotations

from ..model.reference import Reference
from ..text.addresses import is_linkable
from .native.page_ranges import is_total

_WHOLE_WORKS = ("book", "booklet", "collection", "manual", "proceedings", "report", "thesis")
_CONTAINERS = {
    "article": ("journaltitle", "booktitle"),
    "inproceedings": ("booktitle", "journaltitle"),
    "incollection": ("booktitle", "journaltitle"),
}


def with_page_total(reference: Reference) -> Reference:
    """Copy ``pages`` to ``pagetotal`` if the work is a whole book and they are a number."""
    fields = reference.fields
    if "pages" not in fields or "chapter" in fields or "pagetotal" in fields:
        return reference
    if reference.base_type not in _WHOLE_WORKS or not is_total(reference.plain("pages")):
        return reference
    return reference.with_fields({"pagetotal": fields["pages"]})


def with_container(reference: Reference) -> Reference:
    """Copy an article's ``booktitle`` to its missing journal, and the other way round."""
    wanted, other = _CONTAINERS.get(reference.type, ("", ""))
    if other not in reference.fields or wanted in reference.fields:
        return reference
    return reference.with_fields({wanted: reference.fields[other]})


def has_eprint_as_journal(reference: Reference) -> bool:
    """Tell whether an article's journal gives its eprint too, as "arXiv:2101.99999 [cs]" does."""
    if "eprint" not in reference.fields or reference.base_type != "article":
        return False
    number = reference.verbatim("eprint").rpartition(":")[2]
    return len(number) > 4 and number in reference.plain("journaltitle")


def has_url_as_doi(reference: Reference) -> bool:
    """Tell whether the field ``doi`` holds a web address that is no DOI."""
    return (
        "doi" in reference.fields and not reference.doi and is_linkable(reference.verbatim("doi"))
    )
