"""Parses and evaluates the ``:filter:`` option of sphinxcontrib-bibtex's ``bibliography``.

A filter sees each field as it is typed in the .bib file. Python's parser reads the filter, but
Python never executes it.
"""

from __future__ import annotations

import ast
import operator
import re
import warnings
from collections.abc import Callable, Iterable, Mapping, Set
from functools import partial
from typing import Any, Literal, NamedTuple, TypeAlias

from ..library import Library
from ..model.reference import Reference
from ..problems import SettingError
from ..styles.foreign.bibtex_fields import typed_fields

Values: TypeAlias = Callable[[str], Any]
"""A function that returns the value of a filter variable, such as ``year``, for one entry."""
Scope: TypeAlias = Literal["nothing", "page", "cited", "all"]

_SCOPES: tuple[Scope, ...] = ("nothing", "page", "cited", "all")
_SYNTAX = "a filter holds names, quoted text, {sets}, == != < <= > >= in % & | and, or, not"


def _search(text: Any, pattern: Any) -> bool:
    return bool(re.search(pattern, text, re.IGNORECASE))


_OPERATORS: dict[type, Callable[[Any, Any], Any]] = {
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
    ast.In: lambda part, whole: part in whole,
    ast.NotIn: lambda part, whole: part not in whole,
    ast.Mod: _search,
    ast.BitAnd: operator.and_,
    ast.BitOr: operator.or_,
}


class BibliographyFilter(NamedTuple):
    """The parsed and validated ``:filter:`` expression of a ``bibliography`` directive."""

    tree: ast.expr

    def matches(self, names: Values) -> bool:
        """Check whether an entry passes the filter. *names* looks up the entry's values.

        Raise ``SettingError`` if the filter cannot be evaluated.
        """
        try:
            return bool(_value(self.tree, names))
        except (TypeError, re.error, OverflowError, RecursionError) as error:
            raise SettingError(f"faulty filter ({error}); put text and years in quotes") from None

    def scope(self) -> Scope:
        """Return the widest set of entries that the filter can match, so others can be skipped.

        "page" means the entries cited on the list's page, and "cited" those cited anywhere.
        """
        return _scope(self.tree)


def parse_filter(source: str) -> BibliographyFilter:
    """Parse the text of a ``:filter:`` option. Raise ``SettingError`` if it is invalid."""
    source = " ".join(source.splitlines()).strip()
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # "\d" is fine in a pattern.
            tree = ast.parse(source, mode="eval").body
        _check(tree)
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        raise SettingError(f"cannot read the filter `{source:.80}`; {_SYNTAX}") from None
    return BibliographyFilter(tree)


def _check(node: ast.AST) -> None:
    plain = ast.BoolOp | ast.boolop | ast.UnaryOp | ast.Not | ast.Compare | ast.BinOp
    leaves = ast.Set | ast.Constant | ast.Name | ast.Load
    if not isinstance(node, plain | leaves) and type(node) not in _OPERATORS:
        raise SyntaxError
    for child in ast.iter_child_nodes(node):
        _check(child)


def _value(node: ast.expr, names: Values) -> Any:
    match node:
        case ast.BoolOp(op, values):
            combine = all if isinstance(op, ast.And) else any
            return combine(_value(value, names) for value in values)
        case ast.UnaryOp(_, operand):
            return not _value(operand, names)
        case ast.BinOp(left, op, right):
            return _OPERATORS[type(op)](_value(left, names), _value(right, names))
        case ast.Compare(left, ops, others):
            sides = [_value(side, names) for side in (left, *others)]
            return all(_OPERATORS[type(op)](sides[i], sides[i + 1]) for i, op in enumerate(ops))
        case ast.Set(elements):
            return frozenset(_value(element, names) for element in elements)
        case ast.Name(name):
            return names(name)
    assert isinstance(node, ast.Constant)
    return node.value


def _scope(node: ast.expr) -> Scope:
    match node:
        case ast.BoolOp(op, values):
            pick = min if isinstance(op, ast.And) else max
            return pick(map(_scope, values), key=_SCOPES.index)
        case ast.Constant(value) if not value:
            return "nothing"
        case ast.Compare(ast.Name("docname"), [ast.In()], [ast.Name("docnames")]):
            return "page"
        case (
            ast.Name("cited" | "docnames")
            | ast.Compare(_, [ast.In()], [ast.Name("docnames")])
            | ast.BinOp(ast.Name("docnames"), ast.BitAnd(), _)
            | ast.BinOp(_, ast.BitAnd(), ast.Name("docnames"))
        ):
            return "cited"
    return "all"


class CitedKeys(NamedTuple):
    """An index of the cited entries and the pages that cite them, for ``bibliography`` filters.

    The keys are spelled as in the .bib file, without any key prefix.
    """

    ranks: Mapping[str, int]
    """Each key's position in order of first citation. A page precedes the pages in its toctrees."""
    docnames: Mapping[str, Set[str]]
    """For each key, the pages that cite it."""
    on_page: Mapping[str, Set[str]]
    """For each page, the keys that it cites."""


def matching_keys(
    entry_filter: BibliographyFilter, docname: str, library: Library, cited: CitedKeys
) -> list[str]:
    """Return the keys of the entries that pass the filter of a list on the page *docname*."""

    def value(key: str, name: str) -> Any:
        match name:
            case "key":
                return key.lower()
            case "cited":
                return key in cited.ranks
            case "docname":
                return docname
            case "docnames":
                return cited.docnames.get(key, frozenset())
        reference = library.find(key)
        assert reference
        return _field(reference, name)

    scope = entry_filter.scope()
    keys_in_scope: dict[str, Iterable[str]]
    keys_in_scope = {"nothing": (), "page": cited.on_page.get(docname, ()), "cited": cited.ranks}
    candidates = keys_in_scope[scope] if scope in keys_in_scope else library.keys()
    return [key for key in candidates if entry_filter.matches(partial(value, key))]


def _field(reference: Reference, name: str) -> str:
    if name == "type":
        return reference.raw_type
    if name not in ("author", "editor"):
        return reference.fields.get(name.lower(), "")
    from ..styles.foreign.pybtex import to_entry

    return " and ".join(
        map(str, to_entry(reference, typed_fields(reference)).persons.get(name, ()))
    )
