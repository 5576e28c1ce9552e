"""Declares the ``refsection_…`` settings, checks them and takes them out of Sphinx's config."""

from __future__ import annotations

import codecs
import glob
import os
import re
from collections.abc import Callable, Mapping
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from sphinx.application import Sphinx
from sphinx.config import Config

from ..problems import Location, Problem, ProblemKind, unknown
from ..records.outline import BibFile
from ..records.settings import SCOPES, Settings

_PREFIX = "refsection_"


class _Setting(NamedTuple):
    """The declaration of one setting."""

    default: Any
    fault: Callable[[Any], str | None]
    """Says what is wrong with a value, if anything is."""
    doc: str
    changes_reading: bool = False


def _expect(wanted: str, test: Callable[[Any], bool]) -> Callable[[Any], str | None]:
    return lambda value: None if test(value) else f"must be {wanted}, not {value!r:.80}"


def _dict_of(wanted: str, test: Callable[[Any], bool]) -> Callable[[Any], str | None]:
    return _expect(
        f"a dict from names to {wanted}",
        lambda value: (
            isinstance(value, Mapping)
            and all(isinstance(name, str) and test(item) for name, item in value.items())
        ),
    )


def _is_paths(value: Any) -> bool:
    paths = value if isinstance(value, list | tuple) else [value]
    return all(isinstance(path, str | os.PathLike) for path in paths)


def _is_bibfiles(value: Any) -> bool:
    return all(map(_is_paths, value.values())) if isinstance(value, Mapping) else _is_paths(value)


def _is_encoding(value: Any) -> bool:
    try:
        return value is None or isinstance(codecs.decode(b"", value), str)
    except (LookupError, TypeError, ValueError):
        return False


def _checked_later(value: Any) -> None:
    """A style is checked when it is looked up."""


_SWITCH = _expect("True or False", lambda value: value in (True, False))
_FILES = _expect("a list of paths or a dict from ids to paths", _is_bibfiles)

SETTINGS = {
    "bibfiles": _Setting(
        [],
        _FILES,
        "The files to cite from: a list of paths or globs, which start from the folder of "
        "`conf.py`. A dict gives each file, or list of files, an id by which a filter finds its "
        "entries. By default that id is the file's path.",
    ),
    "overrides": _Setting(
        [],
        _FILES,
        "Further files, given in the same way. Their entries replace those that have the same "
        "keys in any other file, with no warning.",
    ),
    "style": _Setting(
        "numeric",
        _checked_later,
        "The style: a name, the path of a .bst or .csl file, or a style object.",
    ),
    "options": _Setting(
        {},
        _dict_of("values", lambda value: True),
        "Options that change that style. They do not change a style that a refsection names.",
    ),
    "styles": _Setting(
        {},
        _dict_of("styles", lambda value: True),
        "Styles of your own, by name. Each is a style object, or a dict of options with the name "
        "of a `base` style: `{'cv': {'base': 'numeric', 'sorting': 'ydnt'}}`.",
    ),
    "scope": _Setting(
        "project",
        lambda value: None if value in SCOPES else unknown("scope", value, SCOPES),
        "With `document`, each page is a refsection. With `chapter`, each entry of the root "
        "page's toctrees is one, together with the pages below it.",
    ),
    "auto_print": _Setting(
        False,
        _SWITCH,
        "Add a list at the end of each refsection that cites something and has no list.",
    ),
    "filters": _Setting(
        {},
        _dict_of("functions", callable),
        "Functions that a list's `:filter:` can use, by name. Each takes a reference and says "
        "whether to print it.",
    ),
    "sortings": _Setting(
        {},
        _dict_of("functions", callable),
        "Functions that a list's `:sorting:` can name. Each takes a reference and gives a key to "
        "sort by.",
    ),
    "macros": _Setting(
        {},
        _dict_of("text or functions", lambda value: isinstance(value, str) or callable(value)),
        "LaTeX commands that the fields may use, each with its replacement text or a function.",
    ),
    "encoding": _Setting(
        None,
        _expect("a codec's name, such as 'latin-1'", _is_encoding),
        "The encoding of the .bib files that are not Unicode. By default it is detected.",
    ),
    "tooltips": _Setting(
        True, _SWITCH, "In HTML, show the reference when the reader points at a citation."
    ),
    "backrefs": _Setting(
        False,
        _SWITCH,
        "End each entry with links to the sections that cite it, or in a PDF to the pages.",
    ),
    "pandoc_citations": _Setting(
        False,
        _SWITCH,
        "Let Markdown pages and notebooks cite with `[@key]` and `@key`.",
        changes_reading=True,
    ),
}


