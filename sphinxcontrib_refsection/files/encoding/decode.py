"""Decodes a file, and says what is in doubt."""

from __future__ import annotations

import codecs
import re
from typing import NamedTuple

from ...problems import ProblemKind
from .code_pages import pages_of
from .declarations import find_declaration, is_text_codec
from .guess import guess_page
from .mixed_utf8 import as_utf8, decode_mixed, legacy_words, page_like, word_valid_by_chance
from .utf16_utf32 import Part, split_by_width

_ADVICE = "if that is wrong, save it as UTF-8 or set refsection_encoding"
_COMMENT_LINE = re.compile(rb"(?:^|[\n\r])[ \t]*%[^\n\r]*")
_ISO_2022 = {b"\x1b$B": "iso2022_jp_ext", b"\x1b$@": "iso2022_jp_ext", b"\x1b$)C": "iso2022_kr"}


class Remark(NamedTuple):
    """What the user should know about a file's encoding."""

    message: str
    line: int = 0
    info: bool = False
    kind: ProblemKind = ProblemKind.ENCODING


def decode(
    data: bytes, encoding: str | None = None, language: str = "en"
) -> tuple[str, Remark | None]:
    """The text of a file. *encoding* is the user's choice for all that is not Unicode."""
    if encoding and not is_text_codec(encoding):
        return decode(data, None, language)[0], _refusal(f"there is no encoding {encoding!r}", 0)
    parts = list(split_by_width(data))
    decoded = [_decode_part(part, encoding, language) for part in parts]
    if len(decoded) == 1:
        return decoded[0]
    before, after = (part.encoding or "UTF-8 or a code page" for part in parts[:2])
    message = (
        f"the file changes from {before} to {after} here, as when text is appended with '>>'; "
        "save all of it as UTF-8"
    )
    line = _line_at(decoded[0][0].encode())
    return "".join(text for text, _ in decoded), Remark(message, line, kind=ProblemKind.BIB_SYNTAX)


def _decode_part(part: Part, encoding: str | None, language: str) -> tuple[str, Remark | None]:
    if part.encoding:
        return _decode_wide(part, is_named=bool(encoding and not _extends_ascii(encoding)))
    data = part.data.removeprefix(codecs.BOM_UTF8)
    text = as_utf8(data)
    if text is None:
        return _decode_legacy(data, encoding, language)
    if text.isascii():
        return _decode_escapes(data) or text, None
    return text, _doubt_utf8(part.data, encoding, language)


def _decode_wide(part: Part, is_named: bool) -> tuple[str, Remark | None]:
    try:
        text = part.data.decode(part.encoding)
    except UnicodeDecodeError as error:
        line = part.data[: error.start].decode(part.encoding).count("\n") + 1
        message = f"the file's {part.encoding} is damaged here; check it, and save it as UTF-8"
        return part.data.decode(part.encoding, "replace"), Remark(message, line)
    if is_named or text.startswith("\ufeff"):
        return text, None
    return text, Remark(f"read as {part.encoding}; {_ADVICE}", info=True)


def _decode_escapes(data: bytes) -> str | None:
    """The text of a file in ISO 2022, which writes Japanese or Korean with ASCII bytes."""
    if b"\x1b" in data:
        for escape, codec in _ISO_2022.items():
            if escape in data and "\ufffd" not in (text := data.decode(codec, "replace")):
                return text
    return None


def _doubt_utf8(data: bytes, encoding: str | None, language: str) -> Remark | None:
    """What speaks against a file that is valid UTF-8, and is read as that all the same."""
    if encoding and codecs.lookup(encoding).name == "ascii":
        return _not_in(encoding, data.decode("ascii", "replace"))
    if encoding and _is_unicode(encoding):
        return None
    for page in [page_like(encoding)] if encoding else pages_of(language):
        if page.script == "cjk" and (word := word_valid_by_chance(data, page)):
            message = (
                f"read as UTF-8, which gives {_shown(word, 'utf-8')}, but in {page.name} that is "
                f"{_shown(word, page.name)}; save the file as UTF-8 with a byte-order mark"
            )
            return Remark(message, _line_at(data, data.find(word)))
    return None


def _decode_legacy(data: bytes, encoding: str | None, language: str) -> tuple[str, Remark | None]:
    """Read a file that is not UTF-8 in the user's encoding, else in its own, else in a guess."""
    if encoding:
        text = _decode_in(data, encoding)
        if _is_sound(text, data):
            return text, None
        return _decode_legacy(data, None, language)[0], _not_in(encoding, text)
    declaration = find_declaration(data)
    # Editors leave "UTF-8" in place when they save in another encoding.
    if not declaration or (declaration.codec and _is_unicode(declaration.codec)):
        return _decode_guessed(data, language)[:2]
    if declaration.codec and _is_sound(text := _decode_in(data, declaration.codec), data):
        return text, None
    text, _, name = _decode_guessed(data, language)
    fault = "does not fit it" if declaration.codec else "is unknown"
    message = (
        f"the file declares the encoding {declaration.name!r}, which {fault}, so it is read as "
        f"{name}; correct the name, or save the file as UTF-8"
    )
    return text, Remark(message, _line_at(data, declaration.offset))


def _decode_guessed(data: bytes, language: str) -> tuple[str, Remark, str]:
    """The text in the likeliest page, the remark on it, and the name of the encoding."""
    words = legacy_words(_COMMENT_LINE.sub(b"", data))
    page, word = guess_page(words or legacy_words(data), language)
    text, has_utf8 = decode_mixed(data, page.name)
    name = f"UTF-8 mixed with {page.name}" if has_utf8 else page.name
    lossy = (one for one in words if "\ufffd" in one.decode(page.name, "replace"))
    word = word or next(lossy, None)
    if not (word and words):
        return text, Remark(f"read as {name}; {_ADVICE}", info=True), name
    message = (
        f"the file is not UTF-8, and its encoding is in doubt: read as {name}, it has "
        f"{_shown(word, page.name)}; save it as UTF-8, or name its encoding in a first line such "
        f"as '% Encoding: {page.name}' or in refsection_encoding"
    )
    return text, Remark(message, _line_at(data, data.find(word.split()[0]))), name


def _decode_in(data: bytes, codec: str) -> str:
    if _extends_ascii(codec) and not _is_unicode(codec):
        return decode_mixed(data, codec)[0]
    return data.decode(codec, "replace")


def _is_sound(text: str, data: bytes) -> bool:
    """Whether decoding lost no character, nor the ``@`` that starts entries."""
    lost = text.count("\ufffd") > data.count("\ufffd".encode())
    return not lost and ("@" in text or b"@" not in data)


def _extends_ascii(codec: str) -> bool:
    return b"@a{\n".decode(codec, "replace") == "@a{\n"


def _is_unicode(codec: str) -> bool:
    return codecs.lookup(codec).name.startswith(("utf", "ascii"))


def _not_in(encoding: str, text: str) -> Remark:
    before = text[: max(text.find("\ufffd"), 0)].encode(errors="replace")
    return _refusal(f"the file is not in the encoding {encoding!r}", _line_at(before))


def _refusal(reason: str, line: int) -> Remark:
    return Remark(f"{reason}, so it was detected instead; mend or remove refsection_encoding", line)


def _shown(word: bytes, codec: str) -> str:
    return repr(word.decode(codec, "replace").strip("{}")[:30])


def _line_at(data: bytes, offset: int | None = None) -> int:
    """The line of *offset*, or else the last line."""
    return (data.count(b"\n", 0, offset) or data.count(b"\r", 0, offset)) + 1
