"""Gives the language server esbonio all citation keys to complete. Other builds skip this work."""

from __future__ import annotations

from typing import Any

from docutils.parsers.rst import roles
from sphinx.application import Sphinx

from ...records.outline import ResourceItem
from ...records.settings import Settings
from ..domain import domain_of
from ..reading.free_names import take_free_names
from ..reading.roles import CiteRole


def connect_esbonio(app: Sphinx, settings: Settings) -> None:
    """Connect our event handlers, if this is the application that esbonio runs for an editor."""
    if not hasattr(getattr(app, "esbonio", None), "create_role_target_provider"):
        return

    def offer_keys(app: Sphinx, error: Exception | None) -> None:
        domain_of(app.env).editor_keys = _all_keys(app, settings)

    def withdraw_keys(app: Sphinx, error: Exception | None) -> None:
        domain_of(app.env).editor_keys = ()

    # esbonio lists the domains' roles at 998, and stores all roles at 999.
    app.connect("builder-inited", _declare_roles, priority=998)
    # It asks the domains for their objects at 500, by when objects.inv has been written.
    app.connect("build-finished", offer_keys, priority=499)
    app.connect("build-finished", withdraw_keys, priority=501)


def _declare_roles(app: Any) -> None:
    """Tell esbonio that the targets of our citation roles are citation keys."""
    provider = app.esbonio.create_role_target_provider(
        "objects", obj_types=["refsection:key"], projects=None
    )
    take_free_names(app)
    named = dict(roles._roles)  # type: ignore[attr-defined]
    for domain in app.env.domains.values():
        named |= {f"{domain.name}:{name}": role for name, role in domain.roles.items()}
    for name, role in named.items():
        if isinstance(role, CiteRole):
            app.esbonio.add_role(name, role, [provider])


def _all_keys(app: Sphinx, settings: Settings) -> list[str]:
    """Return the keys of all refsections, since esbonio has one list for a whole project."""
    from ...resolve.refsections import Refsection, Structure
    from ...resolve.sources import load_libraries

    items = (item for page in domain_of(app.env).pages.values() for item in page.outline.items)
    resources = [item for item in items if isinstance(item, ResourceItem)]
    whole_project = Refsection("", None, resources=resources)
    libraries, _ = load_libraries(Structure([whole_project], [], [], [], {}, [], []), settings)
    return libraries[whole_project.id].keys()
