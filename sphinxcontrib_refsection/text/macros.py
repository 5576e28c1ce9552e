"""LaTeX macros that users define, in a @preamble or in conf.py."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeAlias

from .rich import Content

UserMacro: TypeAlias = str | Callable[..., Content]


class Fault(NamedTuple):
    """Something wrong in a piece of LaTeX, whose place only the caller knows."""

    kind: str
    message: str
    """Completes "the field has …", or names the function that raised ``error``."""
    topic: str = ""
    error: Exception | None = None
