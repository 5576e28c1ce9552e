"""Formats citations that print the reference itself, in the text or in a footnote."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import dropwhile, groupby
from typing import Any

from ...model.reference import Reference
from ...text.punctuation import COMMA, SEMICOLON, auto_capital, mark
from ...text.rich import EMPTY, Text, concat, join, replace_spans, span, spans, unwrapped
from ..forms import Form, form_named
from ..options import Options
from ..protocol import Citation, CitedWork
from .citations import ibid, note_after, note_before, unknown_key, without_same_page, work_link
from .entries import EntryWriter
from .field_formats import short_title
from .labels import Labels
from .wording import NBSP, Wording


def form_in_style(name: str, options: Options) -> Form:
    """Return the form of citation called *name*, adjusted for the style's options.

    A verbose style prints the whole reference where other styles print a label. If
    ``repeat_citations`` has ``label``, a footnote holds the label instead of the reference.
    """
    form = form_named(name)
    if form.in_footnote and options.repeats_with("label"):
        return form._replace(shows="label")
    if options.citation_style == "verbose" and form.shows == "label":
        return form._replace(shows="reference", in_footnote=form.names_outside)
    return form


def tracks_notes(options: Options) -> bool:
    """Check whether the style's footnotes may refer to earlier citations, as "ibid." does.

    If so, each citation needs a footnote of its own, and equal citations cannot share one.
    """
    return options.repeat_citations != "full" or options.citation_style == "verbose"


class FullCitationWriter:
    """A formatter for citations that print the reference itself, in the text or in a footnote.

    An instance serves one form of citation, such as ``full`` or ``foot``, with one set of settings.
    """

    def __init__(
        self,
        name: str,
        settings: Mapping[str, Any],
        wording: Wording,
        labels: Labels,
        entries: EntryWriter,
    ) -> None:
        self._name = name
        self._form = form_in_style(name, wording.options)
        self._settings = settings
        self._wording = wording
        self._labels = labels
        self._entries = entries
        self._is_verbose = wording.options.citation_style == "verbose"
        self._is_tracked = name != "full" and tracks_notes(wording.options)

    def write(self, citation: Citation) -> Text:
        form, works, settings = self._form, citation.works, self._settings
        if form.names_outside:
            return self._after_names(citation)
        if form.bracketed:
            return self._wording.finish(self._in_parens(works), capital=citation.opens_sentence)
        if not (form.in_footnote or (citation.in_footnote and self._is_tracked)):
            text = self._wording.finish(self._joined(works), capital=self._has_capital(works))
        elif citation.in_footnote or self._is_tracked:
            text = self.as_note(self._joined(works), citation)
        else:
            text = join(settings.get("separator"), *map(self._shared_footnote, works))
        return concat(settings.get("left"), text, settings.get("right"))

    def as_note(self, text: Text, citation: Citation) -> Text:
        """Turn *text* into a footnote, or into inline text if *citation* is inside a footnote."""
        finish = self._wording.finish
        if citation.in_footnote:
            stop = self._form.in_footnote and citation.in_footnote == "sentence"
            return span("inline-note", finish(text, capital=citation.opens_sentence, stop=stop))
        if not any(work.reference for work in citation.works):
            return text
        return span("footnote", finish(text, capital=True, stop=True))

    def _has_capital(self, works: tuple[CitedWork, ...]) -> bool:
        return not (self._is_tracked or works[0].prefix)

    def _shared_footnote(self, work: CitedWork) -> Text:
        """Return a footnote for one work, which all equal citations on the page can share."""
        if work.reference is None:
            return unknown_key(work)
        wording = self._wording.for_work(work.reference)
        text = wording.finish(self._with_notes(work), capital=True, stop=True)
        return span("footnote", text, work.key)

    def _after_names(self, citation: Citation) -> Text:
        """Format a citation as names followed by a footnote with the references: "Ash and Berg¹".

        If the citation is already in a footnote, the references follow in parentheses instead.
        """
        known = (work.reference for work in citation.works if work.reference)
        people = (self._names(reference) or self._short_title(reference) for reference in known)
        names = self._wording.enumeration(
            [authors + self._form.after_names for authors, _ in groupby(people)]
        )
        if citation.in_footnote:
            return join(" ", names, self._in_parens(citation.works))
        return concat(names, self.as_note(self._joined(citation.works), citation))

    def _in_parens(self, works: tuple[CitedWork, ...]) -> Text:
        settings, wording = self._settings, self._wording.within_parens()
        inner = FullCitationWriter(self._name, settings, wording, self._labels, self._entries)
        text = inner._joined(works)
        if "left" in settings or "right" in settings:
            return concat(settings.get("left", "("), text, settings.get("right", ")"))
        return self._wording.options.format_parens(text)

    def _joined(self, works: tuple[CitedWork, ...]) -> Text:
        # If each work can get its own footnote, the setting `separator` is meant to go between
        # the footnote marks, not between references.
        is_for_marks = self._form.in_footnote and not self._is_tracked
        default = mark(self._wording.options.citation_separator) if self._is_verbose else SEMICOLON
        separator = default if is_for_marks else self._settings.get("separator", default)
        *others, last = map(self._with_notes, works)
        first = join(separator, *map(_allow_punctuation, others))
        return join(self._settings.get("last_separator", separator), first, last)

    def _with_notes(self, work: CitedWork) -> Text:
        if work.reference:
            text, work = self._format_work(work, work.reference)
        else:
            text = unknown_key(work)
        before = note_before(work)
        # BibLaTeX leaves a note as it is typed, even at the start of a footnote.
        is_as_typed = self._is_tracked and self._wording.options.biblatex_quirks
        before = auto_capital(before) if self._form.in_footnote and not is_as_typed else before
        after = note_after(work, self._wording)
        return concat(before, _allow_punctuation(text) if after else text, after)

    def _format_work(self, work: CitedWork, reference: Reference) -> tuple[Text, CitedWork]:
        """Format one cited work: in full the first time, and shortened later if the style says so.

        Return the text and *work*. The returned work has lost its page number if the text implies
        the page, as "ibid." and "loc. cit." can.
        """
        wording = self._wording.for_entry(reference)
        if not self._is_tracked or wording.options.repeat_citations == "full":
            return self._full_reference(work, reference), work
        if work.position == "first":
            whole = self._full_reference(work, reference)
            return join(" ", whole, self._shorthand_intro(reference)), work
        if shorthand := reference.text("shorthand"):
            return self._link(shorthand, reference), work
        if term := ibid(work, wording):
            return self._link(term, reference), without_same_page(work, wording)
        if wording.options.repeats_with("full"):
            return self._full_reference(work, reference), work
        short, work = self._short_form(work, reference, wording)
        short = short or concat(reference.plain("bibmark"))
        return self._link(short, reference) or self._full_reference(work, reference), work

    def _short_form(
        self, work: CitedWork, reference: Reference, wording: Wording
    ) -> tuple[Text, CitedWork]:
        """Format a repeated citation: "Ash, Tides", "Idem, Tides", "Ash, op. cit." or the like.

        It may also point to an earlier footnote, as in "Ash, see n. 3". Return the text and *work*,
        which loses its page number after "loc. cit.".
        """
        options, history = wording.options, work.history
        names = EMPTY if work.without_names else self._names(reference)
        title, note = self._short_title(reference), EMPTY
        if names and history.same_authors and options.repeats_with("idem"):
            idem = f"idem{reference.plain('gender')}"
            names = wording.term(idem, short=True) or wording.term("idem", short=True)
        elif history.latest_by_authors and options.repeats_with("opcit"):
            is_same_page = history.same_suffix and work.suffix
            title = wording.term("loccit" if is_same_page else "opcit", short=True)
            work = work._replace(suffix=EMPTY) if is_same_page else work
        elif history.first_note_is_whole and options.repeats_with("note"):
            note = concat(wording.term("seenote", short=True), NBSP, history.first_note)
            title = EMPTY if names and self._labels.is_only_title(reference) else title
        between = mark(options.author_year_separator) if self._is_verbose else COMMA
        return join(COMMA, join(between, names, title), note), work

    def _names(self, reference: Reference) -> Text:
        return self._labels.names(reference, self._settings)

    def _short_title(self, reference: Reference) -> Text:
        return short_title(self._labels.source(reference), self._wording)

    def _shorthand_intro(self, reference: Reference) -> Text:
        """Return the words that introduce a work's ``shorthand``: "(henceforth cited as KpV)"."""
        if intro := reference.text("shorthandintro"):
            return intro
        shorthand = reference.text("shorthand")
        wording = self._wording.for_entry(reference)
        cited_as = wording.format_term("citedas", wording.word("citedas"))
        words = shorthand and concat(cited_as, " ", shorthand)
        return self._wording.options.format_parens(words)

    def _full_reference(self, work: CitedWork, reference: Reference) -> Text:
        all_names = "all_names" in self._settings
        cited = self._entries.cited(reference, self._wording, all_names, work.without_names)
        text = _without_final_stop(cited, reference)
        parts = list(text.parts) if any(spans(text, "work")) else _with_link(text, reference.key)
        for index, part in enumerate(parts):
            if isinstance(part, Text) and part.kind == "work" and part.value == reference.key:
                parts[index] = self._link(unwrapped(part), reference)
        return concat(*parts)

    def _link(self, content: Text, reference: Reference) -> Text:
        return content and work_link(content, reference, self._wording, self._labels)


