"""sphinxcontrib-bibtex's filter language, where fields are the text that the file has.

Python's parser reads a filter, but nothing in it is ever run.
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
"""Gives the value of each name, for one entry."""
Reach: TypeAlias = Literal["nothing", "page", "cited", "all"]

_REACHES: tuple[Reach, ...] = ("nothing", "page", "cited", "all")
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


class OldFilter(NamedTuple):
    """A filter of sphinxcontrib-bibtex's, as a syntax tree that has been checked."""

    tree: ast.expr

    def matches(self, names: Values) -> bool:
        """Whether the entry with these values passes, or ``SettingError``."""
        try:
            return bool(_value(self.tree, names))
        except (TypeError, re.error, OverflowError, RecursionError) as error:
            raise SettingError(f"faulty filter ({error}); put text and years in quotes") from None

    def reach(self) -> Reach:
        """The entries that can match at all, so that a page's list need not try every one."""
        return _reach(self.tree)


def parse_filter(source: str) -> OldFilter:
    """A filter from its text, or ``SettingError``."""
    source = " ".join(source.splitlines()).strip()
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # "\d" is fine in a pattern.
            tree = ast.parse(source, mode="eval").body
        _check(tree)
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        raise SettingError(f"cannot read the filter `{source:.80}`; {_SYNTAX}") from None
    return OldFilter(tree)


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
            return all(_OPERATORS[type(op)](*sides[i : i + 2]) for i, op in enumerate(ops))
        case ast.Set(elements):
            return frozenset(_value(element, names) for element in elements)
        case ast.Name(name):
            return names(name)
    assert isinstance(node, ast.Constant)
    return node.value


def _reach(node: ast.expr) -> Reach:
    match node:
        case ast.BoolOp(op, values):
            pick = min if isinstance(op, ast.And) else max
            return pick(map(_reach, values), key=_REACHES.index)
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


class Demand(NamedTuple):
    """The works that citations ask the old lists for, by the entries' own keys."""

    ranks: Mapping[str, int]
    """In the order of first citation, where a page comes whole before those in its toctrees."""
    docnames: Mapping[str, Set[str]]
    on_page: Mapping[str, Set[str]]


def matching_keys(test: OldFilter, docname: str, library: Library, demand: Demand) -> list[str]:
    """The keys of the entries that a list on this page lets through."""

    def value(key: str, name: str) -> Any:
        match name:
            case "key":
                return key.lower()
            case "cited":
                return key in demand.ranks
            case "docname":
                return docname
            case "docnames":
                return demand.docnames.get(key, frozenset())
        reference = library.find(key)
        assert reference
        return _field(reference, name)

    reach = test.reach()
    reaches: dict[str, Iterable[str]]
    reaches = {"nothing": (), "page": demand.on_page.get(docname, ()), "cited": demand.ranks}
    candidates = reaches[reach] if reach in reaches else library.keys()
    return [key for key in candidates if test.matches(partial(value, key))]


def _field(reference: Reference, name: str) -> str:
    if name == "type":
        return reference.raw_type
    if name not in ("author", "editor"):
        return reference.fields.get(name.lower(), "")
    from ..styles.foreign.pybtex import to_entry

    return " and ".join(
        map(str, to_entry(reference, typed_fields(reference)).persons.get(name, ()))
    )
