"""Digests that are the same in every process."""

from __future__ import annotations

import hashlib
from functools import cache
from pathlib import Path

_LARGEST_FILE = 256 * 1024 * 1024


def digest(value: object) -> str:
    """Of plain data whose ``repr`` says all about it. Sets do not qualify."""
    return hashlib.blake2b(repr(value).encode("utf-8", "surrogatepass"), digest_size=12).hexdigest()


def file_digest(path: str) -> str:
    hasher = hashlib.sha256()
    try:
        if not Path(path).is_file() or Path(path).stat().st_size > _LARGEST_FILE:
            return "not read"
        with open(path, "rb") as file:
            while chunk := file.read(1 << 20):
                hasher.update(chunk)
    except (OSError, ValueError):
        return "not read"
    return hasher.hexdigest()


@cache
def code_digest() -> str:
    """Of this package, so that nothing cached outlives an upgrade."""
    hasher = hashlib.sha256()
    for path in sorted(Path(__file__).parent.parent.rglob("*")):
        if path.suffix in (".py", ".json", ".css", ".js"):
            hasher.update(path.read_bytes())
    return hasher.hexdigest()[:16]
