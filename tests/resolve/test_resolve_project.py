"""The whole of resolve/, and how it combines the results of refsections."""

from resolvetools import (
    HERE,
    bib,
    build,
    citations,
    cite,
    listing,
    lists,
    opening,
    outlines,
    resolve_page,
    settings,
    toctree,
)

from sphinxcontrib_refsection.problems import Location, Problem, ProblemKind
from sphinxcontrib_refsection.records.outline import END_OF_PROJECT, Mistake
from sphinxcontrib_refsection.resolve import resolve_project, resolve_refsections


def book(*more):
    return outlines(
        index=[bib(*"abc"), toctree("one", "two")],
        one=[opening(), cite("b", "a"), listing(), *more],
        two=[opening(), cite("c", "a"), listing(), *more],
    )


def test_each_refsection_has_its_own_labels():
    resolution = resolve_project(book(), settings(), build())
    assert lists(resolution) == ["[1]b [2]a", "[1]c [2]a"]
    assert citations(resolution) == ["[1, 2]", "[1, 2]"]
    assert resolution.problems == []


def test_the_first_entry_of_a_work_is_exported():
    exports = resolve_project(book(), settings(), build()).exports
    assert {key: export.target.docname for key, export in exports.items()} == {
        "a": "one",
        "b": "one",
        "c": "two",
    }


def test_an_entry_is_traced_only_from_the_pages_that_show_it():
    resolution = resolve_project(book(), settings(), build())
    assert resolution.entry_location("two", "c") == Location("page.rst", 3)
    assert resolution.entry_location("one", "c") is None


def test_a_warning_is_repeated_only_for_another_place():
    elsewhere = cite("z")._replace(location=Location("page.rst", 9))
    problems = resolve_project(book(cite("z"), elsewhere), settings(), build()).problems
    assert [(problem.kind, problem.location.line) for problem in problems] == [
        ("missing_key", 1),
        ("missing_key", 9),
    ]


def test_only_the_first_warning_of_a_kind_and_topic_is_kept():
    first = Problem(ProblemKind.OPTION, "first", HERE, "topic")
    other_kind = first._replace(kind=ProblemKind.FILTER)
    problems = [first, first._replace(message="second"), other_kind]
    assert resolve_page(*(Mistake((), problem) for problem in problems)).problems == [
        first,
        other_kind,
    ]


def test_automatic_lists_are_named_for_the_writer():
    resolution = resolve_page(bib("a"), cite("a"), auto_print=True)
    assert resolution.automatic_lists == [("index", END_OF_PROJECT)]
    assert lists(resolution) == ["[1]a"]


class Addon:
    def claims(self, item, home):
        return item.addon == "mine"

    def fingerprint(self, project):
        return None

    def resolve(self, project, refsections):
        self.claimed = [claim.placed.cite.serial for claim in project.structure.claims]
        return resolve_refsections(project, refsections)


def test_an_addon_gets_what_it_claims_and_nothing_else():
    addon = Addon()
    items = [
        bib(*"ab"),
        cite("a")._replace(addon="mine"),
        cite("b")._replace(addon="other"),
        listing(),
    ]
    resolution = resolve_project(outlines(index=items), settings(), build(), addon)
    assert addon.claimed == [1]
    assert lists(resolution) == ["[1]b"]


def test_an_addon_that_claims_nothing_takes_no_part():
    addon = Addon()
    assert lists(resolve_project(book(), settings(), build(), addon)) == ["[1]b [2]a", "[1]c [2]a"]
    assert not hasattr(addon, "claimed")
