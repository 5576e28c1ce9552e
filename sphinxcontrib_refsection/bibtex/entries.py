"""One entry's fields: its own, with @string and ``#`` worked out, and those that it inherits."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Mapping, Sequence
from copy import copy
from typing import TypeAlias
from unicodedata import category, normalize

from .. import limits
from ..latex.escapes import unescape
from ..model.dates import MONTHS
from ..model.reference import implied_fields
from ..model.schema import FIELD_ALIASES, FIELDS, TYPE_ALIASES, entry_type, lineage
from ..problems import Location, Problem, ProblemKind
from ..text.addresses import bare_doi, is_linkable
from .blocks import Block
from .fields import Value
from .source import Source

_LINE_JOIN = re.compile(r"(?:^|(?<=[{}]))%[ \t]*\n[ \t]*")
_SPACES = re.compile(r"[ \t\n\v\f\x85\u2028\u2029]+")
_UNPRINTABLE = re.compile("[\0-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_MAYBE_ACCENTS = re.compile(r"[^\0-\u02ff\w]{30}")


_TITLE_FIELDS = ("title", "subtitle", "titleaddon")
_TITLE_VARIANTS = ("shorttitle", "sorttitle", "indextitle", "indexsorttitle")


class BibEntry:
    """An entry of a .bib file, and the ``Origin`` of its reference."""

    __slots__ = (
        "_block", "_file", "_places", "body", "inherited", "key", "problems", "raw_type", "source",
        "type", "typed_names", "values",
    )  # fmt: skip

    def __init__(self, source: Source, block: Block, strings: Strings, position: Position) -> None:
        self._file = source
        self._block = block
        self.key = block.key
        self.raw_type = block.type
        self.type = (
            TYPE_ALIASES[block.type].stands_for if block.type in TYPE_ALIASES else block.type
        )
        self.source = source.id
        self.body = source.manual[0] if source.manual else None
        self.inherited: dict[str, tuple[BibEntry, str]] = {}
        """For each inherited field, the entry and the field where it was written."""
        self._places: dict[str, list[Location]] | None = None
        fields, self.problems = source.fields(block)
        self.typed_names: Sequence[str] = [name for name, _ in fields]
        values: dict[str, str] = {}
        counts: dict[str, int] = {}
        for name, value in fields:
            repeat = counts[name] = counts.get(name, -1) + 1
            text, undefined = strings.evaluate(value, position)
            for string in undefined:
                message = undefined_string(f"entry {block.key!r}", string, strings)
                place = self.place(name, repeat)
                self.problems.append(
                    Problem(ProblemKind.BIB_SYNTAX, message, place, f"@string {string}")
                )
            if text is None:
                size = limits.FIELD_LENGTH >> 20
                self.report(
                    ProblemKind.LIMIT,
                    f"has more than {size} MB in {name!r}, which is left out; shorten it",
                    name,
                    repeat,
                )
            elif (text := tidy(text)) and values.setdefault(name, text) != text:
                self.report(
                    ProblemKind.BIB_SYNTAX,
                    f"repeats the field {name!r}, and the first is used; remove one",
                    name,
                    repeat,
                )
        if "doi" in values and not bare_doi(unescape(values["doi"])):
            self._misplaced_doi(values)
        if source.manual and source.manual[1]:
            values["bibmark"] = source.manual[1]
        self.values = _with_biblatex_names(values)
        for name, text in implied_fields(block.type, values).items():
            self.values.setdefault(name, text)

    def _misplaced_doi(self, values: dict[str, str]) -> None:
        typed = values["doi"]
        if is_linkable(unescape(typed)):
            values.setdefault("url", typed)
        else:
            message = f"has {typed[:60]!r} as its doi, which is no DOI and gets no link"
            mend = "give one such as 10.1000/182, or remove the field"
            self.report(ProblemKind.BIB_SYNTAX, f"{message}; {mend}", "doi")

    def report(self, kind: ProblemKind, message: str, field: str, repeat: int = 0) -> None:
        """Add a problem at the line of *field*."""
        message = f"entry {self.key!r} {message}"
        self.problems.append(Problem(kind, message, self.place(field, repeat)))

    def links(self) -> list[tuple[str, str]]:
        """The fields that name other entries, each with one key, in order of inheritance."""
        links = [("xdata", key.strip()) for key in self.values.get("xdata", "").split(",")]
        links += [(field, self.values.get(field, "")) for field in ("crossref", "xref")]
        return [link for link in links if link[1]]

    def copy(self) -> BibEntry:
        """A copy that can inherit without changing this one."""
        other = copy(self)
        other.values, other.inherited = dict(self.values), {}
        other.problems = list(self.problems)
        return other

    def inherit(self, parent: BibEntry, sources: dict[str, str]) -> None:
        """Take the fields of *parent* that *sources* has as values, under its keys."""
        self.problems += parent.problems
        for name, source in sources.items():
            self.values[name] = parent.values[source]
            self.inherited[name] = parent.inherited.get(source, (parent, source))
            if name in FIELDS and FIELDS[name].bibtex in parent.typed_names:
                self.typed_names = [*self.typed_names, FIELDS[name].bibtex]

    def place(self, field: str = "", repeat: int = 0) -> Location:
        """Where *field* was written, or else where the entry starts."""
        if not field:
            return self._file.place(self._block)
        if field in self.inherited:
            parent, source = self.inherited[field]
            return parent.place(source)
        if self._places is None:
            self._places = self._file.field_places(self._block)
        alias = FIELDS[field].bibtex if field in FIELDS else ""
        places = self._places.get(field) or self._places.get(alias, [])
        return places[repeat] if repeat < len(places) else self.place()


def _with_biblatex_names(values: dict[str, str]) -> dict[str, str]:
    """Where both names of a field are given, each keeps its own value."""
    renamed = {}
    for name, value in values.items():
        alias = FIELD_ALIASES.get(name, name)
        renamed[name if alias in values else alias] = value
    return renamed


def tidy(text: str) -> str:
    """*text* on one line, with single spaces, composed accents and no control characters."""
    if "  " in text or not text.isprintable():
        text = _UNPRINTABLE.sub("", _SPACES.sub(" ", _LINE_JOIN.sub("", text)))
    if not text.isascii():
        text = _MAYBE_ACCENTS.sub(_end_accents, text)
    return normalize("NFC", text.strip())


def _end_accents(run: re.Match[str]) -> str:
    """Normalising sorts a run of accents in quadratic time. An invisible joiner ends the run."""
    return run[0] + "\u034f" * all(category(one).startswith("M") for one in run[0])


def inherited_fields(
    parent_type: str, parent: Mapping[str, str], child_type: str, child: Mapping[str, str]
) -> dict[str, str]:
    """For each field that the child gains by ``crossref``, the parent's field that gives it."""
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


