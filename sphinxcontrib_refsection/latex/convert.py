"""Converts the LaTeX in .bib and .bbl files, including any HTML in it, to rich text."""

from __future__ import annotations

import re
from collections.abc import Mapping
from types import MappingProxyType

from .. import limits
from ..problems import FieldFault, ProblemKind
from ..text.rich import Text, concat
from .commands import define
from .html_markup import html_to_latex
from .macros import Expander, LimitExceeded, Macro, UserMacro, make_macro, read_definitions
from .parser import Parser
from .tokens import tokenise

_MARKUP = re.compile(r"[\\{}$~<&`'\t-\r]|--|  ")
# Elsewhere a % is a percent sign, as nearly everyone who types one in a field means it to be.
_LINE_JOIN = re.compile(r"(?<![\\\d ])%\n[ \t]*")
# Doubled backslashes show that the text has been through JSON or a shell, as in Garc\\'ia.
_DOUBLY_ESCAPED = re.compile(r"""(?<!\\)\\\\(?:['"^](?:[A-Za-z{]|\\\\i)|& )""")


class Converter:
    """Converts LaTeX to rich text with one set of macros. It is immutable."""

    def __init__(
        self,
        preamble: Mapping[str, Macro] = MappingProxyType({}),
        settings: Mapping[str, Macro] = MappingProxyType({}),
    ) -> None:
        self._preamble = preamble
        self._settings = settings
        self._macros = {**preamble, **settings}

    def with_preamble(self, source: str) -> Converter:
        """Return a converter that also has the macros defined in the @preamble text *source*.

        Macros from the user's settings still take priority.
        """
        macros = dict(self._preamble)
        for definition in read_definitions(source):
            define(macros, definition)
        return Converter(macros, self._settings)

    def with_macros(self, macros: Mapping[str, UserMacro]) -> Converter:
        """Return a converter with further macros, whose names may start with a backslash."""
        added = {name.removeprefix("\\"): make_macro(macro) for name, macro in macros.items()}
        return Converter(self._preamble, {**self._settings, **added})

    def convert(self, source: str) -> tuple[Text, tuple[FieldFault, ...]]:
        """Convert LaTeX to rich text, and also return the faults found. This never raises."""
        if not _MARKUP.search(source):
            return concat(source.strip(" ")), ()
        return self.parse(source)

    def parse(self, source: str) -> tuple[Text, tuple[FieldFault, ...]]:
        """Convert *source* with the parser, even if it has no markup."""
        if "%\n" in source:
            source = _LINE_JOIN.sub("", source)
        if _DOUBLY_ESCAPED.search(source):
            source = source.replace("\\\\", "\\")
        expander = Expander(self._macros, len(source))
        try:
            text = Parser(expander).read(tokenise(html_to_latex(source)))
        except LimitExceeded as refusal:
            words = re.sub(r"\\[A-Za-z]*|[{}$]", "", source[: limits.FIELD_LENGTH]).split()
            fault = FieldFault(
                ProblemKind.LIMIT, f"{refusal}, so its markup is left out; simplify it"
            )
            return concat(" ".join(words)), (fault,)
        return text, tuple(expander.faults)


def from_latex(source: str, macros: Mapping[str, UserMacro] | None = None) -> Text:
    """Convert LaTeX to rich text. An unknown command is replaced by its argument."""
    return Converter().with_macros(macros or {}).convert(source)[0]
