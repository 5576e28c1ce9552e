"""Declares the ``bibtex_…`` settings, and copies them to the ``refsection_…`` settings."""

from __future__ import annotations

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx
from sphinx.config import Config

from ..extension.settings import conf_locator
from ..problems import Problem, ProblemKind

_PREFIX = "bibtex_"
_DEFAULTS: dict[str, Any] = {
    "bibfiles": [],
    "encoding": "utf-8-sig",
    "default_style": "alpha",
    "reference_style": "label",
    "foot_reference_style": "foot",
    "tooltips": True,
    "tooltips_style": "",
    "bibliography_header": "",
    "footbibliography_header": "",
    "cite_id": "",
    "footcite_id": "",
    "bibliography_id": "",
    "footbibliography_id": "",
}
_ID_FIELDS = {
    "cite_id": ("key", "bibliography_count"),
    "footcite_id": ("key", "footbibliography_count"),
    "bibliography_id": ("bibliography_count",),
    "footbibliography_id": ("footbibliography_count",),
}
_WARNINGS = {
    "bibfile_data_error": ("bib_syntax", "duplicate_key", "encoding"),
    "bibfile_error": ("missing_file",),
    "duplicate_label": ("duplicate_label",),
    "filter_overrides": ("option",),
    "filter_syntax_error": ("filter",),
    "key_not_found": ("missing_key", "not_printed"),
    "list_type_error": ("option",),
    "missing_field": ("missing_field",),
}


def declare_settings(app: Sphinx) -> None:
    for name, default in _DEFAULTS.items():
        app.add_config_value(_PREFIX + name, default, "env")


def copy_settings(app: Sphinx, config: Config) -> list[Problem]:
    """Copy the ``bibtex_…`` settings to our own settings, and return any problems in them."""
    problems = _check(config, Path(app.confdir))
    names = [_find(name, app) for name in config.bibtex_bibfiles]
    # Directives compare their arguments with these, and do not know where conf.py is.
    config.bibtex_bibfiles = [os.path.join(app.confdir, name) for name in names]
    ours = config.refsection_bibfiles
    if isinstance(ours, Mapping):
        config.refsection_bibfiles = {**ours, **{name: name for name in names if name not in ours}}
    else:
        config.refsection_bibfiles = [*(ours if isinstance(ours, list | tuple) else [ours]), *names]
    if config.bibtex_encoding != _DEFAULTS["encoding"] and not config.refsection_encoding:
        config.refsection_encoding = config.bibtex_encoding
    if not config.bibtex_tooltips:
        config.refsection_tooltips = False
    config.suppress_warnings = [*config.suppress_warnings, *_our_warnings(config.suppress_warnings)]
    return problems


def changed_styles(config: Config) -> list[str]:
    """Return the names of the ``bibtex_…_style`` settings that the project has changed.

    Only ``bibtex_default_style`` and ``bibtex_reference_style`` are checked.
    """
    names = ("default_style", "reference_style")
    return [_PREFIX + name for name in names if config[_PREFIX + name] != _DEFAULTS[name]]


def _check(config: Config, folder: Path) -> list[Problem]:
    """Reset each invalid ``bibtex_…`` setting to its default, and return a problem for each."""
    files = config.bibtex_bibfiles or []
    files = [files] if isinstance(files, str | os.PathLike) else files
    try:
        config.bibtex_bibfiles = [os.fspath(name) for name in files]
    except TypeError:
        config.bibtex_bibfiles = None
    config.bibtex_tooltips = bool(config.bibtex_tooltips)
    problems = []
    for name, default in _DEFAULTS.items():
        if fault := _fault(name, config[_PREFIX + name]):
            location = conf_locator(folder / "conf.py")(_PREFIX + name)
            problems.append(Problem(ProblemKind.SETTING, f"{_PREFIX}{name}: {fault}", location))
            config[_PREFIX + name] = default
    return problems


def _fault(name: str, value: Any) -> str:
    if not isinstance(value, type(_DEFAULTS[name])):
        return (
            "must be a list of paths" if name == "bibfiles" else f"must be text, not {value!r:.80}"
        )
    if name in _ID_FIELDS:
        try:
            value.format(**{field: "a" if field == "key" else 1 for field in _ID_FIELDS[name]})
        except (LookupError, ValueError, AttributeError, TypeError):
            return "may hold only " + " and ".join(f"{{{field}}}" for field in _ID_FIELDS[name])
    return ""


def _find(name: str, app: Sphinx) -> str:
    """Return the path of a .bib file, trying the source folder if it is not beside conf.py.

    Some versions of sphinxcontrib-bibtex looked in the source folder.
    """
    in_source = Path(app.srcdir, name.lstrip("/"))
    is_there = not Path(app.confdir, name).is_file() and in_source.is_file()
    return str(in_source) if is_there else name


def _our_warnings(suppressed: list[str]) -> list[str]:
    """Translate the ``bibtex.…`` names in ``suppress_warnings`` to our warning types."""
    if {"bibtex", "bibtex.*"} & set(suppressed):
        return ["refsection"]
    kinds = (ours for theirs, ours in _WARNINGS.items() if f"bibtex.{theirs}" in suppressed)
    return [f"refsection.{kind}" for ours in kinds for kind in ours]
