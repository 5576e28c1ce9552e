"""Finds people's names in a foreign style's output, to add marks or bold, or to change "and"."""

from __future__ import annotations

import re
from collections.abc import Callable

from ...model.names import Name, Names, is_east_asian
from ...model.reference import Reference
from ...text.rich import Content, Text, concat, cut, span, strong, superscript
from ..native.names import is_bold, spaced_and
from ..native.wording import Wording
from ..options import Options
from .backend import name_lists
from .bibtex_fields import PERSON_FIELDS

_APOSTROPHE = re.compile("['’]")
_WORD = re.compile(r"[\w’']+")
_LONGEST_AND = 12
_MOST_MARKED = 100


def with_marks(body: Text, reference: Reference) -> Text:
    """Insert each person's marks, such as * and †, after their family name in *body*."""
    names = [name for field in PERSON_FIELDS for name in reference.names(field)]
    marked = [index for index, name in enumerate(names) if name.marks][:_MOST_MARKED]
    if not marked:
        return body
    words, position = str(body), 0
    places = []
    # Search for unmarked names too, so that the right person is marked if two share a family name.
    for name in names[: marked[-1] + 1]:
        family = r"\s".join(map(re.escape, name.as_printed().family.split()))
        found = re.compile(rf"(?<!\w){family}(?!\w)", re.IGNORECASE).search(words, position)
        if not found:
            break
        position = found.end()
        places += [(position, name.marks)] if name.marks else []
    for position, marks in reversed(places):
        before, after = cut(body, position)
        body = concat(before, superscript(marks), after)
    return body


def with_bold_names(text: Text, work: Reference, options: Options) -> Text:
    """Make names bold in *text*, if the .bib entry or the option ``bold_names`` asks for it."""
    names = [name for names in name_lists(work) for name in names]
    families = {name.family for name in names if is_bold(name, options)}
    if not families:
        return text
    words = str(text)
    people = (name for name in names[:_MOST_MARKED] if name.given)
    has_given_names = any(_pattern(name).search(words) for name in people)
    # Find and blank out everyone with the same family name, so that the right person is bold.
    for name in [name for name in names if name.family in families][:_MOST_MARKED]:
        if found := _pattern(name, needs_given=has_given_names).search(words):
            start, end = found.span()
            words = words[:start] + "\0" * (end - start) + words[end:]
            text = _replaced(text, start, end, strong) if is_bold(name, options) else text
    return text


def with_and_text(text: Text, names: Names, and_text: str, wording: Wording) -> Text:
    """Replace the separator between the last two *names* in *text* with *and_text*.

    Return *text* unchanged unless the style has printed all the names.
    """
    if len(names) < 2 or names.others:
        return text
    words, position = str(text), 0
    gap_start = gap_end = 0
    for name in names:
        found = _pattern(name, needs_given=False).search(words, position)
        if not found or (position and found.start() - position > _LONGEST_AND):
            return text
        gap_start, gap_end = position, found.start()
        position = found.end()
    separator = words[gap_start:gap_end]
    # Keep a comma that the style put before its own "and".
    if and_text[:1].isalpha() and separator.startswith(",") and separator.strip(", \xa0"):
        and_text = f", {and_text.strip()} "
    return _replaced(text, gap_start, gap_end, lambda _: spaced_and(and_text, len(names), wording))


def _pattern(name: Name, needs_given: bool = True) -> re.Pattern[str]:
    """Compile a regex that matches a printed name, such as "Ann Lee", "A. Lee" or "Lee, A.".

    If *needs_given* is false, "Lee" alone matches too, but "Lee, A." does not.
    """
    name = name.as_printed()
    family = _in_any_case(name.family)
    prefix, suffix = _in_any_case(name.prefix), _in_any_case(name.suffix.rstrip("."))
    before = rf"(?:{prefix}\s?)?" if prefix else ""
    after = rf"(?:,?\s{suffix}\.?)?" if suffix else ""
    forms = [] if needs_given and name.given else [before + family + after]
    given_names, initials = _WORD.findall(name.given), _WORD.findall(name.given_initials)
    if words := given_names + initials:
        # Without this limit, "Lee, A. A history" would have a second initial.
        more = max(len(given_names), len(initials)) - 1
        any_word = "|".join([*map(_in_any_case, words), *(re.escape(word[0]) for word in words)])
        first_letter = _in_any_case(words[0][0])
        given = rf"(?={first_letter})(?:{any_word})\.?(?:[\s‐-]?(?:{any_word})\.?){{0,{more}}}"
        demoted = rf"(?:\s{prefix})?" if prefix else ""
        inverted = rf"{before}{family}{after},?\s{given}{demoted}{after}"
        # Where given names are optional, "Lee, B. Ray" must not be read as the name "Lee, B.".
        forms[:0] = [rf"{given}\s?{before}{family}{after}", *([inverted] if needs_given else [])]
    # Chinese and Japanese have no spaces between names and other words.
    start, end = ("", "") if is_east_asian(name.family) else (r"(?<!\w)", r"(?!\w)")
    return re.compile(f"{start}(?:{'|'.join(forms)}){end}")


def _in_any_case(words: str) -> str:
    pattern = r"\s".join(re.escape(word) for word in words.split())
    return pattern and f"(?i:{_APOSTROPHE.sub('.', pattern)})"


def _replaced(text: Text, start: int, end: int, replacement: Callable[[Text], Content]) -> Text:
    """Replace the characters of *text* from *start* to *end* with ``replacement(characters)``.

    A link or other span that contains the whole range stays in one piece.
    """
    offset = 0
    for index, part in enumerate(text.parts):
        if isinstance(part, Text) and offset <= start and end <= offset + len(str(part)):
            inner = _replaced(part, start - offset, end - offset, replacement)
            parts = concat(*text.parts[:index], inner, *text.parts[index + 1 :])
            return span(text.kind, parts, text.value)
        offset += len(str(part))
    before, rest = cut(concat(*text.parts), start)
    middle, after = cut(rest, end - start)
    return span(text.kind, concat(before, replacement(middle), after), text.value)
