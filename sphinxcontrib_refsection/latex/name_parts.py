"""Builds a name and its initials from words in which braces are the only markup."""

import re
from functools import lru_cache
from unicodedata import category

from ..model.names import Name
from .braces import group_end, split_outside_braces

_HYPHEN = re.compile("[-‐‑]")
_AFTER_INITIAL = re.compile(r"(?<=\.)(?=\w)")
_RUN_OF_INITIALS = re.compile("[A-Z]{2,3}")

LITERAL_BRACES = str.maketrans("{}", "\ufdd0\ufdd1")
"""A translation table that hides printed braces, so that they are not read as grouping."""
_UNBRACE = str.maketrans("\ufdd0\ufdd1\xa0", "{} ", "{}")


def name_from_words(
    family: list[str], given: list[str], prefix: list[str], suffix: list[str]
) -> Name:
    """Build a ``Name`` from the words of each of its parts, and work out its initials."""
    # "Ash, RA" has two initials, unless the whole name is in capitals.
    is_run = len(given) == 1 and _RUN_OF_INITIALS.fullmatch(given[0])
    letters = list(given[0]) if is_run and not "".join(family).isupper() else given
    return Name(
        unbraced(" ".join(family)),
        unbraced(" ".join(given)),
        unbraced(" ".join(prefix)),
        unbraced(" ".join(suffix)),
        " ".join(filter(None, map(_initials, letters))),
        " ".join(filter(None, map(_initials, prefix))),
    )


def unbraced(text: str) -> str:
    """Remove grouping braces, and restore the printed braces that ``LITERAL_BRACES`` hid."""
    if text.isascii() and "{" not in text:
        return text
    return " ".join(text.translate(_UNBRACE).split())


@lru_cache(maxsize=8192)
def _initials(word: str) -> str:
    """Abbreviate one word of a name to initials: "J.-L." for "Jean-Luc", "J. R." for "J.R."."""
    if word.isalpha():
        return _initial(word)
    if word.endswith(".}") and group_end(word, 0, len(word)) == len(word):
        return unbraced(word)  # Braces keep initials of several letters, as in {A. Th.}.
    return "-".join(
        filter(
            None,
            (
                " ".join(filter(None, map(_initial, split_outside_braces(part, _AFTER_INITIAL))))
                for part in split_outside_braces(word, _HYPHEN)
            ),
        )
    )


def _initial(word: str) -> str:
    end = group_end(word, 0, len(word)) if word.startswith("{") else 0
    if 0 < end < len(word) and (letters := unbraced(word[:end]).rstrip(".")):
        return letters + "."
    for index, letter in enumerate(word):
        if letter.isalnum() and category(letter) != "Lm":
            end = index + 1
            while end < len(word) and category(word[end]).startswith("M"):
                end += 1
            return word[index:end] + "."
    return ""
