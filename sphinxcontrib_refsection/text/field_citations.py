r"""Placeholders for ``\cite`` commands inside .bib fields, which a style later replaces."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from .rich import EMPTY, Text, concat, cut, span, without_end, wrap


class FieldCitation(NamedTuple):
    r"""A ``\cite`` command inside a .bib field: its citation form, keys and note."""

    form: str
    """The citation form. "bare" puts brackets around a label, but not around a name."""
    keys: list[str]
    note: Text


def field_citation(form: str, keys: Sequence[str], note: Text = EMPTY) -> Text:
    """Make a placeholder for a citation in a field. It reads "[key, note]" until it is replaced."""
    if not keys:
        return EMPTY
    shown = concat("[", ", ".join(keys), wrap(", ", note), "]")
    return span("cite", shown, f"{form} {','.join(keys)}")


def read_citation(piece: Text) -> FieldCitation:
    """Return the form, keys and note of a placeholder made by ``field_citation()``."""
    form, _, typed = piece.value.partition(" ")
    keys = typed.split(",")
    note_start = len("[" + ", ".join(keys) + ", ")
    _, after_keys = cut(concat(*piece.parts), note_start)
    return FieldCitation(form, keys, without_end(after_keys, "]"))
