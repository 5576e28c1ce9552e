"""Compiles filter expressions. Python's parser reads them, but nothing in them is ever run."""

from __future__ import annotations

import ast
import operator
import re
import warnings
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, NoReturn, TypeAlias

from ..model.field_values import field_value
from ..model.names import Names
from ..model.reference import Reference
from ..problems import SettingError

Evaluator: TypeAlias = Callable[[Reference], Any]

_CONSTANTS = {"true": True, "false": False}
_SYNTAX = "a filter holds fields, quoted text, numbers, == != < <= > >= in % and, or, not"


class Filter(NamedTuple):
    """A compiled filter."""

    matches: Evaluator
    fields: frozenset[str]
    """The names in the expression that were treated as field names."""
    sources: Mapping[str, re.Pattern[str]]
    """The strings that the filter compares ``source`` with, each with a regex for its matches."""


def compile_filter(expression: str, named: Mapping[str, Evaluator]) -> Filter:
    """Compile a filter expression, or raise ``SettingError`` if it is invalid.

    *named* maps names such as ``cited`` to the functions that evaluate them. Any other name in the
    expression is read as a field.
    """
    compiler = _Compiler(" ".join(expression.splitlines()).strip(), named)
    try:
        return Filter(
            compiler.compile(compiler.parse()), frozenset(compiler.fields), compiler.sources
        )
    except (RecursionError, MemoryError):
        raise SettingError("the filter is nested too deeply; simplify it") from None


class _Compiler:
    """A compiler that turns a filter expression into a function that takes a ``Reference``."""

    def __init__(self, source: str, named: Mapping[str, Evaluator]) -> None:
        self.source = source
        self.named = named
        self.fields: set[str] = set()
        self.sources: dict[str, re.Pattern[str]] = {}

    def parse(self) -> ast.expr:
        """Return the syntax tree of the filter, or raise ``SettingError`` for a syntax error."""
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")  # "\d" is fine in a pattern.
                return ast.parse(self.source, mode="eval").body
        except SyntaxError as error:
            column = error.offset - 1 if error.offset else len(self.source)
            if re.match(r"=(?!=)", self.source[column:]):
                self.fail(column, "use == to compare")
            self.fail(column, f"{error.msg.split(' (')[0]}; {_SYNTAX}")
        except ValueError:
            self.fail(0, _SYNTAX)

    def fail(self, place: int | ast.expr, advice: str) -> NoReturn:
        """Raise a ``SettingError`` that points at *place*, a column or a node of the filter."""
        if not isinstance(place, int):  # The parser counts bytes.
            place = len(self.source.encode()[: place.col_offset].decode())
        before, after = self.source[:place][-60:], self.source[place:][:60]
        raise SettingError(f"faulty filter at column {place + 1}, `{before}▶{after}`: {advice}")

    def compile(self, node: ast.expr) -> Evaluator:  # noqa: RET503 (fail raises)
        """Return a function that evaluates *node* for a reference. Reject unsupported syntax."""
        match node:
            case ast.BoolOp(op, values):
                parts = [self.compile(value) for value in values]
                combine = all if isinstance(op, ast.And) else any
                return lambda reference: combine(part(reference) for part in parts)
            case ast.UnaryOp(ast.Not(), operand):
                negated = self.compile(operand)
                return lambda reference: not negated(reference)
            case ast.UnaryOp(ast.USub(), ast.Constant(int(number))):
                return lambda reference: -number
            case ast.Compare():
                return self.comparison(node)
            case ast.BinOp(subject, ast.Mod(), pattern):
                text, regex = self.compile(subject), self.pattern(pattern)
                if self.is_source(subject):
                    self.sources[regex.pattern] = regex
                return lambda reference: _search(regex, text(reference))
            case ast.Constant(str() | int() | float() as value):
                return lambda reference: value
            case ast.List(elements) | ast.Tuple(elements) | ast.Set(elements):
                items = [self.compile(element) for element in elements]
                return lambda reference: [item(reference) for item in items]
            case ast.Name(name):
                return self.name(name)
            case _:
                self.fail(node, f"this is not allowed here; {_SYNTAX}")

    def name(self, name: str) -> Evaluator:
        """Return a function that evaluates *name*: a named filter, true, false, or else a field."""
        if name in self.named:
            return self.named[name]
        field = name.lower()
        if field in _CONSTANTS:
            return lambda reference: _CONSTANTS[field]
        self.fields.add(field)
        return lambda reference: _read(reference, field)

    def comparison(self, node: ast.Compare) -> Evaluator:
        """Return a function that evaluates a comparison, such as ``2000 < year <= 2010``."""
        operands = [self.compile(operand) for operand in (node.left, *node.comparators)]
        tests = []
        for op, operand in zip(node.ops, node.comparators, strict=True):
            if type(op) not in _COMPARISONS:
                self.fail(operand, "use == or != in place of `is`")
            tests.append(_COMPARISONS[type(op)])
        self.record_sources(node.left, node.ops[0], node.comparators[0])

        def evaluate(reference: Reference) -> bool:
            values = [operand(reference) for operand in operands]
            return all(test(*values[index : index + 2]) for index, test in enumerate(tests))

        return evaluate

    def is_source(self, node: ast.expr) -> bool:
        """Return whether *node* is the name ``source``, and no named filter overrides that name."""
        name = node.id if isinstance(node, ast.Name) else ""
        return name.lower() == "source" and name not in self.named

    def record_sources(self, left: ast.expr, op: ast.cmpop, right: ast.expr) -> None:
        """Add to ``sources`` any string literals that a comparison tests ``source`` against.

        This allows a warning later if no bibliography file has such a source name.
        """
        texts: list[ast.expr] = []
        template = r"\A{}\Z"
        if isinstance(op, ast.Eq | ast.NotEq):
            texts = [right] if self.is_source(left) else [left] if self.is_source(right) else []
        elif isinstance(op, ast.In | ast.NotIn):
            if self.is_source(right):
                texts, template = [left], "{}"
            elif self.is_source(left) and isinstance(right, ast.List | ast.Tuple | ast.Set):
                texts = right.elts
        for text in texts:
            if isinstance(text, ast.Constant) and isinstance(text.value, str):
                self.sources[text.value] = re.compile(template.format(re.escape(text.value)))

    def pattern(self, node: ast.expr) -> re.Pattern[str]:
        """Compile the quoted regular expression on the right of ``%``, ignoring case.

        Matching has no time limit, so a pattern with nested repeats can stall the build.
        """
        if not (isinstance(node, ast.Constant) and isinstance(node.value, str)):
            self.fail(node, "put a regular expression in quotes after %")
        try:
            # Python read \b as a backspace, but a word boundary is what was meant.
            return re.compile(node.value.replace("\b", r"\b"), re.IGNORECASE)
        except (re.error, OverflowError) as error:
            self.fail(node, f"fix the regular expression: {error}")


