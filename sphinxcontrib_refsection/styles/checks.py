"""Validates the values of style options, and converts them to the types that the code uses.

A check takes the option's name and its value. It returns the converted value, or raises
``SettingError``. Users' functions are wrapped, so that an exception in such a function can be
traced to its option.
"""

from __future__ import annotations

import inspect
import re
from collections.abc import Callable, Mapping
from functools import wraps
from typing import Any, TypeAlias

from ..locales.languages import check_language, check_terms
from ..model.reference import Reference
from ..model.schema import usual_name
from ..problems import SettingError, unknown
from ..text import rich
from ..text.case import upper_case
from ..text.punctuation import mark
from ..text.rich import Text, concat, wrap
from .entry_options import parse_opmac_options
from .forms import FORM_SETTINGS, FORMS, is_built_in_form
from .name_formats import NameFormat, compile_name_format

_PACKAGE = __name__.partition(".")[0] + "."


class HookError(Exception):
    """Wraps an exception from a user's function, with the name of the option that holds it."""

    def __init__(self, option: str, error: Exception) -> None:
        super().__init__(option)
        self.option = option
        self.error = error


def as_text(result: object) -> Text:
    """Convert the return value of a user's function to rich text, or raise ``TypeError``."""
    if result is None or isinstance(result, (Text, str, int)):
        return concat(result)
    raise TypeError(f"it returned a {type(result).__name__} in place of text")


def hook(
    option: str,
    function: Callable[..., Any],
    *parameters: str,
    required: int | None = None,
    result: Callable[[Any], Any] = as_text,
) -> Callable[..., Any]:
    """Wrap a user's function so that any exception in it is raised as a ``HookError``.

    *parameters* names the arguments that the wrapper is called with. If *required* is given,
    *function* may take just that many of them, and the rest are dropped. *result* converts the
    return value. Raise ``SettingError`` if the signature of *function* does not fit.
    """
    counts = range(len(parameters), (required or len(parameters)) - 1, -1)
    count = _argument_count(function, counts)
    if count is None:
        raise SettingError(f"a function in option {option!r} must take ({', '.join(parameters)})")

    @wraps(function, assigned=["__module__"], updated=[])
    def guarded(*arguments: object) -> Any:
        try:
            return result(function(*arguments[:count]))
        except HookError:
            raise
        except Exception as error:
            raise HookError(option, error) from error

    return guarded


def _argument_count(function: Callable[..., Any], counts: range) -> int | None:
    """Return the first of *counts* that *function* accepts as its number of arguments.

    Return ``None`` if it accepts none of them, and the last count if its signature is unavailable.
    """
    try:
        signature = inspect.signature(function)
    except (TypeError, ValueError):
        return counts[-1]
    for count in counts:
        try:
            signature.bind(*range(count))
        except TypeError:
            continue
        return count
    return None


def is_built_in(function: Callable[..., Any]) -> bool:
    """Check whether a function is defined in this package, even if ``hook`` has wrapped it."""
    return str(function.__module__).startswith(_PACKAGE)


def describe(value: object) -> str | None:
    """Return a string that identifies an option's value, and is the same in every process.

    Return ``None`` if there is no such string, as for a value that contains a user's function.
    """
    if value is None or isinstance(value, (str, int, float, Text)):
        return repr(value)
    if inspect.isfunction(value):
        # A function that is defined in conf.py has no module.
        is_importable = is_built_in(value) and "<" not in value.__qualname__
        return f"{value.__module__}.{value.__qualname__}" if is_importable else None
    if isinstance(value, dict):
        value = list(value.items())
    elif isinstance(value, (set, frozenset)):
        value = sorted(value, key=repr)
    if not isinstance(value, (list, tuple)):
        return None
    items = [describe(item) for item in value]
    return None if None in items else f"[{','.join(map(str, items))}]"


Check: TypeAlias = Callable[[str, Any], Any]
"""Takes an option's name and value, and returns the converted value or raises ``SettingError``."""
Format: TypeAlias = Callable[..., Text]
"""A function that formats rich text. It may also be passed the reference that the text is from."""

