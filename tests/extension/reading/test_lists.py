"""The options of print-bibliography."""

import zlib

import pytest
from sphinxtools import BIB, page, toctree


def listing(*options):
    return "\n\n.. print-bibliography::\n" + "".join(f"   {option}\n" for option in options) + "\n"


def build(project, *parts):
    return project.write(index=page("A", "".join(parts))).build()


def test_list_prints_what_is_cited_after_it_too(project):
    output = build(project, listing(), ":cite:`berg21`")
    assert output.lists() == [["[1] berg21"]]
    entry = output.html().select_one("[role=doc-bibliography] [role=listitem]")
    assert (entry["data-key"], entry["data-type"]) == ("berg21", "inproceedings")
    assert [part["class"] for part in entry.find_all(recursive=False)] == [
        ["refsection-label"],
        ["refsection-reference"],
    ]


def test_title_is_unnumbered_and_in_the_toctree(project):
    project.write(
        index=page("Book", toctree("a", options=":numbered:") + ":ref:`works`"),
        a=page("A", listing(":title: *Works* cited", ":name: works") + "Next\n----\n" + listing()),
    )
    output = project.build()
    expected = ["1. A", "Works cited", "1.1. Next", "References"]
    assert output.texts(".toctree-wrapper a") == expected
    assert [text.rstrip("¶") for text in output.texts(".body :is(h1, h2, h3)", "a")] == expected
    assert output.texts(".std-ref") == ["Works cited"]
    assert project.build().written == []


def test_references_that_end_a_page_stand_directly_under_its_title(project):
    parts = "Part\n----\n\nDeep\n~~~~\n\nText.\n\n.. _here:"
    output = build(project, parts, listing(), listing(":title: More"), ".. comment")
    assert output.texts(".body h2") == ["Part¶", "References¶", "More¶"]
    assert output.html().select_one("#here").find_next("h2").text == "References¶"
    output = build(project, "Part\n----\n\nText.", listing(":title: Works cited"))
    assert output.texts(".body h2") == ["Part¶", "Works cited¶"]
    output = build(project, "Papers\n------\n\nMine.", listing(":title: Journals", ":show-all:"))
    assert output.texts(".body h3") == ["Journals¶"]
    output = build(project, "Part\n----\n\n.. refsection::", listing())
    assert output.texts(".body h3") == ["References¶"]


@pytest.mark.parametrize("heading", ["References\n----------", ".. rubric:: references"])
def test_default_title_does_not_repeat_the_heading_above(project, heading):
    output = build(project, ":cite:`ash19`\n\n", heading, listing())
    assert output.html().select_one(".body").text.lower().count("references") == 1
    assert (output.lists(), output.broken_links()) == ([["[1] ash19"]], [])


def test_default_title_follows_the_language_and_the_style(project):
    project.write(index=page("A", listing(":title: none") + listing()))
    assert project.build(language="de").texts(".body h2") == ["Literatur¶"]
    project.configure(options={"bibstring": {"references": "Sources"}})
    assert project.build(language="de").texts(".body h2") == ["Sources¶"]


def test_title_becomes_a_rubric_where_no_section_may_stand(project):
    output = build(project, ".. note::\n\n   .. print-bibliography::\n      :show-all:\n")
    assert output.texts(".note .rubric") == ["References"]
    assert output.warnings == []


def test_show_all_puts_cited_works_first(project):
    output = build(project, ":cite:`berg21`", listing(":show-all:"))
    assert output.lists() == [["[1] berg21", "[2] ash19", "[3] ash20", "[4] cruz18"]]


@pytest.mark.parametrize(
    ("sorting", "keys"),
    [
        ("nydt", "ash20 ash19 berg21 cruz18"),
        ("-year", "berg21 ash20 ash19 cruz18"),
        ("name", "ash20 ash19 berg21 cruz18"),
        ("none", "cruz18 ash20 berg21 ash19"),
        ("file", "ash19 ash20 berg21 cruz18"),
        ("by_length", "cruz18 ash20 berg21 ash19"),
    ],
)
def test_sorting_decides_the_numbers(project, sorting, keys):
    project.configure("refsection_sortings = {'by_length': lambda r: len(r.fields['title'])}")
    output = build(project, ":cite:`cruz18, ash20, berg21, ash19`", listing(f":sorting: {sorting}"))
    assert output.lists() == [[f"[{n}] {key}" for n, key in enumerate(keys.split(), 1)]]
    assert output.warnings == []


def test_numbers_run_on_and_repeat(project):
    output = build(
        project,
        ":cite:`berg21, ash20`",
        listing(":filter: type == 'book'"),
        listing(),
        listing(":show-all:", ":filter: not cited"),
    )
    assert output.lists() == [
        ["[1] ash20"],
        ["[2] berg21", "[1] ash20"],
        ["[3] ash19", "[4] cruz18"],
    ]
    assert output.broken_links() == []


