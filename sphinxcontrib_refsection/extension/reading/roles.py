"""The roles. They only return nodes and store nothing else.

A role may run twice for one use (gettext, autosummary), or once for many uses (substitutions).
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain
from types import SimpleNamespace
from typing import Any, NamedTuple

from docutils import nodes
from docutils.parsers.rst.states import Inliner

from ...problems import Location, Problem, ProblemKind
from ...records.outline import NOCITE, Cite, Count, Mention
from ...styles.forms import DEFAULT_FORM, FORM_SETTINGS, Variant
from ..placeholders import ITEM, NOTE, PROBLEMS
from .locations import source_location
from .options import AnyOptions, Converters, convert, quotable, switch

SHORT_ROLES = {
    "cite": DEFAULT_FORM,
    "citep": "p",
    "citet": "t",
    "citeg": "g",
    "citen": "n",
    "citename": "name",
    "citeyear": "year",
    "fullcite": "full",
    "footcite": "foot",
    "nocite": NOCITE,
}
BIBLATEX_ROLES = {
    "autocite": DEFAULT_FORM,
    "parencite": "p",
    "textcite": "t",
    "citeauthor": "name",
    "citetitle": "title",
}
"""BibLaTeX's command names as roles. Each is added only if no other role has that name."""

_RoleResult = tuple[list[nodes.Node], list[nodes.system_message]]
_PLAIN = Variant()
_MARKUP = re.compile(r"[*_`|\[\\$<&:]")
_LATEX_COMMAND = re.compile("\0([A-Za-z]+|,)")  # docutils turns a backslash into a null.
TIE = re.compile(r"(?<=\S)~(?=\S)")
_SETTINGS: Converters = {
    name.replace("_", "-"): switch if name == "compact" else quotable for name in FORM_SETTINGS
}


class CiteRole:
    """A citation role for one citation form, such as ``t`` for "Ash (2020)".

    A role derived from it with ``.. role::`` can change the form's settings through its options.
    """

    options = AnyOptions(_SETTINGS)

    def __init__(self, form: str, variant: Variant = _PLAIN) -> None:
        self.form = form
        self.variant = variant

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
    ) -> _RoleResult:
        location = source_location(inliner.reporter, lineno)
        options = dict(options or {})
        classes = options.pop("classes", None) or options.pop("class", [])
        # A style may have forms and settings of its own, so unknown options are reported later.
        values, faults = convert(options, {**dict.fromkeys(options, quotable), **_SETTINGS})
        problems = [Problem(ProblemKind.OPTION, fault, location) for fault in faults]
        node = nodes.inline(
            rawtext, classes=classes.split() if isinstance(classes, str) else classes
        )
        try:
            mentions = split_citation(text)
        except ValueError as error:
            typed = " ".join(text.replace("\0", "").split())
            message = f"cannot read the citation `{typed}`; {error}"
            node += nodes.strong("", f"?{typed}?")
            node[PROBLEMS] = [*problems, Problem(ProblemKind.CITATION_SYNTAX, message, location)]
            return [node], []
        settings = tuple((option.replace("-", "_"), value) for option, value in values.items())
        works = tuple(Mention(mention.key) for mention in mentions)
        node[ITEM] = Cite(0, location, (), works, self.form, settings, variant=self.variant)
        node[PROBLEMS] = [*problems, *_latex_in_notes(mentions, location)]
        if self.form == NOCITE:
            return [node], []
        node += nodes.Text(", ".join(mention.key for mention in mentions))
        return [node], _add_notes(node, mentions, lineno, inliner)


def _latex_in_notes(mentions: list[RawMention], location: Location) -> Iterator[Problem]:
    r"""Yield a warning for each note with a LaTeX command, as in ``key{12\psq}``.

    reST drops the backslash, and so would print "12psq". A note with a nested role is not
    checked, since the role may be a formula.
    """
    for note in (note for mention in mentions for note in (mention.prefix, mention.suffix)):
        if "`" not in note and (command := _LATEX_COMMAND.search(note)):
            message = (
                f"a citation's note is not LaTeX, so '\\{command[1]}' prints as '{command[1]}'; "
                "write the text itself"
            )
            yield Problem(ProblemKind.CITATION_SYNTAX, message, location)


