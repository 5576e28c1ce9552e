"""Runs a .bst file on pybtex's interpreter, with work limits and separate output per entry."""

from __future__ import annotations

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any, NamedTuple

from pybtex import errors
from pybtex.bibtex import interpreter as machine
from pybtex.bibtex.builtins import Builtin
from pybtex.bibtex.exceptions import BibTeXError

from ....model.dates import MONTHS
from ...native.labels import extra_letter
from ..bibtex_fields import PERSON_FIELDS
from . import strings as strings
from .bbl import protect_key

_STEPS = 300_000
"""The base limit on steps (code blocks run) per entry. Real styles need a few thousand.

They need more for longer entries, so ``_STEPS_PER_CHARACTER`` is added for each character.
"""
_STEPS_PER_CHARACTER = 200
_MOST_STEPS = 20_000_000
_READ_PER_STEP = 4
"""How many characters scanned by a string function count as one step."""
_COPIED_PER_STEP = 4000
_LONG_ENTRY = 5000
"""The length in characters from which the entry, not the style, is blamed for too many steps."""
_MOST_OVERRUNS = 3
_LONGEST_STRING = 2**22
_A, _Z = ord("a"), ord("z")
_LEAD_IN = re.compile(r"[,.;: ]*[^\W\d]{1,12}[.:]?[ ~]")
"""Matches a single word that introduces a field, such as "in " or ", vol.~"."""
_MONTH = re.compile(rf"\b(?:{'|'.join(MONTHS)})\b")
_STRING_FUNCTIONS: dict[str, tuple[Callable[..., Any], tuple[type, ...]]] = {
    "add.period$": (strings.add_period, (str,)),
    "change.case$": (strings.change_case, (str, str)),
    "format.name$": (strings.format_name, (str, int, str)),
    "num.names$": (strings.count_names, (str,)),
    "purify$": (strings.purify, (str,)),
    "substring$": (strings.substring, (str, int, int)),
    "text.length$": (strings.text_length, (str,)),
    "text.prefix$": (strings.text_prefix, (str, int)),
}
_PYBTEX_RATES = {"empty$": _COPIED_PER_STEP, "width$": 1}
"""How many characters count as one step, for each string function that pybtex provides."""


class BstEntry(NamedTuple):
    """A .bib entry in the form that is passed to a .bst style."""

    key: str
    type: str
    fields: dict[str, str]


class Fatal(Exception):
    """An error that stops the whole .bst style, rather than a single entry."""


class _OutOfSteps(Fatal):
    """The error raised when a .bst style exceeds its step limit, as in an endless loop."""

    def __init__(self) -> None:
        super().__init__("it does not come to an end")


class _LetterPastZ(int):
    """A character code beyond "z", which a style reached while counting 2020a, 2020b and so on."""


class _FunctionBody:
    """A compiled .bst function. As in BibTeX, the names in it are resolved when it is defined."""

    def __init__(self, steps: list[Callable[[BstRun], None]]) -> None:
        self._steps = steps

    def execute(self, engine: BstRun) -> None:
        engine.steps_left -= 1
        if engine.steps_left < 0:
            raise _OutOfSteps
        for step in self._steps:
            step(engine)


class _Unknown(NamedTuple):
    """A placeholder for an undefined .bst function. It raises an error only if it is called."""

    name: str

    def execute(self, engine: BstRun) -> None:
        raise Fatal(f"it uses the unknown function {self.name!r}")


class _FieldVariable(NamedTuple):
    """A .bst variable that pushes one field of the current entry onto the stack."""

    name: str

    def execute(self, engine: BstRun) -> None:
        engine.asked_for[engine.current_entry_key].add(self.name)
        engine.push(engine.current_entry.fields.get(self.name) or machine.MissingField(self.name))


