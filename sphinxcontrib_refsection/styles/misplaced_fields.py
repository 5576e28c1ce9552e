"""Finds values that exporters put in the wrong field.

The built-in layouts get the corrected fields. A user's layout gets the entry's fields unchanged.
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
    """Return the reference with ``pages`` copied to ``pagetotal``, if it is a book's page count."""
    fields = reference.fields
    if "pages" not in fields or "chapter" in fields or "pagetotal" in fields:
        return reference
    if reference.base_type not in _WHOLE_WORKS or not is_total(reference.plain("pages")):
        return reference
    return reference.with_fields({"pagetotal": fields["pages"]})


def with_container(reference: Reference) -> Reference:
    """Return the reference with a missing ``journaltitle`` or ``booktitle`` copied from the other.

    An article needs ``journaltitle``. A paper in proceedings or in a collection needs
    ``booktitle``.
    """
    wanted, other = _CONTAINERS.get(reference.type, ("", ""))
    if other not in reference.fields or wanted in reference.fields:
        return reference
    return reference.with_fields({wanted: reference.fields[other]})


def has_eprint_as_journal(reference: Reference) -> bool:
    """Check whether an article's journal repeats its eprint number, as "arXiv:2101.99999" does."""
    if "eprint" not in reference.fields or reference.base_type != "article":
        return False
    number = reference.verbatim("eprint").rpartition(":")[2]
    return len(number) > 4 and number in reference.plain("journaltitle")


def has_url_as_doi(reference: Reference) -> bool:
    """Check whether the ``doi`` field holds a URL that is not a DOI."""
    return (
        "doi" in reference.fields and not reference.doi and is_linkable(reference.verbatim("doi"))
    )
