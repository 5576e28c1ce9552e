"""Chooses the code page of a file that names none."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from .code_pages import PAGES, WESTERN, CodePage, language_parts, pages_of
from .garbled_words import ALPHABETS, garbling, latin_letters

_MOST_WORDS = 500
_ICELANDIC_LETTER = re.compile(r"\w[ðþ]|[ðþý]\w", re.IGNORECASE)
_ICELANDIC_WORD = re.compile(r"[áæéíóú]|(?:son|ur|ir)\b|[aigu]ð\b|rð|guð|fj", re.IGNORECASE)


class Guess(NamedTuple):
    """The likeliest page, and a word that is in doubt if the choice is."""

    page: CodePage
    doubtful_word: bytes | None = None


def guess_page(words: Sequence[bytes], language: str) -> Guess:
    """The page in which *words*, which are not UTF-8, read best in a project in *language*."""
    words = list(dict.fromkeys(words))[:_MOST_WORDS]

    @cache
    def costs(page: CodePage) -> list[float]:
        return [garbling(word.decode(page.name, "replace"), page) for word in words]

    def cost(page: CodePage) -> float:
        return sum(costs(page))

    # Letter case tells KOI8 from Windows-1251, and the alphabet ISO-8859-2 from Windows-1250.
    own = sorted(pages_of(language), key=lambda page: _unusual_letters(words, page, language))
    expected = min([*own, WESTERN], key=cost)
    if cost(expected):
        worst = words[costs(expected).index(max(costs(expected)))]
        # Any accents pass for Vietnamese, so that page would always win.
        best = min((page for page in PAGES if "vi" not in page.languages), key=cost)
        if cost(best) <= cost(expected) / 2 and cost(expected) - cost(best) >= 0.75:
            return Guess(best, worst)
        if cost(expected) > len(words) / 2:
            return Guess(expected, worst)
    if expected.script == "latin" and cost(WESTERN) == cost(expected):
        return _own_or_western(words, expected, language)
    if expected == WESTERN and (word := _false_icelandic(words)):
        return Guess(min([*pages_of("tr"), *pages_of("lt")], key=cost), word)
    return Guess(expected)


def _unusual_letters(words: Sequence[bytes], page: CodePage, language: str) -> int:
    """How many letters are foreign to a language with Latin script, or capitals in another."""
    text = b" ".join(words).decode(page.name, "replace")
    if page.script == "latin":
        return len(latin_letters(text) - _alphabet(language))
    return sum(map(str.isupper, text)) if page.script == "other" else 0


def _alphabet(language: str) -> set[str]:
    return set(ALPHABETS.get(language_parts(language)[0], ""))


def _false_icelandic(words: Sequence[bytes]) -> bytes | None:
    """A word with ð, þ or ý where nothing is Icelandic. Turkish and Baltic letters become these."""
    readings = {word: word.decode(WESTERN.name, "replace") for word in words}
    suspects = [word for word in words if _ICELANDIC_LETTER.search(readings[word])]
    icelandic = [word for word in suspects if _ICELANDIC_WORD.search(readings[word])]
    return suspects[0] if len(icelandic) * 3 < len(suspects) else None


def _own_or_western(words: Sequence[bytes], own: CodePage, language: str) -> Guess:
    """Decide between two pages that read equally well, as with Lefčvre and Lefèvre."""
    readings = {
        word: (word.decode(own.name, "replace"), word.decode(WESTERN.name, "replace"))
        for word in words
    }
    differing = {word: pair for word, pair in readings.items() if pair[0] != pair[1]}
    # Icelandic is much less likely than the project's own language.
    if not differing or any(latin_letters(pair[1]) & {*"ðþý"} for pair in differing.values()):
        return Guess(own)
    alphabet = _alphabet(language)
    for word, (in_own, _) in differing.items():
        if alphabet and not latin_letters(in_own) <= alphabet:
            return Guess(WESTERN, word)
    return Guess(own, next(iter(differing)))
