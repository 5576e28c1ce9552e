"""Scores how garbled a word looks, in order to tell a wrong decoding from the right one."""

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
"""The non-ASCII letters that each language uses."""
_LETTER_SETS = {frozenset(letters) for letters in ALPHABETS.values()}

# A word's "shape" has one letter for each character: a and A for ASCII letters, l and L for other
# Latin letters, c and C for other letters with case, x for letters without case, i for CJK, m for
# accents, n for other combining marks, q for symbols that may touch a word, s for symbols that may
# not, and ! for characters that real text never has.
_ODD_SHAPE = re.compile(
    r"""! | [alc][LC] | ALa                    # A capital within a word
      | [aAlL][cCx] | [cCx][aAlL]              # Two scripts
      | a i | i a
      | [aAlLcCx] (?: s | q{1,3}[aAlLcCx] ) | s [aAlLcCx]
      | (?<![aAlLcCm]) m | (?<![xn]) n         # A mark without its letter""",
    re.VERBOSE,
)
# Spellings that no language has, but that appear when Latin text is decoded with the wrong code
# page.
_ODD_SPELLING = re.compile(
    r"""\b[ãâŕ]\b | [a-z]{3}[³¹] | \w[¿¡] | ñ[b-df-hj-np-tv-z] | [ìù][a-z] | œ(?:[cmw]|nie) | iæ\b
      | è[aikou] | \bèe | ý\w{0,9}ý\B | \wþ\b | þ[klmt] | [bdfgjlmnrsv]ř[dgklmnrst] | ŕ\b""",
    re.VERBOSE,
)
_INNER_CAPITAL = re.compile("(?<=[a-z])(?=[ÖÜ](?![^\\0-\\x7f]))")  # As in German abbreviations.
_LETTERS = re.compile(r"[^\W\d_]+")
_LONGEST_WORD = 200


def garbled_score(word: str, code_page: CodePage | None = None) -> float:
    """Score how garbled *word* looks, from 0 (plausible) to 1 (garbled).

    *code_page* is the code page that the word was decoded with, if any.
    """
    word = normalize("NFC", word[:_LONGEST_WORD])
    shape = "".join(map(_shape_of, _INNER_CAPITAL.sub(" ", word)))
    if code_page and code_page.script == "cjk":
        return 1 if re.search("!|(?<!i)ia|ai(?!i)", shape) else _share_of_rare(word, code_page)
    if _ODD_SHAPE.search(shape):
        return 1
    if code_page and code_page.script == "western" and _has_no_ascii_stem(word, shape):
        return 1
    if code_page and "vi" in code_page.languages:
        return 0  # Vietnamese combines nearly all accents.
    return bool(_ODD_SPELLING.search(word.lower())) or not all(
        any(letters <= alphabet for alphabet in _LETTER_SETS)
        for letters in map(latin_letters, _LETTERS.findall(word))
        if letters
    )


def latin_letters(word: str) -> set[str]:
    """Return the non-ASCII Latin letters in *word*, in lower case."""
    return {letter for letter in word.lower() if _shape_of(letter) == "l"}


def _has_no_ascii_stem(word: str, shape: str) -> bool:
    """Check whether *word* consists only of accented letters and symbols, like "Èâàí".

    Text in another script looks like this when it is decoded with a Western code page.
    """
    if re.search("(?<![aAlL])[lL]{2,}(?![aAlL])", shape):
        return True
    return not re.search("[0-9A-Za-z]", word) and bool(re.search(r"[^\0-\xa0]{4}", word))


def _share_of_rare(word: str, code_page: CodePage) -> float:
    encoded = [char.encode(code_page.name, "replace") for char in word if not char.isascii()]
    rare = [code for code in encoded if not re.fullmatch(code_page.common, code, re.DOTALL)]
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
