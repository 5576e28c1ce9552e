"""Builds a pandoc document from a refsection's works and citations, and reads pandoc's output."""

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
    """One work in a citation, reduced to the data that pandoc needs."""

    key: str
    is_known: bool
    mode: str
    prefix: Text
    suffix: Text
    is_first: bool = False
    """Whether to print it as a first citation, even if an earlier page has cited the work."""


class PandocCitation(NamedTuple):
    """One citation as it is sent to pandoc. ``aside`` means in mid-sentence in a footnote."""

    items: tuple[CitedItem, ...]
    aside: bool
    note_number: int = 0
    """A number that tells pandoc how far apart citations are. It is never printed."""


class Request(NamedTuple):
    """The works and citations to format in one pandoc document, and the options for doing so."""

    works: Sequence[Reference]
    citations: Sequence[PandocCitation]
    positions: Mapping[str, int] | None
    """Each work's number in the list, by key. If ``None``, the style sorts the list."""
    language: str
    dashes: bool = False
    all_names: bool = False
    adds_initials: bool = True


class Result(NamedTuple):
    """The formatted citations and list entries that pandoc returned for one document."""

    citations: list[Text]
    entries: dict[str, Text]
    """The formatted entries by key, in the order of the style's list."""
    above: dict[str, str]
    """For each key, the key of the entry above it, which decides if a dash replaces its names."""
    punctuates_inside_quotes: bool


class Setup:
    """The style, options, language and CSL items that all documents of one refsection share."""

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
        """Return the code of the language to use for terms such as "edited by" in a work's entry.

        This is normally the list's language. It is the work's own language if the style has a
        layout for that, and English if the work is not written in the script of the list's
        language.
        """
        code = self.language.partition("-")[0]
        if self.file.layout_languages:
            own = named_language(work).partition("-")[0]
            if own != code and own in self.file.layout_languages:
                return own
        return self.language if is_in_script_of(code, work.fields) else "en-US"

    def item(self, work: Reference) -> dict[str, Any]:
        """Return a work as a CSL item (a dict of CSL variables) with an id, and cache it."""
        if work.key not in self._items:
            language = self.language_of(work)
            locale = self.wording.locale if language == self.language else find_locale(language)
            item = csl_item(work, self.file, locale, self.language)
            self._items[work.key] = item | {"id": _identifier(work.key)}
        return self._items[work.key]


class Document:
    """One pandoc document with works and citations. Creating it queues the pandoc job."""

    def __init__(self, setup: Setup, request: Request) -> None:
        works, citations, positions = request.works, request.citations, request.positions
        self._setup, self._citations = setup, citations
        self._links = DoiLinks(works)
        self._keys = keys = {_identifier(work.key): work.key for work in works}
        self._unknown: dict[str, str] = {}
        self._convert = PandocText(keys, self._unknown, [])
        self._result: Result | None = None

        # pandoc reads the tags in items from CSL files itself. Rich text has to go as metadata.
        from_csl = [setup.item(work) for work in works if isinstance(work.origin(), CslItem)]
        converted = [setup.item(work) for work in works if not isinstance(work.origin(), CslItem)]
        names = list(keys)
        if positions:
            by_position = {positions[key]: name for name, key in keys.items()}
            names = [by_position.get(n, f"{_GAP}{n}") for n in range(1, max(by_position) + 1)]
            converted += ({"id": name, "type": "document"} for name in names if name not in keys)
        # pandoc numbers works in the order in which it meets them.
        opening = [_cite([_item(name)]) for name in names] if positions else []
        self._start = len(opening)
        blocks = list(map(self._citation, citations))
        probe = [_cite([_item(_NO_WORK, suffix=PROBE)])] if citations else []
        meta = {
            "lang": {"t": "MetaString", "c": request.language},
            "link-citations": {"t": "MetaBool", "c": True},
            "nocite": {"t": "MetaBlocks", "c": [_cite(list(map(_item, names)))]},
            "references": self._convert.metadata(converted),
        }
        variant = StyleVariant(
            request.language,
            sorts=positions is None,
            dashes=request.dashes,
            compact=setup.options.changes().get("compact"),
            all_names=request.all_names,
            adds_initials=request.adds_initials,
        )
        job = Job(setup.file.source(variant), from_csl, meta, opening + blocks + probe, len(works))
        self._job = setup.pandoc.submit(job, setup.context.cache)

    def result(self) -> Result:
        """Return the formatted citations and entries, running pandoc if needed.

        Raise ``PandocError`` if pandoc fails.
        """
        if self._result is None:
            pandoc, context = self._setup.pandoc, self._setup.context
            self._result = self._read(pandoc.result(self._job, context.cache, context.progress))
        return self._result

    def _read(self, blocks: list[Any]) -> Result:
        """Extract the citations and list entries from the blocks that pandoc returned."""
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
        """Convert pandoc's nodes to rich text, and fix the DOI links in it."""
        return self._links.fix_links(self._convert.text(nodes))

    def _citation(self, citation: PandocCitation) -> dict[str, Any]:
        """Return a pandoc paragraph that holds *citation*, and record its unknown keys."""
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
    """Yield each citation's text with the number in "see note 3" wrapped in a span.

    The span has the kind ``note-number``, and the cited work's key as its value. This lets the real
    footnote number replace pandoc's number later.
    """
    first: dict[str, str] = {}
    for text, citation in zip(texts, citations, strict=True):
        numbers = [first.setdefault(item.key, str(citation.note_number)) for item in citation.items]
        for item, number in zip(citation.items, numbers, strict=True):
            text = replace_spans(text, "work", partial(_with_note_number, item.key, number))
        yield text


def _with_note_number(key: str, number: str, work: Text) -> Text:
    """Wrap *number* in a ``note-number`` span inside *work*, if that is the span for *key*."""

    def marked(words: str) -> Text:
        before, digits, after = words.partition(number)
        return concat(before, span("note-number", digits, key), after)

    return rewrite(work, marked, {"note-number": concat}) if work.value == key else work


def _identifier(key: str) -> str:
    """Return the id to use in pandoc for a citation key. Unusual keys are hex-encoded."""
    return key if _PLAIN_KEY.fullmatch(key) else "_" + key.encode(errors="replace").hex()


def _item(
    name: str, mode: str = "NormalCitation", prefix: Sequence[Any] = (), suffix: Sequence[Any] = ()
) -> dict[str, Any]:
    """Return the JSON for one cited work in a pandoc ``Cite`` node. *name* is the work's id."""
    return {
        "citationId": name,
        "citationPrefix": prefix,
        "citationSuffix": suffix,
        "citationMode": {"t": mode},
        "citationNoteNum": 0,
        "citationHash": 0,
    }


def _cite(items: list[Any], aside: bool = False) -> dict[str, Any]:
    """Return the JSON for a pandoc paragraph that holds one citation of *items*.

    With *aside*, the citation is put in a footnote after a dummy word, so that pandoc formats it
    for the middle of a sentence.
    """
    inlines: list[Any] = [{"t": "Cite", "c": [items, []]}]
    if aside:
        sentence = {"t": "Para", "c": [{"t": "Str", "c": "See"}, {"t": "Space"}, *inlines]}
        inlines = [{"t": "Note", "c": [sentence]}]
    return {"t": "Para", "c": inlines}


def _cite_in_note(paragraph: Mapping[str, Any]) -> list[Any]:
    """Return the ``Cite`` nodes in a paragraph's footnote, without the words around them."""
    sentences = (block for node in paragraph["c"] if node["t"] == "Note" for block in node["c"])
    return [node for sentence in sentences for node in sentence["c"] if node["t"] == "Cite"]
