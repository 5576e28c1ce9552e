"""A refsection's works and citations as a document for pandoc, and what pandoc makes of it."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

from ....csljson.items import CslItem
from ....locales.locale import find_locale
from ....locales.work_language import is_in_script_of, named_language
from ....model.reference import Reference
from ....text.rich import Text, concat, replace_spans, rewrite, span
from ...native.wording import Wording
from ...options import Options
from ...protocol import Context
from ..doi_links import DoiLinks
from .file import CslFile, StyleVariant
from .items import csl_item
from .pandoc import Job, Pandoc
from .quotes import PROBE, punctuates_inside
from .text import PandocText

_PLAIN_KEY = re.compile(r"[A-Za-z0-9][A-Za-z0-9_:.-]*")
_GAP = "__gap"
_NO_WORK = "__-"
_LANGUAGE = re.compile(r"[a-z]{2,3}(?:-[A-Z][a-z]{3})?(?:-[A-Z]{2})?(?![A-Za-z])")


class CitedItem(NamedTuple):
    """One work in a citation, with no more than pandoc is told of it."""

    key: str
    is_known: bool
    mode: str
    prefix: Text
    suffix: Text
    is_first: bool = False
    """It must be printed as a first citation, even if an earlier page has cited the work."""


class PandocCitation(NamedTuple):
    """One citation. An *aside* stands after a word in a footnote."""

    items: tuple[CitedItem, ...]
    aside: bool
    note_number: int = 0
    """A number that tells pandoc how far apart citations are. No reader sees it."""


class Request(NamedTuple):
    """What one document is to format."""

    works: Sequence[Reference]
    citations: Sequence[PandocCitation]
    positions: Mapping[str, int] | None
    """Each work's number in the list. Without these, the style sorts the list."""
    language: str
    dashes: bool = False
    all_names: bool = False
    adds_initials: bool = True


class Result(NamedTuple):
    """What pandoc has made of one document."""

    citations: list[Text]
    entries: dict[str, Text]
    """By key, in the order of the style's list."""
    above: dict[str, str]
    """For each key, the work that stood above its entry, which decides on a dash for its names."""
    punctuates_inside_quotes: bool


class Setup:
    """What the documents of one refsection share."""

    def __init__(self, pandoc: Pandoc, file: CslFile, options: Options, context: Context) -> None:
        self.pandoc = pandoc
        self.file = file
        self.options = options
        self.context = context
        own = options.language if isinstance(options.language, str) else file.locale
        match = _LANGUAGE.match((own or context.language).replace("_", "-"))
        self.language = "en-US" if not match or match[0] == "en" else match[0]
        """The language of the list."""
        self.wording = Wording(options, self.language)
        self._items: dict[str, dict[str, Any]] = {}

    def language_of(self, work: Reference) -> str:
        """Return the language whose terms a work is printed with."""
        code = self.language.partition("-")[0]
        if self.file.layout_languages:
            own = named_language(work).partition("-")[0]
            if own != code and own in self.file.layout_languages:
                return own
        return self.language if is_in_script_of(code, work.fields) else "en-US"

    def item(self, work: Reference) -> dict[str, Any]:
        """Return a work as a CSL item."""
        if work.key not in self._items:
            language = self.language_of(work)
            locale = self.wording.locale if language == self.language else find_locale(language)
            item = csl_item(work, self.file, locale, self.language)
            self._items[work.key] = item | {"id": _identifier(work.key)}
        return self._items[work.key]


