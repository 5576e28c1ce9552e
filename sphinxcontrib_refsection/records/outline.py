"""What reading a page yields: its citations, lists, toctrees and refsection boundaries.

These are plain records in reading order. ``serial`` ties a record to its place in the page, and
``only`` holds the conditions of the ``only`` and ``ifconfig`` directives around it.
"""

from collections.abc import Hashable, Mapping
from typing import Literal, NamedTuple, TypeAlias

from ..problems import Location, Problem
from ..styles.forms import PlaceInFootnote, Variant
from ..text.rich import EMPTY, Text

NOCITE = "nocite"
EVERYTHING = "*"
END_OF_PAGE, END_OF_PROJECT = -1, -2
"""The serials of the places after the last thing on a page, where no markup stands."""


Slot: TypeAlias = tuple[str, int]
"""A docname, and the serial of a record in that page's outline."""


class Mention(NamedTuple):
    """One key in a citation, with the notes around it."""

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
    """What an add-on keeps of a role of its own. It is plain data, whose ``repr`` says all."""
    syntax: Literal["role", "brackets", "bare"] = "role"
    """A bare ``@word`` is a citation only if the word is a key."""
    variant: Variant = Variant()
    opens_sentence: bool = False
    """It is in a footnote, and no word of its sentence comes before it."""
    section: str = ""
    """The title of the section around it."""
    documents: str = ""
    """The object in whose docstring it stands."""
    summarises: str = ""
    """The object whose docstring it was copied from, into a table of summaries."""
    mark_only: tuple[str, ...] = ()
    """The conditions round the mark of the footnote that it is in."""


class FootnoteMark(NamedTuple):
    """The mark of one of the page's own footnotes, which may end an "ibid."."""

    only: tuple[str, ...]


class UnreadCitation(NamedTuple):
    """A ``[@key]`` that is only text, since ``refsection_pandoc_citations`` is off."""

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
        """Whether the list shows some works of its refsection again, and so numbers none."""
        return bool(self.local or self.shorthands)

    @property
    def title_term(self) -> str:
        """The term that its title is by default."""
        return "shorthands" if self.shorthands else "references"


class Listing(NamedTuple):
    """One ``print-bibliography``."""

    serial: int
    location: Location
    only: tuple[str, ...]
    options: ListOptions
    addon: Hashable = None
    section: tuple[int, ...] = ()
    """For ``:local: section``, the serials of the citations in the section around it."""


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
    """The serial of the ``Open`` that this ends, unless it has ended or is left out."""


class Toctree(NamedTuple):
    """The pages that are read at this place."""

    only: tuple[str, ...]
    docnames: tuple[str, ...]


class BibFile(NamedTuple):
    """A .bib file that a page or conf.py adds."""

    location: Location
    only: tuple[str, ...]
    path: str
    source: str
    overrides: bool = False
    """Its entries are meant to replace any others that have their keys."""


class BibText(NamedTuple):
    """BibTeX that stands in a page."""

    location: Location
    only: tuple[str, ...]
    text: str
    source: str


class ManualEntry(NamedTuple):
    """One ``bib-entry``, whose reference is written by hand."""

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
    """Return the outlines with the citations in some slots replaced, or for ``None`` removed."""
    result = dict(outlines)
    for docname in {docname for docname, _ in replacements}:
        items = (
            replacements.get((docname, item.serial), item) if isinstance(item, Cite) else item
            for item in outlines[docname].items
        )
        result[docname] = outlines[docname]._replace(items=tuple(filter(None, items)))
    return result
