"""Finding a style by its name."""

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
"""Takes the name of a wrong option, and what is wrong with it."""


def style(name: str, /, **options: Unpack[StyleOptions]) -> Style:
    """Any named style as an object: built-in, installed, ``csl:NAME``, ``pybtex:NAME``, or a file.

    A file is looked for from the working folder, which in conf.py is the folder of conf.py. An
    unknown name raises ``ValueError``, but in conf.py it gives ``numeric`` and a warning.
    """
    try:
        found = find_style(name, {}, Path.cwd())
    except SettingError as error:
        found = from_options({}).in_spite_of(error)
    return found.with_options(**options)


def find_style(
    spec: object, named: Mapping[str, Any], folder: Path, skip: SkipOption | None = None
) -> Style:
    """Return the style that *spec* is or names, or raise ``SettingError``.

    *spec* is a name, a style, or a dict of options with the name of a ``base``. *named* are the
    user's own styles, and *folder* is where style files are looked for. If *skip* is given, a
    wrong option in a dict is left out and passed to it.
    """
    return _find(spec, named, folder, (), skip)


def with_option_dict(style: Style, options: Mapping[str, Any], skip: SkipOption | None) -> Style:
    """Apply options that the user wrote as a dict. Pass each wrong one to *skip*, or else raise."""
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
    if isinstance(spec, Style):
        return spec
    if isinstance(spec, Mapping):
        options = {str(name): value for name, value in spec.items()}
        base = _find(options.pop("base", "numeric"), named, folder, path, skip)
        return with_option_dict(base, options, skip)
    if not isinstance(spec, str):
        hint = "call the function" if callable(spec) else "give a name such as 'numeric'"
        raise SettingError(f"a {type(spec).__name__} is not a style; {hint}")
    # A style may take the name of the built-in one that it is based on.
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
        circle = " → ".join((*path[path.index(spec) :], spec))
        raise SettingError(f"style {spec!r} is based on itself ({circle}); give it another base")
    raise SettingError(_unknown(spec, {*map(str, named), *BUILT_IN, *installed}))


def _unknown(name: str, known: set[str]) -> str:
    from .foreign.csl.collection import hint_for

    hint = "" if nearest(name, known, likeness=0.8) else hint_for(name)
    return f"unknown style {name!r}; {hint}" if hint else unknown("style", name, known)


@cache
def _built_in(name: str) -> Style:
    module, _, attribute = BUILT_IN[name].partition(":")
    options = getattr(import_module(f".builtin.{module}", __package__), attribute)
    return from_options(options, WITHOUT_EFFECT.get(name, ()))


def _foreign(name: str, folder: Path) -> Style:
    """Each system is imported only when a style needs it, since that takes a while."""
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
    """What a package offers: a style, a dict of options, or a function that gives either."""
    try:
        found = point.load()
        found = found() if callable(found) else found
    except Exception as error:
        detail = " ".join(f"{type(error).__name__}: {error}".split())
        message = f"style {point.name!r} could not be loaded from {point.value} ({detail})"
        raise SettingError(f"{message}; mend or reinstall its package") from error
    base = found.get("base") if isinstance(found, Mapping) else found
    if base == point.name:
        raise SettingError(f"style {point.name!r} is based on itself; give it another base")
    return found
