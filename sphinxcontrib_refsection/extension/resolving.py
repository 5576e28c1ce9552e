"""Resolves a build's citations, and works out what each page should now show."""

from __future__ import annotations

from contextlib import nullcontext
from functools import cache, partial
from pathlib import Path

from sphinx.application import Sphinx
from sphinx.util.display import progress_message

from ..resolve.digests import code_digest, digest
from ..resolve.inputs import Build, Settings
from ..resolve.resolution import Resolution
from . import builders, conditions
from .domain import domain_of
from .headings import update_headings
from .log import log
from .memory import collector_paused
from .summary_cache import load_summaries, save_summaries


def resolve(app: Sphinx, settings: Settings) -> dict[str, str]:
    """Returns a digest for every page, which is "" if it shows nothing of ours."""
    domain = domain_of(app.env)
    domain.builder = app.builder
    domain.resolution = resolution = _resolution(app, settings)
    for problem in resolution.problems:
        log(problem)
    headings = update_headings(app.env, domain.pages, resolution)
    digests = {}
    for docname in domain.pages:
        own = resolution.page_digest(docname)
        digests[docname] = digest((code_digest(), headings, own)) if headings or own else ""
    return digests


def _resolution(app: Sphinx, settings: Settings) -> Resolution:
    builder = app.builder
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
