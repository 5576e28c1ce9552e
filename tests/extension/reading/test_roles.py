"""The roles, against the table of forms."""

import pytest
from sphinxtools import BIB, page

PAIR = """
@inproceedings{pair, author = {Ida Brook and Anton Kell}, title = {Reeds}, booktitle = {Fens},
  year = 2020}
"""
LIST = "\n\n.. print-bibliography::\n"

FORMS = {
    ":cite:`pair`": ("(Brook and Kell 2020)", "[BK20]", "[1]"),
    ":cite:p:`pair`": ("(Brook and Kell 2020)", "[BK20]", "[1]"),
    ":citep:`pair`": ("(Brook and Kell 2020)", "[BK20]", "[1]"),
    ":refsection:cite:`pair`": ("(Brook and Kell 2020)", "[BK20]", "[1]"),
    ":citet:`pair`": ("Brook and Kell (2020)", "Brook and Kell [BK20]", "Brook and Kell [1]"),
    ":refsection:t:`pair`": (
        "Brook and Kell (2020)",
        "Brook and Kell [BK20]",
        "Brook and Kell [1]",
    ),
    ":citeg:`pair`": ("Brook and Kell’s (2020)", "Brook and Kell’s [BK20]", "Brook and Kell’s [1]"),
    ":citen:`pair`": ("Brook and Kell 2020", "BK20", "1"),
    ":citename:`pair`": ("Brook and Kell",) * 3,
    ":citeyear:`pair`": ("2020",) * 3,
    ":cite:`{see}pair{3}`": (
        "(see Brook and Kell 2020, p. 3)",
        "[see BK20, p. 3]",
        "[see 1, p. 3]",
    ),
    ":cite:`ash19, berg21`": ("(Ash 2019; Berg 2021)", "[Ash19, Ber21]", "[2, 3]"),
    ":cite:`ash19{3}, berg21`": (
        "(Ash 2019, p. 3; Berg 2021)",
        "[Ash19, p. 3; Ber21]",
        "[2, p. 3; 3]",
    ),
    ":cite:`ash19,ash20`": ("(Ash 2019, 2020)", "[Ash19, Ash20]", "[2, 4]"),
    ":cite:`ASH19{3--5}`": ("(Ash 2019, pp. 3–5)", "[Ash19, pp. 3–5]", "[2, pp. 3–5]"),
}


@pytest.mark.parametrize(
    ("column", "style"), list(enumerate(["authoryear", "alphabetic", "numeric"]))
)
def test_forms(project, column, style):
    project.configure(style=style).write({"refs.bib": BIB + PAIR})
    output = project.write(index=page("Forms", "\n\n".join(FORMS) + LIST)).build()
    assert dict(zip(FORMS, output.citations(), strict=True)) == {
        markup: results[column] for markup, results in FORMS.items()
    }
    assert output.warnings == []
    assert output.broken_links() == []


def test_each_work_is_a_link_with_its_key(project):
    output = project.write(index=page("A", ":cite:`ASH19, berg21`" + LIST)).build()
    links = output.html().select(".refsection-citation a")
    assert [(link["data-key"], link["href"], link["role"]) for link in links] == [
        ("ash19", "#ref-ash19", "doc-biblioref"),
        ("berg21", "#ref-berg21", "doc-biblioref"),
    ]


def test_notes_hold_markup_commas_and_smart_quotes(project):
    body = r"""
        .. |vol| replace:: volume

        :cite:`{see, *e.g.*,}ash19{the "salt" part, |vol| \{2\} <b>}`
    """
    output = project.write(index=page("A", body) + LIST).build()
    assert output.citations() == ["[see, e.g., 1, the “salt” part, volume {2} <b>]"]
    assert output.texts(".refsection-citation em") == ["e.g."]


def test_unknown_key_names_its_own_line_and_the_nearest_key(project):
    body = "One :cite:`ash19`\ntwo\nthree :cite:`breg21`." + LIST
    output = project.write(index=page("A", body)).build()
    assert output.texts(".refsection-citation strong") == ["?breg21?"]
    assert output.warnings == [
        "index.rst:6: WARNING: unknown citation key 'breg21'; did you mean 'berg21'? "
        "[refsection.missing_key]"
    ]
    assert project.build(suppress_warnings=["refsection.missing_key"]).warnings == []


def test_nearest_key_in_a_large_library(project):
    bib = "".join(f"@misc{{work{n}:topic, title = {{T}}}}\n" for n in range(900))
    project.write({"refs.bib": bib + BIB}, index=page("A", ":nocite:`work731:topci`"))
    assert "did you mean 'work731:topic'?" in project.build().warnings[0]


@pytest.mark.parametrize("text", ["ash19{3", "ash19}", "{see}", "ash19{1}{2}", ",", "a{1}b"])
def test_malformed_citation_loses_nothing_else(project, text):
    output = project.write(index=page("A", f":cite:`{text}` :cite:`berg21`" + LIST)).build()
    [warning] = output.warnings
    assert warning.startswith("index.rst:4: WARNING: cannot read the citation")
    assert output.citations() == ["[1]"]
    assert f"?{text}?" in output.texts("strong")


