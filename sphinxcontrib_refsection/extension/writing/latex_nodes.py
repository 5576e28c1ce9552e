"""Builds the nodes for LaTeX: page references, and text that the TeX engine can typeset."""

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
    is_piece_separator,
    width_limit,
    with_label_that_fits,
)
from .latex_visitors import label_name, short_id
from .node_builders import Links, StructuredNodes

_PIECES_IN_PARAGRAPH = 10
_FITS_ANYWHERE = 250
_PUNCTUATION_IN_WORD = re.compile(r"[:;?!](?=\S{0,3}\w)")
"""Matches punctuation inside a word, as in a URL or 10:30, where French puts no space before it."""


class _TextSource(NamedTuple):
    """The works that a piece of text comes from, so that a warning can name them."""

    docname: str = ""
    keys: tuple[str, ...] = ()
    what: str = "entry"

    def __str__(self) -> str:
        return f"{self.what} " + ", ".join(repr(key[:200]) for key in self.keys)


class LatexNodes(StructuredNodes):
    """Builds LaTeX nodes, avoiding the characters and the sizes of text that would stop TeX."""

    def __init__(self, builder: Builder, links: Links, resolution: Resolution) -> None:
        super().__init__(builder, links, resolution)
        self._characters = CharacterSet(builder.config)
        self._is_french = language_code(builder.config.language).partition("-")[0] == "fr"
        self._source = _TextSource()
        self._languages: Mapping[str, str] = {}
        """The language of each work in the current citation, by key."""
        self._open_spans: list[str] = []
        """The kinds of the spans that enclose the text being built, outermost first."""
        self._word_length = 0
        self._missing_characters: dict[_TextSource, dict[str, None]] = defaultdict(dict)
        """The characters that the engine cannot typeset, by the works that they come from."""
        self._long_texts: list[tuple[nodes.Element, _TextSource]] = []
        """Long texts that may need truncating. ``finish`` decides, once they are in the tree."""
        self._formulas: list[tuple[nodes.Node, Text, _TextSource]] = []
        self._warned: set[tuple[str, tuple[str, ...]]] = set()

    @contextmanager
    def _coming_from(self, *keys: str, what: str = "entry") -> Iterator[None]:
        """Name the works *keys* in any warning about text that is built in this ``with`` block.

        *what* is the word that the warning puts before the keys, such as "entry".
        """
        self._source = _TextSource(self.docname, keys, what)
        yield
        self._source = _TextSource()

    def citation(self, citation: ResolvedCitation, unlinked: bool) -> nodes.Element:
        unlisted = [
            key for key in citation.keys if not citation.works.get(key, WorkLink(())).targets
        ]
        self._languages = dict(citation.languages)
        what = "entry" if unlisted else "a citation of"
        with self._coming_from(*(unlisted or citation.keys), what=what):
            node = super().citation(citation, unlinked)
        if unlinked and self.builder.config.latex_engine not in ("xelatex", "lualatex"):
            _protect_lower_case(node)
        if pieces := [piece for piece in node.findall(nodes.inline) if "piece" in piece]:
            # A CSS class becomes a macro call. Around the whole citation, it would make TeX hold
            # all the pieces in memory at once, so each piece gets the class instead.
            for piece in pieces:
                piece["classes"] = node["classes"][:]
            node["classes"] = []
        if self._language() and not (unlinked or any(spans(citation.text, "footnote"))):
            node[:] = self._in_language(node.children, self._language())
        if citation.anchor:
            node += _raw(rf"\refsectioncited{{{_anchor_number(citation.anchor)}}}")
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
        """Return the language shared by all works of the current citation, or "" if none is."""
        tags = set(self._languages.values())
        return tags.pop() if len(tags) == 1 else ""

    def _in_language(self, children: list[nodes.Node], tag: str) -> list[nodes.Node]:
        """Wrap *children* in LaTeX that hyphenates them by the rules of the language *tag*.

        Return them unchanged if the language is unknown or is the document's own.
        """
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
                anchors=[_anchor_number(backref.anchor) for backref in entry.backrefs],
                terms=[self.string(terms[name]) for name in ("backrefpage", "backrefpages")],
            )
        ]

    def build(self, text: Text, in_link: bool = False) -> list[nodes.Node]:
        if not self._open_spans:
            return self._build_top_level(text, in_link)
        kind = text.kind
        if kind == "code" and kind in self._open_spans:
            text = Text("", text.parts)  # Sphinx opens an input level for each, and TeX has 15.
        elif kind in SCRIPTS and sum(map(self._open_spans.count, SCRIPTS)) >= 2:
            # TeX typesets Sphinx's superscripts and subscripts four times at each level of nesting,
            # but LaTeX's own only once.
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
        self._open_spans.append(kind)
        result = super().build(text, in_link)
        self._open_spans.pop()
        if kind == "math":
            self._formulas.append((result[0], text, self._source))
        return result

    def children(self, text: Text, in_link: bool) -> list[nodes.Node]:
        if text.kind == "footnote":
            note = self._build_top_level(Text("", text.parts), in_link)
            return self._in_language(note, self._languages.get(text.value) or self._language())
        return super().children(text, in_link)

    def _build_top_level(self, text: Text, in_link: bool) -> list[nodes.Node]:
        """Build the nodes for a top-level text, such as a reference or the body of a footnote.

        A long text is split over several lines of the .tex file, and saved for ``finish`` to check.
        """
        splitter = Splitter()
        outer, self._open_spans, self._word_length = self._open_spans, [""], 0
        first, *rest = (self.build(piece, in_link) for piece in splitter.split(text))
        self._open_spans = outer
        if not rest and splitter.size <= _FITS_ANYWHERE:
            return first
        whole = nodes.inline("", "", *first)
        if rest:
            whole = nodes.inline("", "", nodes.inline("", "", *first, piece=True))
        for number, piece in enumerate(rest, 1):
            separator = BREAK if number % _PIECES_IN_PARAGRAPH else r"\refsectionpause{}"
            whole.extend([_raw("%\n" + separator), nodes.inline("", "", *piece, piece=True)])
        self._long_texts.append((whole, self._source))
        return [whole]

    def page(
        self, text: Text, work: WorkLink, target: Target | None, in_link: bool
    ) -> list[nodes.Node]:
        """Build a reference that prints the number of the page that a work's entry is on."""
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
        """Place the footnotes, truncate long texts, adapt formulas and warn about characters."""
        super().finish(document)
        for node, source in self._long_texts:
            if room := width_limit(node):
                self._shorten(node, room, source)
        for formula, text, source in self._formulas:
            self._source = source
            self._adapt_formula(formula, text)
        _lift_footnotes_out_of_rubrics(self.footnotes.marks)
        self._report_missing_characters()

    def string(self, string: str) -> list[nodes.Node]:
        """Build the nodes for a plain string, allowing line breaks in URLs and very long words.

        In French, also suppress the automatic space before punctuation inside a word, as in 10:30.
        """
        points = {*breaks_in_addresses(string), *breaks_in_long_words(string)}
        # A word may also be made of many short strings in different fonts.
        if self._word_length > LONGEST_WORD:
            points.add(0)
        if points or " " in string:
            self._word_length = 0
        self._word_length += len(string) - max(string.rfind(" ") + 1, *points, 0)
        # Where to cut the string, how many characters to leave out there, and what to write.
        cuts = [(point, 0, BREAK) for point in points]
        for match in _PUNCTUATION_IN_WORD.finditer(string) if self._is_french else ():
            cuts.append((match.start(), 1, rf"\refsectionunspaced{{{match[0]}}}"))
        result: list[nodes.Node] = []
        start = 0
        for point, length, latex in sorted(cuts):
            result += (*self._text_nodes(string[start:point]), _raw(latex))
            start = point + length
        return result + self._text_nodes(string[start:])

    def _text_nodes(self, string: str) -> list[nodes.Node]:
        """Build the nodes for a string. In underlined text, underline each word separately.

        TeX does not hyphenate an underlined word. Formulas do not come here, and are not
        underlined.
        """
        if "underline" not in self._open_spans:
            return self._glyphs(string)
        result: list[nodes.Node] = []
        for word in filter(None, re.split("( )", string)):
            name = "refsection-underline" + "-space" * (word == " ")
            result.append(nodes.inline("", "", *self._glyphs(word), classes=[name]))
        return result

    def _glyphs(self, string: str) -> list[nodes.Node]:
        """Build text nodes, with raw LaTeX for the characters that the engine does not accept.

        Record the characters that cannot be typeset at all, for a later warning.
        """
        result: list[nodes.Node] = []
        for segment in self._characters.split(string):
            result.append(_raw(segment.latex) if segment.latex else nodes.Text(segment.text))
            if segment.is_missing:
                self._missing_characters[self._source][segment.text] = None
        return result

    def _shorten(self, node: nodes.Element, room: int, source: _TextSource) -> None:
        """Truncate *node* to the width *room*. If anything is cut, add "…" and warn."""
        if room == limits.PDF_LINE_WIDTH:  # In a parsed literal, a separator's % would be printed.
            node[:] = [child for child in node.children if not is_piece_separator(child)]
        if cut_to_width(node, room) < 0:
            node += nodes.Text("…")
            self._warn_of_limit(
                source, "is too long for where it stands, so the PDF shows only its start"
            )

    def _adapt_formula(self, formula: nodes.Node, text: Text) -> None:
        """Replace a valid formula if it would stop TeX in a title or a literal block.

        In a title, the formula gets a plain version for the PDF bookmark. In a literal block, it
        becomes plain text.
        """
        if not any(child is formula for child in formula.parent.children):
            return  # Truncation has removed the formula.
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

    def _warn_of_limit(self, source: _TextSource, fault: str) -> None:
        """Warn that text from *source* exceeds a limit, unless this warning was already given."""
        if source.keys and (fault, source.keys) not in self._warned:
            self._warned.add((fault, source.keys))
            self._warn(ProblemKind.LIMIT, f"{source} {fault}; shorten it", source)

    def _report_missing_characters(self) -> None:
        """Warn about the characters that the engine cannot typeset.

        Each character is reported once per work: for the entry if it occurs there, and otherwise
        for a citation or heading.
        """
        reported: dict[str, set[str]] = defaultdict(set)
        for source in sorted(self._missing_characters, key=lambda source: source.what != "entry"):
            characters = [
                character
                for character in self._missing_characters[source]
                if not any(character in reported[key] for key in source.keys)
            ]
            if not (characters and source.keys):
                continue
            for key in source.keys:
                reported[key].update(characters)
            shown = ", ".join(
                f"{character[:5]} (U+{ord(character[0]):04X})" for character in characters[:3]
            )
            engine = self.builder.config.latex_engine
            message = (
                f"{engine} cannot set {shown}{', …' if len(characters) > 3 else ''} in {source}, "
                "so the PDF shows a stand-in; set latex_engine = "
                f'"{"xelatex" if engine == "pdflatex" else "lualatex"}" in conf.py'
            )
            self._warn(ProblemKind.CHARACTER, message, source)

    def _warn(self, kind: ProblemKind, message: str, source: _TextSource) -> None:
        log(Problem(kind, message, self.resolution.entry_location(source.docname, source.keys[0])))


def _protect_lower_case(citation: nodes.Element) -> None:
    """Protect letters such as µ from conversion to upper case, which would stop pdflatex."""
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
    """Move the text of footnotes out of rubrics, where a footnote would stop LaTeX.

    Only the mark stays in the rubric. Sphinx does the same for titles and captions.
    """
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


def _anchor_number(anchor: str) -> str:
    """Return a digest of an anchor in digits, which an upper-case title cannot change."""
    return str(int(digest(anchor)[:16], 16))


def _raw(latex: str) -> nodes.raw:
    return nodes.raw("", latex, format="latex")
