"""Validates a formula, so that it is safe to pass to LaTeX and to MathJax.

The formula is parsed and written out again from allowed pieces alone. Nothing else can get
through, and the result is well-formed by construction.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import NamedTuple
from unicodedata import normalize

from .. import limits
from ..problems import FieldFault, ProblemKind
from ..text.rich import Text
from . import math_tables as known
from .macros import Expander, LimitExceeded, RichTextToken, make_macro
from .text_tables import GREEK
from .tokens import Tokens, command_name, tokenise

# Past these, TeX may run out of dimensions or time.
_LONGEST = 1000
_DEEPEST = 24
_COMMAND_DEPTH = 3
"""The extra depth that a command counts for, since TeX may set its argument four times."""
_COLUMNS = 10

_SCRIPTS = {
    "^": str.maketrans("0123456789+-∘′", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻°′"),
    "_": str.maketrans("0123456789+-", "₀₁₂₃₄₅₆₇₈₉₊₋"),
}
_TEXT_FONTS = {"emph": "textit", "strong": "textbf", "code": "texttt"}
# The characters that \text prints alike in MathJax and in every TeX engine, whatever
# shorthands the language has.
_SAFE_TEXT = re.compile(r"((?:[A-Za-z0-9 .,()/+=*@\[\]À-ÖØ-öø-ÿĀ-ĥĨ-ıĴ-ķĹ-ľŁ-ňŌ-ťŨ-ž-])+)")
_ACCENT_COMMANDS = {mark: "\\" + name for name, mark in reversed(known.ACCENTS.items())}
_ACCENT = r"\\(?:" + "|".join(known.ACCENTS) + r")\{"
_ACCENT_FIRST = re.compile(r"[\s{]*" + _ACCENT)
_ACCENTED_SYMBOL = re.compile(_ACCENT + r"(?![A-Za-z]\}|\{\})")
_TEXT_ALPHABETS = ("mathrm", "mathbf", "mathit", "mathsf", "mathtt", "operatorname")
_ENDS_IN_WORD = re.compile(r"\\[A-Za-z]+$")
_CLOSERS = ("}", "\\right", "\\end")
_IN_MATRIX = ("&", "\\\\")


class MathPart(NamedTuple):
    """A part of a formula, as TeX and as plain text."""

    tex: str
    plain: str


_NOTHING = MathPart("", "")

ReadText = Callable[[str, Tokens, int], Text | None]
"""A function that reads a text-mode command and its arguments, or returns ``None`` if unknown."""


def validate_formula(
    tokens: list[str], expander: Expander, read_text: ReadText, depth: int
) -> Text | str:
    """Validate a formula, and return it as a ``math`` span, or as plain text if it is unsafe."""
    formula = _Formula(tokens, expander, read_text, depth)
    tex = plain = "".join(tokens)
    if len(tex) <= _LONGEST:
        tex, plain = formula.sequence(())
    plain = " ".join(plain.split())
    if len(tex) > _LONGEST:
        formula.refuse(f"more than {_LONGEST:,} characters", "shorten it")
    if formula.refused or not plain:
        return plain
    tex = tex.strip()
    return Text("math", (plain,), tex + " {}" if tex.endswith("\\") else tex)


class _Formula:
    """A parser for one formula, which rebuilds it from allowed commands only."""

    def __init__(
        self, tokens: list[str], expander: Expander, read_text: ReadText, depth: int
    ) -> None:
        self.tokens = Tokens(tokens)
        self.expander = expander
        self.read_text = read_text
        self.depth = depth
        self.refused = False

    def refuse(self, what: str, advice: str = "fix the formula", topic: str = "") -> MathPart:
        """Mark the formula to be printed as plain text, and record the first reason as a fault."""
        if not self.refused:
            message = f"a formula with {what}, so it is printed as text; {advice}"
            self.expander.fault(FieldFault(ProblemKind.UNSAFE_MATH, message, topic))
        self.refused = True
        return _NOTHING

    def peek(self) -> str:
        """Expand any macros that come next, and return the next command or character unread."""
        tokens = self.tokens
        while name := command_name(token := tokens.peek()):
            if macro := self.expander.macros.get(name):
                self.expander.expand(tokens.pop(), macro, tokens)
            elif name in known.REWRITTEN:
                self.expander.expand(tokens.pop(), make_macro(known.REWRITTEN[name]), tokens)
            elif name in ("ifmmode", "else"):
                tokens.pop()
                if name == "else":
                    tokens.skip_branch()
            else:
                return "\\" + name
        if token[1:2] in _ACCENT_COMMANDS and token[0].isalpha():
            letter, mark = tokens.pop_one(), tokens.pop_one()
            tokens.push([_ACCENT_COMMANDS[mark], letter])
            return tokens.peek()
        foreign = not token[:1].isascii() or token[:1] == '"'
        if foreign and (latex := known.commands_by_character().get(token[0])):
            tokens.pop_one()
            tokens.push(tokenise(latex))
            return tokens.peek() if latex[0] == "\\" else latex[0]
        return token[:1]

    def deeper(self) -> None:
        self.depth += 1
        if self.depth > limits.BRACE_DEPTH:
            raise LimitExceeded(f"braces nested more than {limits.BRACE_DEPTH} deep")
        if self.depth > _DEEPEST:
            self.refuse(f"more than {_DEEPEST} levels", "simplify it")

    def sequence(self, closers: tuple[str, ...]) -> MathPart:
        """Parse tokens up to, but not including, the first of *closers*."""
        pieces: list[MathPart] = []
        scripts = ""  # The ^ and _ on the last atom, and ' if a prime came just before.
        after_operator = False
        numerator: tuple[str, MathPart] | None = None
        while (token := self.peek()) and token not in closers:
            if token.isspace():
                spaces = self.tokens.pop_one()
                pieces.append(MathPart(" ", spaces))
                scripts = scripts.replace("'", "^")
            elif token in ("^", "_", "'"):
                self.tokens.pop_one()
                if ("^" if token == "'" else token) in scripts:
                    pieces.append(MathPart("{}", ""))  # TeX stops at a double script.
                    scripts = ""
                scripts = (scripts if token == "'" else scripts.replace("'", "^")) + token
                pieces.append(MathPart("'", "′") if token == "'" else self.script(token))
                after_operator = False
            elif token in ("\\limits", "\\nolimits"):
                self.tokens.pop()
                if after_operator:
                    pieces.append(MathPart(token, ""))
            elif token in ("\\over", "\\choose"):
                self.tokens.pop()
                if numerator:
                    self.refuse(f"an ambiguous {token}")
                numerator = ("frac" if token == "\\over" else "binom", _joined(pieces))
                pieces, scripts, after_operator = [], "", False
            elif (piece := self.atom(closers)).tex or piece.plain:
                pieces.append(piece)
                scripts, after_operator = "", piece.tex[1:].strip() in known.OPERATORS
        if numerator:
            command, top = numerator
            return _applied(command, [_braced(top), _braced(_joined(pieces))])
        return _joined(pieces)

    def script(self, mark: str) -> MathPart:
        tex, plain = self.argument(mark)
        if all(ord(character) in _SCRIPTS[mark] for character in plain):
            return MathPart(mark + tex, plain.translate(_SCRIPTS[mark]))
        return MathPart(mark + tex, mark + _bracketed(plain))

    def argument(self, command: str) -> MathPart:
        while self.peek().isspace():
            self.tokens.skip_spaces()
        token = self.peek()
        if token in ("", "^", "_", *_CLOSERS):
            return self.refuse(f"nothing after {command}")
        if token == "'":
            self.tokens.pop_one()
            return MathPart("{\\prime}", "′")
        if token == "{":
            return self.atom(())
        self.deeper()
        piece = self.atom((*_CLOSERS, *_IN_MATRIX))
        self.depth -= 1
        if command in ("^", "_") and (token[1:] in GREEK or piece.tex in ("*", "+", "-")):
            return piece
        return piece if piece.tex.isalnum() and command in ("^", "_") else _braced(piece)

    def nested(self, closers: tuple[str, ...]) -> MathPart:
        self.deeper()
        piece = self.sequence(closers)
        self.depth -= 1
        return piece

    def atom(self, closers: tuple[str, ...]) -> MathPart:
        token = self.tokens.pop_one()
        if isinstance(token, RichTextToken):
            return self.words(str(token.text), "text")
        if token == "{":
            inner = self.nested(("}",))
            if not self.tokens.take("}"):
                self.refuse("an unclosed brace")
            return _braced(inner)
        if token == "}":
            return self.refuse("a brace too many")
        if name := command_name(token):
            return self.command(token, name, closers)
        if token in "%#&$":
            return MathPart("\\" + token, token)
        if token.isascii() and token.isprintable():
            return MathPart(token, " " if token == "~" else token)
        return self.words(token, "text")

    def command(self, token: str, name: str, closers: tuple[str, ...]) -> MathPart:
        if (character := known.symbol_character(name)) is not None:
            spaced = len(name) > 1 and token[-1].isspace()
            word = character.isascii() and len(character) > 1
            return MathPart(
                "\\" + name + " " * spaced,
                character + " " * (spaced and (word or not character.isalpha())),
            )
        if name in known.WITH_ARGUMENTS:
            self.depth += _COMMAND_DEPTH
            if name == "operatorname":
                self.tokens.take("*")
            index = self.index() if name == "sqrt" and self.tokens.take("[") else ""
            count = 2 if "{1}" in known.WITH_ARGUMENTS[name] else 1
            arguments = [self.argument("\\" + name) for _ in range(count)]
            self.depth -= _COMMAND_DEPTH
            return _applied(name, arguments, index)
        if name in known.FONT_SWITCHES:
            switches = tuple("\\" + switch for switch in known.FONT_SWITCHES)
            rest = self.nested((*closers, *switches, "\\over", "\\choose"))
            return _applied(known.FONT_SWITCHES[name], [_braced(rest)])
        if name in known.SIZES:
            return self.delimiter(name)
        if name == "left":
            return self.fenced()
        if name == "begin":
            return self.matrix()
        if name in ("right", "end", "middle", "\\"):
            return self.refuse(f"a misplaced \\{name}")
        if (text := self.read_text(token, self.tokens, self.depth)) is not None:
            return self.text(text)
        self.refuse(
            f"the command \\{name}, which is not among those allowed",
            "remove it, or define it in refsection_macros",
            f"\\{name}",
        )
        plain = name + token[len(name) + 1 :]
        return _NOTHING if self.tokens.peek() == "{" else MathPart("", plain)

    def index(self) -> str:
        index = self.nested(("]", "}"))
        if not self.tokens.take("]"):
            self.refuse("an unclosed [")
        return f"[{index.tex if index.tex.isalnum() else _braced(index).tex}]"

    def delimiter(self, command: str) -> MathPart:
        self.tokens.skip_spaces()
        token = self.peek()
        if token not in known.DELIMITERS:
            return self.refuse(f"no bracket after \\{command}")
        self.tokens.pop_one()
        plain = known.SYMBOLS[token[1:]] if len(token) > 1 else token.strip(".")
        return MathPart(f"\\{command}{token}", plain)

    def fenced(self) -> MathPart:
        pieces = [self.delimiter("left")]
        while True:
            pieces.append(self.nested(("\\middle", *_CLOSERS)))
            token = self.peek()
            if token not in ("\\middle", "\\right"):
                self.refuse("a \\left that has no \\right")
                return _joined(pieces)
            self.tokens.pop()
            pieces.append(self.delimiter(token[1:]))
            if token == "\\right":
                return _joined(pieces)

    def matrix(self) -> MathPart:
        name = "".join(self.tokens.argument())
        if name not in known.MATRICES:
            self.refuse(f"the environment {name[:30]!r}, which is not among those allowed")
        pieces = [MathPart(f"{{\\begin{{{name}}}", "(")]
        columns = 1
        while True:
            cell = self.nested((*_IN_MATRIX, *_CLOSERS))
            # A bracket or a star at the start of a row would be taken for an option of \\.
            pieces.append(_braced(cell) if cell.tex.lstrip().startswith(("[", "*")) else cell)
            token = self.peek()
            if token not in _IN_MATRIX:
                break
            self.tokens.pop_one()
            columns = columns + 1 if token == "&" else 1
            if columns > _COLUMNS:
                self.refuse(f"more than {_COLUMNS} columns")
            pieces.append(MathPart(token, " " if token == "&" else "; "))
        if token != "\\end" or not self.tokens.pop() or "".join(self.tokens.argument()) != name:
            self.refuse("a \\begin that has no \\end")
        return _joined([*pieces, MathPart(f"\\end{{{name}}}}}", ")")])

    def text(self, text: Text, font: str = "text") -> MathPart:
        r"""Convert rich text inside a formula to math-mode TeX, such as ``\text{…}``."""
        if text.kind == "math":
            return _braced(MathPart(text.value, str(text)))
        font = _TEXT_FONTS.get(text.kind, font)
        mark = {"superscript": "^", "subscript": "_"}.get(text.kind)
        if mark:
            self.deeper()
        piece = _joined(
            [self.words(p, font) if isinstance(p, str) else self.text(p, font) for p in text.parts]
        )
        if not mark:
            return piece
        self.depth -= 1
        return MathPart(f"{{{{}}{mark}{{{piece.tex}}}}}", piece.plain)

    def words(self, words: str, font: str) -> MathPart:
        pieces = []
        for index, run in enumerate(_SAFE_TEXT.split(re.sub(r"\s", " ", words))):
            if index % 2:
                pieces.append(MathPart(f"\\{font}{{{run}}}", run))
            else:
                pieces += map(self.character, run)
        return _joined(pieces)

    def character(self, character: str) -> MathPart:
        r"""Convert a character that is not safe inside ``\text`` to its math-mode form."""
        if character in "%#&$_{}":
            return MathPart("\\" + character, character)
        if character in ":;!?<>|":
            return MathPart("{" + character + "}", character)
        special = {"\\": "\\backslash", "~": "\\sim", "^": "\\wedge", "'": "'", "—": "\\text{---}"}
        latex = special.get(character) or known.commands_by_character().get(character)
        if not latex:
            self.refuse(f"the character {character!r}", "move it out of the formula")
        return MathPart("{" + (latex or "") + "}", character)


def _joined(pieces: list[MathPart]) -> MathPart:
    tex: list[str] = []
    for piece in pieces:
        if piece.tex[:1].isalpha() and tex and _ENDS_IN_WORD.search(tex[-1][-30:]):
            tex.append(" ")
        if piece.tex:
            tex.append(piece.tex)
    return MathPart("".join(tex), "".join(piece.plain for piece in pieces))


def _braced(piece: MathPart) -> MathPart:
    # TeX drops the braces round a lone accent, whose scripts then clash with the group's.
    clash = _ACCENT_FIRST.match(piece.tex) and re.search("[_^']", piece.tex)
    return MathPart(
        "{" + piece.tex + ("{}}" if clash and not piece.tex.endswith("{}") else "}"), piece.plain
    )


def _bracketed(plain: str) -> str:
    plain = plain.strip()
    return plain if len(plain) < 2 or plain.isalnum() else f"({plain})"


def _applied(name: str, arguments: list[MathPart], option: str = "") -> MathPart:
    """Build the TeX and plain text for the command *name*. Its *arguments* already have braces."""
    pattern = known.WITH_ARGUMENTS[name]
    plains = [argument.plain for argument in arguments]
    if "/" in pattern or name == "sqrt":
        plains = list(map(_bracketed, plains))
    elif name in known.ACCENTS and len(plains[0]) == 1:
        plains = [normalize("NFC", plains[0] + known.ACCENTS[name])]
    tex = "\\" + name + option + "".join(argument.tex for argument in arguments)
    if name in _TEXT_ALPHABETS:
        # XeTeX crashes on an OpenType accent over a lone symbol of another font.
        tex = _ACCENTED_SYMBOL.sub(r"\g<0>{}", tex)
    return MathPart(tex, pattern.format(*plains))
