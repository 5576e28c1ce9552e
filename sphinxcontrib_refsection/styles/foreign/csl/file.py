"""Reads a CSL file, finds out what its style does, and makes modified copies of it for pandoc."""

from __future__ import annotations

import copy
import os
import re
from contextlib import suppress
from graphlib import CycleError, TopologicalSorter
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from ....problems import SettingError
from ..style import read_style_file
from .collection import is_in_collection, style_path
from .layout import CslLayout
from .locators import PAGE_LABEL

_NAMESPACE = "http://purl.org/net/xbiblio/csl"
_DASH = "subsequent-author-substitute"
_MAX_DEPTH = 100
NOTE_NUMBER = "first-reference-note-number"
# No style asks for this form of the term, so it is never printed.
_PAGE_TERM = (
    f'<locale><terms><term name="page" form="verb-short">{PAGE_LABEL}</term></terms></locale>'
)


class StyleVariant(NamedTuple):
    """The changes to make to a CSL style before it is used for one pandoc document."""

    language: str
    sorts: bool
    """Whether the style sorts the list. If false, the list is in order of citation."""
    dashes: bool
    compact: bool | None
    all_names: bool
    adds_initials: bool


class CslFile:
    """A parsed and validated CSL style, with attributes that describe how it behaves.

    For a dependent style, the rules are read from its parent.
    """

    def __init__(self, name: str, folder: Path) -> None:
        is_named = name.startswith("csl:")
        file = str(style_path(name.removeprefix("csl:").strip())) if is_named else name
        try:
            self.path, content = read_style_file(file, folder)
        except SettingError as error:
            if is_in_collection(stem := Path(name).stem):
                raise SettingError(f"{error}; or write 'csl:{stem}'") from error
            raise
        root = _parse(name, content)
        self.locale = root.get("default-locale", "")
        digest = sha256(content)
        if (address := _parent_address(root)) is not None:
            parent = _find_parent(name, address, self.path, folder)
            content = read_style_file(str(parent.absolute()), folder)[1]
            root = _parse(parent.name, content)
            if _parent_address(root) is not None:
                message = f"{parent.name!r}, the parent of {name!r}, is a dependent style too"
                raise SettingError(f"{message}; put the independent style in its place")
            digest.update(content)
            self.locale = self.locale or root.get("default-locale", "")
        self.digest = digest.hexdigest()
        self.is_apa = bool(re.search(r"/apa(-|$)", root.findtext("info/id", "").strip()))
        # Drop <info>, since only its links could make pandoc access the network.
        for info in root.findall("info"):
            info.clear()
        citation, bibliography = root.find("citation"), root.find("bibliography")
        layout = None if citation is None else _layout_for(citation, "")
        if citation is None or layout is None:
            raise SettingError(f"the CSL style {name!r} has no <citation> with a <layout>; add one")
        _check_macros(name, root)
        self._root = root
        self._sources: dict[StyleVariant, str] = {}
        self.citation = CslLayout(root, citation)
        self.bibliography = self.citation if bibliography is None else CslLayout(root, bibliography)
        self.layout_languages = {code for part in root.iter("layout") for code in _languages(part)}
        """The languages that have a layout of their own, as they can in the dialect CSL-M."""
        self.brackets = (layout.get("prefix", ""), layout.get("suffix", ""))
        self.has_notes = root.get("class") == "note"
        self.has_list = bibliography is not None
        self.numbers = "citation-number" in self._variables(layout, bibliography)
        """Whether the citations or the list print the works' numbers."""
        self.cites_by_number = "citation-number" in self._variables(layout)
        self.prints_locators = "locator" in self._variables(layout)
        self.prints_note_numbers = NOTE_NUMBER in self._variables(layout)
        self.shortens_repeats = self.prints_note_numbers or any(
            {"first", "subsequent", "near-note"} & set(element.get("position", "").split())
            or "et-al-subsequent-min" in element.attrib
            for element in root.iter()
        )
        """Whether a repeated citation of a work can differ from its first citation."""
        self.merges_names = citation.get("collapse", "").startswith("year") or self.cites_by_number
        self.collapses = "collapse" in citation.attrib
        self.gives_letters = citation.get("disambiguate-add-year-suffix") == "true"
        """Whether the style adds letters to years, as in "2020a"."""
        rule = citation.get("givenname-disambiguation-rule", "")
        self.compares_names = (
            citation.get("disambiguate-add-givenname") == "true"
            and rule.startswith(("primary-name", "all-names"))
            and not self.numbers
        )
        """Whether the style adds initials wherever two people in the list share a family name."""
        self.compares_coauthors = rule.startswith("all-names")
        """Whether that applies to all authors of a work, and not only to the first."""
        self.variables = self._variables(root)
        self.dash = None if bibliography is None else bibliography.get(_DASH)
        """The text that replaces names repeated from the entry above, or ``None``."""
        first_key = root.find("bibliography/sort/key")
        self.sorts = first_key is not None and (
            "citation-number" not in self._variables(first_key)
            or first_key.get("sort") == "descending"
        )

    def source(self, variant: StyleVariant) -> str:
        """Return the style's XML with the changes in *variant* applied. The result is cached."""
        if variant not in self._sources:
            self._sources[variant] = self._source(variant)
        return self._sources[variant]

    def _source(self, variant: StyleVariant) -> str:
        language, sorts, dashes, compact, all_names, adds_initials = variant
        root = copy.deepcopy(self._root)
        root.set("xmlns", _NAMESPACE)
        root.append(ElementTree.fromstring(_PAGE_TERM))
        for part in (*root.findall("citation"), *root.findall("bibliography")):
            chosen = _layout_for(part, language.partition("-")[0])
            part[:] = [child for child in part if child.tag != "layout" or child is chosen]
        for element in root.iter() if all_names else ():
            element.attrib = {k: v for k, v in element.attrib.items() if not k.startswith("et-al")}
        # pandoc prints BibTeX's "and others" as "et al." only where there is a limit on names.
        if not any("et-al-min" in element.attrib for element in (root, *root.iter("name"))):
            for part in (*root.findall("citation"), *root.findall("bibliography")):
                part.attrib.setdefault("et-al-min", "1000000")
        for bibliography in root.findall("bibliography"):
            if not dashes:
                bibliography.attrib.pop(_DASH, None)
            for keys in [] if sorts else bibliography.findall("sort"):
                bibliography.remove(keys)
        for citation in root.findall("citation"):
            if not adds_initials:
                citation.attrib.pop("disambiguate-add-givenname", None)
            if compact is False:
                citation.attrib.pop("collapse", None)
            elif compact and self.cites_by_number:
                citation.set("collapse", "citation-number")
                if citation.find("sort") is None:
                    citation.insert(0, keys := Element("sort"))
                    keys.append(Element("key", variable="citation-number"))
            elif compact and not self.has_notes:
                citation.set("collapse", "year-suffix")
        return ElementTree.tostring(root, encoding="unicode")

    def _variables(self, *elements: Element | None) -> set[str]:
        """Return the CSL variables that *elements* use, directly or through macros."""
        macros = {macro.get("name"): macro for macro in self._root.findall("macro")}
        pending = [element for element in elements if element is not None]
        variables: set[str] = set()
        while pending:
            for element in pending.pop().iter():
                variables.update(element.get("variable", "").split())
                if (name := element.get("macro")) and name in macros:
                    pending.append(macros.pop(name))
        return variables