class BstRun(machine.Interpreter):  # type: ignore[misc]
    """One run of a .bst style over a list of entries.

    An error in the whole style is raised. An error in a single entry is stored in ``failures``.
    """

    def __init__(self, records: Sequence[BstEntry]) -> None:
        super().__init__(None, None)
        self._records = {record.key: record for record in records}
        self.steps_left = _STEPS
        self.order = list(self._records)
        self.header = ""
        """The style's output outside the entries, such as macro definitions."""
        self.written: dict[str, str] = {}
        self.failures: dict[str, str] = {}
        self.warnings: dict[str, list[str]] = {}
        self.asked_for: dict[str, set[str]] = defaultdict(set)
        """For each key, the fields that the style has looked at."""
        self.current_entry_key = ""
        self._pieces: list[str] = []
        self._output_left = _LONGEST_STRING
        self._name_lists: set[str] = set()
        """The name lists whose splitting has already been counted against the step limit."""
        self._overruns: set[str] = set()
        self._writers: list[tuple[Any, list[tuple[Any, Any]]]] = []
        """Each function that wrote entries, with the values of the global variables before it ran.
        """
        self.vars["entry.max$"].set(500)
        self.vars["global.max$"].set(200_000)
        own = {
            "*": BstRun._concatenate,
            "+": BstRun._add,
            "=": BstRun._equals,
            "call.type$": BstRun._call_type,
            "cite$": lambda engine: engine.push(protect_key(engine.current_entry_key)),
            "int.to.chr$": partial(_character, self.vars["int.to.chr$"].f),
            "newline$": lambda engine: engine.output("\n"),
            # The library has read the @preambles already.
            "preamble$": lambda engine: engine.push(""),
            "stack$": lambda engine: engine.stack.clear(),
            "top$": BstRun.pop,
            "warning$": BstRun._warn,
            "while$": BstRun._while,
            **{name: _charged(self.vars[name].f, rate) for name, rate in _PYBTEX_RATES.items()},
            **{name: partial(_apply, *how) for name, how in _STRING_FUNCTIONS.items()},
        }
        for name, function in own.items():
            self.vars[name] = Builtin(function)

    def execute_all(self, commands: Iterable[list[Any]]) -> None:
        with errors.capture():
            self.run(commands, [], [], 2)

    def rewrite(self, keys: Sequence[str]) -> str:
        """Run the style's output functions on only *keys*, and return the last entry's output."""
        written = ""
        with errors.capture():
            for function, state in self._writers:
                for variable, value in state:
                    variable.set(value)
                outputs = [self._visit(function, key) for key in keys]
                written += outputs[-1]
        return written

    def pop(self) -> Any:
        # BibTeX carries on after popping an empty stack, so some published styles do it.
        return self.stack.pop() if self.stack else ""

    def output(self, string: str) -> None:
        self._output_left -= len(string) + 1
        if self._output_left < 0:
            raise Fatal("it writes without end")
        self._pieces.append(string)

    def charge(self, function: Callable[..., Any], arguments: list[Any], result: Any) -> None:
        """Deduct the work of one call to a string function from the remaining steps."""
        text = arguments[0]
        if function in (strings.substring, strings.add_period):
            self.steps_left -= len(result) // _COPIED_PER_STEP
        elif function is strings.text_prefix:
            self.steps_left -= len(result) // _READ_PER_STEP
        elif function in (strings.format_name, strings.count_names):
            # A list is split once, however many of its names are asked for.
            read = 0 if text in self._name_lists else len(text)
            self._name_lists.add(text)
            if function is strings.format_name:
                read += len(strings.nth_name(*arguments[:2])) + len(arguments[2]) + len(result)
            self.steps_left -= read // _READ_PER_STEP + len(text) // _COPIED_PER_STEP
        else:
            self.steps_left -= len(text) // _READ_PER_STEP

    def command_entry(self, fields: list[Any], integers: list[Any], texts: list[Any]) -> None:
        super().command_entry([], integers, texts)
        for name in ("crossref", *(field.value().lower() for field in fields)):
            self.vars[name] = _FieldVariable(name)

    def command_function(self, name: list[Any], body: list[Any]) -> None:
        self.vars[name[0].value()] = self._compile(body)

    def command_read(self) -> None:
        # The library has spelt out jan to dec, and left the style's other macros as typed.
        macros = {name.lower(): value for name, value in self.macros.items()}
        for record in self._records.values():
            if (journal := record.fields.get("journal")) in macros:
                record.fields["journal"] = macros[journal]
            if month := record.fields.get("month"):
                record.fields["month"] = _MONTH.sub(
                    lambda name: macros.get(name[0][:3].lower(), name[0]), month
                )

    def command_execute(self, name: list[Any]) -> None:
        self._start(len(self._records))
        self._find(name[0].value()).execute(self)
        self.header += "".join(self._pieces)

    def command_iterate(self, name: list[Any]) -> None:
        self._run_pass(self._find(name[0].value()), self.order)

    def command_reverse(self, name: list[Any]) -> None:
        self._run_pass(self._find(name[0].value()), self.order[::-1])

    def command_sort(self) -> None:
        def sort_key(key: str) -> str:
            # BibTeX knows only ASCII, and files {\"o} under o. Let ö go there too.
            letters = unicodedata.normalize("NFD", self.entry_vars[key].get("sort.key$", ""))
            return "".join(letter for letter in letters if not unicodedata.combining(letter))

        self.order = sorted(self._records, key=sort_key)

    def _find(self, name: str) -> Any:
        # Published styles call undefined functions in branches that are seldom taken.
        return self.vars[name] if name in self.vars else _Unknown(name)

    def _compile(self, body: list[Any]) -> _FunctionBody:
        steps = []
        for item in body:
            if isinstance(item, machine.Identifier):
                found = self._find(item.value())
                steps.append(found.f if isinstance(found, Builtin) else found.execute)
            elif isinstance(item, machine.QuotedVar):
                steps.append(_pusher(self._find(item.value())))
            elif isinstance(item, machine.FunctionLiteral):
                steps.append(_pusher(self._compile(item.body)))
            else:
                steps.append(_pusher(item.value()))
        return _FunctionBody(steps)

    def _run_pass(self, function: Any, keys: list[str]) -> None:
        kinds = (machine.Integer, machine.String)
        state = [
            (variable, variable.value())
            for variable in self.vars.values()
            if type(variable) in kinds
        ]
        written = {key: text for key in keys if (text := self._visit(function, key))}
        if written:
            self._writers.append((function, state))
        for key, text in written.items():
            self.written[key] = self.written.get(key, "") + text

    def _start(self, size: int) -> None:
        self.steps_left = min(_STEPS + _STEPS_PER_CHARACTER * size, _MOST_STEPS)
        self._output_left = _LONGEST_STRING
        self._pieces = []
        self._name_lists.clear()
        self.stack.clear()

    def _visit(self, function: Any, key: str) -> str:
        """Run a .bst function on the entry *key*, and return the function's output."""
        self.current_entry_key = key
        self.current_entry = self._records[key]
        self.current_entry_vars = self.entry_vars[key]
        if key in self._overruns:
            return ""
        size = sum(map(len, self.current_entry.fields.values()))
        self._start(size)
        try:
            function.execute(self)
        except _OutOfSteps as error:
            if size < _LONG_ENTRY or len(self._overruns) == _MOST_OVERRUNS:
                raise
            self._overruns.add(key)
            self.failures.setdefault(key, describe_failure(error))
        except Fatal:
            raise
        except Exception as error:
            self.failures.setdefault(key, describe_failure(error))
        return "".join(self._pieces)

    def _concatenate(self) -> None:
        second, first = self.pop(), self.pop()
        if (length := len(first) + len(second)) > _LONGEST_STRING:
            raise Fatal("it makes a string without end")
        self.steps_left -= length // _COPIED_PER_STEP
        if isinstance(second, machine.MissingField) and self._is_lead_in(first):
            # BibTeX drops whatever is joined to a missing field. We keep all but the dangling word.
            warning = f"empty {second.name} in {self.current_entry_key}"
            self.warnings.setdefault(self.current_entry_key, []).append(warning)
            first = ""
        self.push(first + second)

    def _is_lead_in(self, words: str) -> bool:
        """Check whether *words* are a prefix that the style puts before a field, such as "vol.~".

        A word that is one of the entry's field values or names does not count.
        """
        if not _LEAD_IN.fullmatch(words):
            return False
        word = words.strip(",.;: ~").casefold()
        fields = self.current_entry.fields
        names = (part for name in PERSON_FIELDS for part in re.split(r"\W", fields.get(name, "")))
        return word not in map(str.casefold, (*fields.values(), *names))

    def _add(self) -> None:
        if self.stack and isinstance(self.stack[-1], str):
            self._concatenate()  # As pybtex's + does, but within the limits.
        else:
            self.push(_sum(self.pop(), self.pop()))

    def _equals(self) -> None:
        second = self.pop()
        if isinstance(second, str):
            self.steps_left -= len(second) // _COPIED_PER_STEP
        self.stack.append(int(self.pop() == second))

    def _while(self) -> None:
        body, condition = self.pop(), self.pop()
        # As a block, so that a loop over two built-in functions is counted too.
        test = _FunctionBody([condition.execute])
        test.execute(self)
        while self.pop() > 0:
            body.execute(self)
            test.execute(self)

    def _call_type(self) -> None:
        for name in (self.current_entry.type, "default.type"):
            if isinstance(self.vars.get(name), _FunctionBody):
                self.vars[name].execute(self)
                return

    def _warn(self) -> None:
        self.warnings.setdefault(self.current_entry_key, []).append(str(self.pop()))


