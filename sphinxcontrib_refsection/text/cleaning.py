"""Removes invisible characters and extra white space from keys and field values."""

import re
from unicodedata import category, normalize

INVISIBLE = r"\0\xad\u200b-\u200f\u202a-\u202e\u2060-\u2069"
"""Invisible characters that come with text copied from the web, as ranges for a regex's ``[]``."""

_INVISIBLES = re.compile(f"[{INVISIBLE}]+")
_LINE_JOIN = re.compile(r"(?:^|(?<=[{}]))%[ \t]*\n[ \t]*")
_SPACES = re.compile(r"[ \t\n\v\f\x85\u2028\u2029]+")
_BLANK_LINE = re.compile(r"\n[ \t]*\n")
_UNPRINTABLE = re.compile("[\0-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_MAYBE_ACCENTS = re.compile(r"[^\0-\u02ff\w]{30}")


def visible(name: str) -> str:
    """Remove invisible characters from a key, a type or the name of a field or @string."""
    return name if name.isprintable() else _INVISIBLES.sub("", name).strip()


def clean_key(key: str) -> str:
    """Normalise an entry key for comparison: compose accents and remove invisible characters."""
    return normalize("NFC", visible(key))


def tidy(text: str) -> str:
    """Put *text* on one line, with single spaces, composed accents and no control characters."""
    if "  " in text or not text.isprintable():
        text = _UNPRINTABLE.sub("", _SPACES.sub(" ", _LINE_JOIN.sub("", text)))
    if not text.isascii():
        text = _MAYBE_ACCENTS.sub(_end_accents, text)
    return normalize("NFC", text.strip())


def tidy_paragraphs(text: str) -> str:
    """Tidy each paragraph of *text*, and keep one blank line between them."""
    return "\n\n".join(filter(None, map(tidy, _BLANK_LINE.split(text))))


def _end_accents(run: re.Match[str]) -> str:
    """Append an invisible joiner to a run of 30 characters if all are combining accents.

    This breaks up very long runs of accents, which would take quadratic time to normalise.
    """
    return run[0] + "\u034f" * all(category(sign).startswith("M") for sign in run[0])