def _without_final_stop(text: Text, reference: Reference) -> Text:
    """Remove the final full stop from a hand-written reference. Other references are unchanged.

    A hand-written reference is typed as it appears in a list, but a citation may continue after it.
    """
    text = concat(text)
    if reference.manual and text and isinstance(text.parts[-1], str):
        return concat(*text.parts[:-1], text.parts[-1].removesuffix("."))
    return text


def _allow_punctuation(text: Text) -> Text:
    """Allow punctuation after *text*, even if its last part is marked as ``unpunctuated``.

    A reference that ends in a web address takes no full stop, but needs a comma if more follows.
    """
    *others, last = text.parts or ("",)
    is_closed = isinstance(last, Text) and last.kind == "unpunctuated"
    return concat(*others, unwrapped(last)) if isinstance(last, Text) and is_closed else text


def _with_link(text: Text, key: str) -> list[str | Text]:
    """Return the parts of a reference, with its start made into a link to the entry *key*.

    The link reaches up to the first separator. This is for references that have no such link yet.
    """
    parts = list(dropwhile(_is_separator, text.parts))
    end = next((index for index, part in enumerate(parts) if _is_separator(part)), 1)
    return [span("work", replace_spans(concat(*parts[:end]), "link", unwrapped), key), *parts[end:]]


def _is_separator(part: str | Text) -> bool:
    return isinstance(part, Text) and part.kind == "mark"
