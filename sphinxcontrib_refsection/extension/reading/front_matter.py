"""Acts on pandoc's fields in the front matter of a MyST page, and on its ``::: {#refs}``."""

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
from .directives import defining
from .list_headings import is_list_section
from .pandoc_syntax import keys_in

_FIELD = re.compile(r"""^["']?(bibliography|csl|nocite|references)["']?\s*:""", re.MULTILINE)
_COLLECTION = re.compile(
    r"https?://(?:www\.)?zotero\.org/styles/|.*/citation-style-language/styles/"
)


class FrontMatter:
    """The fields of one page. *renderer* is MyST's, and *locate* gives the place of a line."""

    def __init__(self, renderer: Any, locate: Callable[[int], Location]) -> None:
        self._renderer = renderer
        self._locate = locate
        self._fields: dict[str, object] = {}
        self._lines: dict[str, int] = {}
        self._refs_lists: list[nodes.Node] = []
        self._mistakes: list[nodes.Node] = []

    def read(self, data: object) -> None:
        """Take in the YAML of a page, or the metadata of a notebook."""
        if isinstance(data, str):
            for found in _FIELD.finditer(data):
                self._lines[found[1]] = data.count("\n", 0, found.start()) + 2
            data = self._lines and _load_yaml(data)
        if isinstance(data, dict):
            self._fields = data

    def add_refs_list(self, line: int) -> None:
        """Add the list that ``::: {#refs}`` stands for."""
        added = self._renderer.run_directive("print-bibliography", "", ":title: none", line)
        self._refs_lists += added
        self._renderer.current_node += added

    def apply(self) -> None:
        """Add to the finished page what the fields ask for."""
        if not any(map(self._fields.get, ("bibliography", "csl", "nocite", "references"))):
            return
        document, last = self._renderer.document, self._renderer.current_node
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
        if not refsections and (style or (self._fields.get("bibliography") and not has_directive)):
            opening[:0] = refsections = self._directive("refsection")
            if not lists and (nocite or _with_record(document, Cite)):
                options = ":title: none" if _is_only_a_heading(last) else ""
                last += [*nocite, *self._directive("print-bibliography", content=options)]
                nocite = []
        last += nocite
        for node in refsections:
            if style and not node[ITEM].style:
                node[ITEM] = node[ITEM]._replace(style=style, location=self._location("csl"))
        # The front matter has to stay first, or Sphinx prints it.
        start = document.first_child_matching_class(nodes.field_list) + 1
        document[start:start] = opening + self._mistakes

    def _paths(self) -> list[str]:
        """Return the files that ``bibliography`` names."""
        paths = _as_list(self._fields.get("bibliography"))
        if all(isinstance(path, str) for path in paths):
            return paths
        self._warn("bibliography", "must be a path or a list of paths")
        return []

    def _style(self) -> str:
        """Return the style that ``csl`` names: a file if there is one, or else ``csl:NAME``."""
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
            env.note_dependency(path)  # The page is read again if the file comes or goes.
            if os.path.isfile(path) or not is_in_collection(name):
                return path
        return f"csl:{name}"

    def _nocite(self) -> list[nodes.Node]:
        """Return a placeholder that cites the works in ``nocite``, if there are any."""
        keys = []
        for typed in map(str, _as_list(self._fields.get("nocite"))):
            found = keys_in(typed) + [EVERYTHING] * ("@*" in typed)
            if not found:
                self._warn("nocite", "must have keys such as '@a, @b', or '@*'")
            keys += found
        node = nodes.inline()
        node[ITEM] = Cite(0, self._location("nocite"), (), tuple(map(Mention, keys)), NOCITE)
        return [node] if keys else []

    def _location(self, field: str) -> Location:
        return self._locate(self._lines.get(field, 1))

    def _warn(self, field: str, fault: str) -> None:
        message = f"{field} in the front matter {fault}"
        problem = Problem(ProblemKind.OPTION, message, self._location(field))
        self._mistakes.append(defining(Mistake((), problem)))

    def _directive(self, name: str, argument: str = "", content: str = "") -> list[Any]:
        line = self._lines.get("bibliography", 1)
        return list(self._renderer.run_directive(name, argument, content, line))


def _as_list(value: object) -> list[Any]:
    return value if isinstance(value, list) else [value] if value else []


def _with_record(document: nodes.document, kind: type) -> list[nodes.Element]:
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
