"""BibTeX's names for types and fields, and the mapping that answers to both spellings."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

FIELD_ALIASES = {
    "address": "location",
    "annote": "annotation",
    "archiveprefix": "eprinttype",
    "hyphenation": "langid",
    "journal": "journaltitle",
    "pdf": "file",
    "primaryclass": "eprintclass",
    "school": "institution",
}
# The BibLaTeX type, and the ``type`` field that the BibTeX type implies.
_TYPE_ALIASES = {
    "conference": ("inproceedings", ""),
    "electronic": ("online", ""),
    "mastersthesis": ("thesis", "mathesis"),
    "masterthesis": ("thesis", "mathesis"),
    "phdthesis": ("thesis", "phdthesis"),
    "techreport": ("report", "techreport"),
    "www": ("online", ""),
}


def biblatex_type(raw_type: str) -> str:
    return _TYPE_ALIASES[raw_type][0] if raw_type in _TYPE_ALIASES else raw_type


def biblatex_fields(raw_type: str, values: dict[str, str]) -> dict[str, str]:
    """*values* under BibLaTeX's names. Given both names of a field, each keeps its own value."""
    renamed = {}
    for name, value in values.items():
        alias = FIELD_ALIASES.get(name, name)
        renamed[name if alias in values else alias] = value
    if "key" in renamed:
        renamed.setdefault("sortkey", renamed["key"])
    if raw_type in _TYPE_ALIASES and (implied := _TYPE_ALIASES[raw_type][1]):
        renamed.setdefault("type", implied)
    return renamed


class Fields(Mapping[str, str]):
    """Raw values by BibLaTeX's field names. BibTeX's names find them too."""

    __slots__ = ("_values",)

    def __init__(self, values: dict[str, str]) -> None:
        self._values = values

    def stored_name(self, name: str) -> str:
        return name if name in self._values else FIELD_ALIASES.get(name, name)

    def raw(self, name: str) -> str:
        """The value, or "" if there is none."""
        values = self._values
        return values.get(name) or values.get(FIELD_ALIASES.get(name, ""), "")

    def __getitem__(self, name: str) -> str:
        return self._values[self.stored_name(name)]

    def __contains__(self, name: object) -> bool:
        return name in self._values or FIELD_ALIASES.get(str(name)) in self._values

    if not TYPE_CHECKING:
        # The inherited method raises and catches an exception for every absent field.
        def get(self, name, default=None):
            return self.raw(name) or default

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __repr__(self) -> str:
        return repr(self._values)
