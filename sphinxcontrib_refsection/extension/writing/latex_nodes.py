"""Builds the nodes for LaTeX: page references, and text that the engine can set."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import NamedTuple

from docutils import nodes
from sphinx.builders import Builder
from sphinx.builders.latex.nodes import footnotemark, footnotetext

from ... import limits
from ...cache import digest
from ...locales.languages import babel_names, language_code
from ...problems import Problem, ProblemKind
from ...records.results import (
    Resolution,
    ResolvedCitation,
    ResolvedEntry,
    ResolvedList,
    Target,
    WorkLink,
)
from ...text.addresses import to_uri
from ...text.rich import Text, concat, spans
from ..log import log
from ..placeholders import block_around
from . import nodes as own
from .latex_characters import WITHOUT_CAPITAL, CharacterSet
from .latex_sizes import (
    BREAK,
    LONGEST_WORD,
    SCRIPTS,
    Splitter,
    breaks_in_addresses,
    breaks_in_long_words,
    cut_to_width,
    is_joint,
    room_for,
    with_label_that_fits,
)
from .latex_visitors import label_name, short_id
from .node_builders import Links, StructuredNodes

_PIECES_IN_PARAGRAPH = 10
_FITS_ANYWHERE = 250
_SIGN_IN_WORD = re.compile(r"[:;?!](?=\S{0,3}\w)")
"""As in an address or in 10:30, where French has no space before it."""


class _Blame(NamedTuple):
    """The works that some text comes from, for a warning to name."""

    docname: str = ""
    keys: tuple[str, ...] = ()
    what: str = "entry"

    def __str__(self) -> str:
        return f"{self.what} " + ", ".join(repr(key[:200]) for key in self.keys)


class LatexNodes(StructuredNodes):
    """Builds nodes that keep within the characters and the sizes that TeX can take."""

    def __init__(self, builder: Builder, links: Links, resolution: Resolution) -> None:
        super().__init__(builder, links, resolution)
        self._characters = CharacterSet(builder.config)
        self._is_french = language_code(builder.config.language).partition("-")[0] == "fr"
        self._source = _Blame()
        self._languages: Mapping[str, str] = {}
        """Those of the works in the citation that is being built."""
        self._open: list[str] = []
        """The kinds of the spans round what is being built."""
        self._word_length = 0
        self._unset: dict[_Blame, dict[str, None]] = defaultdict(dict)
        """The characters that were replaced by stand-ins."""
        self._long: list[tuple[nodes.Element, _Blame]] = []
        """Texts that may not fit where they stand, which is known only at the end."""
        self._formulas: list[tuple[nodes.Node, Text, _Blame]] = []
        self._warned: set[tuple[str, tuple[str, ...]]] = set()

    @contextmanager
    def _coming_from(self, *keys: str, what: str = "entry") -> Iterator[None]:
        self._source = _Blame(self.docname, keys, what)
        yield
        self._source = _Blame()

    def citation(self, citation: ResolvedCitation, unlinked: bool) -> nodes.Element:
        unlisted = [
            key for key in citation.keys if not citation.works.get(key, WorkLink(())).targets
        ]
        self._languages = dict(citation.languages)
        what = "entry" if unlisted else "a citation of"
        with self._coming_from(*(unlisted or citation.keys), what=what):
            node = super().citation(citation, unlinked)
        if unlinked and self.builder.config.latex_engine not in ("xelatex", "lualatex"):
            _keep_small_letters(node)
        if pieces := [piece for piece in node.findall(nodes.inline) if "piece" in piece]:
            # A class becomes a macro, which would hold all the pieces in memory at once.
            for piece in pieces:
                piece["classes"] = node["classes"][:]
            node["classes"] = []
        if self._language() and not (unlinked or any(spans(citation.text, "footnote"))):
            node[:] = self._in_language(node.children, self._language())
        if citation.anchor:
            node += _raw(rf"\refsectioncited{{{_number(citation.anchor)}}}")
        return node

    def list_node(self, resolved: ResolvedList) -> nodes.Element:
        groups = tuple(
            group._replace(entries=tuple(map(with_label_that_fits, group.entries)))
            for group in resolved.groups
        )
        return super().list_node(resolved._replace(groups=groups))

    def heading(self, words: str, first: ResolvedEntry) -> list[nodes.Node]:
        with self._coming_from(first.key, what="the heading above entry"):
            heading = nodes.inline("", "", *self.build(concat(words)))
            self._shorten(heading, limits.PDF_NOTE_WIDTH, self._source)
        return heading.children

    def entry(self, entry: ResolvedEntry, terms: Mapping[str, str]) -> nodes.Element:
        with self._coming_from(entry.key):
            node = super().entry(entry, terms)
        reference = next(node.findall(own.refsection_entry_reference))
        reference[:] = self._in_language(reference.children, entry.language)
        return node

    def _language(self) -> str:
        """The language that all works of the citation have, if they have the same."""
        tags = set(self._languages.values())
        return tags.pop() if len(tags) == 1 else ""

    def _in_language(self, children: list[nodes.Node], tag: str) -> list[nodes.Node]:
        """The nodes of a reference, to be hyphenated in its own language."""
        names = babel_names(tag)
        if not names or tag == language_code(self.builder.config.language):
            return children
        switches = "".join(rf"\refsectionhyphenation{{{name}}}" for name in names)
        return [_raw("{" + switches), *children, _raw("}")]

    def list_item(self, entry: ResolvedEntry, terms: Mapping[str, str]) -> list[nodes.Node]:
        with self._coming_from(entry.key):
            item = super().list_item(entry, terms)
        for node in item:
            if isinstance(node, nodes.paragraph):
                node[:] = self._in_language(node.children, entry.language)
            if isinstance(node, nodes.Element):
                node["ids"] = list(map(short_id, node["ids"]))
        return item

    def backrefs(self, entry: ResolvedEntry, terms: Mapping[str, str]) -> list[nodes.Node]:
        return [
            own.refsection_entry_backrefs(
                anchors=[_number(backref.anchor) for backref in entry.backrefs],
                terms=[self.string(terms[name]) for name in ("backrefpage", "backrefpages")],
            )
        ]

    def build(self, text: Text, in_link: bool = False) -> list[nodes.Node]:
        if not self._open:
            return self._whole(text, in_link)
        kind = text.kind
        if kind == "code" and kind in self._open:
            text = Text("", text.parts)  # Sphinx opens an input level for each, and TeX has 15.
        elif kind in SCRIPTS and sum(map(self._open.count, SCRIPTS)) >= 2:
            # TeX sets Sphinx's scripts four times over at each level, and LaTeX's own once.
            text = Text("class", text.parts, f"refsection-{kind}")
        elif kind == "underline":
            text = Text("", text.parts)  # It is drawn word by word, so that lines can break.
        elif kind == "link" and len(to_uri(text.value)) > limits.PDF_ADDRESS_LENGTH:
            self._warn_of_limit(
                self._source,
                f"has an address of more than {limits.PDF_ADDRESS_LENGTH:,} characters, "
                "so the PDF has no link to it",
            )
            text = Text("", text.parts)
        self._open.append(kind)
        result = super().build(text, in_link)
        self._open.pop()
        if kind == "math":
            self._formulas.append((result[0], text, self._source))
        return result

    def children(self, text: Text, in_link: bool) -> list[nodes.Node]:
        if text.kind == "footnote":
            note = self._whole(Text("", text.parts), in_link)
            return self._in_language(note, self._languages.get(text.value) or self._language())
        return super().children(text, in_link)

    def _whole(self, text: Text, in_link: bool) -> list[nodes.Node]:
        """A text that is part of no other. A long one takes several lines of the .tex file."""
        splitter = Splitter()
        outer, self._open, self._word_length = self._open, [""], 0
        first, *rest = (self.build(piece, in_link) for piece in splitter.split(text))
        self._open = outer
        if not rest and splitter.size <= _FITS_ANYWHERE:
            return first
        whole = nodes.inline("", "", *first)
        if rest:
            whole = nodes.inline("", "", nodes.inline("", "", *first, piece=True))
        for number, piece in enumerate(rest, 1):
            joint = BREAK if number % _PIECES_IN_PARAGRAPH else r"\refsectionpause{}"
            whole.extend([_raw("%\n" + joint), nodes.inline("", "", *piece, piece=True)])
        self._long.append((whole, self._source))
        return [whole]

    def page(
        self, text: Text, work: WorkLink, target: Target | None, in_link: bool
    ) -> list[nodes.Node]:
        if target is None:
            return super().page(text, work, target, in_link)
        label = label_name(target.docname, self.links.id_of(target))
        return self.linked(
            [_raw(rf"\NoCaseChange{{\refsectionpage{{{label}}}}}")],
            work,
            target,
            text.value,
            in_link,
        )

    def unnumber(self, section: nodes.Element) -> None:
        section[0] = own.refsection_unnumbered_title("", "", *section[0].children)

    def finish(self, document: nodes.document) -> None:
        super().finish(document)
        for node, source in self._long:
            if room := room_for(node):
                self._shorten(node, room, source)
        for formula, text, source in self._formulas:
            self._source = source
            self._adapt_formula(formula, text)
        _lift_footnotes_out_of_rubrics(self.footnotes.marks)
        self._report_unset()

    def string(self, string: str) -> list[nodes.Node]:
        points = {*breaks_in_addresses(string), *breaks_in_long_words(string)}
        # A word may also be made of many short strings in different fonts.
        if self._word_length > LONGEST_WORD:
            points.add(0)
        if points or " " in string:
            self._word_length = 0
        self._word_length += len(string) - max(string.rfind(" ") + 1, *points, 0)
        # Where to cut the string, how many characters to leave out there, and what to write.
        cuts = [(point, 0, BREAK) for point in points]
        for sign in _SIGN_IN_WORD.finditer(string) if self._is_french else ():
            cuts.append((sign.start(), 1, rf"\refsectionunspaced{{{sign[0]}}}"))
        result: list[nodes.Node] = []
        start = 0
        for point, length, latex in sorted(cuts):
            result += (*self._settable(string[start:point]), _raw(latex))
            start = point + length
        return result + self._settable(string[start:])

    def _settable(self, string: str) -> list[nodes.Node]:
        if "underline" not in self._open:
            return self._glyphs(string)
        result: list[nodes.Node] = []
        for word in filter(None, re.split("( )", string)):
            name = "refsection-underline" + "-space" * (word == " ")
            result.append(nodes.inline("", "", *self._glyphs(word), classes=[name]))
        return result

    def _glyphs(self, string: str) -> list[nodes.Node]:
        result: list[nodes.Node] = []
        for piece in self._characters.split(string):
            result.append(_raw(piece.latex) if piece.latex else nodes.Text(piece.text))
            if piece.lost:
                self._unset[self._source][piece.text] = None
        return result

    def _shorten(self, node: nodes.Element, room: int, source: _Blame) -> None:
        if room == limits.PDF_LINE_WIDTH:  # In a parsed literal, the % of a joint would show.
            node[:] = [child for child in node.children if not is_joint(child)]
        if cut_to_width(node, room) < 0:
            node += nodes.Text("…")
            self._warn_of_limit(
                source, "is too long for where it stands, so the PDF shows only its start"
            )

    def _adapt_formula(self, formula: nodes.Node, text: Text) -> None:
        """For the two places where a formula that is sound can stop TeX."""
        if not any(child is formula for child in formula.parent.children):
            return  # It was cut.
        block = formula.parent
        while isinstance(block, nodes.Element) and isinstance(block, nodes.Inline):
            block = block.parent
        in_japanese = self.builder.config.latex_engine in ("platex", "uplatex")
        if isinstance(block, nodes.title) and ("\\begin" in text.value or in_japanese):
            bookmark = re.sub(r"[^A-Za-z0-9 +=(),./]", "", str(text))
            latex = rf"\texorpdfstring{{\protect\({text.value}\protect\)}}{{{bookmark}}}"
            formula.parent.replace(formula, _raw(latex))
        elif isinstance(block, nodes.literal_block) and " " in text.value:
            formula.parent.replace(formula, self.string(str(text)))

    def _warn_of_limit(self, source: _Blame, fault: str) -> None:
        if source.keys and (fault, source.keys) not in self._warned:
            self._warned.add((fault, source.keys))
            self._warn(ProblemKind.LIMIT, f"{source} {fault}; shorten it", source)

    def _report_unset(self) -> None:
        """A character is reported once for a work, and at its entry if it stands there."""
        reported: dict[str, set[str]] = defaultdict(set)
        for source in sorted(self._unset, key=lambda source: source.what != "entry"):
            characters = [
                one
                for one in self._unset[source]
                if not any(one in reported[key] for key in source.keys)
            ]
            if not (characters and source.keys):
                continue
            for key in source.keys:
                reported[key].update(characters)
            shown = ", ".join(f"{one[:5]} (U+{ord(one[0]):04X})" for one in characters[:3])
            engine = self.builder.config.latex_engine
            message = (
                f"{engine} cannot set {shown}{', …' if len(characters) > 3 else ''} in {source}, "
                "so the PDF shows a stand-in; set latex_engine = "
                f'"{"xelatex" if engine == "pdflatex" else "lualatex"}" in conf.py'
            )
            self._warn(ProblemKind.CHARACTER, message, source)

    def _warn(self, kind: ProblemKind, message: str, source: _Blame) -> None:
        log(Problem(kind, message, self.resolution.entry_location(source.docname, source.keys[0])))


def _keep_small_letters(citation: nodes.Element) -> None:
    for text in list(citation.findall(nodes.Text)):
        if not isinstance(text.parent, nodes.raw) and WITHOUT_CAPITAL.search(text):
            parts = [
                _raw(rf"\NoCaseChange{{{part}}}") if index % 2 else nodes.Text(part)
                for index, part in enumerate(WITHOUT_CAPITAL.split(text))
            ]
            siblings = text.parent.children
            text.parent[:] = [new for old in siblings for new in (parts if old is text else [old])]


def _lift_footnotes_out_of_rubrics(
    marks: Mapping[nodes.footnote, list[nodes.footnote_reference]],
) -> None:
    """Sphinx does this for titles and captions, but a footnote in a rubric would stop LaTeX."""
    for footnote, references in marks.items():
        rubrics = [block_around(reference) for reference in references]
        for reference, rubric in zip(references, rubrics, strict=True):
            if isinstance(rubric, nodes.rubric):
                reference.replace_self(
                    footnotemark("", reference.astext(), refid=reference["refid"])
                )
        if all(isinstance(rubric, nodes.rubric) for rubric in rubrics):
            footnote.parent.remove(footnote)
            text = footnotetext("", *footnote.children, ids=footnote["ids"])
            rubrics[0].parent.insert(rubrics[0].parent.index(rubrics[0]) + 1, text)


def _number(anchor: str) -> str:
    return str(int(digest(anchor)[:16], 16))


def _raw(latex: str) -> nodes.raw:
    return nodes.raw("", latex, format="latex")
