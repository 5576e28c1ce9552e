"""Takes the place of ``sphinxcontrib.bibtex`` in ``extensions``.

Importing this also makes that package's style modules importable where it is not installed.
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
from .old_api import PEER, is_stand_in, offer_stand_ins
from .roles import FootCiteDomain, FootRole, OldCiteDomain
from .settings import changed_styles, declare_settings, hand_on_settings
from .transforms import HeadBareLists, PreparePage, SettleAnyRoles
from .warning_filter import WarningFilter

_PEER_VERSION = "2.7.0"
"""Whose behaviour this has, for ``needs_extensions``."""
_DIRECTIVES = {"bibliography": BibliographyDirective, "footbibliography": FootBibliographyDirective}
_METADATA: ExtensionMetadata = {
    "version": __version__,
    "parallel_read_safe": True,
    "parallel_write_safe": True,
}


offer_stand_ins()


def setup(app: Sphinx) -> ExtensionMetadata:
    """Sphinx's entry point."""
    app.setup_extension("sphinxcontrib_refsection")
    holder = app.registry.domains.get(OldCiteDomain.name)
    if holder is None:
        _take_over(app)
    elif holder is not OldCiteDomain:
        other = PEER if PEER in app.extensions else holder.__module__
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
    # A theme or an extension that asks for the old one from now on is served by this.
    app.extensions[PEER] = Extension(
        PEER, sys.modules[__name__], **{**_METADATA, "version": _PEER_VERSION}
    )
    declare_settings(app)
    app.add_domain(OldCiteDomain)
    app.add_domain(FootCiteDomain)
    app.add_role("cite", CiteRole(DEFAULT_FORM))
    app.add_role("footcite", FootRole("p"))
    for name, directive in _DIRECTIVES.items():
        app.add_directive(name, directive)
    app.add_transform(PreparePage)
    app.add_post_transform(SettleAnyRoles)
    app.add_post_transform(HeadBareLists)
    app.connect("config-inited", _read_settings, priority=780)  # Just before ours are read.
    app.connect("builder-inited", _adopt_directives, priority=900)
    app.connect("env-get-updated", _take_part, priority=400)  # Before citations are resolved.
    app.connect("env-get-updated", _check_referencing)
    app.connect("env-get-updated", _mention_lost_styles)
    app.connect("env-get-updated", _filter_warnings, priority=400)
    app.connect("build-finished", lambda app, error: info_filters.clear(), priority=900)


def _read_settings(app: Sphinx, config: Config) -> None:
    problems = hand_on_settings(app, config)
    is_real = PEER not in sys.modules or not is_stand_in(sys.modules[PEER])
    conf = Path(app.confdir, "conf.py")
    # Jupyter Book has no conf.py, and names the old extension whatever its user does.
    if PEER in config.extensions and is_real and conf.is_file():
        message = (
            f"{PEER} is not loaded, since {__package__} takes its place; remove it from extensions"
        )
        location = conf_locator(conf)("extensions")
        problems.append(Problem(ProblemKind.SETTING, message, location, info=True))
    for problem in problems:
        log(problem)


def _adopt_directives(app: Sphinx) -> None:
    """Has a subclass of the old package's directive, where that is installed, build on ours."""
    for name, ours in _DIRECTIVES.items():
        theirs = find_directive(name, None, None)[0]  # type: ignore[arg-type]
        bases: tuple[type, ...] = getattr(theirs, "__mro__", ())
        of_peer = (base for base in bases if getattr(base, "__module__", "").startswith(f"{PEER}."))
        if old := next(of_peer, None):
            between = type(ours.__name__, (ours, old), {})
            adopted = ours if theirs is old else type(bases[0].__name__, (bases[0], between), {})
            app.add_directive(name, adopted, override=True)


def _take_part(app: Sphinx, env: BuildEnvironment) -> list[str]:
    """Offer our add-on, if any page has the old markup. Loading it loads pybtex."""
    domain = domain_of(env)
    items = (item for page in domain.pages.values() for item in page.outline.items)
    if any(isinstance(item, Cite | Listing) and item.addon for item in items):
        from .addon import OldMarkup

        domain.addon = OldMarkup()
    return []


def _filter_warnings(app: Sphinx, env: BuildEnvironment) -> list[str]:
    old_markup = (
        item.location
        for page in domain_of(env).pages.values()
        for item in page.outline.items
        if isinstance(item, Cite | Listing)
        # ``cite`` and ``cite:empty`` are served by our own roles.
        and (item.addon or (isinstance(item, Cite) and item.form in (DEFAULT_FORM, NOCITE)))
    )
    info_filters[:] = [WarningFilter(app.config, old_markup).is_only_info]
    return []


def _check_referencing(app: Sphinx, env: BuildEnvironment) -> list[str]:
    """Waits until now, since a style may be registered as late as ``builder-inited``."""
    for setting, usual in (("reference_style", "label"), ("foot_reference_style", "foot")):
        name = app.config[f"bibtex_{setting}"]
        if name != usual:
            from .citations import find_look

            if fault := find_look(name, usual)[1]:
                location = conf_locator(Path(app.confdir, "conf.py"))(f"bibtex_{setting}")
                log(Problem(ProblemKind.SETTING, f"bibtex_{setting}: {fault}", location))
    return []


def _mention_lost_styles(app: Sphinx, env: BuildEnvironment) -> list[str]:
    """Our lists give plain numbers until a style is chosen, whatever the old settings say."""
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
