"""Turns the untrusted reply of a DOI resolver into a tidy BibTeX entry."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import partial
from itertools import count
from unicodedata import normalize

from ..bibtex.source import read_text
from ..latex.text_tables import table
from ..library import Library
from ..model.dates import MONTHS
from ..model.reference import Reference
from ..model.schema import FIELDS, VERBATIM_FIELDS
from ..problems import CommandError, Location
from ..styles.native.labels import extra_letter
from ..text.addresses import repeats_doi
from .field_text import field_latex, join_tag_lines
from .resolver import ARXIV_PREFIX

# The key in the reply is a URL or a name with spaces, so it is discarded.
_HEAD = re.compile(r"\s*@([A-Za-z]+)\s*\{[^,]*,")
# DataCite's language is a code such as "de", which styles would print as it is.
_OMITTED_FIELDS = ("abstract", "keywords", "language", "month", "doi")
_LEADING_FIELDS = ("author", "editor", "title", "journal", "booktitle", "year", "month")
_PLAIN_LETTERS = str.maketrans(table("ß ss  æ ae  œ oe  ø o  ł l  đ d  ð d  þ th  \u0131 i"))


def tidy_entry(reply: str, doi: str, is_taken: Callable[[str], bool]) -> tuple[str, str, list[str]]:
    """Clean up the BibTeX entry in a DOI resolver's *reply*, and give it an unused key.

    Return the key, the entry's text and a list of warnings. Raise ``CommandError`` if *reply* is
    not exactly one entry.
    """
    work = _only_entry(join_tag_lines(reply), doi)
    key = _free_key(work, is_taken)
    warnings: list[str] = []

    def warn(field: str, fault: str) -> None:
        warnings.append(f"the {field} of entry {key!r} has {fault}; rewrite it in LaTeX")

    fields = {
        name: f"{{{_value(name, raw, partial(warn, name))}}}"
        for name, raw in work.fields_as_typed().items()
        if name in FIELDS and FIELDS[name].public and name not in _OMITTED_FIELDS
    }
    # DataCite puts the number in "issue", which BibLaTeX uses for a season.
    if "issue" in fields and "number" not in fields:
        fields["number"] = fields.pop("issue")
    if (date := work.date()) and date.month and "date" not in fields:
        fields["month"] = MONTHS[date.month - 1][:3].lower()
    # Prefer the registry's letter case for the DOI.
    fields["doi"] = f"{{{_address(work.doi if work.doi.lower() == doi.lower() else doi)}}}"
    if repeats_doi(work.url, doi):
        del fields["url"]
    if doi.lower().startswith(ARXIV_PREFIX.lower()):
        fields |= {
            "eprint": f"{{{_address(doi[len(ARXIV_PREFIX) :])}}}",
            "archiveprefix": "{arXiv}",
        }
    names = [name for name in _LEADING_FIELDS if name in fields]
    names += [name for name in fields if name not in _LEADING_FIELDS]
    lines = [f"@{work.raw_type}{{{key},", *(f"  {name} = {fields[name]}," for name in names), "}"]
    entry = "\n".join(lines) + "\n"
    written = Library([read_text(entry, "", Location(key))]).find(key)
    problems = written.problems_in((name, "text") for name in written.fields) if written else []
    return key, entry, warnings + [problem.message for problem in problems]


def _only_entry(reply: str, doi: str) -> Reference:
    head = _HEAD.match(reply)
    text = f"@{head[1]}{{reply,{reply[head.end() :]}" if head else ""
    source = read_text(text, "", Location("reply"))
    work = Library([source]).find("reply")
    if not work or len(source.blocks) != 1 or source.problems or not work.fields:
        start = " ".join(reply.split())[:40]
        message = f"the reply for {doi} is not one BibTeX entry, but starts with {start!r}"
        raise CommandError(message)
    return work


def _value(name: str, raw: str, warn: Callable[[str], None]) -> str:
    if name in VERBATIM_FIELDS:
        return _address(raw)
    if name == "pages":
        # DataCite writes "12-" where it knows only the first page.
        raw = re.sub(r"\s*[–—]\s*", "--", raw.removesuffix("-"))
    return field_latex(raw, warn)


def _address(text: str) -> str:
    return text.replace("{", "%7B").replace("}", "%7D").removesuffix("\\")


def _free_key(work: Reference, is_taken: Callable[[str], bool]) -> str:
    """Return an unused key for *work*, such as holm2004, or holm2004b if that is taken."""
    names = work.names("author") or work.names("editor")
    words = [name.family for name in names[:1]]
    words += [word for word in work.plain("title").split() if len(word) > 3]
    stem = next(filter(None, map(_key_letters, words)), "work")
    date = work.date()
    stem += str(date.year) if date and date.year else ""
    keys = (stem + (extra_letter(number) if number else "") for number in count())
    return next(key for key in keys if not is_taken(key))


def _key_letters(word: str) -> str:
    return re.sub("[^a-z]", "", normalize("NFKD", word.lower().translate(_PLAIN_LETTERS)))[:20]
