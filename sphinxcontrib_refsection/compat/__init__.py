"""The extension that takes the place of ``sphinxcontrib.bibtex`` in ``extensions``.

If sphinxcontrib-bibtex is not installed, importing this module also makes its style modules
importable.
"""

from __future__ import annotations

import sys
from pathlib import Path

from docutils.parsers.rst.directives import directive as find_directive
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.environment import BuildEnvironment
from sphinx.extension import Extension
from sphinx.util.typing import ExtensionMetadata

from .. import __version__
from ..extension.domain import domain_of
from ..extension.log import info_filters, log
from ..extension.reading.roles import CiteRole
from ..extension.settings import conf_locator
from ..problems import Problem, ProblemKind
from ..records.outline import NOCITE, Cite, Listing
from ..styles.forms import DEFAULT_FORM
from .directives import BibliographyDirective, FootBibliographyDirective
from .old_api import BIBTEX_PACKAGE, install_stand_ins, is_stand_in
from .roles import CompatCiteDomain, FootCiteDomain, FootRole
from .settings import changed_styles, copy_settings, declare_settings
from .transforms import AddPdfHeadings, PreparePage, ResolveAnyRoles
from .warning_filter import WarningFilter

_BIBTEX_VERSION = "2.7.0"
"""The version of sphinxcontrib-bibtex that we imitate, and report to ``needs_extensions``."""
_DIRECTIVES = {"bibliography": BibliographyDirective, "footbibliography": FootBibliographyDirective}
_METADATA: ExtensionMetadata = {
    "version": __version__,
    "parallel_read_safe": True,
    "parallel_write_safe": True,
}


install_stand_ins()


def setup(app: Sphinx) -> ExtensionMetadata:
    """Set up the extension, or warn if another extension already owns the ``cite`` domain."""
    app.setup_extension("sphinxcontrib_refsection")
    cite_domain = app.registry.domains.get(CompatCiteDomain.name)
    if cite_domain is None:
        _take_over(app)
    elif cite_domain is not CompatCiteDomain:
        other = BIBTEX_PACKAGE if BIBTEX_PACKAGE in app.extensions else cite_domain.__module__
        message = (
            f"{other} was loaded first and keeps its roles and directives, so {__package__} does "
            "nothing; put that first in extensions, or uninstall the other"
        )
        log(
            Problem(
                ProblemKind.SETTING,
                message,
                conf_locator(Path(app.confdir, "conf.py"))("extensions"),
            )
        )
    return _METADATA.copy()


def _take_over(app: Sphinx) -> None:
    """Register sphinxcontrib-bibtex's settings, roles and directives, and our event handlers."""
    # From now on, a theme or extension that asks for sphinxcontrib-bibtex gets this module.
    app.extensions[BIBTEX_PACKAGE] = Extension(
        BIBTEX_PACKAGE, sys.modules[__name__], **{**_METADATA, "version": _BIBTEX_VERSION}
    )
    declare_settings(app)
    app.add_domain(CompatCiteDomain)
    app.add_domain(FootCiteDomain)
    app.add_role("cite", CiteRole(DEFAULT_FORM))
    app.add_role("footcite", FootRole("p"))
    for name, directive in _DIRECTIVES.items():
        app.add_directive(name, directive)
    app.add_transform(PreparePage)
    app.add_post_transform(ResolveAnyRoles)
    app.add_post_transform(AddPdfHeadings)
    app.connect("config-inited", _read_settings, priority=780)  # Just before ours are read.
    app.connect("builder-inited", _adopt_directives, priority=900)
    app.connect("env-get-updated", _install_addon, priority=400)  # Before citations are resolved.
    app.connect("env-get-updated", _check_referencing)
    app.connect("env-get-updated", _report_ignored_styles)
    app.connect("env-get-updated", _filter_warnings, priority=400)
    app.connect("build-finished", lambda app, error: info_filters.clear(), priority=900)


