"""Collects the @string definitions and LaTeX macros that all the sources of a library share."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Mapping, Sequence

from .. import limits
from ..latex.convert import Converter
from ..latex.macros import UserMacro
from ..model.dates import MONTHS
from ..model.reference import Syntax
from ..model.source import Source
from ..problems import Location, Problem, ProblemKind
from .blocks import Block
from .fields import Value, scan_value
from .index import BlockIndex
from .syntax import BibtexSyntax

_MONTHS = {
    **{month[:3].lower(): month for month in MONTHS},
    **{month.lower(): month for month in MONTHS},
    "sept": "September",
}
# BibTeX's standard styles define these, so old files use them without a @string.
_JOURNALS = {
    "acmcs": "ACM Computing Surveys",
    "acta": "Acta Informatica",
    "cacm": "Communications of the ACM",
    "ibmjrd": "IBM Journal of Research and Development",
    "ibmsj": "IBM Systems Journal",
    "ieeese": "IEEE Transactions on Software Engineering",
    "ieeetc": "IEEE Transactions on Computers",
    "ieeetcad": "IEEE Transactions on Computer-Aided Design of Integrated Circuits",
    "ipl": "Information Processing Letters",
    "jacm": "Journal of the ACM",
    "jcss": "Journal of Computer and System Sciences",
    "scp": "Science of Computer Programming",
    "sicomp": "SIAM Journal on Computing",
    "tcs": "Theoretical Computer Science",
    "tocs": "ACM Transactions on Computer Systems",
    "tods": "ACM Transactions on Database Systems",
    "tog": "ACM Transactions on Graphics",
    "toms": "ACM Transactions on Mathematical Software",
    "toois": "ACM Transactions on Office Information Systems",
    "toplas": "ACM Transactions on Programming Languages and Systems",
}


class Definitions:
    """The @string definitions and LaTeX macros that all the .bib files of a library share.

    A @string applies from its definition onwards. A macro applies everywhere.
    """

    def __init__(
        self, sources: Sequence[Source], macros: Mapping[str, UserMacro], outer: Definitions | None
    ) -> None:
        self.problems: list[Problem] = []
        self._outer = outer
        bibs: list[BlockIndex] = [source for source in sources if isinstance(source, BlockIndex)]
        self._order = {bib: number for number, bib in enumerate(bibs)}
        self._strings: dict[str, list[tuple[tuple[int, int], str]]] = {}
        """Maps each @string name to its definitions, as ``((source index, offset), text)``."""
        converter = outer._converter if outer else Converter()
        if preamble := self._read_blocks():
            converter = converter.with_preamble(preamble)
        self._converter: Converter = converter.with_macros(macros) if macros else converter
        is_same = outer and outer._converter is self._converter
        self.latex: Syntax = outer.latex if outer and is_same else BibtexSyntax(self._converter)

    def _read_blocks(self) -> str:
        """Record the @string definitions of all sources, and return the joined @preamble text."""
        preambles = []
        missing: list[tuple[str, str, Location]] = []
        budget = limits.FILE_BYTES
        blocks = [(bib, block) for bib in self._order for block in bib.blocks if not block.key]
        for source, block in blocks:
            if block.type == "string":
                definitions, problems = source.fields(block)
                self.problems += problems
            else:
                definitions = [("", scan_value(source.text, block.body, block.stop)[0])]
            for name, value in definitions:
                what = f"the @string {name!r}" if name else "this @preamble"
                text, undefined = self.evaluate(value, source, block)
                missing += [(what, string, source.place_in(block)) for string in undefined]
                if text is None or len(text) > budget:
                    message = f"{what} expands to too much text and is left empty; shorten it"
                    place, topic = source.place_in(block), f"@string in {source.id}"
                    self.problems.append(Problem(ProblemKind.LIMIT, message, place, topic))
                    text = ""
                budget -= len(text)
                if name:
                    position = (self._order[source], block.start)
                    self._strings.setdefault(name.lower(), []).append((position, text))
                else:
                    preambles.append(text)
        for what, string, place in missing:  # Wait until now to know which are defined later.
            message = self.undefined_message(what, string)
            self.problems.append(Problem(ProblemKind.BIB_SYNTAX, message, place))
        return "\n".join(preambles)

    def _look_up(self, name: str, position: tuple[int, int] | None) -> str | None:
        definitions = self._strings.get(name, [])
        count = bisect_left(definitions, (position,)) if position else len(definitions)
        if count:
            _, text = definitions[count - 1]
            return text
        if self._outer:
            return self._outer._look_up(name, None)
        return _MONTHS.get(name) or _JOURNALS.get(name)

    def evaluate(self, value: Value, bib: BlockIndex, block: Block) -> tuple[str | None, list[str]]:
        """Expand the @string names in a field's *value*, and join its pieces.

        Return the text and the list of undefined @string names. The text is ``None`` if it is too
        long.
        """
        if len(value) == 1 and value[0][0] == "{" and len(value[0]) <= limits.FIELD_LENGTH:
            return value[0][1:-1], []
        position = (self._order[bib], block.start)
        texts, undefined = [], []
        for piece in value:
            if piece[0] in '{"':
                texts.append(piece[1:-1])
            elif (text := self._look_up(piece.lower(), position)) is not None:
                texts.append(text)
            else:
                texts.append(piece)
                if not piece[0].isdigit():
                    undefined.append(piece)
        if sum(map(len, texts)) > limits.FIELD_LENGTH:
            return None, []
        return "".join(texts), undefined

    def undefined_message(self, used_by: str, name: str) -> str:
        """Return the warning text for an undefined @string. *used_by* is like "entry 'ash'"."""
        if name.lower() in self._strings:
            return (
                f"{used_by} uses the @string {name!r} before it is defined; move the definition up"
            )
        return (
            f"{used_by} uses the undefined @string {name!r}; define it, or put the text in braces"
        )
