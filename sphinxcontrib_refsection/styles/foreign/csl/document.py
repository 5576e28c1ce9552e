"""A refsection's works and citations as a document for pandoc, and what pandoc makes of it."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from ....model.reference import Reference
from ....text.rich import Text
from ...options import Options
from ...protocol import Context
from ..doi_links import DoiLinks
from .file import CslFile
from .pandoc import Job, Pandoc
from .quotes import PROBE, punctuates_inside
from .text import PandocText
from .works import WorkWriter, csl_item, identifier

_GAP = "__gap"
_NO_WORK = "__-"
_LANGUAGE = re.compile(r"[a-z]{2,3}(?:-[A-Z][a-z]{3})?(?:-[A-Z]{2})?(?![A-Za-z])")


class Item(NamedTuple):
    """One work in a citation, with no more than pandoc is told of it."""

    key: str
    is_known: bool
    mode: str
    prefix: Text
    suffix: Text


class PandocCitation(NamedTuple):
    """One citation. An *aside* stands after a word in a footnote."""

    items: tuple[Item, ...]
    aside: bool


class Result(NamedTuple):
    """What pandoc has made of one document."""

    citations: list[Text]
    entries: dict[str, Text]
    """By key, in the order of the style's list."""
    punctuates_inside_quotes: bool


class Setup(NamedTuple):
    """What the documents of one refsection share."""

    pandoc: Pandoc
    file: CslFile
    writer: WorkWriter
    options: Options
    context: Context

    def language(self) -> str:
        own = self.options.language
        code = (own if isinstance(own, str) else self.file.locale) or self.context.language
        match = _LANGUAGE.match(code.replace("_", "-"))
        return "en-US" if not match or match[0] == "en" else match[0]


class Document:
    """A list of works and the citations of them, handed to pandoc as soon as it is made.

    The style sorts the list, unless *positions* give each work its number in it.
    """

    def __init__(
        self,
        setup: Setup,
        works: Sequence[Reference],
        cites: Sequence[PandocCitation],
        positions: Mapping[str, int] | None,
        dashes: bool,
        all_names: bool,
    ) -> None:
        self._setup, self._cites = setup, cites
        self._links = DoiLinks(works)
        self._keys = keys = {identifier(work.key): work.key for work in works}
        self._unknown: dict[str, str] = {}
        self._convert = PandocText(keys, self._unknown, setup.writer.formulas, [])
        self._result: Result | None = None

        originals = {work.key: item for work in works if (item := csl_item(work))}
        entries = [setup.writer.entry(work) for work in works if work.key not in originals]
        names = list(keys)
        if positions:
            by_position = {positions[key]: name for name, key in keys.items()}
            names = [by_position.get(n, f"{_GAP}{n}") for n in range(1, max(by_position) + 1)]
            entries += (f"@misc{{{name},}}\n" for name in names if name not in keys)
        # pandoc numbers works in the order in which it meets them.
        opening = [_cite([_item(name)]) for name in names] if cites and positions else []
        self._start = len(opening)
        blocks = [_cite(list(map(self._item, cite.items)), cite.aside) for cite in cites]
        probe = [_cite([_item(_NO_WORK, suffix=PROBE)])] if cites else []
        meta = {
            "lang": {"t": "MetaString", "c": setup.language()},
            "link-citations": {"t": "MetaBool", "c": True},
            "nocite": {"t": "MetaBlocks", "c": [_cite(list(map(_item, names)))]},
        }
        compact = setup.options.changes().get("compact")
        style = setup.file.source(
            sort=positions is None, dashes=dashes, compact=compact, all_names=all_names
        )
        job = Job(style, "".join(entries), list(originals.values()), meta, opening + blocks + probe)
        self._job = setup.pandoc.submit(job, setup.context.cache)

    def result(self) -> Result:
        """The citations and the list as the style has them, or ``PandocError``."""
        if self._result is None:
            pandoc, context = self._setup.pandoc, self._setup.context
            self._result = self._read(pandoc.result(self._job, context.cache, context.progress))
        return self._result

    def _read(self, blocks: list[Any]) -> Result:
        end = self._start + len(self._cites)
        list_start = end + 1 if self._cites else end
        items = (
            item["c"]
            for block in blocks[list_start:]
            for item in block["c"][1]
            if item["t"] == "Div"
        )
        listed = {attributes[0].removeprefix("ref-"): content for attributes, content in items}
        return Result(
            [
                self._text(_cite_in_note(block) if cite.aside else [block])
                for cite, block in zip(self._cites, blocks[self._start : end], strict=True)
            ],
            {
                self._keys[name]: self._text(content)
                for name, content in listed.items()
                if name in self._keys
            },
            punctuates_inside(self._convert.text(blocks[end:list_start])),
        )

    def _text(self, nodes: list[Any]) -> Text:
        return self._links.mended(self._convert.text(nodes))

    def _item(self, item: Item) -> dict[str, Any]:
        name = identifier(item.key)
        if not item.is_known:
            self._unknown[name := "__" + name] = item.key
        inlines = self._convert.inlines
        return _item(name, item.mode, inlines(item.prefix), inlines(item.suffix))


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
