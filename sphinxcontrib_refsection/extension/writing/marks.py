"""Moves footnote marks and superscript numbers up to their word, and after its punctuation.

A "mark" here is either of the two.
"""

from __future__ import annotations

import re
from collections.abc import Mapping

from docutils import nodes

from ...records.results import Mark, ResolvedCitation
from ...text.rich import concat
from ..placeholders import block_around

SPACES = " \t\n\xa0"
"""The spaces to remove before a mark. A thin space stays, since French typography uses it."""
_QUOTES = "\"'”’“‘»«›‹"
_WESTERN_PUNCTUATION = rf"(?:\.(?:[ \xa0]\.(?!\w))*|[,…{_QUOTES}]|[ \xa0\u202f][;:!?»]|[;:!?])"
# Punctuation before a letter is part of a word, as in ’s, except in Chinese or Japanese.
_PUNCTUATION = re.compile(
    rf"[”’]?[。，、；：！？」』][。，、；：！？」』”’]*|{_WESTERN_PUNCTUATION}+(?![^\W\u3000-\u9fff])"
)


def place_marks(citations: dict[nodes.Node, ResolvedCitation], with_commas: bool) -> None:
    """Adjust spaces and punctuation around citations that end in a footnote mark or superscript.

    Remove the space before each mark, and move the punctuation that follows it in front of it if
    the style asks for that. If a citation prints names before its mark, the punctuation goes into
    the citation's text, and *citations* is updated in place.

    Adjacent superscript numbers get a comma between them. With *with_commas*, so do adjacent
    footnote marks.
    """
    marks = {node: citation.mark for node, citation in citations.items() if citation.mark}
    for parent, node in {node.parent: node for node in marks}.items():
        assert isinstance(node, nodes.Element)
        if isinstance(block_around(node), nodes.literal_block):
            continue
        items, texts = _split(parent)
        # From right to left, so that punctuation moves past several marks in a row.
        for index in reversed(range(len(items))):
            if not (mark := marks.get(item := items[index])):
                continue
            if not mark.after_names:
                texts[index] = texts[index].rstrip(SPACES)
                earlier = marks.get(items[index - 1]) if index else None
                if earlier and earlier.after_punctuation and texts[index] == ",":
                    texts[index] = ""
            if not (mark.after_punctuation and (match := _PUNCTUATION.match(texts[index + 1]))):
                continue
            texts[index + 1] = texts[index + 1][match.end() :]
            if mark.after_names:
                citations[item] = _with_punctuation(citations[item], match[0])
            else:
                before = items[index - 1].astext() if index else ""
                is_word = index and items[index - 1] not in marks
                texts[index] = _append_punctuation(
                    texts[index], match[0], mark, before if is_word else ""
                )
        parent[:] = _assembled(items, texts, marks, with_commas)


def _split(parent: nodes.Element) -> tuple[list[nodes.Node], list[str]]:
    """Split a node's children into its elements and the strings around them.

    There is one string before each element and one after the last. Any of them may be empty.
    """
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
    """Rebuild a paragraph's children from its elements and the strings between them.

    Adjacent superscript numbers get a comma between them, as in "¹,²". With *with_commas*, so do
    adjacent footnote marks.
    """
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


def _append_punctuation(words: str, punctuation: str, mark: Mark, markup: str) -> str:
    """Append to *words* the punctuation that moves in front of a footnote mark.

    A second full stop is left out. A full stop or comma goes inside closing quotes if *mark* asks
    for that. *markup* is the text of the element just before *words*, such as an emphasis.
    """
    if _is_second_stop(markup + words, punctuation):
        return words
    quotes = _closing_quotes(words)
    if mark.punctuation_in_quotes and punctuation in (".", ",") and quotes.endswith(("”", '"')):
        return words.removesuffix(quotes) + punctuation + quotes
    return words + punctuation


def _with_punctuation(citation: ResolvedCitation, punctuation: str) -> ResolvedCitation:
    """Return the citation with *punctuation* between its names and its mark, as in "Ash,¹".

    A redundant full stop, as after "et al.", is left out.
    """
    *names, mark = concat(citation.text).parts
    if _is_second_stop(str(concat(*names)), punctuation):
        return citation
    return citation._replace(text=concat(*names, punctuation, mark))


def _is_second_stop(words: str, punctuation: str) -> bool:
    """Return whether *punctuation* is a redundant full stop, as after "etc." or “Why?”."""
    return punctuation == "." and words.removesuffix(_closing_quotes(words)).endswith(tuple(".?!…"))


def _closing_quotes(words: str) -> str:
    """Return the quotation marks at the end of *words*, with any no-break spaces among them."""
    return words[len(words.rstrip(_QUOTES + "\xa0\u202f")) :]
