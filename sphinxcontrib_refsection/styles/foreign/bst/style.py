"""Loads BibTeX's .bst files as styles, and provides the backend that runs them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import cached_property, lru_cache, partial
from hashlib import sha256
from pathlib import Path
from typing import Any

import pybtex
from pybtex.bibtex import bst
from pybtex.exceptions import PybtexError
from pybtex.scanner import TokenRequired

from ....latex.braces import balanced
from ....model.reference import Label, Reference
from ....problems import FieldFault, Location, Problem, ProblemKind, SettingError, user_code_problem
from ....text.rich import Text, stripped
from ...options import Options
from ...protocol import Context, Formatter, Style
from ..backend import Backend, LabelScheme, share_first_name
from ..bibtex_fields import bibtex_fields, bibtex_type, trace_faults
from ..doi_links import DoiLinks
from ..formatter import ForeignFormatter
from ..style import CITATION_OPTIONS, COMMON_OPTIONS, ForeignStyle, LoadedStyle, read_style_file
from .bbl import BblReader, BibItem, parse_item, protect_key
from .engine import BstEntry, BstRun, Fatal, describe_failure

_CONTROL_TYPES = ("control", "ieeetranbstctl")
"""The entry types that set a .bst style's options, and are not printed."""
_END_INPUT = re.compile(r"(?<!\S)\\endinput(?=[ \t\r]*(?:%|$))", re.MULTILINE)
_PERCENT = re.compile(r"(?<!\\)%")
_COMMENT_IN_FIELD = re.compile(r"(?<!\S)(?:%%|%CITATION\b)[^{}]*?(?:%%+|\Z)")
"""Matches a comment such as INSPIRE's "%%CITATION = …;%%". A single % usually means percent."""
_DOUBLE_HYPHEN = re.compile("-(?=-)")
"""Matches the first hyphen of "--", which must not become a dash in a DOI."""
_DASH = re.compile(r"\\(?:bysame|[hv]?rule|sameauthor)|---|_{3}")
_LETTER = re.compile(r"(?<=\d{4})[a-z]{1,2}$")
_MISSING = re.compile(r"empty (\w+(?: (?:and|or) \w+)?) in ", re.IGNORECASE)
_NATBIB_LETTER = re.compile(r"\\natexlab\s*\{[a-z]*\}")
_AUTHOR_YEAR = {
    "citation_style": "authoryear",
    "citation_separator": "; ",
    "author_year_separator": ", ",
}


def bst_style(name: str, folder: Path) -> Style:
    """Load the .bst file *name* as a style. Raise ``SettingError`` if that fails."""
    path, content = read_style_file(name, folder)
    formatter = partial(_formatter, Program(name, path, content))
    fingerprint = f"{pybtex.__version__} {sha256(content).hexdigest()}"
    option_names = COMMON_OPTIONS | CITATION_OPTIONS
    return ForeignStyle(LoadedStyle(name, formatter, option_names, fingerprint))


def _formatter(program: Program, options: Options, context: Context) -> Formatter:
    return ForeignFormatter(BstBackend(program, options, context))


class Program:
    """A parsed .bst file."""

    def __init__(self, name: str, path: Path, content: bytes) -> None:
        self.name = name
        self.location = Location(str(path))
        try:
            self.commands = _parse(content)
        except (PybtexError, RecursionError) as error:
            line = getattr(error, "lineno", None)
            what = error.args[0] if isinstance(error, PybtexError) else "braces nested too deep"
            place = f" in line {line}" if line else ""
            raise SettingError(
                f"{name!r} is no valid BibTeX style{place}: {what}; fix it"
            ) from error
        self.functions = {
            str(command[1][0].value()).lower()
            for command in self.commands
            if command[0].upper() == "FUNCTION" and len(command) > 1 and command[1]
            if hasattr(command[1][0], "value")
        }

    def run(self, records: Sequence[BstEntry]) -> BstRun:
        engine = BstRun(records)
        engine.execute_all(self.commands)
        return engine

    @cached_property
    def sorts(self) -> bool:
        """Check whether the style sorts its list, by running it on two sample entries.

        Looking for a SORT command is not enough, as styles that keep citation order may have one
        too.
        """
        fields = {"title": "T", "publisher": "P", "year": "2000"}
        records = [BstEntry(name, "book", {"author": name, **fields}) for name in ("Zed", "Abe")]
        return self.run(records).order == ["Abe", "Zed"]


