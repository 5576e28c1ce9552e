"""Results that are kept between builds, and the digests that tell when they are still good."""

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
"""In bytes. A larger file loses its older half."""
_IN_USE = (5, 32)
"""The errors that Windows gives for a file that is open: access denied, and sharing violation."""


class Cache:
    """A file of results, each under a digest of its inputs. Losing it costs only time.

    Each result is a line with a checksum of its own. A line that is damaged, or that another
    version of this package wrote, counts as absent. With no *path*, nothing outlasts the build.
    """

    def __init__(self, path: Path | None = None) -> None:
        self._path = path
        self._lines: dict[bytes, bytes] | None = None
        self._used: set[bytes] = set()

    def get(self, inputs: object) -> Any:
        """Return the result that was put for these inputs, or ``None``."""
        name = self._name(inputs)
        checksum, _, content = self._read().get(name, b"").partition(b" ")
        if checksum != _checksum(name, content):
            return None
        self._used.add(name)
        return pickle.loads(b64decode(content))

    def put(self, inputs: object, result: object) -> None:
        """Keep a result. *inputs* is plain data, as ``digest`` takes."""
        try:
            name, content = self._name(inputs), b64encode(pickle.dumps(result))
        except RecursionError:  # Text may be nested more deeply than pickle can follow.
            return
        line = self._read()[name] = _checksum(name, content) + b" " + content
        self._used.add(name)
        if self._path:
            with suppress(OSError):
                self._path.parent.mkdir(parents=True, exist_ok=True)
                with self._path.open("ab") as file:
                    file.write(b"\n" + name + b" " + line)

    def forget_unused(self) -> None:
        """Drop the results that this build has neither got nor put."""
        lines = self._read()
        if lines.keys() != self._used:
            self._rewrite({name: line for name, line in lines.items() if name in self._used})

    def _name(self, inputs: object) -> bytes:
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


def _checksum(name: bytes, content: bytes) -> bytes:
    return b"%x" % zlib.crc32(content, zlib.crc32(name))


def digest(value: object) -> str:
    """Hash plain data by its ``repr``, with the same result in every process."""
    return hashlib.blake2b(repr(value).encode("utf-8", "surrogatepass"), digest_size=12).hexdigest()


def file_digest(path: str) -> str:
    """Return a file's size and checksum, which notice an edit in a tenth of a hash's time."""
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
    """Return a digest of this package, so that nothing cached outlives an upgrade."""
    return digest([file_digest(file.path) for file in _files(_PACKAGE)])


def _files(folder: str) -> Iterator[os.DirEntry[str]]:
    for entry in sorted(os.scandir(folder), key=lambda entry: entry.name):
        if not entry.is_dir():
            yield entry
        elif entry.name != "__pycache__":
            yield from _files(entry.path)


def write_if_changed(path: Path, content: bytes) -> None:
    """Write a file so that it is never seen half written, unless it is right already."""
    if path.is_file() and path.read_bytes() == content:
        return
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f"{path.name}.{os.getpid()}.tmp")
    try:
        draft.write_bytes(content)
        replace_file(draft, path)
    finally:
        draft.unlink(missing_ok=True)


def replace_file(draft: Path, path: Path) -> None:
    """Rename *draft* to *path*.

    Windows refuses while either is open, as in a virus scanner or a server, so it gets a second.
    """
    for _ in range(20):
        try:
            draft.replace(path)
            return
        except PermissionError as error:
            if getattr(error, "winerror", None) not in _IN_USE:
                raise
        time.sleep(0.05)
    draft.replace(path)
