"""The three basic styles, as functions that take options."""

from __future__ import annotations

from typing import Any

from ..locales.locale import find_locale
from .native import NativeStyle
from .protocol import Style


def numeric(**options: Any) -> Style:
    """Citations such as [1], and a list in the order of citation."""
    return NativeStyle().with_options(**options)


def alphabetic(**options: Any) -> Style:
    """Citations such as [BK20], and a list in the order of these labels."""
    return numeric(citation_style="alphabetic", sorting="anyt").with_options(**options)


def authoryear(**options: Any) -> Style:
    """Citations such as (Bender and Koller 2020), and a list by name, year and title."""
    style = numeric(citation_style="authoryear", citation_separator="; ", sorting="nyt")
    return style.with_options(**options)


def default_terms(language: str = "en", short: bool = False) -> dict[str, str]:
    """Every term that the option ``bibstring`` can replace, as that option would give it."""
    locale = find_locale(language)
    terms = {name: pair[short] for name, pair in locale.terms.items()}
    return {**terms, "in": terms["in"] + locale.colon}
