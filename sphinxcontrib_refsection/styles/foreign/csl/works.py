"""References as BibLaTeX entries for pandoc, which knows how their fields map on to CSL's.

Each value is written anew from our rich text, so pandoc reads none of the user's own LaTeX.
"""

from __future__ import annotations

import re
from collections.abc import Container, Iterator
from typing import Any
from urllib.parse import quote

from ....bibtex.export import names_source
from ....csljson.items import CslItem
from ....latex.escapes import escape
from ....latex.text_tables import table
from ....model.dates import SEASONS, Date
from ....model.reference import FieldUse, Reference
from ....model.schema import FIELD_ALIASES, LIST_FIELDS
from ....text.quotations import with_quotations
from ....text.rich import Text, spans
from ...misplaced_fields import with_container, with_page_total

# The fields that pandoc reads.
_LIST_FIELDS = sorted(LIST_FIELDS.difference(FIELD_ALIASES))
_NAMES = """
    author bookauthor director editor editora editorb editorc holder shortauthor shorteditor
    translator
""".split()
_TEXTS = """
    addendum booksubtitle booktitle booktitleaddon chapter edition editoratype editorbtype
    editorctype editortype eid entrysubtype eprintclass eprinttype eventtitle howpublished isbn issn
    issue issuesubtitle issuetitle journalsubtitle journaltitle langid mainsubtitle maintitle
    maintitleaddon note number origtitle pages pagetotal part pmcid pmid pubstate series shorthand
    shortjournal shortseries shorttitle subtitle title titleaddon type venue version volume volumes
""".split()
_DATES = "date eventdate origdate urldate".split()
# Long, and seldom printed.
_ON_DEMAND = table("abstract abstract  annotation annote  keywords keyword")
_COMMANDS = table(
    """
    emph emph  strong textbf  smallcaps textsc  code texttt  superscript textsuperscript
    subscript textsubscript  quote enquote
    """
)
_PLAIN_KEY = re.compile(r"[A-Za-z0-9][A-Za-z0-9_:.-]*")


def identifier(key: str) -> str:
    """What pandoc calls the work with this key."""
    return key if _PLAIN_KEY.fullmatch(key) else "_" + key.encode(errors="replace").hex()


def csl_item(work: Reference) -> dict[str, Any] | None:
    """The work as CSL JSON, if that is what it was read from."""
    origin = work.origin()
    if not isinstance(origin, CslItem):
        return None
    return origin.as_shown(work) | {"id": identifier(work.key)}


class WorkWriter:
    """Writes works for pandoc, with the fields that one style may print."""

    def __init__(self, variables: Container[str]) -> None:
        self._texts = [*_TEXTS, *(name for name, used in _ON_DEMAND.items() if used in variables)]
        self.formulas: dict[str, Text] = {}
        """Our formulas and citations, by what stands for them while pandoc has them."""

    def entry(self, work: Reference) -> str:
        """The work as a BibLaTeX entry."""
        work = with_container(work)
        if (counted := with_page_total(work)) is not work:
            work = counted.without(["pages"])
        present = work.fields
        kind = work.type if re.fullmatch("[a-z]+", work.type) else "misc"
        if work.manual or kind in ("set", "xdata", "comment", "string", "preamble"):
            kind = "misc"
        fields = {
            name: names_source(work.names(name), extended=True)
            for name in _NAMES
            if name in present
        }
        for name in _LIST_FIELDS:
            if name in present:
                items = map(self._latex, work.items(name))
                fields[name] = " and ".join(f"{{{it}}}" if " and " in it else it for it in items)
        texts = (name for name in self._texts if name in present)
        fields |= {name: self._latex(with_quotations(work.text(name))) for name in texts}
        if work.raw_type == "techreport" == fields.get("type"):
            kind = fields.pop("type")  # The entry type implies it, and pandoc prints none then.
        if "pages" in fields:
            fields["pages"] = fields["pages"].replace("–", "--")
        for name in _DATES:
            if date := work.date(name):
                fields |= _date_fields(name, date)
        if "useprefix" in work.options:
            fields["options"] = f"useprefix={str(work.options['useprefix'] != 'false').lower()}"
        for name, address in (
            ("doi", work.doi),
            ("url", work.url),
            ("eprint", work.plain("eprint")),
        ):
            fields[name] = re.sub(r"[\\{}\s]", lambda unsafe: quote(unsafe[0]), address)
        values = "".join(f",\n{name} = {{{value}}}" for name, value in fields.items() if value)
        # pandoc knows literal braces only by their short names.
        values = values.replace(escape("{"), "\\{").replace(escape("}"), "\\}")
        return f"@{kind}{{{identifier(work.key)}{values or ','}\n}}\n"

    def fields_shown(self, reference: Reference, printed: Text) -> Iterator[FieldUse]:
        """The fields that may have faults and that stand in *printed*.

        pandoc does not tell which fields it has used, so the start of each is looked for.
        """
        shown = str(printed).casefold()
        for name, value in reference.fields.items():
            if name in _NAMES:
                if any(one.family.casefold() in shown for one in reference.names(name)[:1]):
                    yield name, "names"
            elif ("\\" in value or "$" in value) and name in (*self._texts, *_LIST_FIELDS):
                start = re.split("[‘’“”]", reference.plain(name).casefold().lstrip("‘“"))[0]
                if start[:30] in shown:
                    yield name, "text"

    def _latex(self, text: Text | str) -> str:
        if isinstance(text, str):
            return escape(text).replace("--", "-\\/-")
        if text.kind in ("math", "cite"):
            # Digits, so that no change of letter case alters them.
            source = text.value if text.kind == "math" else f"{text.value} {text}"
            name = "".join(f"{byte:03}" for byte in source.encode(errors="replace"))
            self.formulas[name] = text
            return f"${name}$"
        inner = "".join(map(self._latex, text.parts))
        if text.kind == "link":
            address = re.sub(r"[\\{}\s]", lambda unsafe: quote(unsafe[0]), text.value)
            return f"\\href{{{address}}}{{{inner}}}"
        if text.kind in _COMMANDS:
            inner = f"\\{_COMMANDS[text.kind]}{{{inner}}}"
            # pandoc sees no protection in braces that are all of an argument.
            if len(text.parts) > 1 or not any(spans(text, "nocase")):
                return inner
        elif text.kind != "nocase":
            return inner
        # A group that starts with a command would be one special character, and not protected.
        return "{" + "{}" * inner.startswith("\\") + inner + "}"


def _date_fields(name: str, date: Date) -> dict[str, str]:
    if date.is_loose():
        stem = name.removesuffix("date")
        return {stem + "year": str(date.year), stem + "month": escape(date.beside_year())}
    if date.literal:
        return {name.removesuffix("date") + "year": escape(date.literal)}
    if date.year is None:
        return {name: _iso(date.end)} if date.end else {}
    return {name: _iso(date) + ("/" + _iso(date.end) if date.end else "")}


def _iso(date: Date) -> str:
    if date.year is None:
        return ""
    month = SEASONS.index(date.season) + 21 if date.season else date.month
    parts = [f"{number:02}" for number in (month, month and date.day) if number]
    year = f"{'-' * (date.year < 0)}{abs(date.year):04}"
    return "-".join([year, *parts]) + "~" * (date.approximate or date.uncertain)
