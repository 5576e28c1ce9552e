"""The inputs of ``resolve/`` other than the outlines: the settings and the builder's traits."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from ..cache import Cache
from ..problems import Location
from ..styles.builtin import BUILT_IN
from ..styles.protocol import Progress, no_progress
from .outline import BibFile

SCOPES = ("project", "document", "chapter")


class Settings(NamedTuple):
    """The validated values of the ``refsection_…`` settings."""

    bibfiles: tuple[BibFile, ...]
    overrides: tuple[BibFile, ...]
    style: Any
    options: Mapping[str, Any]
    styles: Mapping[str, Any]
    scope: str
    auto_print: bool
    filters: Mapping[str, Callable[..., Any]]
    sortings: Mapping[str, Callable[..., Any]]
    macros: Mapping[str, str | Callable[..., Any]]
    encoding: str | None
    tooltips: bool
    backrefs: bool
    pandoc_citations: bool
    language: str
    folder: Path
    """The folder that contains conf.py."""
    locate: Callable[..., Location]
    """Returns the location of a setting in conf.py. More arguments find names in its value."""

    @property
    def files(self) -> tuple[BibFile, ...]:
        """Return the files of both ``refsection_bibfiles`` and ``refsection_overrides``."""
        return *self.bibfiles, *self.overrides

    def has_styles_to_check(self) -> bool:
        """Return whether conf.py sets style options, or any style that is not built in.

        These settings can be wrong, so they are checked even if nothing is cited.
        """
        is_built_in = isinstance(self.style, str) and self.style in BUILT_IN
        return bool(not is_built_in or self.options or self.styles)


class Build(NamedTuple):
    """What ``resolve/`` needs to know about the current Sphinx builder, and the caches to use."""

    root: str
    includes: Callable[[str], bool]
    """Returns whether a condition from a record's ``only`` field is true for this builder."""
    results: Cache
    """The cache of resolved refsections. Each builder has its own."""
    style_cache: Cache
    """The cache of what pybtex, BibTeX and CSL styles have formatted. All builders share it."""
    merged: bool = False
    """Whether the output is a single document made by following toctrees, such as a PDF."""
    cards: bool = False
    """Whether citations get hover cards that show their references."""
    appendices: tuple[str, ...] = ()
    """The docnames that a merged document has after the pages of its toctrees."""
    progress: Progress = no_progress