class Document:
    """A list of works and the citations of them, handed to pandoc as soon as it is made."""

    def __init__(self, setup: Setup, request: Request) -> None:
        works, citations, positions = request.works, request.citations, request.positions
        self._setup, self._citations = setup, citations
        self._links = DoiLinks(works)
        self._keys = keys = {_identifier(work.key): work.key for work in works}
        self._unknown: dict[str, str] = {}
        self._convert = PandocText(keys, self._unknown, [])
        self._result: Result | None = None

        # pandoc reads the tags in items from CSL files itself. Rich text has to go as metadata.
        typed = [setup.item(work) for work in works if isinstance(work.origin(), CslItem)]
        mapped = [setup.item(work) for work in works if not isinstance(work.origin(), CslItem)]
        names = list(keys)
        if positions:
            by_position = {positions[key]: name for name, key in keys.items()}
            names = [by_position.get(n, f"{_GAP}{n}") for n in range(1, max(by_position) + 1)]
            mapped += ({"id": name, "type": "document"} for name in names if name not in keys)
        # pandoc numbers works in the order in which it meets them.
        opening = [_cite([_item(name)]) for name in names] if positions else []
        self._start = len(opening)
        blocks = list(map(self._citation, citations))
        probe = [_cite([_item(_NO_WORK, suffix=PROBE)])] if citations else []
        meta = {
            "lang": {"t": "MetaString", "c": request.language},
            "link-citations": {"t": "MetaBool", "c": True},
            "nocite": {"t": "MetaBlocks", "c": [_cite(list(map(_item, names)))]},
            "references": self._convert.metadata(mapped),
        }
        variant = StyleVariant(
            request.language,
            sorts=positions is None,
            dashes=request.dashes,
            compact=setup.options.changes().get("compact"),
            all_names=request.all_names,
            adds_initials=request.adds_initials,
        )
        job = Job(setup.file.source(variant), typed, meta, opening + blocks + probe, len(works))
        self._job = setup.pandoc.submit(job, setup.context.cache)

    def result(self) -> Result:
        """Return the citations and the list, or raise ``PandocError``."""
        if self._result is None:
            pandoc, context = self._setup.pandoc, self._setup.context
            self._result = self._read(pandoc.result(self._job, context.cache, context.progress))
        return self._result

    def _read(self, blocks: list[Any]) -> Result:
        end = self._start + len(self._citations)
        list_start = end + 1 if self._citations else end
        items = (
            item["c"]
            for block in blocks[list_start:]
            for item in block["c"][1]
            if item["t"] == "Div"
        )
        listed = {attributes[0].removeprefix("ref-"): content for attributes, content in items}
        entries = {
            self._keys[name]: self._text(content)
            for name, content in listed.items()
            if name in self._keys
        }
        citations = [
            self._text(_cite_in_note(block) if citation.aside else [block])
            for citation, block in zip(self._citations, blocks[self._start : end], strict=True)
        ]
        if self._setup.file.prints_note_numbers:
            citations = list(_with_note_numbers(citations, self._citations))
        above = dict(zip(entries, ["", *entries], strict=False))
        probed = self._convert.text(blocks[end:list_start])
        return Result(citations, entries, above, punctuates_inside(probed))

    def _text(self, nodes: list[Any]) -> Text:
        return self._links.fix_links(self._convert.text(nodes))

    def _citation(self, citation: PandocCitation) -> dict[str, Any]:
        items = []
        for key, is_known, mode, prefix, suffix, _ in citation.items:
            name = _identifier(key)
            if not is_known:
                self._unknown[name := "__" + name] = key
            item = _item(name, mode, self._convert.note(prefix), self._convert.note(suffix))
            items.append(item | {"citationNoteNum": citation.note_number})
        return _cite(items, citation.aside)


def _with_note_numbers(
    texts: Sequence[Text], citations: Sequence[PandocCitation]
) -> Iterator[Text]:
    """Turn each number of a work's first note into a span whose value is the work's key."""
    first: dict[str, str] = {}
    for text, citation in zip(texts, citations, strict=True):
        numbers = [first.setdefault(item.key, str(citation.note_number)) for item in citation.items]
        for item, number in zip(citation.items, numbers, strict=True):
            text = replace_spans(text, "work", partial(_with_note_number, item.key, number))
        yield text


def _with_note_number(key: str, number: str, work: Text) -> Text:
    def marked(words: str) -> Text:
        before, found, after = words.partition(number)
        return concat(before, span("note-number", found, key), after)

    return rewrite(work, marked, {"note-number": concat}) if work.value == key else work


def _identifier(key: str) -> str:
    """Return what pandoc calls the work with this key."""
    return key if _PLAIN_KEY.fullmatch(key) else "_" + key.encode(errors="replace").hex()


def _item(
    name: str, mode: str = "NormalCitation", prefix: Sequence[Any] = (), suffix: Sequence[Any] = ()
) -> dict[str, Any]:
    return {
        "citationId": name,
        "citationPrefix": prefix,
        "citationSuffix": suffix,
        "citationMode": {"t": mode},
        "citationNoteNum": 0,
        "citationHash": 0,
    }


def _cite(items: list[Any], aside: bool = False) -> dict[str, Any]:
    """A paragraph with one citation. An *aside* stands after a word in a footnote."""
    inlines: list[Any] = [{"t": "Cite", "c": [items, []]}]
    if aside:
        sentence = {"t": "Para", "c": [{"t": "Str", "c": "See"}, {"t": "Space"}, *inlines]}
        inlines = [{"t": "Note", "c": [sentence]}]
    return {"t": "Para", "c": inlines}


def _cite_in_note(paragraph: Mapping[str, Any]) -> list[Any]:
    """The citation in what pandoc has made of an aside."""
    sentences = (block for node in paragraph["c"] if node["t"] == "Note" for block in node["c"])
    return [node for sentence in sentences for node in sentence["c"] if node["t"] == "Cite"]
