"""Parses the LaTeX tokens of one field in text mode, in a single pass."""

from __future__ import annotations

import re
from typing import cast

from .. import limits
from ..problems import FieldFault, ProblemKind
from ..text.rich import EMPTY, Content, SpanKind, Text, concat, span
from .commands import HANDLERS, SWITCHES, is_known, is_math
from .escapes import unescape
from .macros import (
    DEFINERS,
    Expander,
    LimitExceeded,
    RichTextToken,
    source_of,
)
from .math import validate_formula
from .math_tables import (
    WITH_ARGUMENTS,
    symbol_character,
)
from .text_tables import (
    TEXT_SYMBOLS,
    is_package_macro,
    package_macro,
    rare_symbols,
)
from .tokens import Tokens, command_name, tokenise

_LIGATURES = {
    "--": "–",
    "---": "—",
    "`": "‘",
    "``": "“",
    "'": "’",
    "''": "”",
    "!`": "¡",
    "?`": "¿",
}
_SPACES = re.compile(r"[ \t\n\r\f\v]+")
_ADDRESS = ("http://", "https://", "ftp://")
# What lies between the dollar signs of "$5 to $10", and of "$5 million for $n$".
_BETWEEN_PRICES = re.compile(r"[\d.,][^\\^_=]*[\s(/–-][A-Z]{0,3}")
_AFTER_PRICE = re.compile(r"\d[\w.,]{0,20} [a-z]{2,20} (?:.* )?", re.DOTALL)
# Text-mode commands that are not allowed in a formula, where they would only hide a mistake.
_TEXT_ONLY = DEFINERS | set("csname expandafter ifx string char verb href ( [ begin end".split())


