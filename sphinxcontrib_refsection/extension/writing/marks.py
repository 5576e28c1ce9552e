"""Sets footnote marks and raised numbers close to their word, and after its punctuation."""

from __future__ import annotations

import re
from collections.abc import Mapping

from docutils import nodes

from ...records.results import Mark, ResolvedCitation
from ...text.rich import concat
from ..placeholders import block_around

SPACES = " \t\n\xa0"
"""These are dropped before a mark. A thin space is not, since French typography asks for one."""
_QUOTES = "\"'”’“‘»«›‹"
_SIGN = rf"(?:\.(?:[ \xa0]\.(?!\w))*|[,…{_QUOTES}]|[ \xa0\u202f][;:!?»]|[;:!?])"
# A sign that a letter follows is part of a word, as in ’s, except in Chinese or Japanese.
_PUNCTUATION = re.compile(
    rf"[”’]?[。，、；：！？」』][。，、；：！？」』”’]*|{_SIGN}+(?![^\W\u3000-\u9fff])"
)


def place_marks(citations: dict[nodes.Node, ResolvedCitation], with_commas: bool) -> None:
    """Change the text around the placeholders of *citations*, each of which has a mark.

    Punctuation that goes between names and their mark is put into the citation itself. Raised
    numbers in a row get a comma between them, and *with_commas* footnote marks do too.
    """
    marks = {node: citation.mark for node, citation in citations.items() if citation.mark}
    for parent, node in {node.parent: node for node in marks}.items():
        assert isinstance(node, nodes.Element)
        if isinstance(block_around(node), nodes.literal_block):
            continue
        items, texts = _split(parent)
        # From right to left, so that punctuation is handed along a row of marks.
        for index in reversed(range(len(items))):
            if not (mark := marks.get(item := items[index])):
                continue
            if not mark.after_names:
                texts[index] = texts[index].rstrip(SPACES)
                earlier = marks.get(items[index - 1]) if index else None
                if earlier and earlier.after_punctuation and texts[index] == ",":
                    texts[index] = ""
            if not (mark.after_punctuation and (found := _PUNCTUATION.match(texts[index + 1]))):
                continue
            texts[index + 1] = texts[index + 1][found.end() :]
            if mark.after_names:
                citations[item] = _with_punctuation(citations[item], found[0])
            else:
                before = items[index - 1].astext() if index else ""
                is_word = index and items[index - 1] not in marks
                texts[index] = _joined(texts[index], found[0], mark, before if is_word else "")
        parent[:] = _assembled(items, texts, marks, with_commas)


def _split(parent: nodes.Element) -> tuple[list[nodes.Node], list[str]]:
    """Return a node's elements, and the text before each of them and after the last."""
    items: list[nodes.Node] = []
    texts = [""]
    for child in parent.children:
        if isinstance(child, nodes.Text):
            texts[-1] += child.astext()
        else:
            items.append(child)
            texts.append("")
    return items, texts


def _assembled(
    items: list[nodes.Node], texts: list[str], marks: Mapping[nodes.Node, Mark], with_commas: bool
) -> list[nodes.Node]:
    children: list[nodes.Node] = []
    follows_mark = False
    for item, text in zip(items, texts, strict=False):
        mark = marks.get(item)
        if text:
            children.append(nodes.Text(text))
        elif follows_mark and mark and not mark.after_names and (with_commas or mark.is_raised):
            children.append(nodes.superscript("", ","))
        children.append(item)
        follows_mark = bool(mark) or isinstance(item, nodes.footnote_reference)
    return [*children, nodes.Text(texts[-1])] if texts[-1] else children


def _joined(words: str, punctuation: str, mark: Mark, markup: str) -> str:
    """Add punctuation to the *words* before a mark, which follow some *markup* such as emphasis."""
    if _is_second_stop(markup + words, punctuation):
        return words
    quotes = _closing_quotes(words)
    if mark.punctuation_in_quotes and punctuation in (".", ",") and quotes.endswith(("”", '"')):
        return words.removesuffix(quotes) + punctuation + quotes
    return words + punctuation


def _with_punctuation(citation: ResolvedCitation, punctuation: str) -> ResolvedCitation:
    *names, mark = concat(citation.text).parts
    if _is_second_stop(str(concat(*names)), punctuation):
        return citation
    return citation._replace(text=concat(*names, punctuation, mark))


def _is_second_stop(words: str, punctuation: str) -> bool:
    """Tell whether this is a full stop after words such as "etc." or “Why?”, which need none."""
    return punctuation == "." and words.removesuffix(_closing_quotes(words)).endswith(tuple(".?!…"))


def _closing_quotes(words: str) -> str:
    return words[len(words.rstrip(_QUOTES + "\xa0\u202f")) :]
