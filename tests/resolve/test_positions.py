"""When a cited work counts as new, as repeated, or as ibid."""

import pytest
from resolvetools import cite

from sphinxcontrib_refsection.resolve.positions import Positions
from sphinxcontrib_refsection.resolve.refsections import PlacedCite
from sphinxcontrib_refsection.styles.forms import FORMS


def positions(*steps):
    """Each step is the keys of a footnote citation, or those with changes to where it stands."""
    tracker, found = Positions(), []
    for step in steps:
        keys, changes = (step, {}) if isinstance(step, str) else (step[0], dict(step[1]))
        form = FORMS[changes.pop("form", "foot")]
        found += tracker.of(
            PlacedCite("index", cite(*keys), "")._replace(**changes), list(keys), form
        )
    return " ".join(found)


@pytest.mark.parametrize(
    ("steps", "expected"),
    [
        pytest.param(["a", "a", "b", "a"], "first ibid first repeated", id="plain"),
        pytest.param(["ab", "b", "ab"], "first first repeated repeated repeated", id="two works"),
        pytest.param(["a", ("a", {"docname": "page"})], "first first", id="another page"),
        pytest.param(["a", ("a", {"run": 1})], "first repeated", id="another run"),
        pytest.param(["a", ("a", {"marks_before": 1})], "first repeated", id="a note between"),
        pytest.param(["a", ("a", {"form": "p"}), "a"], "first first ibid", id="text and notes"),
        pytest.param([("a", {"form": "name"}), ("a", {"form": "p"})], "first first", id="a name"),
        pytest.param([("a", {"form": "p"}), ("a", {"form": "full"})], "first first", id="a label"),
        pytest.param([("a", {"mark_is_hidden": True}), "a"], "first first", id="a hidden note"),
    ],
)
def test_positions(steps, expected):
    assert positions(*steps) == expected
