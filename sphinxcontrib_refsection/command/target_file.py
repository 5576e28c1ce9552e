"""Appends to a .bib file, keeping its encoding and line endings. A failed write is undone."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import quote

from ..files.encoding.code_pages import CODE_PAGES, code_pages_for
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
    """The .bib file that new entries are appended to. It does not have to exist yet."""

    def __init__(self, path: Path, encoding: str | None, language: str) -> None:
        self._name = path
        # Resolve symbolic links, whose target may not exist yet.
        self._path = Path(os.path.realpath(path))
        self._encoding, self._language = encoding, language
        try:
            "@".encode(encoding or "utf-8", "ignore")
        except (LookupError, ValueError):
            raise CommandError(f"unknown encoding {encoding!r}; give one such as cp1252") from None
        self._data = self._read()
        self.text = decode(self._data, encoding, language)[0]

    def append(self, entries: str) -> None:
        """Append *entries* to the file, after a blank line."""
        first_end = _LINE_END.search(self.text)
        last_lines = _LINE_END.sub("\n", self.text[-4:])
        trailing_newlines = len(last_lines) - len(last_lines.rstrip("\n"))
        gap = "\n" * max(2 - trailing_newlines, 0) if self.text else ""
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
        """Encode *text* for appending, in an encoding that keeps the whole file readable."""
        for codec in self._codecs():
            written = "".join(_writable(line, codec) for line in text.splitlines(keepends=True))
            data = written.encode(codec)
            reread, notice = decode(self._data + data, self._encoding, self._language)
            if reread == self.text + written and (codec == "ascii" or not notice or notice.info):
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
        code_pages = (
            []
            if is_utf8
            else [code_page.name for code_page in (*code_pages_for(self._language), *CODE_PAGES)]
        )
        for codec in [named] if named else code_pages:
            if _reads_as(self._data, codec, self.text):
                yield codec
                break
        yield "ascii"

    def _write(self, data: bytes) -> None:
        """Append *data* to the file, and undo the change if writing fails.

        The file is written in place, so that it keeps its owner and its links.
        """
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
    """Replace the characters that *codec* cannot encode, with %XX in URLs and LaTeX elsewhere."""
    replace = quote if line.partition("=")[0].strip() in VERBATIM_FIELDS else _as_latex
    return "".join(char if char.encode(codec, "ignore") else replace(char) for char in line)


def _as_latex(character: str) -> str:
    from pylatexenc.latexencode import unicode_to_latex

    latex = "{" + unicode_to_latex(character, unknown_char_warning=False) + "}"
    is_exact = latex.isascii() and str(from_latex(latex)) == character
    return latex if is_exact else f"{{\\symbol{{{ord(character)}}}}}"
