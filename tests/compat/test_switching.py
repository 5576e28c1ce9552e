"""A project that passed -W with sphinxcontrib-bibtex still does, and loses nothing."""

from importlib.metadata import requires
from pathlib import Path

import pytest
from packaging.requirements import Requirement

MIGRATION_GUIDE = (Path(__file__).parents[2] / "docs/migrating.rst").read_text("utf-8")
CONF = 'extensions = ["sphinxcontrib_refsection.compat"]\nbibtex_bibfiles = ["refs.bib"]\n'
PAGE = "T\n=\n\n:cite:`a` Total :count-bib-entries:`cited`.\n\n.. bibliography::\n"


def test_tolerated_faults_cost_nothing(project):
    bib = """@article{a
      author={Ida Ash}, title={Kelp}, journaltitle={Seas}, date={2019},
      volume=17, number=3, pages={}, doi={none}}"""
    bib = bib.replace("Kelp", r"Kelp at 20{$^\circ$} {$\rho$}")
    output = project.write({"conf.py": CONF, "index.rst": PAGE, "refs.bib": bib}).build()
    assert output.warnings == []
    text = output.html().get_text()
    assert "[Ash19] Total 1." in text
    assert "Kelp at 20° \N{GREEK SMALL LETTER RHO}. Seas, 17(3), 2019. doi:none" in text
    assert not output.html().select(".math, a[href*='doi.org']")
    assert "governs" not in output.status


BIB = "@misc{a, author={Ida Ash}, title={Kelp}, year=2019}"
BOOK = {"index.rst": "T\n=\n\n:cite:`a`\n\n.. toctree::\n\n   refs\n", "refs.bib": BIB}


def test_a_bare_list_has_a_heading_in_a_pdf_and_an_idle_style_is_mentioned(project):
    refs = ".. only:: html\n\n   Works\n   =====\n\n.. bibliography::\n"
    conf = CONF + 'refsection_style = "apa"'
    output = project.write({**BOOK, "conf.py": conf, "refs.rst": refs}).build("latex")
    assert r"\chapter*{\bibname}" in next(output.folder.glob("*.tex")).read_text("utf-8")
    assert "governs no citation" in output.status


def test_an_emptied_list_is_mentioned(project):
    conf = CONF + 'refsection_scope = "document"\nrefsection_auto_print = True'
    files = {**BOOK, "conf.py": conf, "refs.rst": "R\n=\n\n.. bibliography::\n"}
    output = project.write(files).build()
    assert output.warnings == []
    assert ":refsection: *" in output.status


def test_a_file_that_the_old_package_refused_still_warns(project):
    bib = BIB + "\n@misc{b, title={Open"
    output = project.write({"conf.py": CONF, "index.rst": PAGE, "refs.bib": bib}).build()
    assert any("refsection.bib_syntax" in warning for warning in output.warnings)


def test_reading_the_old_domains_citations_warns(project):
    hook = "lambda app, *_: app.env.get_domain('cite').citations"
    conf = CONF + f"def setup(app): app.connect('doctree-resolved', {hook})"
    output = project.write({"conf.py": conf, "index.rst": PAGE, "refs.bib": BIB}).build()
    [warning] = output.warnings
    assert "code reads 'citations'" in warning


def test_a_list_on_the_root_page_has_a_heading_in_a_pdf_only_if_it_lacks_one(project):
    def has_heading(index):
        output = project.write({"conf.py": CONF, "index.rst": index, "refs.bib": BIB}).build(
            "latex"
        )
        return r"\chapter*{\bibname}" in next(output.folder.glob("*.tex")).read_text("utf-8")

    assert has_heading(PAGE)
    assert not has_heading(PAGE.replace(".. bib", "Works\n-----\n\n.. bib"))


def test_faults_that_are_new_to_the_old_packages_users_are_only_mentioned(project):
    bib = r"""@thesis{a, author={Ida Ash; Li Berg}, title={Kelp 海 JosÃ©}, date={2019}, type={PhD},
      institution={Lake University}, note={See \cite{none}}}
      book{lost, title = {No sign},
      }"""
    output = project.write({"conf.py": CONF, "index.rst": PAGE, "refs.bib": bib}).build("latex")
    assert output.warnings == []
    for mention in ("between names", "UTF-8 twice", "lacks '@'", "pdflatex"):
        assert mention in output.status


