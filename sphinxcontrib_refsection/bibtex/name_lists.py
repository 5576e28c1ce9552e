"""Splits name lists that use commas, semicolons or "&" where BibTeX requires "and".

The text here has been through the LaTeX converter, and braces are the only markup left in it.
"""

from __future__ import annotations

import re
from typing import NamedTuple

from ..latex.braces import split_outside_braces
from ..model.names import is_east_asian
from .names import is_initials, is_suffix

_ET_AL = re.compile(
    r"(?:(?<![^\s,{])et\.?\s*al(?:ii|l)?|(?<=[\s,])u\. ?a|(?<=[,，\s])等)[.}]{0,3}$", re.I
)
_SEPARATOR = re.compile(r"[;；、，]|(?<!\S)&|&(?!\S)")
_COMMA = re.compile(",")
_MEDLINE = re.compile(r"((?:[^\W\d_][\w'’-]* ){1,4})([A-Z]{1,3})")
_INSTITUTIONAL = frozenset("of for the on at in".split())
_MAX_WORDS = 5


class People(NamedTuple):
    """The names found in one item of a BibTeX name list, which should hold only one name."""

    names: list[str]
    cause: str = ""
    """A description of the mistake, such as "commas between names", or "" if there is none."""


def without_et_al(text: str) -> tuple[str, bool]:
    """Remove a trailing "et al." from *text*. Return the rest, and whether it was found."""
    match = _ET_AL.search(text)
    if not match:
        return text, False
    rest = text[: match.start()].rstrip("{").rstrip(" \xa0,;，&")
    # Restore the closing brace that was removed from "{Ash et al.}".
    return rest + "}" * (rest.count("{") - rest.count("}")), True


def find_people(text: str) -> People:
    """Split *text* into names where semicolons, ampersands or commas separate several people."""
    if "=" in text:
        return People([text])
    pieces = [
        stripped
        for piece in split_outside_braces(text, _SEPARATOR)
        if (stripped := piece.strip(" ,"))
    ]
    if len(pieces) < 2:
        return _between_commas(pieces[0] if pieces and text[-1] != "," else text)
    separator = next(match[0] for match in _SEPARATOR.finditer(text))
    cause = f"{separator!r} between names"
    if separator == "&" and not all(" " in piece or "," in piece for piece in pieces):
        return People(["{" + text + "}"], cause)  # As in "Salt & Sand".
    names = [name for piece in pieces for name in _between_commas(piece).names]
    return People(from_medline(names), cause)


def from_medline(names: list[str]) -> list[str]:
    """Add a comma to MEDLINE-style names, so that "Ash RA" is read as "Ash, RA".

    This is done only if there are several names and all have that style. A single name could be a
    company, such as "Heron AG".
    """
    if len(names) < 2 or not all(map(_is_medline, names)):
        return names
    return [_MEDLINE.sub(r"\1,\2", name) for name in names]


def _is_medline(name: str) -> bool:
    match = _MEDLINE.fullmatch(name)
    return bool(match and not match[1].isupper() and match[2] not in ("II", "III", "IV"))


def _between_commas(text: str) -> People:
    parts = [stripped for part in split_outside_braces(text, _COMMA) if (stripped := part.strip())]
    if len(parts) < 2 or (len(parts) == 3 and any(map(is_suffix, parts[1:]))):
        return People([text])
    cause = "commas between names"
    if len(parts) == 2:
        # A trailing comma suggests a list: it is left over from "Ruth Ash, Li Berg, and Jo Cruz".
        is_list = text.endswith(",") or any(map(is_initials, parts[0].split()[:-1]))
        if all(map(_is_medline, parts)) or (is_list and all(map(_is_whole_name, parts))):
            return People(from_medline(parts), cause)
        # "Ruth Ash, Li Berg" cannot be told from one person with two family names.
        return People([text])
    if all(_is_medline(part) or _is_whole_name(part) or is_east_asian(part) for part in parts):
        return People(from_medline(parts), cause)
    if len(parts) % 2 == 0 and all(map(_is_short, parts)):
        pairs = zip(parts[::2], parts[1::2], strict=True)
        return People([f"{family}, {given}" for family, given in pairs], cause)
    return People(["{" + text + "}"], "too many commas in the name")


def _is_short(part: str) -> bool:
    words = part.split()
    return len(words) <= _MAX_WORDS and _INSTITUTIONAL.isdisjoint(words)


def _is_whole_name(part: str) -> bool:
    """Check whether *part* looks like a given name followed by a family name."""
    words = part.split()
    is_named = len(words) > 1 and words[0][0].isupper() and len(words[-1].rstrip(".")) > 1
    return is_named and not is_initials(words[-1]) and _is_short(part)
