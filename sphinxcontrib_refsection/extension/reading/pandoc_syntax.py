"""Finds pandoc's citations, such as ``[see @a, p. 3]`` and ``@a``, and its ``::: {#refs}``.

Both are parsed by markdown-it rules. The citation rule runs after all other inline rules, so it
never sees the text of code, mathematics, links or escapes.
"""

from __future__ import annotations

import re
from bisect import bisect_left
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from markdown_it.rules_block import StateBlock
    from markdown_it.rules_inline import StateInline

TOKEN = "refsection_citation"
"""The base name of a citation's ``_open`` and ``_close`` tokens, which wrap its typed text."""
REFS_TOKEN = "refsection_refs"
"""The name of the token that marks where the list of references goes."""

_REFS_START = re.compile(
    r""":{3,}\s*\{(?:[^{}]*\s)?#refs(?:\s[^{}]*)?\}[\s:]*|<div id=["']refs["'][^<>]*>\s*(</div>)?"""
)
_REFS_END = re.compile(r":{3,}|</div>")
_KEY = re.compile(
    r"""(?P<minus>(?<![^\W_])(?<!-)-)?@(?:
        \{(?P<braced>(?:[^{}\n]|\{[^{}\n]*\})+)\}
        | (?P<plain>\w(?:\w|[:.#$%&+?<>~/-](?=\w)|[:/](?=/))*)
    )""",
    re.VERBOSE,
)
_TEXT_IN_BRACKETS = re.compile(r"\[[^\[\]]*")
_KEY_OR_SEMICOLON = re.compile(r"-?@|;")
_ADDRESS_SO_FAR = re.compile(r"(?:[^\W_][*_]*|\.|(?://|\w\.[a-z]{2,}/)[^\s\[\]()<>]*)\Z")
_LONGEST_ADDRESS = 200
_SPACE_TO_BRACKET = re.compile(r"[ \t]*(?:\n[ \t]*)?(?=\[)")
_EMPHASIS = re.compile(r"(\*{1,3})[^*\s][^*]*\1|(?<![\w@])(_{1,3})[^_\s][^_]*\2(?!\w)")
_MARKUP_STARTS = "\\`<&${[!:"
_ESCAPE = re.compile(r"`[^`]*`|\$[^$]*\$|\\.")
"""A backslash escape. Code and formulas match too, so that their backslashes are left alone."""
_BRACED_LOCATOR = re.compile(r"\A\{([^{}]*)\}(?![`}])")
_WORDS_AFTER_KEY = re.compile(r"(?:\s+(?![ivxlcdm]+\b)[^\W\d_]+)+\s*", re.IGNORECASE)
_CITATION_OR_FOOTNOTE = re.compile(r"\{[\w:]*(?:cite|refsection)[\w:]*\}`|\[\^|\[-?@")


class TypedWork(NamedTuple):
    """One work in a pandoc citation, with its prefix and suffix as Markdown source."""

    key: str
    without_names: bool
    prefix: str = ""
    suffix: str = ""


class TypedCitation(NamedTuple):
    """A parsed pandoc citation. It is stored on the citation's opening token."""

    works: list[TypedWork]
    is_bare: bool
    lines_before: int
    """The number of lines in the paragraph before the citation."""


class _Key(NamedTuple):
    """A parsed ``@key`` or ``-@key``, with its start and end offsets in the source."""

    work: TypedWork
    start: int
    end: int


