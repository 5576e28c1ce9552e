"""The Sphinx side: settings, roles, directives, the events of a build, and the writers."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.util.typing import ExtensionMetadata

from .. import __version__
from ..cache import code_digest
from ..problems import Problem, ProblemKind
from . import assets
from .build import Builds
from .domain import CiteDomain, FootnoteDomain, RefsectionDomain
from .integrations import jupyter_book
from .log import log
from .placeholders import DetachTodos, StampPlaceholders
from .reading.directives import DIRECTIVES
from .reading.free_names import take_free_names
from .reading.list_headings import ArrangeHeadings, UnnumberListSections
from .reading.myst import extend_myst
from .reading.outline import OutlinePage
from .reading.roles import SHORT_ROLES, CiteRole, count_role
from .settings import conf_locator, declare_settings
from .writing import fill_steps, html_visitors, latex_visitors

_BIBTEX_EXTENSION = "sphinxcontrib.bibtex"
_BIBTEX_EXTENSION_ROLES = ("cite", "footcite")


def setup(app: Sphinx) -> ExtensionMetadata:
    """Register the extension with Sphinx. The calls are in the order of a build's phases."""
    app.require_sphinx((7, 4))
    builds = Builds()

    declare_settings(app)
    # Late, so that other extensions may still change the settings, but before Sphinx's check.
    app.connect("config-inited", builds.read_settings, priority=790)

    # Reading
    app.add_domain(RefsectionDomain)
    app.connect("config-inited", _add_cite_roles)
    app.add_role("count-bib-entries", count_role)
    for name, directive in DIRECTIVES.items():
        app.add_directive(name, directive)
    app.connect("env-before-read-docs", take_free_names, priority=999)
    app.connect("builder-inited", extend_myst)
    app.add_transform(ArrangeHeadings)
    app.add_transform(StampPlaceholders)
    app.add_transform(OutlinePage)
    app.add_transform(DetachTodos)
    app.add_transform(UnnumberListSections)

    # Resolving
    app.connect("env-get-updated", builds.resolve)
    unnumbered = jupyter_book.UnnumberedEntries()  # Sphinx numbers sections at priority 500.
    app.connect("env-get-updated", unnumbered.hide, priority=499)
    app.connect("env-get-updated", unnumbered.show, priority=501)

    # Writing
    app.add_post_transform(fill_steps.FillBeforeSidenotes)
    app.add_post_transform(fill_steps.FillBeforeThemes)
    app.add_post_transform(fill_steps.FillPlaceholders)
    app.connect("doctree-resolved", fill_steps.fill_copies, priority=900)
    app.add_post_transform(jupyter_book.MarkListsAfterPages)
    app.add_post_transform(jupyter_book.MoveListsAfterPages)
    _add_nodes(app, html=html_visitors.VISITORS, latex=latex_visitors.VISITORS)
    app.add_css_file(assets.STYLESHEET)
    app.add_latex_package(assets.LATEX_PACKAGE, after_hyperref=True)
    # Not "write-started", which Sphinx 7.4 does not emit for LaTeX and singlehtml.
    app.connect("env-updated", assets.copy_files)
    app.connect("html-page-context", assets.add_script)
    app.connect("html-page-context", assets.ask_for_mathjax, priority=400)  # Before Sphinx's own.
    app.connect("doctree-resolved", builds.expect_page)
    app.connect("build-finished", builds.finish)

    return {
        "version": __version__,
        # Outlines are pickled with the environment, and any change of code may change them.
        "env_version": int(code_digest(), 16),
        "parallel_read_safe": True,
        "parallel_write_safe": True,
    }


def _add_cite_roles(app: Sphinx, config: Config) -> None:
    """Add the citation roles and domains, except those that sphinxcontrib-bibtex has taken.

    This runs after all extensions are loaded.
    """
    for domain in (CiteDomain, FootnoteDomain):
        if domain.name not in app.registry.domains:
            app.add_domain(domain)
    for name, form in SHORT_ROLES.items():
        if not (_BIBTEX_EXTENSION in app.extensions and name in _BIBTEX_EXTENSION_ROLES):
            app.add_role(name, CiteRole(form))
    extension = app.extensions.get(_BIBTEX_EXTENSION)
    if extension and extension.module.__name__ == _BIBTEX_EXTENSION and config.refsection_bibfiles:
        message = (
            f"{_BIBTEX_EXTENSION} is loaded too, so :cite: is its role and does not read "
            "refsection_bibfiles; remove it from extensions, or in a Jupyter Book remove "
            "bibtex_bibfiles"
        )
        location = conf_locator(Path(app.confdir, "conf.py"))("refsection_bibfiles")
        log(Problem(ProblemKind.SETTING, message, location, info=True))


def _add_nodes(app: Sphinx, **formats: Any) -> None:
    """Register node classes. Each keyword is an output format, with its visitors by node class."""
    node_classes = dict.fromkeys(node for table in formats.values() for node in table)
    for node in node_classes:
        visitors = {name: table[node] for name, table in formats.items() if node in table}
        app.add_node(node, **visitors)
