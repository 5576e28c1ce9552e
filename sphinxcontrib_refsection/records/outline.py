"""The records that describe a page: its citations, lists, toctrees and refsection boundaries.

A page's outline holds these records in reading order. Many records share two fields. ``serial`` is
the number of the record's placeholder node in the page. ``only`` holds the conditions of the
``only`` and ``ifconfig`` directives around that node.
"""

from collections.abc import Hashable, Mapping
from typing import Literal, NamedTuple, TypeAlias

from ..problems import Location, Problem
from ..styles.forms import PlaceInFootnote, Variant
from ..text.rich import EMPTY, Text

NOCITE = "nocite"
EVERYTHING = "*"
END_OF_PAGE, END_OF_PROJECT = -1, -2
"""Special serials for the end of a page and of the project, which have no placeholder node."""


Slot: TypeAlias = tuple[str, int]
"""A place in the project: a docname, and the serial of a record in that page's outline."""


class Mention(NamedTuple):
    """One key in a citation, with the text before and after it, such as "see" and "p. 3"."""

    key: str
    prefix: Text = EMPTY
    suffix: Text = EMPTY
    without_names: bool = False


class Cite(NamedTuple):
    """One use of a cite role, or one citation in pandoc's syntax."""

    serial: int
    location: Location
    only: tuple[str, ...]
    mentions: tuple[Mention, ...]
    form: str = ""
    settings: tuple[tuple[str, str | bool], ...] = ()
    in_heading: bool = False
    in_footnote: PlaceInFootnote = ""
    addon: Hashable = None
    """Extra data for a role of an add-on, such as ``compat``. Its ``repr`` must show all of it."""
    syntax: Literal["role", "brackets", "bare"] = "role"
    """How the citation was typed. A bare ``@word`` is a citation only if the word is a key."""
    variant: Variant = Variant()
    opens_sentence: bool = False
    """Whether the citation is in a footnote and is the first thing in its sentence."""
    section: str = ""
    """The title of the section that contains the citation."""
    documents: str = ""
    """The name of the object whose docstring contains the citation, if any."""
    summarises: str = ""
    """For a citation in an autosummary table, the object whose docstring it was copied from."""
    mark_only: tuple[str, ...] = ()
    """For a citation in a footnote, the ``only`` conditions around the reference to that note."""


class FootnoteMark(NamedTuple):
    """A reference to a footnote that the author wrote. It can rule out "ibid." after it."""

    only: tuple[str, ...]


class UnreadCitation(NamedTuple):
    """A ``[@key]`` that stays plain text because ``refsection_pandoc_citations`` is off."""

    location: Location
    only: tuple[str, ...]
    key: str


class Count(NamedTuple):
    """One use of the role ``count-bib-entries``."""

    serial: int
    location: Location
    only: tuple[str, ...]
    expression: str
    in_heading: bool = False


class ListOptions(NamedTuple):
    """The options of ``print-bibliography``."""

    default_title: bool = True
    show_all: bool = False
    filter: str = ""
    sorting: str = ""
    reversed: bool = False
    resume_after: int | Literal["auto"] | None = None
    label_prefix: str = ""
    group_by: str = ""
    local: bool | Literal["section"] = False
    refsection: str = ""
    bibtex: bool = False
    limit: int | None = None
    shorthands: bool = False
    links: tuple[str, ...] = ()
    abstract: bool = False

    @property
    def repeats_numbers(self) -> bool:
        """Return whether the list reuses the labels of its refsection instead of assigning any."""
        return bool(self.local or self.shorthands)

    @property
    def title_term(self) -> str:
        """Return the name of the locale term that gives the list its default title."""
        return "shorthands" if self.shorthands else "references"


class Listing(NamedTuple):
    """One use of the directive ``print-bibliography``."""

    serial: int
    location: Location
    only: tuple[str, ...]
    options: ListOptions
    addon: Hashable = None
    section: tuple[int, ...] = ()
    """For ``:local: section``, the serials of the citations in the section around the list."""


class Open(NamedTuple):
    """The start of a refsection."""

    serial: int
    location: Location
    only: tuple[str, ...]
    id: str = ""
    style: str = ""


class Close(NamedTuple):
    """The end of a refsection."""

    serial: int
    only: tuple[str, ...]
    opened: int
    """The serial of the matching ``Open``. Nothing ends if that refsection is not open."""


class Toctree(NamedTuple):
    """A toctree, whose pages come at this point in the reading order."""

    only: tuple[str, ...]
    docnames: tuple[str, ...]


class BibFile(NamedTuple):
    """A .bib file that a page or conf.py adds."""

    location: Location
    only: tuple[str, ...]
    path: str
    source: str
    overrides: bool = False
    """Whether the file's entries replace other entries with the same keys, without a warning."""


class BibText(NamedTuple):
    """BibTeX source from the body of an ``add-bib-resource`` directive."""

    location: Location
    only: tuple[str, ...]
    text: str
    source: str


class ManualEntry(NamedTuple):
    """One use of the directive ``bib-entry``, whose reference is written by hand."""

    location: Location
    only: tuple[str, ...]
    key: str
    body: Text
    mark: str


class Mistake(NamedTuple):
    """A mistake in the markup, kept so that it is reported on every build."""

    only: tuple[str, ...]
    problem: Problem


ResourceItem: TypeAlias = BibFile | BibText | ManualEntry
Item: TypeAlias = (
    Cite
    | FootnoteMark
    | Count
    | Listing
    | Open
    | Close
    | Toctree
    | ResourceItem
    | Mistake
    | UnreadCitation
)


class Outline(NamedTuple):
    """A page's title, and its records in reading order."""

    title: str
    items: tuple[Item, ...]


def replace_citations(
    outlines: Mapping[str, Outline], replacements: Mapping[Slot, Item | None]
) -> dict[str, Outline]:
    """Return a copy of *outlines* in which some citations are replaced or removed.

    *replacements* maps a citation's docname and serial to its new record, or to ``None`` to remove
    the citation.
    """
    result = dict(outlines)
    for docname in {docname for docname, _ in replacements}:
        items = (
            replacements.get((docname, item.serial), item) if isinstance(item, Cite) else item
            for item in outlines[docname].items
        )
        result[docname] = outlines[docname]._replace(items=tuple(filter(None, items)))
    return result