def refs_rule(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    """Parse a ``::: {#refs}`` or ``<div id="refs">`` block, and return whether one was found.

    This is a markdown-it block rule. The block must begin on line *start*.
    """

    def text(line: int) -> str:
        return state.src[state.bMarks[line] + state.tShift[line] : state.eMarks[line]].rstrip()

    opening = _REFS_START.fullmatch(text(start))
    if not opening or state.sCount[start] - state.blkIndent >= 4:
        return False
    if not silent:
        inside = () if opening[1] else range(start + 1, end)
        close = next((line for line in inside if _REFS_END.fullmatch(text(line))), start)
        # As in pandoc, the block's content comes before the list.
        limit, state.lineMax = state.lineMax, close
        state.md.block.tokenize(state, start + 1, close)
        state.lineMax, state.line = limit, close + 1
        state.push(REFS_TOKEN, "", 0).map = [start, close + 1]
    return True


def keys_in(text: str) -> list[str]:
    """Return the key of each ``@key`` in plain *text*."""
    return [match["plain"] or match["braced"].strip() for match in _KEY.finditer(text)]


def citation_rule(state: StateInline, silent: bool) -> bool:
    """Parse a pandoc citation at the current position, and return whether one was found.

    This is a markdown-it inline rule.
    """
    # A silent call looks for the end of a link's text, in which there are no citations.
    if silent or state.linkLevel > 0:
        return False
    if state.src[state.pos] == "[":
        return _take_bracketed(state)
    return _take_bare(state)


def bracketed_keys(text: str) -> list[str]:
    """Return the keys that follow an opening bracket in plain text, as in ``[see @a; @b``."""
    keys = (
        _key_at(text, match.start(), brackets.end())
        for brackets in _TEXT_IN_BRACKETS.finditer(text)
        for match in _KEY_OR_SEMICOLON.finditer(text, *brackets.span())
    )
    return [key.work.key for key in keys if key]


def _take_bracketed(state: StateInline) -> bool:
    """Parse a citation such as ``[see @a; @b]``, and return whether one was found."""
    close = state.md.helpers.parseLinkLabel(state, state.pos)
    if close < 0:
        return False
    parts = _parts(state, state.pos + 1, close)
    if not all(keys for _, _, keys in parts):
        return False
    works = [work for part in parts for work in _with_notes(state.src, *part)]
    _push(state, works, is_bare=False, text_end=close + 1, end=close + 1)
    return True


def _take_bare(state: StateInline) -> bool:
    """Parse a citation such as ``@a`` or ``@a [p. 3]``, and return whether one was found."""
    key = _key_at(state.src, state.pos, state.posMax)
    if not key:
        return False
    works, end = _with_following_note(state, key) or ([key.work], key.end)
    _push(state, works, is_bare=True, text_end=key.end, end=end)
    return True


def _with_following_note(state: StateInline, key: _Key) -> tuple[list[TypedWork], int] | None:
    """Parse the brackets after a bare *key*, as in ``@a [p. 3]`` or ``@a [p. 3; @b]``.

    Return all the cited works and the offset after the closing bracket. Return ``None`` if no
    brackets that belong to the key follow it.
    """
    space = _SPACE_TO_BRACKET.match(state.src, key.end, state.posMax)
    if not space or _token_end(state, space.end()) > space.end() + 1:  # A link or a footnote.
        return None
    close = state.md.helpers.parseLinkLabel(state, space.end())
    if close < 0:
        return None
    (start, end, own_keys), *others = _parts(state, space.end() + 1, close)
    # Brackets with their own citation stay separate, since the @word before may not be a key.
    if own_keys or _CITATION_OR_FOOTNOTE.search(state.src, space.end(), close):
        return None
    if not all(keys for _, _, keys in others):
        return None
    first = key.work._replace(suffix=_suffix(state.src[start:end]))
    return [first, *(work for part in others for work in _with_notes(state.src, *part))], close + 1


def _push(
    state: StateInline, works: list[TypedWork], *, is_bare: bool, text_end: int, end: int
) -> None:
    """Add the markdown-it tokens for a citation that ends at offset *end*.

    The typed text is kept between an opening and a closing token, so that it can be printed if the
    key is unknown. It is plain text up to *text_end*, and Markdown after that.
    """
    lines_before = bisect_left(_line_ends(state.src), state.pos)
    state.push(f"{TOKEN}_open", "", 1).meta[TOKEN] = TypedCitation(works, is_bare, lines_before)
    state.push("text", "", 0).content = state.src[state.pos : text_end]
    limit = state.posMax
    state.pos, state.posMax = text_end, end
    state.md.inline.tokenize(state)
    state.pos, state.posMax = end, limit
    state.push(f"{TOKEN}_close", "", -1)


@lru_cache(maxsize=1)
def _line_ends(source: str) -> list[int]:
    return [match.start() for match in re.finditer("\n", source)]


def _key_at(source: str, start: int, limit: int) -> _Key | None:
    """Parse the ``@key`` or ``-@key`` at offset *start*, reading no further than *limit*.

    Return ``None`` if there is no key, or if the ``@`` is part of an email address or URL.
    """
    match = _KEY.match(source, start, limit)
    if not match or source.startswith("@", match.end()):
        return None
    if not match["minus"] and _ADDRESS_SO_FAR.search(
        source, max(0, start - _LONGEST_ADDRESS), start
    ):
        return None
    if match["braced"]:
        key, end = match["braced"].strip(), match.end()
    else:
        key = match["plain"].rstrip("_")  # A trailing underscore may close emphasis.
        end = match.start("plain") + len(key)
    return _Key(TypedWork(key, bool(match["minus"])), start, end) if key else None


def _parts(state: StateInline, start: int, end: int) -> list[tuple[int, int, list[_Key]]]:
    """Split the source from *start* to *end* at semicolons, and find the keys in each part.

    Return each part's start offset, end offset and keys.
    """
    parts: list[tuple[int, int, list[_Key]]] = []
    keys: list[_Key] = []
    part_start = start
    for match in _KEY_OR_SEMICOLON.finditer(_without_markup(state, start, end)):
        position = start + match.start()
        if keys and position < keys[-1].end:
            continue
        if match[0] == ";":
            parts.append((part_start, position, keys))
            part_start, keys = position + 1, []
        elif key := (
            _key_at(state.src, position, end) or _key_at(state.src, start + match.end() - 1, end)
        ):
            keys.append(key)
    return [*parts, (part_start, end, keys)]


def _without_markup(state: StateInline, position: int, end: int) -> str:
    """Return the source from *position* to *end*, with markup and inner brackets masked.

    Each masked character becomes a null, so offsets stay the same.
    """
    pieces, depth = [], 0
    while position < end:
        piece = state.src[position : min(_token_end(state, position), end)]
        depth += (piece == "[") - (piece == "]")
        is_markup = len(piece) > 1 and piece[0] in _MARKUP_STARTS
        pieces.append("\0" * len(piece) if depth or is_markup else piece)
        position += len(piece)
    return _EMPHASIS.sub(lambda match: "\0" * len(match[0]), "".join(pieces))


def _token_end(state: StateInline, position: int) -> int:
    """Return the offset at which the inline Markdown token at *position* ends."""
    before, state.pos = state.pos, position
    state.md.inline.skipToken(state)
    end, state.pos = state.pos, before
    return end


def _with_notes(source: str, start: int, end: int, keys: list[_Key]) -> list[TypedWork]:
    """Return a work for each of *keys*, with the text around the key as its prefix and suffix.

    *start* and *end* delimit one semicolon-separated part of a citation. A note cannot contain a
    citation, so each key in the part starts a new work.
    """
    works = []
    prefix = source[start : keys[0].start]
    for key, following in zip(keys, [*keys[1:], None], strict=True):
        if following:
            suffix, _, next_prefix = source[key.end : following.start].rpartition(",")
        else:
            suffix, next_prefix = source[key.end : end], ""
        works.append(key.work._replace(prefix=_with_ties(prefix).strip(), suffix=_suffix(suffix)))
        prefix = next_prefix
    return works


def _with_ties(note: str) -> str:
    """Replace each backslash-escaped space in *note* with a no-break space, as pandoc does."""
    return _ESCAPE.sub(lambda match: "\xa0" if match[0] == "\\ " else match[0], note)


def _suffix(typed: str) -> str:
    """Clean up the text typed after a key, and return it as the citation's suffix.

    The leading comma is removed, since the style adds its own, and so are the braces around a
    locator such as ``{p. 3}``. There are two exceptions. Plain words with no comma before them keep
    a leading space, which tells the style to add no comma. Text after ``{},`` is not a locator, and
    keeps its comma.
    """
    typed = _with_ties(typed)
    if _WORDS_AFTER_KEY.fullmatch(typed):
        return " " + typed.strip()
    if typed.startswith("{},"):
        return typed[2:].rstrip()
    return _BRACED_LOCATOR.sub(r"\1", typed.strip().removeprefix(",").lstrip()).lstrip(", ")
