"""The whole of what is being resolved."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from .inputs import Build, Settings
from .outline import Outline
from .structure import Structure


class Project(NamedTuple):
    outlines: Mapping[str, Outline]
    settings: Settings
    build: Build
    structure: Structure

    def title(self, docname: str) -> str:
        return self.outlines[docname].title or docname
