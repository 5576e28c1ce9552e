"""Works out the language of a cited work from its language fields and its script."""

from __future__ import annotations

import re
from collections.abc import Mapping

from ..model.reference import Reference
from ..text.full_width import HAN, KANA
from .languages import language_code

_EAST_ASIAN = f"[{HAN}{KANA}]"
_LETTERS = {"ja": _EAST_ASIAN, "zh": _EAST_ASIAN, "ru": "[\u0400-\u04ff]"}
"""A regex for the letters of each built-in language that does not use the Latin script."""
_SAMPLED_FIELDS = ("title", "author", "editor")
_SAMPLE = 300
"""How many characters of a field are examined. The check runs for every citation."""
_COMMAND_OR_AND = re.compile(r"\\[A-Za-z]+|\band\b|\bothers\b")
_AFTER_LANGUAGE = re.compile(r"[,;(/]| and ")
_WORD = re.compile(f"{_EAST_ASIAN}|[^\\W\\d_{HAN}{KANA}]+")


def declared_language(fields: Mapping[str, str]) -> str:
    """Return the language tag for an entry's ``langid`` or ``lang`` field, or ""."""
    return language_code(fields.get("langid") or fields.get("lang") or "")


def named_language(work: Reference) -> str:
    """Return the tag for the first language in ``langid``, ``lang`` or ``language``.

    It is "" if the work names no language, and "und" if it names one that is not known.
    """
    typed = work.plain("langid") or work.plain("lang") or work.plain("language")
    return typed and (language_code(_AFTER_LANGUAGE.split(typed)[0]) or "und")


def is_in_script_of(code: str, fields: Mapping[str, str]) -> bool:
    """Check whether a work's title, authors or editors are mostly in the script of a language.

    The result is always true for a language that uses the Latin script.
    """
    if code not in _LETTERS:
        return True
    for field in _SAMPLED_FIELDS:
        words = _WORD.findall(_COMMAND_OR_AND.sub("", fields.get(field, "")[:_SAMPLE]))
        if 2 * sum(bool(re.match(_LETTERS[code], word)) for word in words) > len(words):
            return True
    return False


def east_asian_language(fields: Mapping[str, str], usual: str) -> str:
    """Return "zh" or "ja" for a work in Chinese or Japanese script, and "" for any other work.

    Return *usual* if the work names no language and has only Han characters, which could be either.
    """
    if not is_in_script_of("zh", fields):
        return ""
    if tag := declared_language(fields) or language_code(fields.get("language", "")):
        code = tag.partition("-")[0]
        return code if code in ("zh", "ja") else ""
    words = " ".join(fields.get(field, "")[:_SAMPLE] for field in _SAMPLED_FIELDS)
    return "ja" if re.search(f"[{KANA}]", words) else usual
