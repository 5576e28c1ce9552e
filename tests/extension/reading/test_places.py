"""Citations wherever Sphinx lets inline markup stand."""

import pytest
from babel.messages import Catalog, mofile
from sphinxtools import page, text_of, toctree

LIST = "\n\n.. print-bibliography::\n\n"


def test_title_shows_the_label_wherever_it_is_copied(project):
    project.write(
        index=page("Book", ":cite:`ash19` :ref:`sec` :doc:`a`\n" + toctree("a") + LIST),
        a=page(
            "On :cite:`berg21`",
            ".. contents::\n\n.. _sec:\n\n" + "After :citet:`cruz18`\n" + "-" * 30,
        ),
    )
    output = project.build()
    assert output.warnings == []
    assert output.texts(".toctree-wrapper a")[:2] == ["On [2]", "After Cruz and Eze [3]"]
    assert output.texts(".std-ref") == ["After Cruz and Eze [3]"]
    assert (
        output.texts(".body .doc") == output.texts(".sphinxsidebar .toctree-l1 > a") == ["On [2]"]
    )
    assert output.texts("title", "a")[0].startswith("On [2]")
    assert output.texts(".contents a", "a") == ["On [2]", "After Cruz and Eze [3]"]
    assert not output.html("a").select("a a")
    assert "berg21" not in output.html("a").get_text()


def test_named_caption_shows_the_label_in_a_reference(project):
    body = """
        :ref:`code`

        .. code-block:: text
           :name: code
           :caption: From :cite:`ash19`

           x
    """
    output = project.write(index=page("A", body) + LIST).build()
    assert output.texts(".std-ref") == output.texts(".caption-text") == ["From [1]"]


def test_footnote_counts_where_its_mark_stands(project):
    body = """
        A\\ [#n]_ :cite:`berg21`

        .. refsection::

           .. [#n] See :cite:`ash19`.
    """
    assert project.write(index=page("A", body) + LIST).build().lists() == [
        ["[1] ash19", "[2] berg21"]
    ]


def test_substitutions_includes_tables_and_admonitions(project):
    body = """
        .. |unused| replace:: :cite:`cruz18`
        .. |work| replace:: :cite:`berg21`

        .. include:: part.inc

        .. note:: |work|

        .. list-table::

           * - :cite:`ash20` |work|
    """
    project.write(
        {"part.inc": "Text\n\n:cite:`ash19` :nocite:`nokey`"}, index=page("A", body) + LIST
    )
    output = project.build()
    assert output.citations() == ["[1]", "[2]", "[3]", "[2]"]
    assert output.lists() == [["[1] ash19", "[2] berg21", "[3] ash20"]]
    [warning] = output.warnings
    assert warning.startswith("part.inc:3:")


def test_citation_that_a_builder_leaves_out_takes_no_number(project):
    body = ".. only:: text\n\n   :cite:`ash19`\n\n:cite:`berg21`" + LIST
    project.write(index=page("A", body))
    assert project.build().lists() == [["[1] berg21"]]
    assert "[2] Olga Berg" in project.build("text").file("index.txt")


def test_pages_that_a_pdf_leaves_out_take_no_number(project):
    body = ".. only:: html\n\n   .. toctree::\n\n      web\n\n:cite:`berg21`" + LIST
    project.write(index=page("A", body), web=page("Web", ":cite:`ash19`"))
    assert project.build().lists() == [["[1] ash19", "[2] berg21"]]
    assert "Salt marshes" not in project.build("latex", project="a").file("a.tex")


