"""Copies of citations, and what the extensions that come with Sphinx make of our nodes."""

from sphinxtools import page, toctree

OURS = "sphinxcontrib_refsection"
BIB = """@book{ash, author={Ida Ash}, title={Kelp}, year=2019, eprint={1.2}, eprinttype={arxiv}}
@book{orr, author={Pia Orr}, title={Salt}, year=2020}"""
LIST = "\n\n.. print-bibliography::\n"
LINKS = """# Shore

[](#winter), [](#after-ash), [](#fig), [](other.md#by), [](other.md), [After you](#winter)

(winter)=
## After {cite:t}`ash`

```{figure} https://example.org/a.png
:name: fig
From {cite}`orr`
```

```{toctree}
other
```

```{print-bibliography}
```
"""
WEED = '''
def grow():
    """Grow after :cite:`ash`.

    .. print-bibliography::
    """
def flood():
    """Flood after :cite:`orr`.

    .. print-bibliography::
    """
def hidden():
    """Hide after :cite:`orr`."""
'''


def test_myst_links_to_a_heading_or_a_figure_show_the_label(project):
    other = "# On {cite}`ash`\n\n## By {cite}`orr{3}`\n"
    code = "myst_heading_anchors = 2\nmyst_heading_slug_func = 'slugs.slug'\n"
    code += "import os, sys; sys.path.insert(0, os.path.dirname(__file__))"
    slugs = "def slug(title): return 'by' if title.startswith('By') else 'after-ash'"
    project.configure(code, extensions=[OURS, "myst_parser"])
    files = {"refs.bib": BIB, "index.md": LINKS.replace("#after-ash", "#after-ash-1")}
    output = project.write({**files, "other.md": other, "slugs.py": slugs}).run("html")
    links = ["After Ash [1]", "After Ash [1]", "From [2]", "By [2, p. 3]", "On [1]", "After you"]
    assert output.texts("section > p > a") == links


def test_summary_has_its_docstrings_label_and_link(project):
    path = "import os, sys; sys.path.insert(0, os.path.dirname(__file__))"
    extensions = [OURS, "sphinx.ext.autodoc", "sphinx.ext.autosummary"]
    project.configure(path, extensions=extensions, scope="document", auto_print=False)
    table = ".. autosummary::\n\n   weed.grow\n   weed.flood\n"
    pages = {name: page(name, f".. autofunction:: weed.{name}") for name in ("grow", "flood")}
    index = page("Shore", table + "\n" + toctree(*pages))
    project.write({"refs.bib": BIB, "weed.py": WEED}, index=index, **pages)
    links = project.run("html", "-W").html().select("table .refsection-citation a")
    assert [(a.get_text(), a["href"].partition("#")[0]) for a in links] == [
        ("1", "grow.html"),
        ("1", "flood.html"),
    ]
    # With no original to copy, a summary cites by itself.
    index = page("Shore", table + "   weed.hidden\n\n" + toctree(*pages) + LIST)
    assert project.write(index=index).run("html", "-W").lists() == [["[1] orr"]]


def test_extlinks_does_not_complain_of_our_links(project):
    code = 'extlinks = {"arxiv": ("https://arxiv.org/abs/%s", "%s")}\n'
    code += "extlinks_detect_hardcoded_links = True"
    project.configure(code, extensions=[OURS, "sphinx.ext.extlinks"])
    output = project.write({"refs.bib": BIB}, index=page("T", ":cite:`ash`" + LIST)).build()
    assert output.warnings == []
    assert output.texts("a.external[href*='arxiv.org']") == ["1.2"]


def test_footcite_with_the_names_and_without(project):
    text = ":footcite:t:`ash{3}` and :footcite:p:`orr`"
    output = project.write({"refs.bib": BIB}, index=page("T", text)).build()
    assert (output.texts(".refsection-citation"), output.warnings) == (["Ash[1]", "[2]"], [])
    assert output.texts(".footnote p")[0].endswith("p. 3.")
    assert output.broken_links() == []


def test_mark_after_a_name_has_no_caret_in_plain_text(project):
    bib = r"@book{ash, author={Ash$^\dagger$, Ida}, title={Kelp}}"
    output = project.write({"refs.bib": bib}, index=page("T", ":cite:`ash`" + LIST)).build("text")
    assert "Ida Ash†." in output.file("index.txt")