class Parser:
    """Turns tokens into rich text. The commands in ``HANDLERS`` call back into it."""

    def __init__(self, expander: Expander) -> None:
        self.expander = expander
        self.tokens = Tokens([])
        self.last = " "
        """The last character of the output, which is used to avoid double spaces."""
        self._depth = 0
        self._scripts = 0
        self._italic = False
        self._literal = False
        self._opening = ""
        """The first token of the latest group."""

    def read(self, tokens: list[str]) -> Text:
        """Parse all the tokens of a field into rich text."""
        self.tokens = Tokens(tokens)
        text = self._sequence(in_group=False)
        return _without_last_space(text) if self.last == " " else text

    def argument(self) -> Text:
        """Parse a command's argument: the next brace group, or a single command or character."""
        self.tokens.skip_spaces()
        if self.tokens.peek() in ("", "}"):
            return EMPTY
        self._deeper()
        token = self.tokens.pop_one()
        while macro := self.expander.macros.get(command_name(token)):
            self.expander.expand(token, macro, self.tokens)
            token = self.tokens.pop_one()
        if token == "{":
            text = self._sequence(in_group=True)
        else:
            text = concat(self._item(token) if token else None)
        self._depth -= 1
        return text

    def styled_argument(self, font: str) -> Text:
        """Parse an argument and set it in *font*. As in BibTeX, its braces protect its case."""
        state = self._italic, self._literal
        scripts = self._scripts
        kind = self._enter(font)
        text = _protected(self.argument())
        self._italic, self._literal = state
        self._scripts = scripts
        return span(kind, text)

    def verbatim(self) -> str:
        """Read an argument such as a URL without parsing its markup, but expand macros in it."""
        self.tokens.skip_spaces()
        if self.tokens.peek() != "{":
            return self.tokens.delimited()
        inner = Tokens(self.tokens.argument())
        pieces = []
        while token := inner.pop():
            name = command_name(token)
            if macro := self.expander.macros.get(name):
                self.expander.expand(token, macro, inner)
            elif name == "doibase":
                self.expander.expand(token, package_macro(name), inner)
            elif not isinstance(token, RichTextToken):
                pieces.append(token)
        return source_of(pieces)

    def formula(self, tokens: list[str]) -> Content:
        """Validate a formula's tokens. Return a math span, or plain text if it is unsafe."""
        if tokens[:1] == ["\\ce"]:
            whole = Tokens(tokens[1:])
            whole.argument()
            if not whole.peek():  # Chemistry alone reads and searches better as text.
                self.tokens.push(tokens)
                return None
        last = self.last
        result = validate_formula(tokens, self.expander, self._text_in_formula, self._depth)
        self.last = "$" if result else last
        return result

    def _text_in_formula(self, token: str, tokens: Tokens, depth: int) -> Text | None:
        name = command_name(token)
        if name in _TEXT_ONLY or name in SWITCHES or not is_known(name):
            return None
        outer, self.tokens, self.last = self.tokens, tokens, ""
        outer_depth, self._depth = self._depth, depth
        self._deeper()
        if is_package_macro(name) and name not in TEXT_SYMBOLS:
            # In braces, so that the replacement is read as text and what follows it is not.
            macro = package_macro(name)
            self.expander.expand(token, macro._replace(tokens=["{", *macro.tokens, "}"]), tokens)
            text = self.argument()
        else:
            text = concat(self._item(token))
        self.tokens, self._depth = outer, outer_depth
        return text

    def _deeper(self) -> None:
        self._depth += 1
        if self._depth > limits.BRACE_DEPTH:
            raise LimitExceeded(f"braces or fonts nested more than {limits.BRACE_DEPTH} deep")

    def _enter(self, font: str) -> SpanKind:
        """Switch to *font*, and return the span kind that produces it inside the current font."""
        if font in ("italic", "upright"):
            font = "emph" if self._italic != (font == "italic") else ""
        elif font in ("superscript", "subscript"):
            self._scripts += 1
            if self._scripts > limits.SCRIPT_DEPTH:
                message = (
                    f"superscripts or subscripts nested more than {limits.SCRIPT_DEPTH} deep, "
                    "so the inner ones are printed as plain text; simplify it"
                )
                self.expander.fault(FieldFault(ProblemKind.LIMIT, message))
                return ""
        self._italic ^= font == "emph"
        self._literal |= font == "code"
        return cast(SpanKind, font)

    def _sequence(self, in_group: bool) -> Text:
        stack = self.tokens.stack
        state = self._italic, self._literal
        parts: list[Content] = []
        # The switches in force, such as \em, each with the parts that came before it.
        switches: list[tuple[SpanKind, list[Content]]] = []
        while stack:
            token = stack.pop()
            if token == "}":
                if in_group:
                    break
            elif token == "{":
                parts.append(self._group())
            elif (
                token[0] == "\\"
                and (name := command_name(token)) in SWITCHES
                and name not in self.expander.macros
            ):
                if (len(name) <= 3 and name != "em") or SWITCHES[name] == "upright":
                    parts = self._close(switches, parts)  # \it, \bf etc. replace each other.
                    self._italic, self._literal = state
                self._deeper()
                switches.append((self._enter(SWITCHES[name]), parts))
                parts = []
            else:
                parts.append(self._item(token))
        self._italic, self._literal = state
        return _merged(self._close(switches, parts))

    def _close(
        self, switches: list[tuple[SpanKind, list[Content]]], parts: list[Content]
    ) -> list[Content]:
        while switches:
            kind, before = switches.pop()
            before.append(span(kind, _merged(parts)))
            parts = before
            self._depth -= 1
        return parts

    def _group(self) -> Text:
        self._opening = self.tokens.peek()
        by_command = self._opening.startswith("\\")
        self._deeper()
        text = self._sequence(in_group=True)
        self._depth -= 1
        # {\"o} is how BibTeX wants one letter written, and protects nothing.
        if (
            by_command
            and len(text.parts) == 1
            and isinstance(only := text.parts[0], str)
            and len(only) == 1
        ):
            return text
        return _protected(text)

    def _item(self, token: str) -> Content:
        if token[0] == "\\":
            result = self._command(token)
            return (
                self._words(result)
                if isinstance(result, str) and result == " "
                else self._track_last(result)
            )
        if token == "$":
            return self._dollar()
        if token == "~":
            return self._track_last("\xa0")
        if token in _LIGATURES and not self._literal:
            return self._track_last(_LIGATURES[token])
        if isinstance(token, RichTextToken):
            return self._user_text(token.text)
        if token.startswith(_ADDRESS):
            return self._track_last(unescape(token))
        return None if token == "}" else self._words(token)

    def _track_last(self, result: Content) -> Content:
        """Remember the last character of a string result in ``last``, and return *result*."""
        if result and isinstance(result, str):
            self.last = result[-1]
        return result

    def _words(self, words: str) -> str:
        if "  " in words or not words.isprintable():
            words = _SPACES.sub(" ", words)
        if self.last == " ":
            words = words.lstrip(" ")
        self.last = words[-1:] or self.last
        return words

    def _command(self, token: str) -> Content:
        name = command_name(token)
        if macro := self.expander.macros.get(name):
            self.expander.expand(token, macro, self.tokens)
        elif name in TEXT_SYMBOLS:
            return TEXT_SYMBOLS[name]
        elif name in HANDLERS:
            return HANDLERS[name](self, name)
        elif is_package_macro(name):
            self.expander.expand(token, package_macro(name), self.tokens)
        elif character := symbol_character(name) or rare_symbols().get(name):
            return character
        elif is_math(name) and self.tokens.peek() == "{":
            tokens = [token, "{", *self.tokens.argument(), "}"]
            if "{1}" in WITH_ARGUMENTS.get(name, ""):
                tokens += ["{", *self.tokens.argument(), "}"]
            return self.formula(tokens)
        elif name not in SWITCHES:
            return self._unknown(token, name)
        return None

    def _unknown(self, token: str, name: str) -> Content:
        """Report an unknown command, and print its argument, or its name if it has no argument.

        The name is often the word that was meant.
        """
        if len(name) == 1 and not (name.isascii() and name.isalpha()):
            return name  # A needless escape, as in "\+".
        if len(name) > 1 and name[0] == "n" and name[1].isupper():
            self.tokens.push(tokenise(token[2:]))  # The \n that Mendeley writes for a line end.
            return " "
        message = f"the unknown command \\{name}; define it in refsection_macros or a @preamble"
        self.expander.fault(FieldFault(ProblemKind.UNKNOWN_MACRO, message, f"\\{name}"))
        tokens = self.tokens
        if (option := tokens.option()) is not None and tokens.peek() != "{":
            tokens.push(["[", *option, "]"])
        if tokens.peek() == "{" and tokens.stack[-2:-1] != ["}"]:
            return None
        if self._opening is token and name.islower() and tokens.peek()[:1].isalnum():
            return None  # As in {\ninerm text}, where it is a font.
        return name + " " * token[-1].isspace()

    def _dollar(self) -> Content:
        """Parse the formula after a ``$``, or return the sign if it is unpaired or in a price."""
        tokens = self.tokens
        display = tokens.peek() == "$" and bool(tokens.pop())
        formula = tokens.until("$")
        if formula is None:
            return self._track_last("$$" if display else "$")
        if display:
            tokens.take("$")
        elif (_BETWEEN_PRICES if tokens.peek()[:1].isdigit() else _AFTER_PRICE).fullmatch(
            "".join(formula)
        ):
            tokens.push([*formula, "$"])
            return self._track_last("$")
        return self.formula(formula)

    def _user_text(self, text: Text) -> Text:
        """Parse the LaTeX in the strings of rich text that a user's macro function returned."""
        self._deeper()
        outer = self.tokens
        parts: list[Content] = []
        for part in text.parts:
            if isinstance(part, Text):
                parts.append(self._user_text(part))
            else:
                self.tokens = Tokens(tokenise(part))
                parts.append(self._sequence(in_group=False))
        self.tokens = outer
        self._depth -= 1
        return span(text.kind, _merged(parts), text.value)


def _merged(pieces: list[Content]) -> Text:
    """Concatenate pieces of rich text, and merge adjacent strings into one."""
    parts: list[Text | str] = []
    run: list[str] = []
    for part in concat(*pieces).parts:
        if isinstance(part, str):
            run.append(part)
            continue
        if run:
            parts.append("".join(run))
            run = []
        parts.append(part)
    if run:
        parts.append("".join(run))
    return Text("", tuple(parts)) if parts else EMPTY


def _protected(text: Text) -> Text:
    inner = [
        part.parts if isinstance(part, Text) and part.kind == "nocase" else (part,)
        for part in text.parts
    ]
    return span("nocase", _merged([part for parts in inner for part in parts]))


def _without_last_space(text: Text) -> Text:
    if not text.parts or text.kind == "math":
        return text
    *parts, last = text.parts
    last = last.rstrip(" ") if isinstance(last, str) else _without_last_space(last)
    return span(text.kind, concat(*parts, last), text.value)
