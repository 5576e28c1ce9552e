"""Gives an entry the fields of the parents that its ``crossref`` and ``xdata`` name."""

from collections.abc import Iterator

from ..model.reference import Origin
from ..model.schema import FIELDS, entry_type, lineage
from ..model.source import LibraryView
from ..problems import Problem, ProblemKind
from .entries import BibEntry

_MAX_ANCESTORS = 64
_LINK_FIELDS = ("xdata", "crossref", "xref")
_TITLE_FIELDS = ("title", "subtitle", "titleaddon")
_TITLE_VARIANTS = ("shorttitle", "sorttitle", "indextitle", "indexsorttitle")


def with_inherited(library: LibraryView, key: str) -> Origin:
    """Return the entry for *key*, with the fields inherited through ``crossref`` and ``xdata``.

    Results for parents are not cached. Where a cycle is broken depends on the starting entry, so a
    cache would make an entry's fields depend on the order of lookups.
    """
    return _inherit(library, key, (), iter(range(_MAX_ANCESTORS)))


def _inherit(
    library: LibraryView, key: str, descendants: tuple[str, ...], visits: Iterator[int]
) -> Origin:
    entry = library.origin(key)
    if not isinstance(entry, BibEntry) or entry.values.keys().isdisjoint(_LINK_FIELDS):
        return entry
    entry, descendants = entry.copy(), (*descendants, key)
    links = [("xdata", name.strip()) for name in entry.values.get("xdata", "").split(",")]
    links += [(field, entry.values.get(field, "")) for field in ("crossref", "xref")]
    for field, name in links:
        if not name:
            continue
        found = library.locate(name)
        if not found:
            message = f"has the {field} {name!r}, but no entry has that key; add it"
            entry.report(ProblemKind.MISSING_KEY, message, field)
        if not found or field == "xref":
            continue
        parent_library, parent_key = found
        parent = parent_library.origin(parent_key)
        if not isinstance(parent, BibEntry) and parent.body is None:
            message = f"has the {field} {name!r}, which is not in a .bib file; move it to one"
            entry.report(ProblemKind.MISSING_KEY, message, field)
        elif parent_library is library and parent_key in descendants:
            # Report the same entry for every member of the cycle, so that there is only one
            # warning.
            first = library.origin(min(descendants[descendants.index(parent_key) :]))
            message = f"entry {first.key!r} inherits from itself; remove a link"
            link = "crossref" if "crossref" in first.values else "xdata"
            entry.problems.append(Problem(ProblemKind.CYCLE, message, first.place(link)))
        elif next(visits, None) is None:
            message = f"leads to more than {_MAX_ANCESTORS} parents; shorten the chain"
            entry.report(ProblemKind.LIMIT, message, field)
            break
        else:
            parent = _inherit(
                parent_library, parent_key, descendants if parent_library is library else (), visits
            )
            if field == "crossref":
                sources = _crossref_fields(parent.type, parent.values, entry.type, entry.values)
            else:
                sources = {name: name for name in parent.values if name not in ("ids", "xdata")}
            entry.inherit(parent, sources)
    return entry


def _crossref_fields(
    parent_type: str, parent: dict[str, str], child_type: str, child: dict[str, str]
) -> dict[str, str]:
    """Return the fields that a child entry inherits by ``crossref``.

    The result maps the child's field names to the parent's, such as ``{"booktitle": "title"}``.
    """
    sources = {name: name for name in parent if name not in FIELDS or FIELDS[name].inherited}
    prefix = entry_type(parent_type).title_becomes
    is_part = parent_type in entry_type(child_type).part_of
    if not is_part:
        # BibTeX has no @collection, so its files put chapters and papers in a @book.
        in_book = child_type in ("incollection", "inproceedings")
        prefix = "book" if in_book and parent_type in ("book", "proceedings", "collection") else ""
        if "booktitle" in parent:
            prefix = ""
    if prefix:
        for name in (*_TITLE_FIELDS, *_TITLE_VARIANTS):
            if sources.pop(name, None) and name in _TITLE_FIELDS:
                sources[prefix + name] = name
    if is_part and lineage(child_type)[-1].name == "inbook" and "author" in parent:
        sources["bookauthor"] = "author"
    # The child's own date blocks the parent's, whether it is given as "date" or as "year".
    if "date" in child:
        for name in ("year", "month", "day"):
            sources.pop(name, None)
    elif "year" in child:
        sources.pop("date", None)
    return {name: source for name, source in sources.items() if name not in child}
