"""Parses the LaTeX that a .bst style writes (the .bbl output), and converts it to rich text."""

from __future__ import annotations

import re
from collections.abc import Container, Mapping
from typing import NamedTuple

from .... import limits
from ....latex.braces import group_end
from ....latex.escapes import escape
from ....latex.macros import UserMacro, read_definitions, source_of
from ....latex.tokens import Tokens, tokenise
from ....model.reference import Faults, Reference
from ....text.field_citations import field_citation
from ....text.rich import Text

# A field's own % is escaped by now, but a style may put one into an address.
_COMMENT = re.compile(r"^%.*\n?|(?<!\\)%(?![0-9A-F]{2}).*\n?[ \t]*", re.MULTILINE)
_ITEM = re.compile(r"\\(bibitem|harvarditem)(?![A-Za-z])\s*")
_CITE = re.compile(r"\\(cite|citep|citet|citeasnoun|citeN|citeA|shortcite)\s*\{([^{},]+)\}")
_NAMES_AND_YEAR = re.compile(r"\\(cite(?:authoryear|name)|astroncite)\s*")
_IN_PARENTHESES = re.compile(r"\(([^()]*)\)")
_BRACE_OR_END = re.compile(r"[{}]|\Z")
_YEAR_AFTER_COMMA = re.compile(r"(.+),[ ~]+(\{*\d{4}.{0,20}|\{*[a-z]{1,2}\}*)")
# A run of spaces is tried only from its start, or the time would be quadratic.
_REWRITES = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"(?<!\s)\s*\\BibitemShut\s*\{NoStop\}", "."),
        (r"\\urldef\s*(\\[A-Za-z]+)\s*(\\url\{[^{}]*\})", r"\\def\1{\2}"),
        (r"\\(?:begin|end)\s*\{[A-Za-z]+\}", ""),
        (r"(?<!\s)\s+\\unskip(?![A-Za-z])", r"\\relax"),
        (r"(?:\\relax)?(?<!\s)\s*\\mciteBstWouldAddEndPuncttrue", "."),
        (r"\\bgroup(?![A-Za-z])\s*", "{"),
        (r"\\egroup(?![A-Za-z])\s*", "}"),
        (r"\\mn@doi\s*\[([^\[\]]+)\]\s*\{([^{}]*)\}", r"\\href{https://doi.org/\2}{\1}"),
        (r"\\mn@doi\s*(?:\[\]\s*)?", r"\\doi"),
        (r"\\mn@eprint\s*\{(?:arXiv)?\}\s*", r"\\arXiv"),
        (r"\\BibDash(?![A-Za-z])", "---"),
        (r"\\newblock(?![A-Za-z])", " "),
    )
]
# Commands that styles expect from a LaTeX package, or that they define with TeX code which we
# cannot run.
_PACKAGE_COMMANDS = r"""
\def\harvardand{and} \def\harvardyearleft{(} \def\harvardyearright{)}
\def\harvardurl#1{URL: \url{#1}}
\def\DOIprefix{} \def\bibAnnoteFile#1{} \def\bibAnnote#1#2{} \def\EndOfBibitem{}
\def\mciteBstWouldAddEndPunctfalse{}
\def\mciteSetBstMidEndSepPunct#1#2#3{} \def\xfnm{}
\def\urlstyle#1{} \def\hrefurl#1#2{\href{#1}{#2}} \def\dinatlabel#1{}
\def\ifshowURL{} \def\og{«~} \def\fg{~»} \def\bsc#1{\textsc{#1}}
"""
_MOST_ROUNDS = 8
# Unicode keeps these code points for a program's own use, so no text has them.
_PLACEHOLDERS = {character: chr(0xFDD0 + index) for index, character in enumerate("%\\{}[]#$&^~")}
_TO_PLACEHOLDERS = str.maketrans(_PLACEHOLDERS)
_TO_CHARACTERS = {ord(placeholder): character for character, placeholder in _PLACEHOLDERS.items()}
_TO_LATEX = {code: escape(character) for code, character in _TO_CHARACTERS.items()}


def protect_key(key: str) -> str:
    """Replace TeX's special characters in *key* with placeholders, which ``BblReader`` restores."""
    return key.translate(_TO_PLACEHOLDERS)


class BibItem(NamedTuple):
    r"""One ``\bibitem``, with the author names and year from its label if it has them."""

    label: str
    body: str
    names: str = ""
    year: str = ""


