"""Converts the presentation MathML that publishers put into titles to LaTeX."""

from __future__ import annotations

import html
import re
import unicodedata
from collections.abc import Iterable
from itertools import chain, zip_longest
from xml.etree.ElementTree import Element, ParseError, fromstring

from .escapes import escape
from .math_tables import OPERATORS, commands_by_character
from .text_tables import table

_ROWS = ("math", "mrow", "mstyle", "mpadded", "mtd", "none")
_FONTS = table(
    "normal mathrm  italic mathit  bold mathbf  bold-italic boldsymbol  double-struck mathbb  "
    "script mathcal  bold-script mathcal  fraktur mathfrak  black-letter mathfrak  "
    "bold-fraktur mathfrak  sans-serif mathsf  monospace mathtt"
)
_ACCENTS = {
    mark: "\\" + name
    for name, marks in table(
        "overline ¯‾―─_-−ˉ\u0304\u0305  hat ^ˆ\u0302  tilde ~˜∼\u0303  vec →\u20d7  dot .˙\u0307  "
        "ddot ¨\u0308  check ˇ\u030c  breve ˘\u0306"
    ).items()
    for mark in marks
}
_SIGNS = {
    **{sign: "\\" + sign for sign in "#$%&_"},
    **table(r"{ \lbrace  } \rbrace  \ \backslash  ~ \sim  ^ \wedge  〈 \langle  〉 \rangle"),
    **dict.fromkeys("\u200b\u2061\u2062\u2063", ""),  # Such as "invisible times".
}
_NO_LENGTH = re.compile(r"[0.]+[a-z]*|-.*|negative.*")
# Unicode names a styled letter as MathML names the style: MATHEMATICAL BOLD ITALIC SMALL X.
_STYLED_LETTER = re.compile(r"(?:MATHEMATICAL )?(.+?) (?:CAPITAL|SMALL|DIGIT) .+")


def mathml_to_latex(source: str) -> str:
    """Return the LaTeX for a ``math`` element, without dollars, or raise ``ValueError``."""
    source = re.sub(r"(?<=<)(/?)\w+:", r"\1", source)  # The prefix is often not declared.
    source = re.sub(r"&\w+;", lambda entity: html.escape(html.unescape(entity[0])), source)
    try:
        return _convert(fromstring(source), "").strip()
    except (ParseError, RecursionError):
        raise ValueError("it is malformed") from None


def _convert(element: Element, variant: str) -> str:
    """Convert a MathML element to LaTeX. *variant* is the ``mathvariant`` that it inherits."""
    tag, variant = _tag(element), element.get("mathvariant", variant)
    if tag in ("mi", "mn", "mo", "mtext") and not len(element):
        return _token(tag, element.text or "", variant)
    if tag == "semantics" and len(element):  # The other children are annotations.
        return _convert(element[0], variant)
    if any((text or "").strip() for text in (element.text, *(child.tail for child in element))):
        raise ValueError(f"<{tag}> has text of its own")
    parts = [_convert(child, variant) for child in element if _tag(child) != "mprescripts"]
    match tag, parts:
        case _ if tag in _ROWS:
            return _join(parts)
        case "mspace", []:
            return "" if _NO_LENGTH.fullmatch(element.get("width", "0")) else r"\,"
        case "mphantom", _:
            return rf"\phantom{{{_join(parts)}}}"
        case "msqrt", _:
            return rf"\sqrt{{{_join(parts)}}}"
        case "mroot", [base, index]:
            return rf"\sqrt[{index}]{{{base}}}"
        case "mfrac", [top, bottom] if not _NO_LENGTH.fullmatch(element.get("linethickness", "")):
            return rf"\frac{{{top}}}{{{bottom}}}"
        case "msub", [base, below]:
            return _base(base) + _scripts(below, "")
        case "msup", [base, above]:
            return _base(base) + _scripts("", above)
        case "msubsup" | "munderover", [base, below, above]:
            return _base(base) + _scripts(below, above)
        case "mover", [base, above]:
            accent = _ACCENTS.get("".join(element[1].itertext()).strip())
            return (accent or rf"\overset{{{above}}}") + f"{{{base}}}"
        case "munder", [base, below]:
            is_line = _ACCENTS.get("".join(element[1].itertext()).strip()) == r"\overline"
            return (r"\underline" if is_line else rf"\underset{{{below}}}") + f"{{{base}}}"
        case "mmultiscripts", [base, *scripts] if len(scripts) % 2 == 0:
            end = [*map(_tag, element[1:]), "mprescripts"].index("mprescripts")
            after, before = (
                _scripts(_join(side[::2]), _join(side[1::2]))
                for side in (scripts[:end], scripts[end:])
            )
            return (before and "{}" + before) + _base(base) + after
        case "mfenced", _:
            marks = "".join(element.get("separators", ",").split())
            row = [element.get("open", "("), *(marks + marks[-1:] * len(parts))[: len(parts[1:])]]
            pairs = zip_longest(map(_characters, row), parts, fillvalue="")
            return _join([*chain.from_iterable(pairs), _characters(element.get("close", ")"))])
        case "mtr", _:
            return "&".join(parts)
        case "mtable", _:
            return r"\begin{matrix}" + r"\\ ".join(parts) + r"\end{matrix}"
    raise ValueError(f"<{tag}> is not understood")


