"""Turns a bibliography file into text, whatever its format."""

import re
from pathlib import Path
from typing import NamedTuple

from .. import limits
from ..problems import Location, Problem, ProblemKind
from .conflicts import without_conflicts
from .encoding.decode import decode
from .wrong_formats import Format, binary_format, document_format

_CONFLICT = "unresolved merge conflict; keep the right lines, and remove the markers"
_LINE_END = re.compile(r"\r(?:\r?\n)?")


class FileText(NamedTuple):
    """The decoded text of a bibliography file, and the problems found while reading the file."""

    text: str
    problems: list[Problem]
    has_conflicts: bool = False
    format: Format | None = None
    """The non-BibTeX format that the file appears to have, such as HTML or JSON, if any."""


def file_text(path: Path, encoding: str | None, language: str) -> FileText:
    """Read and decode a bibliography file. An unreadable or binary file gives empty text.

    *language* is the project's language, which helps to guess the encoding.
    """
    data, problem = read_bytes(path)
    if problem:
        return FileText("", [problem])
    if found := binary_format(data):
        return FileText("", [], format=found)
    text, notice = decode(data, encoding, language)
    result = clean_text(text, Location(str(path)))
    if notice:
        place = Location(str(path), notice.line)
        result.problems.insert(0, Problem(notice.kind, notice.message, place, info=notice.info))
    return result._replace(format=document_format(result.text))


def clean_text(text: str, start: Location) -> FileText:
    """Convert *text* to Unix line endings, and remove byte-order marks and merge conflicts."""
    text, lines = without_conflicts(_LINE_END.sub("\n", text).replace("\ufeff", ""))
    places = [Location(start.path, max(start.line, 1) + line - 1) for line in lines]
    problems = [Problem(ProblemKind.BIB_SYNTAX, _CONFLICT, place) for place in places]
    return FileText(text, problems, has_conflicts=bool(lines))


def read_bytes(path: Path) -> tuple[bytes, Problem | None]:
    """Return a file's bytes and ``None``, or empty bytes and a problem if it cannot be read."""
    try:
        if path.exists() and not path.is_file():
            raise OSError(0, "it is not a file")
        if path.stat().st_size > limits.FILE_BYTES:
            message = (
                f"the file is larger than {limits.FILE_BYTES >> 20} MB and is not read; split it"
            )
            return b"", Problem(ProblemKind.LIMIT, message, Location(str(path)))
        return path.read_bytes(), None
    except (OSError, ValueError) as error:
        reason = (getattr(error, "strerror", None) or str(error)).lower()
        message = f"cannot read the bibliography file {str(path)!r}: {reason}; check its path"
        return b"", Problem(ProblemKind.MISSING_FILE, message)
