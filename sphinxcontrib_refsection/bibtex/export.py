"""Writes BibTeX: a whole entry for a reader to copy, and lists of names for other programs."""

from __future__ import annotations

import re

from ..latex.braces import balanced
from ..latex.escapes import escape
from ..model.dates import MONTHS
from ..model.names import Name, Names
from ..model.reference import Reference
from ..model.schema import FIELDS
from ..text.rich import Text

_COMMANDS = {
    "emph": "\\emph",
    "strong": "\\textbf",
    "smallcaps": "\\textsc",
    "superscript": "\\textsuperscript",
    "subscript": "\\textsubscript",
}
_LIGATURE = re.compile(r"(?<=-)(?=-)|(?<=[`!?])(?=`)|(?<=')(?=')|(?<=<)(?=[</a-zA-Z])")
_FILE_ADDRESS = re.compile(r"(?<!\w)file:(?:[/\\]|[a-z]:)", re.IGNORECASE)
_LOCAL_PATH = re.compile(r"(?:\\url)?[{<]*(?:file:|/(?!/)|~|[a-z]:[/\\$]|\\\\)", re.IGNORECASE)


def _is_public(name: str, value: str) -> bool:
    is_local = _FILE_ADDRESS.search(value) or (name == "url" and _LOCAL_PATH.match(value))
    return name in FIELDS and FIELDS[name].public and not is_local


def to_bibtex(reference: Reference) -> str:
    """Format *reference* as a BibTeX entry, with its public fields under their original names."""
    lines = [f"@{reference.raw_type}{{{reference.key},"]
    for name, value in reference.fields_as_typed().items():
        if name == "month" and value in MONTHS:
            lines.append(f"  month = {value[:3].lower()},")
        elif _is_public(name, value):
            lines.append(f"  {name} = {{{balanced(value)}}},")
    return "\n".join([*lines, "}"])


def latex_source(text: Text | str) -> str:
    """Convert rich text to LaTeX, keeping font changes and case protection."""
    if isinstance(text, str):
        return _LIGATURE.sub("{}", escape(text))
    inner = "".join(map(latex_source, text.parts))
    if text.kind == "nocase" and inner.startswith("\\"):
        inner = "{}" + inner  # Otherwise BibTeX treats the group as a letter and alters its case.
    return f"{_COMMANDS.get(text.kind, '')}{{{inner}}}" if text.kind else inner


def names_source(names: Names, extended: bool = False) -> str:
    """Format *names* as a BibTeX name list that every BibTeX parser splits the same way.

    Author marks such as * and † are dropped. Set *extended* if the parser understands BibLaTeX's
    ``family=`` syntax and East Asian names.
    """
    written = (
        _extended_source(name) if extended else _name_source(name.as_printed()) for name in names
    )
    return " and ".join([*written, *(["others"] if names.others else [])])


def _extended_source(name: Name) -> str:
    if name.use_prefix is None or not name.prefix:
        return _name_source(name)
    parts = zip(("family", "given", "prefix", "suffix"), name[:4], strict=True)
    stated = [f"{part}={{{escape(words)}}}" for part, words in parts if words]
    return ", ".join([*stated, f"useprefix={str(name.use_prefix).lower()}"])


def _name_source(name: Name) -> str:
    if name.is_organisation:
        return "{" + escape(name.family) + "}"
    family, given, prefix, suffix = (
        "{" + escape(part) + "}" if "," in part or " and " in f" {part} " else escape(part)
        for part in name[:4]
    )
    if " " in family and not (given and all(word[0].isupper() for word in family.split())):
        family = "{" + escape(name.family) + "}"
    return ", ".join(filter(None, (f"{prefix} {family}".strip(), suffix, given)))