def test_prefixes_count_separately_and_numbers_can_count_down(project):
    output = build(
        project,
        ":cite:`cruz18, berg21`",
        listing(":show-all:", ":filter: type == 'article'", ":label-prefix: J", ":reversed:"),
        listing(":filter: type == 'inproceedings'", ":label-prefix: C"),
    )
    assert output.lists() == [["[J2] cruz18", "[J1] ash19"], ["[C1] berg21"]]
    assert output.citations() == ["[J2, C1]"]


def test_resume_after_crosses_refsections(project):
    output = build(
        project,
        ".. refsection::\n\n:cite:`ash19, ash20`" + listing(":resume-after: 10"),
        ".. refsection::\n\n" + listing(":resume-after: auto"),
        ".. refsection::\n\n:cite:`ash19`" + listing(":resume-after: auto"),
    )
    assert output.lists() == [["[11] ash19", "[12] ash20"], [], ["[13] ash19"]]


def test_group_by(project):
    output = build(project, listing(":show-all:", ":group-by: year", ":sorting: -year"))
    assert output.texts(".refsection-group") == ["2021", "2020", "2019", "2018"]
    output = build(project, listing(":show-all:", ":group-by: -year", ":sorting: n"))
    assert output.texts(".refsection-group") == ["2021", "2020", "2019", "2018"]
    output = build(project, listing(":show-all:", ":group-by: type"))
    assert output.texts(".refsection-group")[:2] == ["Articles", "Books"]
    assert output.lists() == [["[1] ash19", "[2] cruz18", "[3] ash20", "[4] berg21"]]


def test_filter_knows_the_day_of_a_date(project):
    project.write({"refs.bib": "@misc{a, date = {2020-05-17}} @misc{b, date = {2020-05-18}}"})
    output = build(project, listing(":show-all:", ":filter: day == 17"))
    assert (output.lists(), output.warnings) == ([["[1] a"]], [])


def test_groups_follow_the_alphabet(project):
    places = ["Zug", "Évora", "Faro"]
    bib = "".join(f"@misc{{k{n}, venue = {{{place}}}}}" for n, place in enumerate(places))
    output = build(project.write({"refs.bib": bib}), listing(":show-all:", ":group-by: venue"))
    assert output.texts(".refsection-group") == ["Évora", "Faro", "Zug"]


def test_local_lists_repeat_the_labels_of_the_whole(project):
    output = project.write(
        index=page("Book", toctree("a", "b", "c") + listing(":sorting: nyt")),
        a=page("A", ":cite:`cruz18, berg21`" + listing(":local:")),
        b=page("B", ":cite:`ash19, cruz18`" + listing(":local:")),
        c=page("C", ":cite:`cruz18`"),
    ).build()
    assert output.lists() == [["[1] ash19", "[2] berg21", "[3] cruz18"]]
    assert output.lists("a") == [["[2] berg21", "[3] cruz18"]]
    assert output.lists("b") == [["[1] ash19", "[3] cruz18"]]
    assert output.links("b") == ["#ref-ash19", "#ref-cruz18"]
    assert output.links("c") == ["a.html#ref-cruz18"]
    assert project.build("singlehtml").broken_links() == []


def test_lists_of_other_refsections_and_of_the_whole_project(project):
    back = listing(":refsection: first") + listing(":refsection: b") + listing(":refsection: *")
    output = project.write(
        index=page("Book", toctree("back", "a", "b")),
        a=page("A", ".. refsection:: first\n\n:cite:`cruz18, berg21`"),
        b=page("B", ".. refsection::\n\n:cite:`ash19, cruz18`"),
        back=page("Back", back),
    ).build()
    assert output.warnings == []
    assert output.lists("back") == [
        ["[1] cruz18", "[2] berg21"],
        ["[1] ash19", "[2] cruz18"],
        ["[1] cruz18", "[2] berg21", "[3] ash19"],
    ]
    assert output.links("a")[0] == "back.html#ref-first--cruz18"
    assert output.broken_links() == []


def test_bibtex_to_copy_leaves_out_private_fields(project):
    project.write({"refs.bib": "@misc{a, title = {<T>}, file = {secret.pdf}}"})
    output = build(project, listing(":show-all:", ":bibtex:", ":class: wide"))
    [bibtex] = output.texts(".refsection-bibliography.wide .refsection-bibtex pre")
    assert "<T>" in bibtex and "secret" not in output.file("index.html")


def test_count(project):
    project.configure("refsection_filters = {'recent': lambda r: r.date().year > 2019}")
    output = build(project, "N :count-bib-entries:`recent` :count-bib-entries:`type == 'article'`.")
    assert output.texts(".body p") == ["N 2 2."]


