"""Adds pandoc's citation syntax, ``::: {#refs}`` and front matter fields to MyST.

Neither myst-parser nor myst-nb takes plug-ins, so the function that makes their parser is wrapped.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import wraps
from importlib import import_module
from typing import TYPE_CHECKING, Any, cast

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.transforms.post_transforms import SphinxPostTransform

from ...problems import Location, Problem, ProblemKind
from ...records.outline import Cite, Mention
from ...styles.forms import DEFAULT_FORM
from ..domain import domain_of
from ..placeholders import ITEM, NOTE, PROBLEMS, definition, is_stamped, slot_of
from .front_matter import FrontMatter
from .locations import source_location
from .pandoc_syntax import REFS_TOKEN, TOKEN, TypedCitation, citation_rule, refs_rule
from .roles import TIE

if TYPE_CHECKING:
    from markdown_it import MarkdownIt
    from markdown_it.rules_block import StateBlock
    from markdown_it.rules_inline import StateInline
    from markdown_it.token import Token
    from markdown_it.tree import SyntaxTreeNode

_PARSER_MODULES = {
    "myst_parser": ["myst_parser.parsers.sphinx_"],
    "myst_nb": ["myst_parser.parsers.sphinx_", "myst_nb.sphinx_"],
}
_TYPED = "refsection_typed"
"""The attribute that marks a citation in pandoc's syntax. Its first child is the typed text."""
_END_OF_PAGE = "refsection_end_of_page"


def extend_myst(app: Sphinx) -> None:
    """Make myst-parser and myst-nb read pandoc's citations, if the setting for that is on.

    The setting is ``refsection_pandoc_citations``. Only the extensions that are loaded are patched.
    """
    if not app.config.refsection_pandoc_citations:
        return
    app.add_post_transform(RestoreTypedText)
    for extension in _PARSER_MODULES.keys() & app.extensions.keys():
        for name in _PARSER_MODULES[extension]:
            module: Any = import_module(name)
            if not hasattr(module.create_md_parser, TOKEN):
                module.create_md_parser = _extended(module.create_md_parser)


def _extended(create: Callable[..., MarkdownIt]) -> Callable[..., MarkdownIt]:
    """Wrap MyST's parser factory *create*, so that each new parser gets our hooks."""

    @wraps(create)
    def create_md_parser(*args: Any, **kwargs: Any) -> MarkdownIt:
        parser = create(*args, **kwargs)
        _PageHooks(parser).attach()
        return parser

    setattr(create_md_parser, TOKEN, True)
    return create_md_parser