def test_footnotes_with_no_footbibliography_end_the_page(project):
    """sphinxcontrib-bibtex printed a mark that led nowhere."""
    index = "T\n=\n\nKelp :footcite:`a`.\n"
    output = project.write({"conf.py": CONF, "index.rst": index, "refs.bib": BIB}).build()
    assert (output.texts(".footnote p"), output.broken_links()) == (["Ida Ash. Kelp. 2019."], [])


def test_automatic_ids_do_not_depend_on_the_bib_file_and_a_label_keeps_a_link(project):
    parts = "Limits\n------\n\n:cite:`a`\n\nLimits\n------\n\n.. _kept:\n\nLimits\n------\n\n"
    files = {"conf.py": CONF, "index.rst": f"T\n=\n\n{parts}.. bibliography::\n"}

    def ids(bib, into):
        html = project.write({**files, "refs.bib": bib}).build(into=into).html()
        return [section["id"] for section in html.select("section")]

    assert ids(BIB, "one") == ids("", "two") == ["t", "limits", "id1", "kept"]
    assert "the automatic ids of sections" in MIGRATION_GUIDE


def test_the_manual_names_what_only_the_old_package_installs():
    def names(package):
        return {Requirement(line).name for line in requires(package) if "extra ==" not in line}

    lost = names("sphinxcontrib-bibtex") - names("sphinxcontrib_refsection")
    assert "pybtex-docutils" in lost
    plugins = [name for name in lost if name.startswith("pybtex")]
    assert [name for name in plugins if name not in MIGRATION_GUIDE] == []


def test_an_old_style_that_our_lists_do_not_follow_is_mentioned(project):
    conf = CONF + 'bibtex_reference_style = "author_year"\n'
    files = {**BOOK, "conf.py": conf, "refs.rst": "R\n=\n\n.. bibliography::\n"}
    assert "does not apply" not in project.write(files).build().status
    output = project.write({"refs.rst": "R\n=\n\n.. print-bibliography::\n"}).build()
    assert output.warnings == [] and "bibtex_reference_style does not apply" in output.status


OWN_STYLE = """
from pybtex.plugin import register_plugin
from pybtex.style.formatting.plain import Style
from pybtex.style.sorting import BaseSortingStyle

class NoDrafts(BaseSortingStyle):
    def sort(self, works):
        return [work for work in works if "draft" not in work.fields]

own = type("Own", (Style,), {"default_sorting_style": NoDrafts})
register_plugin("pybtex.style.formatting", "no-drafts", own, force=True)
bibtex_default_style = "no-drafts"
"""


@pytest.mark.parametrize(
    ("directive", "setting"),
    [("bibliography", ""), ("print-bibliography", "refsection_style = 'pybtex:no-drafts'")],
)
def test_style_made_with_type_may_leave_out_a_work(project, directive, setting):
    bib = BIB + "@misc{b, author={Al Abel}, title={Draft}, draft={yes}}"
    index = f"T\n=\n\n:cite:`a` :cite:`b`\n\n.. {directive}::\n"
    files = {"conf.py": CONF + OWN_STYLE + setting, "index.rst": index, "refs.bib": bib}
    output = project.write(files).build()
    assert output.lists() == [["[1] a"]]
    assert output.citations() == ["[1]", "[?b?]" if directive == "bibliography" else "[Abe]"]
    [warning] = output.warnings
    assert "'b'" in warning and "not_printed" in warning


def test_names_before_a_footnote_get_smart_quotes(project):
    files = {"index.rst": "T\n=\n\n:footcite:t:`a`\n", "refs.bib": BIB.replace("Ash", "O'Ash")}
    project.write({"conf.py": CONF, **files})
    assert project.build().citations() == ["O’Ash[1]"]
    assert project.build(into="plain", smartquotes=False).citations() == ["O'Ash[1]"]


def test_only_the_old_lists_have_docutils_classes(project):
    index = PAGE + "\n.. refsection::\n\n:cite:`a`\n\n.. print-bibliography::\n"
    output = project.write({"conf.py": CONF, "index.rst": index, "refs.bib": BIB}).build()
    assert output.texts(".refsection-label") == ["[Ash19]", "[1]"]
    assert output.texts("div.citation > span.label") == ["[Ash19]"]
