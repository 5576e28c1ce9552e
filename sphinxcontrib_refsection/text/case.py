"""Changes of letter case that leave braced text, code and mathematics alone."""

from __future__ import annotations

import re

from .rich import Text

_PROTECTED = frozenset(("nocase", "math", "code"))
_TOKEN = re.compile(r"(?:[^\W_]\.){2,}|[^\W_]+(?:[.'’][^\W_]+)*|[:.?!](?=\s|$)")


def capitalise(words: str) -> str:
    """*words* with a capital first, and the rest as they are."""
    return words[:1].title() + words[1:]


def upper_case(text: Text) -> Text:
    """*text* in capitals, but for code and mathematics."""
    if text.kind in ("math", "code"):
        return text
    parts = (part.upper() if isinstance(part, str) else upper_case(part) for part in text.parts)
    return Text(text.kind, tuple(parts), text.value)


def sentence_case(text: Text) -> Text:
    """*text* in lower case, but for its start and what follows a colon or a sentence.

    A word with a capital inside it, such as DNA or McAllister, was plainly meant so, unless the
    whole text is in capitals.
    """
    shouting = str(text).isupper() and " " in str(text)
    first = at_start = True

    def change(match: re.Match[str]) -> str:
        nonlocal first, at_start
        word = match[0]
        if word in ":.?!":
            at_start = True
            return word
        if shouting or word[1:] == word[1:].lower():
            word = word[0] + word[1:].lower() if at_start else word.lower()
            word = capitalise(word) if first else word
        first = at_start = False
        return word

    def walk(part: str | Text) -> str | Text:
        nonlocal first, at_start
        if isinstance(part, str):
            return _TOKEN.sub(change, part)
        if part.kind in _PROTECTED:
            first = at_start = False
            return part
        return Text(part.kind, tuple(map(walk, part.parts)), part.value)

    return Text("", (walk(text),)) if text.kind else Text("", tuple(map(walk, text.parts)))
