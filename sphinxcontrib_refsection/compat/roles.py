"""The ``cite`` and ``footcite`` roles and domains."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, ClassVar

from docutils import nodes
from docutils.parsers.rst.states import Inliner

from ..extension.domain import CiteDomain
from ..extension.log import log
from ..extension.placeholders import ITEM, PROBLEMS
from ..extension.reading.roles import CiteRole
from ..problems import Problem, ProblemKind, unknown
from ..records.outline import NOCITE, Cite
from ..styles.forms import FIELD_FORM, Variant
from .records import FOOT_FORMS, ROLE_FORMS, OldCite, StyleNames

if TYPE_CHECKING:
    from sphinx.util.typing import RoleFunction


class _CompatRole(CiteRole):
    """A sphinxcontrib-bibtex role. It cites in our closest form, and records its own name too."""

    def __init__(self, form: str, role_name: str, fault: str = "") -> None:
        super().__init__(form)
        self.role_name = role_name
        self._fault = fault

    def __call__(
        self,
        name: str,
        rawtext: str,
        text: str,
        lineno: int,
        inliner: Inliner,
        /,
        options: Mapping[str, Any] | None = None,
        content: Sequence[str] = (),
    ) -> tuple[list[nodes.Node], list[nodes.system_message]]:
        result, messages = super().__call__(name, rawtext, text, lineno, inliner, options, content)
        node = result[0]
        if isinstance(node, nodes.Element) and (cite := node.get(ITEM)):
            config = inliner.document.settings.env.config
            node[ITEM] = self.amend(cite._replace(addon=OldCite(self.role_name)), config)
            if self._fault:
                node[PROBLEMS].append(Problem(ProblemKind.OPTION, self._fault, cite.location))
        return result, messages

    def amend(self, cite: Cite, config: Any) -> Cite:
        """Return *cite* with this role's options added: capitals, full author list and brackets."""
        role_form = ROLE_FORMS[self.role_name]
        cite = cite._replace(variant=Variant(role_form.capital, role_form.all_names))
        if role_form.bracketed and self.form != "p":
            return cite._replace(settings=(("left", "("), ("right", ")"), *cite.settings))
        return cite


class FootRole(_CompatRole):
    """One of the ``footcite`` roles."""

    def __init__(self, role_name: str, fault: str = "") -> None:
        super().__init__("foot", role_name, fault)

    def amend(self, cite: Cite, config: Any) -> Cite:
        style = StyleNames(
            config.bibtex_default_style, "", config.bibtex_foot_reference_style, "foot"
        )
        # Our styles have no form for names followed by a footnote, so a refsection's style must
        # not handle the textual roles.
        is_textual = ROLE_FORMS[self.role_name].shows == "textual"
        return cite._replace(
            addon=OldCite(self.role_name, style), form="footcite" if is_textual else cite.form
        )


class CompatCiteDomain(CiteDomain):
    """The ``cite`` domain, with sphinxcontrib-bibtex's roles added to ours."""

    roles: ClassVar[dict[str, Any]] = {
        **CiteDomain.roles,
        **{name: _CompatRole(form.native, name) for name, form in ROLE_FORMS.items()},
        "empty": CiteRole(NOCITE),
    }

    @property
    def citations(self) -> tuple[()]:
        """Warn that sphinxcontrib-bibtex's ``citations`` data is not available, and return ``()``.

        Without the warning, a project's code that reads the data would silently do nothing.
        """
        message = (
            "code reads 'citations' of sphinxcontrib-bibtex's domain, which is always empty here; "
            "remove that code, or have it look for the class refsection-entry"
        )
        log(Problem(ProblemKind.USER_CODE, message))
        return ()

    def role(self, name: str) -> RoleFunction | None:
        if name in self.roles or name.startswith(FIELD_FORM):
            return super().role(name)
        return _CompatRole("p", "p", unknown("citation form", name, self.roles))


class FootCiteDomain(CiteDomain):
    """The ``footcite`` domain."""

    name = "footcite"
    label = "Footnote citations"
    roles: ClassVar[dict[str, Any]] = {name: FootRole(name) for name in FOOT_FORMS}

    def role(self, name: str) -> RoleFunction | None:
        if name in self.roles:
            return super().role(name)
        return FootRole("p", unknown("citation form", name, self.roles))
