"""Cuts JSON or YAML into items, so that a broken one costs no other."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

_TOKEN = re.compile(r'"(?:[^"\\\n]|\\.)*"?|(?P<indent>^[ \t]*)?\{|\}', re.MULTILINE)
_WRAPPER = re.compile(r'\s*\{\s*"(?:references|items)"\s*:\s*\[')
_STRAY = re.compile(r"[^\s,\[\]}]")
_YAML_ITEM = re.compile(r"^ *-(?=\s)", re.MULTILINE)
_MOST_GROWTH = 20
"""How many times as long as its text aliases may make a YAML file."""


class RawItem(NamedTuple):
    """One item, or what is wrong where one should be."""

    offset: int
    data: Any = None
    """Numbers are kept as they are typed, as strings."""
    fault: str = ""


def json_pieces(text: str) -> Iterator[RawItem]:
    """The items of a list, of an object with ``references`` or ``items``, or the only item."""
    end = wrapper.end() if (wrapper := _WRAPPER.match(text)) else 0
    for start, stop in [*_objects(text, end), (len(text), len(text))]:
        if stray := _STRAY.search(text, end, start):
            fault = "this is no CSL item; remove it, or put it in braces"
            yield RawItem(stray.start(), fault=fault)
        if start < stop:
            piece = _json_piece(text[start:stop])
            yield piece._replace(offset=start + piece.offset)
        end = stop


def _json_piece(text: str) -> RawItem:
    try:
        return RawItem(0, json.loads(text, parse_int=str, parse_float=str, strict=False))
    except json.JSONDecodeError as error:
        return RawItem(error.pos, fault=_left_out("JSON", error.msg))
    except RecursionError:
        return RawItem(0, fault=_left_out("JSON", "nested too deeply"))


def _objects(text: str, start: int) -> Iterator[tuple[int, int]]:
    """Where each outermost object starts and ends. In broken JSON, indentation tells too."""
    is_broken = bool(_json_piece(text).fault)
    depth, indent = 0, None
    for token in _TOKEN.finditer(text, start):
        if token[0] == "}" and depth:
            depth -= 1
            if not depth:
                yield start, token.end()
        elif token[0].lstrip() == "{":
            if depth and is_broken and indent is not None and token["indent"] == indent:
                yield start, token.start() - 1
                depth = 0
            if not depth:
                start, indent = token.end() - 1, token["indent"]
            depth += 1
    if depth:
        yield start, len(text)


def yaml_pieces(text: str) -> Iterator[RawItem]:
    """The same for YAML. Without PyYAML, it raises ``ImportError``."""
    pieces = _yaml_pieces(text)
    if not any(piece.fault for piece in pieces) or not (first := _YAML_ITEM.search(text)):
        yield from pieces
        return
    starts = [item.start() for item in _YAML_ITEM.finditer(text) if item[0] == first[0]]
    parts = [
        piece._replace(offset=start + piece.offset)
        for start, stop in pairwise([*starts, len(text)])
        for piece in _yaml_pieces(text[start:stop])
    ]
    yield from parts
    if not any(piece.fault for piece in parts):
        yield from (piece for piece in pieces if piece.fault)


def _yaml_pieces(text: str) -> list[RawItem]:
    import yaml

    room = _MOST_GROWTH * len(text)

    # Only nodes are composed, so no tag is obeyed, and "no" and "010" stay text.
    def data(node: Any) -> Any:
        nonlocal room
        room -= 1 + len(node.value)
        if room < 0:
            raise RecursionError
        if node.id == "scalar":
            return None if not node.style and node.value in ("~", "null") else node.value
        if node.id == "sequence":
            return list(map(data, node.value))
        own = {str(data(name)): data(value) for name, value in node.value}
        return own.pop("<<") | own if isinstance(own.get("<<"), dict) else own

    pieces: list[RawItem] = []
    try:
        for node in yaml.compose_all(text, yaml.BaseLoader):
            if node.id == "mapping":
                node = next((v for name, v in node.value if name.value == "references"), node)
            items = node.value if node.id == "sequence" else [node]
            pieces += (RawItem(item.start_mark.index, data(item)) for item in items if item.value)
    except (yaml.YAMLError, ValueError, OverflowError) as error:
        mark = getattr(error, "problem_mark", None)
        reason = getattr(error, "problem", None) or "a character that is not allowed"
        return [RawItem(mark.index if mark else 0, fault=_left_out("YAML", reason))]
    except RecursionError:
        return [RawItem(0, fault=_left_out("YAML", "too much nesting, or too many aliases"))]
    return pieces


def _left_out(language: str, reason: str) -> str:
    return f"this item cannot be read as {language} ({reason}) and is left out; correct it"
