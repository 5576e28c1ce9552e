"""The options that one entry sets for itself.

BibLaTeX has them in the field ``options``, as in ``useprefix=true``, and OPmac-bib in the field
``option``, as in ``aumax:7``.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from ..latex.braces import split_outside_braces
from ..model.reference import Reference
from ..problems import Problem, ProblemKind, unknown

_SWITCHES = {
    "useauthor": "use_author",
    "useeditor": "use_editor",
    "usetranslator": "use_translator",
    "useprefix": "use_prefix",
    "giveninits": "given_initials",
    "firstinits": "given_initials",
    "url": "print_url",
    "doi": "print_doi",
    "eprint": "print_eprint",
    "isbn": "print_isbn",
    "uniquename": "uniquename",
    "uniquelist": "uniquelist",
}
_COUNTS = {
    "maxalphanames": "maxalphanames",
    "minalphanames": "minalphanames",
    "maxitems": "max_items",
}
_NAME_LIMITS = {
    f"{bound}{which}names": (f"{bound}_names", contexts)
    for bound in ("max", "min")
    for which, contexts in (("", ("cite", "list")), ("cite", ("cite",)), ("bib", ("list",)))
}


def option_changes(entry_options: Mapping[str, str]) -> dict[str, Any]:
    """Translate an entry's BibLaTeX options to style options: ``useprefix`` to ``use_prefix``.

    Unknown options are ignored, since they belong to other BibLaTeX styles.
    """
    changes: dict[str, Any] = {}
    for name, value in entry_options.items():
        number = int(value) if value.isdecimal() and len(value) < 9 else 0
        if name in _SWITCHES:
            changes[_SWITCHES[name]] = value != "false"
        elif name in _COUNTS and number:
            changes[_COUNTS[name]] = number
        elif name in _NAME_LIMITS and number:
            option, contexts = _NAME_LIMITS[name]
            changes.setdefault(option, {}).update(dict.fromkeys(contexts, number))
        elif name == "dashed" and value == "false":
            changes["repeated_names"] = None
    return changes


def asks_not_to_be_listed(reference: Reference) -> bool:
    """Check whether the entry has BibLaTeX's option ``skipbib`` or ``dataonly``."""
    options = reference.options
    return any(options.get(name, "false") != "false" for name in ("skipbib", "dataonly"))


_OPMAC_COUNTS = ("aumax", "aumin", "autrim", "edmax", "edmin", "edtrim")
_OPMAC_TEXTS = ("auprint", "edprint", "ednprint", "titlepost", "yearprint")
_OPMAC_SWITCHES = ("auetal", "edetal", "noautoletters", "nowarn", "unpublished", "urlalso")
# Copies of the article on OPmac-bib have these spellings for two options.
_SPELLINGS = {"amin": "aumin", "auctal": "auetal"}
_PUBLICATION_FIELDS = frozenset(("address", "location", "publisher", "year", "isbn", "pages"))
_SPACE = re.compile(r"\s+")


@lru_cache(maxsize=1024)
def parse_opmac_options(typed: str) -> tuple[Mapping[str, str], tuple[str, ...]]:
    """Parse the text of an OPmac-bib ``option`` field, such as "aumax:7 nowarn".

    Return the valid options, whose values are still LaTeX, and an error message for each invalid
    option.
    """
    settings, faults = {}, []
    for item in filter(None, split_outside_braces(typed, _SPACE)):
        name, _, value = item.partition(":")
        name = _SPELLINGS.get(name, name)
        if value.startswith("{") and value.endswith("}"):
            value = value[1:-1]
        if name not in (known := (*_OPMAC_COUNTS, *_OPMAC_TEXTS, *_OPMAC_SWITCHES)):
            faults.append(unknown("option", name, known, in_manual=True))
        elif name in _OPMAC_COUNTS and not (value.isdecimal() and len(value) < 9):
            faults.append(f"{item!r} needs a number, as in '{name}:3'")
        elif name in _OPMAC_TEXTS and ":" not in item:
            faults.append(f"{item!r} needs a text, as in '{name}:{{…}}'")
        else:
            settings[name] = value
    return settings, tuple(faults)


def opmac_settings(reference: Reference, defaults: Mapping[str, str] | None) -> Mapping[str, str]:
    """Return the style's OPmac-bib options, *defaults*, updated with the entry's ``option`` field.

    If *defaults* is ``None``, the style ignores that field, and the result is empty.
    """
    typed = reference.fields.get("option")
    if defaults is None or not typed:
        return defaults or {}
    settings, _ = parse_opmac_options(typed)
    return {**defaults, **settings}


def opmac_problems(reference: Reference) -> list[Problem]:
    """Return a warning for each invalid option in the entry's ``option`` field."""
    start = f"in the option field of entry {reference.key!r}, "
    _, faults = parse_opmac_options(reference.fields.get("option", ""))
    return [Problem(ProblemKind.BIB_SYNTAX, start + fault, reference.location) for fault in faults]


def suppresses_missing_field(field: str, settings: Mapping[str, str]) -> bool:
    """Check whether an entry's OPmac-bib options suppress the warning that *field* is missing."""
    return "nowarn" in settings or ("unpublished" in settings and field in _PUBLICATION_FIELDS)
