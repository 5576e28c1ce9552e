"""Makes the ids that links point to. Each id is unique in the whole project."""

from __future__ import annotations

import re
import zlib

_SAFE = re.compile(r"[A-Za-z0-9]+(?:[-_][A-Za-z0-9]+)*")
_WORD = re.compile(r"[A-Za-z0-9]+")


def anchor(kind: str, *names: str) -> str:
    """Return a link id made of *kind* and *names*, such as ``ref-ash20``.

    The id depends only on the arguments, and is safe in HTML, LaTeX and Texinfo. Users link to
    these ids, so their format must never change.
    """
    return f"{kind}-" + "--".join(_encode(name) for name in names if name)


def _encode(name: str) -> str:
    """Return *name* if it is safe in an id, or else its ASCII words followed by a checksum."""
    if _SAFE.fullmatch(name):
        return name
    # The checksum tells apart names that differ only in dropped characters, such as a:b and a/b.
    checksum = zlib.crc32(name.encode("utf-8", "surrogatepass"))
    return "-".join([*_WORD.findall(name), f"{checksum:08x}"])
