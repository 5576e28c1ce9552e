"""The language of a cited work, from what its entry says and from its script."""

from __future__ import annotations

import re
from collections.abc import Mapping

from ..model.reference import Reference
from ..text.full_width import HAN, KANA
from .languages import language_code

_EAST_ASIAN = f"[{HAN}{KANA}]"
_LETTERS = {"ja": _EAST_ASIAN, "zh": _EAST_ASIAN, "ru": "[\u0400-\u04ff]"}
"""The built-in languages that are not written in Latin letters."""
_TELLING_FIELDS = ("title", "author", "editor")
_SAMPLE = 300
"""How much of a field is looked at, since this is asked for every citation."""
_COMMAND_OR_AND = re.compile(r"\\[A-Za-z]+|\band\b|\bothers\b")
_AFTER_LANGUAGE = re.compile(r"[,;(/]| and ")
_WORD = re.compile(f"{_EAST_ASIAN}|[^\\W\\d_{HAN}{KANA}]+")


def declared_language(fields: Mapping[str, str]) -> str:
    """The tag for the language that an entry names, or ""."""
    return language_code(fields.get("langid") or fields.get("lang") or "")


def named_language(work: Reference) -> str:
    """Return the tag for the first language in ``langid``, ``lang`` or ``language``.

    It is "" if the work names no language, and "und" if it names one that is not known.
    """
    typed = work.plain("langid") or work.plain("lang") or work.plain("language")
    return typed and (language_code(_AFTER_LANGUAGE.split(typed)[0]) or "und")


def is_in_script_of(code: str, fields: Mapping[str, str]) -> bool:
    """Whether most words of a work's title, or of its names, are in the script of a language."""
    if code not in _LETTERS:
        return True
    for field in _TELLING_FIELDS:
        words = _WORD.findall(_COMMAND_OR_AND.sub("", fields.get(field, "")[:_SAMPLE]))
        if 2 * sum(bool(re.match(_LETTERS[code], word)) for word in words) > len(words):
            return True
    return False


def east_asian_language(fields: Mapping[str, str], usual: str) -> str:
    """ "zh" or "ja" for a work in these languages and their script, and "" for any other.

    Han characters alone do not tell the two apart, and so give *usual*.
    """
    if not is_in_script_of("zh", fields):
        return ""
    if tag := declared_language(fields) or language_code(fields.get("language", "")):
        code = tag.partition("-")[0]
        return code if code in ("zh", "ja") else ""
    words = " ".join(fields.get(field, "")[:_SAMPLE] for field in _TELLING_FIELDS)
    return "ja" if re.search(f"[{KANA}]", words) else usual
