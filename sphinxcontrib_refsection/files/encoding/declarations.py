"""Finds the comments in which JabRef, TeXShop, BibDesk, Emacs and Vim name a file's encoding."""

from __future__ import annotations

import codecs
import re
from typing import NamedTuple

_SEARCH_LENGTH = 4096
_DECLARATION = re.compile(
    rb"""(?:^|(?<=\r)|(?<=^\xef\xbb\xbf))
        (?: [% \t]{0,9} (?: Encoding: | !\ ?(?:TEX|BIB)\ encoding\ ?= | %[ \t]{0,9}coding:
                          | Saved\ with\ string\ encoding ) [ \t]* ([ -~]{1,60})
          | [%@][^\r\n]{0,200}? (?: -\*-[^\r\n]{0,200}?coding: | \b(?:fileencoding|fenc)= )
            [ \t]* ([\w-]{1,60}) )""",
    re.IGNORECASE | re.MULTILINE | re.VERBOSE,
)
# Maps each codec to the editors' names for it, without spaces and punctuation. A code page is read
# as its superset (Latin-1 as Windows-1252), since Windows programs write the superset under the
# older name.
_NAMES = {
    "cp1250": "windowscentraleurroman windowslatin2",
    "cp1251": "windowscyrillic cyrillicwindows",
    "cp1252": "ansi isolatin isolatin1 iso88591 latin1 windowslatin1",
    "cp1253": "greekwindows",
    "cp1254": "isolatin5 iso88599 latin5 windowslatin5",
    "cp1255": "hebrewwindows",
    "cp1256": "arabicwindows",
    "cp1257": "balticwindows",
    "cp1258": "vietnamesewindows",
    "cp850": "doslatin1",
    "cp852": "doslatin2",
    "cp855": "doscyrillic",
    "cp866": "dosrussian russiandos",
    "cp932": "dosjapanese japanesemacos japaneseshiftjis japanesewindowsdos macjapanese shiftjis "
    "sjis windows31j",
    "cp949": "euckr koreaneuc koreaniso8bit koreanmacos koreanwindowsdos mackorean",
    "cp950": "big5 chinesebig5 doschinesetraditional macchinesetraditional "
    "traditionalchinesewindowsdos",
    "euc_jp": "japaneseeuc japaneseiso8bit",
    "gb18030": "chinesegbk chineseiso8bit doschinesesimplified gb18030 gb2312 gbk "
    "macchinesesimplified simplifiedchinesewindowsdos",
    "iso8859_2": "isolatin2",
    "iso8859_3": "isolatin3",
    "iso8859_4": "isolatin4",
    "iso8859_5": "cyrilliciso8bit",
    "iso8859_7": "isolatingreek greekiso8bit",
    "iso8859_13": "isolatin7",
    "iso8859_15": "isolatin9",
    "koi8_r": "cyrillickoi8",
    "mac_cyrillic": "cyrillicmacos maccyrillic",
    "mac_greek": "greekmacos",
    "mac_latin2": "centraleuropeanmacos maccentraleurope maccentraleuropeanroman",
    "mac_roman": "applemac macosroman",
    "mac_turkish": "turkishmacos",
    "shift_jisx0213": "sjisx0213 shiftjisx0213",
    "utf-8": "preferutf8 standardunicode utf8unicode utf8withsignature",
}
_CODECS = {name: codec for codec, names in _NAMES.items() for name in names.split()}


class Declaration(NamedTuple):
    """A comment that declares a file's encoding, such as ``% Encoding: UTF-8``."""

    name: str
    codec: str | None
    """The name of the Python codec, or ``None`` if the encoding is unknown."""
    offset: int


def find_declaration(data: bytes) -> Declaration | None:
    """Find a comment that declares the encoding, near the start or the end of a file."""
    match = _DECLARATION.search(data, 0, _SEARCH_LENGTH) or _DECLARATION.search(
        data, max(len(data) - _SEARCH_LENGTH, 0)
    )
    if not match:
        return None
    name = (match[1] or match[2]).decode().strip()
    return Declaration(name, _codec(name), match.start())


def is_text_codec(name: str) -> bool:
    """Check whether *name* is a Python codec that decodes bytes to text."""
    try:
        b"@\xe9\xe9\xe9".decode(name, "replace")
    except (LookupError, ValueError):
        return False
    return True


def _codec(name: str) -> str | None:
    name = re.sub(r"^x-|-(?:unix|dos|mac)$", "", name.lower())
    # BibDesk writes names like "Western (Mac OS Roman)". Try the whole name, then the part in
    # parentheses, and then the first word.
    for part in name, *re.findall(r"\((.*)\)", name), name.partition(" ")[0]:
        letters = re.sub(r"[\W_]", "", part)
        for codec in _CODECS.get(letters, part), re.sub(r"^(?:windows|ms)", "cp", letters):
            if is_text_codec(codec):
                return codecs.lookup(codec).name
    return None