class _PageHooks:
    """The hooks that we add to MyST's parser and renderer for one page."""

    def __init__(self, parser: MarkdownIt) -> None:
        self._parser = parser
        self._renderer = cast(Any, parser.renderer)
        self._myst_render = self._renderer.render
        self._myst_front_matter = self._renderer.render_front_matter
        self._nested: list[TypedCitation] | None = None
        """While a citation is being rendered, the citations nested in its notes. Else ``None``."""
        self._front_matter = FrontMatter(self._renderer, self._location)

    def attach(self) -> None:
        self._parser.inline.ruler.push(TOKEN, self._rule)
        self._parser.block.ruler.before("code", REFS_TOKEN, self._refs_rule, {"alt": ["paragraph"]})
        self._renderer.render = self._render
        self._renderer.render_front_matter = self._render_front_matter  # myst-nb calls this.
        self._renderer.rules |= {
            "render_front_matter": self._render_front_matter,
            f"render_{TOKEN}": self._render_citation,
            f"render_{REFS_TOKEN}": lambda token: self._front_matter.add_refs_list(token.map[0]),
            f"render_{_END_OF_PAGE}": self._finish_page,
        }

    def _is_enabled(self) -> bool:
        """Return whether ``refsection_pandoc_citations`` is on for the page's project.

        MyST stays patched for the whole process, which may build several projects.
        """
        config = self._parser.options["document"].settings.env.config
        return bool(getattr(config, "refsection_pandoc_citations", False))

    def _rule(self, state: StateInline, silent: bool) -> bool:
        return state.src[state.pos] in "@[-" and self._is_enabled() and citation_rule(state, silent)

    def _refs_rule(self, state: StateBlock, start: int, end: int, silent: bool) -> bool:
        return self._is_enabled() and refs_rule(state, start, end, silent)

    def _render(self, tokens: Sequence[Token], *args: Any) -> Any:
        """Render the tokens with MyST, plus a final token that triggers ``_finish_page``."""
        from markdown_it.token import Token

        ending = [Token(_END_OF_PAGE, "", 0)] if self._is_enabled() else []
        return self._myst_render([*tokens, *ending], *args)

    def _finish_page(self, token: SyntaxTreeNode) -> None:
        _restore_typed_text(self._renderer.document, _is_bare_key_to_ignore)
        self._front_matter.apply()

    def _location(self, line: int) -> Location:
        reporter = self._renderer.reporter
        if hasattr(reporter, "get_source_and_line"):  # MyST adds this at the first role.
            return source_location(reporter, line)
        return Location(self._renderer.document["source"], line)

    # Citations

    def _render_citation(self, token: SyntaxTreeNode) -> None:
        """Add the placeholder node for a citation in pandoc's syntax to the page."""
        typed: TypedCitation = token.meta[TOKEN]
        if self._nested is not None:
            self._nested.append(typed)
            self._renderer.render_children(token)
            return
        line = _first_line(token) + typed.lines_before
        location = self._location(line)
        self._nested = []
        node = nodes.inline("", "", nodes.inline())
        with self._renderer.current_node_context(node[0]):
            self._renderer.render_children(token)
        for index, work in enumerate(typed.works):
            for side, source in (("prefix", work.prefix), ("suffix", work.suffix)):
                if source:
                    node += [nodes.Text(" "), note := self._note(source, line)]
                    note[NOTE] = index, side
        if not all(inner.is_bare for inner in self._nested):
            message = "a citation in the note of another is only text; put ; between the works"
            node[PROBLEMS] = [Problem(ProblemKind.CITATION_SYNTAX, message, location)]
        self._nested = None
        mentions = tuple(
            Mention(work.key, without_names=work.without_names) for work in typed.works
        )
        form = "t" if typed.is_bare and not mentions[0].without_names else DEFAULT_FORM
        node[ITEM] = Cite(
            0, location, (), mentions, form, syntax="bare" if typed.is_bare else "brackets"
        )
        node[_TYPED] = True
        self._renderer.current_node += node

    def _note(self, source: str, line: int) -> nodes.inline:
        """Render the Markdown *source* of a citation's prefix or suffix as an inline node."""
        note = nodes.inline("", " " * source.startswith(" "))
        source = TIE.sub("\xa0", source.lstrip())
        with self._renderer.current_node_context(note):
            self._renderer.nested_render_text(source, line - 1, inline=True)
        return note

    # Front matter

    def _render_front_matter(self, token: SyntaxTreeNode) -> None:
        self._myst_front_matter(token)
        if not self._is_enabled():
            return
        for field in self._renderer.document.findall(nodes.field):
            if field[0].astext() not in ("abstract", "dedication"):  # Only these two are printed.
                _restore_typed_text(field)
        self._front_matter.read(token.content)


def _first_line(token: SyntaxTreeNode) -> int:
    """Return the line on which the text around the token starts."""
    inline = token
    while inline.type != "inline" and inline.parent:
        inline = inline.parent
    # MyST's line number is one too high for text outside a block, such as a directive's title.
    is_block = not (inline.parent and inline.parent.is_root)
    return token.map[0] - (not is_block) if token.map else 0


def _is_bare_key_to_ignore(node: nodes.Element) -> bool:
    """Return whether the node is a bare ``@word`` in a place where it must stay plain text.

    These places are ``parsed-literal``, the body of ``bib-entry``, and a citation's notes.
    """
    ancestor = node.parent if ITEM in node and node[ITEM].syntax == "bare" else None
    while ancestor is not None:
        if isinstance(ancestor, nodes.literal_block | definition) or NOTE in ancestor.attributes:
            return True
        ancestor = ancestor.parent
    return False


def _restore_typed_text(
    tree: nodes.Element, should_restore: Callable[[nodes.Element], bool] = lambda node: True
) -> None:
    """Replace the pandoc citations in *tree* with the text that the author typed.

    Only the citations for which *should_restore* returns true are replaced.
    """
    restored = [
        node for node in tree.findall(nodes.inline) if _TYPED in node and should_restore(node)
    ]
    typed: dict[nodes.Node, Sequence[nodes.Node]] = {
        node: node.children[0].children for node in restored
    }
    for parent in {node.parent for node in restored}:
        parent[:] = [node for child in parent.children for node in typed.get(child, [child])]


class RestoreTypedText(SphinxPostTransform):
    """A post-transform that turns each ``@word`` that is not a known key back into plain text."""

    default_priority = -1  # Before cross-references are resolved and placeholders are filled.

    def run(self, **kwargs: Any) -> None:
        resolution = domain_of(self.env).resolution
        outputs = resolution.outputs if resolution else {}
        _restore_typed_text(
            self.document, lambda node: not (is_stamped(node) and slot_of(node) in outputs)
        )
