"""Asks a DOI resolver for BibTeX. This is the only code that uses the network."""

from __future__ import annotations

import re
import time
from http.client import HTTPException, HTTPResponse
from typing import Any, NamedTuple
from urllib.error import HTTPError
from urllib.parse import quote
from urllib.request import HTTPRedirectHandler, Request, build_opener

from .. import __version__
from ..problems import CommandError
from ..text.addresses import bare_doi

DEFAULT_ADDRESS = "https://doi.org"
ARXIV_PREFIX = "10.48550/arXiv."
_LONGEST_REPLY = 2**20
_WEB = ("http://", "https://")
_HEADERS = {"Accept": "application/x-bibtex", "User-Agent": f"sphinx-refsection/{__version__}"}
# arXiv's DOIs have no version, and those of old numbers no subject class.
_ARXIV = re.compile(
    r"""(?:arxiv:\s*|(?:https?://)?(?:www\.)?arxiv\.org/(?:abs|pdf)/)?
        (?:(\d{4}\.\d{4,5})|([a-z-]+)(?:\.[a-z-]+)?(/\d{7}))(?:v\d+)?(?:\.pdf)?""",
    re.IGNORECASE | re.VERBOSE,
)
_NO_BIBTEX = "the resolver has no BibTeX for {doi}; type the entry, or export it from its page"
_REFUSALS = {
    404: "the DOI {doi} is not known (HTTP 404); check its spelling",
    406: _NO_BIBTEX,
    429: "the resolver has had too many requests (HTTP 429); try again {when}",
}


def doi_of(typed: str) -> str:
    """Return the DOI in an argument, or the DOI of the arXiv number in it."""
    if arxiv := _ARXIV.fullmatch(typed.strip()):
        return ARXIV_PREFIX + "".join(arxiv.groups(""))
    if doi := bare_doi(typed):
        return doi
    raise CommandError(f"{typed!r} is no DOI such as 10.1000/182, and no arXiv number")


class Resolver(NamedTuple):
    """The address of a resolver, and the seconds that it may take for one DOI."""

    address: str
    seconds: float

    def fetch(self, doi: str) -> str:
        """Request BibTeX for *doi* and return the reply, or raise ``CommandError``."""
        if not self.address.lower().startswith(_WEB):
            raise CommandError(f"the resolver {self.address!r} must start with http:// or https://")
        deadline = time.monotonic() + self.seconds
        try:
            request = Request(f"{self.address.rstrip('/')}/{quote(doi)}", headers=_HEADERS)
            with build_opener(_WebRedirects).open(request, timeout=self.seconds) as reply:
                text = _decoded(_body(reply, doi, deadline), reply.headers.get_content_charset())
        except HTTPError as error:
            wait = error.headers.get("Retry-After", "")
            error.close()
            usual = "the resolver answered HTTP {code} for {doi}; try again later"
            when = f"in {wait} seconds" if wait.isdecimal() else "later"
            message = _REFUSALS.get(error.code, usual)
            raise CommandError(message.format(doi=doi, code=error.code, when=when)) from None
        except (OSError, HTTPException, ValueError) as error:
            reason = getattr(error, "reason", error)
            if isinstance(reason, TimeoutError):
                message = f"the request for {doi} timed out after {self.seconds:g} seconds"
                raise CommandError(f"{message}; try again, or raise --timeout") from None
            raise CommandError(f"cannot get {doi} from {self.address} ({reason})") from None
        # A DOI with no metadata gets an empty 204, and one with no BibTeX may lead to its page.
        if text.lstrip()[:1] in ("", "<"):
            raise CommandError(_NO_BIBTEX.format(doi=doi))
        return text


class _WebRedirects(HTTPRedirectHandler):
    """Follows a redirect only to the web. The usual handler follows one to FTP too."""

    http_error_308 = HTTPRedirectHandler.http_error_307  # Python 3.10 does not know 308.

    def redirect_request(self, old: Request, reply: Any, code: int, *more: Any) -> Request | None:
        request = super().redirect_request(old, reply, 307, *more)
        return request if request and request.full_url.lower().startswith(_WEB) else None


def _body(reply: HTTPResponse, doi: str, deadline: float) -> bytes:
    """Read in pieces, since the socket's time-out does not end a reply that trickles."""
    body = b""
    while piece := reply.read1(2**16):
        body += piece
        if len(body) > _LONGEST_REPLY:
            raise CommandError(f"the reply for {doi} is larger than 1 MB, too large for one entry")
        if time.monotonic() > deadline:
            raise TimeoutError
    if reply.length:
        raise CommandError(f"the reply for {doi} broke off; try again")
    return body


def _decoded(body: bytes, charset: str | None) -> str:
    """UTF-8 comes first, since servers often name no charset, or their default one."""
    for codec in ("utf-8-sig", charset or "cp1252"):
        try:
            return body.decode(codec)
        except (UnicodeDecodeError, LookupError):
            continue
    return body.decode("latin-1")
