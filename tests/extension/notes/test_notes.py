"""Citations in footnotes: in full, short or as "ibid."."""

import re

import pytest
from sphinxtools import needs, page, toctree

from sphinxcontrib_refsection.styles.builtin import BUILT_IN
from sphinxcontrib_refsection.styles.foreign.csl.pandoc import find_pandoc

BIB = """
@book{ash, author={Ida Ash}, title={Tides}, subtitle={A Survey}, publisher={Heron}, year=2020}
@book{orr, author={Pia Orr}, title={Salt Marshes of the North}, shorttitle={Marshes}, year=2019}
@book{kpv, author={Imke Kant}, title={Reason}, shorthand={KR}, year=1788}
"""
ASH = "Ida Ash. Tides. A Survey. Heron, 2020"
ORR = "Pia Orr. Salt Marshes of the North. 2019"


@pytest.fixture
def notes(project):
    def build(text, style="biblatex-verbose-ibid", code="", **settings):
        project.configure(code, style=style, **settings)
        output = project.write({"refs.bib": BIB}, index=page("Shore", text)).build()
        assert (output.warnings, output.broken_links()) == ([], [])
        return output.texts(".footnote p")

    return build


def test_full_then_ibid_then_short(notes):
    text = ":cite:`ash` :cite:`ash{5}` :cite:`ash{5}` :cite:`orr` :cite:`ash{5}` :cite:`orr, ash`"
    assert notes(text) == [
        f"{ASH}.",
        "Ibid., p. 5.",
        "Ibid., p. 5.",
        f"{ORR}.",
        "Ash, Tides, p. 5.",
        "Orr, Marshes; Ash, Tides.",
    ]
    assert notes(text, "biblatex-verbose")[1] == "Ash, Tides, p. 5."


def test_a_shorthand_is_introduced_and_then_used(notes):
    assert notes(":cite:`kpv` :cite:`kpv{5}`") == [
        "Imke Kant. Reason. 1788 (henceforth cited as KR).",
        "KR, p. 5.",
    ]


@pytest.mark.parametrize("style", [name for name in BUILT_IN if "verbose" not in name])
def test_any_built_in_style_takes_repeat_citations(project, style):
    text = ":footcite:`ash` :footcite:`ash{5}` :footcite:`orr` :footcite:`ash`"
    project.configure(style=style, options={"repeat_citations": "ibid"})
    found = project.write({"refs.bib": BIB}, index=page("S", text)).build().texts(".footnote p")
    assert "Heron" in found[0]
    assert (found[1], found[3]) == ("Ibid., p. 5.", "Ash, Tides.")


def test_ibid_or_else_the_full_reference(notes):
    text = ":cite:`ash` :cite:`ash{5}` :cite:`orr` :cite:`ash`"
    found = notes(text, options={"repeat_citations": "full ibid"})
    assert found[:2] == [found[3], "Ibid., p. 5."]


def test_by_default_equal_footnotes_are_shared(notes):
    assert notes(":footcite:`ash` :footcite:`orr, ash`", "numeric") == [f"{ASH}.", f"{ORR}."]


def test_a_label_does_not_introduce_a_work(notes):
    text = "[#]_ :footcite:`ash`\n\n.. [#] See :cite:`ash`.\n\n.. print-bibliography::"
    found = notes(text, "numeric", options={"repeat_citations": "ibid"})
    assert found == ["See [1].", f"{ASH}."]


@pytest.mark.parametrize(
    ("between", "last"),
    [
        ("[#]_\n\n.. [#] A remark.", "Ash, Tides."),
        ("[#]_\n\n.. [#] As :cite:`ash{3}` has it.", "Ibid."),
        (".. only:: latex\n\n   [#]_\n\n   .. [#] A remark.", "Ibid."),
        (".. refsection::\n\n   :cite:`orr`", "Ash, Tides."),
        (":cite:name:`orr` and `a link <https://example.org>`_", "Ibid."),
    ],
)
def test_what_ends_an_ibid(notes, between, last):
    assert notes(f":cite:`ash`\n\n{between}\n\n:cite:`ash`")[-1] == last


