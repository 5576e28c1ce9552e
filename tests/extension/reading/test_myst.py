"""Pages in pandoc's syntax."""

import html
import json
import shutil
from pathlib import Path

import pytest
from sphinxtools import BIB, ROOTS, text_of

LIST = "\n\n```{print-bibliography}\n```\n"
CSL = Path(__file__).parents[2] / "styles/foreign/files/names.csl"


def configure(project, code="", extension="sphinxcontrib_refsection", myst="myst_parser", **more):
    code += "\nmyst_enable_extensions = ['dollarmath', 'colon_fence', 'substitution']"
    code += "\nmyst_heading_anchors = 2"
    return project.configure(code, (extension, myst), **{"pandoc_citations": True, **more})


def paragraphs(output, docname="index"):
    return output.html(docname).select(".body section > p")


def warned_places(output):
    return [line.partition(": WARNING")[0] for line in output.warnings]


AS_ROLES = {
    "[@ash19]": "{cite}`ash19`",
    "[see @ash19, p. 3; @berg21]": "{cite}`{see}ash19{p. 3}, berg21`",
    "[@ash19, 3-5]": "{cite}`ash19{3-5}`",
    "@cruz18": "{cite:t}`cruz18`",
    "@Cruz18 [p.~3]": "{cite:t}`cruz18{p.~3}`",
    "@ash19 [p. 3; @berg21]": "{cite:t}`ash19{p. 3}, berg21`",
    "@{ash20}": "{cite:t}`ash20`",
    '[*cf.* @ash20, "on" $x$ and [it](https://example.org)]': (
        '{cite}`{*cf.*}ash20{"on" $x$ and [it](https://example.org)}`'
    ),
}


@pytest.mark.parametrize("style", ["numeric", "authoryear"])
def test_each_is_what_the_role_gives(project, style):
    configure(project, style=style)
    pages = []
    for sources in (AS_ROLES, AS_ROLES.values()):
        output = project.write({"index.md": "# A\n\n" + "\n\n".join(sources) + LIST}).build()
        assert output.warnings == []
        assert len(output.citations()) == len(AS_ROLES)
        pages.append(paragraphs(output))
    assert pages[0] == pages[1]


@pytest.mark.parametrize(
    ("style", "expected"),
    [
        ("numeric", ["[1, p. 3]", "[2, 1]", "[2]"]),
        ("authoryear", ["(2019, p. 3)", "(2021; Ash 2019)", "(2021)"]),
        ("apa", ["(2019, p. 3)", "(2021; Ash, 2019)", "(2021)"]),
        ("names.csl", ["(2019, p. 3)", "(2021; Ash, 2019)", "(2021)"]),
    ],
)
def test_minus_leaves_out_the_names(project, style, expected):
    shutil.copy(CSL, project.source)
    text = "# A\n\n[-@ash19, p. 3] [-@berg21; @ash19] -@berg21" + LIST
    output = configure(project, style=style).write({"index.md": text}).build()
    assert (output.citations(), output.warnings) == (expected, [])


def test_what_is_no_citation_is_as_without_the_setting(project):
    text = r"""
        # Thanks to @bob

        ```{contents}
        ```

        ## And "@eve"

        Ask @bob [the *other* one, see {doc}`index` and p.~3], _@eve_ or -@x's @{y z}.
        @bob [x; y] @bob [see[^n]] and [back](#thanks-to-bob).

        `[@ash19]` $@ash19$ [@ash19](https://example.org) <x@ash19.org> x@ash19 \@ash19
        [\@ash19] https://example.org/@ash19 ![@ash19](https://example.org/a.png) [@ash20]

            @ash19

        [@ash20]: https://example.org
        [^n]: Note.
    """
    project.write({"index.md": text})
    bodies = []
    for is_on in (False, True):
        output = configure(project, pandoc_citations=is_on, auto_print=True).build()
        assert (output.warnings, output.read) == ([], ["index"])
        bodies.append(str(output.html().select_one(".body")) + str(output.html().title))
    assert bodies[0] == bodies[1]


def test_brackets_after_a_word_that_is_no_key_still_cite(project):
    text = "# A\n\n@bob [@ash19], @bob [see {cite}`berg21`]" + LIST
    output = configure(project).write({"index.md": text}).build()
    assert list(map(text_of, paragraphs(output))) == ["@bob [1], @bob [see [2]]"]


