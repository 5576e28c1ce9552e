"""sphinxcontrib-bibtex's roles."""

from __future__ import annotations

from typing import NamedTuple


class Form(NamedTuple):
    shows: str
    """``parenthetical``, ``textual``, ``author``, ``label`` or ``year``."""
    native: str
    """The nearest form of ours, for a refsection that prints its own list."""
    bracketed: bool = False
    all_names: bool = False
    capital: bool = False


_BRIEF = {
    "p": Form("parenthetical", "p", bracketed=True),
    "alp": Form("parenthetical", "n"),
    "t": Form("textual", "t"),
    "ct": Form("textual", "t", capital=True),
    "author": Form("author", "name"),
    "cauthor": Form("author", "name", capital=True),
    "authorpar": Form("author", "name", bracketed=True),
}
OLD_FORMS = {
    **_BRIEF,
    **{f"{name}s": form._replace(all_names=True) for name, form in _BRIEF.items()},
    "label": Form("label", "n"),
    "labelpar": Form("label", "p", bracketed=True),
    "year": Form("year", "year"),
    "yearpar": Form("year", "year", bracketed=True),
}
FOOT_FORMS = ("p", "ps", "t", "ts", "ct", "cts")
