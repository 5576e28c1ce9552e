"""Decides where a footnote mark or a superscript number goes, relative to nearby punctuation."""

from __future__ import annotations

from ..records.outline import Cite
from ..records.results import Mark
from ..styles.protocol import Formatter
from ..text.rich import Text

_MAY_BE_RAISED = ("label", "label text", "number")


def mark_of(cite: Cite, text: Text, formatter: Formatter, language: str) -> Mark | None:
    """Return how to position the footnote mark or superscript number at the end of a citation.

    *text* is the formatted citation. Return ``None`` if it does not end in such a mark.
    """
    kind = _mark_at(text, -1)
    if not kind or cite.addon is not None:
        return None
    is_raised = kind == "superscript"
    if is_raised and formatter.form(cite.form).shows not in _MAY_BE_RAISED:
        return None  # The superscript may be an exponent at the end of a title.
    options = formatter.note_options()
    moves = options.after_punctuation
    if moves is None:
        moves = not is_raised and language.replace("-", "_").partition("_")[0] != "fr"
    return Mark(
        is_raised,
        after_names=not _mark_at(text, 0),
        after_punctuation=moves and cite.form != "foot",
        punctuation_in_quotes=options.punctuation_in_quotes,
    )


def _mark_at(text: Text, index: int) -> str:
    """Return "footnote" or "superscript" if *text* starts or ends with such a span, or else "".

    *index* is 0 to look at the start, or -1 to look at the end.
    """
    while text.kind not in ("footnote", "superscript"):
        if not text.parts or isinstance(part := text.parts[index], str):
            return ""
        text = part
    return text.kind
