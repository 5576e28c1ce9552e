"""Macros that users define, in a @preamble or in conf.py, and their expansion."""

from __future__ import annotations

import re
from collections import ChainMap
from collections.abc import Callable, MutableMapping
from typing import NamedTuple, TypeAlias

from .. import limits
from ..problems import FieldFault, ProblemKind
from ..text.rich import Content, Text
from .tokens import Tokens, command_name, tokenise

UserMacro: TypeAlias = str | Callable[..., Content]

DEFINERS = frozenset(
    """
    def gdef edef xdef let newcommand renewcommand providecommand DeclareRobustCommand
    DeclareTextCommandDefault ProvideTextCommandDefault DeclareMathOperator
    """.split()
)
_PARAMETER = re.compile("#[1-9]")
# A % in the last line is kept. It matches all the same, so that the line is searched only once.
_COMMENT = re.compile(r"(?<!\\)%[^\n]*(\n[ \t]*)?")
_LEAST_COST = 24
"""The minimum that an expansion counts toward the size limit, so that empty macros reach it too."""


class LimitExceeded(Exception):
    """Raised when LaTeX source exceeds a size or nesting limit. The message names the limit."""


class Macro(NamedTuple):
    """A LaTeX macro's replacement, with ``#1`` to ``#9`` for its arguments."""

    tokens: list[str]
    arity: int = 0
    default: list[str] | None = None
    """The default for an optional first argument, or ``None`` if all arguments are required."""
    function: Callable[..., Content] | None = None
    """A Python function that returns the replacement. If set, ``tokens`` is not used."""


class Definition(NamedTuple):
    r"""A parsed macro definition, such as a ``\newcommand`` or ``\def``."""

    name: str
    macro: Macro
    provided: bool
    r"""Whether to use the definition only for an undefined command, like ``\providecommand``."""


class Expanded(str):
    """A command token that came from a macro. ``ancestors`` names the macros that led to it."""

    ancestors: tuple[str, ...]


class RichTextToken(str):
    """A placeholder token that carries the rich text returned by a user's macro function."""

    text: Text


def make_macro(replacement: UserMacro) -> Macro:
    """Build a macro from LaTeX with ``#1`` to ``#9``, or from a function of LaTeX strings."""
    if not callable(replacement):
        body = tokenise(str(replacement))
        numbers = [int(token[1]) for token in body if _PARAMETER.fullmatch(token)]
        return Macro(body, max(numbers, default=0))
    from inspect import signature

    try:
        parameters = list(signature(replacement).parameters.values())
    except (TypeError, ValueError):
        return Macro([], 1, function=replacement)
    required = [p for p in parameters if p.default is p.empty and p.kind <= p.VAR_POSITIONAL]
    return Macro([], len(required), function=replacement)


def read_definition(definer: str, tokens: Tokens) -> Definition | None:
    r"""Parse the macro definition that follows a command such as ``\newcommand`` or ``\def``.

    *definer* is that command's name. Return ``None`` if the definition is too complex to support.
    """
    tokens.take("*")
    name = command_name("".join(tokens.argument()).strip())
    tokens.skip_spaces()
    if definer == "let":
        tokens.take("=")
        return Definition(name, Macro(tokens.argument()), False) if name else None
    default = None
    if definer.endswith("def"):
        parameters = ""
        while tokens.peek() not in ("", "{", "}"):
            parameters += tokens.pop().strip()
        arity = len(parameters) // 2
        if parameters != "#1#2#3#4#5#6#7#8#9"[: 2 * arity]:
            name = ""
    else:
        count = "".join(tokens.option() or "0").strip()
        arity = int(count) if re.fullmatch("[0-9]", count) else 0
        tokens.skip_spaces()
        default = tokens.option()
    body = tokens.argument()
    if definer == "DeclareMathOperator":
        body = ["\\operatorname", "{", *body, "}"]
    if not name[:1].strip() or " " in name:
        return None
    return Definition(name, Macro(body, arity, default), definer.lower().startswith("provide"))


