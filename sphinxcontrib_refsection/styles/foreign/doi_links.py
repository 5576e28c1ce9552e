"""Fixes the DOI links of foreign styles, which append a DOI to a URL without encoding it."""

from __future__ import annotations

import re
from collections.abc import Iterable
from urllib.parse import unquote

from ...model.reference import Reference
from ...text.addresses import doi_address
from ...text.rich import Text, has_link, link, replace_spans, unwrapped

_RESOLVER = re.compile(r"https?://(?:dx\.|www\.)?doi\.org/(?:doi:)?", re.IGNORECASE)
_START_OF_DOI = re.compile(r"(?<=[/=:])10\.\d")
_OWN_RESOLVER = "https://doi.org/"


class DoiLinks:
    """A fixer for the links to the DOIs of the given works, which styles leave unencoded."""

    def __init__(self, works: Iterable[Reference]) -> None:
        with_doi = [work for work in works if work.doi]
        self._dois = {work.doi.lower(): work.doi for work in with_doi}
        # A ``url`` field that equals the DOI link is treated as a DOI link, and so is encoded too.
        self._urls = {work.url for work in with_doi if work.url != _OWN_RESOLVER + work.doi}

    def fix_links(self, text: Text) -> Text:
        """Return *text* with the URLs of its DOI links corrected.

        A link that comes from a work's ``url`` field is left alone.
        """
        if not (self._dois and has_link(text)):
            return text
        return replace_spans(text, "link", self._fix_link)

    def _fix_link(self, piece: Text) -> Text:
        address = piece.value
        if address in self._urls:
            return piece
        if resolver := _RESOLVER.match(address):
            if doi := self._find(address[resolver.end() :]):
                return link(unwrapped(piece), doi_address(doi))
        elif start := _START_OF_DOI.search(address):
            # Keep the publisher's or library's resolver that the style chose.
            site, doi = address[: start.start()], address[start.start() :]
            if doi.lower() in self._dois:
                return Text(
                    "link", piece.parts, site + doi_address(doi).removeprefix(_OWN_RESOLVER)
                )
        return piece

    def _find(self, written: str) -> str | None:
        return self._dois.get(written.lower()) or self._dois.get(unquote(written).lower())
