"""Takes the LaTeX out of a name, but keeps what its braces, marks and control spaces mean."""

from __future__ import annotations

import re

from ..latex.name_parts import LITERAL_BRACES
from ..text.rich import Text

_KEPT_INITIALS = re.compile(r"\{\\relax ((?:[^{}]|\{[^{}]*\}){1,40}?)\.?\}(?![\w.{\\])")
# After a command or an initial, a control space is only TeX's way to get a plain one.
_CONTROL_SPACE = re.compile(r"\\[A-Za-z]+(?:\\ )?|(?<=\w\w)(\\ )")
_SYMBOLS = "*∗⁎⋆★†‡§¶♯✉"
# Private characters enclose raised marks, so that the commas in them divide no name.
_OPEN, _CLOSE, _RAISED_COMMA = "\ufdd2", "\ufdd3", "\ufdd4"
_MARKS = re.compile(rf"{_OPEN}([^{_CLOSE}]*){_CLOSE}|\{{([{_SYMBOLS}]+)\}}|([{_SYMBOLS}]+)(?!\w)")
_MATH_SIGNS = str.maketrans("∗⁰¹²³⁴⁵⁶⁷⁸⁹", "*0123456789", "^(){} ")


def prepared(latex: str) -> str:
    r"""The name with the habits of some exporters rewritten in plain braces.

    Better BibTeX keeps initials with ``{\relax A. Th}``, and a control space joins words.
    """
    latex = _KEPT_INITIALS.sub(r"{\1.}", latex)
    return _CONTROL_SPACE.sub(lambda match: "{ }" if match[1] else match[0], latex)


def with_braces(text: Text) -> str:
    """The words of *text*, with braces round the groups that hold more than one letter."""
    if text.kind in ("math", "superscript") and (marks := _raised_marks(text)):
        return _OPEN + marks.replace(",", _RAISED_COMMA) + _CLOSE
    words = "".join(
        [
            part.translate(LITERAL_BRACES) if isinstance(part, str) else with_braces(part)
            for part in text.parts
        ]
    )
    if text.kind == "math":
        return words.removeprefix("^")  # As in M$^c$Nab.
    is_one_letter = len(words) == 1 and (words.isalpha() or words in "-’")
    is_mark = words.startswith(_OPEN) and words.endswith(_CLOSE)
    return "{" + words + "}" if text.kind == "nocase" and not (is_one_letter or is_mark) else words


def _raised_marks(text: Text) -> str:
    signs = str(text).translate(_MATH_SIGNS)
    is_raised = text.kind == "superscript" or "^" in text.value or signs[:1] in _SYMBOLS
    return signs if is_raised and not any(map(str.isalpha, signs)) else ""


def take_marks(text: str) -> tuple[str, str]:
    """A name without marks such as * and †, and the marks."""
    marks = "".join("".join(groups) for groups in _MARKS.findall(text))
    rest = _MARKS.sub("", text).strip() if marks else text
    if not any(map(str.isalnum, rest)):
        return text.replace(_OPEN, "").replace(_CLOSE, "").replace(_RAISED_COMMA, ","), ""
    return rest, marks.replace(_RAISED_COMMA, ",")