def test_an_address_in_a_footnote_of_a_pdf_ends_an_ibid(project):
    text = ":cite:`ash` `a link <https://example.org>`_ :cite:`ash`"
    project.configure("project = 'p'", style="biblatex-verbose-ibid")
    project.write({"refs.bib": BIB}, index=page("S", text))
    assert "Ibid." in project.build("latex").file("p.tex")
    assert "Ibid." not in project.build("latex", latex_show_urls="footnote").file("p.tex")


def test_each_page_starts_afresh_and_an_edit_is_seen(project):
    project.configure(style="biblatex-verbose-ibid").write({"refs.bib": BIB})
    index = page("Book", ":cite:`ash`\n" + toctree("one") + ":cite:`ash`")
    output = project.write(index=index, one=page("One", ":cite:`ash` :cite:`ash`")).build()
    assert output.texts(".footnote p") == [f"{ASH}.", "Ash, Tides."]
    assert output.texts(".footnote p", "one") == [f"{ASH}.", "Ibid."]
    project.write(one=page("One", ":cite:`ash` [#]_ :cite:`ash`\n\n.. [#] A remark."))
    assert project.build().texts(".footnote p", "one")[-1] == "Ash, Tides."


@pytest.mark.parametrize(
    ("typed", "printed"),
    [
        (":cite:`ash{5}`", "Ibid., p. 5."),
        (":cite:`ash`.", "Ibid."),
        ("See :cite:`ash`. It is old.", "See ibid. It is old."),
        ("Cf. :cite:`ash{5}`; :cite:`ash{6}`.", "Cf. ibid., p. 5; ibid., p. 6."),
        ("It is old. :cite:`ash` Or not.", "It is old. Ibid. Or not."),
        ("It is old :cite:p:`ash{5}`.", "It is old (ibid., p. 5)."),
        ("So says :cite:t:`orr`.", f"So says Orr ({ORR})."),
        ("So says :footcite:t:`orr`.", f"So says Orr ({ORR})."),
    ],
)
def test_a_citation_in_a_footnote_stays_in_it(notes, typed, printed):
    assert sorted(notes(f":cite:`ash` [#]_\n\n.. [#] {typed}")) == sorted([f"{ASH}.", printed])


def test_footcite_in_a_footnote_stays_in_it_in_any_style(notes):
    assert notes("[#]_\n\n.. [#] See :footcite:`ash, orr`.", "numeric") == [f"See {ASH}; {ORR}."]


def test_names_and_a_footnote(project):
    project.configure(style="biblatex-verbose").write({"refs.bib": BIB})
    output = project.write(index=page("S", ":cite:t:`ash, orr` and :cite:g:`ash`")).build()
    assert output.citations() == ["Ash and Orr[1]", "Ash’s[2]"]


def test_an_unknown_key_makes_no_footnote(project):
    project.configure(style="biblatex-verbose").write(index=page("S", ":cite:`nope`"))
    output = project.build()
    assert (output.citations(), output.texts(".footnote"), len(output.warnings)) == (
        ["?nope?"], [], 1,
    )  # fmt: skip


def test_a_python_style_is_told_the_positions(notes):
    code = """
        def citation(works, form, settings):
            return None if works[0].position == "first" else f"{works[0].position} {form}"
        refsection_options = {"format_citation": citation}
    """
    found = notes(":cite:`ash` :cite:`ash` :cite:`orr` :cite:`ash`", code=code)
    assert found == [f"{ASH}.", "ibid foot.", f"{ORR}.", "repeated foot."]


def test_markdown(project):
    project.configure(
        extensions=["sphinxcontrib_refsection", "myst_parser"],
        style="biblatex-verbose-ibid",
        pandoc_citations=True,
    )
    text = "# S\n\nA [@ash], b [@ash, p. 5], c[^n], d [@ash].\n\n[^n]: See [@orr].\n"
    output = project.write({"refs.bib": BIB, "index.md": text}).build()
    assert output.texts(".footnote p") == [f"{ASH}.", "Ibid., p. 5.", f"See {ORR}.", "Ash, Tides."]


