"""Decodes the bytes of a file, and reports any doubt about its encoding."""

from __future__ import annotations

import codecs
import re
from typing import NamedTuple

from ...problems import ProblemKind
from .code_pages import code_pages_for
from .declarations import find_declaration, is_text_codec
from .guess import guess_code_page
from .mixed_utf8 import (
    as_utf8,
    code_page_for_codec,
    decode_mixed,
    legacy_words,
    word_valid_by_chance,
)
from .utf16_utf32 import Part, split_by_width

_ADVICE = "if that is wrong, save it as UTF-8 or set refsection_encoding"
_COMMENT_LINE = re.compile(rb"(?:^|[\n\r])[ \t]*%[^\n\r]*")
_ISO_2022 = {b"\x1b$B": "iso2022_jp_ext", b"\x1b$@": "iso2022_jp_ext", b"\x1b$)C": "iso2022_kr"}


class EncodingNotice(NamedTuple):
    """A warning or an informational message about a file's encoding."""

    message: str
    line: int = 0
    info: bool = False
    kind: ProblemKind = ProblemKind.ENCODING


def decode(
    data: bytes, encoding: str | None = None, language: str = "en"
) -> tuple[str, EncodingNotice | None]:
    """Decode a file's bytes, and return the text with a notice about the encoding, if any.

    UTF-8, UTF-16 and UTF-32 are detected. Any other file is read in *encoding*, the user's setting.
    Without that, the encoding is taken from a comment in the file, or guessed with the help of the
    project's *language*.
    """
    if encoding and not is_text_codec(encoding):
        return decode(data, None, language)[0], _setting_ignored(
            f"there is no encoding {encoding!r}", 0
        )
    parts = list(split_by_width(data))
    decoded = [_decode_part(part, encoding, language) for part in parts]
    if len(decoded) == 1:
        return decoded[0]
    before, after = (part.encoding or "UTF-8 or a code page" for part in parts[:2])
    message = (
        f"the file changes from {before} to {after} here, as when text is appended with '>>'; "
        "save all of it as UTF-8"
    )
    first_text, _ = decoded[0]
    line = _line_at(first_text.encode())
    return "".join(text for text, _ in decoded), EncodingNotice(
        message, line, kind=ProblemKind.BIB_SYNTAX
    )


def _decode_part(
    part: Part, encoding: str | None, language: str
) -> tuple[str, EncodingNotice | None]:
    if part.encoding:
        return _decode_wide(part, is_named=bool(encoding and not _extends_ascii(encoding)))
    data = part.data.removeprefix(codecs.BOM_UTF8)
    text = as_utf8(data)
    if text is None:
        return _decode_legacy(data, encoding, language)
    if text.isascii():
        return _decode_iso_2022(data) or text, None
    return text, _check_utf8(part.data, encoding, language)


def _decode_wide(part: Part, is_named: bool) -> tuple[str, EncodingNotice | None]:
    try:
        text = part.data.decode(part.encoding)
    except UnicodeDecodeError as error:
        line = part.data[: error.start].decode(part.encoding).count("\n") + 1
        message = f"the file's {part.encoding} is damaged here; check it, and save it as UTF-8"
        return part.data.decode(part.encoding, "replace"), EncodingNotice(message, line)
    if is_named or text.startswith("\ufeff"):
        return text, None
    return text, EncodingNotice(f"read as {part.encoding}; {_ADVICE}", info=True)


def _decode_iso_2022(data: bytes) -> str | None:
    """Decode Japanese or Korean text in ISO 2022, or return ``None`` if *data* is not ISO 2022."""
    if b"\x1b" in data:
        for escape, codec in _ISO_2022.items():
            if escape in data and "\ufffd" not in (text := data.decode(codec, "replace")):
                return text
    return None


def _check_utf8(data: bytes, encoding: str | None, language: str) -> EncodingNotice | None:
    """Return a warning if *data* is valid UTF-8 but may be meant as another encoding."""
    if encoding and codecs.lookup(encoding).name == "ascii":
        return _wrong_encoding(encoding, data.decode("ascii", "replace"))
    if encoding and _is_unicode(encoding):
        return None
    for code_page in [code_page_for_codec(encoding)] if encoding else code_pages_for(language):
        if code_page.script == "cjk" and (word := word_valid_by_chance(data, code_page)):
            message = (
                f"read as UTF-8, which gives {_quoted(word, 'utf-8')}, but in {code_page.name} "
                f"that is {_quoted(word, code_page.name)}; "
                "save the file as UTF-8 with a byte-order mark"
            )
            return EncodingNotice(message, _line_at(data, data.find(word)))
    return None


