"""CSL styles by name."""

import re
from pathlib import Path

import pytest
from styletools import Run, styled

from sphinxcontrib_refsection.problems import SettingError
from sphinxcontrib_refsection.styles.foreign.csl import collection
from sphinxcontrib_refsection.styles.registry import find_style

BIB = "@article{ash, author={Ida Ash}, title={Kelp}, journal={Fens}, volume=3, year=2019}"
MANUAL = (Path(__file__).parents[3] / "docs/foreign-styles.rst").read_text("utf-8")
IN_MANUAL = re.findall(r"(?m)^[A-Z].{34} ``([a-z0-9-]+)``$", MANUAL)


def refusal(name):
    with pytest.raises(SettingError) as error:
        find_style(name, {}, Path())
    return str(error.value)


@pytest.mark.parametrize("name", ["csl:nature", "csl:nature-physics"])
def test_independent_and_dependent_style(name):
    run = Run(BIB, name)
    assert run.reference() == "Ash, I. Kelp. Fens 3, (2019)."
    assert styled(run.rich("ash"), "superscript") == ["1"]


def test_former_name():
    assert Run(BIB, "csl:mla").cite("ash") == "(Ash)"


def test_names_in_the_manual_and_in_hints_are_real():
    assert len(IN_MANUAL) == 9
    for name in [*IN_MANUAL, *(name for names in collection._KNOWN_AS.values() for name in names)]:
        assert collection.style_path(name).name == f"{name}.csl"


@pytest.mark.parametrize(
    ("name", "hint"),
    [
        ("nature", "did you mean 'csl:nature'?"),
        ("chicago", "'csl:chicago-author-date' or 'csl:chicago-notes-bibliography'?"),
        ("csl:chicago", "'csl:chicago-author-date' or"),
        ("nature.csl", "or write 'csl:nature'"),
        ("csl:natrue", "'csl:nature'"),
        ("csl:nature.csl", "'csl:nature'"),
        ("csl:Physical Review Letters", "'csl:physical-review-letters'"),
        ("GB/T 7714", "'csl:china-national-standard-gb-t-7714-2015-numeric'"),
        ("csl:../styles/nature", "there is no CSL style"),
        ("csl:", "there is no CSL style"),
        ("numerc", "did you mean 'numeric'?"),
    ],
)
def test_hints(name, hint):
    assert hint in refusal(name)


@pytest.mark.parametrize("name", ["csl:nature", "nature", "chicago"])
def test_missing_extra_gives_the_command(monkeypatch, name):
    monkeypatch.setattr(collection, "find_spec", lambda name: None)
    assert "pip install 'sphinxcontrib-refsection[csl]'" in refusal(name)
