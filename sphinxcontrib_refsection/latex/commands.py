"""Handlers for the text-mode commands that need code, such as fonts, URLs and definitions."""

from __future__ import annotations

import re
from collections.abc import Callable, MutableMapping
from typing import Protocol

from ..text.addresses import bare_doi, doi_address, web_address
from ..text.field_citations import field_citation
from ..text.rich import Content, Text, concat, link, rewrite, span, unwrapped, wrap
from .chemistry import chemistry_to_latex
from .escapes import unescape
from .macros import (
    DEFINERS,
    Definition,
    Expander,
    Macro,
    read_definition,
    source_of,
)
from .math_tables import (
    FONT_SWITCHES,
    MORE_SYMBOLS,
    REWRITTEN,
    SYMBOLS,
    WITH_ARGUMENTS,
)
from .text_tables import (
    ACCENTS,
    TEXT_SYMBOLS,
    accented,
    is_package_macro,
    rare_symbols,
    table,
)
from .tokens import Tokens, command_name, tokenise

# "italic" and "upright" become ``emph`` or nothing, depending on the surrounding font.
FONTS = table(
    """
    emph emph  mkbibemph emph  textit italic  textsl italic  mkbibitalic italic  textup upright
    textnormal upright  textbf strong  mkbibbold strong  textsc smallcaps  texttt code
    textsuperscript superscript  mkbibsuperscript superscript  up superscript
    textsubscript subscript  enquote quote  mkbibquote quote  textquote quote  uv quote
    """
)
SWITCHES = table(
    """
    em emph  it italic  sl italic  itshape italic  slshape italic  bf strong  bfseries strong
    sc smallcaps  scshape smallcaps  smc smallcaps  tt code  ttfamily code  rm upright
    sf upright  ssf upright  upshape upright  normalfont upright  mdseries upright
    """
)
_LONGEST_FORMULA = 300
r"""How many tokens to search for an ``\end``. Without a limit, time could be quadratic."""
_CITE_FORMS = table(
    """
    cite bare  citep p  parencite p  autocite p  citet t  textcite t  citealp n  citealt n
    citeauthor name  citeyear year  citetitle title
    """
)
_NUMBER = re.compile(r"""\s*(?:[0-9]{1,7}|"[0-9A-F]{1,6}|'[0-7]{1,7}|`.?) ?""")
_UNIT = r"\s*(?:[-+]+\s*)?[\d.,]{1,20}\s*(?:true)?(?:pt|em|ex|mu|cm|mm|in|bp|pc|sp|fil{1,3})?"
_DIMENSION = re.compile(rf"=?{_UNIT}(?:\s*plus{_UNIT})?(?:\s*minus{_UNIT})? ?")
_COMMAND_NAME = re.compile(r"[\w@]+ ?")
_INTEGER = re.compile(r"=?\s*-?\d+ ?")


class Reader(Protocol):
    """The parser's interface, as used by the handlers of LaTeX commands."""

    expander: Expander
    tokens: Tokens
    last: str

    def argument(self) -> Text: ...
    def styled_argument(self, font: str) -> Text: ...
    def verbatim(self) -> str: ...
    def formula(self, tokens: list[str]) -> Content: ...


def is_known(name: str) -> bool:
    """Check whether a LaTeX command is supported in text mode without a user's definition."""
    return _is_primitive(name) or is_package_macro(name) or name in rare_symbols()


def _is_primitive(name: str) -> bool:
    return any(name in names for names in (TEXT_SYMBOLS, HANDLERS, SWITCHES))


def define(macros: MutableMapping[str, Macro], definition: Definition) -> None:
    r"""Add a macro definition from a file to *macros*, unless the existing command is better.

    ``\providecommand`` does not replace a macro or a basic command. A built-in command is also kept
    if the new definition is recursive, or uses unknown commands or boxes and kerns.
    """
    name, macro, provided = definition
    if provided and (name in macros or _is_primitive(name)):
        return
    used = set(map(command_name, macro.tokens)) - {""}
    if is_known(name) and not all(
        other != name
        and (other in macros or is_known(other) or is_math(other))
        and other not in _TYPESETTING
        for other in used
    ):
        return  # Typically a logo or accent built from boxes and kerns. Our plain text is better.
    macros[name] = macro