_FONTS: dict[str, Callable[[Text], Text]] = {
    "plain": concat,
    "emph": rich.emph,
    "strong": rich.strong,
    "smallcaps": rich.smallcaps,
    "upper": upper_case,
    "code": rich.code,
    "superscript": rich.superscript,
    "subscript": rich.subscript,
    "quote": rich.quote,
}
_NAME_PARTS = ("family", "given", "prefix", "suffix")


def _value_error(option: str, wanted: str, value: object) -> SettingError:
    shown = " ".join(repr(value).split())[:80]
    return SettingError(f"option {option!r} must be {wanted}, not {shown}")


def flag(option: str, value: object) -> bool:
    """Check for a boolean. The strings "1", "0", "true" and "false" are converted."""
    if isinstance(value, str):  # ``sphinx-build -D`` passes every value as a string.
        value = {"1": True, "true": True, "0": False, "false": False}.get(value.lower(), value)
    if not isinstance(value, bool):
        raise _value_error(option, "True or False", value)
    return value


def flag_or(choice: str) -> Check:
    """Return a check that accepts ``True``, ``False`` or the string *choice*."""

    def check(option: str, value: object) -> object:
        if not isinstance(value, bool) and value != choice:
            raise _value_error(option, f"True, False or {choice!r}", value)
        return value

    return check


def text(option: str, value: object) -> str:
    if not isinstance(value, str):
        raise _value_error(option, "a string", value)
    return value


def pattern(option: str, value: object) -> re.Pattern[str]:
    try:
        return re.compile(text(option, value))
    except re.error as error:
        raise _value_error(option, f"a regular expression ({error})", value) from None


def count(option: str, value: object) -> int:
    """Check for a positive integer, which may be given as a string of digits."""
    if isinstance(value, str) and re.fullmatch("[0-9]{1,9}", value):
        value = int(value)
    if isinstance(value, bool) or not isinstance(value, int) or value < 1:
        raise _value_error(option, "a whole number from 1 up", value)
    return value


def optional(check: Check) -> Check:
    """Return a check that accepts ``None`` as well as whatever *check* accepts."""
    return lambda option, value: None if value is None else check(option, value)


def one_of(*choices: str) -> Check:
    def check(option: str, value: object) -> object:
        if value not in choices:
            raise SettingError(unknown(f"{option} value", value, choices))
        return value

    return check


def some_of(*choices: str) -> Check:
    """Return a check that accepts one or more of *choices*, and joins them with spaces."""
    check = separated(one_of(*choices))
    return lambda option, value: " ".join(check(option, value)) or one_of(*choices)(option, value)


def listed(check: Check) -> Check:
    """Return a check for a list whose items pass *check*. The list is converted to a tuple.

    A single value counts as a list of one item, and ``None`` as an empty list.
    """

    def check_each(option: str, value: Any) -> tuple[Any, ...]:
        if isinstance(value, (set, frozenset)):
            value = sorted(value, key=str)
        elif not isinstance(value, (list, tuple)):
            value = () if value is None else (value,)
        return tuple(check(option, item) for item in value)

    return check_each


def separated(check: Check, separator: str = r"[,\s]") -> Check:
    """Return a check like ``listed`` that also accepts the list as one string, such as "a, b"."""

    def check_each(option: str, value: Any) -> tuple[Any, ...]:
        if isinstance(value, str):
            value = [name.strip() for name in re.split(separator, value) if name.strip()]
        checked: tuple[Any, ...] = listed(check)(option, value)
        return checked

    return check_each


def table(check: Check) -> Check:
    """Return a check for a dict whose keys are entry types or fields and whose values pass *check*.

    A value that is not a dict is short for ``{"*": value}``.
    """

    def check_each(option: str, value: Any) -> dict[str, Any]:
        items = value.items() if isinstance(value, Mapping) else [("*", value)]
        return {_table_key(option, key): check(option, item) for key, item in items}

    return check_each


def _table_key(option: str, key: object) -> str:
    """Normalise a key such as ``Article.Journal`` to ``article.journaltitle``."""
    if not isinstance(key, str):
        raise _value_error(option, "a dict with string keys", key)
    kind, dot, name = key.lower().rpartition(".")
    return kind + dot + usual_name(name)


def field_name(option: str, value: object) -> str:
    return usual_name(text(option, value))


