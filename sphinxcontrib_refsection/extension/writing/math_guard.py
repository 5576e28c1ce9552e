"""Stops MathJax and KaTeX from treating the text of a bibliography field as a formula.

Both search the whole page for delimiters such as ``\\(``, and a formula can make a link that runs
script. A CSS class that tells them to skip an element is not enough: KaTeX has no such class, and
projects and myst-parser redefine MathJax's. But neither finds a formula that crosses an element's
boundary, so the delimiters are split over several elements.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from unicodedata import lookup, name

from sphinx.config import Config

from ...text.rich import Text, concat, rewrite

_DEFAULT_STARTS = "\\$`"
"""The first characters of TeX's and AsciiMath's delimiters, which are guarded in every project."""
_PAIR_SETTINGS = ("mathjax_inline", "mathjax_display", "katex_inline", "katex_display")
_MATHJAX_SETTINGS = ("mathjax_config", "mathjax2_config", "mathjax3_config", "mathjax4_config")
_KATEX_OPENER = re.compile(r"""left["']?\s*:\s*(["'])(.+?)\1""")
_WORD_JOINER = "\u2060"


class MathGuard:
    """Breaks up the math delimiters that MathJax or KaTeX may look for in a project's pages."""

    def __init__(self, config: Config) -> None:
        openers = set(filter(None, _openers(config)))
        starts = {*_DEFAULT_STARTS, *(opener[0] for opener in openers)}
        self._delimiter_start = re.compile(f"([{re.escape(''.join(sorted(starts)))}])")
        # Themes strip a title's tags and then print it unescaped, so "<b" is broken up as well.
        self._defused = {ord(start): start + _WORD_JOINER for start in (*starts, "<")}
        self._defused |= {
            ord(opener): _full_width(opener) for opener in openers if len(opener) == 1
        }

    def split(self, string: str) -> list[str]:
        """Split *string* at each character that can start a math delimiter.

        The result alternates between plain text and those single characters. The caller must put
        each such character into an element of its own.
        """
        return self._delimiter_start.split(string)

    def defuse(self, string: str) -> str:
        """Return *string* with its math delimiters broken up by invisible characters.

        Use this instead of ``split`` where the markup will be stripped. A delimiter of one
        character is replaced by its full-width form.
        """
        return string.translate(self._defused)

    def defuse_heading(self, text: Text) -> Text:
        """Apply ``defuse`` to the text of a citation in a heading, except for its footnotes.

        Sphinx and themes copy headings as plain text, so ``split`` would not protect the copies.
        """
        return rewrite(text, self.defuse, {"footnote": concat})


def _openers(config: Config) -> Iterator[str]:
    """Yield the opening math delimiters that conf.py sets for MathJax and KaTeX."""
    for setting in _PAIR_SETTINGS:
        yield from _first_of_each_pair(getattr(config, setting, None))
    for setting in _MATHJAX_SETTINGS:
        yield from _delimiters_in(getattr(config, setting, None))
    for match in _KATEX_OPENER.finditer(str(getattr(config, "katex_options", ""))):
        yield match[2].replace("\\\\", "\\")


def _delimiters_in(settings: object) -> Iterator[str]:
    """Yield the opening delimiters found at any depth of a MathJax configuration dict."""
    for key, value in settings.items() if isinstance(settings, Mapping) else ():
        is_delimiters = key in ("inlineMath", "displayMath", "delimiters")
        yield from _first_of_each_pair(value) if is_delimiters else _delimiters_in(value)


def _first_of_each_pair(value: object) -> Iterator[str]:
    """Yield the opening delimiter of each (opening, closing) pair in *value*.

    *value* is a pair, a list of pairs, or a dict with such a list under MathJax's key ``[+]``.
    """
    items = list(value.values()) if isinstance(value, Mapping) else value
    if isinstance(items, list | tuple) and items:
        if isinstance(items[0], str):
            yield items[0]
        else:
            for item in items:
                yield from _first_of_each_pair(item)


def _full_width(character: str) -> str:
    """Return the full-width form of a character, or U+FFFD if it has none.

    This replaces a delimiter of one character, which cannot be broken up.
    """
    try:
        return lookup(f"FULLWIDTH {name(character)}")
    except (KeyError, ValueError):
        return "\ufffd"
