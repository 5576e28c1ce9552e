"""Appends to a .bib file in its own encoding and line ends, all at once or not at all."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import quote

from ..files.encoding.code_pages import PAGES, pages_of
from ..files.encoding.declarations import find_declaration
from ..files.encoding.decode import decode
from ..files.encoding.mixed_utf8 import as_utf8
from ..files.encoding.utf16_utf32 import split_by_width
from ..files.reading import read_bytes
from ..latex.convert import from_latex
from ..model.schema import VERBATIM_FIELDS
from ..problems import CommandError

_LINE_END = re.compile(r"\r\n?|\n")


class TargetFile:
    """A file as it was when it was read. It need not exist."""

    def __init__(self, path: Path, encoding: str | None, language: str) -> None:
        self._name = path
        # A link may lead to a file that is not there yet.
        self._path = Path(os.path.realpath(path))
        self._encoding, self._language = encoding, language
        try:
            "@".encode(encoding or "utf-8", "ignore")
        except (LookupError, ValueError):
            raise CommandError(f"unknown encoding {encoding!r}; give one such as cp1252") from None
        self._data = self._read()
        self.text = decode(self._data, encoding, language)[0]

    def append(self, entries: str) -> None:
        """Add *entries* after an empty line."""
        first_end = _LINE_END.search(self.text)
        last_lines = _LINE_END.sub("\n", self.text[-4:])
        gap = "\n" * max(2 - len(last_lines) + len(last_lines.rstrip("\n")), 0) if self.text else ""
        text = (gap + entries).replace("\n", first_end[0] if first_end else "\n")
        data = self._encoded(text)
        if self._read() != self._data:
            raise CommandError(f"another program has changed {self._name} meanwhile; try again")
        try:
            self._write(data)
        except OSError as error:
            raise CommandError(f"cannot write {self._name} ({error.strerror})") from None

    def _read(self) -> bytes:
        data, problem = read_bytes(self._path) if os.path.exists(self._path) else (b"", None)
        if problem:
            raise CommandError(problem.message)
        return data

    def _encoded(self, text: str) -> bytes:
        """Encode *text* in the first encoding with which the whole file reads back right."""
        for codec in self._codecs():
            written = "".join(_writable(line, codec) for line in text.splitlines(keepends=True))
            data = written.encode(codec)
            again, remark = decode(self._data + data, self._encoding, self._language)
            if again == self.text + written and (codec == "ascii" or not remark or remark.info):
                return data
        raise CommandError(f"the encoding of {self._name} is unclear; save it as UTF-8")

    def _codecs(self) -> Iterator[str]:
        if wide := list(split_by_width(self._data))[-1].encoding:
            yield wide
            return
        declaration = find_declaration(self._data)
        named = self._encoding or (declaration and declaration.codec)
        is_utf8 = as_utf8(self._data) is not None
        if is_utf8 and not (named and self._data.isascii()):
            yield "utf-8"
        pages = [] if is_utf8 else [page.name for page in (*pages_of(self._language), *PAGES)]
        for codec in [named] if named else pages:
            if _reads_as(self._data, codec, self.text):
                yield codec
                break
        yield "ascii"

    def _write(self, data: bytes) -> None:
        """Append to the file itself, which so keeps its owner and links. Undo that if it fails."""
        is_new = not self._path.exists()
        file = self._path.open("ab")
        try:
            with file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
        except BaseException:
            if is_new:
                self._path.unlink()
            else:
                os.truncate(self._path, len(self._data))
            raise


def _reads_as(data: bytes, codec: str, text: str) -> bool:
    try:
        return data.decode(codec) == text
    except (UnicodeDecodeError, LookupError):
        return False


def _writable(line: str, codec: str) -> str:
    """Replace the characters that the encoding lacks: by %XX in an address, and else by LaTeX."""
    replace = quote if line.partition("=")[0].strip() in VERBATIM_FIELDS else _as_latex
    return "".join(char if char.encode(codec, "ignore") else replace(char) for char in line)


def _as_latex(character: str) -> str:
    from pylatexenc.latexencode import unicode_to_latex

    latex = "{" + unicode_to_latex(character, unknown_char_warning=False) + "}"
    is_exact = latex.isascii() and str(from_latex(latex)) == character
    return latex if is_exact else f"{{\\symbol{{{ord(character)}}}}}"