@needs("latexmk", "pdflatex", "pdftotext")
def test_pdf(project):
    text = "A :cite:`ash`, b :cite:`ash`, c :cite:`ash`, d [#]_.\n\n.. [#] See :cite:`ash{5}`."
    project.configure(style="biblatex-verbose-ibid").write({"refs.bib": BIB}, index=page("S", text))
    text = " ".join(project.build("latex").pdf())
    assert f"1 {ASH}. 2 Ibid. 3 Ibid. 4 See ibid., p. 5." in text


@pytest.mark.parametrize("words", ["Berg et al.", "cp.", "s.", "z. B.", "zob.", "ср."])
def test_an_abbreviation_ends_no_sentence(notes, words):
    assert f"{words} ibid." in notes(f":cite:`ash` [#]_\n\n.. [#] \\{words} :cite:`ash`")


def test_a_footnote_whose_mark_is_left_out_introduces_no_work(project):
    text = ":cite:`orr`\n\n.. only:: html\n\n   [#a]_\n\n:cite:`ash{2}`\n\n.. [#a] :cite:`ash{1}`"
    project.configure("project = 'p'", style="biblatex-verbose-ibid")
    project.write({"refs.bib": BIB}, index=page("S", text))
    assert "Ibid., p. 2." in project.build().texts(".footnote p")
    tex = project.build("latex").file("p.tex")
    assert "Heron" in tex and "Ibid" not in tex


def test_an_address_at_the_end_is_set_off_from_what_follows(project):
    project.configure(style="apa", options={"repeat_citations": "short"})
    bib = "".join(f"@misc{{{k}, title={{T}}, year=2019, doi={{10.5555/{k}}}}}" for k in "abc")
    output = project.write({"refs.bib": bib}, index=page("S", ":footcite:`a, b{4}, c`")).build()
    a, b, c = (f"T. (2019{key}). https://doi.org/10.5555/{key}" for key in "abc")
    assert output.texts(".footnote p") == [f"{a}; {b}, p. 4; {c}"]


def test_the_names_before_a_footnote_read_as_a_sentence(project):
    project.write({"refs.bib": BIB + "@book{ash2, author={Ida Ash}, title={Mud}, year=2021}"})
    output = project.write(index=page("S", ":footcite:t:`ash, ash2, orr`")).build()
    assert output.citations()[0].startswith("Ash and Orr[1]")


def test_every_author_in_a_verbose_style(project):
    bib = "@book{k, author={A Ash and B Berg and C Cruz and D Dahl and E Eze}, title={T}}"
    project.configure(style="biblatex-verbose").write({"refs.bib": bib})
    [text] = project.write(index=page("S", ":cite:ps:`k`")).build().citations()
    assert text == "(A Ash, B Berg, C Cruz, D Dahl, and E Eze. T)"


@pytest.mark.parametrize(
    "style",
    [
        "biblatex-verbose-ibid",
        pytest.param(
            "csl:chicago-notes-bibliography-subsequent-ibid",
            marks=pytest.mark.skipif(not find_pandoc(), reason="not installed: pandoc"),
        ),
    ],
)
def test_a_copy_of_an_ibid_names_its_work(project, style):
    code = (
        "import os, sys; sys.path.insert(0, os.path.dirname(__file__)); todo_include_todos = True"
    )
    others = ["sphinx.ext.autodoc", "sphinx.ext.autosummary", "sphinx.ext.todo"]
    project.configure(code, extensions=["sphinxcontrib_refsection", *others], style=style)
    api = ":cite:`ash`\n\n.. autofunction:: weed.f\n\n.. todo:: Check :cite:`ash{4}`"
    index = ":cite:`orr`\n\n.. autosummary::\n\n   weed.f\n\n.. todolist::\n" + toctree("api")
    files = {"refs.bib": BIB, "weed.py": 'def f():\n    """Grows :cite:`ash{1}`."""'}
    output = project.write(files, index=page("S", index), api=page("API", api)).build()
    assert [note[:4] for note in output.texts(".footnote p", "api")[1:]] == ["Ibid", "Ibid"]
    for copy in output.texts(".footnote p")[1], output.citations()[-1]:
        assert "Tides" in copy and "Ibid" not in copy


