"""The style of each refsection, or the nearest usable one if its settings are wrong."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import cache

from ..bibtex.library import Library
from ..model.schema import ENTRY_TYPES, TYPE_ALIASES
from ..problems import Problem, ProblemKind, SettingError, nearest
from ..records.settings import Settings
from ..styles.presets import numeric
from ..styles.protocol import Style
from ..styles.registry import find_style
from .refsections import Structure


def choose_styles(
    structure: Structure, settings: Settings
) -> tuple[dict[str, Style], list[Problem]]:
    """Each refsection's style by its id, and what is wrong with any style that is named."""

    @cache
    def find(name: str) -> Style | SettingError:
        try:
            return find_style(name, settings.styles, settings.folder)
        except SettingError as error:
            return error

    default, problems = _project_style(settings)
    for name in settings.styles:
        if isinstance(found := find(name), SettingError):
            message = f"refsection_styles[{name!r}]: {found}"
            problems.append(_in_conf(settings, message, "refsection_styles", name))
        else:
            problems += _remarks(found, settings)
    styles = {}
    for refsection in structure.refsections:
        found = find(refsection.style) if refsection.style else default
        if isinstance(found, SettingError) and refsection.style not in settings.styles:
            problems.append(Problem(ProblemKind.SETTING, str(found), refsection.style_location))
        styles[refsection.id] = default if isinstance(found, SettingError) else found
    return styles, problems


def misspelt_types(
    styles: Mapping[str, Style], libraries: Mapping[str, Library], settings: Settings
) -> Iterator[Problem]:
    """A hint for each type in an option that no entry has, and that is close to one that exists."""
    names = {name for style in set(styles.values()) for name in style.own_types()}
    known = {*ENTRY_TYPES, *TYPE_ALIASES}
    if names - known:
        known.update(*(library.types() for library in set(libraries.values())))
    for name in sorted(names - known):
        if match := nearest(name, known, likeness=0.8):
            message = (
                f"the style names the type {name!r}, which no entry has; did you mean {match!r}?"
            )
            yield _in_conf(settings, message, "layouts", name)


def _project_style(settings: Settings) -> tuple[Style, list[Problem]]:
    """``refsection_style`` with those of ``refsection_options`` that are sound."""
    problems = []
    try:
        style = find_style(settings.style, settings.styles, settings.folder)
    except SettingError as error:
        # A fault in one of refsection_styles is reported there.
        if not (isinstance(settings.style, str) and settings.style in settings.styles):
            problems.append(_in_conf(settings, f"refsection_style: {error}", "refsection_style"))
        style = numeric()
    try:
        style = style.with_options(**settings.options)
    except SettingError:
        for name, value in settings.options.items():
            try:
                style = style.with_options(**{name: value})
            except SettingError as error:
                message = f"refsection_options: {error}"
                problems.append(_in_conf(settings, message, "refsection_options", name))
    return style, [*problems, *_remarks(style, settings)]


def _remarks(style: Style, settings: Settings) -> Iterator[Problem]:
    yield from style.faults
    for name in style.unused_options():
        message = f"the option {name!r} has no effect in {style.unused_in}"
        yield _in_conf(settings, message, name)._replace(info=True)


def _in_conf(settings: Settings, message: str, *names: str) -> Problem:
    return Problem(ProblemKind.SETTING, message, settings.locate(*names))
