"""Detects when a bibliography file is really in another format, such as HTML, RIS or zip."""

from __future__ import annotations

import re
from functools import cache
from typing import NamedTuple

_EXPORT = "export the references as BibTeX or BibLaTeX"
_UNPACK = "unpack it, and name the .bib file that it holds"
_PLAIN = "save it as plain text"


class Format(NamedTuple):
    """A file format other than BibTeX, with advice for the user and a regex for its start."""

    name: str
    advice: str
    opening: str


_BINARY = (
    Format("a gzip archive", _UNPACK, r"\x1f\x8b"),
    Format("a zip archive or an office document", f"unpack it, or {_PLAIN}", r"PK[\3\5][\4\6]"),
    Format("a bzip2 archive", _UNPACK, r"BZh\d1AY"),
    Format("an xz archive", _UNPACK, r"\xfd7zXZ"),
    Format("a 7z archive", _UNPACK, r"7z\xbc\xaf"),
    Format("a Zstandard archive", _UNPACK, r"\x28\xb5\x2f\xfd"),
    Format("a tar archive", _UNPACK, r"(?s:.){257}ustar[\0 ]"),
    Format("a PDF", _EXPORT, r"%PDF-\d"),
    Format("an office document", _PLAIN, r"\xd0\xcf\x11\xe0"),
    Format("an SQLite database", _EXPORT, r"SQLite format 3\0"),
)
_DOCUMENTS = (
    Format("a Git LFS pointer", "run 'git lfs pull'", r"version https://git-lfs\."),
    Format("RTF", _PLAIN, r"\{\\rtf"),
    Format(
        "HTML",
        "download the .bib file itself, not the page that shows it",
        r"(?is:(?:<[?!].{0,500}?>\s*)?<(?:!doctype html|html|head|body|meta|div|pre|script)\b)",
    ),
    Format("XML", _EXPORT, r"<\?xml|<[\w:]+(?:\s+[\w:]+=|>\s*<)"),
    Format(
        "JSON",
        "if it is CSL JSON, rename it to end in .json",
        r'(?:\[\s*)?\{\s*"[^"\n]*"\s*:|\[\s*\]\s*$',
    ),
)
_RECORDS = (
    Format("RIS", _EXPORT, r"TY {1,2}- +[A-Z]"),
    Format("EndNote's tagged format", _EXPORT, r"%0 [A-Z][A-Za-z ]{2,30}\n+%[A-Z] "),
    Format("MEDLINE", _EXPORT, r"PMID- *\d"),
    Format("Web of Science's tagged format", _EXPORT, r"PT [A-Z]\nAU "),
    Format("RefWorks' tagged format", _EXPORT, r"RT [A-Z][A-Za-z ,]{2,30}\n[A-Z][A-Z1-9] "),
)
_BBL = Format(
    "a bibliography typeset in LaTeX",
    "name the .bib file that it was made from",
    r"\\begin\{thebibliography\}|\\bibitem\b|\\entry\{",
)
_PREFIX_LENGTH = 4096


def binary_format(data: bytes) -> Format | None:
    """Detect a binary format, such as zip or PDF, from a file's first bytes."""
    start = data[:_PREFIX_LENGTH].decode("latin-1")
    return next((known for known in _BINARY if re.match(known.opening, start)), None)


def document_format(text: str) -> Format | None:
    """Detect a text format, such as HTML, RTF or JSON, from the start of *text*."""
    start = text[:_PREFIX_LENGTH].lstrip()
    if start.startswith(("@", "%")):
        return None
    return next((known for known in _DOCUMENTS if re.match(known.opening, start)), None)


def find_records(text: str, start: int, stop: int) -> tuple[Format, int] | None:
    """Find the first record in a tagged format, such as RIS or MEDLINE, in ``text[start:stop]``.

    Return the format and the record's offset, or ``None``.
    """
    return _find_line(_RECORDS, text, start, stop)


def listing_format(text: str) -> Format | None:
    """Detect a reference list in a format other than BibTeX, such as RIS or a .bbl file."""
    found = _find_line((*_RECORDS, _BBL), text, 0, len(text))
    if not found:
        return None
    file_format, _ = found
    return file_format


def _find_line(
    formats: tuple[Format, ...], text: str, start: int, stop: int
) -> tuple[Format, int] | None:
    match = _any_line(formats).search(text, start, stop)
    return (formats[match.lastindex - 1], match.start()) if match and match.lastindex else None


@cache
def _any_line(formats: tuple[Format, ...]) -> re.Pattern[str]:
    openings = "|".join(f"({known.opening})" for known in formats)
    return re.compile(f"^[ \\t]*(?:{openings})", re.MULTILINE)
