"""Only vetted formulas are typeset, whatever a field says and wherever its text lands."""

from pathlib import Path

import pytest
from sphinxtools import needs, page, toctree

MODULES = Path(__file__).parents[2] / "node_modules"
pytestmark = [
    needs("chromium"),
    pytest.mark.skipif(not MODULES.is_dir(), reason="run npm install --prefix tests"),
]

LURES = [
    r"\(\href{javascript:alert(1)}{q}\)",
    r"\(\def\alpha{q}\)",
    r"\[q\]",
    "$$q$$",
    "$q$",
    "@@q@@",
    r"\begin{matrix}q\end{matrix}",
    r"\begin{equation}q\end{equation}",
    r"\ref{q}",
    r"\eqref{q}",
    r"\$",
    "<img src=q>",
]
TYPED = " ".join(LURES)
FIELD = "".join(one if one.isalnum() or one == " " else f"&#{ord(one)};" for one in TYPED)
TOO_LONG = r"$\begin{matrix}q\end{matrix}" + "+q" * 600 + "$"
BIB = rf"""
@article{{a, author = {{{{{FIELD}}}}}, title = {{At $\sqrt{{c}}$ {FIELD}}}, journal = {{{FIELD}}},
  year = 2020, note = {{\texttt{{{FIELD}}} {TOO_LONG}}},
  abstract = {{\(q\) $$q$$ @@q@@ $\text{{@@q@@}}$}}}}
"""
OWN_DELIMITERS = {"tex": {"inlineMath": [["$", "$"], ["@@", "@@"], [r"\(", r"\)"]]}}
NOTHING_SKIPPED = {"options": {"skipHtmlTags": ["script", "style"]}}
KATEX_DELIMITERS = r"""delimiters: [{left: "$", right: "$"}, {left: "@@", right: "@@"},
    {left: "\\(", right: "\\)"}, {left: "\\begin{equation}", right: "\\end{equation}"}]"""
MATHJAX3 = {"mathjax_path": (MODULES / "mathjax3/es5/tex-chtml-full.js").as_uri()}
MATHJAX4 = {"mathjax_path": (MODULES / "mathjax4/tex-chtml.js").as_uri()}
# The parts of MathJax 4 that it would fetch from the network.
OFFLINE = {
    "loader": {"paths": {"fonts": (MODULES / "@mathjax").as_uri()}},
    "options": {"menuOptions": {"settings": {"enrich": False}}},
}
SET_UPS = {
    "mathjax3": ([], MATHJAX3),
    "mathjax3-own": ([], {**MATHJAX3, "mathjax3_config": OWN_DELIMITERS | NOTHING_SKIPPED}),
    "mathjax4": ([], {**MATHJAX4, "mathjax3_config": OFFLINE}),
    "mathjax4-own": ([], {**MATHJAX4, "mathjax3_config": OFFLINE | OWN_DELIMITERS}),
    "myst": (["myst_parser"], {**MATHJAX3, "myst_enable_extensions": ["dollarmath"]}),
    "book-theme": ([], {**MATHJAX3, "html_theme": "sphinx_book_theme"}),
    "katex": (["sphinxcontrib.katex"], {}),
    "katex-own": (["sphinxcontrib.katex"], {"katex_options": KATEX_DELIMITERS}),
}
SOURCES = """async () => {
    await window.MathJax?.startup.promise;
    return window.MathJax
        ? [...MathJax.startup.document.math].map((item) => item.math)
        : [...document.querySelectorAll(".katex annotation, .katex-error")].map(
            (node) => node.textContent);
}"""


@pytest.fixture
def tab(browser):
    context = browser.new_context(offline=True)
    yield context.new_page()
    context.close()


@pytest.mark.parametrize("set_up", SET_UPS)
def test_only_vetted_formulas_are_typeset(project, tab, set_up):
    extensions, settings = SET_UPS[set_up]
    project.configure(
        "".join(f"{name} = {value!r}\n" for name, value in settings.items()),
        extensions=["sphinxcontrib_refsection", *extensions],
        style="authoryear",
    )
    own = "\n\n:math:`\\alpha`\n\n"
    listing = ".. print-bibliography::\n   :group-by: journal\n   :bibtex:"
    project.write(
        {"refs.bib": BIB},
        index=page("Book", toctree("head", "works") + own + ":ref:`on` :doc:`head` :cite:`a`"),
        head=".. _on:\n\n" + page("On :citet:`a`", ".. contents::" + own + ":footcite:`a`"),
        works=page("Works", ":fullcite:`a`" + own + listing),
    )
    if set_up == "myst":
        (project.source / "works.rst").unlink()
        listing = "```{print-bibliography}\n:group-by: journal\n:bibtex:\n```"
        project.write({"works.md": "# Works\n\n{fullcite}`a` $\\alpha$\n\n" + listing})
    output = project.build()
    assert [one for one in output.warnings if "unsafe_math" not in one] == []

    for docname, formulas in ("index", 0), ("head", 1), ("works", 2):
        tab.goto((output.folder / f"{docname}.html").as_uri())
        assert sorted(tab.evaluate(SOURCES)) == [r"\alpha"] + [r"\sqrt{c}"] * formulas
        assert tab.locator("img[src=q]").count() == 0
    assert tab.locator(".refsection-group").text_content() == TYPED
    assert TYPED in tab.locator(".refsection-reference").text_content()

    tab.goto((output.folder / "index.html").as_uri())
    tab.evaluate(SOURCES)
    tab.locator(".refsection-citation a").focus()
    tab.wait_for_selector(".refsection-card :is(mjx-container, .katex)")
    assert sorted(tab.evaluate(SOURCES)) == [r"\alpha", r"\sqrt{c}"]
