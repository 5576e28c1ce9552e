"""Names of people and organisations."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple

# Han, hiragana and Hangul. Katakana alone spells foreign names, which keep their own order.
_EAST_ASIAN = (
    "\u1100-\u11ff\u3005-\u3007\u3040-\u309f\u3400-\u9fff\uac00-\ud7af\uf900-\ufaff"
    "\U00020000-\U000323af"
)
_EAST_ASIAN_LETTER = re.compile(f"[{_EAST_ASIAN}]")
_EAST_ASIAN_WORDS = re.compile(
    f"[{_EAST_ASIAN}\u30a0-\u30ff\ufe00-\ufe0f\U000e0100-\U000e01ef\\s]+"
)


def is_east_asian(text: str) -> bool:
    """Whether *text* is wholly in the script of a Chinese, Japanese or Korean name."""
    return bool(_EAST_ASIAN_WORDS.fullmatch(text) and _EAST_ASIAN_LETTER.search(text))


class Name(NamedTuple):
    """One name, in plain text."""

    family: str = ""
    given: str = ""
    prefix: str = ""
    """A particle, such as "van der"."""
    suffix: str = ""
    """Such as "Jr."."""
    given_initials: str = ""
    prefix_initials: str = ""
    is_organisation: bool = False
    use_prefix: bool | None = None
    """Whether the particle counts as part of the family name, if the name itself says so."""
    marks: str = ""
    """Such as "*" for an equal contribution. They are printed, but are no part of the name."""
    is_bold: bool = False
    """The entry has it in bold, as a CV does with its owner."""

    def __str__(self) -> str:
        name = self.as_printed()
        return " ".join(filter(None, (name.given, name.prefix, name.family, name.suffix)))

    def as_printed(self) -> Name:
        """The name, which if it is Chinese, Japanese or Korean is one word, family name first."""
        if self.family.isascii() or not (self.given and is_east_asian(self.family + self.given)):
            return self
        whole = self.family + "".join(self.given.split())
        return self._replace(family=whole, given="", given_initials="")

    def uses_prefix(self, usual: bool) -> bool:
        """Whether the particle counts as part of the family name, where the style says *usual*."""
        return usual if self.use_prefix is None else self.use_prefix

    def spaced_given(self) -> str:
        """The given name with its initials spelt in one way: "P. B." for "P.B." and "P B"."""
        if self.given.isalpha() and len(self.given) > 1:
            return self.given
        words = self.given.replace(".", ". ").replace(" -", "-").split()
        return " ".join(word + "." * (len(word) == 1 and word.isupper()) for word in words)


class Names(tuple[Name, ...]):
    """A list of names. ``others`` says whether it ended in "and others"."""

    others: bool

    def __new__(cls, names: Iterable[Name] = (), others: bool = False) -> Names:
        self = super().__new__(cls, names)
        self.others = others
        return self


def family_names(names: Iterable[Name]) -> list[str]:
    """The family name of each of *names*."""
    return [name.family for name in names]
