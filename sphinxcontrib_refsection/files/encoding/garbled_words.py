"""Scores how garbled a word looks, which tells a wrong decoding from the right one."""

from __future__ import annotations

import re
from functools import lru_cache
from unicodedata import category, east_asian_width, normalize

from .code_pages import CodePage

_SOUTH_SLAVIC = "čćđšž"
_NORDIC = "åæøéóô"
ALPHABETS = {
    "bs": _SOUTH_SLAVIC,
    "ca": "àçèéíïòóúü",
    "cs": "áčďéěíňóřšťúůýž",
    "cy": "áâêëîïôûŵŷ",
    "de": "äöüßé",
    "eo": "ĉĝĥĵŝŭ",
    "es": "áéíñóúü",
    "et": "äõöüšž",
    "fr": "àâæçéèêëîïôœùûüÿ",
    "hr": _SOUTH_SLAVIC,
    "hu": "áéíóöőúüű",
    "is": "áæðéíóöúýþ",
    "it": "àèéìòù",
    "lt": "ąčęėįšųūž",
    "lv": "āčēģīķļņšūž",
    "no": _NORDIC,
    "pl": "ąćęłńóśźż",
    "pt": "àáâãçéêíóôõúü",
    "ro": "ăâîşţșț",
    "sk": "áäčďéíĺľňóôŕšťúýž",
    "sl": _SOUTH_SLAVIC,
    "sq": "çë",
    "sr": _SOUTH_SLAVIC,
    "sv": "åäöéü",
    "tr": "âçğıîöşûü",
}
"""The letters beyond ASCII that one word of a language may have."""
_LETTER_SETS = {frozenset(letters) for letters in ALPHABETS.values()}

# A shape has one of these for each character: a and A for ASCII letters, l and L for other Latin
# ones, c and C for other letters with case, x for letters without, i for CJK, m for accents, n for
# other marks, q for signs that may touch a word, s for those that may not, and ! for what no text
# has.
_ODD_SHAPE = re.compile(
    r"""! | [alc][LC] | ALa                    # A capital within a word
      | [aAlL][cCx] | [cCx][aAlL]              # Two scripts
      | a i | i a
      | [aAlLcCx] (?: s | q{1,3}[aAlLcCx] ) | s [aAlLcCx]
      | (?<![aAlLcCm]) m | (?<![xn]) n         # A mark without its letter""",
    re.VERBOSE,
)
# What the letters of one Latin page become in another, where no language spells so.
_ODD_SPELLING = re.compile(
    r"""\b[ãâŕ]\b | [a-z]{3}[³¹] | \w[¿¡] | ñ[b-df-hj-np-tv-z] | [ìù][a-z] | œ(?:[cmw]|nie) | iæ\b
      | è[aikou] | \bèe | ý\w{0,9}ý\B | \wþ\b | þ[klmt] | [bdfgjlmnrsv]ř[dgklmnrst] | ŕ\b""",
    re.VERBOSE,
)
_INNER_CAPITAL = re.compile("(?<=[a-z])(?=[ÖÜ](?![^\\0-\\x7f]))")  # As in German abbreviations.
_LETTERS = re.compile(r"[^\W\d_]+")
_LONGEST_WORD = 200


def garbling(word: str, page: CodePage | None = None) -> float:
    """Score *word* from 0, if it could be right, to 1, if it is garbled."""
    word = normalize("NFC", word[:_LONGEST_WORD])
    shape = "".join(map(_shape_of, _INNER_CAPITAL.sub(" ", word)))
    if page and page.script == "cjk":
        return 1 if re.search("!|(?<!i)ia|ai(?!i)", shape) else _share_of_rare(word, page)
    if _ODD_SHAPE.search(shape):
        return 1
    if page and page.script == "western" and _has_no_ascii_stem(word, shape):
        return 1
    if page and "vi" in page.languages:
        return 0  # Vietnamese combines nearly all accents.
    return bool(_ODD_SPELLING.search(word.lower())) or not all(
        any(letters <= alphabet for alphabet in _LETTER_SETS)
        for letters in map(latin_letters, _LETTERS.findall(word))
        if letters
    )


def latin_letters(word: str) -> set[str]:
    """Return the Latin letters beyond ASCII that *word* has, in lower case."""
    return {letter for letter in word.lower() if _shape_of(letter) == "l"}


def _has_no_ascii_stem(word: str, shape: str) -> bool:
    """Whether *word* is all accents and signs, as other scripts become in a Western page."""
    if re.search("(?<![aAlL])[lL]{2,}(?![aAlL])", shape):
        return True
    return not re.search("[0-9A-Za-z]", word) and bool(re.search(r"[^\0-\xa0]{4}", word))


def _share_of_rare(word: str, page: CodePage) -> float:
    encoded = [one.encode(page.name, "replace") for one in word if not one.isascii()]
    rare = [one for one in encoded if not re.fullmatch(page.common, one, re.DOTALL)]
    return len(rare) / max(len(encoded), 1)


@lru_cache(maxsize=4096)
def _shape_of(character: str) -> str:
    kind = category(character)
    if character.isascii():
        return {"Ll": "a", "Lu": "A"}.get(kind, " ")
    if character in "\xa0\xad\u200c\u200d\u200e\u200f–—’‘´·…×־׳״":
        return " "
    if character in "“”„«»¿¡°ºª¹²³©®™µ§№†،؛؟":
        return "q"
    if kind[0] == "C" or character in "\ufffd¤¦¨¯¸ˆ˜ˇ˘˛˝˙ƒŸΐΰ" or "\u2500" <= character <= "\u259f":
        return "!"
    if east_asian_width(character) in "WFH":
        return "i"
    if kind[0] == "M":
        return "m" if character < "\u0370" else "n"
    if kind[0] != "L":
        return "s"
    if kind not in ("Ll", "Lu"):
        return "x"
    shape = "l" if character < "\u0370" or "\u1e00" <= character < "\u1f00" else "c"
    return shape.upper() if kind == "Lu" else shape
