"""Finds the names of fields, entry types and terms in a style's options that look like typos."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from itertools import chain

from ..locales.locale import find_locale
from ..model.field_values import KNOWN_FIELDS
from ..model.schema import ENTRY_TYPES, FIELD_ALIASES, TYPE_ALIASES
from ..problems import nearest
from .options import Options

_TYPES = frozenset((*ENTRY_TYPES, *TYPE_ALIASES))
_FIELDS = frozenset((*KNOWN_FIELDS, *FIELD_ALIASES))
# Users add terms such as "langwelsh" and "group_patent" for their own languages and groups.
_OPEN_TERM_PREFIXES = ("lang", "from", "group_")


def likely_typos(options: Options) -> Iterator[tuple[str, str]]:
    """Yield ``(option name, message)`` for each unknown name that is close to a standard name.

    The messages are only information, since users may invent fields, types and terms.
    """
    formats = [key.rpartition(".") for key in options.field_formats]
    yield from _near_misses("field_formats", (kind for kind, _, _ in formats), _TYPES)
    yield from _near_misses("field_formats", (field for _, _, field in formats), _FIELDS)
    suppressed = options.suppress_fields
    yield from _near_misses("suppress_fields", suppressed, _TYPES)
    yield from _near_misses("suppress_fields", chain(*suppressed.values()), _FIELDS)
    terms = (key.rpartition(".")[2] for key in options.bibstring)
    closed_terms = (term for term in terms if not term.startswith(_OPEN_TERM_PREFIXES))
    yield from _near_misses("bibstring", closed_terms, find_locale("en").terms)


def _near_misses(
    option: str, names: Iterable[str], known: Collection[str]
) -> Iterator[tuple[str, str]]:
    for name in dict.fromkeys(names):
        if name not in ("", "*") and name not in known and (match := nearest(name, known, 0.8)):
            yield option, f"{name!r} in {option} is not a standard name; did you mean {match!r}?"
