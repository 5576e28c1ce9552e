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
    """Check whether *text* is entirely in Chinese, Japanese or Korean script.

    Katakana alone does not count, because it spells foreign names.
    """
    return bool(_EAST_ASIAN_WORDS.fullmatch(text) and _EAST_ASIAN_LETTER.search(text))


class Name(NamedTuple):
    """The name of one person or organisation, split into its parts, in plain text."""

    family: str = ""
    given: str = ""
    prefix: str = ""
    """A particle, such as "van der"."""
    suffix: str = ""
    """A suffix, such as "Jr."."""
    given_initials: str = ""
    prefix_initials: str = ""
    is_organisation: bool = False
    use_prefix: bool | None = None
    """Whether the particle is part of the family name. ``None`` leaves that to the style."""
    marks: str = ""
    """Symbols printed with the name but not part of it, such as "*" for equal contribution."""
    is_bold: bool = False
    """Whether the entry sets the name in bold, as a CV does with its owner's name."""

    def __str__(self) -> str:
        name = self.as_printed()
        return " ".join(filter(None, (name.given, name.prefix, name.family, name.suffix)))

    def as_printed(self) -> Name:
        """Join an East Asian name into one word, family name first. Leave others unchanged."""
        if self.family.isascii() or not (self.given and is_east_asian(self.family + self.given)):
            return self
        whole = self.family + "".join(self.given.split())
        return self._replace(family=whole, given="", given_initials="")

    def uses_prefix(self, usual: bool) -> bool:
        """Check whether a particle such as "van" counts as part of the family name.

        *usual* is the style's default, which the name's own ``use_prefix`` overrides.
        """
        return usual if self.use_prefix is None else self.use_prefix

    def spaced_given(self) -> str:
        """Return the given name with its initials normalised: "P.B." and "P B" become "P. B."."""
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
    """Return the family name of each name in *names*."""
    return [name.family for name in names]
