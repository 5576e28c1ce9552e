"""Chinese and Japanese punctuation in place of a style's own.

A style's punctuation is its marks, and the strings that hold nothing else. What a field holds is
left as it was typed.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping

from .punctuation import mark
from .rich import Content, Text, concat, replace_spans, rewrite, span, unwrapped

HAN = "\u3005-\u3007\u3400-\u9fff\uf900-\ufaff\U00020000-\U000323af"
KANA = "\u3041-\u30fa\u30fc-\u30ff\uff66-\uff9f"
LETTER = re.compile(f"[{HAN}{KANA}]")
# These have their own white space built in.
_SIGN = re.compile("[、。，．：；？！・（）〈-】]")
_ENDS_CLAUSE = ",;:，、；："
_ENDS_SENTENCE = ".?!…。．？！"
_IN_FIELD = ("emph", "quote", "prose", "nocase", "link", "code", "math", "superscript")
_SETTLED = ("footnote", "inline-note")
_INNER_MARKS = {"《》": "〈〉", "「」": "『』"}


def in_title_marks(title: Text, marks: str) -> Text:
    """*title* between two *marks*, such as 《》. The same marks within it become inner ones."""
    words = str(title)
    if words.startswith(marks[0]) and words.find(marks[1]) == len(words) - 1:
        return span("prose", title)
    if marks == "「」":  # These are the quotation marks too.
        title = replace_spans(title, "quote", lambda one: concat("「", unwrapped(one), "」"))
    inner = str.maketrans(marks, _INNER_MARKS.get(marks, marks))
    title = rewrite(title, lambda piece: piece.translate(inner), {"math": concat, "code": concat})
    return span("prose", concat(marks[0], title, marks[1]))


def wide_mark(sign: str, is_stop: bool) -> Text:
    """A full-width separator, which gives way as its Western twin does."""
    return mark(sign, _ENDS_CLAUSE + _ENDS_SENTENCE * is_stop)


def widened(text: Text, signs: Mapping[str, str]) -> Text:
    """*text* with the *signs* for Western ones, and without the spaces and italics of the West."""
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
    """Each string and mark, and whether it is to stay as it is."""
    if text.kind == "mark" or text.kind in _SETTLED:
        yield text, text.kind != "mark"
        return
    in_field = in_field or text.kind in _IN_FIELD
    for part in text.parts:
        if isinstance(part, str):
            yield part, in_field
        else:
            yield from _leaves(part, in_field)


def _rebuilt(text: Text, leaves: Iterator[Content]) -> Content:
    if text.kind == "mark" or text.kind in _SETTLED:
        return next(leaves)
    parts = [next(leaves) if isinstance(one, str) else _rebuilt(one, leaves) for one in text.parts]
    whole = span(text.kind, concat(*parts), text.value)
    return unwrapped(whole) if text.kind == "emph" and LETTER.search(str(whole)) else whole


def _with_signs(leaves: list[tuple[str | Text, bool]], signs: Mapping[str, str]) -> list[str]:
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
    """The characters on both sides of a piece."""
    return "".join(words[index - 1 : index])[-1:], "".join(words[index + 1 : index + 2])[:1]


def _is_western(before: str, sign: str, after: str) -> bool:
    """Whether *sign* is like the dot in "12.3" or the comma in "Ash, Berg"."""
    joins_words = (before.isalpha() or before == ".") and after.isalpha()
    return sign == "." or (sign == ", " and joins_words and not LETTER.search(before + after))


def _needs_no_space(space: str, before: str, after: str) -> bool:
    """A no-break space ties a term to its number, and so goes even beside a digit."""
    letters = len(LETTER.findall(before + after))
    return bool(_SIGN.search(before + after)) or letters >= (2 if space == " " else 1)