def test_unknown_form_names_the_nearest(project):
    output = project.write(index=page("A", ":cite:yaer:`ash19`" + LIST)).build()
    assert output.warnings == [
        "index.rst:4: WARNING: unknown citation form 'yaer'; did you mean 'year'? "
        "[refsection.option]"
    ]
    assert output.citations() == ["[1]"]


def test_nocite_lists_works_and_prints_nothing(project):
    project.write(index=page("A", ":nocite:`*` :cite:`cruz18`" + LIST))
    output = project.build()
    assert output.citations() == ["[1]"]
    assert output.lists() == [["[1] cruz18", "[2] ash19", "[3] ash20", "[4] berg21"]]


def test_citation_that_no_list_prints_keeps_its_label(project):
    output = project.write(index=page("A", ":cite:`ash19` :cite:`ash19`")).build()
    assert output.citations() == ["[1]", "[1]"]
    assert output.links() == []
    [warning] = output.warnings
    assert warning.startswith("index.rst:4:") and warning.endswith("[refsection.not_printed]")


def test_full_and_foot_need_no_list(project):
    body = """
        :fullcite:`ash20` Own\\ [#own]_ one\\ :footcite:`berg21` own\\ [#other]_
        again\\ :footcite:`berg21` noted\\ :footcite:`berg21{4}`

        .. [#own] First.
        .. [#other] Second.
    """
    output = project.write(index=page("A", body)).build()
    assert output.warnings == []
    assert output.citations()[0] == "Nora Ash. Tides. Heron Press, 2020"
    assert output.texts("a.footnote-reference") == ["[1]", "[2]", "[3]", "[2]", "[4]"]
    assert dict(zip(output.texts("aside .label"), output.texts("aside > p"), strict=True)) == {
        "[1]": "First.",
        "[3]": "Second.",
        "[2]": "Olga Berg. “River ice”. In: Winter Meeting. 2021.",
        "[4]": "Olga Berg. “River ice”. In: Winter Meeting. 2021, p. 4.",
    }
    assert output.broken_links() == []


def test_page_form_gives_the_title_of_the_page(project):
    project.write(index=page("A", ":cite:page:`ash19`\n\n.. toctree::\n\n   b"))
    output = project.write(b=page("Works", LIST)).build()
    assert "Works" in output.citations()[0]
    assert output.links() == ["b.html#ref-ash19"]


def test_derived_role_overrides_the_form(project):
    body = """
        .. role:: angled(cite:p)
           :left: <
           :right: >
           :separator: " / "
           :last-separator: " & "

        .. role:: wrong(cite)
           :lfet: <

        :angled:`ash19, berg21, cruz18` :wrong:`ash19`
    """
    output = project.write(index=page("A", body) + LIST).build()
    assert output.citations() == ["<1 / 2 & 3>", "[1]"]
    assert output.texts(".refsection-citation.angled") == ["<1 / 2 & 3>"]
    [warning] = output.warnings
    assert "unknown option 'lfet'; did you mean 'left'?" in warning


def test_tooltip_and_card(project):
    project.write(index=page("A", ":cite:`ash20`\n\n.. toctree::\n\n   b"), b=page("B", LIST))
    output = project.build()
    assert output.html().select_one("a[data-key]")["title"] == "Nora Ash. Tides. Heron Press, 2020."
    assert "<em>Tides</em>" in str(output.html().select_one("template"))
    assert "refsection.js" in output.file("index.html")
    output = project.configure(tooltips=False).build()
    assert not output.html().select("a[data-key][title], template")
    assert "refsection.js" not in output.file("index.html")


def test_escaped_backticks_in_a_note_are_markup(project):
    output = project.write(index=page("A", r":cite:`ash19{eq. :math:\`x^2\`}`" + LIST)).build()
    assert output.texts(".refsection-citation .refsection-formula") == ["x2"]


@pytest.mark.parametrize(
    ("keys", "advice"),
    [("ash19 berg21", "put commas"), ("*", ":nocite:"), ("zzz", "add the entry")],
)
def test_unknown_key_that_is_no_misspelling(project, keys, advice):
    [warning] = project.write(index=page("A", f":cite:`{keys}`")).build().warnings
    assert advice in warning


@pytest.mark.parametrize(("note", "command"), [(r"12\psq", r"\psq"), (r"12\,f.", r"\,")])
def test_latex_in_a_note_gets_a_warning(project, note, command):
    [warning] = project.write(index=page("A", f":cite:`ash19{{{note}}}`" + LIST)).build().warnings
    assert f"not LaTeX, so '{command}' prints as" in warning


@pytest.mark.parametrize("note", [r":math:\`\alpha\`", r"p.\ 3", r"C:\\data", r"\*3"])
def test_escapes_of_rest_in_a_note_get_no_warning(project, note):
    assert not project.write(index=page("A", f":cite:`ash19{{{note}}}`" + LIST)).build().warnings
