"""Resolves refsections one at a time, as they are asked for."""

from __future__ import annotations

from collections.abc import Mapping

from ..problems import Problem
from .formatting import Formatting
from .inputs import Build, Settings
from .labelling import Labelling
from .libraries import Libraries
from .outline import Outline
from .output import Formatted
from .structure import Refsection, Structure
from .style_choice import StyleChoice
from .suggestions import KeySuggester
from .works import CitedWorks


class Engine:
    def __init__(
        self,
        structure: Structure,
        outlines: Mapping[str, Outline],
        styles: StyleChoice,
        settings: Settings,
        build: Build,
    ) -> None:
        self._structure = structure
        self._outlines = outlines
        self._styles = styles
        self._settings = settings
        self._build = build
        self._libraries = Libraries(settings)
        self._suggester = KeySuggester()
        self._labellings: dict[Refsection, Labelling] = {}
        self._formatted: dict[Refsection, Formatted] = {}
        self._gatherers = [one for one in structure.refsections if one.gathers_project]

    def resource_problems(self) -> list[Problem]:
        refsections = self._structure.refsections
        return [problem for one in refsections for problem in self._libraries.problems(one)]

    def format(self, refsection: Refsection) -> Formatted:
        if not self._labellings and self._structure.chains_numbers():
            self._number_all_lists()
        if refsection not in self._formatted:
            others = [self._labelling(one) for one in self._gatherers if one is not refsection]
            self._formatted[refsection] = Formatting(
                self._labelling(refsection), others, self._outlines, self._settings, self._build
            ).run()
        return self._formatted[refsection]

    def _number_all_lists(self) -> None:
        reached = 0
        for owner, placed in self._structure.lists:
            reached = self._labelling(owner).number_list(placed, reached)

    def _labelling(self, refsection: Refsection) -> Labelling:
        if refsection not in self._labellings:
            library = self._libraries.of(refsection)
            if refsection.gathers_project:
                citations = [(self._libraries.of(at), one) for at, one in self._structure.citations]
            else:
                citations = [(library, one) for one in refsection.citations]
            works = CitedWorks(library, citations)
            style = self._styles.of(refsection)
            labelling = Labelling(refsection, works, style, self._settings, self._build)
            if not refsection.gathers_project:
                labelling.problems += works.missing_key_problems(self._suggester)
            self._labellings[refsection] = labelling
        return self._labellings[refsection]
