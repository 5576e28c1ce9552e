"""Rewrites the HTML tags and entities in a field as LaTeX."""

from __future__ import annotations

import re

_COMMANDS = {
    **dict.fromkeys(("i", "em", "italic"), "\\textit{"),
    **dict.fromkeys(("b", "strong", "bold"), "\\textbf{"),
    **dict.fromkeys(("sub", "inf"), "\\textsubscript{"),
    **dict.fromkeys(("scp", "sc"), "\\textsc{"),
    **dict.fromkeys(("tt", "code", "monospace"), "\\texttt{"),
    **dict.fromkeys(("span", "u", "p", "title"), "{"),
    "sup": "\\textsuperscript{",
}


def _bracket(character: str, name: str, entity: str) -> str:
    """Return a pattern for an angle bracket in each of the ways that exporters escape it."""
    return (
        rf"(?:{character}|\{{\\text{name}\}}|\\text{name}(?:\{{\}}| )?|\$\\{name}\$|\${character}\$"
        rf"|(?:\{{\\&\}}|\\?&)(?:amp;)?{entity};)"
    )


_SIGN = re.compile(r"[<&]|\\(?:text)?less")
_TAG = re.compile(
    _bracket("<", "less", "lt")
    + r"(/?)\{?(?:jats:)?(mml:[a-z]+|"
    + "|".join(_COMMANDS)
    + r""")\}?((?: [\w:-]+="[^"<>]{0,200}"){0,8})"""
    + _bracket(">", "greater", "gt"),
    re.IGNORECASE,
)
_MATHML = re.compile(r"<mml:math\b(?:(?!<mml:math\b).)*?</mml:math>")
_ENTITY = re.compile(
    r"(?:\{\\&\}|\\?&)(?:amp;)?(?:(?:\{\\#\}|\\?#)([0-9]{1,7}|[xX][0-9a-fA-F]{1,6})|([A-Za-z][A-Za-z0-9]{1,30}));"
)
_ESCAPES = {
    "\\": "\\textbackslash{}",
    "{": "\\textbraceleft{}",
    "}": "\\textbraceright{}",
    "$": "\\$",
    "#": "\\#",
    "~": "\\textasciitilde{}",
}


def html_to_latex(source: str) -> str:
    """Rewrite the HTML that Crossref, PubMed and Mendeley leave in titles as LaTeX.

    Only known tags that are properly closed are converted. Any other tag is kept as text.
    """
    if not _SIGN.search(source):
        return source
    source = _MATHML.sub(_formula, source)
    replacements: dict[tuple[int, int], str] = {}
    unclosed: dict[str, list[re.Match[str]]] = {}
    for tag in _TAG.finditer(source):
        is_closing, name = tag[1], tag[2].lower()
        if not is_closing:
            unclosed.setdefault(name, []).append(tag)
        elif unclosed.get(name):
            opening = unclosed[name].pop()
            command = "\\textsc{" if "small-caps" in opening[3] else _COMMANDS.get(name, "{")
            replacements[opening.span()], replacements[tag.span()] = command, "}"
    pieces: list[str] = []
    position = 0
    for (start, end), latex in sorted(replacements.items()):
        pieces += (source[position:start], latex)
        position = end
    return _ENTITY.sub(_character, "".join(pieces) + source[position:])


def _formula(mathml: re.Match[str]) -> str:
    from .mathml import mathml_to_latex

    try:
        return f"${mathml_to_latex(mathml[0])}$"
    except ValueError:
        return mathml[0]


def _character(entity: re.Match[str]) -> str:
    from html import unescape
    from html.entities import html5

    text = unescape(f"&#{entity[1]};") if entity[1] else html5.get(entity[2] + ";")
    if text is None:
        return entity[0]
    return _ESCAPES.get(text, text if text.isprintable() or text == "\xa0" else " ")
