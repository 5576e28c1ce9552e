"""What a refsection covers."""

import pytest
from sphinxtools import page, toctree

LIST = "\n\n.. print-bibliography::\n\n"
OPEN = ".. refsection::\n\n"


def test_one_work_in_two_chapters(project):
    output = project.write(
        index=page("Book", toctree("one", "two")),
        one=page("One", OPEN + ":cite:`ash19, berg21`" + LIST),
        two=page("Two", OPEN + ":cite:`berg21`" + LIST),
    ).build()
    assert output.warnings == []
    assert output.lists("one") == [["[1] ash19", "[2] berg21"]]
    assert output.lists("two") == [["[1] berg21"]]
    assert output.links("one")[1] != output.links("two")[0]
    assert output.broken_links() == []


def test_children_are_read_at_their_toctree_and_orphans_last(project):
    output = project.write(
        index=page("Book", ":cite:`cruz18`\n" + toctree("z", "y") + ":cite:`ash19`" + LIST),
        z=page("Z", toctree("y")),
        y=page("Y", ":cite:`berg21`"),
        a=":orphan:\n\n" + page("A", ":cite:`ash20`"),
    ).build()
    assert output.lists() == [["[1] cruz18", "[2] berg21", "[3] ash19", "[4] ash20"]]
    assert output.links("y") == ["index.html#ref-berg21"]


def test_body_holds_headings_and_toctrees_and_nests(project):
    body = """
        :cite:`ash19`

        .. refsection:: outer
           :style: alphabetic

           Inside
           ------

           :cite:`berg21`

           .. refsection::

              :cite:`cruz18`

              .. print-bibliography::

           .. toctree::

              child

           .. print-bibliography::

        :cite:`berg21`

        .. print-bibliography::
    """
    output = project.write(index=page("A", body), child=page("Child", ":cite:`ash20`")).build()
    assert output.warnings == []
    assert output.citations() == ["[1]", "[Ber21]", "[CE18]", "[2]"]
    assert output.lists() == [
        ["[CE18] cruz18"],
        ["[Ash20] ash20", "[Ber21] berg21"],
        ["[1] ash19", "[2] berg21"],
    ]
    assert output.links("child") == ["index.html#ref-outer--ash20"]


def test_bodyless_ends_with_its_section_or_at_the_next(project):
    body = f"""
:cite:`ash19`

First
-----

{OPEN}:cite:`berg21`{LIST}{OPEN}:cite:`cruz18`{LIST}
Deeper
~~~~~~

:cite:`ash20`

Second
------

:cite:`cruz18`{LIST}"""
    output = project.write(index=page("A", body)).build()
    assert output.lists() == [
        ["[1] berg21"],
        ["[1] cruz18", "[2] ash20"],
        ["[1] ash19", "[2] cruz18"],
    ]


def test_under_the_title_it_covers_the_rest_of_the_page(project):
    text = page("A", OPEN + ":cite:`ash19`") + page("B", ":cite:`berg21`" + LIST)
    text += page("C", OPEN + ":cite:`cruz18`" + LIST)
    output = project.write(index=text).build()
    assert output.lists() == [["[1] ash19", "[2] berg21"], ["[1] cruz18"]]


def test_only_chooses_between_refsections(project):
    body = """
        .. only:: html

           .. refsection::
              :style: alphabetic

        .. only:: text

           .. refsection::
              :style: authoryear

        :cite:`ash19`
    """
    project.write(index=page("A", body) + LIST)
    assert project.build().citations() == ["[Ash19]"]
    assert "(Ash 2019)" in project.build("text").file("index.txt")


@pytest.mark.parametrize(
    ("scope", "lists"),
    [
        ("project", {"index": [["[1] ash19", "[2] berg21", "[3] cruz18"]]}),
        ("chapter", {"one": [["[1] ash19", "[2] berg21"]], "two": [["[1] cruz18"]]}),
        ("document", {"one": [["[1] ash19"]], "part": [["[1] berg21"]], "two": [["[1] cruz18"]]}),
    ],
)
def test_scope_with_automatic_lists(project, scope, lists):
    project.configure(scope=scope, auto_print=True).write(
        index=page("Book", toctree("one", "two")),
        one=page("One", ":cite:`ash19`\n" + toctree("part")),
        part=page("Part", ":cite:`berg21`"),
        two=page("Two", ":cite:`cruz18`"),
    )
    output = project.build()
    assert output.warnings == []
    assert {name: found for name in output.written if (found := output.lists(name))} == lists
    assert output.broken_links() == []
    in_toctree = [text for text in output.texts(".toctree-wrapper a") if text == "References"]
    assert len(in_toctree) == len(lists.keys() - {"index"})


