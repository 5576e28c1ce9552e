"""Guesses the code page of a file that does not declare its encoding."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from .code_pages import CODE_PAGES, WESTERN, CodePage, code_pages_for, language_parts
from .garbled_words import ALPHABETS, garbled_score, latin_letters

_MAX_WORDS = 500
_ICELANDIC_LETTER = re.compile(r"\w[ðþ]|[ðþý]\w", re.IGNORECASE)
_ICELANDIC_WORD = re.compile(r"[áæéíóú]|(?:son|ur|ir)\b|[aigu]ð\b|rð|guð|fj", re.IGNORECASE)


class Guess(NamedTuple):
    """A guessed code page. If the guess is uncertain, ``doubtful_word`` is an example to show."""

    code_page: CodePage
    doubtful_word: bytes | None = None


def guess_code_page(words: Sequence[bytes], language: str) -> Guess:
    """Guess the code page of the non-UTF-8 *words*, favouring the code pages of *language*.

    A wrong guess goes unnoticed if it gives likely words. In an English project, "Bērzs" in
    Windows-1257 is read as "Bçrzs".
    """
    words = list(dict.fromkeys(words))[:_MAX_WORDS]

    @cache
    def costs(code_page: CodePage) -> list[float]:
        return [garbled_score(word.decode(code_page.name, "replace"), code_page) for word in words]

    def cost(code_page: CodePage) -> float:
        return sum(costs(code_page))

    # Letter case distinguishes KOI8 from Windows-1251. The language's alphabet distinguishes
    # ISO-8859-2 from Windows-1250.
    local = sorted(
        code_pages_for(language), key=lambda code_page: _unusual_letters(words, code_page, language)
    )
    expected = min([*local, WESTERN], key=cost)
    if cost(expected):
        worst = words[costs(expected).index(max(costs(expected)))]
        # Skip the Vietnamese code page. It accepts any accents, so it would always win.
        best = min(
            (code_page for code_page in CODE_PAGES if "vi" not in code_page.languages), key=cost
        )
        if cost(best) <= cost(expected) / 2 and cost(expected) - cost(best) >= 0.75:
            return Guess(best, worst)
        if cost(expected) > len(words) / 2:
            return Guess(expected, worst)
    if expected.script == "latin" and cost(WESTERN) == cost(expected):
        return _local_or_western(words, expected, language)
    if expected == WESTERN and (word := _false_icelandic(words)):
        return Guess(min([*code_pages_for("tr"), *code_pages_for("lt")], key=cost), word)
    return Guess(expected)


def _unusual_letters(words: Sequence[bytes], code_page: CodePage, language: str) -> int:
    """Count the letters that look out of place when *words* are decoded with *code_page*.

    In Latin script, count the distinct letters that *language* does not use. In other alphabets,
    count the capitals.
    """
    text = b" ".join(words).decode(code_page.name, "replace")
    if code_page.script == "latin":
        return len(latin_letters(text) - _alphabet(language))
    return sum(map(str.isupper, text)) if code_page.script == "other" else 0


def _alphabet(language: str) -> set[str]:
    return set(ALPHABETS.get(language_parts(language)[0], ""))


def _false_icelandic(words: Sequence[bytes]) -> bytes | None:
    """Return a word that decodes with ð, þ or ý although the text does not look Icelandic.

    Turkish and Baltic letters turn into these three when they are decoded as Windows-1252.
    """
    readings = {word: word.decode(WESTERN.name, "replace") for word in words}
    suspects = [word for word in words if _ICELANDIC_LETTER.search(readings[word])]
    icelandic = [word for word in suspects if _ICELANDIC_WORD.search(readings[word])]
    return suspects[0] if len(icelandic) * 3 < len(suspects) else None


def _local_or_western(words: Sequence[bytes], local: CodePage, language: str) -> Guess:
    """Choose between the language's own code page and Windows-1252, when both fit equally well.

    For example, the same bytes give "Lefčvre" in Windows-1250 and "Lefèvre" in Windows-1252.
    """
    readings = {
        word: (word.decode(local.name, "replace"), word.decode(WESTERN.name, "replace"))
        for word in words
    }
    differing = {
        word: (in_local, in_western)
        for word, (in_local, in_western) in readings.items()
        if in_local != in_western
    }
    # Icelandic is much less likely than the project's own language.
    if not differing or any(
        latin_letters(in_western) & {*"ðþý"} for _, in_western in differing.values()
    ):
        return Guess(local)
    alphabet = _alphabet(language)
    for word, (in_local, _) in differing.items():
        if alphabet and not latin_letters(in_local) <= alphabet:
            return Guess(WESTERN, word)
    return Guess(local, next(iter(differing)))
