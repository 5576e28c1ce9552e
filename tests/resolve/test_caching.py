"""Which refsections are resolved again, and which come from the cache."""

from types import SimpleNamespace

import pytest
from resolvetools import bib, build, cite, listing, lists, opening, outlines, settings, toctree

from sphinxcontrib_refsection.cache import Cache
from sphinxcontrib_refsection.problems import Problem, ProblemKind
from sphinxcontrib_refsection.resolve import combine, resolve_project, resolve_refsections
from sphinxcontrib_refsection.resolve.caching import with_cache
from sphinxcontrib_refsection.resolve.project import load_project

BOTH = ["one#1", "two#1"]


def book(first="ba", works="abcd", **second_list):
    return outlines(
        index=[bib(*works), toctree("one", "two")],
        one=[opening(), cite(*first), listing()],
        two=[opening(), cite("c", "a"), listing(**second_list)],
    )


@pytest.fixture
def run(tmp_path):
    """A build with a cache that lasts. It returns the ids that it resolved, and its result."""

    def run(pages, cards=False, addon=None, problems=(), **changes):
        ids = []

        def resolve(project, refsections):
            ids.extend(refsection.id for refsection in refsections)
            return [
                result._replace(problems=problems)
                for result in resolve_refsections(project, refsections)
            ]

        project = load_project(
            pages, settings(**changes), build(Cache(tmp_path / "results"), cards=cards)
        )
        return ids, combine(project, with_cache(project._replace(addon=addon), resolve))

    return run


def test_an_unchanged_project_comes_from_the_cache(run):
    ids, fresh = run(book())
    assert ids == BOTH
    assert run(book()) == ([], fresh)


def test_only_a_changed_refsection_is_resolved_again(run):
    _, before = run(book())
    ids, after = run(book("d"))
    assert ids == ["one#1"]
    assert after == resolve_project(book("d"), settings(), build())
    assert after.page_digest("two") == before.page_digest("two")
    assert after.page_digest("one") != before.page_digest("one")


def test_a_new_title_counts_as_a_change_of_its_page(run):
    pages = book()
    run(pages)
    assert run(pages | {"two": pages["two"]._replace(title="New")})[0] == ["two#1"]


@pytest.mark.parametrize(
    "change",
    [
        {"pages": book(works="abcde")},
        {"style": "alphabetic"},
        {"language": "de"},
        {"backrefs": True},
        {"macros": {"x": "y"}},
        {"encoding": "latin-1"},
        {"cards": True},
    ],
    ids=lambda change: next(iter(change)),
)
def test_a_shared_input_changes_every_refsection(run, change):
    run(book())
    assert run(**{"pages": book()} | change)[0] == BOTH


def test_refsections_that_depend_on_each_other_are_cached_together(run):
    run(book(resume_after="auto"))
    assert run(book(resume_after="auto"))[0] == []
    ids, resolution = run(book("d", resume_after="auto"))
    assert (ids, lists(resolution)) == (BOTH, ["[1]d", "[2]c [3]a"])


@pytest.mark.parametrize(
    "functions",
    [
        {"options": {"highlight": lambda text, *_: text}},
        {"filters": {"mine": bool}},
        {"sortings": {"mine": str}},
        {"macros": {"mine": str}},
    ],
    ids=lambda functions: next(iter(functions)),
)
def test_nothing_is_cached_where_users_functions_take_part(run, functions):
    run(book(), **functions)
    assert run(book(), **functions)[0] == BOTH


def test_a_failure_of_an_external_program_is_not_cached(run):
    run(book(), problems=(Problem(ProblemKind.FOREIGN_STYLE, "timed out"),))
    assert run(book())[0] == BOTH


@pytest.mark.parametrize(
    ("first", "second", "ids"), [("x", "x", []), ("x", "y", BOTH), (None, None, BOTH)]
)
def test_an_addon_counts_by_its_fingerprint(run, first, second, ids):
    run(book(), addon=SimpleNamespace(fingerprint=lambda project: first))
    assert run(book(), addon=SimpleNamespace(fingerprint=lambda project: second))[0] == ids


def test_results_that_a_build_did_not_use_are_dropped(run):
    run(book())
    run(book("d"))
    assert run(book())[0] == ["one#1"]