def test_automatic_list_stands_at_the_end_of_its_refsection(project):
    body = f"""
{OPEN}   :cite:`ash19`

Printed
-------

{OPEN}:cite:`berg21`{LIST}
Notes only
----------

{OPEN}:footcite:`berg21`

Last
----

{OPEN}:cite:`cruz18`
"""
    project.configure(auto_print=True).write(index=page("Book", toctree("a")), a=page("A", body))
    output = project.build()
    assert output.lists("a") == [["[1] ash19"], ["[1] berg21"], ["[1] cruz18"]]
    order = ["A", "References", "Printed", "References", "Notes only", "Last", "References"]
    assert [text.rstrip("¶") for text in output.texts(".body :is(h1, h2, h3)", "a")] == order
    assert output.texts(".toctree-wrapper a") == order


def test_anchors_survive_a_page_added_before(project):
    project.write(index=page("B", toctree("two")), two=page("Two", OPEN + ":cite:`ash19`" + LIST))
    before = project.build().links("two")
    project.write(index=page("B", toctree("one", "two")), one=page("One", OPEN + OPEN))
    assert project.build().links("two") == before == ["#ref-two--1--ash19"]


def test_keys_that_differ_in_case_or_punctuation_have_their_own_anchors(project):
    keys = ["a:b", "a/b", "a-b", "A-b", "čá", "ďé"]
    bib = "".join(f"@misc{{{key}, title = {{T}}}}\n" for key in keys)
    project.write({"refs.bib": bib}, index=page("A", f":cite:`{', '.join(keys)}`" + LIST))
    output = project.build()
    assert len(set(output.links())) == len(keys)
    assert output.broken_links() == []


def test_repeated_id_and_unknown_style(project):
    body = f".. refsection:: x\n\n.. refsection:: x\n   :style: authoryaer\n\n:cite:`ash19`{LIST}"
    output = project.write(index=page("A", body)).build()
    repeated, style = output.warnings
    assert repeated.startswith("index.rst:6:") and "index.rst:4" in repeated
    assert style.startswith("index.rst:6:") and "'authoryear'" in style
    assert output.lists() == [["[1] ash19"]]


def test_local_resources_shadow_outer_ones_silently(project):
    body = """
        :cite:`ash20`

        .. refsection::

           .. add-bib-resource:: /more/extra.bib
           .. add-bib-resource::
              :source-id: here

              @book{ash20, title = {Local}}

           :cite:`ash20, extra`

           .. print-bibliography::
              :filter: source in ["here", "/more/extra.bib"]

        :nocite:`extra`

        .. print-bibliography::
    """
    project.write({"more/extra.bib": "@book{extra, title = {Extra}}"}, index=page("A", body))
    output = project.build()
    assert output.references() == ["Local.", "Extra.", "Nora Ash. Tides. Heron Press, 2020."]
    [warning] = output.warnings
    assert "unknown citation key 'extra'" in warning


def test_project_resources_keep_the_first_entry_and_name_both_places(project):
    body = ".. add-bib-resource::\n\n   % late\n   @book{ash20, title = {Late}}\n\n:cite:`ash20`"
    output = project.write(index=page("A", body + LIST)).build()
    [warning] = output.warnings
    assert "index.rst:7" in warning and "refs.bib:4" in warning and "duplicate_key" in warning
    assert output.references() == ["Nora Ash. Tides. Heron Press, 2020."]


@pytest.mark.parametrize(("style", "citation"), [("numeric", "[1]"), ("alphabetic", "[Memo]")])
def test_entry_written_by_hand(project, style, citation):
    body = """
        .. bib-entry:: memo
           :mark: Memo

           A *private* "memo", `online <https://example.org/memo>`__.

        :cite:`memo`
    """
    project.configure(style=style).write(index=page("A", body) + toctree("b"), b=page("B", LIST))
    output = project.build()
    assert output.warnings == []
    assert output.citations() == [citation]
    assert output.references("b") == ["A private “memo”, online."]
    assert output.html("b").select_one(".refsection-reference a")["href"].endswith("/memo")
    assert "private" not in " ".join(output.texts(".body p"))


def test_label_before_a_refsection_is_for_the_heading_in_its_body(project):
    body = ":ref:`inner`\n\n.. _inner:\n\n.. refsection::\n\n   Inside\n   ------\n\n   Text."
    output = project.write(index=page("A", body)).build()
    assert (output.warnings, output.texts(".std-ref")) == ([], ["Inside"])


def test_citation_in_an_entry_written_by_hand_warns(project):
    output = project.write(index=page("A", ".. bib-entry:: memo\n\n   See :cite:`ash19`.")).build()
    [warning] = output.warnings
    assert warning.startswith("index.rst:4:") and "only prints its key" in warning
