"""Converts a field from a publisher's mix of plain text, HTML, MathML and TeX to LaTeX."""

from __future__ import annotations

import html
import re
from collections.abc import Callable

from ..latex.braces import balanced
from ..latex.escapes import escape
from ..latex.html_markup import html_to_latex
from ..latex.mathml import mathml_to_latex

_FORMULA_WRAPPER = re.compile(r"</?(?:jats:)?(?:inline-formula|tex-math|alternatives)\b[^<>]*>")
_MATHML = r"(?:<|&lt;)(?:\w+:)?math\b.*?/(?:\w+:)?math(?:>|&gt;)"
# Springer gives a formula twice, as TeX and then as MathML.
_FORMULA = re.compile(rf"\$\$(?P<tex>[^$]+)\$\$(?:\s*{_MATHML})?|{_MATHML}", re.DOTALL)
_LONE_SCRIPT = re.compile(r"\{\}([_^])\{(?:[^{}]|\{[^{}]*\})*\}")
_TAG = re.compile(r"(?:<|&lt;)(?:/[\w:-]+|[\w:-]+ ?/)(?:>|&gt;)")
_FORMULA_OR_SIGN = re.compile(
    r"""(?P<formula>\\\(.+?\\\)
          | \$(?!\d[^$\\^_]*\$\d)(?:\\.|[^$\\])+\$)  # But "$5 or $10" is money.
        | \\(?:url|href)\{[^{}]*\} | \\. | \.~
        | (?P<sign>[&%#_$~^])""",
    re.VERBOSE,
)
# Crossref drops the spaces round some tags, and puts others on lines of their own.
_LOST_SPACE = re.compile(r"(?<=[a-z,:;])(?=<i>[^<>]{4})|(?<=[^<>]{4}</i>)(?=[A-Za-z][a-z]|\()")
_ADDED_SPACE = re.compile(
    r"""(?<=[(/‐-])\n(?=<) | (?<=>)\n(?=[,.:;?)/‐–-])
        | \n(?=<sub>) | (?<=\d)\n(?=<sup>)
        | \n(?=<sup>)(?!<sup>\d+</sup>\n[A-Z][a-z]?\b)        # Not before a mass number,
        | (?<=\d</sup>)(?<!\d\n<sup>\d</sup>)\n(?=[A-Z][a-z]?\b)  # but after it.
        | (?<=</sub>)\n(?=[A-Z]\b|(?:[A-Z][a-z]?)+\n<su[bp]>)  # A chemical formula goes on.""",
    re.VERBOSE,
)


def join_tag_lines(reply: str) -> str:
    """Remove the line breaks around HTML tags where no space is meant, as in CO<sub>2</sub>.

    Call this before parsing the reply as BibTeX, which turns every line break into a space.
    """
    return _ADDED_SPACE.sub("", "\n".join(filter(None, map(str.strip, reply.split("\n")))))


def field_latex(text: str, warn: Callable[[str], None]) -> str:
    """Convert a field's *text* from a mix of HTML, MathML and TeX to LaTeX.

    Markup that cannot be converted is kept, and *warn* is called with a description of it.
    """
    faults = []

    def convert(formula: re.Match[str]) -> str:
        mathml = html.unescape(formula[0]) if formula[0].startswith("&") else formula[0]
        try:
            return _with_spaces((formula["tex"] or mathml_to_latex(mathml)).strip(), formula)
        except ValueError as error:
            faults.append(f"MathML that is kept as it is, since {error}")
            return formula[0]

    text = _FORMULA.sub(convert, _FORMULA_WRAPPER.sub("", text))
    text = _LOST_SPACE.sub(" ", text)
    if "mml:" not in text:  # html_to_latex would strip the tags of unconverted MathML.
        text = html_to_latex(text)
    if faults := faults or [f"the tag {tag}, which is kept as it is" for tag in _TAG.findall(text)]:
        warn(faults[0])
    return balanced(_FORMULA_OR_SIGN.sub(_protected, " ".join(text.split()))).rstrip("\\")


def _with_spaces(latex: str, formula: re.Match[str]) -> str:
    """Wrap *latex* in dollar signs, and restore the spaces that Crossref drops around a formula."""
    before = formula.string[: formula.start()][-1:]
    after = formula.string[formula.end() :][:1]
    space_before, space_after = before.isalnum(), after.isalpha()
    if script := _LONE_SCRIPT.fullmatch(latex):  # It attaches to a word, as in H₂O or ³He.
        space_before &= script[1] == "^" and after.isupper()
        space_after &= after.islower()
    return " " * space_before + (latex and f"${latex}$") + " " * space_after


def _protected(found: re.Match[str]) -> str:
    """Escape a special character, or put a formula in braces so that BibTeX keeps its capitals."""
    if found["formula"]:
        return f"{{{found[0]}}}"
    return escape(found[0]) if found["sign"] else found[0]
