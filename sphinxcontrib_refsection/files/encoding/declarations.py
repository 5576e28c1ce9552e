"""The comments in which JabRef, TeXShop, BibDesk, Emacs and Vim name a file's encoding."""

from __future__ import annotations

import codecs
import re
from typing import NamedTuple

_REACH = 4096
_DECLARATION = re.compile(
    rb"""(?:^|(?<=\r)|(?<=^\xef\xbb\xbf))
        (?: [% \t]{0,9} (?: Encoding: | !\ ?(?:TEX|BIB)\ encoding\ ?= | %[ \t]{0,9}coding:
                          | Saved\ with\ string\ encoding ) [ \t]* ([ -~]{1,60})
          | [%@][^\r\n]{0,200}? (?: -\*-[^\r\n]{0,200}?coding: | \b(?:fileencoding|fenc)= )
            [ \t]* ([\w-]{1,60}) )""",
    re.IGNORECASE | re.MULTILINE | re.VERBOSE,
)
# The editors' own names, without spaces and signs. A page that another one extends is read as
# the larger, since programs on Windows write that under the name of the smaller.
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
    """An encoding as a file names it."""

    name: str
    codec: str | None
    """Python's name, if it has one."""
    offset: int


def find_declaration(data: bytes) -> Declaration | None:
    """The declaration near the start of a file, or among Emacs' variables at its end."""
    match = _DECLARATION.search(data, 0, _REACH) or _DECLARATION.search(
        data, max(len(data) - _REACH, 0)
    )
    if not match:
        return None
    name = (match[1] or match[2]).decode().strip()
    return Declaration(name, _codec(name), match.start())


def is_text_codec(name: str) -> bool:
    """Whether Python can read bytes as text in the encoding *name*."""
    try:
        b"@\xe9\xe9\xe9".decode(name, "replace")
    except (LookupError, ValueError):
        return False
    return True


def _codec(name: str) -> str | None:
    name = re.sub(r"^x-|-(?:unix|dos|mac)$", "", name.lower())
    # BibDesk writes "Western (Mac OS Roman)", and either all of it or the end tells the page.
    for part in name, *re.findall(r"\((.*)\)", name), name.partition(" ")[0]:
        letters = re.sub(r"[\W_]", "", part)
        for codec in _CODECS.get(letters, part), re.sub(r"^(?:windows|ms)", "cp", letters):
            if is_text_codec(codec):
                return codecs.lookup(codec).name
    return None
