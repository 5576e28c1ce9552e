"""resolve/ as a function from outlines and settings to citations, lists and warnings."""

import pytest
from resolvetools import HERE, build, cite, listing, outlines, settings

from sphinxcontrib_refsection import resolve
from sphinxcontrib_refsection.cache import Cache
from sphinxcontrib_refsection.records.outline import BibText, Close, Count, Open, Toctree
from sphinxcontrib_refsection.resolve import resolve_project

BIB = BibText(HERE, (), "".join(f"@misc{{{key}, title = {{{key.upper()}}}}}" for key in "abcd"), "")


def book(first=("b", "a"), **second_list):
    return outlines(
        index=[BIB, Toctree((), ("one", "two"))],
        one=[Open(0, HERE, ()), cite(*first), listing(), Close(0, (), 0)],
        two=[Open(0, HERE, ()), cite("c", "a"), listing(**second_list), Close(0, (), 0)],
    )


def entries(output):
    return [f"{entry.label} {entry.key}" for group in output.groups for entry in group.entries]


@pytest.fixture
def resolved(monkeypatch):
    """The ids of the refsections that are resolved, and not taken from the cache."""
    ids, original = [], resolve.resolve_refsections

    def noting(project, refsections):
        ids.extend(refsection.id for refsection in refsections)
        return original(project, refsections)

    monkeypatch.setattr(resolve, "resolve_refsections", noting)
    return ids


def test_each_refsection_has_its_own_labels_and_links():
    resolution = resolve_project(book(), settings(), build())
    assert entries(resolution.outputs["one", 2]) == ["[1] b", "[2] a"]
    citation = resolution.outputs["two", 1]
    assert str(citation.text) == "[1, 2]"
    assert citation.works["a"].targets == (("two", "ref-two--1--a", False),)
    assert resolution.exports["a"].target.docname == "one"
    assert resolution.problems == []


def test_numbers_go_on_from_another_refsection():
    resolution = resolve_project(book(resume_after="auto"), settings(), build())
    assert entries(resolution.outputs["two", 2]) == ["[3] c", "[4] a"]


def test_counts_and_warnings():
    pages = outlines(index=[BIB, cite("a", "z"), Count(0, HERE, (), "not cited")])
    resolution = resolve_project(pages, settings(), build())
    assert str(resolution.outputs["index", 2].text) == "3"
    assert [problem.kind for problem in resolution.problems] == ["missing_key", "not_printed"]


def test_only_a_changed_refsection_is_resolved_again(resolved, tmp_path):
    def run(pages):
        resolved.clear()
        return resolve_project(pages, settings(), build(Cache(tmp_path / "results")))

    before = run(book())
    assert run(book()) == before and resolved == []
    after = run(book(first=("d",)))
    assert resolved == ["one#1"]
    assert after == resolve_project(book(first=("d",)), settings(), build())
    assert after.page_digest("two") == before.page_digest("two")
    assert after.page_digest("one") != before.page_digest("one")


def test_refsections_that_depend_on_each_other_are_resolved_together(resolved):
    results = Cache()
    resolve_project(book(resume_after="auto"), settings(), build(results))
    resolution = resolve_project(book(("d",), resume_after="auto"), settings(), build(results))
    assert resolved == ["one#1", "two#1"] * 2
    assert entries(resolution.outputs["two", 2]) == ["[2] c", "[3] a"]


def test_a_function_of_the_users_is_run_in_every_build(resolved):
    results, given = Cache(), settings(options={"highlight": lambda text, *_: text})
    for _ in range(2):
        resolve_project(book(), given, build(results))
    assert resolved == ["one#1", "two#1"] * 2


def test_an_addon_gets_what_it_claims_and_nothing_else():
    class Addon:
        def claims(self, item, home):
            return item.addon == "mine"

        def fingerprint(self, project):
            return None

        def resolve(self, project, refsections):
            self.claimed = [claim.placed.cite.serial for claim in project.structure.claims]
            return resolve.resolve_refsections(project, refsections)

    citations = [cite(key)._replace(addon=addon) for key, addon in (("a", "mine"), ("b", "other"))]
    addon = Addon()
    pages = outlines(index=[BIB, *citations, listing()])
    resolution = resolve_project(pages, settings(), build(), addon)
    assert addon.claimed == [1]
    assert entries(resolution.outputs["index", 3]) == ["[1] b"]
