"""Splits a JSON or YAML file into CSL items, so that a broken item does not affect the others."""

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
_MAX_GROWTH = 20
"""The largest factor by which YAML aliases may expand a file."""


class RawItem(NamedTuple):
    """The data of one CSL item, or an error message in ``fault``, with its line in the file."""

    line: int
    """The line number, counted from 0."""
    data: Any = None
    """The parsed JSON or YAML. Numbers are kept as strings, exactly as written."""
    fault: str = ""


def split_json(text: str) -> Iterator[RawItem]:
    """Yield the items in CSL JSON *text*, and the syntax errors.

    The text may be a list of items, an object with a ``references`` or ``items`` list, or a single
    item.
    """
    end = wrapper.end() if (wrapper := _WRAPPER.match(text)) else 0
    line = text.count("\n", 0, end)
    for start, stop in [*_objects(text, end), (len(text), len(text))]:
        if stray := _STRAY.search(text, end, start):
            fault = "this is no CSL item; remove it, or put it in braces"
            yield RawItem(line + text.count("\n", end, stray.start()), fault=fault)
        line += text.count("\n", end, start)
        if start < stop:
            for raw_item in _parse_json(text[start:stop]):
                yield raw_item._replace(line=line + raw_item.line)
        line, end = line + text.count("\n", start, stop), stop


def _parse_json(text: str) -> list[RawItem]:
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
        return [RawItem(error.lineno - 1, fault=_unreadable_message(text, "JSON", error.msg))]
    except RecursionError:
        return [RawItem(0, fault=_unreadable_message(text, "JSON", "nested too deeply"))]
    faults = (
        RawItem(_line_of_repeat(text, name), fault=_repeated_key_message(name))
        for name in repeated[:1]
    )
    return [RawItem(0, data), *faults]


def _line_of_repeat(text: str, name: str) -> int:
    """Return the line, counted from 0, where a JSON object repeats the key *name*."""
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
    """Yield the start and end offsets of each outermost JSON object.

    If the JSON is invalid, indentation is also used to find where the next object starts.
    """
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


def split_yaml(text: str) -> Iterator[RawItem]:
    """Yield the items in CSL YAML *text*, and the syntax errors.

    Each YAML document may be a list of items, a mapping with a ``references`` list, or a single
    item.
    """
    raw_items, failure = _parse_yaml(text)
    if not failure or not (first := _YAML_ITEM.search(text)):
        yield from [failure] if failure else raw_items
        return
    starts = [item.start() for item in _YAML_ITEM.finditer(text) if item[0] == first[0]]
    line, is_explained = text.count("\n", 0, starts[0]), False
    for start, stop in pairwise([*starts, len(text)]):
        raw_items, item_failure = _parse_yaml(text[start:stop])
        for raw_item in [item_failure] if item_failure else raw_items:
            yield raw_item._replace(line=line + raw_item.line)
        line += text.count("\n", start, stop)
        is_explained = is_explained or bool(item_failure)
    if not is_explained:
        yield failure._replace(fault="this line cannot be read as YAML and is left out; correct it")


@cache
def _yaml_loader() -> Any:
    """Return a YAML loader class, using the C parser if it is available.

    PyYAML is imported here because it is slow to import.
    """
    import yaml

    if not yaml.__with_libyaml__:
        return yaml.BaseLoader

    class Loader(yaml.composer.Composer, yaml.CBaseLoader):  # type: ignore[misc]
        """A YAML loader that parses in C but builds nodes in Python, so deep nesting is safe."""

        def __init__(self, text: str) -> None:
            yaml.CBaseLoader.__init__(self, text)
            yaml.composer.Composer.__init__(self)

    return Loader


def _parse_yaml(text: str) -> tuple[list[RawItem], RawItem | None]:
    """Parse YAML *text*, and return ``(items, None)``, or ``([], error)`` if parsing fails.

    The list of items also includes a fault for each mapping that repeats a key.
    """
    import yaml

    budget = _MAX_GROWTH * len(text)
    raw_items: list[RawItem] = []

    # Work on YAML nodes, not constructed objects, so tags are ignored and "no" and "010" stay text.
    def data(node: Any) -> Any:
        nonlocal budget
        budget -= 1 + len(node.value)
        if budget < 0:
            raise RecursionError
        if node.id == "scalar":
            return None if not node.style and node.value in ("~", "null") else node.value
        if node.id == "sequence":
            return list(map(data, node.value))
        mapping: dict[str, Any] = {}
        repeats = []
        for key, child in node.value:
            name, value = str(data(key)), data(child)
            if mapping.setdefault(name, value) != value:
                repeats.append(RawItem(key.start_mark.line, fault=_repeated_key_message(name)))
        raw_items.extend(repeats[:1])
        return mapping.pop("<<") | mapping if isinstance(mapping.get("<<"), dict) else mapping

    try:
        for node in yaml.compose_all(text, _yaml_loader()):
            lists = node.value if node.id == "mapping" else ()
            for part in [value for key, value in lists if key.value == "references"] or [node]:
                for item in part.value if part.id == "sequence" else [part]:
                    if item.value:
                        raw_items.append(RawItem(item.start_mark.line, data(item)))
    except (yaml.YAMLError, ValueError, OverflowError) as error:
        mark = getattr(error, "problem_mark", None)
        reason = getattr(error, "problem", None) or "a character that is not allowed"
        return [], RawItem(
            mark.line if mark else 0, fault=_unreadable_message(text, "YAML", reason)
        )
    except RecursionError:
        return [], RawItem(
            0, fault=_unreadable_message(text, "YAML", "too much nesting, or too many aliases")
        )
    return raw_items, None


def _repeated_key_message(name: str) -> str:
    return (
        f"the key {name[:60]!r} is repeated, and the first value is used; "
        "remove one, or start a new item or name here"
    )


def _unreadable_message(text: str, language: str, reason: str) -> str:
    count = len(_ID.findall(text))
    lost = f", so {count:,} items are left out" if count > 1 else " and is left out"
    return f"this item cannot be read as {language} ({reason}){lost}; correct it"
