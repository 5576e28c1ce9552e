"""Our forms of citation, made from what a CSL style offers."""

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
    """One citation as pandoc gets it."""

    works: tuple[CitedWork, ...]
    textual: bool = False
    aside: bool = False
    """It stands within a sentence of a footnote, where a note style puts it in parentheses."""


def wants_all_names(citation: Citation) -> bool:
    """Whether it is one such as ``:cite:ps:``, which has no "et al."."""
    return "all_names" in dict(citation.settings)


class CslCitations:
    """Plans what pandoc is to format for each citation, and puts its results together."""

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
        is_worded = built_in_code(list_language) or "and" in options.bibstring
        self._list_wording = Wording(options, list_language) if file.is_apa and is_worded else None
        self._notes = 0

    def clusters(self, citation: Citation) -> list[Cluster]:
        """What pandoc is to format for this citation. Nothing, if it is left to native code."""
        form, file = self._form(citation), self._file
        known = [work.reference for work in citation.works if work.reference]
        if not known or (not file.cites_by_number and all(one.manual for one in known)):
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
        if self._file.has_notes and self._form(citation) in ("p", "foot"):
            # ``without_note_in_note`` then treats it as it treats the style's own notes.
            return citation._replace(form="foot", in_footnote="")
        return citation

    def write(self, citation: Citation, texts: Sequence[Text]) -> Text:
        """The citation, from what pandoc made of its clusters."""
        form, settings = self._form(citation), self._settings(citation)
        works = {work.reference.key: work.reference for work in citation.works if work.reference}
        change = partial(self._with_names_changed, works, settings.get("and_text"))
        texts = [self._tidied(replace_spans(text, "work", change)) for text in texts]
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
        """*text* with its notes in the running text, if the citation is in a footnote itself."""
        if not (citation.in_footnote and self._file.has_notes):
            return text
        if self._is_aside(citation) and not any(spans(text, "footnote")):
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
        is_note = self._file.has_notes and self._form(citation) in ("p", "foot")
        return is_note and citation.in_footnote == "aside"

    def _form(self, citation: Citation) -> str:
        return citation.form or self._options.default_form

    def _settings(self, citation: Citation) -> dict[str, Any]:
        return form_settings(self._form(citation), self._options.forms) | dict(citation.settings)

    def _groups(self, works: Sequence[CitedWork]) -> list[list[CitedWork]]:
        """In running text, the works of one author share the name."""
        groups: list[list[CitedWork]] = []
        people = None
        for work in works:
            own = work.reference and work.reference.names("author")
            if not own or own != people or work.prefix or not self._file.merges_names:
                groups.append([])
            groups[-1].append(work)
            people = None if work.suffix and not self._file.cites_by_number else own
        return groups

    def _textual(self, work: CitedWork, text: Text, citation: Citation) -> Text:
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
        """Return the word that APA asks for in place of "&" in a sentence; "" in other styles."""
        wording = self._list_wording and self._list_wording.for_work(work)
        if not wording or wording.locale.east_asian:
            return ""
        is_foreign = not is_in_script_of(wording.locale.code, work.fields)
        return "and" if is_foreign else wording.word("and")

    def _with_and_text(self, text: Text, work: Reference, and_text: str | None) -> Text:
        if not and_text:
            return text
        names = work.names(label_name_field(work, self._options, short=False))
        return with_and_text(text, names, and_text, self._wording)

    def _with_names_changed(
        self, works: Mapping[str, Reference], and_text: str | None, cited: Text
    ) -> Text:
        """Give one work of a citation the user's "and", and in a note its bold names."""
        if not (work := works.get(cited.value)):
            return cited
        cited = self._with_and_text(cited, work, and_text)
        return with_bold_names(cited, work, self._options) if self._file.has_notes else cited

    def _split(self, text: Text) -> tuple[Text, Text]:
        """Ash | (2019)"""
        position = 0
        for part in concat(text).parts:
            if isinstance(part, Text) and any(spans(part, "work", "footnote")):
                break
            position += len(str(part))
        before = str(text)[:position]
        names, rest = cut(concat(text), len(before.removesuffix(self._file.brackets[0])))
        return stripped(names), rest

    def _inside(self, text: Text) -> Text:
        left, right = self._file.brackets
        return without_end(without_start(text, left), right)

    def _enclosed(self, text: Text, settings: Mapping[str, Any]) -> Text:
        """*text* in the user's brackets, if there are any, in place of the style's."""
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

    def _tidied(self, text: Text) -> Text:
        text = replace_spans(text, "work", _up_to_first_link)
        return replace_spans(text, "footnote", self._numbered)

    def _numbered(self, note: Text) -> Text:
        # Equal footnotes are printed once, but each "Ibid." has a meaning of its own.
        self._notes += 1
        return Text(note.kind, note.parts, str(self._notes))


def _without_stop(note: Text) -> Text:
    """The dot of "Ibid." is part of the work's link, and stays."""
    return without_end(note, ".") if note and isinstance(note.parts[-1], str) else note


def _up_to_first_link(work: Text) -> Content:
    """Links cannot nest, and a DOI in a note should lead to the work itself."""
    for index, part in enumerate(work.parts):
        if isinstance(part, Text) and any(spans(part, "link")):
            if index:
                return concat(Text("work", work.parts[:index], work.value), *work.parts[index:])
            break
    return work
