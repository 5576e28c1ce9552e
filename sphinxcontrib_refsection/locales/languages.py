"""Language codes, the built-in language data, and validation of users' language data."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Mapping
from functools import cache
from pathlib import Path
from typing import Any

from ..problems import SettingError, unknown
from .collation import MAX_FOLLOWERS

_FOLDER = Path(__file__).parent / "data"
_GENDERS = ("masculine", "feminine", "edition")
_TRADITIONAL = {"hant", "tw", "hk", "mo"}
_DATE_SLOTS = {
    "long": ("{day}", "{month}", "{year}"),
    "month_year": ("{month}", "{year}"),
    "day_month": ("{day}", "{month}"),
    "day": ("{n}",),
    "first_day": ("{n}",),
    "short": ("{d}", "{dd}", "{m}", "{mm}", "{day}", "{month}", "{year}"),
    "short_month_year": ("{m}", "{mm}", "{month}", "{year}"),
}


@cache
def built_in_languages() -> tuple[str, ...]:
    """Return the codes of the languages that have a data file."""
    return tuple(sorted(file.stem for file in _FOLDER.glob("*.json")))


def built_in_code(language: str) -> str:
    """Return the built-in language for a code (``pt`` for ``pt_BR``), or "" if there is none."""
    code, *variants = re.split("[-_.@]", language.lower())
    is_traditional = code == "zh" and "hans" not in variants and _TRADITIONAL & set(variants)
    return code if code in built_in_languages() and not is_traditional else ""


@cache
def language_data(code: str) -> dict[str, Any]:
    """Load the data of a built-in language, with English filling in anything that it lacks.

    The terms are those of BibLaTeX 3.18b, with its gaps filled and its mistakes corrected.
    tests/oracle/test_languages.py lists the corrections. The added and corrected terms are
    model-written.
    """
    data: dict[str, Any] = json.loads((_FOLDER / f"{code}.json").read_bytes())
    return data if code == "en" else overlay(language_data("en"), data)


def overlay(base: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """Return the language data *base* updated with *changes*.

    The ``terms`` and ``dates`` dicts are merged key by key. Any other setting is replaced whole.
    """
    merged = {name: {**base[name], **changes.get(name, {})} for name in ("terms", "dates")}
    return {**base, **changes, **merged}


def check_language(data: object) -> None:
    """Raise ``SettingError`` unless *data* has the format of a language's data file."""
    if not isinstance(data, Mapping):
        raise SettingError(f"a language must be a dict, such as {{'terms': {{…}}}}, not {data!r}")
    for name, value in data.items():
        if name == "terms":
            check_terms(value)
        elif name == "dates":
            _check_dates(value)
        elif name not in _SETTINGS:
            raise SettingError(unknown("language setting", name, [*_SETTINGS, "terms", "dates"]))
        else:
            is_valid, wanted = _SETTINGS[name]
            if not is_valid(value):
                raise SettingError(f"the language setting {name!r} must be {wanted}, not {value!r}")


def check_terms(terms: object) -> None:
    """Raise ``SettingError`` unless *terms* maps names to texts or (long, short) pairs."""
    if not isinstance(terms, Mapping):
        raise SettingError(f"terms must be a dict, such as {{'and': '&'}}, not {terms!r}")
    for name, value in terms.items():
        if not (isinstance(name, str) and _is_term(value)):
            wanted = "a string or a (long, short) pair of strings"
            raise SettingError(f"the term {name!r} must be {wanted}, not {value!r}")


def _check_dates(patterns: object) -> None:
    if not isinstance(patterns, Mapping):
        raise SettingError(f"the language setting 'dates' must be a dict, not {patterns!r}")
    for name, pattern in patterns.items():
        if name not in _DATE_SLOTS:
            raise SettingError(unknown("date pattern", name, _DATE_SLOTS))
        slots = _DATE_SLOTS[name]
        if not _is_pattern(pattern, *slots):
            raise SettingError(
                f"the date pattern {name!r} must be a string with no braces but those of "
                f"{', '.join(slots)}, not {pattern!r}"
            )


