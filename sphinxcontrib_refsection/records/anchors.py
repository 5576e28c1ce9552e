"""Ids for links, which are unique over the project."""

from __future__ import annotations

import re
import zlib

_SAFE = re.compile(r"[A-Za-z0-9]+(?:[-_][A-Za-z0-9]+)*")
_WORD = re.compile(r"[A-Za-z0-9]+")


def anchor(kind: str, *names: str) -> str:
    """An id for links that depends on these names alone, and is safe in HTML, LaTeX and Texinfo.

    Users link to these, so it must never change.
    """
    return f"{kind}-" + "--".join(_encode(name) for name in names if name)


def _encode(name: str) -> str:
    if _SAFE.fullmatch(name):
        return name
    # The checksum keeps apart names that differ only in what is dropped, as a:b and a/b do.
    checksum = zlib.crc32(name.encode("utf-8", "surrogatepass"))
    return "-".join([*_WORD.findall(name), f"{checksum:08x}"])
