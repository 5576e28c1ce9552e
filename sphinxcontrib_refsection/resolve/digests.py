"""Digests that are the same in every process."""

from __future__ import annotations

import hashlib
import os
import zlib
from functools import cache

from ..text.limits import FILE_BYTES


def digest(value: object) -> str:
    """Of plain data whose ``repr`` says all about it. Sets do not qualify."""
    return hashlib.blake2b(repr(value).encode("utf-8", "surrogatepass"), digest_size=12).hexdigest()


def file_digest(path: str) -> str:
    """A checksum is enough to notice an edit, and takes a tenth of the time of a hash."""
    checksum = 0
    try:
        if not os.path.isfile(path) or (size := os.path.getsize(path)) > FILE_BYTES:
            return "not read"
        with open(path, "rb", buffering=0) as file:
            while chunk := file.read(1 << 16):
                checksum = zlib.crc32(chunk, checksum)
    except (OSError, ValueError):
        return "not read"
    return f"{size} {checksum}"


@cache
def code_digest() -> str:
    """Of this package, so that nothing cached outlives an upgrade."""
    digests = []
    for folder, subfolders, names in os.walk(os.path.dirname(os.path.dirname(__file__))):
        subfolders[:] = sorted(set(subfolders) - {"__pycache__"})
        digests += [file_digest(os.path.join(folder, name)) for name in sorted(names)]
    return digest(digests)