def read_definitions(source: str) -> list[Definition]:
    """Return the macro definitions in a @preamble, ignoring everything else in it."""
    tokens = Tokens(tokenise(_COMMENT.sub(lambda found: "" if found[1] else found[0], source)))
    definitions = []
    conditions = 0
    while token := tokens.pop():
        name = command_name(token)
        if name in DEFINERS:
            if definition := read_definition(name, tokens):
                # The usual condition is that the command does not exist yet.
                definitions.append(definition._replace(provided=True) if conditions else definition)
        elif name in ("ifx", "ifdefined", "ifcsname"):
            conditions += 1
        elif name == "fi":
            conditions = max(conditions - 1, 0)
    return definitions


class Expander:
    """Expands the macros of one field, within the limits, and collects the field's faults."""

    def __init__(self, macros: MutableMapping[str, Macro], length: int) -> None:
        self.macros = macros
        self.faults: dict[FieldFault, None] = {}
        self._room = limits.FIELD_LENGTH - length

    def own_macros(self) -> MutableMapping[str, Macro]:
        """Return a macro table in which new definitions affect only the current field."""
        if not isinstance(self.macros, ChainMap):
            self.macros = ChainMap({}, self.macros)
        return self.macros

    def fault(self, fault: FieldFault) -> None:
        """Record a fault in the field, ignoring duplicates."""
        self.faults[fault] = None

    def expand(self, token: str, macro: Macro, tokens: Tokens) -> None:
        """Expand the macro call *token*: pop its arguments from *tokens*, and push the result."""
        name = command_name(token)
        arguments = []
        if macro.default is not None:
            option = tokens.option()
            arguments.append(macro.default if option is None else option)
        while len(arguments) < macro.arity:
            arguments.append(tokens.argument())

        ancestors = token.ancestors if isinstance(token, Expanded) else ()
        # A function may be handed its own name, as in \f{\f{x}}, and hand it back.
        if name in ancestors and not macro.function:
            message = f"the macro \\{name}, which expands to itself; fix its definition"
            self.fault(FieldFault(ProblemKind.CYCLE, message, f"\\{name}"))
            body = ["#1"]
        elif len(ancestors) >= limits.MACRO_DEPTH:
            message = f"macros over {limits.MACRO_DEPTH} deep in \\{ancestors[0]}; simplify it"
            self.fault(FieldFault(ProblemKind.LIMIT, message, f"\\{ancestors[0]}"))
            body = []
        elif macro.function:
            body = self._call(name, macro.function, arguments)
        else:
            body = macro.tokens

        self.spend(_LEAST_COST - len(token))
        ancestors = (*ancestors, name)
        replacement = []
        for piece in body:
            if piece[0] == "\\":
                piece = Expanded(piece)
                piece.ancestors = ancestors
            elif piece == "##":
                piece = "#"
            elif piece[0] == "#" and len(piece) == 2 and not macro.function:
                number = int(piece[1])
                for argument in arguments[number - 1 : number]:  # Empty if there are too few.
                    self.spend(sum(map(len, argument)))
                    replacement += argument
                continue
            self.spend(len(piece))
            replacement.append(piece)
        tokens.push(replacement)

    def spend(self, length: int) -> None:
        """Count *length* characters toward the field's size limit, and raise if it is exceeded."""
        self._room -= max(length, 1)
        if self._room < 0:
            raise LimitExceeded(f"macros that expand to more than {limits.FIELD_LENGTH >> 20} MB")

    def _call(
        self, name: str, function: Callable[..., Content], arguments: list[list[str]]
    ) -> list[str]:
        sources = [source_of(argument) for argument in arguments]
        try:
            result = function(*sources)
        except Exception as error:
            if not any(fault.error and fault.topic == name for fault in self.faults):
                self.fault(
                    FieldFault(
                        ProblemKind.USER_CODE, f"the function for the macro \\{name}", name, error
                    )
                )
            return tokenise(" ".join(sources))
        if not isinstance(result, Text):
            return tokenise("" if result is None else str(result))
        self.spend(len(str(result)))
        placeholder = RichTextToken("\0")
        placeholder.text = result
        return [placeholder]


def source_of(tokens: list[str]) -> str:
    """Join tokens back into LaTeX, adding a space where a command would run into a letter."""
    pieces: list[str] = []
    for token in tokens:
        if token[0].isalpha() and pieces and pieces[-1][0] == "\\" and pieces[-1][-1].isalpha():
            pieces.append(" ")
        pieces.append(token)
    return "".join(pieces)
