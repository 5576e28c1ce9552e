"""Rewrites chemical formulas as plain LaTeX."""

import re

_GROUP = r"\{(?:[^{}]|\{[^{}]*\})*\}"
_PIECE = re.compile(
    rf"""(?P<kept>\$[^$]*\$|\\[A-Za-z]+\ ?|\\.)
       | (?P<arrow><=>|<->|->|<-)
       | \^(?P<raised>{_GROUP}|\d*[+-]|\d+|[IVX]+|[^\s\\{{}}$])
       | _(?P<lowered>{_GROUP}|\d+|[^\s\\{{}}$])
       | (?<=[A-Za-z)\]}}])(?P<count>\d+(?:\.(?![\d.]*H2O)\d+)?)
       | (?<=[A-Za-z)\]\d])(?P<charge>[+-])(?=$|[\s)\]/,]|\([a-z]+\))
       | (?<=[\w)\]])(?P<dot>[*.])(?=[\dA-Z])""",
    re.VERBOSE,
)
_ARROWS = {"<=>": "⇌", "<->": "↔", "->": "→", "<-": "←"}


def chemistry_to_latex(formula: str) -> str:
    r"""Rewrite a formula in mhchem's ``\ce`` with plain subscripts and superscripts."""
    return "{" + _PIECE.sub(_rewrite, formula) + "}"


def _rewrite(piece: re.Match[str]) -> str:
    if raised := piece["raised"] or piece["charge"]:
        return "\\textsuperscript{" + raised.replace("-", "−") + "}"
    if lowered := piece["lowered"] or piece["count"]:
        return "\\textsubscript{" + lowered + "}"
    return "·" if piece["dot"] else _ARROWS.get(piece[0], piece[0])
