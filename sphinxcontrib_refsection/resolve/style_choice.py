"""Chooses the style of each refsection, and checks settings and citations against it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import cache

from ..library import Library
from ..model.schema import ENTRY_TYPES, TYPE_ALIASES
from ..problems import Problem, ProblemKind, SettingError, nearest, unknown
from ..records.outline import NOCITE, Cite
from ..records.settings import Settings
from ..styles.forms import DEFAULT_FORM, FORM_SETTINGS, FORM_VARIANTS, FORMS, is_built_in_form
from ..styles.presets import numeric
from ..styles.protocol import Style
from ..styles.registry import SkipOption, find_style, with_option_dict
from .refsections import Structure


def choose_styles(
    structure: Structure, settings: Settings
) -> tuple[dict[str, Style], list[Problem]]:
    """Return each refsection's style by id, and the problems in all configured or named styles.

    A refsection whose style cannot be loaded gets the project's style.
    """

    default, problems = _project_style(settings)

    @cache
    def find(name: str) -> Style | SettingError:
        skip = _skip_option(settings, problems, f"refsection_styles[{name!r}]")
        try:
            return find_style(name, settings.styles, settings.folder, skip)
        except SettingError as error:
            return error

    for name in settings.styles:
        if isinstance(style := find(name), SettingError):
            message = f"refsection_styles[{name!r}]: {style}"
            problems.append(_in_conf(settings, message, "refsection_styles", name))
        else:
            problems += _option_problems(style, settings)
    styles = {}
    for refsection in structure.refsections:
        style = find(refsection.style) if refsection.style else default
        if isinstance(style, SettingError) and refsection.style not in settings.styles:
            problems.append(Problem(ProblemKind.SETTING, str(style), refsection.style_location))
        styles[refsection.id] = default if isinstance(style, SettingError) else style
    return styles, problems


def misspelt_types(
    styles: Mapping[str, Style], libraries: Mapping[str, Library], settings: Settings
) -> Iterator[Problem]:
    """Yield a warning for each entry type in the styles' options that looks like a typo.

    That is a type which is not standard and which no entry has, but which resembles a known type.
    """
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
    """Return the style that ``refsection_style`` and ``refsection_options`` set, and any problems.

    Invalid options are skipped. If the style cannot be loaded, the numeric style is used.
    """
    problems: list[Problem] = []
    # Errors in a style from refsection_styles are reported for that setting instead.
    is_named = isinstance(settings.style, str) and settings.style in settings.styles
    own_problems = [] if is_named else problems
    try:
        skip = _skip_option(settings, own_problems, "refsection_style")
        style = find_style(settings.style, settings.styles, settings.folder, skip)
    except SettingError as error:
        own_problems.append(_in_conf(settings, f"refsection_style: {error}", "refsection_style"))
        style = numeric()
    skip = _skip_option(settings, problems, "refsection_options")
    style = with_option_dict(style, settings.options, skip)
    return style, [*problems, *_option_problems(style, settings)]


def _skip_option(settings: Settings, problems: list[Problem], where: str) -> SkipOption:
    """Return a callback that records an invalid style option as a warning in *problems*.

    *where* is the setting that holds the option, such as ``refsection_styles['mine']``.
    """
    setting = where.partition("[")[0]
    return lambda name, error: problems.append(
        _in_conf(settings, f"{where}: {error}", setting, name)
    )


def _option_problems(style: Style, settings: Settings) -> Iterator[Problem]:
    """Yield warnings for invalid style options, and info messages for typos and unused options."""
    yield from style.faults
    for name, message in style.option_warnings():
        yield _in_conf(settings, message, name)
    for name, message in style.option_typos():
        yield _in_conf(settings, message, name)._replace(info=True)
    for name in style.unused_options():
        message = f"the option {name!r} has no effect in {style.unused_in}"
        yield _in_conf(settings, message, name)._replace(info=True)


def _in_conf(settings: Settings, message: str, *names: str) -> Problem:
    """Return a warning about a setting. *names* are looked up in conf.py to find its line."""
    return Problem(ProblemKind.SETTING, message, settings.locate(*names))


def form_problems(structure: Structure, styles: Mapping[str, Style]) -> Iterator[Problem]:
    """Yield a warning for each unknown form (the "t" of ``:cite:t:``) or option in a citation.

    A name is known if it is standard, or if the citation's style defines it.
    """
    for home, placed in structure.all_citations():
        _, messages = _checked(placed.cite, styles[home.id])
        for message in messages:
            yield Problem(ProblemKind.OPTION, message, placed.cite.location)


def without_unknown_options(cite: Cite, style: Style) -> Cite:
    """Return *cite* without its unknown options, and with the default form for an unknown form."""
    return cite if cite.addon else _checked(cite, style)[0]  # An add-on has settings of its own.


def _checked(cite: Cite, style: Style) -> tuple[Cite, list[str]]:
    """Check a citation's form and options against *style*.

    Return the citation with the unknown ones removed, and a warning message for each of them.
    """
    has_built_in_form = is_built_in_form(cite.form) or cite.form == NOCITE or cite.addon is not None
    if has_built_in_form and not cite.settings:
        return cite, []
    own_forms, messages = style.own_forms(), []
    if not has_built_in_form and cite.form not in own_forms:
        messages.append(
            unknown("citation form", cite.form, {*FORMS, *FORM_VARIANTS, *own_forms} - {"*"})
        )
        cite = cite._replace(form=DEFAULT_FORM)
    known = {*FORM_SETTINGS, *(name for settings in own_forms.values() for name in settings)}
    for name, _ in cite.settings:
        if name not in known:
            options = map(_as_option, known)
            messages.append(unknown("option", _as_option(name), options, in_manual=True))
    return cite._replace(
        settings=tuple(pair for pair in cite.settings if pair[0] in known)
    ), messages


def _as_option(setting: str) -> str:
    return setting.replace("_", "-")
