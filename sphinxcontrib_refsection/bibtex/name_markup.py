"""Removes the LaTeX from a name, but keeps its brace groups and author marks such as * and †."""

from __future__ import annotations

import re

from ..latex.name_parts import LITERAL_BRACES
from ..text.rich import Text

_KEPT_INITIALS = re.compile(r"\{\\relax ((?:[^{}]|\{[^{}]*\}){1,40}?)\.?\}(?![\w.{\\])")
# After a command or an initial, a control space is just an ordinary space, and joins no words.
_CONTROL_SPACE = re.compile(r"\\[A-Za-z]+(?:\\ )?|(?<=\w\w)(\\ )")
_SYMBOLS = "*∗⁎⋆★†‡§¶♯✉"
# These Unicode noncharacters enclose superscript marks and replace the commas in them, so that
# those commas do not split the name.
_OPEN, _CLOSE, _RAISED_COMMA = "\ufdd2", "\ufdd3", "\ufdd4"
_MARKS = re.compile(rf"{_OPEN}([^{_CLOSE}]*){_CLOSE}|\{{([{_SYMBOLS}]+)\}}|([{_SYMBOLS}]+)(?!\w)")
_MATH_SIGNS = str.maketrans("∗⁰¹²³⁴⁵⁶⁷⁸⁹", "*0123456789", "^(){} ")


def normalize_name_latex(latex: str) -> str:
    r"""Rewrite two LaTeX idioms in a name as plain brace groups.

    Better BibTeX's ``{\relax A. Th}``, which protects initials, becomes ``{A. Th.}``. A control
    space that joins two words becomes ``{ }``.
    """
    latex = _KEPT_INITIALS.sub(r"{\1.}", latex)
    return _CONTROL_SPACE.sub(lambda match: "{ }" if match[1] else match[0], latex)


def with_braces(text: Text) -> str:
    """Flatten a name's rich text to a string, keeping braces around protected groups.

    A group of a single letter loses its braces. Superscript marks are delimited for ``take_marks``.
    """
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
    """Split author marks such as * and † off a name, and return ``(name, marks)``."""
    marks = "".join("".join(groups) for groups in _MARKS.findall(text))
    rest = _MARKS.sub("", text).strip() if marks else text
    if not any(map(str.isalnum, rest)):
        return text.replace(_OPEN, "").replace(_CLOSE, "").replace(_RAISED_COMMA, ","), ""
    return rest, marks.replace(_RAISED_COMMA, ",")