def function(*parameters: str, result: Callable[[Any], Any] = as_text) -> Check:
    """Return a check that accepts a function with these parameters, and wraps it with ``hook``."""

    def check(option: str, value: object) -> Callable[..., Any]:
        if not callable(value):
            raise _value_error(option, f"a function of ({', '.join(parameters)})", value)
        return hook(option, value, *parameters, result=result)

    return check


def or_function(plain: Check, *parameters: str) -> Check:
    """Return a check that accepts a function with these parameters, or a value passing *plain*."""

    def check(option: str, value: object) -> Any:
        return (function(*parameters) if callable(value) else plain)(option, value)

    return check


def separator(option: str, value: object) -> Text:
    """Convert punctuation such as "." to a separator that ends in a space.

    The value may also be a pair such as ``(".", ".?!")``. The punctuation is then left out after
    any character of the second item.
    """
    pair = tuple(value) if isinstance(value, (list, tuple)) else (value, "")
    if len(pair) != 2 or not all(isinstance(item, str) for item in pair):
        raise _value_error(option, "a string, or a pair such as ('.', '.?!')", value)
    sign, gives_way_to = pair
    return mark(sign if sign[-1:].isspace() else sign + " ", gives_way_to)


def text_format(option: str, value: object, *extra: str) -> Format:
    """Convert the value of a format option to a function that formats rich text.

    The value is a font name such as "emph", a template such as "[{}]", "color:NAME", a function, or
    a list of these to apply in order. *extra* names the arguments that a function may take after
    the text.
    """
    if callable(value):
        guarded = hook(option, value, "text", *extra, required=1)
        return lambda content, *rest: guarded(content, *rest) if content else content
    if isinstance(value, (list, tuple)):
        formats = [text_format(option, item, *extra) for item in value]

        def apply_all(content: Text, *rest: object) -> Text:
            for apply_format in formats:
                content = apply_format(content, *rest)
            return content

        return apply_all
    if not isinstance(value, str):
        raise _value_error(
            option, "a name such as 'emph', a template such as '[{}]' or a function", value
        )
    left, placeholder, right = value.partition("{}")
    if placeholder:
        return lambda content, *_: wrap(left, content, right)
    if value.startswith("color:"):
        return lambda content, *_: rich.color(content, value.removeprefix("color:").strip())
    if value not in _FONTS:
        hint = "or give a template such as '[{}]'"
        raise SettingError(f"{unknown(f'{option} value', value, _FONTS)} ({hint})")
    return lambda content, *_: _FONTS[value](content)


def field_format(option: str, value: object) -> Format:
    """Convert a value as ``text_format`` does, but let a function take the reference too."""
    return text_format(option, value, "reference")


def highlighter(option: str, value: object) -> Format:
    """Convert the value of a highlight option to a function of ``(text, reference, index)``.

    The value is any format that ``text_format`` accepts, or a dict from keywords to formats. A
    format in the dict applies only to the references that have its keyword.
    """
    if not isinstance(value, Mapping):
        return text_format(option, value, "reference", "index")
    formats = {text(option, word): highlighter(option, spec) for word, spec in value.items()}

    def by_keyword(content: Text, reference: Reference, index: int) -> Text:
        keywords = reference.keys("keywords")
        for word, apply_format in formats.items():
            if word in keywords:
                content = apply_format(content, reference, index)
        return content

    return by_keyword


def name_format(option: str, value: object) -> NameFormat:
    """Convert a template, a name order such as "family-given" or a function to a ``NameFormat``."""
    if callable(value):
        guarded = hook(option, value, "name")
        return lambda name, *_: concat(guarded(name))
    try:
        return compile_name_format(text(option, value))
    except SettingError as error:
        raise (error if option in str(error) else SettingError(f"{option}: {error}")) from None


def name_order(option: str, value: object) -> tuple[str, ...]:
    """Check for a list of name parts, such as "prefix family given"."""
    checked: tuple[str, ...] = separated(one_of(*_NAME_PARTS))(option, value)
    return checked


def cased_fields(option: str, value: object) -> tuple[str, ...]:
    """Return the names of the fields to put in sentence case. ``True`` means title and subtitle."""
    if isinstance(value, bool):
        return ("title", "subtitle") if value else ()
    checked: tuple[str, ...] = separated(field_name)(option, value)
    return checked


