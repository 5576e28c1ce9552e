"""Fills in the number in "see note 3", which is known only once all footnotes are numbered."""

from __future__ import annotations

from collections.abc import Mapping

from docutils import nodes

from ...records.outline import Slot
from ...text.rich import Text, spans


def fill_note_numbers(
    numbers: Mapping[nodes.Element, tuple[str, str]],
    citations: Mapping[Slot, tuple[Text, list[nodes.Element]]],
) -> None:
    """Put the real footnote numbers into cross-references such as "see note 3".

    *numbers* maps each number's node to its docname and to "SERIAL KEY", which names the earlier
    citation and the cited work. *citations* maps each citation's docname and serial to its text and
    its footnotes.
    """
    for node, (docname, value) in numbers.items():
        serial, _, key = value.partition(" ")
        text, footnotes = citations.get((docname, int(serial)), (Text(), []))
        keys = [{work.value for work in spans(note, "work")} for note in spans(text, "footnote")]
        citing_key = [
            footnote for footnote, cited in zip(footnotes, keys, strict=False) if key in cited
        ]
        for footnote in (citing_key or footnotes)[:1]:
            node[:] = [nodes.Text(footnote[0].astext())]


def footnotes_of(placeholder: nodes.Element, filled: list[nodes.Node]) -> list[nodes.Element]:
    """Return the footnotes that belong to a citation.

    That is the author's footnote around the citation, if it is in one. Otherwise it is the footnote
    marks in *filled*, the nodes that replace the citation's *placeholder*.
    """
    marks = [mark for node in filled for mark in node.findall(nodes.footnote_reference)]
    around = placeholder.parent
    while around is not None and not isinstance(around, nodes.footnote):
        around = around.parent
    return [*marks] if around is None else [around]