def _are_texts(value: object, count: int | None = None) -> bool:
    return (
        isinstance(value, (list, tuple))
        and count in (None, len(value))
        and all(isinstance(item, str) for item in value)
    )


def _is_term(value: object) -> bool:
    return isinstance(value, str) or _are_texts(value, 2)


def _are_months(value: object) -> bool:
    return isinstance(value, (list, tuple)) and len(value) in (0, 12) and all(map(_is_term, value))


def _is_pattern(value: object, *slots: str) -> bool:
    return isinstance(value, str) and set(re.findall(r"{\w+}|[{}]", value)) <= set(slots)


def _is_rule(value: Any) -> bool:
    """Check whether *value* is a pair of strings whose first is a valid regular expression."""
    try:
        return _are_texts(value, 2) and bool(re.compile(value[0]))
    except re.error:
        return False


def _is_dict(value: object, is_item: Callable[[Any, Any], object]) -> bool:
    return isinstance(value, Mapping) and all(
        isinstance(key, str) and is_item(key, item) for key, item in value.items()
    )


def _are_ordinals(gender: str, rules: object) -> bool:
    return (
        gender in _GENDERS
        and isinstance(rules, (list, tuple))
        and all(_is_rule(rule) for rule in rules)
    )


def _are_followers(base: str, letters: Any) -> bool:
    return (
        bool(re.fullmatch("[a-z]", base))
        and _are_texts(letters)
        and len(letters) <= MAX_FOLLOWERS
        and all(0 < len(letter) <= 3 for letter in letters)
    )


_SWITCH = (lambda value: isinstance(value, bool), "True or False")
_TEXT = (lambda value: isinstance(value, str), "a string")
_SIGNS = tuple(".,;:()")
_SETTINGS: dict[str, tuple[Callable[[Any], bool], str]] = {
    "quotes": (lambda value: _are_texts(value, 4), "four texts, such as ['“', '”', '‘', '’']"),
    "serial_comma": _SWITCH,
    "space_before_colon": _SWITCH,
    "smallcaps_family": _SWITCH,
    "range_dash": _TEXT,
    "east_asian": _SWITCH,
    "list_separator": _TEXT,
    "punctuation": (
        lambda value: _is_dict(value, lambda sign, wide: sign in _SIGNS and isinstance(wide, str)),
        f"like {{'.': '。'}}, for any of {' '.join(_SIGNS)}",
    ),
    "title_marks": (
        lambda value: (
            _are_texts(value, 0) or (_are_texts(value, 2) and set(map(len, value)) == {2})
        ),
        "two pairs of marks, such as ['『』', '「」'], or none",
    ),
    "cite_family_name": _SWITCH,
    "pinyin": _SWITCH,
    "ordinals": (
        lambda value: _is_dict(value, _are_ordinals) and "masculine" in value,
        "like {'masculine': [['^1$', '{n}^er'], ['', '{n}^e']]}, with 'feminine' if it differs",
    ),
    "word_changes": (
        lambda value: _is_dict(value, lambda _, rule: _is_rule(rule)),
        "like {'de': ['[aeiou]', 'd’']}",
    ),
    "months_with_day": (_are_months, "twelve names of months or (long, short) pairs, or none"),
    "alphabet": (
        lambda value: _is_dict(value, _are_followers),
        f"like {{'z': ['å', 'ä', 'ö']}}, with at most {MAX_FOLLOWERS} letters after one of a to z",
    ),
}