def sorting(option: str, value: object) -> object:
    if not (value is None or isinstance(value, str) or callable(value)):
        raise _value_error(option, "a string such as 'nyt', or a function", value)
    return value or "none"


def terms(option: str, value: Any) -> dict[str, Any]:
    """Check for a dict that maps the names of terms to plain text or to (long, short) pairs."""
    if isinstance(value, Mapping) and any(isinstance(term, Text) for term in value.values()):
        raise SettingError(f"the terms in {option} are plain text; give fonts in term_formats")
    check_terms(value)
    return {_term_key(key): term for key, term in value.items()}


def term_formats(option: str, value: object) -> dict[str, Format]:
    if not isinstance(value, Mapping):
        raise _value_error(option, "a dict such as {'ibidem': 'emph'}", value)
    return {_term_key(text(option, key)): text_format(option, item) for key, item in value.items()}


def _term_key(key: str) -> str:
    """Convert the entry type in a key to lower case: ``Article.in`` becomes ``article.in``."""
    kind, dot, name = key.rpartition(".")
    return kind.lower() + dot + name


def language_terms(option: str, value: object) -> object:
    if not isinstance(value, Mapping) or not all(isinstance(v, Mapping) for v in value.values()):
        raise _value_error(option, "a dict such as {'de': {'and': '&'}}", value)
    return {text(option, code): terms(option, words) for code, words in value.items()}


def opmac_options(option: str, value: object) -> Mapping[str, str]:
    settings, faults = parse_opmac_options(text(option, value))
    if faults:
        raise SettingError(f"{option}: {faults[0]}")
    return settings


def language(option: str, value: object) -> object:
    if not isinstance(value, str):
        check_language(value)
    return value


def macros(option: str, value: object) -> dict[str, Any]:
    """Check for a dict of LaTeX command definitions, and strip the backslash from each name."""
    if not isinstance(value, Mapping) or not all(
        isinstance(name, str) and (isinstance(body, str) or callable(body))
        for name, body in value.items()
    ):
        raise _value_error(option, "a dict from command names to strings or functions", value)
    return {name.lstrip("\\"): body for name, body in value.items()}


def forms(option: str, value: object) -> dict[str, dict[str, Any]]:
    """Check for a dict that maps citation forms, such as "p", to dicts of their settings."""
    if not isinstance(value, Mapping) or not all(isinstance(v, Mapping) for v in value.values()):
        raise _value_error(option, "a dict such as {'p': {'left': '(', 'right': ')'}}", value)
    for form, settings in value.items():
        if text(option, form) != form.lower():
            raise SettingError(f"{option}: roles ignore case, so write {form!r} in lower case")
        for name, setting in settings.items():
            if text(option, name) in FORM_SETTINGS:
                (flag if name == "compact" else text)(f"{option}.{form}.{name}", setting)
    return {text(option, form): dict(settings) for form, settings in value.items()}


def reject_custom_forms(forms: Mapping[str, Mapping[str, Any]]) -> None:
    """Raise ``SettingError`` if *forms* has a citation form or a setting that is not built in.

    Call this for a style without ``format_citation``, since only that function could use custom
    forms and settings.
    """
    for form, settings in forms.items():
        if form != "*" and not is_built_in_form(form):
            raise SettingError(unknown("form", form, FORMS))
        for name in settings:
            if name not in FORM_SETTINGS:
                raise SettingError(unknown("form setting", name, FORM_SETTINGS))


def generated_label(result: object) -> tuple[object, str]:
    """Convert the result of a user's ``label_generator`` to ``(data, label)``.

    The function may return that pair, or only a label, which then serves as the data too.
    """
    if isinstance(result, (list, tuple)) and len(result) == 2:
        return result[0], str(as_text(result[1]))
    return result, str(as_text(result))


def columns(result: object) -> tuple[Text | None, Text]:
    """Convert the result of a user's ``format_reference`` to ``(label, reference)``.

    The function may return that pair, or only the formatted reference.
    """
    if not isinstance(result, (list, tuple)):
        return None, as_text(result)
    if len(result) not in (1, 2):
        raise TypeError(f"it returned {len(result)} columns in place of one or two")
    return as_text(result[0] if len(result) == 2 else None), as_text(result[-1])
