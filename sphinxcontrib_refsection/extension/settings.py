"""Declares the ``refsection_…`` settings, and reads and validates their values."""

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
    check: Callable[[Any], str | None]
    """Returns an error message for an invalid value, and ``None`` for a valid one."""
    doc: str
    changes_reading: bool = False


def _expect(wanted: str, test: Callable[[Any], bool]) -> Callable[[Any], str | None]:
    """Return a validator that gives the message "must be *wanted*" if a value fails *test*."""
    return lambda value: None if test(value) else f"must be {wanted}, not {value!r:.80}"


def _dict_of(wanted: str, test: Callable[[Any], bool]) -> Callable[[Any], str | None]:
    """Return a validator for a dict whose keys are strings and whose values pass *test*."""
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
    """Accept any value. The style setting is validated later, when the style is looked up."""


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
        # Other settings need no rebuild, since stale_pages.py finds the pages that they affect.
        app.add_config_value(
            _PREFIX + name, setting.default, "env" if setting.changes_reading else ""
        )


def take_settings(config: Config, folder: Path) -> tuple[Settings, list[Problem]]:
    """Return the validated settings, and a problem for each invalid or unknown one.

    An invalid value is replaced by its default. *config* is changed too: a value that Sphinx could
    not pickle or type-check is reset to its default there. *folder* is the folder of conf.py.
    """
    locate = conf_locator(folder / "conf.py")
    values, problems = {}, []
    for name, setting in SETTINGS.items():
        value = config[_PREFIX + name]
        if error := setting.check(value):
            problems.append(
                Problem(ProblemKind.SETTING, f"{_PREFIX}{name}: {error}", locate(_PREFIX + name))
            )
            value = setting.default
        values[name] = value
        # Sphinx pickles its config and checks the types in it. Users' objects would fail both.
        is_safe_to_keep = _is_plain(value) and type(value) is type(setting.default)
        if error or not is_safe_to_keep:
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
    """Return whether *value* is made only of built-in scalars, lists, tuples and dicts."""
    if type(value) is dict:
        return all(map(_is_plain, (*value, *value.values())))
    if type(value) in (list, tuple):
        return all(map(_is_plain, value))
    return value is None or type(value) in (str, int, float, bool)


def conf_locator(path: Path) -> Callable[..., Location]:
    """Return a function that finds the line of a setting in the conf.py at *path*.

    The function takes the setting's name. Any further arguments, such as a key in the setting's
    dict, are each searched for from the previous match on.
    """
    if not path.is_file() and (book_config := path.with_name("_config.yml")).is_file():
        path = book_config  # Jupyter Book keeps its settings here, and has no conf.py.

    @cache
    def locate(*names: str) -> Location:
        try:
            source = path.read_text("utf-8", errors="replace")
        except OSError:
            return Location(str(path))
        position = None
        for name in names:
            pattern = re.compile(rf"^[^#\n]*?(?<!\w){re.escape(name)}(?!\w)", re.MULTILINE)
            if match := pattern.search(source, position or 0):
                position = match.start()
        return Location(str(path), 0 if position is None else source.count("\n", 0, position) + 1)

    return locate


def _find_bibfiles(
    setting: str, value: Any, folder: Path, locate: Callable[..., Location]
) -> tuple[BibFile, ...]:
    """Return a record for each file that the setting's *value* names, with globs expanded."""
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
    """Return the files that a glob matches, relative to *folder*.

    If nothing matches, return the pattern itself, so that it is reported as a missing file.
    """
    if os.path.exists(folder / pattern) or not re.search(r"[*?[]", pattern):
        return [pattern]
    matches = glob.glob(os.path.expanduser(pattern), root_dir=folder, recursive=True)
    names = sorted(match.replace(os.sep, "/") for match in matches if (folder / match).is_file())
    return names or [pattern]
