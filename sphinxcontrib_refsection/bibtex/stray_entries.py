"""Finds damaged entries in the text between blocks, where only comments should be."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from ..files.wrong_formats import find_records
from ..model.schema import ENTRY_TYPES, FIELDS, TYPE_ALIASES
from .fields import SyntaxFault

_KEY = r"[^\s,{}=]{1,200}"
_THEN_A_FIELD = r"(?=[ \t]*,\s*(?:%.*\n\s*){0,9}[\w-]{1,60}\s*=)"
_HEAD = re.compile(
    rf"""^[ \t]*(?:
        (?P<hidden> %.{{0,80}}?(?:@\w|\w[ ]?[{{(]{_KEY},) | @(?i:comment)\b\s* )
      | [@＠][ ]?(?P<word>[A-Za-z]{{0,60}})(?![A-Za-z])
        (?P<opener>[^\w\n]{{0,3}}\s{{0,80}})(?P<rest>{_KEY}|){_THEN_A_FIELD}
      | [^\sA-Za-z%]{{0,2}}[A-Za-z]{{1,60}}[ ]?[{{(]\s{{0,80}}(?P<key>{_KEY}){_THEN_A_FIELD}
    )""",
    re.MULTILINE | re.VERBOSE,
)
_FIELD = re.compile(r'^[ \t,]*([A-Za-z]{1,60})[ \t]*=[ \t]*(?:[{"]|\d+,?$)', re.MULTILINE)
_HIDDEN_END = re.compile(r"^[ \t]*(?:%[% \t]*)?\}[ \t]*$", re.MULTILINE)


class Stray(NamedTuple):
    """Text between the blocks of a .bib file that looks like a damaged entry.

    ``type`` is set only if the entry can be read safely in spite of the damage.
    """

    fault: SyntaxFault
    """The syntax error. If ``type`` is empty, its message is complete and needs no "entry 'key'".
    """
    type: str = ""
    key: str = ""
    body: int = 0
    stop: int = 0


def find_strays(text: str, start: int, stop: int) -> Iterator[Stray]:
    """Yield the damaged entries and non-BibTeX records, such as RIS, in ``text[start:stop]``."""
    if records := find_records(text, start, stop):
        found, offset = records
        message = f"the text here is {found.name}, not BibTeX, and is not read; {found.advice}"
        yield Stray(SyntaxFault(message, offset))
    if text.find("=", start, stop) < 0:
        return
    heads = list(_HEAD.finditer(text, start, stop))
    limits = [*(head.start() for head in heads), stop]
    yield from _loose_fields(text, start, limits[0])
    hidden_until = -1
    for head, (begin, end) in zip(heads, pairwise(limits), strict=True):
        if head["hidden"]:
            hidden_until = head.end()
            # Many people comment out an entry by putting a % before its first line only.
            if closing := _HIDDEN_END.search(text, begin, end):
                yield from _loose_fields(text, closing.end(), end)
        elif head["key"] is None:
            yield _with_damaged_head(head, end)
        elif begin > hidden_until:
            # Do not read the entry, since removing the @ is also BibTeX's way to comment one out.
            message = (
                f"entry {head['key']!r} lacks '@' before its type, so it is not read; "
                "add it, or to leave the entry out, put it in @comment{…}"
            )
            yield Stray(SyntaxFault(message, begin))


def _loose_fields(text: str, start: int, stop: int) -> Iterator[Stray]:
    for field in _FIELD.finditer(text, start, stop):
        name = field[1].lower()
        if name not in FIELDS:
            continue
        # Prose may show a field too, but with no comma after it and no entry's closing brace.
        rest = text[field.start() : stop]
        if rest.partition("\n")[0].rstrip().endswith(",") or rest.count("}") > rest.count("{"):
            message = (
                f"the field {name!r} is outside any entry, so it is not read; put '@type{{key,' "
                "before it, remove the '}' that ends its entry early, or start its line with %"
            )
            yield Stray(SyntaxFault(message, field.start()))
        return


def _with_damaged_head(head: re.Match[str], stop: int) -> Stray:
    """Recover an entry with a malformed first line, like ``@articlekey,`` or ``@article[key,``."""
    word, opener, key = head["word"], head["opener"], head["rest"]
    kind = word.lower()
    if not (opener.strip() and key):
        types = [name for name in (*ENTRY_TYPES, *TYPE_ALIASES) if kind.startswith(name)]
        kind = max(types, key=len, default="")
        key = (word[len(kind) :] + opener + key).strip()
    if not key or (word and not kind):
        message = (
            f"{head[0].strip()[:60]!r} does not start an entry, so the fields after it are not "
            "read; write '@type{key,'"
        )
        return Stray(SyntaxFault(message, head.start()))
    if not kind:
        kind, message = "misc", "has no type, and is read as @misc; add one after the '@'"
    elif "＠" in head[0]:
        message = "starts with the wide sign '＠'; write '@'"
    else:
        message = "lacks '{' before its key; add it"
    return Stray(SyntaxFault(message, head.start(), True), kind, key, head.end(), stop)
