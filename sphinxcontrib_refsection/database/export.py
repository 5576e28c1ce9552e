"""An entry as BibTeX for a reader to copy."""

from __future__ import annotations

from collections.abc import Mapping

from ..text.symbols import words
from .braces import balanced
from .dates import MONTHS
from .fields import biblatex_fields

# Notes to self, what reference managers keep for their own use, and links to other entries.
_PRIVATE = frozenset(
    words("""
    annotation annote attachments comment comments creationdate crossref date-added date-modified
    file groups ids local-url localfile modificationdate owner pdf printed priority qualityassured
    ranking rating read readstatus relevance review timestamp xdata xref
    """)
)
_PRIVATE_PREFIXES = ("bdsk-", "mendeley-", "citeulike-", "comment-", "__")


def to_bibtex(raw_type: str, key: str, fields: Mapping[str, str], typed: Mapping[str, str]) -> str:
    """*typed* gives the name that each field had in the file, where that was an alias."""
    implied = biblatex_fields(raw_type, {"key": fields.get("key", "")})
    stored = set(fields)
    lines = [f"@{raw_type}{{{key},"]
    for name, value in fields.items():
        if name in _PRIVATE or name.startswith(_PRIVATE_PREFIXES):
            continue
        if name != "key" and implied.get(name) == value:
            continue
        shown = name if typed.get(name) in stored else typed.get(name, name)
        if name == "month" and value in MONTHS:
            lines.append(f"  month = {value[:3].lower()},")
        else:
            lines.append(f"  {shown} = {{{balanced(value)}}},")
    return "\n".join([*lines, "}"])