def _read_settings(app: Sphinx, config: Config) -> None:
    problems = copy_settings(app, config)
    is_real = BIBTEX_PACKAGE not in sys.modules or not is_stand_in(sys.modules[BIBTEX_PACKAGE])
    conf = Path(app.confdir, "conf.py")
    # Jupyter Book has no conf.py, and always lists sphinxcontrib-bibtex as an extension.
    if BIBTEX_PACKAGE in config.extensions and is_real and conf.is_file():
        message = (
            f"{BIBTEX_PACKAGE} is not loaded, since {__package__} takes its place; "
            "remove it from extensions"
        )
        location = conf_locator(conf)("extensions")
        problems.append(Problem(ProblemKind.SETTING, message, location, info=True))
    for problem in problems:
        log(problem)


def _adopt_directives(app: Sphinx) -> None:
    """Make a project's subclasses of sphinxcontrib-bibtex's directives inherit from ours too.

    This is needed only when the real sphinxcontrib-bibtex is installed.
    """
    for name, ours in _DIRECTIVES.items():
        registered = find_directive(name, None, None)[0]  # type: ignore[arg-type]
        bases: tuple[type, ...] = getattr(registered, "__mro__", ())
        bibtex_bases = (
            base
            for base in bases
            if getattr(base, "__module__", "").startswith(f"{BIBTEX_PACKAGE}.")
        )
        if original := next(bibtex_bases, None):
            combined = type(ours.__name__, (ours, original), {})
            adopted = (
                ours
                if registered is original
                else type(bases[0].__name__, (bases[0], combined), {})
            )
            app.add_directive(name, adopted, override=True)


def _install_addon(app: Sphinx, env: BuildEnvironment) -> list[str]:
    """Turn on ``CompatAddon`` if any page uses sphinxcontrib-bibtex's roles or directives.

    Other projects never import it, because it imports pybtex, which is slow.
    """
    domain = domain_of(env)
    items = (item for page in domain.pages.values() for item in page.outline.items)
    if any(isinstance(item, Cite | Listing) and item.addon for item in items):
        from .addon import CompatAddon

        domain.addon = CompatAddon()
    return []


def _filter_warnings(app: Sphinx, env: BuildEnvironment) -> list[str]:
    """Install the filter that downgrades warnings which sphinxcontrib-bibtex would not give."""
    markup_locations = (
        item.location
        for page in domain_of(env).pages.values()
        for item in page.outline.items
        if isinstance(item, Cite | Listing)
        # ``cite`` and ``cite:empty`` are served by our own roles.
        and (item.addon or (isinstance(item, Cite) and item.form in (DEFAULT_FORM, NOCITE)))
    )
    info_filters[:] = [WarningFilter(app.config, markup_locations).is_only_info]
    return []


def _check_referencing(app: Sphinx, env: BuildEnvironment) -> list[str]:
    """Warn if ``bibtex_reference_style`` or ``bibtex_foot_reference_style`` cannot be applied.

    The check runs late, because a style may be registered as late as ``builder-inited``.
    """
    for setting, default in (("reference_style", "label"), ("foot_reference_style", "foot")):
        name = app.config[f"bibtex_{setting}"]
        if name != default:
            from .citations import find_citation_format

            _, fault = find_citation_format(name, default)
            if fault:
                location = conf_locator(Path(app.confdir, "conf.py"))(f"bibtex_{setting}")
                log(Problem(ProblemKind.SETTING, f"bibtex_{setting}: {fault}", location))
    return []


def _report_ignored_styles(app: Sphinx, env: BuildEnvironment) -> list[str]:
    """Tell the user when sphinxcontrib-bibtex's style settings have no effect on a list.

    ``bibtex_default_style`` and ``bibtex_reference_style`` do not apply to ``print-bibliography``
    or to automatic lists. Those stay numeric until ``refsection_style`` is set.
    """
    config = app.config
    items = (item for page in domain_of(env).pages.values() for item in page.outline.items)
    has_our_lists = any(isinstance(item, Listing) and not item.addon for item in items)
    if (has_our_lists or config.refsection_auto_print) and config.refsection_style == "numeric":
        for name in changed_styles(config):
            message = (
                f"{name} does not apply to works that print-bibliography or an automatic list "
                "prints; set refsection_style for those, such as 'apa' or 'pybtex:unsrt'"
            )
            location = conf_locator(Path(app.confdir, "conf.py"))(name)
            log(Problem(ProblemKind.SETTING, message, location, info=True))
    return []
