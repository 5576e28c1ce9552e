"""Works out which variables a CSL layout prints for an item, without running pandoc."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any
from xml.etree.ElementTree import Element

_PRINTING = ("text", "number", "date", "names")


class CslLayout:
    """The ``<citation>`` or ``<bibliography>`` of a CSL style, analysed for what it prints.

    Some conditions, such as ``position``, cannot be decided from the item alone. Both their true
    and their false branches then count as printed.
    """

    def __init__(self, style: Element, part: Element) -> None:
        self._macros = {macro.get("name"): macro for macro in style.findall("macro")}
        self._part = part
        self._attributes = style.attrib | part.attrib
        self._printed: dict[tuple[str, frozenset[str]], dict[str, Element]] = {}

    def variables(self, item: Mapping[str, Any]) -> Mapping[str, Element]:
        """Map each of the item's variables that may be printed to the element that prints it."""
        shape = (item["type"], frozenset(item))
        if shape not in self._printed:
            printed = [
                pair for part in self._part.findall("layout") for pair in self._walk(part, item)
            ]
            self._printed[shape] = dict(reversed(printed))
        return self._printed[shape]

    def abbreviates(self, variable: str, item: Mapping[str, Any]) -> bool:
        """Return whether the style shortens the given names in a name variable to initials."""
        names = self.variables(item).get(variable)
        name = None if names is None else names.find("name")
        attributes = self._attributes | ({} if name is None else name.attrib)
        return "initialize-with" in attributes and attributes.get("initialize") != "false"

    def _walk(self, element: Element, item: Mapping[str, Any]) -> Iterator[tuple[str, Element]]:
        """Yield ``(variable, printing element)`` for each variable that *element* may print."""
        if element.tag == "choose":
            for branch in element:
                holds = _holds(branch, item)
                if holds is not False:
                    yield from self._walk(branch, item)
                if holds:
                    return
        elif (macro := self._macros.get(element.get("macro", ""))) is not None:
            yield from self._walk(macro, item)
        elif element.tag not in _PRINTING:
            for child in element:
                yield from self._walk(child, item)
        elif present := [name for name in element.get("variable", "").split() if name in item]:
            yield from ((name, element) for name in present)
        else:
            for substitute in element.findall("substitute/*"):
                if substituted := list(self._walk(substitute, item)):
                    # A <names> with no children inherits the format of the <names> it replaces.
                    is_bare = substitute.tag == "names" and not len(substitute)
                    yield from (
                        (name, element if is_bare else printer) for name, printer in substituted
                    )
                    return


def _holds(branch: Element, item: Mapping[str, Any]) -> bool | None:
    """Return whether an ``<if>``, ``<else-if>`` or ``<else>`` branch applies to *item*.

    Return ``None`` if the item alone does not decide that.
    """
    results = [
        _test(condition, value, item)
        for condition, values in branch.attrib.items()
        if condition != "match"
        for value in values.split()
    ]
    match = branch.get("match", "all")
    if match == "all":
        return False if False in results else None if None in results else True
    is_any = True if True in results else None if None in results else False
    return is_any if match == "any" or is_any is None else not is_any


def _test(condition: str, value: str, item: Mapping[str, Any]) -> bool | None:
    """Evaluate one CSL condition, such as ``type="book"``, or return ``None`` if undecidable."""
    if condition == "type":
        return bool(item["type"] == value)
    if condition == "variable" and value not in ("locator", "year-suffix", "citation-number"):
        return value in item
    return None
