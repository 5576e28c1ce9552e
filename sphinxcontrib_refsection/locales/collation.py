"""Sorts text as Biber does: by the Unicode Collation Algorithm, adapted to each alphabet.

Spaces and punctuation count, and come before digits and letters. Accents matter only between texts
with the same letters. If the accents are equal too, capitals come first.

Loading pyuca takes longer than the rest of a rebuild. So for Latin and Greek text, where each
character has its own weights, the few lines needed are read directly from pyuca's table. Both ways
give the same keys.
"""

from __future__ import annotations

import os
import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import cache
from typing import Any, TypeAlias

Alphabet: TypeAlias = tuple[tuple[str, tuple[str, ...]], ...]
"""Pairs of a base letter and the extra letters that sort right after it: ``("h", ("ch",))``."""

MAX_FOLLOWERS = 15
"""The most extra letters that an alphabet can insert after one base letter."""

# Latin, Greek, accents, punctuation and mathematics, less the middle dot, which can form one
# unit with an "l".
_SIMPLE_LINE = re.compile(rb"\n(0[0-3](?<!00)..|00(?!B7)..|1[DE]..|2[0-2]..)  ; (\S+)")
_ELEMENT = re.compile(rb"[.*](\w{4})\.(\w{4})\.(\w{4})")
_PLAIN, _SMALL, _CAPITAL = 0x20, 0x02, 0x08
_CAPITALS_FIRST = {
    **{weight: weight + 6 for weight in range(0x02, 0x07)},
    **{weight: weight - 6 for weight in range(0x08, 0x0D)},
    0x1C: 0x1D,
    0x1D: 0x1C,
}
_FIRST_STAND_IN = 0x10F000  # private use
# pyuca takes quadratic time, so it gets one word at a time. No collation unit spans a space.
_WORD = re.compile(r"[^ ]{1,200}| ")


@cache
def _simple_weights() -> dict[int, bytes]:
    import pyuca

    with open(os.path.join(os.path.dirname(pyuca.__file__), "allkeys-10.0.0.txt"), "rb") as table:
        return {int(code, 16): weights for code, weights in _SIMPLE_LINE.findall(table.read())}


@cache
def _full_collator() -> Any:
    from pyuca.collator import Collator_10_0_0

    return Collator_10_0_0()


def _simple_elements(code: int) -> list[list[int]]:
    found = _ELEMENT.findall(_simple_weights()[code])
    return [[int(weight, 16) for weight in element] for element in found]


def _levels(elements: Iterable[Sequence[int]]) -> tuple[str, str, str]:
    """Split collation weights into three strings: for letters, for accents and for case.

    Each weight is stored as a character, because strings compare fastest.
    """
    letters = accents = cases = ""
    for letter, accent, case in elements:
        letters += chr(letter * (MAX_FOLLOWERS + 1)) if letter else ""
        accents += chr(accent) if accent else ""
        cases += chr(_CAPITALS_FIRST.get(case, case)) if case else ""
    return letters, accents, cases


def _spellings(letter: str) -> list[str]:
    """Return every mix of upper and lower case for a letter: ch, cH, Ch and CH."""
    spellings = [""]
    for character in letter:
        cases = dict.fromkeys((character.lower(), character.upper()))
        spellings = [start + case for start in spellings for case in cases]
    return spellings


class Collator:
    """A maker of sort keys for one language's alphabet."""

    __slots__ = ("_known", "_stand_ins", "_tables")

    def __init__(self, alphabet: Alphabet) -> None:
        self._tables: tuple[dict[int, str], ...] = ({}, {}, {})
        self._known: set[str] = set()
        """The characters that are in the tables."""
        stand_ins: dict[str, str] = {}
        for base, followers in alphabet:
            base_weight, _, _ = _levels(_simple_elements(ord(base)))
            weight = ord(base_weight)
            for place, letter in enumerate(followers, 1):
                for spelling in _spellings(letter):
                    stand_in = chr(_FIRST_STAND_IN + len(stand_ins))
                    stand_ins.setdefault(unicodedata.normalize("NFD", spelling), stand_in)
                    cases = ((0, 0, _CAPITAL if c.isupper() else _SMALL) for c in spelling)
                    _, _, case_weights = _levels(cases)
                    self._learn(stand_in, (chr(weight + place), chr(_PLAIN), case_weights))
        self._stand_ins = sorted(stand_ins.items(), key=lambda pair: -len(pair[0]))

    def key(self, text: str) -> str:
        """Return the sort key for *text*. Comparing keys gives alphabetical order."""
        text = unicodedata.normalize("NFD", text)
        for spelling, stand_in in self._stand_ins:
            text = text.replace(spelling, stand_in)
        if not self._known.issuperset(text):
            new = set(text) - self._known
            if not all(ord(character) in _simple_weights() for character in new):
                return self._key_from_pyuca(text)
            for character in new:
                self._learn(character, _levels(_simple_elements(ord(character))))
        letters, accents, cases = self._tables
        return f"{text.translate(letters)}\0{text.translate(accents)}\0{text.translate(cases)}"

    def _learn(self, character: str, levels: tuple[str, str, str]) -> None:
        for table, weights in zip(self._tables, levels, strict=True):
            table[ord(character)] = weights
        self._known.add(character)

    def _key_from_pyuca(self, text: str) -> str:
        pieces: list[Sequence[str]] = []
        for run in re.split(f"([{chr(_FIRST_STAND_IN)}-\U0010ffff])", text):
            if run in self._known:
                pieces.append([table[ord(run)] for table in self._tables])
            else:
                elements = _full_collator().collation_elements
                pieces += (_levels(elements(word)) for word in _WORD.findall(run))
        return "\0".join("".join(level) for level in zip(*pieces, strict=True))


@cache
def collator(alphabet: Alphabet) -> Collator:
    """Return the cached ``Collator`` for an alphabet."""
    return Collator(alphabet)
