"""Spells Han characters so that they sort in pinyin order: by syllable, tone and character."""

from __future__ import annotations

import re
from typing import Any

from ..text.full_width import HAN

_RUN = re.compile(f"[{HAN}]{{1,100}}")
_LONGEST_NAME = 4
# Characters that are pronounced differently when they are a family name.
_FAMILY_NAMES = {
    "万俟": "mo4 qi2", "尉迟": "yu4 chi2", "长孙": "zhang3 sun1", "单于": "chan2 yu2",
    "澹台": "tan2 tai2", "令狐": "ling2 hu2", "曾": "zeng1", "单": "shan4", "單": "shan4",
    "解": "xie4", "仇": "qiu2", "区": "ou1", "區": "ou1", "查": "zha1", "朴": "piao2",
    "乐": "yue4", "樂": "yue4", "翟": "zhai2", "缪": "miao4", "繆": "miao4", "盖": "ge3",
    "覃": "qin2", "种": "chong2", "秘": "bi4", "繁": "po2", "召": "shao4", "员": "yun4",
    "句": "gou1", "卜": "bu3", "都": "du1", "华": "hua4", "華": "hua4", "任": "ren2", "纪": "ji3",
    "燕": "yan1", "过": "guo1", "阚": "kan4", "那": "na1", "宁": "ning4", "隗": "wei3",
    "郇": "xun2", "薄": "bo2", "乜": "nie4", "粘": "nian2", "祭": "zhai4", "折": "she2",
    "沈": "shen3", "柏": "bai3",
}  # fmt: skip


def spelt(text: str) -> str:
    """Replace each Han character in *text* with a key that sorts in pinyin order."""
    return _RUN.sub(_spelt_run, text)


def name_to_pinyin(name: str) -> str:
    """Replace a Chinese family name that has a special reading with its pinyin sort key.

    For example, 曾 is "zeng" as a family name but usually "ceng". The rest of *name* is unchanged.
    """
    for family in (name[:2], name[:1]):
        if family in _FAMILY_NAMES and len(name) <= _LONGEST_NAME:
            return _key(family, _FAMILY_NAMES[family].split()) + name[len(family) :]
    return name


def _spelt_run(match: re.Match[str]) -> str:
    from pypinyin import Style, lazy_pinyin  # It takes half a second to load.

    syllables = lazy_pinyin(match[0], Style.TONE3, _unread, neutral_tone_with_five=True)
    return _key(match[0], syllables)


def _unread(characters: str) -> Any:
    """Return "zz" as the syllable of each character that pypinyin lacks, so that it sorts last."""
    return ["zz"] * len(characters)


def _key(characters: str, syllables: list[str]) -> str:
    # The nines put Han after numbers and before Latin, and lü between lu and luan.
    return "".join(
        f"99{syllable.replace('v', 'u9')}{ord(character):05x}"
        for character, syllable in zip(characters, syllables, strict=False)
    )
