"""The references that one pybtex style gives. It is slow, so each is formatted only once."""

from __future__ import annotations

import json
import re
from contextlib import suppress
from pathlib import Path
from typing import Any

from ..database.label import Label
from ..database.reference import Reference
from ..resolve.digests import code_digest, digest
from ..styles.foreign.bibtex_fields import empty_fields
from ..styles.foreign.pybtex_style import PybtexFormatter
from ..styles.presets import numeric
from ..styles.protocol import Context, Style
from ..text.rich import Text

_COMMAND = re.compile(r"\\[A-Za-z]")


class Printer:
    def __init__(self, style: Style) -> None:
        self.fingerprint = style.fingerprint()
        self._style = style
        self._shared: PybtexFormatter | None = None
        self._texts: dict[tuple[object, str], Text] = {}
        self._store: _Store | None = None

    def fresh(self, context: Context) -> PybtexFormatter:
        formatter = self._style.formatter(context)
        assert isinstance(formatter, PybtexFormatter)
        return formatter

    def shared(self, context: Context) -> PybtexFormatter:
        """Starting a plug-in takes as long as ten references. *context* gets the next problems."""
        self._shared = self._shared or self.fresh(context)
        self._shared.context = context
        return self._shared

    def text(self, reference: Reference, formatter: PybtexFormatter) -> Text:
        identity = reference.location, reference.key
        if identity not in self._texts:
            self._texts[identity] = reference.body or self._remembered(reference, formatter)
        return self._texts[identity]

    def _remembered(self, reference: Reference, formatter: PybtexFormatter) -> Text:
        folder = formatter.context.cache_folder
        if not (folder and self.fingerprint):
            return formatter.body(reference, None) or _our_layout(reference, formatter.context)
        self._store = self._store or _Store(folder / f"{digest(self.fingerprint)}.references")
        name = _name(reference)
        if text := self._store.get(name):
            return text
        text = formatter.body(reference, None)
        if text and not reference.problems():  # A fault must be found again by every build.
            self._store.add(name, text)
        return text or _our_layout(reference, formatter.context)


def _our_layout(reference: Reference, context: Context) -> Text:
    native = numeric().formatter(context)
    return native.standalone(
        native.label([reference.with_label(Label(number=1))], ())[reference.key]
    )


def _name(reference: Reference) -> str:
    """Changes with the fields, and with the meaning of the macros in them."""
    view = reference.with_label(None)
    fields = dict(view.fields)
    meanings = [view.text(name) for name, value in fields.items() if _COMMAND.search(value)]
    return digest((view.bibtex(), fields, empty_fields(view), meanings, view.problems()))


class _Store:
    """A file that gains a line for each reference. Losing or damaging it costs only time."""

    def __init__(self, path: Path) -> None:
        self._path = path
        lines = []
        with suppress(OSError, ValueError):
            lines = path.read_text("ascii").splitlines()
        self._is_current = lines[:1] == [code_digest()]
        rows = (line.partition(" ") for line in lines[1:] if self._is_current)
        self._rows = {name: row for name, _, row in rows}

    def get(self, name: str) -> Text | None:
        seal, _, row = self._rows.get(name, "").partition(" ")
        return _text(json.loads(row)) if row and seal == digest(row) else None

    def add(self, name: str, text: Text) -> None:
        row = json.dumps(text, default=lambda one: (one.kind, one.value, one.parts))
        with suppress(OSError):
            self._path.parent.mkdir(parents=True, exist_ok=True)
            with self._path.open("a" if self._is_current else "w", encoding="ascii") as file:
                file.write("" if self._is_current else code_digest())
                file.write(f"\n{name} {digest(row)} {row}")
            self._is_current = True


def _text(data: Any) -> Text:
    kind, value, parts = data
    return Text(kind, tuple(one if isinstance(one, str) else _text(one) for one in parts), value)
