"""Keeps MathJax and KaTeX from taking a field's text for a formula.

Both search the whole page for delimiters such as ``\\(``, and a formula can make a link that runs
script. A class that tells them to keep out would not do: KaTeX has none, and projects and
myst-parser redefine MathJax's. But neither finds a formula that reaches across an element.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from unicodedata import lookup, name

from sphinx.config import Config

from ...text.rich import Text, concat, rewrite

_USUAL_SIGNS = "\\$`"
"""The first characters of the delimiters of TeX and AsciiMath, which count in any project."""
_PAIR_SETTINGS = ("mathjax_inline", "mathjax_display", "katex_inline", "katex_display")
_MATHJAX_SETTINGS = ("mathjax_config", "mathjax2_config", "mathjax3_config", "mathjax4_config")
_KATEX_OPENER = re.compile(r"""left["']?\s*:\s*(["'])(.+?)\1""")
_WORD_JOINER = "\u2060"


class MathGuard:
    """Breaks up the delimiters of formulas that one project's pages may be searched for."""

    def __init__(self, config: Config) -> None:
        openers = set(filter(None, _openers(config)))
        signs = {*_USUAL_SIGNS, *(opener[0] for opener in openers)}
        self._sign = re.compile(f"([{re.escape(''.join(sorted(signs)))}])")
        # Themes strip a title's tags and then print it unescaped, so "<b" is broken up as well.
        self._defused = {ord(sign): sign + _WORD_JOINER for sign in (*signs, "<")}
        self._defused |= {ord(one): _full_width(one) for one in openers if len(one) == 1}

    def split(self, string: str) -> list[str]:
        """Plain runs and single signs in turn. Each sign must get an element of its own."""
        return self._sign.split(string)

    def defuse(self, string: str) -> str:
        """*string* with invisible characters in its delimiters, for where elements get lost."""
        return string.translate(self._defused)

    def defuse_heading(self, text: Text) -> Text:
        """The same for a citation in a heading, of which Sphinx and themes copy only the words."""
        return rewrite(text, self.defuse, {"footnote": concat})


def _openers(config: Config) -> Iterator[str]:
    """The opening delimiters that conf.py names."""
    for setting in _PAIR_SETTINGS:
        yield from _first_of_each_pair(getattr(config, setting, None))
    for setting in _MATHJAX_SETTINGS:
        yield from _delimiters_in(getattr(config, setting, None))
    for match in _KATEX_OPENER.finditer(str(getattr(config, "katex_options", ""))):
        yield match[2].replace("\\\\", "\\")


def _delimiters_in(settings: object) -> Iterator[str]:
    for key, value in settings.items() if isinstance(settings, Mapping) else ():
        is_delimiters = key in ("inlineMath", "displayMath", "delimiters")
        yield from _first_of_each_pair(value) if is_delimiters else _delimiters_in(value)


def _first_of_each_pair(value: object) -> Iterator[str]:
    """*value* is a pair, a list of pairs, or such a list under MathJax's key ``[+]``."""
    items = list(value.values()) if isinstance(value, Mapping) else value
    if isinstance(items, list | tuple) and items:
        if isinstance(items[0], str):
            yield items[0]
        else:
            for item in items:
                yield from _first_of_each_pair(item)


def _full_width(sign: str) -> str:
    """A delimiter of one character cannot be broken up, so another character stands in."""
    try:
        return lookup(f"FULLWIDTH {name(sign)}")
    except (KeyError, ValueError):
        return "\ufffd"
