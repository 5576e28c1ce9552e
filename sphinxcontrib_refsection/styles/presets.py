"""The three basic styles, as functions that take options."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from ..locales.locale import find_locale
from .builtin import basic
from .builtin.layouts import LAYOUTS
from .native.style import NativeStyle
from .options import Options, StyleOptions
from .protocol import LenientStyle, Style

if TYPE_CHECKING:
    from typing_extensions import Unpack


def from_options(options: Mapping[str, Any], unused: Sequence[str] = ()) -> LenientStyle:
    """Create a style from the default layouts and *options*.

    *unused* names the options that have no effect in this style, so that the build can say so if
    one of them is set.
    """
    return NativeStyle(LAYOUTS, Options().replace(options), dict.fromkeys(unused, False))


def numeric(**options: Unpack[StyleOptions]) -> Style:
    """Return a style with citations such as [1], and a list in the order of citation."""
    return from_options(basic.NUMERIC).with_options(**options)


def alphabetic(**options: Unpack[StyleOptions]) -> Style:
    """Return a style with citations such as [BK20], and a list sorted by these labels."""
    return from_options(basic.ALPHABETIC).with_options(**options)


def authoryear(**options: Unpack[StyleOptions]) -> Style:
    """Return a style with citations such as (Bender and Koller 2020).

    The list is sorted by name, year and title.
    """
    return from_options(basic.AUTHORYEAR).with_options(**options)


def default_terms(language: str = "en", short: bool = False) -> dict[str, str]:
    """Return a language's default terms, as a dict in the format of the option ``bibstring``.

    It has every term that the option can replace. With *short*, the terms are abbreviated.
    """
    locale = find_locale(language)
    terms = {name: pair[short] for name, pair in locale.terms.items()}
    return {**terms, "in": terms["in"] + locale.colon}
