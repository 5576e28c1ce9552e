"""Builds our citation forms, such as ``:cite:t:`` and ``:cite:n:``, from a CSL style's output."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

from ....locales.languages import built_in_code
from ....locales.work_language import is_in_script_of
from ....model.reference import Reference
from ....text.rich import (
    EMPTY,
    Content,
    Text,
    concat,
    cut,
    join,
    replace_spans,
    span,
    spans,
    stripped,
    unwrapped,
    without_end,
    without_start,
)
from ...forms import form_named, form_settings
from ...native.citations import note_before
from ...native.label_fields import label_name_field
from ...native.wording import Wording
from ...options import Options
from ...protocol import Citation, CitedWork
from ..printed_names import with_and_text, with_bold_names
from .file import CslFile

_SETTINGS_THAT_CSL_DECIDES = ("between", "compact", "separator", "last_separator")


class Cluster(NamedTuple):
    """A group of works that pandoc formats as one citation."""

    works: tuple[CitedWork, ...]
    textual: bool = False
    """Whether the names are part of the sentence, as in "Ash (2020)"."""
    aside: bool = False
    """Whether it is in mid-sentence in a footnote, where a note style puts it in parentheses."""


def wants_all_names(citation: Citation) -> bool:
    """Return whether a citation asks for all names in place of "et al.", as ``:cite:ps:`` does."""
    return "all_names" in dict(citation.settings)


class CslCitations:
    """A helper that decides what pandoc must format for a citation, and assembles the results."""

    def __init__(
        self,
        file: CslFile,
        options: Options,
        language: str,
        list_language: str,
        names: Callable[[CitedWork, Mapping[str, Any]], Text],
    ) -> None:
        self._file = file
        self._options = options
        self._wording = Wording(self._options, language)
        self._names = names
        has_word_for_and = built_in_code(list_language) or "and" in options.bibstring
        self._list_wording = (
            Wording(options, list_language) if file.is_apa and has_word_for_and else None
        )
        self._notes = 0

    def clusters(self, citation: Citation) -> list[Cluster]:
        """Return the groups of works that pandoc must format for *citation*.

        The list is empty if our built-in citation code formats the citation, as for
        ``:cite:year:``.
        """
        form, file = self._form(citation), self._file
        known = [work.reference for work in citation.works if work.reference]
        if not known or (not file.cites_by_number and all(work.manual for work in known)):
            return []
        if file.cites_by_number:
            settings = self._settings(citation)
            if form == "n" or any(name in settings for name in _SETTINGS_THAT_CSL_DECIDES):
                return []
        shape = form_named(form)
        if not (shape.shows == "label" or (shape.in_footnote and file.has_notes)):
            return []
        if not shape.names_outside:
            return [Cluster(citation.works, aside=self._is_aside(citation))]
        return [
            Cluster(
                (group[0]._replace(prefix=EMPTY), *group[1:]),
                textual=not file.cites_by_number,
                aside=file.has_notes and bool(citation.in_footnote),
            )
            for group in self._groups(citation.works)
        ]

    def for_native_code(self, citation: Citation) -> Citation:
        """Adapt a citation that our built-in code will format in place of pandoc.

        In a note style, a plain citation becomes a footnote citation. Any other is unchanged.
        """
        if self._file.has_notes and self._form(citation) in ("p", "foot"):
            # ``without_note_in_note`` then handles this footnote like those from pandoc.
            return citation._replace(form="foot", in_footnote="")
        return citation

    def write(self, citation: Citation, texts: Sequence[Text]) -> Text:
        """Assemble the final text of *citation* from *texts*, pandoc's output for its clusters."""
        form, settings = self._form(citation), self._settings(citation)
        works = {work.reference.key: work.reference for work in citation.works if work.reference}
        change = partial(self._with_names_changed, works, settings.get("and_text"))
        texts = [
            self._with_links_and_notes_fixed(replace_spans(text, "work", change)) for text in texts
        ]
        if form_named(form).names_outside:
            groups = zip(self._groups(citation.works), texts, strict=True)
            pieces = [self._textual(group[0], text, citation) for group, text in groups]
            middle, last = settings.get("separator"), settings.get("last_separator")
            return self._wording.enumeration(pieces, "", middle or ", ", last or middle)
        if form == "n":
            inner = self._inside(replace_spans(texts[0], "footnote", unwrapped))
            return concat(settings.get("left"), inner, settings.get("right"))
        return self._enclosed(texts[0], settings)

    def without_note_in_note(self, citation: Citation, text: Text) -> Text:
        """Turn the footnotes in *text* into inline text if *citation* is itself in a footnote.

        Footnotes cannot nest. Depending on where the citation is in its sentence, the inline text
        gets parentheses or loses its final full stop.
        """
        if not (citation.in_footnote and self._file.has_notes):
            return text
        if self._is_aside(citation) and not any(spans(text, "footnote")):
            text = stripped(text)  # Before version 3.9, pandoc starts it with a space.
            is_doubled = str(text).startswith("((")
            return span(
                "inline-note", without_end(without_start(text, "("), ")") if is_doubled else text
            )
        after_names = form_named(self._form(citation)).names_outside

        def inline(note: Text) -> Text:
            words = unwrapped(note)
            if after_names or citation.in_footnote == "aside":
                words = _without_stop(words)
                words = words if str(words).startswith("(") else concat("(", words, ")")
                words = concat(" " if after_names else "", words)
            elif citation.in_footnote == "clause":
                words = _without_stop(words)
            return span("inline-note", words)

        return replace_spans(text, "footnote", inline)

    def _is_aside(self, citation: Citation) -> bool:
        """Return whether a note citation is mid-sentence in a footnote, and needs parentheses."""
        is_note = self._file.has_notes and self._form(citation) in ("p", "foot")
        return is_note and citation.in_footnote == "aside"

    def _form(self, citation: Citation) -> str:
        return citation.form or self._options.default_form

    def _settings(self, citation: Citation) -> dict[str, Any]:
        """Return the brackets, separators and other settings that apply to *citation*.

        Options of its role override the settings of its form, such as ``p`` or ``t``.
        """
        return form_settings(self._form(citation), self._options.forms) | dict(citation.settings)

    def _groups(self, works: Sequence[CitedWork]) -> list[list[CitedWork]]:
        """Group consecutive works by the same authors, so that a sentence names them only once.

        An example is "Ash (2019, 2020)". A prefix or suffix can split a group, and each work is its
        own group if the style does not merge names.
        """
        groups: list[list[CitedWork]] = []
        previous_authors = None
        for work in works:
            authors = work.reference and work.reference.names("author")
            if (
                not authors
                or authors != previous_authors
                or work.prefix
                or not self._file.merges_names
            ):
                groups.append([])
            groups[-1].append(work)
            previous_authors = None if work.suffix and not self._file.cites_by_number else authors
        return groups

    def _textual(self, work: CitedWork, text: Text, citation: Citation) -> Text:
        """Build one part of a textual citation, such as "Ash (2019, 2020)" or "Ash [1]".

        *text* is pandoc's output for one group of works, and *work* is the first work in the group.
        """
        form, settings = self._form(citation), self._settings(citation)
        by_number = self._file.cites_by_number
        if work.reference is None or (work.reference.manual and not by_number):
            return note_before(work) + self._names(work, settings)
        names, rest = (self._names(work, settings), text) if by_number else self._split(text)
        if self._file.has_notes and citation.in_footnote and not by_number:
            # pandoc has written "Ash, Tides". ``without_note_in_note`` adds the parentheses.
            names, rest = without_end(names, ","), span("footnote", rest)
        if not by_number:
            and_text = settings.get("and_text") or self._and_in_sentence(work.reference)
            names = self._with_and_text(names, work.reference, and_text)
        names = replace_spans(names, "work", unwrapped)
        if not rest:
            names = span("work", names, work.reference.key)
        rest = self._enclosed(rest, settings)
        raised = any(
            piece == concat(rest).parts[0] for piece in spans(rest, "superscript", "footnote")
        )
        between = settings.get("between", "" if raised else " ")
        return note_before(work) + join(
            between, names and names + form_named(form).after_names, rest
        )

    def _and_in_sentence(self, work: Reference) -> str:
        """Return the word, such as "and", that replaces "&" when APA names authors in a sentence.

        Return "" if nothing is to be replaced, as in all other styles.
        """
        wording = self._list_wording and self._list_wording.for_work(work)
        if not wording or wording.locale.east_asian:
            return ""
        is_foreign = not is_in_script_of(wording.locale.code, work.fields)
        return "and" if is_foreign else wording.word("and")

    def _with_and_text(self, text: Text, work: Reference, and_text: str | None) -> Text:
        """Return *text* with *and_text*, if given, in place of the "and" between the names."""
        if not and_text:
            return text
        names = work.names(label_name_field(work, self._options, short=False))
        return with_and_text(text, names, and_text, self._wording)

    def _with_names_changed(
        self, works: Mapping[str, Reference], and_text: str | None, cited: Text
    ) -> Text:
        """Apply the options ``and_text`` and ``bold_names`` to one work's text in a citation.

        *cited* is that text. Names are made bold only in a note style.
        """
        if not (work := works.get(cited.value)):
            return cited
        cited = self._with_and_text(cited, work, and_text)
        return with_bold_names(cited, work, self._options) if self._file.has_notes else cited

    def _split(self, text: Text) -> tuple[Text, Text]:
        """Split a textual citation into the names and the rest: "Ash" and "(2019)"."""
        position = 0
        for part in concat(text).parts:
            if isinstance(part, Text) and any(spans(part, "work", "footnote")):
                break
            position += len(str(part))
        before = str(text)[:position]
        names, rest = cut(concat(text), len(before.removesuffix(self._file.brackets[0])))
        return stripped(names), rest

    def _inside(self, text: Text) -> Text:
        """Return *text* without the brackets that the style puts around a citation."""
        left, right = self._file.brackets
        return without_end(without_start(text, left), right)

    def _enclosed(self, text: Text, settings: Mapping[str, Any]) -> Text:
        """Return *text* with the style's brackets replaced by the user's, if the user set any."""
        option = "format_brackets" if self._file.cites_by_number else "format_parens"
        sides = "left" in settings or "right" in settings
        if self._file.has_notes or not text or not (sides or option in self._options.changed):
            return text
        left, right = self._file.brackets
        inner = self._inside(text)
        if not (left or right) and re.fullmatch(r"\[[^\[\]]*\]", str(text)):
            left, right, inner = "[", "]", without_end(without_start(text, "["), "]")
        if sides:
            return concat(settings.get("left", left), inner, settings.get("right", right))
        return self._wording.finish(getattr(self._options, option)(inner))

    def _with_links_and_notes_fixed(self, text: Text) -> Text:
        """Fix pandoc's output so that no links are nested and no two footnotes get merged."""
        text = replace_spans(text, "work", _up_to_first_link)
        return replace_spans(text, "footnote", self._made_unique)

    def _made_unique(self, note: Text) -> Text:
        """Return a footnote span with a unique value, so that it is not merged with an equal one.

        Equal footnotes are printed only once, but each "Ibid." has its own meaning.
        """
        self._notes += 1
        return Text(note.kind, note.parts, str(self._notes))


def _without_stop(note: Text) -> Text:
    """Return a note without its final full stop.

    A full stop inside a span stays. For example, the dot of "Ibid." is part of the work's link.
    """
    return without_end(note, ".") if note and isinstance(note.parts[-1], str) else note


def _up_to_first_link(work: Text) -> Content:
    """Shorten the link to a work's entry so that it ends before the first link inside it.

    Links cannot nest, and a DOI in a note should lead to the work itself.
    """
    for index, part in enumerate(work.parts):
        if isinstance(part, Text) and any(spans(part, "link")):
            if index:
                return concat(Text("work", work.parts[:index], work.value), *work.parts[index:])
            break
    return work