def _decode_legacy(
    data: bytes, encoding: str | None, language: str
) -> tuple[str, EncodingNotice | None]:
    """Decode a file that is not UTF-8.

    Try the user's *encoding* first, then the encoding that the file declares, and then a guess.
    """
    if encoding:
        text = _decode_in(data, encoding)
        if _is_lossless(text, data):
            return text, None
        return _decode_legacy(data, None, language)[0], _wrong_encoding(encoding, text)
    declaration = find_declaration(data)
    # Editors leave "UTF-8" in place when they save in another encoding.
    if not declaration or (declaration.codec and _is_unicode(declaration.codec)):
        text, notice, _ = _decode_guessed(data, language)
        return text, notice
    if declaration.codec and _is_lossless(text := _decode_in(data, declaration.codec), data):
        return text, None
    text, _, name = _decode_guessed(data, language)
    fault = "does not fit it" if declaration.codec else "is unknown"
    message = (
        f"the file declares the encoding {declaration.name!r}, which {fault}, so it is read as "
        f"{name}; correct the name, or save the file as UTF-8"
    )
    return text, EncodingNotice(message, _line_at(data, declaration.offset))


def _decode_guessed(data: bytes, language: str) -> tuple[str, EncodingNotice, str]:
    """Guess the code page and decode *data*. Return the text, a notice and the encoding's name."""
    words = legacy_words(_COMMENT_LINE.sub(b"", data))
    code_page, word = guess_code_page(words or legacy_words(data), language)
    text, has_utf8 = decode_mixed(data, code_page.name)
    name = f"UTF-8 mixed with {code_page.name}" if has_utf8 else code_page.name
    lossy = (word for word in words if "\ufffd" in word.decode(code_page.name, "replace"))
    word = word or next(lossy, None)
    if not (word and words):
        return text, EncodingNotice(f"read as {name}; {_ADVICE}", info=True), name
    message = (
        f"the file is not UTF-8, and its encoding is in doubt: read as {name}, it has "
        f"{_quoted(word, code_page.name)}; save it as UTF-8, or name its encoding in a first "
        f"line such as '% Encoding: {code_page.name}' or in refsection_encoding"
    )
    return text, EncodingNotice(message, _line_at(data, data.find(word.split()[0]))), name


def _decode_in(data: bytes, codec: str) -> str:
    if _extends_ascii(codec) and not _is_unicode(codec):
        return decode_mixed(data, codec)[0]
    return data.decode(codec, "replace")


def _is_lossless(text: str, data: bytes) -> bool:
    """Check whether *data* was decoded to *text* without losing characters or the ``@`` signs."""
    lost = text.count("\ufffd") > data.count("\ufffd".encode())
    return not lost and ("@" in text or b"@" not in data)


def _extends_ascii(codec: str) -> bool:
    return b"@a{\n".decode(codec, "replace") == "@a{\n"


def _is_unicode(codec: str) -> bool:
    return codecs.lookup(codec).name.startswith(("utf", "ascii"))


def _wrong_encoding(encoding: str, text: str) -> EncodingNotice:
    before = text[: max(text.find("\ufffd"), 0)].encode(errors="replace")
    return _setting_ignored(f"the file is not in the encoding {encoding!r}", _line_at(before))


def _setting_ignored(reason: str, line: int) -> EncodingNotice:
    return EncodingNotice(
        f"{reason}, so it was detected instead; fix or remove refsection_encoding", line
    )


def _quoted(word: bytes, codec: str) -> str:
    return repr(word.decode(codec, "replace").strip("{}")[:30])


def _line_at(data: bytes, offset: int | None = None) -> int:
    """Return the line number at *offset*, or the last line number if *offset* is ``None``."""
    return (data.count(b"\n", 0, offset) or data.count(b"\r", 0, offset)) + 1
