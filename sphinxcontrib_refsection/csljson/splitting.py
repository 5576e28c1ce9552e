"""Cuts JSON or YAML into items, so that a broken one costs no other."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from functools import cache
from itertools import pairwise
from typing import Any, NamedTuple

_TOKEN = re.compile(r'"(?:[^"\\\n]|\\.)*"?|(?P<indent>^[ \t]*)?\{|\}', re.MULTILINE)
_COLON = re.compile(r"\s*:")
_WRAPPER = re.compile(r'\s*\{\s*"(?:references|items)"\s*:\s*\[')
_STRAY = re.compile(r"[^\s,\[\]}]")
_YAML_ITEM = re.compile(r"^ *-(?=\s)", re.MULTILINE)
_ID = re.compile(r"""(?<![^\s{,])["']?id["']?\s*:""")
_MOST_GROWTH = 20
"""How many times as long as its text aliases may make a YAML file."""


class RawItem(NamedTuple):
    """One item, or something that is wrong in the file."""

    line: int
    """Counted from 0."""
    data: Any = None
    """Numbers are kept as they are typed, as strings."""
    fault: str = ""


def json_pieces(text: str) -> Iterator[RawItem]:
    """Yield the items of a list, of an object with ``references`` or ``items``, or the only one."""
    end = wrapper.end() if (wrapper := _WRAPPER.match(text)) else 0
    line = text.count("\n", 0, end)
    for start, stop in [*_objects(text, end), (len(text), len(text))]:
        if stray := _STRAY.search(text, end, start):
            fault = "this is no CSL item; remove it, or put it in braces"
            yield RawItem(line + text.count("\n", end, stray.start()), fault=fault)
        line += text.count("\n", end, start)
        if start < stop:
            for piece in _json_pieces(text[start:stop]):
                yield piece._replace(line=line + piece.line)
        line, end = line + text.count("\n", start, stop), stop


def _json_pieces(text: str) -> list[RawItem]:
    repeated: list[str] = []

    def mapping(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        values: dict[str, Any] = {}
        repeated.extend(name for name, value in pairs if values.setdefault(name, value) != value)
        return values

    try:
        data = json.loads(
            text, object_pairs_hook=mapping, parse_int=str, parse_float=str, strict=False
        )
    except json.JSONDecodeError as error:
        return [RawItem(error.lineno - 1, fault=_left_out(text, "JSON", error.msg))]
    except RecursionError:
        return [RawItem(0, fault=_left_out(text, "JSON", "nested too deeply"))]
    faults = (RawItem(_line_of_repeat(text, name), fault=_repeated(name)) for name in repeated[:1])
    return [RawItem(0, data), *faults]


def _line_of_repeat(text: str, name: str) -> int:
    """Return the line on which one object has the key *name* for the second time."""
    is_seen = [False]
    for token in _TOKEN.finditer(text):
        if token[0].lstrip() == "{":
            is_seen.append(False)
        elif token[0] == "}":
            del is_seen[max(len(is_seen) - 1, 1) :]
        elif token[0] == f'"{name}"' and _COLON.match(text, token.end()):
            if is_seen[-1]:
                return text.count("\n", 0, token.start())
            is_seen[-1] = True
    return 0


def _objects(text: str, start: int) -> Iterator[tuple[int, int]]:
    """Yield where each outermost object starts and ends. In broken JSON, indentation tells too."""
    is_broken = not _is_json(text)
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


def _is_json(text: str) -> bool:
    try:
        json.loads(text, parse_int=str, strict=False)
    except (ValueError, RecursionError):
        return False
    return True


def yaml_pieces(text: str) -> Iterator[RawItem]:
    """Yield the items of a list, of a mapping with ``references``, or of each document."""
    pieces, failure = _yaml_pieces(text)
    if not failure or not (first := _YAML_ITEM.search(text)):
        yield from [failure] if failure else pieces
        return
    starts = [item.start() for item in _YAML_ITEM.finditer(text) if item[0] == first[0]]
    line, is_explained = text.count("\n", 0, starts[0]), False
    for start, stop in pairwise([*starts, len(text)]):
        pieces, own_failure = _yaml_pieces(text[start:stop])
        for piece in [own_failure] if own_failure else pieces:
            yield piece._replace(line=line + piece.line)
        line += text.count("\n", start, stop)
        is_explained = is_explained or bool(own_failure)
    if not is_explained:
        yield failure._replace(fault="this line cannot be read as YAML and is left out; correct it")


@cache
def _yaml_loader() -> Any:
    """Return a loader that parses in C where it can. PyYAML takes long to import."""
    import yaml

    if not yaml.__with_libyaml__:
        return yaml.BaseLoader

    class Loader(yaml.composer.Composer, yaml.CBaseLoader):  # type: ignore[misc]
        """A C parser whose nodes are composed in Python, where deep nesting cannot crash it."""

        def __init__(self, text: str) -> None:
            yaml.CBaseLoader.__init__(self, text)
            yaml.composer.Composer.__init__(self)

    return Loader


def _yaml_pieces(text: str) -> tuple[list[RawItem], RawItem | None]:
    """Return the items and their repeated keys, or else the error that stopped the parser."""
    import yaml

    room = _MOST_GROWTH * len(text)
    pieces: list[RawItem] = []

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
        own: dict[str, Any] = {}
        repeats = []
        for key, child in node.value:
            name, value = str(data(key)), data(child)
            if own.setdefault(name, value) != value:
                repeats.append(RawItem(key.start_mark.line, fault=_repeated(name)))
        pieces.extend(repeats[:1])
        return own.pop("<<") | own if isinstance(own.get("<<"), dict) else own

    try:
        for node in yaml.compose_all(text, _yaml_loader()):
            lists = node.value if node.id == "mapping" else ()
            for part in [value for key, value in lists if key.value == "references"] or [node]:
                for item in part.value if part.id == "sequence" else [part]:
                    if item.value:
                        pieces.append(RawItem(item.start_mark.line, data(item)))
    except (yaml.YAMLError, ValueError, OverflowError) as error:
        mark = getattr(error, "problem_mark", None)
        reason = getattr(error, "problem", None) or "a character that is not allowed"
        return [], RawItem(mark.line if mark else 0, fault=_left_out(text, "YAML", reason))
    except RecursionError:
        return [], RawItem(
            0, fault=_left_out(text, "YAML", "too much nesting, or too many aliases")
        )
    return pieces, None


def _repeated(name: str) -> str:
    return (
        f"the key {name[:60]!r} is repeated, and the first value is used; "
        "remove one, or start a new item or name here"
    )


def _left_out(text: str, language: str, reason: str) -> str:
    count = len(_ID.findall(text))
    lost = f", so {count:,} items are left out" if count > 1 else " and is left out"
    return f"this item cannot be read as {language} ({reason}){lost}; correct it"