def _parse(name: str, content: bytes) -> Element:
    """Parse a CSL file and return its root element, with namespaces removed from all tags.

    Raise ``SettingError`` if the content is not a CSL style.
    """
    try:
        root = ElementTree.fromstring(content)
    except (ElementTree.ParseError, ValueError, LookupError) as error:
        raise SettingError(f"{name!r} is not well-formed XML ({error}); fix it") from error
    level = [root]
    for _ in range(_MAX_DEPTH):
        for element in level:
            element.tag = element.tag.rpartition("}")[2]
        level = [child for element in level for child in element]
    if level or root.tag != "style":
        raise SettingError(f"{name!r} is not a CSL style; check that it is the right file")
    return root


def _languages(layout: Element) -> list[str]:
    """Return the language codes in a layout's ``locale`` attribute, without their regions."""
    return [tag.partition("-")[0] for tag in layout.get("locale", "").split()]


def _layout_for(part: Element, language: str) -> Element | None:
    """Return the ``<layout>`` to use for *language* in a ``<citation>`` or ``<bibliography>``.

    If the language has no layout of its own, return the default layout.
    """
    layouts = part.findall("layout")
    own = [layout for layout in layouts if language in _languages(layout)]
    general = [layout for layout in layouts if not _languages(layout)]
    return next(iter(own or general or layouts), None)


def _check_macros(name: str, root: Element) -> None:
    """Raise ``SettingError`` if a macro of the style calls itself, directly or indirectly.

    pandoc would follow such a cycle until it ran out of time or memory.
    """
    calls = {
        macro.get("name", ""): {element.get("macro", "") for element in macro.iter()} - {""}
        for macro in root.findall("macro")
    }
    try:
        TopologicalSorter(calls).prepare()
    except CycleError as error:
        message = f"in the CSL style {name!r}, the macro {error.args[1][0]!r} calls itself"
        raise SettingError(f"{message}; fix it") from error


def _parent_address(root: Element) -> str | None:
    """Return the URL of a dependent style's parent, or ``None`` if the style is independent."""
    for link in root.iter("link"):
        if link.get("rel") == "independent-parent":
            return link.get("href", "")
    return None


def _find_parent(name: str, address: str, path: Path, folder: Path) -> Path:
    """Return the local file of the parent style with the URL *address*, or raise ``SettingError``.

    It is looked for beside the dependent style at *path*, one folder up, in *folder*, and last in
    the CSL collection. Nothing is downloaded.
    """
    stem = re.split(r"[/\\]", re.split("[?#]", address)[0].rstrip("/"))[-1]
    filename = stem.removesuffix(".csl") + ".csl"
    # CSL's own collection has its dependent styles one folder below their parents.
    for place in (path.parent, path.parent.parent, folder):
        if os.path.isfile(candidate := place / filename) and not candidate.samefile(path):
            return candidate
    with suppress(SettingError):
        return style_path(filename.removesuffix(".csl"))
    raise SettingError(
        f"{name!r} is a dependent style, and its parent is missing; "
        f"download {address} and save it beside it as {filename!r}"
    )
