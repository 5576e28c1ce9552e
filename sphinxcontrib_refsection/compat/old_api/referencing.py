"""Stands in for ``sphinxcontrib.bibtex.style.referencing``.

The classes have only the fields that a subclass may set. ``PersonStyle`` also has its methods.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from pybtex.plugin import find_plugin
from pybtex.richtext import Tag, Text

from . import template


@dataclass(eq=False)
class BracketStyle:
    """The brackets round a citation, and the separators between its works."""

    left: Any = "["
    right: Any = "]"
    sep: Any = ", "
    sep2: Any = None
    last_sep: Any = None


@dataclass(eq=False)
class PersonStyle:
    """The settings for printing the names of authors and editors in a citation."""

    style: str = "last"
    abbreviate: bool = True
    sep: Any = ", "
    sep2: Any = " and "
    last_sep: Any = ", and "
    other: Any = field(default_factory=lambda: Text(" ", Tag("em", "et al.")))

    def __post_init__(self) -> None:
        is_ours = self.style == "last"
        kind = template.LastNameStyle if is_ours else find_plugin("pybtex.style.names", self.style)
        self.style_plugin = kind()

    def names(self, role: str, full: bool) -> Any:
        return template.names(role, **self._joining(full))

    def author_or_editor_or_title(self, full: bool) -> Any:
        return template.author_or_editor_or_title(**self._joining(full))

    def _joining(self, full: bool) -> dict[str, Any]:
        other = None if full else self.other
        return {"sep": self.sep, "sep2": self.sep2, "last_sep": self.last_sep, "other": other}


class BaseReferenceStyle:
    """The base of all referencing styles."""

    def __post_init__(self) -> None:
        """Do nothing. This exists so that subclasses can call ``super().__post_init__()``."""


@dataclass
class _BuiltInStyle(BaseReferenceStyle):
    """The base class with the fields that all the built-in referencing styles share."""

    bracket_textual: BracketStyle = field(default_factory=BracketStyle)
    bracket_parenthetical: BracketStyle = field(default_factory=BracketStyle)
    bracket_author: BracketStyle = field(default_factory=BracketStyle)
    bracket_label: BracketStyle = field(default_factory=BracketStyle)
    bracket_year: BracketStyle = field(default_factory=BracketStyle)
    person: PersonStyle = field(default_factory=PersonStyle)
    author_year_sep: Any = ", "
    text_reference_sep: Any = " "
    pre_text_sep: Any = " "
    post_text_sep: Any = ", "


class LabelReferenceStyle(_BuiltInStyle):
    """The referencing style for citations such as [Ash20]."""


class AuthorYearReferenceStyle(_BuiltInStyle):
    """The referencing style for citations such as [Ash, 2020]."""


@dataclass
class SuperReferenceStyle(_BuiltInStyle):
    """The referencing style that prints labels as superscripts."""

    bracket_textual: BracketStyle = field(default_factory=lambda: BracketStyle("", ""))
    bracket_parenthetical: BracketStyle = field(default_factory=lambda: BracketStyle("", "", ","))
    text_reference_sep: Any = ""


@dataclass
class FootReferenceStyle(_BuiltInStyle):
    """The referencing style for footnote citations."""

    text_reference_sep: Any = ""


class _Round(_BuiltInStyle):
    """A mixin that changes all of a referencing style's brackets to parentheses."""

    def __post_init__(self) -> None:
        for value in vars(self).values():
            if isinstance(value, BracketStyle):
                value.left, value.right = "(", ")"


class _RoundLabel(_Round, LabelReferenceStyle):
    """The referencing style for citations such as (Ash20)."""


class _RoundAuthorYear(_Round, AuthorYearReferenceStyle):
    """The referencing style for citations such as (Ash, 2020)."""


BUILT_IN: dict[str, type[_BuiltInStyle]] = {
    "label": LabelReferenceStyle,
    "label_round": _RoundLabel,
    "author_year": AuthorYearReferenceStyle,
    "author_year_round": _RoundAuthorYear,
    "super": SuperReferenceStyle,
    "foot": FootReferenceStyle,
}

# We cannot run a style that is built from these classes. They exist so that conf.py can import
# them, and the user gets a warning instead of an ImportError.
_PARTS = """
    Group BasicAuthorYearParenthetical BasicAuthorYearTextual BasicLabelParenthetical
    BasicLabelTextual BasicSuperParenthetical BasicSuperTextual BasicFootParenthetical
    BasicFootTextual ExtraAuthor ExtraEmpty ExtraLabel ExtraYear
"""
for _name in (f"{part}ReferenceStyle" for part in _PARTS.split()):
    globals()[_name] = type(_name, (BaseReferenceStyle,), {"__module__": __name__})