def _add_notes(
    node: nodes.Element, mentions: list[RawMention], lineno: int, inliner: Inliner
) -> list[nodes.system_message]:
    """Parse each work's prefix and suffix into children of *node*, and return any messages.

    They stay in the tree until the page is outlined, so that they get substitutions and smart
    quotes.
    """
    messages = []
    for index, mention in enumerate(mentions):
        for side, source in (("prefix", mention.prefix), ("suffix", mention.suffix)):
            if not source:
                continue
            # A backtick in a role has to be escaped. Unescape it, so that it can start markup.
            source = TIE.sub("\xa0", source).replace("\0`", "`").replace("\0", "\\")
            children: Sequence[nodes.Node] = [nodes.Text(source)]
            if _MARKUP.search(source):
                memo = SimpleNamespace(
                    document=inliner.document, reporter=inliner.reporter, language=inliner.language
                )
                children, note_messages = inliner.parse(source, lineno, memo, inliner.parent)
                messages += note_messages
            note = nodes.inline("", "", *children)
            note[NOTE] = index, side
            node += [nodes.Text(" "), note]
    return messages


def count_role(
    name: str,
    rawtext: str,
    text: str,
    lineno: int,
    inliner: Inliner,
    /,
    options: Mapping[str, Any] | None = None,
    content: Sequence[str] = (),
) -> _RoleResult:
    """Run the role ``count-bib-entries``: return a placeholder for the number of entries."""
    location = source_location(inliner.reporter, lineno)
    node = nodes.inline(rawtext, "?")
    node[ITEM] = Count(0, location, (), text.replace("\0", "\\"))
    return [node], []


# docutils puts a null before a character that was escaped with a backslash.
_TOKEN = re.compile(r"\0.?|[{},]|[^\0{},]+", re.DOTALL)
_SHAPES = ("k", "nk", "kn", "nkn")
"""The valid orders of one work's key (k) and notes (n)."""


class RawMention(NamedTuple):
    """One work's key, prefix and suffix, as typed in a citation role."""

    key: str
    prefix: str
    suffix: str


def split_citation(text: str) -> list[RawMention]:
    """Split the text of a citation role, such as ``{prefix}key{suffix}, key``, into its works.

    Raise ``ValueError`` for malformed text, with a message that says how to fix it.
    """
    mentions = []
    for pieces in chain.from_iterable(map(_semicolon_separated, _comma_separated(text))):
        shape = _shape(pieces)
        if shape not in _SHAPES:
            raise ValueError("write each work as {prefix}key{suffix}, with commas between works")
        prefix = pieces[0][1] if shape[0] == "n" else ""
        suffix = pieces[-1][1] if shape[-1] == "n" else ""
        key = pieces[shape.index("k")][1].replace("\0", "")
        mentions.append(RawMention(key, prefix, suffix))
    if not mentions:
        raise ValueError("name at least one key")
    return mentions


def _shape(pieces: list[tuple[bool, str]]) -> str:
    """Return one letter for each ``(is_note, text)`` piece: "n" for a note and "k" for a key."""
    return "".join("n" if is_note else "k" for is_note, _ in pieces)


def _semicolon_separated(pieces: list[tuple[bool, str]]) -> list[list[tuple[bool, str]]]:
    """Split ``(is_note, text)`` pieces into works at each semicolon next to a note.

    An example is ``a{p. 3}; b``. Any other semicolon may be part of a key, so it is kept.
    """
    if _shape(pieces) in _SHAPES:
        return [pieces]
    works: list[list[tuple[bool, str]]] = [[]]
    for is_note, piece in pieces:
        if is_note:
            works[-1].append((True, piece))
            continue
        if piece.startswith(";"):
            works.append([])
        if key := piece.strip("; "):
            works[-1].append((False, key))
        if piece.endswith(";"):
            works.append([])
    return [work for work in works if work]


def _comma_separated(text: str) -> list[list[tuple[bool, str]]]:
    """Split a role's text into works at the commas outside braces.

    Each work is a list of ``(is_note, text)`` pieces, where a note is text in braces. Raise
    ``ValueError`` if the braces do not balance.
    """
    works: list[list[tuple[bool, str]]] = [[]]
    pending: list[str] = []
    depth = 0

    def finish(is_note: bool) -> None:
        piece = re.sub(r"[ \t\n]+", " ", "".join(pending)).strip()
        pending.clear()
        if piece or is_note:
            works[-1].append((is_note, piece))

    for token in _TOKEN.findall(text):
        depth += (token == "{") - (token == "}")
        if depth < 0:
            raise ValueError("remove the } that closes nothing")
        if token == "{" and depth == 1:
            finish(is_note=False)
        elif token == "}" and depth == 0:
            finish(is_note=True)
        elif token == "," and depth == 0:
            finish(is_note=False)
            works.append([])
        else:
            pending.append(token)
    if depth:
        raise ValueError("close the note with }")
    finish(is_note=False)
    return [pieces for pieces in works if pieces]
