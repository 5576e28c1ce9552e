"""Moves a value that exporters put in the wrong field to where styles look for it."""

from __future__ import annotations

from ..model.reference import Reference
from .native.page_ranges import is_total

_WHOLE_WORKS = ("book", "booklet", "collection", "manual", "proceedings", "report", "thesis")
_CONTAINERS = {
    "article": ("journaltitle", "booktitle"),
    "inproceedings": ("booktitle", "journaltitle"),
    "incollection": ("booktitle", "journaltitle"),
}


def with_page_total(reference: Reference) -> Reference:
    """The work with its ``pages`` as ``pagetotal``, if it is a whole book and they are a number."""
    fields = reference.fields
    if "pages" not in fields or "chapter" in fields or "pagetotal" in fields:
        return reference
    if reference.base_type not in _WHOLE_WORKS or not is_total(reference.plain("pages")):
        return reference
    return reference.with_fields({"pagetotal": fields["pages"], "pages": ""})


def with_container(reference: Reference) -> Reference:
    """An article that has only a ``booktitle`` gets it as its journal, and the other way round."""
    wanted, other = _CONTAINERS.get(reference.type, ("", ""))
    if other not in reference.fields or wanted in reference.fields:
        return reference
    return reference.with_fields({wanted: reference.fields[other]})
