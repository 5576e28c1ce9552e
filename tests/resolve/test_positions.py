"""When a cited work counts as new, as repeated, or as ibid."""

import pytest
from resolvetools import cite
from styletools import Run

from sphinxcontrib_refsection.resolve.positions import Positions
from sphinxcontrib_refsection.resolve.refsections import PlacedCite

BIB = "@book{a, author={Ash}, title={A}} @book{b, author={Berg}, title={B}}"


def works(*steps):
    """Each step is the keys of a footnote citation, or those with changes to where it stands."""
    run = Run(BIB)
    tracker, found = Positions(run.formatter, run.labelled.get), []
    for step in steps:
        keys, changes = (step, {}) if isinstance(step, str) else (step[0], dict(step[1]))
        placed = PlacedCite("index", cite(*keys, form=changes.pop("form", "foot")), "")
        found += tracker.citation(placed._replace(**changes)).works
    return found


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
    assert " ".join(work.position for work in works(*steps)) == expected


def test_the_count_of_notes_leaves_a_gap_wherever_ibid_cannot_reach():
    steps = ["a", "a", ("a", {"marks_before": 1}), ("a", {"docname": "page"})]
    counts = [work.history.note_count for work in works(*steps)]
    assert [count - counts[0] for count in counts] == [0, 1, 3, 103]
