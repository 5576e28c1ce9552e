"""Caches results between builds, and computes the digests that show when a result is stale."""

from __future__ import annotations

import hashlib
import os
import pickle
import time
import zlib
from base64 import b64decode, b64encode
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from .limits import FILE_BYTES

_PACKAGE = os.path.dirname(__file__)
_LARGEST = 64 * 2**20
"""The size limit of a cache file, in bytes. A larger file loses its older half."""
_FILE_IN_USE_ERRORS = (5, 32)
"""Windows error codes for a file that is open elsewhere: access denied, and sharing violation."""


class Cache:
    """An on-disk cache of results, keyed by a digest of their inputs.

    Each result is one line of the file, with its own checksum. A line is ignored if it is damaged
    or was written by another version of this package, so the file is always safe to delete. If
    *path* is ``None``, results are kept in memory only.
    """

    def __init__(self, path: Path | None = None) -> None:
        self._path = path
        self._lines: dict[bytes, bytes] | None = None
        self._used: set[bytes] = set()

    def get(self, inputs: object) -> Any:
        """Return the result cached for *inputs*, or ``None`` if there is none."""
        key = self._key(inputs)
        checksum, _, content = self._read().get(key, b"").partition(b" ")
        if checksum != _checksum(key, content):
            return None
        self._used.add(key)
        return pickle.loads(b64decode(content))

    def put(self, inputs: object, result: object) -> None:
        """Cache *result* for *inputs*, which must be plain data with a stable ``repr``."""
        try:
            key, content = self._key(inputs), b64encode(pickle.dumps(result))
        except RecursionError:  # Text may be nested more deeply than pickle can follow.
            return
        line = self._read()[key] = _checksum(key, content) + b" " + content
        self._used.add(key)
        if self._path:
            with suppress(OSError):
                self._path.parent.mkdir(parents=True, exist_ok=True)
                with self._path.open("ab") as file:
                    file.write(b"\n" + key + b" " + line)

    def forget_unused(self) -> None:
        """Delete the cached results that this build has neither read nor written."""
        lines = self._read()
        if lines.keys() != self._used:
            self._rewrite({key: line for key, line in lines.items() if key in self._used})

    def _key(self, inputs: object) -> bytes:
        return digest((code_digest(), inputs)).encode()

    def _read(self) -> dict[bytes, bytes]:
        if self._lines is None:
            try:
                content = self._path.read_bytes() if self._path else b""
            except OSError:
                content = b""
            is_full = len(content) > _LARGEST
            lines = (content[len(content) // 2 :] if is_full else content).split(b"\n")
            self._lines = dict(line.partition(b" ")[::2] for line in lines if line)
            if is_full:
                self._rewrite(self._lines)
        return self._lines

    def _rewrite(self, lines: dict[bytes, bytes]) -> None:
        self._lines = lines
        if self._path:
            with suppress(OSError):
                write_if_changed(self._path, b"\n".join(map(b" ".join, lines.items())))


def _checksum(key: bytes, content: bytes) -> bytes:
    return b"%x" % zlib.crc32(content, zlib.crc32(key))


def digest(value: object) -> str:
    """Hash plain data by its ``repr``, with the same result in every process."""
    return hashlib.blake2b(repr(value).encode("utf-8", "surrogatepass"), digest_size=12).hexdigest()


def file_digest(path: str) -> str:
    """Return a file's size and CRC-32 as a string, for detecting edits.

    A CRC takes a tenth of the time of a hash. A missing, unreadable or oversized file gives "not
    read".
    """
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
    """Return a digest of this package's files, so that an upgrade invalidates all caches."""
    return digest([file_digest(file.path) for file in _files(_PACKAGE)])


def _files(folder: str) -> Iterator[os.DirEntry[str]]:
    for entry in sorted(os.scandir(folder), key=lambda entry: entry.name):
        if not entry.is_dir():
            yield entry
        elif entry.name != "__pycache__":
            yield from _files(entry.path)


def write_if_changed(path: Path, content: bytes) -> None:
    """Write *content* to *path* atomically, unless the file already has that content."""
    if path.is_file() and path.read_bytes() == content:
        return
    path.parent.mkdir(parents=True, exist_ok=True)
    temporary = path.with_name(f"{path.name}.{os.getpid()}.tmp")
    try:
        temporary.write_bytes(content)
        replace_file(temporary, path)
    finally:
        temporary.unlink(missing_ok=True)


def replace_file(temporary: Path, path: Path) -> None:
    """Rename *temporary* to *path*, replacing any existing file.

    On Windows, retry for up to a second. Renaming fails there while another program, such as a
    virus scanner or a server, has either file open.
    """
    for _ in range(20):
        try:
            temporary.replace(path)
            return
        except PermissionError as error:
            if getattr(error, "winerror", None) not in _FILE_IN_USE_ERRORS:
                raise
        time.sleep(0.05)
    temporary.replace(path)
