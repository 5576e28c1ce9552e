"""The data that a page's outline stores for sphinxcontrib-bibtex's roles and directives.

"Old" in a class name means sphinxcontrib-bibtex. Those classes are pickled in build folders.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from docutils.nodes import make_id
from docutils.utils.smartquotes import educate_tokens

from ..text.rich import Text, rewrite


class RoleForm(NamedTuple):
    """A description of the output of one sphinxcontrib-bibtex role, such as ``:cite:t:``."""

    shows: str
    """``parenthetical``, ``textual``, ``author``, ``label`` or ``year``."""
    native: str
    """Our closest citation form, which is used if the refsection prints its own list."""
    bracketed: bool = False
    all_names: bool = False
    capital: bool = False


_BRIEF = {
    "p": RoleForm("parenthetical", "p", bracketed=True),
    "alp": RoleForm("parenthetical", "n"),
    "t": RoleForm("textual", "t"),
    "ct": RoleForm("textual", "t", capital=True),
    "author": RoleForm("author", "name"),
    "cauthor": RoleForm("author", "name", capital=True),
    "authorpar": RoleForm("author", "name", bracketed=True),
}
ROLE_FORMS = {
    **_BRIEF,
    **{f"{name}s": form._replace(all_names=True) for name, form in _BRIEF.items()},
    "label": RoleForm("label", "n"),
    "labelpar": RoleForm("label", "p", bracketed=True),
    "year": RoleForm("year", "year"),
    "yearpar": RoleForm("year", "year", bracketed=True),
}
FOOT_FORMS = ("p", "ps", "t", "ts", "ct", "cts")


class StyleNames(NamedTuple):
    """The names of the styles that a ``bibliography`` or a footnote citation uses."""

    formatting: str
    tooltips: str
    referencing: str
    default_referencing: str
    quotes: SmartQuotes | None = None


class OldCite(NamedTuple):
    """The details of a citation that only sphinxcontrib-bibtex's roles have.

    They are stored in the ``addon`` field of the citation's record.
    """

    role: str = ""
    """The role's name, a key of ``ROLE_FORMS``. Only sphinxcontrib-bibtex's styles use it."""
    style: StyleNames | None = None
    """The styles of a footnote citation, which has no list to take them from."""
    tentative: bool = False
    """Whether the citation comes from an ``:any:`` role.

    It then adds no work to a list, and is dropped unless all its keys are already listed.
    """


class OldList(NamedTuple):
    """The options of one ``bibliography`` directive of sphinxcontrib-bibtex.

    They are stored in the ``addon`` field of the list's record.
    """

    style: StyleNames
    key_prefix: str
    filter: str
    keys: tuple[str, ...]
    """The keys in the directive's body, which are printed regardless of the filter."""
    files: tuple[str, ...] | None
    """The real paths of the .bib files to list, or ``None`` for all files."""
    markers: str
    """``bullet`` or a docutils ``enumtype`` for a list without labels, and otherwise ""."""
    id_template: str
    position: int
    """The directive's position among the bibliographies of its page, counted from 1."""


def id_from_template(template: str, **values: object) -> str:
    """Fill in a template such as ``bibtex_cite_id`` to make an HTML id. An empty one gives ""."""
    return str(make_id(template.format(**values)))


class SmartQuotes(NamedTuple):
    """Sphinx's smart quote settings, for use on the text of footnote citations.

    sphinxcontrib-bibtex creates its footnotes before Sphinx applies smart quotes. We create them
    later, and so must apply the quotes ourselves.
    """

    language: str
    action: str
    """The value of Sphinx's ``smartquotes_action`` setting."""

    def apply(self, text: Text) -> Text:
        strings = educate_tokens(_tokens(text, False), self.action, self.language)
        return rewrite(text, lambda _: next(strings))


def _tokens(text: Text, is_literal: bool) -> Iterator[tuple[str, str]]:
    is_literal = is_literal or text.kind in ("code", "math")
    for part in text.parts:
        if not isinstance(part, str):
            yield from _tokens(part, is_literal)
        else:
            # docutils would take a backslash for an escape, and "--" in an address for a dash.
            is_address = "://" in part or (text.kind == "link" and " " not in part)
            yield "literal" if is_literal or is_address or "\\" in part else "plain", part
