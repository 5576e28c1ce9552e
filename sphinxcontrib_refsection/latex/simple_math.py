"""Turns a simple formula into rich text, which a web page can show without MathJax.

A formula is simple if it has only letters, digits, common symbols, subscripts and superscripts.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from ..text.rich import Content, Text, concat, emph, strong, subscript, superscript
from .math_tables import symbol_character
from .text_tables import GREEK

_TOKEN = re.compile(r"\\text\{[^{}]*\}|\\[A-Za-z]+|\\.|\S")
_COMMANDS = (
    frozenset(GREEK)
    | frozenset(
        """
    pm mp times cdot div ast circ le leq ge geq ne neq ll gg sim simeq approx equiv propto lesssim
    gtrsim in to rightarrow leftarrow leftrightarrow infty partial nabla ell hbar prime dagger
    odot star ldots dots langle rangle { } % # & , ; :
    """.split()
    )
    | {" "}
)
_CHARACTERS = {"-": "−", "*": "∗", "'": "′", "~": "\xa0"} | {
    character: character for character in "0123456789+=<>()[]|/.,:;!?"
}
_RELATIONS = frozenset("=<>≤≥≠≪≫∼≃≈≡∝≲≳∈→←↔")
_OPERATORS = frozenset("+−±∓×⋅÷∗∘⊙⋆")
_NO_OPERAND = _RELATIONS | _OPERATORS | frozenset("([{⟨,;: \xa0") | {""}
"""The symbols after which a sign such as − is unary, as in (−1). "" stands for the start."""


class _NotSimpleError(Exception):
    """Raised when a formula contains something that rich text cannot show."""


def simple_formula(tex: str) -> Text | None:
    """Convert a TeX formula to rich text with italic variables, or return ``None`` if not simple.

    *tex* is not validated here, so it must already have been checked.
    """
    try:
        return _sequence(iter(_TOKEN.findall(tex)), italic=True, spaced=True)
    except _NotSimpleError:
        return None


def _sequence(tokens: Iterator[str], italic: bool, spaced: bool) -> Text:
    """Convert the tokens up to the next closing brace, or to the end, to rich text.

    If *spaced*, put spaces around binary operators and relations, as TeX does.
    """
    pieces: list[Content] = []
    previous = space = ""
    for token in tokens:
        if token == "}":
            break
        if token in ("^", "_"):
            script = _atom(next(tokens, ""), tokens, italic, spaced=False)
            if token == "^" and str(script) in ("∘", "′", "′′"):  # These are raised already.
                pieces.append(str(script).replace("∘", "°"))
            else:
                pieces.append(superscript(script) if token == "^" else subscript(script))
            continue
        atom = _atom(token, tokens, italic, spaced)
        sign = "{}" if token == "{" else str(atom)  # Braces make an operand of anything.
        is_infix = sign in _RELATIONS or sign in _OPERATORS
        if spaced and is_infix and previous not in _NO_OPERAND:
            pieces.append("\xa0")
            space = " "
        elif sign not in _RELATIONS:
            pieces.append(space if sign.strip() else "")
            space = " " if spaced and sign in (",", ";") and not previous.isdigit() else ""
        pieces.append(atom)
        previous = sign
    # An operator with nothing after it, as in Na$+$ or $50+$, stays close to what it follows.
    if space and previous in _OPERATORS and pieces[-2] == "\xa0":
        del pieces[-2]
    return concat(*pieces)


def _atom(token: str, tokens: Iterator[str], italic: bool, spaced: bool) -> Text:
    """Convert the symbol, braced group or font command that starts with *token* to rich text.

    The rest of it is read from *tokens*. Raise ``_NotSimpleError`` for an unsupported token.
    """
    if token == "{":
        return _sequence(tokens, italic, spaced)
    if token.startswith("\\text{"):
        return concat(token.removeprefix("\\text{")[:-1])
    if token in ("\\mathrm", "\\mathbf", "\\mathit"):
        text = _atom(next(tokens, ""), tokens, token == "\\mathit", spaced)
        return strong(text) if token == "\\mathbf" else text
    if token.isalpha() and token.isascii():
        return emph(token) if italic else concat(token)
    if token in _CHARACTERS:
        return concat(_CHARACTERS[token])
    if token[:1] == "\\" and (name := token[1:]) in _COMMANDS:
        symbol = symbol_character(name)
        return emph(symbol) if italic and name in GREEK and name.islower() else concat(symbol)
    raise _NotSimpleError
