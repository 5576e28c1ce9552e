"""Provides modules under sphinxcontrib-bibtex's names, which custom styles import."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from functools import partial
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

BIBTEX_PACKAGE = "sphinxcontrib.bibtex"
_COMPAT = "sphinxcontrib_refsection.compat"
_REFERENCING = (
    "author_year basic_author_year basic_foot basic_label basic_super extra_author extra_empty "
    "extra_label extra_year foot label super_"
)
_REPLACEMENTS = {
    BIBTEX_PACKAGE: "..",
    f"{BIBTEX_PACKAGE}.directives": "..directives",
    f"{BIBTEX_PACKAGE}.foot_directives": "..directives",
    f"{BIBTEX_PACKAGE}.plugin": ".plugin",
    f"{BIBTEX_PACKAGE}.style": "",
    f"{BIBTEX_PACKAGE}.style.names": "",
    f"{BIBTEX_PACKAGE}.style.names.last": ".template",
    f"{BIBTEX_PACKAGE}.style.template": ".template",
    f"{BIBTEX_PACKAGE}.style.referencing": ".referencing",
    **{
        f"{BIBTEX_PACKAGE}.style.referencing.{name}": ".referencing"
        for name in _REFERENCING.split()
    },
}
"""For each module of sphinxcontrib-bibtex, our module that replaces it, or "" if it is empty."""


class _StandIns:
    """The import finder and loader for our replacements of sphinxcontrib-bibtex's modules."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name not in _REPLACEMENTS:
            return None
        return ModuleSpec(name, self, is_package=True)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        if replacement := _REPLACEMENTS[module.__name__]:
            names = vars(import_module(replacement, __package__))
            vars(module).update({name: value for name, value in names.items() if name[0] != "_"})
        vars(module)["__getattr__"] = partial(_submodule, module.__name__)


def _submodule(parent: str, name: str) -> ModuleType:
    """Import a submodule that is accessed as an attribute, as in ``sphinxcontrib.bibtex.plugin``.

    That works in the real package, because it imports all its submodules.
    """
    if f"{parent}.{name}" not in _REPLACEMENTS:
        raise AttributeError(f"{parent}.{name} is not among the names that {_COMPAT} provides")
    return import_module(f"{parent}.{name}")


_FINDER = _StandIns()


def install_stand_ins() -> None:
    """Make ``sphinxcontrib.bibtex`` importable. If the real package is installed, it still wins."""
    if _FINDER not in sys.meta_path:
        sys.meta_path.append(_FINDER)


def is_stand_in(module: ModuleType) -> bool:
    return bool(module.__spec__ and module.__spec__.loader is _FINDER)  # type: ignore[comparison-overlap]
