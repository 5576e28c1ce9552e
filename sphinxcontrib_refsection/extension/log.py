"""Hands problems to Sphinx's logger."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

from sphinx.util import logging

from ..problems import Problem, ProblemKind

_logger = logging.getLogger("sphinxcontrib_refsection")
info_filters: list[Callable[[Problem], bool]] = []
"""The filters of the current build. A problem that one accepts is logged as information."""


def log(problem: Problem) -> None:
    """Show a problem as a warning, or as a line of information."""
    place = problem.location and f"{problem.location.path}:{problem.location.line or 1}"
    if problem.info or any(accepts(problem) for accepts in info_filters):
        _logger.info("%s", problem.message, location=place)
    else:
        _logger.warning(
            "%s", problem.message, location=place, type="refsection", subtype=problem.kind.value
        )


def cannot_write(path: Path, error: OSError) -> Problem:
    """The warning for one of our own files in the output folder."""
    reason = (error.strerror or str(error)).lower()
    return Problem(ProblemKind.OUTPUT, f"cannot write {path}: {reason}; make it writable")