Position: TypeAlias = tuple[int, int]
"""The number of a source in its library, and an offset in its text."""

_MONTHS = {
    **{month[:3].lower(): month for month in MONTHS},
    **{month.lower(): month for month in MONTHS},
    "sept": "September",
}
# BibTeX's standard styles define these, so old files use them without a @string.
_JOURNALS = {
    "acmcs": "ACM Computing Surveys",
    "acta": "Acta Informatica",
    "cacm": "Communications of the ACM",
    "ibmjrd": "IBM Journal of Research and Development",
    "ibmsj": "IBM Systems Journal",
    "ieeese": "IEEE Transactions on Software Engineering",
    "ieeetc": "IEEE Transactions on Computers",
    "ieeetcad": "IEEE Transactions on Computer-Aided Design of Integrated Circuits",
    "ipl": "Information Processing Letters",
    "jacm": "Journal of the ACM",
    "jcss": "Journal of Computer and System Sciences",
    "scp": "Science of Computer Programming",
    "sicomp": "SIAM Journal on Computing",
    "tcs": "Theoretical Computer Science",
    "tocs": "ACM Transactions on Computer Systems",
    "tods": "ACM Transactions on Database Systems",
    "tog": "ACM Transactions on Graphics",
    "toms": "ACM Transactions on Mathematical Software",
    "toois": "ACM Transactions on Office Information Systems",
    "toplas": "ACM Transactions on Programming Languages and Systems",
}


class Strings:
    """The @string definitions of a library, each of which holds from its place on."""

    def __init__(self, outer: Strings | None) -> None:
        self._outer = outer
        self._definitions: dict[str, list[tuple[Position, str]]] = {}

    def define(self, name: str, text: str, position: Position) -> None:
        """Add a definition. They must come in reading order."""
        self._definitions.setdefault(name.lower(), []).append((position, text))

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._definitions

    def _look_up(self, name: str, position: Position | None) -> str | None:
        definitions = self._definitions.get(name, [])
        count = bisect_left(definitions, (position,)) if position else len(definitions)
        if count:
            return definitions[count - 1][1]
        if self._outer:
            return self._outer._look_up(name, None)
        return _MONTHS.get(name) or _JOURNALS.get(name)

    def evaluate(self, value: Value, position: Position) -> tuple[str | None, tuple[str, ...]]:
        """The text (``None`` if too long) and the undefined names, which stay as typed."""
        if len(value) == 1 and value[0][0] == "{" and len(value[0]) <= limits.FIELD_LENGTH:
            return value[0][1:-1], ()
        texts = []
        undefined = []
        for piece in value:
            if piece[0] in '{"':
                texts.append(piece[1:-1])
            elif (text := self._look_up(piece.lower(), position)) is not None:
                texts.append(text)
            else:
                texts.append(piece)
                if not piece[0].isdigit():
                    undefined.append(piece)
        if sum(map(len, texts)) > limits.FIELD_LENGTH:
            return None, ()
        return "".join(texts), tuple(undefined)


def undefined_string(user: str, name: str, strings: Strings) -> str:
    """The message for a @string that *user*, such as "entry 'ash'", cannot find."""
    if name in strings:
        return f"{user} uses the @string {name!r} before it is defined; move the definition up"
    return f"{user} uses the undefined @string {name!r}; define it, or put the text in braces"
