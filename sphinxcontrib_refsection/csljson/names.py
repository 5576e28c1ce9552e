"""Converts CSL name objects to ``Name`` objects."""

from __future__ import annotations

from itertools import takewhile
from typing import Any

from ..latex.name_parts import LITERAL_BRACES, name_from_words
from ..model.names import Name

PARTS = ("family", "given", "dropping-particle", "non-dropping-particle", "suffix", "literal")
FLAGS = ("comma-suffix", "static-ordering")


def model_name(parts: dict[str, Any]) -> Name:
    """Convert a CSL name object to a ``Name``.

    Particles and suffixes are split off as CSL processors do it: "van" from the family name "van
    Gogh" or the given name "Ida van", and "Jr." from the given name "Otto, Jr.".
    """
    family, given, dropping, non_dropping, suffix, literal = (parts.get(part, "") for part in PARTS)
    if literal or not (family and (given or dropping or non_dropping or suffix)):
        return Name(literal or family or given, is_organisation=True)
    if _is_quoted(family):
        family = family[1:-1]
    elif not non_dropping:
        words = family.split()
        non_dropping = " ".join(takewhile(_is_particle, words[:-1]))
        family = " ".join(words[len(non_dropping.split()) :])
    if _is_quoted(given):
        given = given[1:-1]
    else:
        if not suffix:
            given, _, suffix = given.replace(",!", ",").partition(",")
        words = given.split()
        if words and not (dropping or _is_particle(words[0])):
            count = len(words) - len(list(takewhile(_is_particle, reversed(words))))
            given, dropping = " ".join(words[:count]), " ".join(words[count:])
    typed = (family, given, f"{dropping} {non_dropping}", suffix)
    name = name_from_words(*(part.translate(LITERAL_BRACES).split() for part in typed))
    return name._replace(use_prefix=True) if non_dropping else name


def _is_quoted(part: str) -> bool:
    """Check whether a name part is in quotation marks, which in Zotero means "do not split"."""
    return len(part) > 2 and part[0] == part[-1] == '"'


def _is_particle(word: str) -> bool:
    # Georgian letters count as lower case, but no word starts with their capitals.
    return word.islower() and word.title() != word


def name_as_text(name: Name) -> str:
    """Format a name in BibTeX's order, such as "van Gogh, Jr., Ida"."""
    family = f"{name.prefix} {name.family}".strip()
    return ", ".join(filter(None, (family, name.suffix, name.given)))
