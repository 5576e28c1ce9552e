"""Changes of letter case that leave braced text, code and mathematics alone."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import partial

from .rich import SpanKind, Text, concat, rewrite

_TOKEN = re.compile(r"(?:[^\W_]\.){2,}|[^\W_]+(?:[.'’][^\W_]+)*|[:.?!](?=\s|$)")
_FIRST_WORD = re.compile(r"(’?)([^\W_]+)")
_INNER_WORD = re.compile(r"(?<=[^:.?!] )[^\W\d_]{4,}")
_PROTECTED: tuple[SpanKind, ...] = ("nocase", "math", "code", "cite")
_MONTHS = frozenset(
    "January February April June July August September October November December".split()
)
# Title case may leave these in lower case.
_MINOR_WORDS = frozenset(
    """
    about above across after against along among around before behind below between beyond down
    during from into like near onto over than that their through toward towards under until upon
    using versus with within without
    """.split()
)


def capitalise(words: str) -> str:
    """Capitalise the first character of a string, and leave the rest unchanged."""
    return words[:1].title() + words[1:]


def with_capital(text: Text) -> Text:
    """Capitalise the first word of rich text, unless it is a word like "eBay" or "’t Hooft"."""
    first = _FIRST_WORD.search(str(text))
    if not first or first[1] or not first[2].islower():
        return text
    position = first.start(2)

    def change(words: str) -> str:
        nonlocal position
        here, position = position, position - len(words)
        return words[:here] + capitalise(words[here:]) if 0 <= here < len(words) else words

    return rewrite(text, change)


def upper_case(text: Text) -> Text:
    """Convert rich text to upper case, except for code and mathematics."""
    return rewrite(text, str.upper, {"math": concat, "code": concat})


def sentence_case(text: Text) -> Text:
    """Convert a title to lower case, with a capital at the start and after a colon.

    Capitals that are clearly intended are kept: in DNA and McAllister, in "Part I" and "H2", in
    months, and in a title that is already in sentence case. A title that is entirely in capitals
    does not get these exceptions.
    """
    words = str(text)
    unprotected = str(rewrite(text, by_kind=dict.fromkeys(_PROTECTED, lambda piece: " ")))
    is_all_caps = unprotected.isupper() and len(unprotected.split()) > (1 if words.isupper() else 3)
    # Mendeley puts braces round every title, which protect its capitals but add none.
    braced = is_braced(text)
    keeps_capitals = braced or _is_sentence_case(words)
    first = not braced
    previous = "" if braced else "."

    def change(match: re.Match[str]) -> str:
        nonlocal first, previous
        word, before = match[0], previous
        previous = word
        if word in ":.?!":
            return word
        if not keeps_capitals and (is_all_caps or not _needs_capital(match, before)):
            word = word[0] + word[1:].lower() if before in tuple(":.?!") else word.lower()
        is_word = word == "a" or (len(word) > 1 and word.isalpha())
        if (first or (before == ":" and is_word)) and word[1:] == word[1:].lower():
            word = capitalise(word)
        first = False
        return word

    def protected(piece: Text) -> Text:
        nonlocal first, previous
        first, previous = False, ""
        return piece

    kept: dict[SpanKind, Callable[[Text], Text]]
    kept = {kind: protected for kind in _PROTECTED if not (braced and kind == "nocase")}
    return concat(rewrite(text, partial(_TOKEN.sub, change), kept))


def is_braced(text: Text) -> bool:
    """Check whether all of *text* is protected from changes of case, as in ``{{A Title}}``."""
    first, *others = text.parts or ("",)
    return not others and isinstance(first, Text) and first.kind == "nocase"


def _needs_capital(match: re.Match[str], previous: str) -> bool:
    """Check whether a word keeps its capitals in sentence case, as "DNA" and "June" do."""
    word, following = match[0], match.string[match.end() : match.end() + 2]
    if word[1:] != word[1:].lower() or any(map(str.isdigit, word)) or word in _MONTHS:
        return True
    if word in ("March", "May"):
        return previous[-1:].isdigit() or following[1:].isdigit()
    # A single capital letter is intended, as in "Part I", unless it is the article "A".
    return len(word) == 1 and (word != "A" or following[:1] not in ("", " "))


def _is_sentence_case(words: str) -> bool:
    """Guess whether a title is already in sentence case, by counting its lower-case words."""
    long = [word for word in _INNER_WORD.findall(words) if word not in _MINOR_WORDS]
    lower = sum(word.islower() for word in long)
    return lower > 0 and 2 * lower >= sum(word.istitle() for word in long)
