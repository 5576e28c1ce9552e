"""The small links that ``:links:`` puts at the end of an entry, one for each of some fields."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from ..model.reference import Reference
from ..problems import FieldFault, ProblemKind, Report
from ..records.results import EntryLink, LocalFile
from ..text.addresses import ARXIV, clean_url, is_linkable, to_uri
from ..text.case import capitalise

_LABELS = {
    **{name: name.upper() for name in ("doi", "epub", "html", "pdf", "url")},
    **{name.lower(): name for name in ("arXiv", "GitHub", "GitLab", "YouTube")},
}
_SCHEME = re.compile(r"[A-Za-z][A-Za-z0-9+.-]+:")
_HOST = re.compile(r"www\.|[a-z0-9-]+(?:\.[a-z0-9-]+)*\.(?:com|org|net|edu|gov|io|dev)/")
_ATTACHMENT = re.compile(r"[^:;/]*:([^:;]+):[\w/ ]+(?:;|\Z)")
"""How JabRef and Zotero write a file: a description, the path and a type."""


def entry_links(reference: Reference, fields: Sequence[str], report: Report) -> Iterator[EntryLink]:
    """A link for each of *fields* that the entry has."""
    for field in fields:
        typed = _value(reference, field)
        if not typed:
            continue
        label = _LABELS.get(field) or capitalise(field.replace("_", " "))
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


def _value(reference: Reference, field: str) -> str:
    if field == "doi":
        return reference.doi_url
    typed = reference.verbatim(field)
    if field in ("arxiv", "eprint"):
        is_arxiv = reference.plain("eprinttype").lower() == "arxiv"
        number = (field == "arxiv" and typed) or (reference.verbatim("eprint") if is_arxiv else "")
        if number and "://" not in number:
            return ARXIV + re.sub("(?i)^arxiv:", "", number)
        return number or (typed if "://" in typed else "")
    # BibLaTeX takes ``pdf`` for ``file``, which often names a private copy.
    return typed if field != "pdf" or "pdf" in reference.typed_names else ""
