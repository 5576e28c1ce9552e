"""The event handlers that read the settings, resolve citations and track the written pages."""

from __future__ import annotations

import gc
import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, nullcontext
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.environment import BuildEnvironment
from sphinx.util import logging
from sphinx.util.display import progress_message, status_iterator

from ..cache import Cache, code_digest, digest
from ..problems import Problem
from ..records.outline import Toctree
from ..records.settings import Build, Settings
from . import builders
from .domain import domain_of
from .integrations.esbonio import connect_esbonio
from .log import log
from .reading.stored_page import StoredPage
from .settings import take_settings
from .stale_pages import LEDGER_NAME, Ledger, pages_showing

if TYPE_CHECKING:
    from ..records.results import Resolution

logger = logging.getLogger(__name__)
_RESOLVING = "resolving citations"


class Builds:
    """The build event handlers of one Sphinx application, with the state that they share."""

    _settings: Settings
    _setting_problems: list[Problem]

    def __init__(self) -> None:
        self._ledger: Ledger | None = None
        self._gc_throttle: GcThrottle | None = None

    def read_settings(self, app: Sphinx, config: Config) -> None:
        self._settings, self._setting_problems = take_settings(config, Path(app.confdir))
        config.epub_exclude_files = [*config.epub_exclude_files, LEDGER_NAME]
        connect_esbonio(app, self._settings)

    def resolve(self, app: Sphinx, env: BuildEnvironment) -> list[str]:
        """Resolve all citations, and return the docnames of the pages whose output is stale.

        Sphinx writes these pages again even if their source has not changed.
        """
        for problem in self._setting_problems:
            log(problem)
        domain = domain_of(env)
        # This stays true after the last citation is gone, so that our toctree entries are removed.
        domain.data["in_use"] = domain.data.get("in_use") or self._has_work(app)
        if not domain.data["in_use"]:
            return []

        digests, headings = _resolve(app, self._settings)
        self._gc_throttle = self._gc_throttle or GcThrottle()
        if builders.merges_pages(app.builder):
            return []
        self._ledger = Ledger(Path(app.outdir), app.builder.name, digests)
        return self._ledger.open(
            headings, pages_showing(app.builder, self._ledger.headings, headings)
        )

    def _has_work(self, app: Sphinx) -> bool:
        """Return whether the project uses this extension, or has settings or output to check."""
        items = (item for page in domain_of(app.env).pages.values() for item in page.outline.items)
        return (
            any(not isinstance(item, Toctree) for item in items)
            or self._settings.has_styles_to_check()
            or not all(os.path.isfile(bibfile.path) for bibfile in self._settings.files)
            or Path(app.outdir, LEDGER_NAME).exists()
        )

    def expect_page(self, app: Sphinx, doctree: nodes.document, docname: str) -> None:
        """Note that Sphinx is about to write a page, so that ``finish`` can check that it did."""
        if self._ledger:
            self._ledger.expect(docname, builders.output_file(app.builder, docname))

    def finish(self, app: Sphinx, error: Exception | None) -> None:
        """Restore the garbage collector and, if the build succeeded, record the written pages."""
        if self._gc_throttle:
            self._gc_throttle.restore()
            self._gc_throttle = None
        if self._ledger and not error:
            self._ledger.close()


def _resolve(app: Sphinx, settings: Settings) -> tuple[dict[str, str], dict[str, str]]:
    """Resolve all citations, store the result in the domain and log the warnings.

    Return two dicts of digests for finding stale pages: one by docname, and one by heading
    (``DOCNAME#ID``). A page's digest is "" if it has no output from this extension.
    """
    from .writing.copies import Originals
    from .writing.heading_copies import update_headings
    from .writing.linked_files import copy_downloads
    from .writing.math_guard import MathGuard

    domain = domain_of(app.env)
    domain.builder = app.builder
    domain.resolution = resolution = _resolution(app, settings)
    guard = MathGuard(app.config) if app.builder.format == "html" else None
    domain.originals = Originals(domain.pages, resolution, guard)
    for problem in resolution.problems:
        log(problem)
    domain.downloads = copy_downloads(resolution.files, app.builder)
    headings = update_headings(app.env, domain.pages, resolution, app.builder.format == "html")
    digests = {}
    for docname, page in domain.pages.items():
        exports = (resolution.exports.get(key) for key in page.linked_keys)
        inputs = (
            resolution.page_digest(docname),
            [domain.downloads.get(file) for file in resolution.files.get(docname, ())],
            [(export.key, export.target) for export in exports if export],
            _todo_digests(domain.pages, resolution) if page.lists_todos else [],
            list(map(resolution.page_digest, sorted(domain.pages))) if page.quotes_pages else [],
        )
        digests[docname] = digest((code_digest(), inputs)) if any(inputs) else ""
    return digests, headings


def _todo_digests(pages: Mapping[str, StoredPage], resolution: Resolution) -> list[str]:
    """Return the digests of the pages with citations in a ``todo``, which ``todolist`` repeats."""
    return [
        resolution.page_digest(docname)
        for docname, page in sorted(pages.items())
        if any(builders.TODO in item.only for item in page.outline.items)
    ]


def _resolution(app: Sphinx, settings: Settings) -> Resolution:
    """Call ``resolve_project`` with the outlines of all pages, for the current builder."""
    # Imported here, so that a project that cites nothing does not pay for the import.
    from ..resolve import resolve_project

    builder = app.builder
    folder = Path(app.doctreedir, "refsection")
    build = Build(
        app.config.root_doc,
        cache(partial(builders.holds, builder)),
        Cache(folder / f"{builder.name}.cache"),
        Cache(folder / "styles.cache"),
        builders.merges_pages(builder),
        settings.tooltips and builders.supports_javascript(builder),
        builders.appendices(builder),
        partial(_show_progress, app.verbosity, bool(settings.bibfiles)),
    )
    outlines = {docname: page.outline for docname, page in domain_of(app.env).pages.items()}
    progress = progress_message(_RESOLVING) if settings.bibfiles else nullcontext()
    with progress, collector_paused(long_lived=True):
        return resolve_project(outlines, settings, build, domain_of(app.env).addon)


def _show_progress(verbosity: int, interrupts: bool, task: str, steps: int) -> Iterator[int]:
    """Yield the numbers in ``range(steps)`` while showing Sphinx's progress line for *task*.

    Set *interrupts* if the cursor is still on the line "resolving citations...". That line is then
    ended first, and printed again afterwards.
    """
    if interrupts:
        logger.info("")
    yield from status_iterator(
        range(steps), f"{task}... ", "darkgreen", steps, verbosity, lambda i: f"{i + 1} of {steps}"
    )
    if interrupts:
        logger.info(f"{_RESOLVING}... ", nonl=True, color="bold")


@contextmanager
def collector_paused(long_lived: bool = False) -> Iterator[None]:
    """Pause the garbage collector, for code that creates many objects that all stay alive.

    Pass *long_lived* if the objects last for the whole build, to move them to the collector's
    oldest generation. Do not pass it for a page's nodes, which would then never be collected.
    """
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if long_lived and not gc.get_freeze_count():
            gc.freeze()
            gc.unfreeze()
        if was_enabled:
            gc.enable()


class GcThrottle:
    """A raised threshold for the garbage collector, in force from creation until ``restore``.

    The collector should run less often, because each run walks every resolved citation.
    """

    def __init__(self) -> None:
        self._original = gc.get_threshold()
        if self._original[0]:  # Zero means that someone has switched the collector off.
            gc.set_threshold(max(self._original[0], 20_000), *self._original[1:])

    def restore(self) -> None:
        gc.set_threshold(*self._original)
