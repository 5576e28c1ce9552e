"""Replaces the characters that would stop a TeX engine with LaTeX commands that it accepts."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from sphinx.config import Config

from ...text.full_width import LETTER

# The characters that LaTeX supports with the T1 and TS1 encodings, or that Sphinx replaces itself.
_KNOWN = (
    "\xa0-\u0125\u0128-\u0137\u0139-\u013e\u0141-\u0148\u014a-\u0165\u0168-\u017e"
    "ƒȘșȚț–—‘’‚“”„†‡•…‰‹›€№™←↑→↓∞⁰⁴-⁹₀-₉✓"
)
_CYRILLIC, _GREEK = "\u0401-\u040c\u040e-\u044f\u0451-\u045c\u045e\u045fҐґ", "Ά-ΊΌΎ-ΡΣ-ώ"
# The languages for which Sphinx has babel load a Cyrillic encoding.
_CYRILLIC_LANGUAGE = re.compile(r"(?:bg|mn|ru|uk|sr(?![-_@]lat)|sh[-_]cyrl)(?![a-z])", re.I)
# uplatex leaves these to LaTeX's UTF-8 support, and takes all others from a Japanese font.
_NOT_JAPANESE = re.compile("[\0-\u024f\u1e00-\u1eff\U00100000-\U0010ffff]")
_CONTROLS = "\0-\x08\x0b-\x1f\x7f-\x9f"
_MOST_ACCENTS = 4
WITHOUT_CAPITAL = re.compile("([µƒΐΰ])")
"""Letters that pdflatex can typeset, but not once LaTeX has converted a title to upper case."""
_ACCENTS = dict(zip(
    "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0326\u0327\u0328"
    "\u0331",
    "`'^~=u.\"rHvdcckb",
    strict=True,
))  # fmt: skip
_OWN_ACCENTS = {"\u0309": "refsectionhook", "\u031b": "refsectionhorn"}
_BELOW = "\u0323\u0326\u0327\u0328\u0331"
_SPELLINGS = {
    "Ħ": r"\refsectionbar{H}", "ħ": r"\refsectionbar{h}", "Ŧ": r"\refsectionbar{T}",
    "ŧ": r"\refsectionbar{t}", "Ɨ": r"\refsectionbar{I}", "ɨ": r"\refsectionbar{i}",
    "ə": r"\refsectionturned{e}", "ǝ": r"\refsectionturned{e}", "Ə": r"\refsectionturned{E}",
    "ĸ": r"\textsc{k}", "ȷ": r"\j", "ẞ": "SS", "‐": "-", "‑": r"\mbox{-}", "‒": r"\textendash",
    "―": r"\textemdash", "−": r"\textminus", "ʹ": r"\ensuremath{'}", "′": r"\ensuremath{'}",
    "ʺ": r"\ensuremath{''}", "″": r"\ensuremath{''}", "ʼ": r"\textquoteright",
    "ʾ": r"\textquoteright", "ʻ": r"\textquoteleft", "ʿ": r"\textquoteleft",
    "‛": r"\textquoteleft", "‟": r"\textquotedblleft", "⁄": "/", "\u2009": r"\,", "\u202f": r"\,",
    "ˆ": r"\textasciicircum", "˜": r"\textasciitilde", "⁺": r"\textsuperscript{+}",
    "⁻": r"\textsuperscript{\textminus}", "∼": r"\ensuremath{\sim}",
}  # fmt: skip
_GREEK_LETTERS = """
    alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi o pi rho varsigma
    sigma tau upsilon varphi chi psi omega