def parse_item(written: str) -> BibItem | None:
    r"""Split a .bst style's output for one entry into label and body.

    Return ``None`` if the output has no ``\bibitem`` or ``\harvarditem``.
    """
    written = _COMMENT.sub("", written)
    start = _ITEM.search(written)
    if not start:
        return None
    tokens = Tokens(tokenise(" ".join(written[start.end() :].split())))
    label = ""
    if tokens.take("["):
        label = "".join(tokens.until("]") or ())
    names, year = _names_and_year(label)
    if start[1] == "harvarditem":
        all_names, year = "".join(tokens.argument()), "".join(tokens.argument())
        names = label or all_names
    tokens.argument()
    return BibItem(label, "".join(reversed(tokens.stack)), names, year)


def _names_and_year(label: str) -> tuple[str, str]:
    """Extract the author names and the year from a natbib label, such as "Ash(2020)".

    Return two empty strings if the label has no form that natbib understands.
    """
    for _ in range(limits.BRACE_DEPTH):
        if not label.startswith("{") or group_end(label, 0, len(label)) != len(label):
            break
        label = label[1:-1]
    if command := _NAMES_AND_YEAR.search(label):
        tokens = Tokens(tokenise(label[command.end() :]))
        arguments = []
        while tokens.peek() == "{":
            arguments.append("".join(tokens.argument()))
            tokens.skip_spaces()
        if len(arguments) > 1:
            return arguments[-2].rstrip(", "), arguments[-1]
        label = "".join([*arguments, *reversed(tokens.stack)])
    brace = None
    for year in _IN_PARENTHESES.finditer(label, 1):
        if not brace or brace.start() < year.end():
            brace = _BRACE_OR_END.search(label, year.end())
        if brace and brace[0] != "}":  # Parentheses within braces are part of a name.
            return label[: year.start()], year[1]
    match = _YEAR_AFTER_COMMA.fullmatch(label)
    return (match[1], match[2]) if match else ("", "")


class BblReader:
    """A converter from the LaTeX that a .bst style writes to rich text."""

    def __init__(self, header: str) -> None:
        self._available: dict[str, str] = {}
        for name, macro, _ in read_definitions(_PACKAGE_COMMANDS + header):
            default = "" if macro.default is None else f"[{source_of(macro.default)}]"
            body = re.sub(r"\s+", " ", source_of(macro.tokens))
            definition = f"\\providecommand{{\\{name}}}[{macro.arity}]{default}{{{body}}}"
            self._available.setdefault(f"\\{name}", definition)
        self._used: dict[str, str] = {}
        """The style's macro definitions that we apply, by command.

        A definition is added only if we do not know the command, since many need a real TeX.
        """
        if marks := self._available.get("\\enquote"):
            self._used["\\enquote"] = marks.replace("\\provide", "\\renew", 1)
        self._doi_as_address = self._available.get("\\doi", "").endswith("{https://doi.org/#1}")

    def read(
        self, latex: str, reference: Reference, citable: Container[str] = ()
    ) -> tuple[Text, Faults]:
        r"""Convert the style's *latex* for *reference* to rich text, and return any errors too.

        A ``\cite`` of a key in *citable* becomes a citation.
        """
        if self._doi_as_address:
            latex = latex.replace("\\doi{", "\\url{https://doi.org/")
        for pattern, replacement in _REWRITES:
            latex = pattern.sub(replacement, latex)
        latex = _CITE.sub(lambda cite: _marked(cite, citable), latex).translate(_TO_LATEX)
        view = reference.with_macros(_MACROS)
        for _ in range(_MOST_ROUNDS):
            text, faults = view.read("".join(self._used.values()) + latex)
            lacking = [fault.topic for fault in faults if fault.topic in self._available]
            if all(topic in self._used for topic in lacking):
                break
            self._used |= {topic: self._available[topic] for topic in lacking}
        return text, faults


def _marked(cite: re.Match[str], citable: Container[str]) -> str:
    key = cite[2].translate(_TO_CHARACTERS)
    if key not in citable:
        return cite[0]
    form = "p" if cite[1] in ("cite", "citep", "shortcite") else "t"
    return f"\\refsectioncite{{{form}}}{{{key.encode().hex()}}}"


def _cite(form: str, key: str) -> Text:
    return field_citation(form, [bytes.fromhex(key).decode()])


_MACROS: Mapping[str, UserMacro] = {"refsectioncite": _cite}