def is_math(name: str) -> bool:
    """Check whether a LaTeX command is allowed in a formula."""
    return any(
        name in names for names in (SYMBOLS, MORE_SYMBOLS, WITH_ARGUMENTS, REWRITTEN, FONT_SWITCHES)
    )


def _font(parser: Reader, name: str) -> Content:
    if FONTS[name] == "quote":
        parser.tokens.take("*")
    return parser.styled_argument(FONTS[name])


def _accent(parser: Reader, name: str) -> Content:
    parser.last = ""
    if (token := parser.tokens.peek()).startswith("\\i") and not is_known(command_name(token)):
        parser.tokens.push(tokenise(parser.tokens.pop()[1:]))  # Mart\'\inez lacks a space.
    letters = accented(name, str(parser.argument()).strip())
    parser.last = letters[-1:]
    return letters


def _address(parser: Reader, name: str) -> Content:
    address = unescape(parser.verbatim())
    parser.last = address[-1:] or parser.last
    if name == "doi":
        doi = bare_doi(address)
        return span("nocase", concat("doi: ", link(doi or address, doi_address(doi))))
    if name == "url":
        return span("nocase", link(address, web_address(address)))
    return span("nocase", span("code", address))


def _href(parser: Reader, name: str) -> Content:
    address = unescape(parser.verbatim())
    return link(parser.argument(), web_address(address))


def _verb(parser: Reader, name: str) -> Content:
    parser.tokens.take("*")
    text = parser.tokens.delimited()
    parser.last = text[-1:] or parser.last
    return span("nocase", span("code", text))


def _ensuremath(parser: Reader, name: str) -> Content:
    return parser.formula(parser.tokens.argument())


def _delimited_math(parser: Reader, name: str) -> Content:
    tokens = parser.tokens.until("\\)" if name == "(" else "\\]", opener="\\" + name)
    return name if tokens is None else parser.formula(tokens)


def _chemistry(parser: Reader, name: str) -> Content:
    latex = chemistry_to_latex(source_of(parser.tokens.argument()))
    parser.expander.spend(len(latex))
    parser.tokens.push(tokenise(latex))
    return span("nocase", parser.argument())


def _character(parser: Reader, name: str) -> Content:
    tokens = parser.tokens
    if name == "symbol":
        tokens.push(tokens.argument())
    code = tokens.take_match(_NUMBER).strip()
    if code.startswith("`"):
        return code[1:] or command_name(tokens.pop_one())[:1]
    if not code:
        return None
    number = int(code.lstrip("\"'"), {'"': 16, "'": 8}.get(code[0], 10))
    return chr(number) if number < 0x110000 and chr(number).isprintable() else None


def _dimension(parser: Reader, name: str) -> Content:
    parser.tokens.take_match(_DIMENSION)
    return " " if name == "hskip" else None


def _integer(parser: Reader, name: str) -> Content:
    parser.tokens.take_match(_INTEGER)
    return None


def _space(parser: Reader, name: str) -> Content:
    parser.tokens.take("*")
    length = "".join(parser.tokens.argument())
    return " " if name == "hspace" and re.match(r"[^-]*[1-9]", length) else None


def _break(parser: Reader, name: str) -> Content:
    parser.tokens.option()
    return " " if name == "linebreak" else None


def _change_case(parser: Reader, name: str) -> Content:
    change = str.upper if "upper" in name.lower() else str.lower
    return span("nocase", rewrite(parser.argument(), change, {"math": concat}))


def _ordinal(parser: Reader, name: str) -> Content:
    number = str(parser.argument())
    ending = {"1": "st", "2": "nd", "3": "rd"}.get(number[-1:], "th")
    return number + ("th" if number[-2:-1] == "1" else ending)


def _cite(parser: Reader, name: str) -> Content:
    r"""Handle ``\cite`` and its variants, by returning a "[key, note]" placeholder."""
    tokens = parser.tokens
    tokens.take("*")
    notes = [typed for _ in range(2) if (typed := tokens.option()) is not None]
    keys = [key for item in "".join(tokens.argument()).split(",") if (key := item.strip())]
    tokens.push(["{", *(notes[-1] if notes else ()), "}"])
    parser.last = "["
    note = unwrapped(parser.argument())
    before: Content = None
    if len(notes) > 1 and notes[0]:
        tokens.push(["{", *notes[0], "}"])
        before = wrap(None, unwrapped(parser.argument()), " ")
    parser.last = "]"
    return concat(before, field_citation(_CITE_FORMS[name], keys, note))