def describe_failure(error: Exception) -> str:
    """Return the reason why a .bst style failed, worded for a warning."""
    if isinstance(error, (BibTeXError, Fatal)):
        return " ".join(str(error.args[0]).split())
    if isinstance(error, RecursionError):
        return "it calls itself without end"
    return "it gives a function an argument of the wrong kind"


def _sum(first: int, second: int) -> int:
    """Add two integers for BibTeX's ``+``, and detect year letters that run past "z".

    Such a sum is returned as a ``_LetterPastZ``, which ``int.to.chr$`` prints as "aa", "ab" and so
    on.
    """
    total = first + second
    if total <= _Z:
        return total
    small, large = sorted((first, second))
    is_next = small == 1 and (large == _Z or isinstance(large, _LetterPastZ))
    return _LetterPastZ(total) if is_next or {first, second} & {_A - 1, _A} else total


def _character(builtin: Callable[[BstRun], None], engine: BstRun) -> None:
    """Run BibTeX's ``int.to.chr$``, but continue after "z" with "aa".

    BibTeX would give "{" there, which breaks the list.
    """
    if engine.stack and isinstance(engine.stack[-1], _LetterPastZ):
        engine.push(extra_letter(engine.pop() - _A))
    else:
        builtin(engine)


def _pusher(value: Any) -> Callable[[BstRun], None]:
    return lambda engine: engine.stack.append(value)


def _apply(function: Callable[..., Any], kinds: tuple[type, ...], engine: BstRun) -> None:
    arguments = [engine.pop() for _ in kinds][::-1]
    if not all(map(isinstance, arguments, kinds)):
        raise TypeError
    result = function(*arguments)
    # Styles go through a text with substring$, a letter at a time, so that must stay quick.
    if function is not strings.substring or len(result) >= _COPIED_PER_STEP:
        engine.charge(function, arguments, result)
    engine.push(result)


def _charged(function: Callable[[BstRun], None], rate: int) -> Callable[[BstRun], None]:
    """Wrap a .bst built-in so that its work counts against the step limit.

    Every *rate* characters of its string argument count as one step.
    """

    def run(engine: BstRun) -> None:
        if engine.stack and isinstance(top := engine.stack[-1], str):
            engine.steps_left -= len(top) // rate
        function(engine)

    return run