def test_docstrings_each_have_a_refsection(project):
    module = '''
        def first():
            """Summary.

            .. refsection::

            Args:
                x: as in :cite:`ash19, berg21`

            References:
                .. print-bibliography::
                   :title: none
            """

        def second():
            """Summary :footcite:`cruz18`.

            .. refsection::

            :cite:`berg21` :nocite:`nokey`

            .. print-bibliography::
            """
    '''
    project.configure(
        "import os, sys; sys.path.insert(0, os.path.dirname(__file__))",
        extensions=["sphinxcontrib_refsection", "sphinx.ext.autodoc", "sphinx.ext.napoleon"],
    )
    project.write({"shore.py": module}, index=page("A", ".. automodule:: shore\n   :members:"))
    output = project.build()
    assert output.lists() == [["[1] ash19", "[2] berg21"], ["[1] berg21"]]
    assert "Dunes" in output.texts("aside.footnote")[0]
    [warning] = output.warnings
    assert "docstring of shore.second" in warning
    assert output.broken_links() == []


def test_translation_may_reorder_citations(project):
    source = "First :cite:`ash19`, then :cite:`berg21`."
    project.write(index=page("A", source + "\n\n.. print-bibliography::\n   :title: Sources"))
    template = project.build("gettext", into="pot").file("index.pot")
    assert source in template and '"Sources"' in template and "Salt" not in template
    catalog = Catalog()
    catalog.add(source, "Erst :cite:`berg21`, dann :cite:`{siehe}ash19`.")
    catalog.add("Sources", "Quellen")
    path = project.source / "locales/de/LC_MESSAGES/index.mo"
    path.parent.mkdir(parents=True)
    with path.open("wb") as file:
        mofile.write_mo(file, catalog)
    output = project.build(language="de")
    assert output.warnings == []
    assert output.texts(".body p") == ["Erst [1], dann [siehe 2]."]
    assert output.lists() == [["[1] berg21", "[2] ash19"]]
    assert output.texts(".body h2") == ["Quellen¶"]


MARKDOWN = """\
# On {cite}`cruz18`

````{refsection} inner
:style: authoryear

## Inside

A note[^n], {cite:t}`{see *also*}ash19{3}`
and {nocite}`nokey` {footcite}`ash20`.

```{add-bib-resource}
:source-id: here

@misc{local, title = {\\oddity{L}}}
```

{nocite}`local`

```{print-bibliography}
:sorting: none
:filter: type != "book"
:titel: x
```
````

```{print-bibliography}
:title: none
```

[^n]: {cite}`berg21`
"""


def test_myst(project):
    project.configure(extensions=["sphinxcontrib_refsection", "myst_parser"])
    output = project.write({"index.md": MARKDOWN}).build()
    assert output.lists() == [["berg21", "ash19", "local"], ["[1] cruz18"]]
    assert "Ash (see also 2019, p. 3)" in output.citations()
    assert output.texts(".refsection-citation em") == ["also"]
    assert sorted(warning.split(": ")[0] for warning in output.warnings) == [
        "index.md:14",
        "index.md:19",
        "index.md:9",
    ]
    assert output.broken_links() == []


def test_notebook_cells(project):
    import nbformat
    from nbformat.v4 import new_markdown_cell, new_notebook

    cells = ["# Notebook\n\n```{refsection}\n```", "{cite}`berg21`", "```{print-bibliography}\n```"]
    notebook = new_notebook(cells=list(map(new_markdown_cell, cells)))
    project.configure(
        "nb_execution_mode = 'off'", extensions=["sphinxcontrib_refsection", "myst_nb"]
    )
    output = project.write({"index.ipynb": nbformat.writes(notebook)}).run("html", "-W")
    assert output.citations() == ["[1]"]
    assert output.lists() == [["[1] berg21"]]


@pytest.mark.parametrize("order", [1, -1])
def test_beside_sphinxcontrib_bibtex(project, order):
    extensions = ["sphinxcontrib_refsection", "sphinxcontrib.bibtex"][::order]
    project.configure("bibtex_bibfiles = ['refs.bib']", extensions=extensions)
    body = (
        ":cite:`ash20` :cite:p:`ash20` :refsection:p:`berg21` :citet:`berg21`\n\n.. bibliography::"
    )
    output = project.write(index=page("A", body + LIST)).run("html", "-W")
    assert text_of(output.html().select_one(".body p")) == "[Ash20] [Ash20] [1] Berg [1]"
    assert "so :cite: is its role" in output.status
    assert output.lists() == [["[1] berg21"]]


