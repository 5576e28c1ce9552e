"""Reads the values of a .bib file's fields as text, names and lists."""

from __future__ import annotations

import re
from collections.abc import Mapping

from .. import limits
from ..latex.braces import split_list, split_outside_braces
from ..latex.convert import Converter
from ..latex.escapes import unescape
from ..latex.macros import UserMacro
from ..locales.dates import month_number
from ..model.names import Name, Names
from ..model.reference import Faults
from ..problems import FieldFault, ProblemKind
from ..text.rich import Text, concat, spans
from .export import to_bibtex
from .name_lists import find_people, from_medline, without_et_al
from .name_markup import normalize_name_latex, take_marks, with_braces
from .names import has_unread_part, parse_name

_MARKUP = re.compile(r"[\\{}$~<&`']|--")
_COMMA = re.compile(",")
_SORTING_MACROS = dict.fromkeys(("noopsort", "noop", "NOOP", "sortnoop", "SortNoop"), "#1")


class BibtexSyntax:
    """A parser that converts the LaTeX in .bib fields to rich text, names and lists.

    If *converter* is ``None``, values are treated as plain text. Results are cached, since journals
    and authors repeat.
    """

    def __init__(self, converter: Converter | None) -> None:
        self._converter = converter
        self._texts: dict[str, tuple[Text, Faults]] = {}
        self._lists: dict[str, tuple[Names, Faults]] = {}
        self._items: dict[str, tuple[tuple[Text, ...], Faults]] = {}
        self._names: dict[str, tuple[Names, Faults]] = {}
        self._variants: dict[tuple[tuple[str, str | int], ...], BibtexSyntax] = {}
        self._literal: BibtexSyntax | None = None

    def with_macros(self, macros: Mapping[str, UserMacro]) -> BibtexSyntax:
        if not self._converter or not macros:
            return self
        # The cached variant keeps the macro functions alive, so their ids cannot be reused.
        key = tuple(
            (name, macro if isinstance(macro, str) else id(macro)) for name, macro in macros.items()
        )
        if key not in self._variants:
            self._variants[key] = BibtexSyntax(self._converter.with_macros(macros))
        return self._variants[key]

    def for_sorting(self, raw: str) -> BibtexSyntax:
        return self.with_macros(_SORTING_MACROS) if "\\" in raw else self

    def literal(self) -> BibtexSyntax:
        if self._literal is None:
            self._literal = BibtexSyntax(None)
        return self._literal

    def latex(self) -> BibtexSyntax:
        return self

    def to_latex(self, field: str, raw: str) -> str:
        return raw

    def text(self, raw: str) -> tuple[Text, Faults]:
        result = self._texts.get(raw)
        if result is None:
            result = self._converter.convert(raw) if self._converter else (concat(raw), ())
            self._texts[raw] = result
        return result

    def names(self, raw: str) -> tuple[Names, Faults]:
        result = self._lists.get(raw)
        if result is None:
            result = self._lists[raw] = self._read_names(raw)
        return result

    def items(self, raw: str) -> tuple[tuple[Text, ...], Faults]:
        result = self._items.get(raw)
        if result is None:
            result = self._items[raw] = self._read_items(raw)
        return result

    def _read_items(self, raw: str) -> tuple[tuple[Text, ...], Faults]:
        typed = split_list(raw)
        if len(typed) > 1 and "\\" in raw:
            # The limits apply to the whole field, so check the field before converting each item.
            whole, faults = self.text(raw)
            if any(fault.kind == ProblemKind.LIMIT for fault in faults):
                return (whole,), faults
        items = list(map(self.text, typed))
        faults = tuple(fault for _, item_faults in items for fault in item_faults)
        return tuple(text for text, _ in items if text), faults

    def keys(self, raw: str) -> tuple[str, ...]:
        return tuple(filter(None, map(str.strip, split_outside_braces(raw, _COMMA))))

    verbatim = staticmethod(unescape)
    month = staticmethod(month_number)
    to_bibtex = staticmethod(to_bibtex)

    def _read_names(self, raw: str) -> tuple[Names, Faults]:
        items = split_list(raw)
        faults: list[FieldFault] = []
        others = bool(items) and items[-1].lower() in ("others", "{others}")
        names: list[Name] = []
        length = 0
        named_items = items[:-1] if others else items
        for item in from_medline(named_items[: limits.NAMES + 1]):
            found, item_faults = self._names.get(item) or self._read_item(item)
            faults += item_faults
            length += sum(len(name.family) + len(name.given) for name in found)
            if length > limits.FIELD_LENGTH:
                message = "names that expand to more than 1 MB; shorten them"
                faults.append(FieldFault(ProblemKind.LIMIT, message))
            if length > limits.FIELD_LENGTH or any(
                fault.kind == ProblemKind.LIMIT for fault in item_faults
            ):
                others = True
                break
            names += found
            others = others or found.others
        if len(names) > limits.NAMES:
            message = f"more than {limits.NAMES:,} names, so it is cut; end it with 'and others'"
            faults.append(FieldFault(ProblemKind.LIMIT, message))
            names, others = names[: limits.NAMES], True
        return Names(names, others), tuple(dict.fromkeys(faults))

    def _read_item(self, item: str) -> tuple[Names, Faults]:
        """Parse one item of an "and"-separated name list, and return its names and faults.

        An item normally holds one name, but holds several if the wrong separator was used.
        """
        text = item
        faults: Faults = ()
        is_bold = False
        if self._converter and _MARKUP.search(item):
            converted, faults = self._converter.convert(normalize_name_latex(item))
            text, is_bold = with_braces(converted), any(spans(converted, "strong"))
        text, others = without_et_al(text)
        typed, cause = find_people(text)
        if cause:
            preposition = "in " if cause.endswith("names") else ""
            message = f"{cause} {preposition}{item[:60]!r}; "
            message += "put 'and' between names, or braces round an organisation"
            faults += (FieldFault(ProblemKind.BIB_SYNTAX, message),)
        pairs = map(take_marks, typed[: limits.NAMES + 1])
        names = [parse_name(name)._replace(marks=marks, is_bold=is_bold) for name, marks in pairs]
        if "=" in text and any(map(has_unread_part, names)):
            message = f"a faulty name in {item[:60]!r}; put a comma before each 'part='"
            faults += (FieldFault(ProblemKind.BIB_SYNTAX, message),)
        self._names[item] = Names((name for name in names if name.family), others), faults
        return self._names[item]
