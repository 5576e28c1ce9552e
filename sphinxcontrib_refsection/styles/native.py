"""The style that all built-in ones are: a set of options."""

from __future__ import annotations

from typing import Any

from .hooks import describe
from .options import Options
from .protocol import Context, Formatter, Style


class NativeStyle(Style):
    def __init__(self, options: Options | None = None) -> None:
        self._options = options or Options()

    def __repr__(self) -> str:
        return f"<{self._options.citation_style} style>"

    def __reduce__(self) -> tuple[object, ...]:
        return _from_options, (self._options.given,)

    def with_options(self, /, **options: Any) -> Style:
        return NativeStyle(self._options.replace(options)) if options else self

    def formatter(self, context: Context) -> Formatter:
        from .formatter import NativeFormatter

        return NativeFormatter(self._options, context)

    def fingerprint(self) -> str | None:
        return describe(self._options.given)


def _from_options(options: dict[str, Any]) -> NativeStyle:
    return NativeStyle(Options().with_values(options))