@lru_cache(maxsize=8)
def _parse(content: bytes) -> list[list[Any]]:
    try:
        source = content.decode("utf-8-sig")
    except UnicodeDecodeError:
        source = content.decode("latin-1")
    source = _END_INPUT.sub("", source)
    commands: list[list[Any]] = []
    try:
        commands += bst.parse_string(source)
    except TokenRequired as error:
        # BibTeX runs each command as it reads it, so stray words after the last do no harm.
        rest = map(bst.strip_comment, source.splitlines()[error.lineno - 1 :])
        has_read = any(command[0].upper() == "READ" for command in commands)
        if not has_read or "BST command" not in error.args[0] or "{" in "".join(rest):
            raise
    return commands


def _for_tex(value: str) -> str:
    """Make a field's value safe for TeX: one line, balanced braces and no comments."""
    value = _COMMENT_IN_FIELD.sub("", balanced(value).replace("\n", " "))
    return _PERCENT.sub(r"\\%", value).strip()


class BstBackend(Backend):
    """The backend that runs a .bst style on one refsection."""

    def __init__(self, program: Program, options: Options, context: Context) -> None:
        super().__init__(program.name, options, context)
        self._program = program
        self._controls: dict[str, Reference] = {}
        self._runs: dict[frozenset[str], tuple[list[str], BstRun]] = {}
        self._broken = False
        self._engine: BstRun | None = None
        self._above: dict[str, Reference] = {}
        """For each key, the previous work in the style's own order."""
        self._reader = BblReader("")
        self._citable: set[str] = set()
        self._by_name = False

    def gather(self, cited: Sequence[Reference], gathered: list[Reference]) -> list[Reference]:
        self._controls |= {work.key: work for work in cited if work.type in _CONTROL_TYPES}
        return [work for work in gathered if work.key not in self._controls]

    def order(self, works: Sequence[Reference]) -> list[str]:
        engine = self._run(works, in_order=True)
        return engine.order if engine else []

    def labels(self, works: Sequence[Reference]) -> LabelScheme:
        self._citable = {work.key for work in works}
        by_key = {work.key: work for work in works if work.key not in self._controls}
        engine = self._engine = self._run(list(by_key.values()), in_order=False)
        if engine is None:
            return LabelScheme()
        ordered = [by_key[key] for key in engine.order if key in by_key]
        self._above = dict(zip((work.key for work in ordered[1:]), ordered, strict=False))
        self._reader = BblReader(engine.header)
        items = {
            work: item
            for work in ordered
            if work.key not in engine.failures
            and (item := parse_item(engine.written.get(work.key, "")))
        }
        if not (items or engine.failures):
            self._engine = None
            why = "it writes no \\bibitem; choose a style that is made for LaTeX's thebibliography"
            self.cannot_run(why, self._program.location)
            return LabelScheme()
        kind = self.options.changes().get("citation_style") or self._kind(list(items.values()))
        self._by_name = kind == "authoryear"
        if self._by_name:
            named = {work: item for work, item in items.items() if item.names}
            labels = {work.key: self._name_and_year(work, item) for work, item in named.items()}
            return LabelScheme(_AUTHOR_YEAR, labels)
        labels = {
            work.key: Label((work.label or Label()).prefix + str(self._read(item.label, work)))
            for work, item in items.items()
            if kind == "alphabetic" and item.label and not item.names
        }
        return LabelScheme({"citation_style": kind}, labels)

    def reference(self, work: Reference, previous: Reference | None) -> Text | None:
        engine, key = self._engine, work.key
        if engine is None:
            return None
        item = parse_item(self._written(engine, work, previous))
        if key in engine.failures or item is None:
            why = engine.failures.get(key, "it writes no \\bibitem")
            self.cannot_format(work, why, "fix the style or the entry")
            return None
        # As in natbib, a numbered list has no letters after its years.
        latex = item.body if self._by_name else _NATBIB_LETTER.sub("", item.body)
        text, faults = self._reader.read(latex, work, self._citable)
        uses, own_faults = trace_faults(work, engine.asked_for[key], faults)
        self.printed.add(key, uses)
        self._report_faults(engine, work, own_faults)
        if not (text := stripped(text)):
            self.cannot_format(work, "it prints nothing", "add an author or a title")
        return DoiLinks([work]).fix_links(text)

    def _written(self, engine: BstRun, work: Reference, previous: Reference | None) -> str:
        """Return the LaTeX that the style writes for *work* when it follows *previous*.

        Some styles print a dash for repeated names, so the entry is formatted again if our list
        puts another work above it than the style did.
        """
        key, before = work.key, self._above.get(work.key)
        if before and not share_first_name(work, before):
            before = None
        if (before and before.key) == (previous and previous.key):
            return engine.written.get(key, "")
        try:
            written = engine.rewrite([previous.key, key] if previous else [key])
            if written == engine.written.get(key) and _DASH.search(written):
                # This style chooses its dashes in an earlier pass.
                alone = self._run([work], in_order=False)
                written = alone.written.get(key, "") if alone else ""
        except Fatal as error:
            engine.failures[key] = describe_failure(error)
            return ""
        return written

    def _run(self, works: Sequence[Reference], in_order: bool) -> BstRun | None:
        """Run the style on *works*, or reuse an earlier run. Return ``None`` if the style fails.

        A run on the same works in another order is reused too, unless *in_order* is true.
        """
        if self._broken or not works:
            return None
        keys = [work.key for work in works]
        present = frozenset(keys)
        given, engine = self._runs.get(present, (None, None))
        if engine and (given == keys or not in_order):
            return engine
        try:
            everything = (*self._controls.values(), *works)
            engine = self._program.run([self._record(work, present) for work in everything])
        except Exception as error:
            self._broken = True
            self.cannot_run(f"{describe_failure(error)}; fix it", self._program.location)
            return None
        self._runs[present] = keys, engine
        return engine

    def _record(self, reference: Reference, present: frozenset[str]) -> BstEntry:
        fields = {name: _for_tex(value) for name, value in bibtex_fields(reference).items()}
        if "doi" in fields:
            fields["doi"] = _DOUBLE_HYPHEN.sub("-{}", fields["doi"])
        parent = self.context.find(reference.fields.get("crossref", ""))
        if parent and parent.key in present:
            fields["crossref"] = protect_key(parent.key)
        if parent and "key" in parent.fields:
            fields.setdefault("key", parent.fields["key"])  # BibLaTeX does not inherit it.
        kind = bibtex_type(reference, self._program.functions.__contains__)
        return BstEntry(reference.key, kind, fields)

    def _kind(self, items: list[BibItem]) -> str:
        """Infer the citation style from the items' labels: authoryear, numeric or alphabetic."""
        if sum(bool(item.names) for item in items) * 2 > len(items):
            # natbib's labels serve for numbers too, and a list in citation order needs those.
            try:
                return "authoryear" if self._program.sorts else "numeric"
            except Fatal:
                return "authoryear"
        counted = all(item.label in ("", str(number)) for number, item in enumerate(items, 1))
        return "numeric" if counted else "alphabetic"

    def _read(self, latex: str, reference: Reference) -> Text:
        # A label may be cut from the middle of a command. Real faults show in the reference.
        return stripped(self._reader.read(latex, reference)[0])

    def _name_and_year(self, reference: Reference, item: BibItem) -> Label:
        names, year = self._read(item.names, reference), str(self._read(item.year, reference))
        letter = _LETTER.search(year)
        extra = letter[0] if letter else ""
        return Label(f"{names} {year}".strip(), extra=extra, data=(names, year.removesuffix(extra)))

    def _report_faults(
        self, engine: BstRun, reference: Reference, own_faults: list[FieldFault]
    ) -> None:
        report = self.context.report
        # Of the style's own warnings, only those about empty fields are shown.
        for warning in dict.fromkeys(engine.warnings.get(reference.key, ())):
            if missing := _MISSING.match(warning):
                message = f"entry {reference.key!r} has no {missing[1]}"
                message += f", which the style {self.name!r} needs; add it"
                report(Problem(ProblemKind.MISSING_FIELD, message, reference.location, message))
        for fault in reversed(own_faults):
            if fault.error:
                report(user_code_problem(fault.error, fault.message, reference.key))
                continue
            message = f"the style {self.name!r} writes {fault.message}"
            report(Problem(ProblemKind.UNKNOWN_MACRO, message, self._program.location, message))
