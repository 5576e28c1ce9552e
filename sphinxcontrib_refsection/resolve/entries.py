"""Builds the entries of lists: the style's label and reference, plus back-references and links."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

from ..locales.locale import find_locale
from ..locales.work_language import declared_language
from ..model.reference import Reference
from ..problems import FieldFault, ProblemKind, Report
from ..records.outline import NOCITE, Listing, ListOptions
from ..records.results import Backref, EntryLink, LocalFile, ResolvedEntry, Target
from ..styles.citations_in_fields import with_labels
from ..styles.protocol import Citation, PrintedEntry
from ..text.addresses import ARXIV, clean_url, is_linkable, to_uri
from ..text.case import capitalise
from ..text.punctuation import finish
from ..text.quotations import with_quotations
from ..text.rich import Text, cut, join, stripped, wrap
from .labelling import LabelledRefsection
from .project import Project
from .refsections import PlacedCite

_LINK_LABELS = {
    **{name: name.upper() for name in ("doi", "epub", "html", "pdf", "url")},
    **{name.lower(): name for name in ("arXiv", "GitHub", "GitLab", "YouTube")},
}
_SCHEME = re.compile(r"[A-Za-z][A-Za-z0-9+.-]+:")
_HOST = re.compile(r"www\.|[a-z0-9-]+(?:\.[a-z0-9-]+)*\.(?:com|org|net|edu|gov|io|dev)/")
_ATTACHMENT = re.compile(r"[^:;/]*:([^:;]+):[\w/ ]+(?:;|\Z)")
"""An attached file as JabRef and Zotero write it: ``description:path:type``."""
_PARAGRAPH_END = re.compile(r"\n\n|\\par\b|(?<=</p>)|(?<=</jats:p>)")
_PARAGRAPH_SEPARATOR = "\u2029"


class ListEntries:
    """A builder of the printed entries for all the lists of one refsection."""

    def __init__(self, project: Project, labelled: LabelledRefsection) -> None:
        self._project = project
        self._labelled = labelled
        self._styled = labelled.styled

    def format(
        self, members: Sequence[Reference], listing: Listing, places: Mapping[str, Target]
    ) -> tuple[ResolvedEntry, ...]:
        """Return the formatted entries for *members*, which are consecutive works in one list.

        *places* has the page and anchor of each entry, by key.
        """
        formatter, options = self._styled.formatter, listing.options
        references = [self._labelled.references[member.key] for member in members]
        with self._styled.report.at(listing.location):
            if options.shorthands:
                printed = [
                    PrintedEntry(self._field(work, "shorthand"), formatter.standalone(work))
                    for work in references
                ]
            else:
                printed = formatter.entries(references)
        return tuple(
            self._entry(reference, text, places[reference.key], options)
            for reference, text in zip(references, printed, strict=True)
        )

    def _entry(
        self, reference: Reference, printed: PrintedEntry, place: Target, options: ListOptions
    ) -> ResolvedEntry:
        """Build one entry from the label and text in *printed*.

        Back-references, BibTeX source, links and the abstract are added if the settings or the
        list's *options* ask for them.
        """
        language = declared_language(reference.fields)
        entry = ResolvedEntry(reference.key, reference.type, place, *printed, language)
        if self._project.settings.backrefs and not options.shorthands:
            entry = entry._replace(backrefs=self._backrefs(reference.key))
        if reference.manual or not (options.bibtex or options.links or options.abstract):
            return entry
        shown = self._styled.formatter.without_suppressed(reference)
        return entry._replace(
            bibtex=shown.bibtex() if options.bibtex else "",
            links=tuple(_entry_links(reference, options.links, self._styled.report)),
            abstract=self._abstract(reference) if options.abstract else (),
        )

    def _abstract(self, reference: Reference) -> tuple[Text, ...]:
        """Return the formatted paragraphs of a work's abstract.

        The abstract is converted as a whole and then split, since markup may span paragraphs.
        """
        marked = _PARAGRAPH_END.sub(_PARAGRAPH_SEPARATOR, reference.fields.get("abstract", ""))
        rest = self._field(reference.with_fields({"abstract": marked}), "abstract")
        paragraphs = []
        for words in str(rest).split(_PARAGRAPH_SEPARATOR):
            paragraph, rest = cut(rest, len(words) + 1)
            paragraphs.append(stripped(paragraph))
        return tuple(filter(None, paragraphs))

    def _field(self, reference: Reference, field: str) -> Text:
        """Format a field that is printed without the style, such as the abstract or the shorthand.

        Any problems in the field are reported.
        """
        self._styled.report.problems.extend(reference.problems_in([(field, "text")]))
        quotes = find_locale(self._project.settings.language).quotes
        text = with_labels(
            reference.text(field), self._labelled.references.get, _plain_labels, by_name=False
        )
        return finish(with_quotations(text), quotes)

    def _backrefs(self, key: str) -> tuple[Backref, ...]:
        """Return a link back to each citation of the work *key*, not counting ``:nocite:``."""
        backrefs = (
            Backref(placed.docname, placed.anchor, self._place_name(placed))
            for placed in self._styled.works.places.get(key, ())
            if placed.cite.form != NOCITE
        )
        return tuple(dict.fromkeys(backrefs))

    def _place_name(self, placed: PlacedCite) -> str:
        """Return the link text for a back-reference: the title of the section with the citation.

        If sections on several pages have that title, the result is "Page title: Section title".
        """
        page, section = self._project.title(placed.docname), placed.cite.section
        if section in ("", page):
            return page
        return f"{page}: {section}" if len(self._pages_by_section[section]) > 1 else section

    @cached_property
    def _pages_by_section(self) -> dict[str, set[str]]:
        """Map each section title to the pages that have citations in a section of that title."""
        pages = defaultdict(set)
        for citations in self._styled.works.places.values():
            for placed in citations:
                pages[placed.cite.section].add(placed.docname)
        return pages


def _plain_labels(citation: Citation) -> Text:
    """Format a citation inside a field, such as an abstract, as labels in brackets: "[1, 2]".

    The style cannot format such a citation, since it was never told about it.
    """
    works = citation.works
    labels = (str(work.reference.label) if work.reference else work.key for work in works)
    return wrap("[", join(", ", *labels, works[-1].suffix), "]")


def _entry_links(
    reference: Reference, fields: Sequence[str], report: Report
) -> Iterator[EntryLink]:
    """Yield the links that ``:links:`` asks for, one for each of *fields* that the entry has."""
    for field in fields:
        typed = _link_target(reference, field)
        if not typed:
            continue
        label = _LINK_LABELS.get(field) or capitalise(field.replace("_", " "))
        address = clean_url("https://" + typed if _HOST.match(typed) else typed)
        attachment = _ATTACHMENT.match(typed)
        if is_linkable(address) and to_uri(address):
            yield EntryLink(label, address)
        elif attachment or not _SCHEME.match(typed):
            path = attachment[1] if attachment else typed
            yield EntryLink(label, LocalFile(path, reference.place_of(field)))
        else:
            message = f"{typed[:80]!r}, which cannot be linked to; give a web address or a file"
            report(reference.problem(field, FieldFault(ProblemKind.BIB_SYNTAX, message)))


def _link_target(reference: Reference, field: str) -> str:
    """Return the URL or file path in a field, or "". A DOI or an arXiv number becomes a URL."""
    if field == "doi":
        return reference.doi_url
    typed = reference.verbatim(field)
    if field in ("arxiv", "eprint"):
        is_arxiv = reference.plain("eprinttype").lower() == "arxiv"
        number = (field == "arxiv" and typed) or (reference.verbatim("eprint") if is_arxiv else "")
        if number and "://" not in number:
            return ARXIV + re.sub("(?i)^arxiv:", "", number)
        return number or (typed if "://" in typed else "")
    # In BibLaTeX ``pdf`` is an alias of ``file``, but ``file`` often names a private copy.
    return typed if field != "pdf" or "pdf" in reference.typed_names else ""
