"""Carries one Sphinx application from its settings, through resolving, to its ledger."""

from __future__ import annotations

from contextlib import nullcontext
from functools import cache, partial
from pathlib import Path

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.environment import BuildEnvironment
from sphinx.util.display import progress_message

from ..problems import Problem
from ..resolve.digests import code_digest, digest
from ..resolve.inputs import Build, Settings
from ..resolve.resolution import Resolution
from . import builders, conditions
from .domain import domain_of
from .headings import unnumber_list_sections, update_headings
from .ledger import LEDGER_NAME, Ledger
from .log import log
from .memory import CalmCollector, collector_paused
from .settings import take_settings
from .summary_cache import load_summaries, save_summaries


class Lifecycle:
    _settings: Settings
    _setting_problems: list[Problem]

    def __init__(self, app: Sphinx) -> None:
        self._ledger: Ledger | None = None
        self._written: set[str] = set()
        self._collector: CalmCollector | None = None
        # Late, so that other extensions may still change the settings, but before Sphinx's check.
        app.connect("config-inited", self._read_settings, priority=790)
        app.connect("doctree-read", self._unnumber_list_sections, priority=600)
        app.connect("env-get-updated", self._resolve)
        app.connect("doctree-resolved", self._note_written)
        app.connect("build-finished", self._finish)

    def _read_settings(self, app: Sphinx, config: Config) -> None:
        self._settings, self._setting_problems = take_settings(config, Path(app.confdir))
        config.epub_exclude_files = [*config.epub_exclude_files, LEDGER_NAME]

    def _unnumber_list_sections(self, app: Sphinx, doctree: nodes.document) -> None:
        docname = app.env.docname
        if page := domain_of(app.env).pages.get(docname):
            unnumber_list_sections(app.env.tocs[docname], page)

    def _resolve(self, app: Sphinx, env: BuildEnvironment) -> list[str]:
        """Returns the pages to write again, though they need not be read again."""
        domain = domain_of(env)
        domain.builder = app.builder
        domain.resolution = resolution = self._resolution(app)
        if resolution.exports and not self._collector:
            self._collector = CalmCollector()
        for problem in (*self._setting_problems, *resolution.problems):
            log(problem)
        headings = update_headings(env, domain.pages, resolution)
        if builders.merges_pages(app.builder):
            return []
        digests = {}
        for docname in domain.pages:
            own = resolution.page_digest(docname)
            digests[docname] = digest((code_digest(), headings, own)) if headings or own else ""
        self._written.clear()
        self._ledger = Ledger(Path(app.outdir), app.builder.name, digests)
        return self._ledger.open()

    def _resolution(self, app: Sphinx) -> Resolution:
        builder, settings = app.builder, self._settings
        folder = Path(app.doctreedir, "refsection")
        build = Build(
            app.config.root_doc,
            cache(partial(conditions.holds, builder)),
            builders.merges_pages(builder),
            settings.tooltips and builders.runs_scripts(builder),
            folder,
        )
        outlines = {docname: page.outline for docname, page in domain_of(app.env).pages.items()}
        path = folder / f"{builder.name}.cache"
        remembered = load_summaries(path)
        progress = progress_message("resolving citations") if settings.bibfiles else nullcontext()
        with progress, collector_paused():
            resolution = Resolution(outlines, settings, build, remembered)
        if resolution.summaries.keys() != remembered.keys():
            save_summaries(path, resolution.summaries)
        return resolution

    def _note_written(self, app: Sphinx, doctree: nodes.document, docname: str) -> None:
        self._written.add(docname)

    def _finish(self, app: Sphinx, error: Exception | None) -> None:
        if self._collector:
            self._collector.restore()
            self._collector = None
        if self._ledger and not error:
            self._ledger.close(self._written)
