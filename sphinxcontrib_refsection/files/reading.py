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
    """Text that is ready to be indexed, and what was found wrong on the way."""

    text: str
    problems: list[Problem]
    has_conflicts: bool = False
    format: Format | None = None
    """What the file starts like, such as HTML. The reader decides whether that is wrong."""


def file_text(path: Path, encoding: str | None, language: str) -> FileText:
    """Read and decode a file of a project in *language*. An unreadable or binary one is empty."""
    data, problem = read_bytes(path)
    if problem:
        return FileText("", [problem])
    if found := binary_format(data):
        return FileText("", [], format=found)
    text, remark = decode(data, encoding, language)
    result = clean_text(text, Location(str(path)))
    if remark:
        place = Location(str(path), remark.line)
        result.problems.insert(0, Problem(remark.kind, remark.message, place, info=remark.info))
    return result._replace(format=document_format(result.text))


def clean_text(text: str, start: Location) -> FileText:
    """Give *text* Unix line ends, and remove its byte-order marks and merge conflicts."""
    text, lines = without_conflicts(_LINE_END.sub("\n", text).replace("\ufeff", ""))
    places = [Location(start.path, max(start.line, 1) + line - 1) for line in lines]
    problems = [Problem(ProblemKind.BIB_SYNTAX, _CONFLICT, place) for place in places]
    return FileText(text, problems, has_conflicts=bool(lines))


def read_bytes(path: Path) -> tuple[bytes, Problem | None]:
    """Return the content of a bibliography file, or why there is none."""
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
