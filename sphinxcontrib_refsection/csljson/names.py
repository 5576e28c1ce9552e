"""Converts the names of a CSL item to those of the model."""

from __future__ import annotations

from itertools import takewhile
from typing import Any

from ..latex.name_parts import LITERAL_BRACES, name_from_words
from ..model.names import Name

PARTS = ("family", "given", "dropping-particle", "non-dropping-particle", "suffix", "literal")
FLAGS = ("comma-suffix", "static-ordering")


def model_name(parts: dict[str, Any]) -> Name:
    """Build a name. As in CSL processors, "van Gogh", "Ida van" and "Otto, Jr." are divided."""
    family, given, dropping, staying, suffix, literal = (parts.get(part, "") for part in PARTS)
    if literal or not (family and (given or dropping or staying or suffix)):
        return Name(literal or family or given, is_organisation=True)
    if _is_quoted(family):
        family = family[1:-1]
    elif not staying:
        words = family.split()
        staying = " ".join(takewhile(_is_particle, words[:-1]))
        family = " ".join(words[len(staying.split()) :])
    if _is_quoted(given):
        given = given[1:-1]
    else:
        if not suffix:
            given, _, suffix = given.replace(",!", ",").partition(",")
        words = given.split()
        if words and not (dropping or _is_particle(words[0])):
            count = len(words) - len(list(takewhile(_is_particle, reversed(words))))
            given, dropping = " ".join(words[:count]), " ".join(words[count:])
    typed = (family, given, f"{dropping} {staying}", suffix)
    name = name_from_words(*(part.translate(LITERAL_BRACES).split() for part in typed))
    return name._replace(use_prefix=True) if staying else name


def _is_quoted(part: str) -> bool:
    """Tell whether a part is in quotation marks, which is Zotero's way to keep it whole."""
    return len(part) > 2 and part[0] == part[-1] == '"'


def _is_particle(word: str) -> bool:
    # Georgian letters count as lower case, but no word starts with their capitals.
    return word.islower() and word.title() != word


def listed(name: Name) -> str:
    """Return a name as it stands in the raw value of a field: "van Gogh, Jr., Ida"."""
    family = f"{name.prefix} {name.family}".strip()
    return ", ".join(filter(None, (family, name.suffix, name.given)))
