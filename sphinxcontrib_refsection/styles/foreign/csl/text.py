"""Converts between pandoc's rich text and ours.

pandoc ignores CSL's ``font-weight="light"``, and ``normal`` or ``baseline`` inside an element that
sets a font, so these never arrive here.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from itertools import groupby
from typing import Any, NamedTuple

from ....text.rich import EMPTY, Content, SpanKind, Text, concat, link, span, stripped, strong

_KINDS: dict[str, SpanKind] = {
    "Emph": "emph",
    "Strong": "strong",
    "SmallCaps": "smallcaps",
    "Superscript": "superscript",
    "Subscript": "subscript",
    "Strikeout": "",
    "Para": "",
    "Plain": "",
    "Note": "footnote",
}
_DISPLAYS = ("csl-block", "csl-left-margin", "csl-right-inline", "csl-indent")
_PLACEHOLDER_CLASS = "refsection-carried"
_FONTS = {kind: name for name, kind in _KINDS.items() if kind not in ("", "footnote")}


class PandocText(NamedTuple):
    """A converter between pandoc's JSON nodes and our rich text, for one document.

    Raw nodes in pandoc's output are dropped, and link targets are checked.
    """

    keys: Mapping[str, str]
    """A map from each work's id in pandoc to its citation key."""
    unknown: Mapping[str, str]
    """A map from the id in pandoc to the citation key, for keys that no entry has."""
    carried: list[Text]
    """The pieces, such as formulas, that pandoc only sees as placeholders."""

    def note(self, text: Text) -> list[Any]:
        """Convert the note before or after a cited work to pandoc's inline nodes.

        Parts with markup become placeholders, so that pandoc can only change the plain text.
        """
        return [
            inline
            for part in concat(text).parts
            for inline in (_words(part) if isinstance(part, str) else [self._placeholder(part)])
        ]

    def metadata(self, value: object) -> dict[str, Any]:
        """Convert a CSL item, or a value in one, to pandoc's metadata."""
        if isinstance(value, dict):
            return {"t": "MetaMap", "c": {k: self.metadata(v) for k, v in value.items()}}
        if isinstance(value, list):
            return {"t": "MetaList", "c": list(map(self.metadata, value))}
        if isinstance(value, bool):
            return {"t": "MetaBool", "c": value}
        if isinstance(value, Text) and any(isinstance(part, Text) for part in concat(value).parts):
            return {"t": "MetaInlines", "c": self._inlines(value)}
        return {"t": "MetaString", "c": str(value)}

    def _inlines(self, text: Text | str) -> list[Any]:
        """Convert rich text to pandoc's inline nodes, with placeholders for unsupported markup."""
        if isinstance(text, str):
            return _words(text)
        if text.kind not in ("", "nocase", "quote", "link", *_FONTS):
            return [self._placeholder(text)]
        # pandoc changes letter case word by word, so join adjacent strings into whole words.
        runs = groupby(text.parts, lambda part: isinstance(part, str))
        parts = (
            part
            for is_plain, run in runs
            for part in (["".join(map(str, run))] if is_plain else run)
        )
        inlines = [inline for part in parts for inline in self._inlines(part)]
        if text.kind == "nocase" or (text.kind == "link" and " " not in str(text)):
            inlines = [{"t": "Span", "c": [["", ["nocase"], []], inlines]}]
        if text.kind == "link":
            return [{"t": "Link", "c": [["", [], []], inlines, [text.value, ""]]}]
        if text.kind == "quote":
            return [{"t": "Quoted", "c": [{"t": "DoubleQuote"}, inlines]}]
        return [{"t": _FONTS[text.kind], "c": inlines}] if text.kind in _FONTS else inlines

    def _placeholder(self, piece: Text) -> dict[str, Any]:
        """Store *piece* and return a pandoc span that stands for it until ``text`` restores it."""
        attributes = [str(len(self.carried)), [_PLACEHOLDER_CLASS, "nocase"], []]
        self.carried.append(piece)
        return {"t": "Span", "c": [attributes, [{"t": "Str", "c": str(piece)}]]}

    def text(self, nodes: list[Any]) -> Text:
        """Convert pandoc's nodes to rich text, collapsing doubled spaces between them."""
        parts: list[Text | str] = []
        for part in concat(*map(self._node, nodes)).parts:
            if isinstance(part, str) and parts and isinstance(parts[-1], str):
                parts[-1] += part.lstrip(" ") if parts[-1].endswith(" ") else part
            else:
                parts.append(part)
        return concat(*parts)

    def _node(self, node: Mapping[str, Any]) -> Content:
        """Convert one pandoc node to rich text. A node of an unsupported type gives empty text."""
        kind, content = node["t"], node.get("c", ())
        match kind:
            case "Str":
                return str(content)
            case "Space" | "SoftBreak" | "LineBreak":
                return " "
            case "Code":
                return span("code", content[1])
            case "Quoted":
                marks = "‘’" if content[0]["t"] == "SingleQuote" else "“”"
                return concat(marks[0], self.text(content[1]), marks[1])
            case "Link":
                text, address = self.text(content[1]), content[2][0]
                key = self.keys.get(address.removeprefix("#ref-")) if address[:1] == "#" else None
                return span("work", text, key) if key else link(text, address)
            case "Span" | "Div":
                return self._span(content[0], content[1])
            case "Underline":
                runs = groupby(content, _is_undecorated)
                return concat(
                    *(span("" if bare else "underline", self.text(list(run))) for bare, run in runs)
                )
            case "Cite":
                return self.text(content[1])
        if kind not in _KINDS:
            return EMPTY
        text = self.text(content)
        if kind == "Strong" and (key := self.unknown.get(str(text).removesuffix("?"))):
            return strong(f"?{key}?")
        return span(_KINDS[kind], text)

    def _span(self, attributes: list[Any], nodes: list[Any]) -> Content:
        """Convert a pandoc ``Span`` or ``Div`` to rich text, according to its classes."""
        name, classes, _ = attributes
        if _PLACEHOLDER_CLASS in classes:
            return self.carried[int(name)]
        text = self.text(nodes)
        if "csl-left-margin" in classes:
            return concat(span("margin", stripped(text)), " ")
        if "csl-no-emph" in classes:
            return span("emph", text)  # Emphasis within emphasis is upright.
        is_block = any(display in classes for display in _DISPLAYS)
        return concat(" ", text, " ") if is_block else text


def _words(text: str) -> list[Any]:
    """Convert plain text to pandoc's ``Str`` and ``Space`` nodes."""
    words = filter(None, re.split("( )", text))
    return [{"t": "Space"} if word == " " else {"t": "Str", "c": word} for word in words]


def _is_undecorated(node: Mapping[str, Any]) -> bool:
    """Return whether a pandoc node is a span that turns off the underlining around it."""
    return node["t"] == "Span" and "nodecoration" in node["c"][0][1]
