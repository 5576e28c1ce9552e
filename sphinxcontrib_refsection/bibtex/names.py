"""Splits a BibTeX name into its family name, given name, prefix and suffix."""

from __future__ import annotations

import re

from ..latex.braces import group_end, split_outside_braces
from ..latex.name_parts import name_from_words, unbraced
from ..model.names import Name, is_east_asian

_COMMA = re.compile(",")
_SPACE = re.compile(r"\s+")
_GROUP = re.compile(r"\{[^{}]*\}")
_PART = re.compile(r"\s*([a-z]+(?:-i)?)\s*=\s*(.*)", re.IGNORECASE | re.DOTALL)
_PARTS = ("family", "given", "prefix", "suffix")
_PART_NAME = re.compile(r"(?:family|given|prefix|suffix)(?:-i)? ?=", re.IGNORECASE)
_SUFFIX = re.compile(r"(?:Jr|Sr|Jnr|Snr)\.?|II|III|IV")
_ANY_SUFFIX = re.compile(
    r"""(?i:jr|sr|jnr|snr|jun|sen|junior|senior|júnior|filho|neto|netto|sobrinho|fils|père|esq
        |ph\.?\ ?d|m\.?\ ?d|dr|prof|sir|dame|lord|lady|baron|graf|d\.\ ?[jä]
        |\d{1,2}(?:st|nd|rd|th|d)?)\.?
        | [IVX]{2,4}\.? | [IVX] | S\.\ ?J\. | O\.\ ?P\. | \{.*\}""",
    re.VERBOSE,
)
_DOTTED_LETTERS = re.compile(r"(?:-?[^\W\d_]\.){1,6}")
_MAX_NAME_WORDS = 50
"""Text with more words than this is not really a name, and is not split."""


def parse_name(text: str) -> Name:
    """Split one BibTeX name into its parts. *text* must have no LaTeX markup except braces."""
    if text.startswith("{") and group_end(text, 0, len(text)) == len(text):
        return Name(unbraced(text), is_organisation=True)
    if "=" in text and (name := _named_parts(text)):
        return name
    parts = [words for part in split_outside_braces(text, _COMMA) if (words := _words(part))]
    if len(parts) > 3 or not 0 < sum(map(len, parts)) <= _MAX_NAME_WORDS:
        return Name(unbraced(text))
    suffix = _take_suffix(parts)
    if len(parts) == 1 and (count := _family_name_first(parts[0])):
        parts = [parts[0][:count], parts[0][count:]]
    words = parts[0]
    start, stop = _particle_span(words, before_comma=len(parts) > 1)
    given = parts[1] if len(parts) > 1 else words[:start]
    return name_from_words(words[stop:], given, words[start:stop], suffix)


def _family_name_first(words: list[str]) -> int:
    """Count the words of a family name written first without a comma, as in "Ash R. A.".

    Return 0 if the name is not written that way.
    """
    if len(words) == 2 and not words[0].isascii() and is_east_asian("".join(words)):
        return 1
    if not words[-1].endswith(".") or is_initials(words[0]):
        return 0
    count = next((index for index, word in enumerate(words) if is_initials(word)), 0)
    return count if all(map(is_initials, words[count:])) else 0


def is_initials(word: str) -> bool:
    """Check whether *word* consists of initials with dots, such as "R.", "R.A." or "J.-L."."""
    return bool(_DOTTED_LETTERS.fullmatch(word)) and word.isupper()


def is_suffix(word: str) -> bool:
    """Check whether *word* can be a name suffix, like "Jr." in "Ash, Jr., Tom"."""
    return word.islower() or word.startswith("the ") or bool(_ANY_SUFFIX.fullmatch(word))


def _particle_span(words: list[str], before_comma: bool) -> tuple[int, int]:
    """Return the start and stop indexes of the particle, such as "van der", in a name's *words*.

    The family name follows the particle. As in Biber, only the first run of lower-case words is a
    particle. If *words* come before a comma, the particle must also be at the very start. So
    "García y Vega, Ana" has no particle, while BibTeX would sort it under Vega.
    """
    last = len(words) - 1
    start = 0 if before_comma else next((i for i in range(last) if _is_particle(words[i])), last)
    stop = next((i for i in range(start, last) if not _is_particle(words[i])), last)
    return start, stop


def _take_suffix(parts: list[list[str]]) -> list[str]:
    """Remove a suffix such as "Jr." from a name's comma-separated *parts*, and return its words.

    BibTeX's form "Ash, Jr., Tom" is accepted, and so are "Ash, Tom, Jr.", "Tom Ash, Jr." and "Tom
    Ash Jr.".
    """

    def is_jr(words: list[str]) -> bool:
        return len(words) == 1 and bool(_SUFFIX.fullmatch(words[0]))

    if len(parts) == 3:
        return parts.pop(2 if is_jr(parts[2]) and not is_jr(parts[1]) else 1)
    # After a comma, II or IV may as well be initials.
    if (
        len(parts) == 2
        and len(parts[0]) > 1
        and is_jr(parts[1])
        and not parts[1][0].startswith("I")
    ):
        return parts.pop()
    if len(parts) == 1 and len(parts[0]) > 2 and is_jr(parts[0][-1:]):
        return [parts[0].pop()]
    return []


def _named_parts(text: str) -> Name | None:
    """Parse a name in Biber's extended format, such as ``family=Berg, given=Li, prefix=van``.

    Return ``None`` if *text* is not in that format.
    """
    values = {}
    for quoted, unquoted in re.findall(r'\s*"([^"]*)"|((?:[^,{]|\{[^{}]*\})+)', text):
        match = _PART.fullmatch(quoted or unquoted)
        if not match:
            return None
        values[match[1].lower()] = match[2].strip()
    if not values.keys() & {"family", "given"}:
        return None
    name = name_from_words(*(_words(values.get(part, "")) for part in _PARTS))
    if "given-i" in values:
        name = name._replace(given_initials=_stated_initials(values["given-i"]))
    if "prefix-i" in values:
        name = name._replace(prefix_initials=_stated_initials(values["prefix-i"]))
    if "useprefix" in values:
        name = name._replace(use_prefix=values["useprefix"].lower() != "false")
    return name if name.family else Name(name.given)


def has_unread_part(name: Name) -> bool:
    """Check whether *name* still contains text like ``given=``, from a malformed extended name."""
    return not name.is_organisation and bool(_PART_NAME.search(" ".join(name[:4])))


def _stated_initials(text: str) -> str:
    letters = re.findall(r"\{[^{}]*\}|[^\W\d_][^\W\dA-Z_]*|-", text)
    return " ".join(unbraced(letter) + "." for letter in letters).replace(" -. ", "-")


def _words(text: str) -> list[str]:
    if "{" not in text:
        return text.split()
    return [word for word in split_outside_braces(text, _SPACE) if word.strip("{}")]


def _is_particle(word: str) -> bool:
    if word[0].isupper():
        return False
    return _starts_lower(word) and _starts_lower(_GROUP.sub("", word))


def _starts_lower(word: str) -> bool:
    letter = next(filter(str.isalpha, word), "")
    # Georgian letters count as lower case, but no word starts with their capitals.
    return letter.islower() and letter.title() != letter