_NUMBER = re.compile(r"-?[0-9]{1,18}")


class _Spellings(tuple[str, ...]):
    """The alternative spellings of one value. A comparison is true if any spelling satisfies it."""


def _read(reference: Reference, field: str) -> Any:
    """Return the value of *field* for a filter to compare.

    An entry type or a list of names is returned as ``_Spellings``, so that a filter may write
    "Ash", "Ida Ash" or "Ash, Ida".
    """
    if field in ("type", "entrytype"):
        return _Spellings((reference.type, reference.raw_type, reference.raw_type.capitalize()))
    if field == "keywords":
        return list(reference.keys(field))
    value = field_value(reference, field)
    if isinstance(value, Names):
        inverted = (
            f"{prefix} {name.family}, {name.given}".lstrip()
            for name in value
            for prefix in {"", name.prefix}
            if name.given
        )
        return _Spellings((*map(str, value), *(name.family for name in value), *inverted))
    return value


def _spellings(value: Any) -> list[Any]:
    """Return the spellings of *value* that a filter may match, such as "Ash" and "Ida Ash".

    Most values have only one spelling. No-break spaces are made plain.
    """
    if value is None:
        return []
    values = value if isinstance(value, list | _Spellings) else [value]
    return [item.replace("\xa0", " ") if isinstance(item, str) else item for item in values]


def _comparable(left: Any, right: Any) -> tuple[Any, Any] | None:
    """Return the pair as two numbers if possible, or else as two strings, or else ``None``."""
    numbers = [
        int(value) if isinstance(value, str) and _NUMBER.fullmatch(value) else value
        for value in (left, right)
    ]
    if all(isinstance(number, int | float) for number in numbers):
        return numbers[0], numbers[1]
    return (left, right) if isinstance(left, str) and isinstance(right, str) else None


def _compare(test: Callable[[Any, Any], bool]) -> Callable[[Any, Any], bool]:
    """Turn an operator such as ``<`` into a test that is true if any pair of spellings passes."""

    def holds(left: Any, right: Any) -> bool:
        pairs = (_comparable(a, b) for a in _spellings(left) for b in _spellings(right))
        return any(test(*pair) for pair in pairs if pair)

    return holds


def _equal(left: Any, right: Any) -> bool:
    """Evaluate ``left == right`` in a filter. A missing field equals the empty string."""
    if left in (None, "") and right in (None, ""):
        return True
    return _compare(operator.eq)(left, right)


def _contains(part: Any, whole: Any) -> bool:
    """Evaluate ``part in whole`` in a filter: membership for a list, or else a substring test."""
    if isinstance(whole, list):
        return any(_equal(part, item) for item in whole)
    return any(str(a) in str(b) for a in _spellings(part) for b in _spellings(whole))


def _search(pattern: re.Pattern[str], value: Any) -> bool:
    """Return whether *pattern* is found in any spelling of *value*."""
    return any(pattern.search(str(text)) for text in _spellings(value))


_COMPARISONS: dict[type[ast.cmpop], Callable[[Any, Any], bool]] = {
    ast.Eq: _equal,
    ast.NotEq: lambda left, right: not _equal(left, right),
    ast.Lt: _compare(operator.lt),
    ast.LtE: _compare(operator.le),
    ast.Gt: _compare(operator.gt),
    ast.GtE: _compare(operator.ge),
    ast.In: _contains,
    ast.NotIn: lambda part, whole: not _contains(part, whole),
}
