"""Users' functions, wrapped so that a failure can be blamed on the option that holds them."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from typing import Any

from ..problems import SettingError
from ..text.rich import Text, concat

_PACKAGE = __name__.partition(".")[0] + "."


class HookError(Exception):
    """A user's function failed."""

    def __init__(self, option: str, error: Exception) -> None:
        super().__init__(option)
        self.option = option
        self.error = error


def as_text(result: object) -> Text:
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
    """Guard *function*, which may leave off all *parameters* but the first *required*."""
    counts = range(len(parameters), (required or len(parameters)) - 1, -1)
    count = _argument_count(function, counts)
    if count is None:
        raise SettingError(f"a function in option {option!r} must take ({', '.join(parameters)})")

    def guarded(*arguments: object) -> Any:
        try:
            return result(function(*arguments[:count]))
        except HookError:
            raise
        except Exception as error:
            raise HookError(option, error) from error

    return guarded


def _argument_count(function: Callable[..., Any], counts: range) -> int | None:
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


def describe(value: object) -> str | None:
    """Text that stands for an option's value in any process. Users' functions have none."""
    if value is None or isinstance(value, (str, int, float, Text)):
        return repr(value)
    if inspect.isfunction(value):
        # A function from conf.py is in no module.
        ours = str(value.__module__).startswith(_PACKAGE) and "<" not in value.__qualname__
        return f"{value.__module__}.{value.__qualname__}" if ours else None
    if isinstance(value, dict):
        value = list(value.items())
    elif isinstance(value, (set, frozenset)):
        value = sorted(value, key=repr)
    if not isinstance(value, (list, tuple)):
        return None
    items = [describe(item) for item in value]
    return None if None in items else f"[{','.join(map(str, items))}]"