""".split()
_GREEK_CAPITALS = (
    "A B Gamma Delta E Z H Theta I K Lambda M N Xi O Pi P - Sigma T Upsilon Phi X Psi Omega"
)
_MATH = {
    **{chr(0x3B1 + index): name for index, name in enumerate(_GREEK_LETTERS)},
    **{chr(0x391 + index): name for index, name in enumerate(_GREEK_CAPITALS.split())},
    "ϵ": "epsilon", "ϕ": "phi", "ϑ": "vartheta", "≤": "leq", "≥": "geq", "≠": "neq", "≈": "approx",
    "≡": "equiv", "≃": "simeq", "≅": "cong", "∝": "propto", "≪": "ll", "≫": "gg", "∈": "in",
    "⊂": "subset", "⊆": "subseteq", "∪": "cup", "∩": "cap", "∑": "sum", "∏": "prod", "∫": "int",
    "√": "surd", "∂": "partial", "∇": "nabla", "∆": "Delta", "∀": "forall", "∃": "exists",
    "⊗": "otimes", "⊕": "oplus", "⊙": "odot", "⋅": "cdot", "∘": "circ", "∗": "ast", "⋆": "star",
    "↔": "leftrightarrow", "⇒": "Rightarrow", "⇔": "Leftrightarrow", "⟨": "langle", "⟩": "rangle",
    "ℓ": "ell", "ℏ": "hbar", "ℵ": "aleph", "∅": "emptyset", "⊥": "perp", "⋯": "cdots", "∓": "mp",
    "ℝ": "mathbb{R}", "ℂ": "mathbb{C}", "ℕ": "mathbb{N}", "ℚ": "mathbb{Q}", "ℤ": "mathbb{Z}",
}  # fmt: skip
# Commands for Western punctuation that a Chinese or Japanese font would make full-width.
_WESTERN = {
    "‘": r"\textquoteleft", "’": r"\textquoteright", "“": r"\textquotedblleft",
    "”": r"\textquotedblright", "…": r"\textellipsis", "\xa0": r"\nobreakspace",
}  # fmt: skip
_WESTERN_PUNCTUATION = re.compile(f"([{''.join(_WESTERN)}])")
_ORDINAL_HYPHEN = re.compile(r"(?<=\d)(-)(?=[а-я]{1,2}\b)")  # As in the Russian "6-е".
_DECLARED = re.compile(
    r"\\DeclareUnicodeCharacter\s*\{([0-9A-Fa-f]{2,5})\}|\\newunicodechar\s*\{(.)"
)


class Segment(NamedTuple):
    """A part of a string: text that TeX accepts as it is, or one character that needs a command."""

    text: str
    latex: str = ""
    """The LaTeX to write instead of the text, or "" if the engine accepts the text."""
    is_missing: bool = False
    """Whether the character cannot be typeset, so that the PDF shows its code point instead."""


class CharacterSet:
    """The characters that a project's engine, font encodings and preamble provide.

    xelatex, lualatex and uplatex take characters from a font, which cannot be checked here. They
    leave out any character that the font lacks, and we give no warning.
    """

    def __init__(self, config: Config) -> None:
        self._engine: str = config.latex_engine
        self._east_asian = config.language.startswith(("ja", "zh"))
        if self._engine in ("xelatex", "lualatex"):
            # LuaTeX treats U+FFFD in its input as an encoding error.
            refused = _CONTROLS + ("\ufffd" if self._engine == "lualatex" else "")
            self._unknown = re.compile(f"[{refused}]")
            return
        preamble = " ".join(map(str, config.latex_elements.values()))
        known = _KNOWN + "".join(
            re.escape(character or chr(int(number, 16)))
            for number, character in _DECLARED.findall(preamble)
        )
        if self._engine == "pdflatex":
            encodings = config.latex_elements.get("fontenc", "")
            if re.search("T2A|X2", encodings) or _CYRILLIC_LANGUAGE.match(config.language):
                known += _CYRILLIC
            if "LGR" in encodings or config.language == "el":
                known += _GREEK
        else:
            known += _japanese()
        accents = "[\u0300-\u036f]"
        # babel's ĳ would take a digit after it as part of its own number.
        self._unknown = re.compile(f".{accents}+|[^ -~{known}]|[Ĳĳ](?![^0-9])", re.DOTALL)

    def split(self, text: str) -> Iterator[Segment]:
        """Split *text* into segments, with LaTeX for each character that the engine rejects."""
        is_western = self._east_asian and not LETTER.search(text)
        punctuation = _WESTERN_PUNCTUATION if is_western else _ORDINAL_HYPHEN
        for index, piece in enumerate(punctuation.split(text)):
            if index % 2:
                yield Segment(piece, f"{{{_WESTERN.get(piece) or _SPELLINGS['‑']}}}")
            else:
                yield from self._segments(piece)

    def _segments(self, text: str) -> Iterator[Segment]:
        """Yield each unsupported character in *text*, and the text between them, as segments."""
        start = 0
        for match in self._unknown.finditer(text):
            if match.start() > start:
                yield Segment(text[start : match.start()])
            start = match.end()
            yield self._replacement(match[0])
        if start < len(text):
            yield Segment(text[start:])

    def _replacement(self, character: str) -> Segment:
        """Return the segment for one unsupported character, which may have combining accents.

        If there is no way to typeset the character, the segment prints its code point.
        """
        if (latex := _to_latex(character)) is not None:
            return Segment(character, f"{{{latex}}}")
        if self._engine == "lualatex":
            return Segment(character, rf"{{\symbol{{{ord(character)}}}}}")
        composed = unicodedata.normalize("NFC", character)
        if not self._unknown.search(composed):
            return Segment(composed)
        if self._engine == "uplatex" and not _NOT_JAPANESE.match(character):
            return Segment(character)
        return Segment(
            character, rf"{{\refsectionmissing{{{ord(character[0]):04X}}}}}", is_missing=True
        )


@cache
def _japanese() -> str:
    """Return the characters of JIS X 0208, which platex and uplatex both support.

    The result is meant for a character class in a regular expression.
    """
    cells = range(0xA1, 0xFF)
    characters = (bytes([row, cell]).decode("euc_jp", "ignore") for row in cells for cell in cells)
    return "".join(characters) + "\uff5e\uff0d\u2225\uffe0-\uffe2"  # As Windows maps some of them.


@cache
def _to_latex(character: str) -> str | None:
    """Return LaTeX for one character and its combining accents, or ``None`` if there is none."""
    if character in _SPELLINGS:
        return _SPELLINGS[character]
    if name := _MATH.get(unicodedata.normalize("NFC", character)):
        return rf"\ensuremath{{\{name}}}" if len(name) > 1 else name
    category = unicodedata.category(character[0])
    if category in ("Zs", "Cc", "Cf"):
        return r"\space" if character[0].isspace() else ""
    base, *accents = list(unicodedata.normalize("NFD", character))
    if accents:
        return _accented(base, accents[:_MOST_ACCENTS])
    # Ligatures, full-width forms and the like.
    plain = unicodedata.normalize("NFKC", character)
    return plain if re.fullmatch("[A-Za-z0-9À-ÿžŽ·.,:;()!?/+=]+", plain) else None


def _accented(base: str, accents: list[str]) -> str | None:
    """Return LaTeX for the letter *base* with its *accents*, or ``None`` if it is unsupported."""
    if not (base.isalpha() and re.fullmatch(f"[A-Za-z{_KNOWN}]", base)):
        return None
    above = [accent for accent in accents if accent not in _BELOW and accent != "\u031b"]
    latex = {"i": r"\i", "j": r"\j"}.get(base, base) if above else base
    for accent in [*above[:1], *(accent for accent in accents if accent not in above), *above[1:]]:
        if accent in _OWN_ACCENTS:
            latex = rf"\{_OWN_ACCENTS[accent]}{{{latex}}}"
        elif accent in _ACCENTS and accent in above[1:]:
            latex = rf"\refsectionstack{{\{_ACCENTS[accent]}{{}}}}{{{latex}}}"
        elif accent in _ACCENTS:
            latex = rf"\{_ACCENTS[accent]}{{{latex}}}"
        # A rarer accent is dropped, since the letter still makes the word readable.
    return latex
