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
_MAX_REPLY_BYTES = 2**20
_WEB_SCHEMES = ("http://", "https://")
_HEADERS = {"Accept": "application/x-bibtex", "User-Agent": f"sphinx-refsection/{__version__}"}
# An arXiv DOI includes neither the version nor, for an old-style number, the subject class.
_ARXIV = re.compile(
    r"""(?:arxiv:\s*|(?:https?://)?(?:www\.)?arxiv\.org/(?:abs|pdf)/)?
        (?:(\d{4}\.\d{4,5})|([a-z-]+)(?:\.[a-z-]+)?(/\d{7}))(?:v\d+)?(?:\.pdf)?""",
    re.IGNORECASE | re.VERBOSE,
)
_NO_BIBTEX = "the resolver has no BibTeX for {doi}; type the entry, or export it from its page"
_HTTP_ERRORS = {
    404: "the DOI {doi} is not known (HTTP 404); check its spelling",
    406: _NO_BIBTEX,
    429: "the resolver has had too many requests (HTTP 429); try again {when}",
}


def doi_of(typed: str) -> str:
    """Return the DOI for a command-line argument, which may be a DOI or an arXiv number."""
    if arxiv := _ARXIV.fullmatch(typed.strip()):
        return ARXIV_PREFIX + "".join(arxiv.groups(""))
    if doi := bare_doi(typed):
        return doi
    raise CommandError(f"{typed!r} is no DOI such as 10.1000/182, and no arXiv number")


class Resolver(NamedTuple):
    """A client for a DOI resolver, with its URL and the timeout in seconds for each DOI."""

    address: str
    seconds: float

    def fetch(self, doi: str) -> str:
        """Request BibTeX for *doi* and return the reply, or raise ``CommandError``."""
        if not self.address.lower().startswith(_WEB_SCHEMES):
            raise CommandError(f"the resolver {self.address!r} must start with http:// or https://")
        deadline = time.monotonic() + self.seconds
        try:
            request = Request(f"{self.address.rstrip('/')}/{quote(doi)}", headers=_HEADERS)
            with build_opener(_WebRedirects).open(request, timeout=self.seconds) as reply:
                text = _decoded(_body(reply, doi, deadline), reply.headers.get_content_charset())
        except HTTPError as error:
            wait = error.headers.get("Retry-After", "")
            error.close()
            default = "the resolver answered HTTP {code} for {doi}; try again later"
            when = f"in {wait} seconds" if wait.isdecimal() else "later"
            message = _HTTP_ERRORS.get(error.code, default)
            raise CommandError(message.format(doi=doi, code=error.code, when=when)) from None
        except (OSError, HTTPException, ValueError) as error:
            reason = getattr(error, "reason", error)
            if isinstance(reason, TimeoutError):
                message = f"the request for {doi} timed out after {self.seconds:g} seconds"
                raise CommandError(f"{message}; try again, or raise --timeout") from None
            raise CommandError(f"cannot get {doi} from {self.address} ({reason})") from None
        # A DOI with no metadata gives an empty reply. One with no BibTeX may redirect to a web
        # page.
        if text.lstrip()[:1] in ("", "<"):
            raise CommandError(_NO_BIBTEX.format(doi=doi))
        return text


class _WebRedirects(HTTPRedirectHandler):
    """A redirect handler that follows only HTTP and HTTPS URLs. The default also follows FTP."""

    http_error_308 = HTTPRedirectHandler.http_error_307  # Python 3.10 does not know 308.

    def redirect_request(
        self, original: Request, reply: Any, code: int, *more: Any
    ) -> Request | None:
        request = super().redirect_request(original, reply, 307, *more)
        return request if request and request.full_url.lower().startswith(_WEB_SCHEMES) else None


def _body(reply: HTTPResponse, doi: str, deadline: float) -> bytes:
    """Read the body of an HTTP reply, enforcing the size limit and the *deadline*.

    The body is read in chunks, because the socket's timeout does not stop a reply that arrives
    slowly.
    """
    body = b""
    while piece := reply.read1(2**16):
        body += piece
        if len(body) > _MAX_REPLY_BYTES:
            raise CommandError(f"the reply for {doi} is larger than 1 MB, too large for one entry")
        if time.monotonic() > deadline:
            raise TimeoutError
    if reply.length:
        raise CommandError(f"the reply for {doi} broke off; try again")
    return body


def _decoded(body: bytes, charset: str | None) -> str:
    """Decode an HTTP body as UTF-8, falling back to the declared *charset*.

    UTF-8 is tried first because servers often declare no charset, or a wrong default.
    """
    for codec in ("utf-8-sig", charset or "cp1252"):
        try:
            return body.decode(codec)
        except (UnicodeDecodeError, LookupError):
            continue
    return body.decode("latin-1")
