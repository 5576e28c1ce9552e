"""Passes problems to Sphinx's logger."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

from sphinx.util import logging

from ..problems import Problem, ProblemKind

_logger = logging.getLogger("sphinxcontrib_refsection")
info_filters: list[Callable[[Problem], bool]] = []
"""Predicates for the current build. A problem that matches one is logged as information only."""


def log(problem: Problem) -> None:
    """Log a problem as a warning, or as information if it is marked so or matches a filter."""
    place = problem.location and f"{problem.location.path}:{problem.location.line or 1}"
    if problem.info or any(accepts(problem) for accepts in info_filters):
        _logger.info("%s", problem.message, location=place)
    else:
        _logger.warning(
            "%s", problem.message, location=place, type="refsection", subtype=problem.kind.value
        )


def cannot_write(path: Path, error: OSError) -> Problem:
    """Return the warning that one of our files in the output folder could not be written."""
    reason = (error.strerror or str(error)).lower()
    return Problem(ProblemKind.OUTPUT, f"cannot write {path}: {reason}; make it writable")
