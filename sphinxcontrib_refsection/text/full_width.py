"""Replaces the punctuation that a style adds with full-width Chinese or Japanese punctuation.

Only separators and strings of pure punctuation are replaced. The text of a field stays as typed.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping

from .punctuation import mark
from .rich import Content, Text, concat, replace_spans, rewrite, span, unwrapped

HAN = "\u3005-\u3007\u3400-\u9fff\uf900-\ufaff\U00020000-\U000323af"
KANA = "\u3041-\u30fa\u30fc-\u30ff\uff66-\uff9f"
LETTER = re.compile(f"[{HAN}{KANA}]")
# Full-width punctuation has its own white space built in.
_SIGN = re.compile("[、。，．：；？！・（）〈-】]")
_ENDS_CLAUSE = ",;:，、；："
_ENDS_SENTENCE = ".?!…。．？！"
_IN_FIELD = ("emph", "quote", "prose", "nocase", "link", "code", "math", "superscript")
_NOTE_KINDS = ("footnote", "inline-note")
_INNER_MARKS = {"《》": "〈〉", "「」": "『』"}


def in_title_marks(title: Text, marks: str) -> Text:
    """Enclose a title in a pair of Chinese or Japanese title marks, such as 《》.

    If the title itself contains those marks, they become inner marks, such as 〈〉.
    """
    words = str(title)
    if words.startswith(marks[0]) and words.find(marks[1]) == len(words) - 1:
        return span("prose", title)
    if marks == "「」":  # These are the quotation marks too.
        title = replace_spans(title, "quote", lambda quoted: concat("「", unwrapped(quoted), "」"))
    inner = str.maketrans(marks, _INNER_MARKS.get(marks, marks))
    title = rewrite(title, lambda piece: piece.translate(inner), {"math": concat, "code": concat})
    return span("prose", concat(marks[0], title, marks[1]))


def wide_mark(sign: str, is_stop: bool) -> Text:
    """Make a full-width separator that is omitted after a comma, colon or semicolon.

    With *is_stop*, it is also omitted after punctuation that ends a sentence.
    """
    return mark(sign, _ENDS_CLAUSE + _ENDS_SENTENCE * is_stop)


def widened(text: Text, signs: Mapping[str, str]) -> Text:
    """Convert a style's punctuation in *text* to full width, using the mapping *signs*.

    Also remove the spaces and italics that Chinese and Japanese text does not use.
    """
    leaves = list(_leaves(text, False))
    words = _with_signs(leaves, signs)
    new: list[Content] = []
    for index, (leaf, is_typed) in enumerate(leaves):
        sign = words[index]
        if not is_typed and sign.isspace() and _needs_no_space(sign, *_neighbours(words, index)):
            sign = ""
        if isinstance(leaf, str):
            new.append(sign)
        elif sign == str(leaf):
            new.append(leaf)
        else:
            new.append(wide_mark(sign, "." in str(leaf)))
    return concat(_rebuilt(text, iter(new)))


def _leaves(text: Text, in_field: bool) -> Iterator[tuple[str | Text, bool]]:
    """Yield ``(piece, is_fixed)`` for each string and separator in *text*, in order.

    A fixed piece, such as the text of a field, must keep its punctuation as it was typed.
    """
    if text.kind == "mark" or text.kind in _NOTE_KINDS:
        yield text, text.kind != "mark"
        return
    in_field = in_field or text.kind in _IN_FIELD
    for part in text.parts:
        if isinstance(part, str):
            yield part, in_field
        else:
            yield from _leaves(part, in_field)


def _rebuilt(text: Text, leaves: Iterator[Content]) -> Content:
    """Rebuild *text* with new strings and separators, and without italics on East Asian text."""
    if text.kind == "mark" or text.kind in _NOTE_KINDS:
        return next(leaves)
    parts = [
        next(leaves) if isinstance(part, str) else _rebuilt(part, leaves) for part in text.parts
    ]
    whole = span(text.kind, concat(*parts), text.value)
    return unwrapped(whole) if text.kind == "emph" and LETTER.search(str(whole)) else whole


def _with_signs(leaves: list[tuple[str | Text, bool]], signs: Mapping[str, str]) -> list[str]:
    """Return the string of each leaf, with full-width punctuation where it is appropriate."""
    typed = [str(leaf) for leaf, _ in leaves]
    words = list(typed)
    opened: list[int] = []
    brackets = 0
    for index, (leaf, is_typed) in enumerate(leaves):
        sign = typed[index].strip()
        if is_typed:
            continue
        if sign in ("[", "]"):
            brackets = max(0, brackets + (1 if sign == "[" else -1))
        elif sign == "(":
            opened.append(index)
        elif sign == ")":
            if opened:
                words[opened.pop()], words[index] = signs.get("(", "("), signs.get(")", ")")
        elif sign in signs:
            before, after = _neighbours(typed, index)
            if brackets:  # As in [1, 2].
                is_western = not LETTER.match(before)
            else:
                is_western = isinstance(leaf, str) and _is_western(before, leaf, after)
            if not is_western:
                words[index] = signs[sign]
    return words


def _neighbours(words: list[str], index: int) -> tuple[str, str]:
    """Return the character just before ``words[index]`` and the character just after it."""
    return "".join(words[index - 1 : index])[-1:], "".join(words[index + 1 : index + 2])[:1]


def _is_western(before: str, sign: str, after: str) -> bool:
    """Check whether punctuation should stay Western, as in "12.3" or "Ash, Berg"."""
    joins_words = (before.isalpha() or before == ".") and after.isalpha()
    return sign == "." or (sign == ", " and joins_words and not LETTER.search(before + after))


def _needs_no_space(space: str, before: str, after: str) -> bool:
    """Check whether to drop a space between the characters *before* and *after*.

    A space is dropped next to full-width punctuation, and between two East Asian letters. A
    no-break space ties a term to its number, so one East Asian letter beside it is enough.
    """
    letters = len(LETTER.findall(before + after))
    return bool(_SIGN.search(before + after)) or letters >= (2 if space == " " else 1)
