"""The ``Style`` class for pybtex, .bst and CSL styles, and a reader for style files."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from ...problems import SettingError, nearest
from ..checks import describe
from ..likely_typos import likely_typos
from ..option_hints import option_hint
from ..options import OPTIONS, Options
from ..protocol import Context, Formatter, LenientStyle
from ..term_warnings import term_warnings

COMMON_OPTIONS = frozenset(
    """
    bibstring bold_names compact default_form format_brackets format_label format_parens forms
    highlight highlight_citation language max_names min_names notes_after_punctuation
    reference_label repeat_scope sort_macros sort_name_order sorting suppress_fields use_prefix
    """.split()
)
CITATION_OPTIONS = frozenset(
    """
    author_year_separator citation_separator citation_style format_citation merge_authors
    noted_separator postnotedelim repeat_citations superscript term_formats
    """.split()
)
"""The extra options for pybtex and .bst styles, which do not format citations themselves."""


class LoadedStyle(NamedTuple):
    """A plug-in or a style file that has been read and is ready to run."""

    name: str
    formatter: Callable[[Options, Context], Formatter]
    option_names: frozenset[str]
    """The names of the options that the user may set for this style."""
    fingerprint: str | None


class ForeignStyle(LenientStyle):
    """A pybtex, .bst or CSL style, together with the options that the user has set."""

    unused_in = "the references that this style writes, but only in forms such as :cite:name:"

    def __init__(self, loaded: LoadedStyle, options: Options | None = None) -> None:
        self._loaded = loaded
        self._options = options or Options()

    def __repr__(self) -> str:
        return f"<style {self._loaded.name}>"

    def _changed(self, options: Mapping[str, Any]) -> ForeignStyle:
        merged = dict(options)
        for name in self._options.changed.intersection(options):
            current = self._options.given[name]
            if isinstance(current, Mapping) and isinstance(options[name], Mapping):
                merged[name] = {**current, **options[name]}
        for name, value in options.items():
            hint = None if name in OPTIONS else option_hint(name, value)
            meant = hint.option if hint else name
            if meant in OPTIONS and meant not in self._loaded.option_names:
                message = f"option {name!r} does not apply to the style {self._loaded.name!r}"
                raise SettingError(f"{message}, which decides that itself; remove the option")
        return ForeignStyle(self._loaded, self._options.replace(merged))

    def option_typos(self) -> list[tuple[str, str]]:
        return list(likely_typos(self._options))

    def option_warnings(self) -> list[tuple[str, str]]:
        return list(term_warnings(self._options))

    def formatter(self, context: Context) -> Formatter:
        return self._loaded.formatter(self._options, context)

    def own_forms(self) -> Mapping[str, Mapping[str, Any]]:
        return self._options.forms

    def unused_options(self) -> list[str]:
        return sorted(self._options.changed & {"max_names", "min_names", "use_prefix"})

    def fingerprint(self) -> str | None:
        loaded, options = self._loaded, describe(self._options.changes())
        return loaded.fingerprint and options and f"{loaded.name} {loaded.fingerprint} {options}"


_LARGEST = 16 * 2**20


def read_style_file(name: str, folder: Path) -> tuple[Path, bytes]:
    """Return the path and content of the style file *name*, which is relative to *folder*."""
    path = folder / os.path.expanduser(name)
    if not os.path.isfile(path):
        raise SettingError(f"the style file {name!r} does not exist; {_advice(path)}")
    try:
        with path.open("rb") as file:
            content = file.read(_LARGEST + 1)
    except OSError as error:
        message = f"the style file {name!r} cannot be read ({error.strerror})"
        raise SettingError(f"{message}; check its permissions") from error
    if len(content) > _LARGEST:
        raise SettingError(f"{name!r} is too large to be a style; check that it is the right file")
    return path, content


def _advice(path: Path) -> str:
    try:
        others = [name for name in os.listdir(path.parent) if name.endswith(path.suffix)]
    except (OSError, ValueError):
        others = []
    stem = nearest(path.stem, [Path(name).stem for name in others if name != path.name])
    if stem:
        return f"did you mean {stem + path.suffix!r}?"
    return "copy it into the project, and give its path from the folder of conf.py"