def test_warnings_have_their_lines(project):
    text = """\
        # A [@line1]

        One
        two [@line4] @nobody {cite}`line4b`
        three {cite}`line5` *and
        [@line6]*[^n]

        | a | b |
        |---|---|
        | c | [@line10] |

        ```{admonition} Title [@line12]
        :class: note

        Body
        [@line16]
        ```

        ```{figure} https://example.org/a.png
        Caption [@line20]
        ```

        - > Quote
          > [@line24]

        [^n]: Note
            [@line27]

        ```{include} part.txt
        ```
    """
    configure(project).write({"index.md": text, "part.txt": "One\n\nTwo {cite}`x` [@y]\n"})
    output = project.build()
    keys = [warning.split("'")[1] for warning in output.warnings]
    places = dict(zip(keys, warned_places(output), strict=True))
    assert places["y"].startswith("part.txt:")
    assert places.pop("y") == places.pop("x")  # Older MyST counts one too many in included files.
    assert places == {
        "line4b": "index.md:4",
        **{f"line{n}": f"index.md:{n}" for n in (1, 4, 5, 6, 10, 12, 16, 20, 24, 27)},
    }


def test_citation_in_a_note_is_warned_of(project):
    output = configure(project).write({"index.md": "# A\n\n[@ash19, in [@ash20]]" + LIST}).build()
    assert output.citations() == ["[1, in [@ash20]]"]
    assert warned_places(output) == ["index.md:3"]


def test_word_is_text_in_code_entries_and_the_notes_of_roles(project):
    text = """\
        # A

        {cite}`own{by @bob [x]}`

        ```{parsed-literal}
        @ash19
        ```
        ```{bib-entry} own
        Post by @bob.
        ```
    """
    output = configure(project, auto_print=True).write({"index.md": text}).build()
    assert (output.citations(), output.warnings) == (["[1, by @bob [x]]"], [])
    assert (output.texts("pre"), output.references()) == (["@ash19"], ["Post by @bob."])


def test_deeply_nested_notes_are_text(project):
    source = "@bob [x; @b " * 100 + "]" * 100
    output = configure(project).write({"index.md": f"# A\n\n{source}"}).build()
    assert (list(map(text_of, paragraphs(output))), output.warnings) == ([source], [])


@pytest.mark.parametrize(
    ("builder", "name"), [("singlehtml", "index.html"), ("latex", "a.tex"), ("text", "b.txt")]
)
def test_other_builders(project, builder, name):
    pages = {"index.md": "# A\n\n```{toctree}\nb\n```", "b.md": "# B\n\n@bob [x] @ash19" + LIST}
    output = configure(project, "project = 'a'").write(pages).build(builder)
    assert output.warnings == []
    text = html.unescape(output.file(name)).replace("{[}x{]}", "[x]")
    assert "@bob [x] " in text
    assert "@ash19" not in text


def test_translation(project):
    catalogue = 'msgid "See @ash19."\nmsgstr "Siehe @bob und [@berg21, *oben*]."'
    files = {"index.md": "# A\n\nSee @ash19." + LIST, "locales/de/LC_MESSAGES/index.po": catalogue}
    output = configure(project, "language = 'de'").write(files).build()
    assert list(map(text_of, paragraphs(output))) == ["Siehe @bob und [1, oben]."]
    assert (output.lists(), output.warnings) == ([["[1] berg21"]], [])


def test_new_entry_makes_a_citation_with_no_page_read(project):
    pages = {"index.md": "# A\n\n```{toctree}\nb\n```", "b.md": "# On @new\n\n@new [p. *3*]"}
    configure(project, auto_print=True, scope="document").write(pages).build()
    entry = "@book{new, author = {Nye, Al}, title = {New}, publisher = {P}, year = 2024}"
    for bib, title, body, lists in (
        (BIB + entry, "On Nye [1]", "Nye [1, p. 3]", [["[1] new"]]),
        (BIB, "On @new", "@new [p. 3]", []),
    ):
        output = project.write({"refs.bib": bib}).build()
        assert (output.read, output.warnings, output.lists("b")) == ([], [], lists)
        assert output.texts(".toctree-l1 > a")[0] == title
        assert list(map(text_of, paragraphs(output, "b"))) == [body]


def test_word_is_a_key_only_where_its_file_is_added(project):
    text = """\
        # A

        @own

        ````{refsection}
        ```{bib-entry} own
        Mine.
        ```
        @own
        ````
    """
    output = configure(project, auto_print=True).write({"index.md": text}).build()
    assert (len(output.citations()), text_of(paragraphs(output)[0])) == (1, "@own")


