"""A long list goes to pandoc in batches, and prints as it would in one document."""

import random

import pytest
from styletools import Run, plain

from sphinxcontrib_refsection.styles.foreign.csl import pandoc, parts
from sphinxcontrib_refsection.styles.protocol import Citation, CitedWork

pytestmark = pytest.mark.skipif(not pandoc.find_pandoc(), reason="not installed: pandoc")

FAMILIES = ["Ash", "Berg", "van Berg", "Cole", "Dunn", "Eze", "Fox", "Gray", "Holm", "Ito", "Orr"]
GIVEN = ["Ida", "Ian", "Pia"]


def printed(style):
    draw = random.Random(1)
    entries = []
    for number in range(50):
        names = [
            f"{draw.choice(FAMILIES)}, {draw.choice(GIVEN)}"
            for _ in range(draw.choice([0, 1, 1, 1, 2, 4]))
        ]
        role, year = draw.choice(["author", "author", "editor"]), draw.choice([2001, 2002])
        people = f"{role} = {{{' and '.join(names)}}}"
        entries.append(f"@book{{k{number}, {people}, title = {{T{number % 40}}}, year = {year}}}")
    run = Run("\n".join(entries), style)
    citations = [
        Citation(
            tuple(CitedWork(key, run.labelled[key]) for key in draw.sample(run.keys, count)), form
        )
        for count, form in [(1, "p"), (2, "p"), (1, "t"), (3, "p")] * 15
    ]
    return run.keys, run.references, list(map(plain, run.formatter.citations(citations)))


@pytest.mark.parametrize(
    "style", ["csl:apa", "csl:chicago-author-date", "csl:harvard-york-st-john-university"]
)
def test_batches_change_nothing(style, runs, monkeypatch):
    whole = printed(style)
    jobs = len(runs.jobs)
    assert any("I. " in text for text in whole[2]) and any("2001a" in text for text in whole[2])
    monkeypatch.setattr(parts, "MOST_FAMILIES", 5)
    monkeypatch.setattr(parts, "BATCH_SIZE", 6)
    assert printed(style) == whole
    assert len(runs.jobs) > 3 * jobs


def test_batches_change_nothing_in_footnotes(runs, monkeypatch):
    whole = printed("csl:austrian-legal")
    jobs = len(runs.jobs)
    monkeypatch.setattr(parts, "MOST_FAMILIES", 5)
    monkeypatch.setattr(parts, "BATCH_SIZE", 6)
    assert printed("csl:austrian-legal") == whole
    assert len(runs.jobs) > jobs


def test_the_editor_of_a_book_is_told_apart_from_a_namesake_in_another_batch(monkeypatch):
    books = [f"{family}, Pia" for family in FAMILIES] + ["Ash, Pam"]
    bibtex = "".join(
        f"@book{{b{number}, author = {{{name}}}, title = {{T}}, year = 2001}}"
        for number, name in enumerate(books)
    )
    bibtex += "@incollection{part, author = {Zell, Al}, editor = {Ash, Pia}, booktitle = {B}}"
    monkeypatch.setattr(parts, "MOST_FAMILIES", 5)
    run = Run(bibtex, "csl:universidade-federal-de-pernambuco-abnt")
    assert "ASH, Pia" in run.reference("part")
