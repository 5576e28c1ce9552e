"""Supports pandoc's citation fields in a MyST page's front matter, and ``::: {#refs}``."""

from __future__ import annotations

import os
import re
from collections.abc import Callable
from pathlib import PurePath
from typing import Any

from docutils import nodes

from ...problems import Location, Problem, ProblemKind
from ...records.outline import EVERYTHING, NOCITE, Cite, Listing, Mention, Mistake, Open
from ..placeholders import ITEM
from .directives import definition_node
from .list_headings import is_list_section
from .pandoc_syntax import keys_in

_FIELD = re.compile(r"""^["']?(bibliography|csl|nocite|references)["']?\s*:""", re.MULTILINE)
_COLLECTION = re.compile(
    r"https?://(?:www\.)?zotero\.org/styles/|.*/citation-style-language/styles/"
)


class FrontMatter:
    """The handler of pandoc's ``bibliography``, ``csl`` and ``nocite`` fields on one MyST page.

    *renderer* is MyST's renderer, and *locate* turns a line number into a ``Location``.
    """

    def __init__(self, renderer: Any, locate: Callable[[int], Location]) -> None:
        self._renderer = renderer
        self._locate = locate
        self._fields: dict[str, object] = {}
        self._lines: dict[str, int] = {}
        self._refs_lists: list[nodes.Node] = []
        self._mistakes: list[nodes.Node] = []

    def read(self, data: object) -> None:
        """Store the fields in *data*: a page's YAML front matter or a notebook's metadata."""
        if isinstance(data, str):
            for match in _FIELD.finditer(data):
                self._lines[match[1]] = data.count("\n", 0, match.start()) + 2
            data = self._lines and _load_yaml(data)
        if isinstance(data, dict):
            self._fields = data

    def add_refs_list(self, line: int) -> None:
        """Add an untitled bibliography list in place of the ``::: {#refs}`` on *line*."""
        added = self._renderer.run_directive("print-bibliography", "", ":title: none", line)
        self._refs_lists += added
        self._renderer.current_node += added

    def apply(self) -> None:
        """Add the nodes that the front matter asks for, after the whole page has been rendered.

        These are its bibliography files and its ``nocite`` citation, and a refsection and a list if
        the page needs them. The ``csl`` style goes to each refsection that names no style.
        """
        if not any(map(self._fields.get, ("bibliography", "csl", "nocite", "references"))):
            return
        document, last_section = self._renderer.document, self._renderer.current_node
        paths, style, nocite = self._paths(), self._style(), self._nocite()
        if isinstance(self._fields.get("references"), list):
            fault = "is not read; move its works to a .yaml file, and name that in bibliography"
            self._warn("references", fault)
        opening = [node for path in paths for node in self._directive("add-bib-resource", path)]

        refsections, lists = _with_record(document, Open), _with_record(document, Listing)
        has_directive = any(node not in self._refs_lists for node in lists)
        if refsections and lists:  # The refsection may end before the page does.
            place = lists[-1].parent if is_list_section(lists[-1].parent) else lists[-1]
            place.parent.insert(place.parent.index(place), nocite)
            nocite = []
        needs_refsection = style or (self._fields.get("bibliography") and not has_directive)
        if needs_refsection and not refsections:
            opening[:0] = refsections = self._directive("refsection")
            if not lists and (nocite or _with_record(document, Cite)):
                options = ":title: none" if _is_only_a_heading(last_section) else ""
                last_section += [*nocite, *self._directive("print-bibliography", content=options)]
                nocite = []
        last_section += nocite
        for node in refsections:
            if style and not node[ITEM].style:
                node[ITEM] = node[ITEM]._replace(style=style, location=self._location("csl"))
        # The front matter has to stay first, or Sphinx prints it.
        start = document.first_child_matching_class(nodes.field_list) + 1
        document[start:start] = opening + self._mistakes

    def _paths(self) -> list[str]:
        """Return the paths in the ``bibliography`` field. Warn if it holds anything else."""
        paths = _as_list(self._fields.get("bibliography"))
        if all(isinstance(path, str) for path in paths):
            return paths
        self._warn("bibliography", "must be a path or a list of paths")
        return []

    def _style(self) -> str:
        """Return the style in the ``csl`` field, as the path of a .csl file or as ``csl:NAME``.

        A local file wins over a style of that name in the CSL collection. Return "" if the field is
        missing or invalid.
        """
        typed = self._fields.get("csl") or ""
        if not isinstance(typed, str):
            self._warn("csl", "must be a path or the name of a style")
        if not (typed and isinstance(typed, str)):
            return ""
        from ...styles.foreign.csl.collection import is_in_collection

        env = self._renderer.document.settings.env
        name = typed.removeprefix("csl:").removesuffix(".csl")
        if _COLLECTION.match(name):
            return f"csl:{PurePath(name).name}"
        path = str(env.relfn2path(f"{name}.csl")[1])
        if os.path.isfile(path) or typed.endswith(".csl"):
            env.note_dependency(path)  # Read the page again if the file is added or removed.
            if os.path.isfile(path) or not is_in_collection(name):
                return path
        return f"csl:{name}"

    def _nocite(self) -> list[nodes.Node]:
        """Return a list of one placeholder that cites the ``nocite`` field's keys, or ``[]``."""
        keys = []
        for typed in map(str, _as_list(self._fields.get("nocite"))):
            new_keys = keys_in(typed)
            if "@*" in typed:
                new_keys.append(EVERYTHING)
            if not new_keys:
                self._warn("nocite", "must have keys such as '@a, @b', or '@*'")
            keys += new_keys
        node = nodes.inline()
        node[ITEM] = Cite(0, self._location("nocite"), (), tuple(map(Mention, keys)), NOCITE)
        return [node] if keys else []

    def _location(self, field: str) -> Location:
        return self._locate(self._lines.get(field, 1))

    def _warn(self, field: str, fault: str) -> None:
        message = f"{field} in the front matter {fault}"
        problem = Problem(ProblemKind.OPTION, message, self._location(field))
        self._mistakes.append(definition_node(Mistake((), problem)))

    def _directive(self, name: str, argument: str = "", content: str = "") -> list[Any]:
        """Run a directive as if it were typed in the page, and return its nodes."""
        line = self._lines.get("bibliography", 1)
        return list(self._renderer.run_directive(name, argument, content, line))


def _as_list(value: object) -> list[Any]:
    return value if isinstance(value, list) else [value] if value else []


def _with_record(document: nodes.document, kind: type) -> list[nodes.Element]:
    """Return the nodes that carry an outline record of the class *kind*."""
    return [node for node in document.findall(nodes.Element) if isinstance(node.get(ITEM), kind)]


def _is_only_a_heading(section: nodes.Element) -> bool:
    shown = [node for node in section if not isinstance(node, nodes.Invisible | nodes.footnote)]
    return len(shown) == 1 and isinstance(shown[0], nodes.title)


def _load_yaml(text: str) -> object:
    from myst_parser.config.main import TopmatterReadError, read_topmatter

    try:
        return read_topmatter(f"---\n{text}\n---")
    except TopmatterReadError:
        return None  # MyST has reported it.