def declare_settings(app: Sphinx) -> None:
    for name, setting in SETTINGS.items():
        # The others need no rebuild, since the ledger sees to writing.
        app.add_config_value(
            _PREFIX + name, setting.default, "env" if setting.changes_reading else ""
        )


def take_settings(config: Config, folder: Path) -> tuple[Settings, list[Problem]]:
    """The checked settings. A wrong value is reported and gives way to the default."""
    locate = conf_locator(folder / "conf.py")
    values, problems = {}, []
    for name, setting in SETTINGS.items():
        value = config[_PREFIX + name]
        if fault := setting.fault(value):
            problems.append(
                Problem(ProblemKind.SETTING, f"{_PREFIX}{name}: {fault}", locate(_PREFIX + name))
            )
            value = setting.default
        values[name] = value
        # Sphinx pickles its config and checks its types, which conf.py's own objects would fail.
        if not (_is_plain(value) and type(value) is type(setting.default)) or fault:
            config[_PREFIX + name] = setting.default
    config.refsection_pandoc_citations = bool(values["pandoc_citations"])  # It may have been 1.
    known = [_PREFIX + name for name in SETTINGS]
    for name in config._raw_config:
        if name.startswith(_PREFIX) and name not in config:
            problems.append(
                Problem(
                    ProblemKind.SETTING,
                    unknown("setting", name, known, in_manual=True),
                    locate(name),
                )
            )
    for name in ("bibfiles", "overrides"):
        values[name] = _find_bibfiles(name, values[name], folder, locate)
    return Settings(**values, language=config.language, folder=folder, locate=locate), problems


def _is_plain(value: Any) -> bool:
    if type(value) is dict:
        return all(map(_is_plain, (*value, *value.values())))
    if type(value) in (list, tuple):
        return all(map(_is_plain, value))
    return value is None or type(value) in (str, int, float, bool)


def conf_locator(path: Path) -> Callable[..., Location]:
    """A function that finds the line of a setting in conf.py, and then of names within it."""
    if not path.is_file() and (of_book := path.with_name("_config.yml")).is_file():
        path = of_book  # Jupyter Book's settings, for which it makes no conf.py.

    @cache
    def locate(*names: str) -> Location:
        try:
            source = path.read_text("utf-8", errors="replace")
        except OSError:
            return Location(str(path))
        position = None
        for name in names:
            pattern = re.compile(rf"^[^#\n]*?(?<!\w){re.escape(name)}(?!\w)", re.MULTILINE)
            if found := pattern.search(source, position or 0):
                position = found.start()
        return Location(str(path), 0 if position is None else source.count("\n", 0, position) + 1)

    return locate


def _find_bibfiles(
    setting: str, value: Any, folder: Path, locate: Callable[..., Location]
) -> tuple[BibFile, ...]:
    files = []
    for source, paths in value.items() if isinstance(value, Mapping) else [("", value)]:
        for written in map(os.fspath, paths if isinstance(paths, list | tuple) else [paths]):
            location = locate(_PREFIX + setting, written)
            for name in _expand(written, folder):
                path = os.path.normpath(folder / os.path.expanduser(name))
                files.append(
                    BibFile(location, (), path, str(source) or name, setting == "overrides")
                )
    return tuple(files)


def _expand(pattern: str, folder: Path) -> list[str]:
    """The files that a glob matches. If none does it stays, to be reported as a missing file."""
    if os.path.exists(folder / pattern) or not re.search(r"[*?[]", pattern):
        return [pattern]
    matches = glob.glob(os.path.expanduser(pattern), root_dir=folder, recursive=True)
    names = sorted(match.replace(os.sep, "/") for match in matches if (folder / match).is_file())
    return names or [pattern]
