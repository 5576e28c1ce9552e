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
    """Make the style with these options. *unused* names those that it never reads."""
    return NativeStyle(LAYOUTS, Options().replace(options), dict.fromkeys(unused, False))


def numeric(**options: Unpack[StyleOptions]) -> Style:
    """Citations such as [1], and a list in the order of citation."""
    return from_options(basic.NUMERIC).with_options(**options)


def alphabetic(**options: Unpack[StyleOptions]) -> Style:
    """Citations such as [BK20], and a list in the order of these labels."""
    return from_options(basic.ALPHABETIC).with_options(**options)


def authoryear(**options: Unpack[StyleOptions]) -> Style:
    """Citations such as (Bender and Koller 2020), and a list by name, year and title."""
    return from_options(basic.AUTHORYEAR).with_options(**options)


def default_terms(language: str = "en", short: bool = False) -> dict[str, str]:
    """Every term that the option ``bibstring`` can replace, as that option would give it."""
    locale = find_locale(language)
    terms = {name: pair[short] for name, pair in locale.terms.items()}
    return {**terms, "in": terms["in"] + locale.colon}
