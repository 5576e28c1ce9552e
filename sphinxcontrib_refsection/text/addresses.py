"""Extracts DOIs and URLs from fields, however they are typed, and turns them into valid URIs."""

from __future__ import annotations

import html
import re
from functools import lru_cache
from unicodedata import normalize
from urllib.parse import quote, unquote

ARXIV = "https://arxiv.org/abs/"
ARCHIVES = {
    "arxiv": ("arXiv", ARXIV),
    "googlebooks": ("Google Books", "https://books.google.com/books?id="),
    "google books": ("Google Books", "https://books.google.com/books?id="),
    "hdl": ("HDL", "https://hdl.handle.net/"),
    "jstor": ("JSTOR", "https://www.jstor.org/stable/"),
    "pubmed": ("PMID", "https://pubmed.ncbi.nlm.nih.gov/"),
}
"""The archive's printed name and URL prefix, for each ``eprinttype``."""

# A short DOI, such as 10/abc, has no registrant's number, so it needs a clearer start.
_DOI_START = re.compile(
    r"(?<![\d.])10\.\d{1,9}(?:\.\d{1,9}){0,3} ?(?:/|%2F)|(?:^|(?<=doi:)|(?<=doi\.org/))10/(?=\w+$)",
    re.IGNORECASE,
)
_AFTER_DOI = re.compile(r" (?:[\[(]|and |doi\b|https?:|10\.\d{4,9}/)|[;,]10\.\d{4,9}/", re.I)
# A DOI in the SICI form may end in "-#", which starts no fragment.
_QUERY = re.compile(r"\?|#(?=.)")
_ENTITY = re.compile(r"&(?:amp;)?(lt|gt|num|#\d{1,3}|#x[0-9A-Fa-f]{2});")
_LOOKALIKES = str.maketrans("‐‑–−⟨⟩〈〉¡¿", "----<><><>")
_RESOLVER = re.compile(r"(?:https?://)?(?=[^/\s]*doi)[^/\s]*/(?=10[./])|doi:", re.IGNORECASE)
_NEXT_ADDRESS = re.compile(r"[;,]? (?:and )?(?=[a-z][a-z0-9]{1,20}://|www\.)", re.IGNORECASE)
_LINE_BREAK = re.compile(r"(?<=[/.?&=_-]) | (?=[/.?&=_-])")


def is_linkable(address: str) -> bool:
    """Check whether an address is safe to link to: only http, https, ftp and mailto are."""
    return address.lower().startswith(("http://", "https://", "ftp://", "mailto:"))


def web_address(text: str) -> str:
    """Percent-encode spaces, backslashes and carets, which would break a URL or TeX."""
    return text.replace(" ", "%20").replace("\\", "%5C").replace("^", "%5E")


def bare_doi(typed: str) -> str:
    """Return the first DOI in a field, such as "10.1000/abc", or "" if there is none.

    Any text that exporters put around the DOI, such as "https://doi.org/", is removed.
    """
    text = _ENTITY.sub(lambda entity: html.unescape(f"&{entity[1]};"), typed).strip()
    start = _DOI_START.search(text)
    if not start:
        return ""
    before = text[: start.start()]
    doi = _AFTER_DOI.split(text[start.start() :], maxsplit=1)[0]
    if "/" in before:  # It is part of an address.
        doi = _QUERY.split(doi, maxsplit=1)[0]
    if "%" in doi:
        doi = "".join(filter(str.isprintable, unquote(doi)))
    doi = doi.replace(" ", "").translate(_LOOKALIKES).rstrip(".,;")
    for opening, closing in ("<>", "()", "[]", '""'):
        if opening in before:
            doi = doi.removesuffix(closing)
    return doi if doi.partition("/")[2] else ""


def cited_doi(text: str) -> str:
    """Return the bare DOI if *text* is a DOI or a DOI link. Return "" for any other text."""
    return bare_doi(text) if text.startswith("10.") or _RESOLVER.match(text) else ""


def doi_address(doi: str) -> str:
    """Return the doi.org URL for a DOI, or "" if *doi* is empty."""
    return doi and "https://doi.org/" + quote(doi, safe="/:;(),=+@!*'")


def eprint_address(archive: str, number: str) -> str:
    """Return the address of an eprint, or "" if the archive is not known."""
    if "://" in number:
        return number
    _, start = ARCHIVES.get(archive.lower(), ("", ""))
    if start == ARXIV:
        number = re.sub("(?i)^arxiv:", "", number)
    return start and number and start + quote(number, "/:")


def clean_url(typed: str) -> str:
    """Return the first address in a field."""
    url = _NEXT_ADDRESS.split(typed, maxsplit=1)[0]
    if url.startswith("<") and url.endswith(">"):
        url = url[1:-1]
    return web_address(_LINE_BREAK.sub("", url)) if "://" in url else url


def repeats_doi(url: str, doi: str) -> bool:
    """Check whether *url* is just a link to *doi*, such as its doi.org URL."""
    return bool(doi) and cited_doi(url).rstrip("/").lower() == doi.rstrip("/").lower()


# Other punctuation is percent-encoded, including TeX's special characters { } \ and ^.
_KEPT = "%/:?@!$&'()*+,;=~"
_BARE_PERCENT = re.compile("%(?![0-9A-Fa-f]{2})")
_AUTHORITY = re.compile(r"((?:[A-Za-z]+:)?//)(?:([^/?#]*)@)?(\[[^\]/?#]*\]|[^/?#:]*)([^/?#]*)")
_HOST = re.compile(r"(?:[A-Za-z0-9_-]{1,63}\.)*[A-Za-z0-9_-]{1,63}\.?|\[[0-9A-Fa-f:.]+\]")
_PORT = re.compile("(?::[0-9]{0,5})?")
_LONGEST_HOST = 253


def to_uri(address: str) -> str:
    """Encode an address as a valid URI. Return "" if its host or port is invalid."""
    start = ""
    if authority := _AUTHORITY.match(address):
        start, address = _valid_start(*authority.groups()), address[authority.end() :]
        if not start:
            return ""
    rest, sign, fragment = address.partition("#")
    return start + _encoded(rest) + sign + (fragment and _encoded(fragment))


@lru_cache(maxsize=256)
def _valid_start(scheme: str, user: str | None, typed_host: str, port: str) -> str:
    """Return the encoded ``scheme://user@host:port``, or "" if the host or port is invalid."""
    host = _ascii_host(typed_host[: 10 * _LONGEST_HOST])
    if len(host) > _LONGEST_HOST or not (_HOST.fullmatch(host) and _PORT.fullmatch(port)):
        return ""
    login = _encoded(user).replace("@", "%40") + "@" if user else ""
    return scheme + login + host + port


def _encoded(part: str) -> str:
    return quote(_BARE_PERCENT.sub("%25", part), safe=_KEPT, errors="replace")


def _ascii_host(host: str) -> str:
    """Convert an international host name to ASCII with Punycode.

    Python's ``idna`` codec is not used: it follows the older standard, which turns "straße" into
    "strasse".
    """
    labels = normalize("NFKC", unquote(host)).replace("。", ".").split(".")
    return ".".join(
        label if label.isascii() else "xn--" + label.lower().encode("punycode").decode()
        for label in labels
    )
