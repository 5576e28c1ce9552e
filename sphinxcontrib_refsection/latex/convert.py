"""LaTeX as .bib and .bbl files have it, with any HTML in it, to rich text."""

from __future__ import annotations

import re
from collections.abc import Mapping
from types import MappingProxyType

from .. import limits
from ..problems import FieldFault, ProblemKind
from ..text.rich import Text, concat
from .commands import define
from .macros import Expander, Macro, Refused, UserMacro, make_macro, read_definitions
from .notations import html_to_latex
from .parser import Parser
from .text_tables import accented
from .tokens import tokenise

_MARKUP = re.compile(r"[\\{}$~<&`'\t-\r]|--|  ")
# Elsewhere a % is a percent sign, as nearly everyone who types one in a field means it to be.
_LINE_JOIN = re.compile(r"(?<![\\\d ])%\n[ \t]*")
# The mark of text that has been through JSON or a shell, as in Garc\\'ia.
_DOUBLY_ESCAPED = re.compile(r"""(?<!\\)\\\\(?:['"^](?:[A-Za-z{]|\\\\i)|& )""")
_LETTER_OR_DASH = re.compile(
    r"""\{\\([`'^~=."])([A-Za-z])\} | \\([`'^~=."])([A-Za-z]) | (?<=\d)--(?=\d)""", re.VERBOSE
)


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
        self._accents_intact = self._macros.keys().isdisjoint("`'^~=.\"")

    def with_preamble(self, source: str) -> Converter:
        """With the definitions in *source* too. Those of ``with_macros`` still win."""
        macros = dict(self._preamble)
        for definition in read_definitions(source):
            define(macros, definition)
        return Converter(macros, self._settings)

    def with_macros(self, macros: Mapping[str, UserMacro]) -> Converter:
        """With further macros, whose names may start with a backslash."""
        added = {name.removeprefix("\\"): make_macro(macro) for name, macro in macros.items()}
        return Converter(self._preamble, {**self._settings, **added})

    def convert(self, source: str) -> tuple[Text, tuple[FieldFault, ...]]:
        """The text, and what is wrong with *source*. It never raises."""
        if not _MARKUP.search(source):
            return concat(source.strip(" ")), ()
        if self._accents_intact and "://" not in source:
            # A short cut for most names and page ranges.
            simple = _LETTER_OR_DASH.sub(_character, source)
            if not _MARKUP.search(simple):
                return concat(simple.strip(" ")), ()
        return self.parse(source)

    def parse(self, source: str) -> tuple[Text, tuple[FieldFault, ...]]:
        """As ``convert``, with no short cuts."""
        if "%\n" in source:
            source = _LINE_JOIN.sub("", source)
        if _DOUBLY_ESCAPED.search(source):
            source = source.replace("\\\\", "\\")
        expander = Expander(self._macros, len(source))
        try:
            text = Parser(expander).read(tokenise(html_to_latex(source)))
        except Refused as refusal:
            words = re.sub(r"\\[A-Za-z]*|[{}$]", "", source[: limits.FIELD_LENGTH]).split()
            fault = FieldFault(
                ProblemKind.LIMIT, f"{refusal}, so its markup is left out; simplify it"
            )
            return concat(" ".join(words)), (fault,)
        return text, tuple(expander.faults)


def _character(match: re.Match[str]) -> str:
    accent = match[1] or match[3]
    return accented(accent, match[2] or match[4]) if accent else "–"


def from_latex(source: str, macros: Mapping[str, UserMacro] | None = None) -> Text:
    """*source* as rich text. An unknown command leaves its argument."""
    return Converter().with_macros(macros or {}).convert(source)[0]