def test_todolist_copies_a_citation_to_another_page(project):
    project.configure(
        "todo_include_todos = True",
        extensions=["sphinxcontrib_refsection", "sphinx.ext.todo"],
        auto_print=True,
        backrefs=True,
    )
    project.write(
        index=page("A", ".. todolist::\n" + toctree("b")),
        b=page("B", ".. todo:: :cite:`ash19` :footcite:`ash20`"),
    )
    output = project.build()
    assert output.citations() == ["[1]", "(Nora Ash. Tides. Heron Press, 2020.)"]
    assert output.lists() == [["[1] ash19", "[2] ash20"]]
    assert output.broken_links() == []
    todolists_own = "#document-b#id1"  # Some versions of Sphinx get this link wrong.
    assert set(project.build("singlehtml").broken_links()) <= {todolists_own}


def test_ifconfig_leaves_out_citations_and_lists(project):
    body = """
        .. ifconfig:: project == "other"

           :cite:`ash19`

           .. print-bibliography::

        .. ifconfig:: builder == "html"

           :cite:`berg21`
    """
    project.configure(extensions=["sphinxcontrib_refsection", "sphinx.ext.ifconfig"])
    output = project.write(index=page("A", body)).build()
    assert (output.citations(), output.links()) == (["[1]"], [])
    [warning] = output.warnings
    assert "'berg21' is cited, but no list" in warning


def test_myst_links_and_footnotes(project):
    text = "# A\n\n[see {cite}`ash19`](https://example.org) a[^one] {footcite}`ash20` b[^two]\n\n"
    text += "```{print-bibliography}\n```\n\n[^one]: A\n\n[^two]: B"
    project.configure(extensions=["sphinxcontrib_refsection", "myst_parser"], backrefs=True)
    output = project.write({"index.md": text}).build()
    assert output.texts("aside .label") == ["[1]", "[2]", "[3]"]
    assert output.broken_links() == output.html().select("a a") == []


@pytest.mark.parametrize("builder", ["text", "latex"])
def test_hidden_todo_takes_no_number_and_prints_nothing(project, builder):
    body = """
        .. todo:: Read :footcite:`ash19` and :cite:`berg21, nokey`.

        Marshes flood :cite:`ash20`.

        .. print-bibliography::
    """
    project.configure(extensions=["sphinxcontrib_refsection", "sphinx.ext.todo"])
    output = project.write(index=page("A", body)).build(builder)
    text = next(output.folder.glob("*.t?[tx]")).read_text("utf-8")
    assert output.warnings == []
    assert "Tides" in text and "Salt marshes" not in text and "River ice" not in text
    assert project.build().lists() == [["[1] ash20"]]
    assert project.build(todo_include_todos=True).citations()[-1] == "[3]"


@pytest.mark.parametrize(("builder", "suffix"), [("latex", "tex"), ("texinfo", "texi")])
@pytest.mark.parametrize("scope", ["document", "project"])
def test_appendices_have_their_lists_and_footnotes(project, builder, suffix, scope):
    project.configure(f"{builder}_appendices = ['z', 'y']", scope=scope, auto_print=True)
    output = project.write(
        index=page("Book", toctree("a") + "\n.. only:: html\n\n   .. toctree::\n\n      y"),
        a=page("A", ":cite:`ash19`"),
        z=":orphan:\n\n" + page("Z", "Last but one :cite:`ash20`"),
        y=page("Very last", ":cite:`berg21` :footcite:`cruz18`"),
    ).build(builder)
    text = next(output.folder.glob(f"*.{suffix}")).read_text("utf-8")
    assert output.warnings == []
    assert text.count("Dunes") == 2
    text = text[: text.rindex("Dunes")]
    assert text.rindex("Salt marshes") < text.rindex("Tides") < text.rindex("River ice")
    assert (text.rindex("Last but one") < text.rindex("Tides")) == (scope == "document")