def _environment(parser: Reader, name: str) -> Content:
    r"""Handle ``\begin`` and ``\end``: read a math environment as a formula.

    For any other environment, the command becomes a space and the content is read as ordinary text.
    """
    tokens = parser.tokens
    environment = "".join(tokens.argument()).rstrip("*")
    if name == "begin" and environment in ("math", "displaymath", "equation"):
        is_near = "\\end" in tokens.stack[-_LONGEST_FORMULA:]
        if is_near and (formula := tokens.until("\\end")) is not None:
            tokens.argument()
            return parser.formula(formula)
    elif name == "begin" and environment in ("tabular", "minipage", "otherlanguage"):
        tokens.option()
        tokens.argument()
    is_before_mark = tokens.peek()[:1] in tuple(".,;:)")
    return None if is_before_mark else " "


def _string(parser: Reader, name: str) -> Content:
    return parser.tokens.pop_one().rstrip() if parser.tokens.peek() != "}" else None


def _xspace(parser: Reader, name: str) -> Content:
    return " " if parser.tokens.peek()[:1].isalnum() or parser.tokens.peek() == "$" else None


def _definition(parser: Reader, name: str) -> Content:
    if definition := read_definition(name, parser.tokens):
        define(parser.expander.own_macros(), definition)
    return None


def _csname(parser: Reader, name: str) -> Content:
    r"""Handle ``\csname``, and an ``\expandafter`` that puts its result after another command."""
    tokens = parser.tokens
    first = [tokens.pop()] if name == "expandafter" and command_name(tokens.peek()) else []
    if name == "csname" or (command_name(tokens.peek()) == "csname" and tokens.pop()):
        letters = tokens.take_match(_COMMAND_NAME).strip()
        if letters and command_name(tokens.peek()) == "endcsname":
            tokens.pop()
            first.append("\\" + letters)
        else:
            first += tokenise(letters)
    tokens.push(first)
    return None


def _conditional(parser: Reader, name: str) -> Content:
    r"""Handle ``\ifx``, ``\ifmmode`` and ``\else`` by skipping the branch that does not apply.

    This is just enough to choose between text and math, and to test whether a command exists.
    """
    holds = False
    if name == "ifx":
        left, right = (command_name(parser.tokens.pop_one()) for _ in range(2))
        holds = left == right or not any(
            name in parser.expander.macros or (is_known(name) and name != "relax")
            for name in (left, right)
        )
    if not holds:
        parser.tokens.skip_branch()
    return None


# The parser flattens boxes, so a logo built with these commands would come out garbled.
_TYPESETTING = frozenset(("kern", "raise", "lower", "llap", "rlap", "hbox", "char", "raisebox"))

HANDLERS: dict[str, Callable[[Reader, str], Content]] = {
    **dict.fromkeys(FONTS, _font),
    **dict.fromkeys(ACCENTS, _accent),
    **dict.fromkeys(DEFINERS, _definition),
    **dict.fromkeys(("url", "path", "nolinkurl", "doi"), _address),
    **dict.fromkeys(("(", "["), _delimited_math),
    **dict.fromkeys(("ce", "ch"), _chemistry),
    **dict.fromkeys(("char", "symbol"), _character),
    **dict.fromkeys(("kern", "mkern", "raise", "lower", "hskip", "vskip"), _dimension),
    **dict.fromkeys(("penalty", "spacefactor", "looseness"), _integer),
    **dict.fromkeys(("hspace", "vspace"), _space),
    **dict.fromkeys(("linebreak", "nolinebreak", "pagebreak", "nopagebreak"), _break),
    **dict.fromkeys(("uppercase", "lowercase", "MakeUppercase", "MakeLowercase"), _change_case),
    **dict.fromkeys(_CITE_FORMS, _cite),
    **dict.fromkeys(("begin", "end"), _environment),
    **dict.fromkeys(("csname", "expandafter"), _csname),
    **dict.fromkeys(("ifx", "ifmmode", "else"), _conditional),
    "href": _href,
    "verb": _verb,
    "ensuremath": _ensuremath,
    "nth": _ordinal,
    "string": _string,
    "xspace": _xspace,
}
