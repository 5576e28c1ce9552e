"""Makes MyST read pandoc's citations, its ``::: {#refs}`` and its fields in front matter.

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
"""Marks a citation in pandoc's syntax. Its first child holds what was typed."""
_END_OF_PAGE = "refsection_end_of_page"


def extend_myst(app: Sphinx) -> None:
    """Wrap the parsers of the MyST extensions that are loaded, if the setting asks for it."""
    if not app.config.refsection_pandoc_citations:
        return
    app.add_post_transform(RestoreTypedText)
    for extension in _PARSER_MODULES.keys() & app.extensions.keys():
        for name in _PARSER_MODULES[extension]:
            module: Any = import_module(name)
            if not hasattr(module.create_md_parser, TOKEN):
                module.create_md_parser = _extended(module.create_md_parser)


def _extended(create: Callable[..., MarkdownIt]) -> Callable[..., MarkdownIt]:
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
        self._within: list[TypedCitation] | None = None
        """The citations found in the notes of the citation that is being rendered, if one is."""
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

    def _is_on(self) -> bool:
        """Return whether the setting is on. One process may build several projects."""
        config = self._parser.options["document"].settings.env.config
        return bool(getattr(config, "refsection_pandoc_citations", False))

    def _rule(self, state: StateInline, silent: bool) -> bool:
        return state.src[state.pos] in "@[-" and self._is_on() and citation_rule(state, silent)

    def _refs_rule(self, state: StateBlock, start: int, end: int, silent: bool) -> bool:
        return self._is_on() and refs_rule(state, start, end, silent)

    def _render(self, tokens: Sequence[Token], *args: Any) -> Any:
        from markdown_it.token import Token

        ending = [Token(_END_OF_PAGE, "", 0)] if self._is_on() else []
        return self._myst_render([*tokens, *ending], *args)

    def _finish_page(self, token: SyntaxTreeNode) -> None:
        _restore_typed_text(self._renderer.document, _is_word_where_none_cites)
        self._front_matter.apply()

    def _location(self, line: int) -> Location:
        reporter = self._renderer.reporter
        if hasattr(reporter, "get_source_and_line"):  # MyST adds it for the first role.
            return source_location(reporter, line)
        return Location(self._renderer.document["source"], line)

    # Citations

    def _render_citation(self, token: SyntaxTreeNode) -> None:
        typed: TypedCitation = token.meta[TOKEN]
        if self._within is not None:
            self._within.append(typed)
            self._renderer.render_children(token)
            return
        line = _first_line(token) + typed.lines_before
        location = self._location(line)
        self._within = []
        node = nodes.inline("", "", nodes.inline())
        with self._renderer.current_node_context(node[0]):
            self._renderer.render_children(token)
        for index, work in enumerate(typed.works):
            for side, source in (("prefix", work.prefix), ("suffix", work.suffix)):
                if source:
                    node += [nodes.Text(" "), note := self._note(source, line)]
                    note[NOTE] = index, side
        if not all(inner.is_bare for inner in self._within):
            message = "a citation in the note of another is only text; put ; between the works"
            node[PROBLEMS] = [Problem(ProblemKind.CITATION_SYNTAX, message, location)]
        self._within = None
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
        note = nodes.inline("", " " * source.startswith(" "))
        source = TIE.sub("\xa0", source.lstrip())
        with self._renderer.current_node_context(note):
            self._renderer.nested_render_text(source, line - 1, inline=True)
        return note

    # Front matter

    def _render_front_matter(self, token: SyntaxTreeNode) -> None:
        self._myst_front_matter(token)
        if not self._is_on():
            return
        for field in self._renderer.document.findall(nodes.field):
            if field[0].astext() not in ("abstract", "dedication"):  # The others are not printed.
                _restore_typed_text(field)
        self._front_matter.read(token.content)


def _first_line(token: SyntaxTreeNode) -> int:
    """Return the line on which the text around the token starts."""
    inline = token
    while inline.type != "inline" and inline.parent:
        inline = inline.parent
    # MyST counts one too many in text that is no block, such as the title of a directive.
    is_block = not (inline.parent and inline.parent.is_root)
    return token.map[0] - (not is_block) if token.map else 0


def _is_word_where_none_cites(node: nodes.Element) -> bool:
    """Return whether this is a bare ``@word`` in ``parsed-literal``, ``bib-entry`` or a note."""
    ancestor = node.parent if ITEM in node and node[ITEM].syntax == "bare" else None
    while ancestor is not None:
        if isinstance(ancestor, nodes.literal_block | definition) or NOTE in ancestor.attributes:
            return True
        ancestor = ancestor.parent
    return False


def _restore_typed_text(
    tree: nodes.Element, chosen: Callable[[nodes.Element], bool] = lambda node: True
) -> None:
    """Put back what was typed in place of citations in pandoc's syntax."""
    restored = [node for node in tree.findall(nodes.inline) if _TYPED in node and chosen(node)]
    typed: dict[nodes.Node, Sequence[nodes.Node]] = {
        node: node.children[0].children for node in restored
    }
    for parent in {node.parent for node in restored}:
        parent[:] = [new for old in parent.children for new in typed.get(old, [old])]


class RestoreTypedText(SphinxPostTransform):
    """Makes ordinary text of each ``@word`` that has turned out to be no key."""

    default_priority = -1  # Before the references in it are resolved, or the page is filled in.

    def run(self, **kwargs: Any) -> None:
        resolution = domain_of(self.env).resolution
        outputs = resolution.outputs if resolution else {}
        _restore_typed_text(
            self.document, lambda node: not (is_stamped(node) and slot_of(node) in outputs)
        )