def test_notebook(project):
    sources = ["# A\n\n@ash19 and [@berg21]", "Text\n[@missing]", "# References"]
    cells = [{"cell_type": "markdown", "metadata": {}, "source": source} for source in sources]
    notebook = {"cells": cells, "metadata": {"bibliography": "refs.bib"}}
    notebook |= {"nbformat": 4, "nbformat_minor": 4}
    configure(project, "nb_execution_mode = 'off'", myst="myst_nb", bibfiles=[])
    output = project.write({"index.ipynb": json.dumps(notebook)}).build()
    assert output.citations() == ["Ash [1]", "[2]", "[?missing?]"]
    assert output.lists() == [["[1] ash19", "[2] berg21"]]
    assert warned_places(output) == ["index.ipynb:20003"]  # As myst-nb counts, in the second cell.


def test_notebook_has_nocite_and_refs(project):
    sources = ["# A\n\n## Works", "::: {#refs}\n:::", "## More\n\n[@berg21]"]
    cells = [{"cell_type": "markdown", "metadata": {}, "source": source} for source in sources]
    notebook = {"cells": cells, "metadata": {"nocite": "@ash19"}}
    notebook |= {"nbformat": 4, "nbformat_minor": 4}
    configure(project, "nb_execution_mode = 'off'", myst="myst_nb")
    output = project.write({"index.ipynb": json.dumps(notebook)}).build()
    assert (output.lists(), output.warnings) == ([["[1] berg21", "[2] ash19"]], [])
    assert len(output.texts("#works .refsection-entry")) == 2


def test_under_compat(project):
    text = """\
        # A

        @A-ash19 [p. 3], [-@A-berg21; @A-ash19], @bob, {cite:p}`@A-ash19; A-berg21`

        ```{bibliography}
        :keyprefix: A-
        ```
    """
    code = "bibtex_bibfiles = ['refs.bib']\nbibtex_reference_style = 'author_year'"
    configure(project, code, "sphinxcontrib_refsection.compat", bibfiles=[])
    output = project.write({"index.md": text}).build()
    assert output.warnings == []
    assert list(map(text_of, paragraphs(output))) == [
        "Ash [2019, p. 3], [Ash, 2019, 2021], @bob, [Ash, 2019, Berg, 2021]"
    ]


def test_paper_for_joss(project):
    project.source = ROOTS / "paper"
    output = project.build()
    assert (output.warnings, output.broken_links()) == ([], [])
    assert output.citations("paper") == [
        "(Holm, 2004)",
        "(e.g., Brandt & Okafor, 2019, pp. 22-24; Ito, 2015)",
        "Brandt and Okafor (2019)",
        "Holm (2004, chap. 3)",
        "(2015)",
        "(Ito, 2015, Table 2)",
    ]
    assert output.lists("paper") == [["brandt19", "Holm:2004", "ito15"]]
    assert output.texts(".body h1, .body h2", "paper")[-2:] == ["Acknowledgements¶", "References¶"]
    assert len(output.texts("#references .refsection-entry", "paper")) == 3
    assert "orcid" not in output.file("paper.html")


def test_front_matter_makes_a_page_stand_alone(project):
    pages = {
        "index.md": "# A\n\n[@berg21]\n\n```{toctree}\nsub/b\n```" + LIST,
        "sub/b.md": "---\nbibliography: [own.bib, /refs.bib]\n---\n# B\n\n[@own; @ash19]",
        "sub/own.bib": "@misc{own, title = {Own}, author = {Zu, A.}, year = 2000}",
    }
    output = configure(project).write(pages).build()
    assert output.warnings == []
    assert output.lists() == [["[1] berg21"]]
    assert output.lists("sub/b") == [["[1] own", "[2] ash19"]]
    assert output.texts(".body h2", "sub/b") == ["References¶"]


def test_front_matter_only_adds_files_to_a_page_with_a_list(project):
    text = "---\nbibliography: refs.bib\n---\n# A\n\n[@ash19]" + LIST
    output = configure(project, bibfiles=[]).write({"index.md": text}).build()
    assert (output.lists(), output.warnings) == ([["[1] ash19"]], [])