# The names of babel and polyglossia, which are mostly the English ones.
_NAMES_BY_TAG = {
    "af": "afrikaans", "am": "amharic", "ar": "arabic", "be": "belarusian", "bg": "bulgarian",
    "bn": "bengali", "bo": "tibetan", "br": "breton", "bs": "bosnian", "ca": "catalan",
    "cs": "czech", "cy": "welsh", "da": "danish", "de": "german ngerman germanb ngermanb deutsch",
    "de-AT": "austrian naustrian", "de-CH": "swissgerman nswissgerman", "el": "greek",
    "en": "english", "en-AU": "australian", "en-CA": "canadian", "en-GB": "british ukenglish",
    "en-NZ": "newzealand", "en-US": "american usenglish", "eo": "esperanto", "es": "spanish",
    "es-MX": "mexican", "et": "estonian", "eu": "basque", "fa": "persian farsi", "fi": "finnish",
    "fr": "french frenchb francais français", "fr-CA": "acadian canadien", "ga": "irish",
    "gd": "scottish", "gl": "galician", "grc": "ancientgreek polutonikogreek", "he": "hebrew",
    "hi": "hindi", "hr": "croatian", "hu": "hungarian magyar", "hy": "armenian",
    "ia": "interlingua", "id": "indonesian bahasa", "is": "icelandic", "it": "italian",
    "ja": "japanese 日本語", "ka": "georgian", "kk": "kazakh", "ko": "korean", "ku": "kurdish",
    "la": "latin", "lt": "lithuanian", "lv": "latvian", "mk": "macedonian", "ml": "malayalam",
    "mn": "mongolian", "mr": "marathi", "ms": "malay", "nb": "norsk bokmal", "nl": "dutch",
    "nn": "nynorsk", "no": "norwegian", "oc": "occitan", "pl": "polish",
    "pt": "portuguese portuges", "pt-BR": "brazilian brazil", "rm": "romansh", "ro": "romanian",
    "ru": "russian", "sa": "sanskrit", "sk": "slovak", "sl": "slovene slovenian", "sq": "albanian",
    "sr": "serbian", "sr-Cyrl": "serbianc", "sv": "swedish", "sw": "swahili", "ta": "tamil",
    "te": "telugu", "th": "thai", "tr": "turkish", "uk": "ukrainian", "ur": "urdu",
    "vi": "vietnamese", "yi": "yiddish", "zh": "chinese 中文", "zh-Hans": "chinese-simplified",
    "zh-Hant": "chinese-traditional",
}  # fmt: skip
_TAGS = {name: tag for tag, names in _NAMES_BY_TAG.items() for name in names.split()}
# Library catalogues, and exports from them, use three letters.
_THREE_LETTERS = {
    "ces": "cs", "cze": "cs", "chi": "zh", "zho": "zh", "deu": "de", "ger": "de", "dut": "nl",
    "nld": "nl", "eng": "en", "fra": "fr", "fre": "fr", "ita": "it", "jpn": "ja", "lat": "la",
    "pol": "pl", "por": "pt", "rus": "ru", "slk": "sk", "slo": "sk", "slv": "sl", "spa": "es",
}  # fmt: skip
_LANGUAGES = {tag: tag for tag in _NAMES_BY_TAG if "-" not in tag} | _THREE_LETTERS
_CODE = re.compile(r"[A-Za-z]{2,3}(?:[-_][A-Za-z0-9]{2,8})*")
_TAG = re.compile(r"([a-z]{2,3})(?:[-_]([a-z]{4}))?(?:[-_]([a-z]{2}|[0-9]{3}))?")


def language_code(name: str) -> str:
    """Return the BCP 47 tag for a name like ``ngerman`` or ``pt_BR``, or "" if it is unknown."""
    name = name.strip().lower()
    if tag := _TAGS.get(name.removeprefix("lang")):
        return tag
    match = _TAG.fullmatch(name)
    if not match or not (match[1] in _LANGUAGES or match[1] in built_in_languages()):
        return ""
    language, script, region = match.groups("")
    return "-".join(
        filter(None, (_LANGUAGES.get(language, language), script.title(), region.upper()))
    )


def is_language_codes(text: str) -> bool:
    """Check whether *text* holds only language codes, like "eng, ger", and no name, like "Ewe"."""
    return all(
        _CODE.fullmatch(word) and (word[:2].islower() or word.isupper() or language_code(word))
        for word in re.split("[ ,;/]+", text)
    )


def babel_names(tag: str) -> list[str]:
    """Return the names that TeX may use for a language's hyphenation patterns, best last."""
    tags = dict.fromkeys((tag.partition("-")[0], tag))
    names = (name for code in tags for name in _NAMES_BY_TAG.get(code, "").split())
    return [name for name in names if name.isascii()]
