"""Finds a style by its name."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from ..problems import SettingError, nearest, unknown
from .builtin import BUILT_IN, WITHOUT_EFFECT
from .option_hints import LatexOptionError
from .options import StyleOptions
from .presets import from_options
from .protocol import Style

if TYPE_CHECKING:
    from importlib.metadata import EntryPoint

    from typing_extensions import Unpack

ENTRY_POINT_GROUP = "sphinxcontrib_refsection.styles"
SkipOption: TypeAlias = Callable[[str, SettingError], None]
"""A callback that takes the name of an invalid option and its error."""


def style(name: str, /, **options: Unpack[StyleOptions]) -> Style:
    """Return the style with this name, with *options* applied.

    The name is that of a built-in or installed style, ``csl:NAME``, ``pybtex:NAME``, or the path of
    a style file. A path is relative to the working directory, which in conf.py is the folder of
    conf.py.

    An unknown name raises ``ValueError``. In conf.py it gives ``numeric`` and a warning instead.
    """
    try:
        base = find_style(name, {}, Path.cwd())
    except SettingError as error:
        base = from_options({}).with_fault(error)
    return base.with_options(**options)


def find_style(
    spec: object, named: Mapping[str, Any], folder: Path, skip: SkipOption | None = None
) -> Style:
    """Return the style that *spec* describes, or raise ``SettingError``.

    *spec* is a name, a ``Style``, or a dict of options that names its ``base`` style. *named* holds
    the user's own styles by name, and style files are looked for in *folder*. If *skip* is given,
    an invalid option in a dict is passed to it and ignored.
    """
    return _find(spec, named, folder, (), skip)


def with_option_dict(style: Style, options: Mapping[str, Any], skip: SkipOption | None) -> Style:
    """Return *style* with a user's dict of options applied.

    Each invalid option is passed to *skip* and ignored. Without *skip*, it raises ``SettingError``.
    """
    with suppress(SettingError):
        return style.with_options(**options)
    for name, value in options.items():
        try:
            style = style.with_options(**{name: value})
        except SettingError as error:
            if isinstance(error, LatexOptionError):
                error = SettingError(error.hint.message(in_dict=True))
            if not skip:
                raise error from None
            skip(name, error)
    return style


def _find(
    spec: object,
    named: Mapping[str, Any],
    folder: Path,
    path: tuple[str, ...],
    skip: SkipOption | None,
) -> Style:
    """Do the work of ``find_style``. *path* holds the names being resolved, to detect cycles."""
    if isinstance(spec, Style):
        return spec
    if isinstance(spec, Mapping):
        options = {str(name): value for name, value in spec.items()}
        base = _find(options.pop("base", "numeric"), named, folder, path, skip)
        return with_option_dict(base, options, skip)
    if not isinstance(spec, str):
        hint = "call the function" if callable(spec) else "give a name such as 'numeric'"
        raise SettingError(f"a {type(spec).__name__} is not a style; {hint}")
    # A user's style may have the same name as the built-in style that it is based on.
    if spec in named and spec not in path:
        return _find(named[spec], named, folder, (*path, spec), skip)
    if spec in BUILT_IN:
        return _built_in(spec)
    if spec.startswith(("pybtex:", "csl:")) or spec.lower().endswith((".bst", ".csl")):
        return _foreign(spec, folder)
    installed = _installed()
    if spec in installed:
        return _find(_load(installed[spec]), {}, folder, (*path, spec), skip)
    if spec in path:
        cycle = " → ".join((*path[path.index(spec) :], spec))
        raise SettingError(f"style {spec!r} is based on itself ({cycle}); give it another base")
    raise SettingError(_unknown_style_message(spec, {*map(str, named), *BUILT_IN, *installed}))


def _unknown_style_message(name: str, known: set[str]) -> str:
    """Return the error message for an unknown style name, with a suggestion if there is one."""
    from .foreign.csl.collection import hint_for

    if f"biblatex-{name}" in known:
        return f"unknown style {name!r}; did you mean 'biblatex-{name}'?"
    hint = "" if nearest(name, known, likeness=0.8) else hint_for(name)
    return f"unknown style {name!r}; {hint}" if hint else unknown("style", name, known)


@cache
def _built_in(name: str) -> Style:
    module, _, attribute = BUILT_IN[name].partition(":")
    options = getattr(import_module(f".builtin.{module}", __package__), attribute)
    return from_options(options, WITHOUT_EFFECT.get(name, ()))


def _foreign(name: str, folder: Path) -> Style:
    """Load a pybtex, .bst or CSL style. Each backend is slow to import, so it is imported here."""
    if name.startswith("pybtex:"):
        from .foreign.pybtex import pybtex_style

        return pybtex_style(name.removeprefix("pybtex:").strip())
    if name.lower().endswith(".bst") and not name.startswith("csl:"):
        from .foreign.bst.style import bst_style

        return bst_style(name, folder)
    from .foreign.csl.style import csl_style

    return csl_style(name, folder)


def _installed() -> dict[str, EntryPoint]:
    from importlib.metadata import entry_points

    return {point.name: point for point in entry_points(group=ENTRY_POINT_GROUP)}


def _load(point: EntryPoint) -> object:
    """Load an installed style from its entry point, and return a style or a dict of options.

    If the entry point is a function, it is called to get the result.
    """
    try:
        spec = point.load()
        spec = spec() if callable(spec) else spec
    except Exception as error:
        detail = " ".join(f"{type(error).__name__}: {error}".split())
        message = f"style {point.name!r} could not be loaded from {point.value} ({detail})"
        raise SettingError(f"{message}; fix or reinstall its package") from error
    base = spec.get("base") if isinstance(spec, Mapping) else spec
    if base == point.name:
        raise SettingError(f"style {point.name!r} is based on itself; give it another base")
    return spec