def two_pages(project, first, second, style, **options):
    project.configure(style=style, options=options).write({"refs.bib": BIB})
    return project.write(index=page("Book", first + toctree("one")), one=page("One", second))


def test_a_work_can_be_given_in_full_only_once(project):
    second = ":cite:`ash` :cite:`ash` :cite:`orr`"
    two_pages(project, ":cite:`ash`\n", second, "biblatex-verbose-ibid", repeat_scope="refsection")
    assert project.build().texts(".footnote p", "one") == ["Ash, Tides.", "Ibid.", f"{ORR}."]


def test_no_note_number_points_to_another_page(project):
    second = ":cite:`ash` :cite:`orr` :cite:`ash` :cite:`orr`"
    two_pages(project, ":cite:`ash`\n", second, "biblatex-verbose-note", repeat_scope="refsection")
    found = project.build().texts(".footnote p", "one")
    assert found == ["Ash, Tides.", f"{ORR}.", "Ash, Tides.", "Orr, see n. 2."]


UNUSUAL_NUMBERS = """
[#a]_ [#a]_ [*]_ [2]_

.. refsection::
   :style: numeric

   :footcite:`ash, orr`

:cite:`ash` [7]_ :cite:`ash` :cite:`orr`

.. [#a] Twice.
.. [*] A star.
.. [2] By hand.
.. [7] :cite:`orr`
"""


@pytest.mark.parametrize("builder", ["html", "singlehtml", "latex", "text"])
def test_a_note_number_is_the_one_that_the_reader_finds(project, builder):
    two_pages(project, ":cite:`orr`\n", UNUSUAL_NUMBERS, "biblatex-verbose-note")
    name = {"html": "one.html", "singlehtml": "index.html", "latex": "p.tex", "text": "one.txt"}
    written = project.build(builder, project="p").file(name[builder])
    assert re.findall(r"see n\.\D*(\d+)", written) == ["5", "7"]


def test_idem_and_op_cit_name_the_work_in_a_copy(project):
    extensions = ["sphinxcontrib_refsection", "sphinx.ext.todo"]
    code = "todo_include_todos = True"
    project.configure(code, extensions=extensions, style="biblatex-verbose-trad1")
    one = page("One", ":cite:`ash` :cite:`orr`\n\n.. todo:: Check :cite:`ash`")
    index = page("Book", ".. todolist::\n" + toctree("one"))
    output = project.write({"refs.bib": BIB}, index=index, one=one).build()
    assert output.texts(".footnote p", "one")[-1] == "Ash, op. cit."
    assert output.citations() == ["(Ash, Tides.)"]


@pytest.mark.parametrize("style", ["biblatex-verbose", "apa", "ieee", "iso690", "simple"])
def test_a_minus_leaves_the_names_out_of_a_note(project, style):
    project.configure(
        extensions=["sphinxcontrib_refsection", "myst_parser"],
        style=style,
        options={"default_form": "foot"},
        pandoc_citations=True,
    )
    output = project.write({"refs.bib": BIB, "index.md": "# S\n\nAsh knew.[-@ash, 3]"}).build()
    [note] = output.texts(".footnote p")
    assert note.startswith("Tides") and "ash" not in note.lower()


def test_notes_as_pandoc_reads_them(project):
    extensions = ["sphinxcontrib_refsection", "myst_parser"]
    project.configure(extensions=extensions, style="apa", pandoc_citations=True, auto_print=True)
    text = "# S\n\n[see\\ @ash, p.\\ 3] [@orr，第3页]"
    output = project.write({"refs.bib": BIB, "index.md": text}).build()
    assert output.citations() == ["(see Ash, 2020, p. 3)", "(Orr, 2019，第3页)"]