def _tag(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _token(tag: str, text: str, variant: str) -> str:
    """Convert the text of an ``mi``, ``mn``, ``mo`` or ``mtext`` element to LaTeX."""
    if tag == "mtext" and (text.isspace() or re.search("[A-Za-z-]", text)):
        command = {"italic": "textit", "bold": "textbf"}.get(variant, "text")
        words = escape(re.sub(r"\s+", " ", text))
        return f"\\{command}{{{words}}}"
    text = text.strip(" \t\r\n")
    if text in OPERATORS and OPERATORS[text] == text:
        return "\\" + text
    has_letters = re.search("[A-Za-z]", text)
    variant = variant or ("normal" if len(text) > 1 or tag != "mi" else "")
    is_default = (variant == "italic" and len(text) == 1) or (
        variant in ("normal", "italic") and not has_letters
    )
    return _characters(text) if is_default else _in_font(_characters(text), variant)


def _in_font(latex: str, variant: str) -> str:
    if variant == "bold" and "\\" in latex:  # \mathbf leaves symbols as they are.
        variant = "bold-italic"
    return f"\\{_FONTS[variant]}{{{latex}}}" if variant in _FONTS else latex


def _characters(text: str) -> str:
    return _join(map(_character, unicodedata.normalize("NFC", text)))


def _character(character: str) -> str:
    if character.isspace():
        return r"\,"
    if (latex := _SIGNS.get(character, commands_by_character().get(character))) is not None:
        return latex
    if unicodedata.decomposition(character).startswith("<font>"):
        style = _STYLED_LETTER.sub(r"\1", unicodedata.name(character)).lower().replace(" ", "-")
        letter = _character(unicodedata.normalize("NFKC", character))
        return letter if style == "italic" else _in_font(letter, style)
    return character


def _join(parts: Iterable[str]) -> str:
    """Join pieces of LaTeX, with a space only where a command's name would run into a letter."""
    return re.sub(r"(\\[A-Za-z]+)\0+(?=[^\W\d_])", r"\1 ", "\0".join(parts)).replace("\0", "")


def _base(latex: str) -> str:
    """Put braces around the base of a sub- or superscript if it is empty or already has one."""
    return f"{{{latex}}}" if not latex or re.search("[_^']", latex) else latex


def _scripts(below: str, above: str) -> str:
    # MathML raises a prime or a degree sign, which in LaTeX are raised already.
    above = above.replace("'", r"\prime ").replace(r"{}^\circ", r"\circ").strip()
    return (below and f"_{{{below}}}") + (above and f"^{{{above}}}")