@pytest.mark.parametrize(
    ("option", "message"),
    [
        (":filter: year = 2020", "column 6, `year ▶= 2020`: use == to compare"),
        (":filter: yeer > 2020 or true", "unknown field or filter 'yeer'; did you mean 'year'?"),
        (":filter: type != book", 'write type == "book"'),
        (":sorting: nyq", "nyq"),
        (":sortng: nyt", "unknown option 'sortng'; did you mean 'sorting'?"),
        (":resume-after: soon", "give a number or 'auto'"),
    ],
)
def test_faulty_option_warns_on_every_build_and_keeps_the_list(project, option, message):
    output = build(project, ":cite:`ash19`", listing(option))
    [warning] = output.warnings
    assert warning.startswith("index.rst:6: WARNING:") and message in warning
    assert output.lists() == [["[1] ash19"]]
    assert project.build().warnings == [warning]


def test_unknown_refsection(project):
    output = build(project, ".. refsection:: tides\n", listing(":refsection: tids"))
    assert "unknown refsection 'tids'; did you mean 'tides'?" in output.warnings[0]


def test_exception_in_a_named_filter_names_the_entry_and_the_line(project):
    project.configure("def odd(r):\n    return r.fields['doi']\nrefsection_filters = {'odd': odd}")
    [warning] = build(project, listing(":show-all:", ":filter: odd")).warnings
    assert warning.startswith("conf.py:4:") and "KeyError" in warning and "'ash20'" in warning


def test_backrefs_cross_pages(project):
    project.configure(backrefs=True).write(
        index=page("Book", toctree("a", "b") + listing()),
        a=page("Tides", ":cite:`ash19` :cite:`berg21, ash19` :nocite:`ash20`"),
        b=page("Rivers", ":cite:`ash19`"),
    )
    output = project.build()
    assert output.texts(".refsection-backrefs") == [
        "Cited in Tides (a, b), Rivers",
        "Cited in Tides",
    ]
    assert output.broken_links() == []


def test_entry_carries_its_language(project):
    project.write({"refs.bib": "@misc{a, title = {T}, langid = {ngerman}}"})
    entry = build(project, listing(":show-all:")).html().select_one(".refsection-entry")
    assert entry["lang"].startswith("de")


def test_faults_of_entries_that_are_not_shown_stay_silent(project):
    project.write({"refs.bib": BIB + r"@misc{odd, title = {\oddity{x}}, journal = nowhere}"})
    assert build(project, ":cite:`ash19`", listing()).warnings == []
    warnings = build(project, ":cite:`odd`", listing()).warnings
    assert len(warnings) == 2 and all(warning.startswith("refs.bib:9:") for warning in warnings)


def test_another_project_links_to_entries_through_intersphinx(project, tmp_path):
    project.configure(style="alphabetic")
    inventory = build(project, ":cite:`ash19`", listing()).folder / "objects.inv"
    assert b"ash19 refsection:entry" in zlib.decompress(inventory.read_bytes().split(b"\n", 4)[4])
    other = type(project)(tmp_path / "other")
    other.configure(
        f"intersphinx_mapping = {{'shore': ('https://example.org/shore', {str(inventory)!r})}}",
        extensions=["sphinxcontrib_refsection", "sphinx.ext.intersphinx"],
    )
    output = build(other, ":external+shore:refsection:entry:`ash19` :refsection:entry:`ash19`")
    links = output.html().select(".body a.external")
    assert [(link.text, link["href"]) for link in links] == [
        ("Ash19", "https://example.org/shore/index.html#ref-ash19")
    ] * 2


@pytest.mark.parametrize(
    ("field", "headings"),
    [
        ("date", ["2019", "2020", "No date"]),
        ("-year", ["2020", "2019", "No date"]),
        ("volume", ["2", "10"]),
        ("author", ["Bob Ash", "Amy Zed"]),
    ],
)
def test_groups_come_in_the_order_of_their_values(project, field, headings):
    bib = """@misc{a, author = {Amy Zed}, year = 2020, volume = 10}
        @misc{b, author = {Bob Ash}, date = {2019-05}, volume = 2} @misc{c, title = {T}}"""
    output = build(project.write({"refs.bib": bib}), listing(":show-all:", f":group-by: {field}"))
    assert output.texts(".refsection-group") == headings


def test_filter_finds_a_name_with_its_prefix_and_keywords_between_semicolons(project):
    bib = "@misc{a, author = {Jan van Berg}} @misc{b, keywords = {x; y}} @misc{c, title = {T}}"
    chosen = ':filter: author == "van Berg, Jan" or "y" in keywords'
    output = build(project.write({"refs.bib": bib}), listing(":show-all:", chosen))
    assert output.lists() == [["[1] a", "[2] b"]]


def test_citation_whose_default_form_is_full_needs_no_list(project):
    project.configure(options={"default_form": "full"}, auto_print=False)
    assert build(project, ":cite:`ash19`").warnings == []


def test_automatic_list_does_not_repeat_the_heading_above_it(project):
    project.configure(auto_print=True)
    output = build(project, ":cite:`ash19`\n\nReferences\n----------\n\nAll are in print.")
    assert [title.rstrip("¶") for title in output.texts("section h2")] == ["References"]
    assert (output.lists(), output.broken_links()) == ([["[1] ash19"]], [])
