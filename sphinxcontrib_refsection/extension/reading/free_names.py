"""The roles and directives that are added only if nothing else has taken their names."""

from __future__ import annotations

from docutils import nodes
from docutils.parsers.rst import roles
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective, is_directive_registered, is_role_registered

from ...problems import Problem, ProblemKind
from ...records.outline import Mistake
from .directives import definition_node
from .locations import source_location
from .roles import BIBLATEX_ROLES, CiteRole

MIGRATION_HINTS = {
    "bibliography": "write print-bibliography in its place, and name files in refsection_bibfiles",
    "footbibliography": "delete it, since :footcite: places its own footnotes",
}
"""For each directive of sphinxcontrib-bibtex, the advice to give to an author who uses it."""


class MigrationHintDirective(SphinxDirective):
    """A stand-in for a directive of sphinxcontrib-bibtex, which only says what to write instead."""

    optional_arguments = 1  # With no option_spec, any options become part of this argument.
    final_argument_whitespace = True
    has_content = True

    def run(self) -> list[nodes.Node]:
        name = self.name.lower()
        message = (
            f"{name} is a directive of sphinxcontrib-bibtex; {MIGRATION_HINTS[name]}, or keep it "
            "and add 'sphinxcontrib_refsection.compat' to extensions"
        )
        location = source_location(self.state.document.reporter, self.lineno)
        return [definition_node(Mistake((), Problem(ProblemKind.OPTION, message, location)))]


def take_free_names(app: Sphinx, *event_arguments: object) -> None:
    """Add BibLaTeX's role names, and stand-ins for the directives of sphinxcontrib-bibtex.

    A name that is already registered is skipped. Call this as late as possible, since Sphinx warns
    when another extension registers the same name afterwards.
    """
    for name, form in BIBLATEX_ROLES.items():
        is_canonical = name in roles._role_registry  # type: ignore[attr-defined]
        if not (is_role_registered(name) or is_canonical):
            app.add_role(name, CiteRole(form))
    for name in MIGRATION_HINTS:
        if not is_directive_registered(name):
            app.add_directive(name, MigrationHintDirective)
