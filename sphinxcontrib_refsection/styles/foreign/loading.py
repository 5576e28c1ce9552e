"""Finding a foreign style by its name. Each library is imported only when a style needs it."""

from __future__ import annotations

from pathlib import Path

from ..protocol import Style


def load_style(name: str, folder: Path) -> Style:
    """``pybtex:NAME``, or a .bst or .csl file in *folder*, as a style; or ``SettingError``."""
    if name.startswith("pybtex:"):
        from .pybtex_style import pybtex_style

        return pybtex_style(name.removeprefix("pybtex:").strip())
    if name.lower().endswith(".bst"):
        from .bst_style import bst_style

        return bst_style(name, folder)
    from .csl_style import csl_style

    return csl_style(name, folder)
