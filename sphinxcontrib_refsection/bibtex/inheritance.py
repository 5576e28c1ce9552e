"""Gives an entry the fields of the parents that its ``crossref`` and ``xdata`` name."""

from collections.abc import Iterator

from ..model.reference import Origin
from ..model.schema import FIELDS, entry_type, lineage
from ..model.source import LibraryView
from ..problems import Problem, ProblemKind
from .entries import BibEntry

_MOST_ANCESTORS = 64
_LINK_FIELDS = ("xdata", "crossref", "xref")
_TITLE_FIELDS = ("title", "subtitle", "titleaddon")
_TITLE_VARIANTS = ("shorttitle", "sorttitle", "indextitle", "indexsorttitle")


def with_inherited(library: LibraryView, key: str) -> Origin:
    """Return the entry with this key, with all that it inherits.

    A parent's result is not kept: where a cycle is cut depends on the entry that was asked
    for, and no entry may read differently because another was read first.
    """
    return _inherit(library, key, (), iter(range(_MOST_ANCESTORS)))


def _inherit(
    library: LibraryView, key: str, heirs: tuple[str, ...], visits: Iterator[int]
) -> Origin:
    entry = library.origin(key)
    if not isinstance(entry, BibEntry) or entry.values.keys().isdisjoint(_LINK_FIELDS):
        return entry
    entry, heirs = entry.copy(), (*heirs, key)
    links = [("xdata", name.strip()) for name in entry.values.get("xdata", "").split(",")]
    links += [(field, entry.values.get(field, "")) for field in ("crossref", "xref")]
    for field, name in (link for link in links if link[1]):
        found = library.locate(name)
        if not found:
            message = f"has the {field} {name!r}, but no entry has that key; add it"
            entry.report(ProblemKind.MISSING_KEY, message, field)
        if not found or field == "xref":
            continue
        home, parent_key = found
        parent = home.origin(parent_key)
        if not isinstance(parent, BibEntry) and parent.body is None:
            message = f"has the {field} {name!r}, which is not in a .bib file; move it to one"
            entry.report(ProblemKind.MISSING_KEY, message, field)
        elif home is library and parent_key in heirs:
            # Each member of the cycle names the same one, which makes it one warning.
            first = library.origin(min(heirs[heirs.index(parent_key) :]))
            message = f"entry {first.key!r} inherits from itself; remove a link"
            link = "crossref" if "crossref" in first.values else "xdata"
            entry.problems.append(Problem(ProblemKind.CYCLE, message, first.place(link)))
        elif next(visits, None) is None:
            message = f"leads to more than {_MOST_ANCESTORS} parents; shorten the chain"
            entry.report(ProblemKind.LIMIT, message, field)
            break
        else:
            parent = _inherit(home, parent_key, heirs if home is library else (), visits)
            if field == "crossref":
                sources = _crossref_fields(parent.type, parent.values, entry.type, entry.values)
            else:
                sources = {n: n for n in parent.values if n not in ("ids", "xdata")}
            entry.inherit(parent, sources)
    return entry


def _crossref_fields(
    parent_type: str, parent: dict[str, str], child_type: str, child: dict[str, str]
) -> dict[str, str]:
    """Map each field that the child gains by ``crossref`` to the parent's field that gives it."""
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
    # A date is one thing, however it is written.
    if "date" in child:
        for name in ("year", "month", "day"):
            sources.pop(name, None)
    elif "year" in child:
        sources.pop("date", None)
    return {name: source for name, source in sources.items() if name not in child}
