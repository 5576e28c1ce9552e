"""The lowest versions that the package declares are the ones that tox tries."""

from configparser import ConfigParser
from importlib.metadata import requires
from pathlib import Path

from packaging.requirements import Requirement


def test_tox_pins_the_lowest_version_of_every_dependency():
    declared = list(map(Requirement, requires("sphinxcontrib-refsection")))
    for_users = [one for one in declared if not one.marker or one.marker.evaluate({"extra": "csl"})]
    [myst] = [
        one
        for one in declared
        if one.name == "myst-parser" and one.marker.evaluate({"extra": "test"})
    ]
    floors = [
        f"{one.name}=={next(bound.version for bound in one.specifier if bound.operator == '>=')}"
        for one in [*for_users, myst]
    ]
    tox = ConfigParser()
    tox.read(Path(__file__).parents[1] / "tox.ini")
    assert tox["testenv:py310-lowest"]["deps"].split() == sorted(floors)
    manual = (Path(__file__).parents[1] / "docs/pandoc-syntax.rst").read_text("utf-8")
    assert f"myst-parser {str(myst.specifier).removeprefix('>=')} or later" in manual
