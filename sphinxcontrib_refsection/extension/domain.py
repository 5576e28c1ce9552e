"""The Sphinx domains: ``refsection`` stores the outlines, and the others only provide roles."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence, Set
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, ClassVar, cast

from docutils import nodes
from sphinx.addnodes import pending_xref
from sphinx.builders import Builder
from sphinx.domains import Domain, ObjType
from sphinx.environment import BuildEnvironment
from sphinx.roles import XRefRole
from sphinx.util.nodes import make_refnode

from ..styles.forms import FORM_VARIANTS, FORMS, Variant
from .reading.roles import SHORT_ROLES, CiteRole
from .reading.stored_page import StoredPage

if TYPE_CHECKING:
    from sphinx.util.typing import RoleFunction

    from ..records.results import LocalFile, Resolution
    from ..resolve.project import Addon
    from .writing.copies import Originals


class CiteDomain(Domain):
    """The domain of roles such as ``:cite:t:``. Not added if another extension has ``cite``."""

    name = "cite"
    label = "Citations"
    roles: ClassVar[dict[str, Any]] = {
        **{form: CiteRole(form) for form in FORMS},
        **{name: CiteRole(role.form, role.variant) for name, role in FORM_VARIANTS.items()},
    }

    def role(self, name: str) -> RoleFunction | None:
        role = self.roles.get(name)
        if role is None:
            return CiteRole(name)  # A field, a style's own form, or a typo that is reported later.
        # Sphinx's wrapper would hide the options that a derived role may set.
        return cast("RoleFunction", role) if isinstance(role, CiteRole) else super().role(name)

    def merge_domaindata(self, docnames: Set[str], otherdata: dict[str, Any]) -> None:
        pass

    def resolve_any_xref(self, *args: Any, **kwargs: Any) -> list[tuple[str, nodes.reference]]:
        return []


class FootnoteDomain(CiteDomain):
    """The domain of ``:footcite:t:`` and ``:footcite:p:``.

    It is not added if another extension has a ``footcite`` domain.
    """

    name = "footcite"
    label = "Footnote citations"
    roles: ClassVar[dict[str, Any]] = {
        "p": CiteRole("foot"),
        "t": CiteRole("foot", Variant(names_first=True)),
    }

    def role(self, name: str) -> RoleFunction | None:
        return super().role(name) if name in self.roles else None


class RefsectionDomain(CiteDomain):
    """The domain that stores the outline of every page, and exports entries to intersphinx."""

    name = "refsection"
    label = "Bibliography"
    object_types: ClassVar[dict[str, ObjType]] = {"entry": ObjType("bibliography entry", "entry")}
    roles: ClassVar[dict[str, Any]] = {
        **CiteDomain.roles,
        **{name: CiteRole(SHORT_ROLES[name]) for name in ("cite", "footcite", "nocite")},
        "entry": XRefRole(innernodeclass=nodes.inline, warn_dangling=True),
    }
    initial_data: ClassVar[dict[str, Any]] = {"pages": {}}

    resolution: Resolution | None = None
    """The result of the current build. Domains are not pickled, so it may hold users' functions."""
    builder: Builder | None = None
    originals: Originals | None = None
    downloads: Mapping[LocalFile, str] = MappingProxyType({})
    """The path under _downloads of each linked file that has been copied."""
    addon: Addon | None = None
    """The add-on, such as ``compat``, that takes part in resolving. Its extension sets this."""
    editor_keys: Sequence[str] = ()
    """The keys that ``get_objects`` offers to esbonio. This is empty unless esbonio is asking."""

    @property
    def pages(self) -> dict[str, StoredPage]:
        return cast("dict[str, StoredPage]", self.data["pages"])

    def clear_doc(self, docname: str) -> None:
        self.pages.pop(docname, None)

    def merge_domaindata(self, docnames: Set[str], otherdata: dict[str, Any]) -> None:
        for docname in docnames & otherdata["pages"].keys():
            self.pages[docname] = otherdata["pages"][docname]

    def get_objects(self) -> Iterator[tuple[str, str, str, str, str, int]]:
        for key in self.editor_keys:
            yield key, key, "key", self.env.config.root_doc, "", -1
        if not self.resolution:
            return
        from .writing.math_guard import MathGuard

        guard = MathGuard(self.env.config)  # Other projects print these titles.
        for key, title, target in self.resolution.exports.values():
            # Priority -1 hides the object from search, which already finds the entry's text.
            yield key, guard.defuse(title), "entry", target.docname, target.anchor, -1

    def resolve_xref(
        self,
        env: BuildEnvironment,
        fromdocname: str,
        builder: Builder,
        typ: str,
        target: str,
        node: pending_xref,
        contnode: nodes.Element,
    ) -> nodes.reference | None:
        export = self.resolution.exports.get(target) if self.resolution else None
        if export is None:
            return None
        docname, anchor, _ = export.target
        return make_refnode(builder, fromdocname, docname, anchor, contnode)

    def resolve_any_xref(
        self,
        env: BuildEnvironment,
        fromdocname: str,
        builder: Builder,
        target: str,
        node: pending_xref,
        contnode: nodes.Element,
    ) -> list[tuple[str, nodes.reference]]:
        # MyST tries every domain for `[](name)`, where a key must not clash with a page or label.
        if node.get("reftype") != "any":
            return []
        link = self.resolve_xref(env, fromdocname, builder, "entry", target, node, contnode)
        return [("refsection:entry", link)] if link else []


def domain_of(env: BuildEnvironment) -> RefsectionDomain:
    return cast(RefsectionDomain, env.get_domain(RefsectionDomain.name))