@pytest.mark.parametrize(
    ("field", "message"),
    [
        ("bibliography: no.bib", "not found"),
        ("bibliography: {a: 1}", "a path"),
        ("csl: none.csl", "none.csl"),
        ("csl: natur", "no CSL style 'natur'"),
        ("csl: [a]", "a path"),
        ("nocite: ash19", "'@a, @b'"),
        ("nocite: '@nobody'", "'nobody'"),
        ("references:\n- id: a", "is not read"),
    ],
)
def test_wrong_front_matter(project, field, message):
    text = f"---\ntitle: A\n{field}\n---\n# A\n"
    output = configure(project).write({"index.md": text}).build()
    assert warned_places(output) == ["index.md:3"]
    assert message in output.warnings[0]


def test_csl_in_front_matter_is_a_file_or_a_name(project):
    values = ["nature.csl", "/sub/nature", "nature", "https://www.zotero.org/styles/nature"]
    pages = {
        f"{n}.md": f"---\norphan: true\ncsl: {csl}\n---\n[@ash19]" for n, csl in enumerate(values)
    }
    project.write(
        {**pages, "index.md": "[@ash19]" + LIST, "sub/nature.csl": CSL.read_text("utf-8")}
    )
    output = configure(project).build()
    assert (output.warnings, output.citations()) == ([], ["[1]"])
    assert [output.citations(n) for n in "0123"] == [["1"], ["(Ash, 2019)"], ["1"], ["1"]]
    shutil.copy(CSL, project.source / "nature.csl")
    assert project.build().citations("0") == ["(Ash, 2019)"]


def test_front_matter_applies_to_the_pages_own_refsection(project):
    text = f"---\ncsl: names.csl\nnocite: '@berg21'\n---\n````{{refsection}}\n[@ash19]{LIST}````"
    shutil.copy(CSL, project.source)
    output = configure(project).write({"index.md": text}).build()
    assert (output.warnings, output.citations()) == ([], ["(Ash, 2019)"])
    assert output.lists() == [["ash19", "berg21"]]


@pytest.mark.parametrize(
    ("nocite", "keys"),
    [
        ("|\n  @cruz18, @{ash20}", "berg21 cruz18 ash20"),
        ("['@ash20']", "berg21 ash20"),
        ("'[@*]'", "berg21 ash19 ash20 cruz18"),
    ],
)
def test_nocite_in_front_matter(project, nocite, keys):
    text = f"---\nbibliography: refs.bib\nnocite: {nocite}\n---\n# A\n\n[@berg21]\n\n## Works"
    output = configure(project, bibfiles=[]).write({"index.md": text}).build()
    assert (output.warnings, output.texts(".body h2")) == ([], ["Works¶"])
    assert [entry.split()[1] for entry in output.lists()[0]] == keys.split()


@pytest.mark.parametrize("extensions", [[], ["colon_fence"]])
def test_list_goes_where_refs_stands(project, extensions):
    blocks = ["::: {#refs}\n:::", ":::: {.a #refs} ::\nSee:\n::::", '<div id="refs"></div>']
    start = "---\norphan: true\nbibliography: refs.bib\n---\n# A\n\n[@ash19]\n\n## Works\n\n"
    pages = {f"{n}.md": f"{start}{block}\n\n## More\n\n[@ash20]" for n, block in enumerate(blocks)}
    pages["index.md"] = "# A\n\n[@berg21]\n::: {#refs}\n:::\n\n    ::: {#refs}"
    output = configure(project).write(pages).build(myst_enable_extensions=extensions)
    assert (output.warnings, output.lists()) == ([], [["[1] berg21"]])
    assert output.texts("pre") == ["::: {#refs}"]
    for n in "012":
        assert output.lists(n) == [["[1] ash19", "[2] ash20"]]
        assert len(output.texts("#works .refsection-entry", n)) == 2
        assert output.texts("#works > p", n) == ["See:"] * (n == "1")


def test_setting_needs_no_myst(project):
    output = project.configure(pandoc_citations=True).write(index="[@ash19]").build()
    assert (output.texts(".body p"), output.warnings) == (["[@ash19]"], [])


@pytest.mark.parametrize("style", ["apa", "csl:apa"])
def test_notes_that_pandoc_reads_in_its_own_way(project, style):
    typed = "[@ash19{}, 99] [@ash19 and others] [@ash19, p.\\ 3] [@ash19 p. 4] [@ash19 xiv]"
    output = configure(project, style=style).write({"index.md": f"# A\n\n{typed}{LIST}"}).build()
    ends = [" ".join(citation.split()).partition("2019")[2] for citation in output.citations()]
    assert ends == [", 99)", " and others)", ", p. 3)", ", p. 4)", ", p. xiv)"]
