"""Roles that vary a form, the role for any field, and a style's own forms."""

import pytest
from sphinxtools import page

from sphinxcontrib_refsection.styles.foreign.csl.pandoc import find_pandoc

needs_pandoc = pytest.mark.skipif(not find_pandoc(), reason="not installed: pandoc")

BIB = r"""
@book{berg, author={Olaf van Berg}, title={Wrack}, publisher={Heron}, year=2001}
@article{many, author={Ida Ash and Li Cruz and Pia Orr}, title={Kelp}, journal={Seas}, year=2019,
  month=apr, pages={1--9}, address={Oslo and Brno}, award={\emph{Best} paper}, doi={10.5555/x}}
"""
LIST = "\n\n.. print-bibliography::\n"


@pytest.fixture
def build(project):
    def run(text, code="", **settings):
        project.configure(code, **settings)
        return project.write({"refs.bib": BIB}, index=page("Shore", text + LIST)).build()

    return run


@pytest.mark.parametrize(
    ("style", "printed"),
    [
        ("apa", "Van Berg (2001)|Ash, Cruz, and Orr (2019)|(Ash, Cruz, & Orr, 2019)|Ash et al."),
        ("numeric", "Berg [1]|Ash, Cruz, and Orr [2]|[2]|Ash et al."),
        pytest.param(
            "csl:apa",
            "Berg (2001)|Ash, Cruz, and Orr (2019)|(Ash, Cruz, & Orr, 2019)|Ash et al.",
            marks=needs_pandoc,
        ),
        pytest.param(
            "csl:ieee", "Berg [1]|Ash, Cruz, and Orr [2]|[2]|Ash et al.", marks=needs_pandoc
        ),
        ("pybtex:unsrt", "Berg [1]|Ash, Cruz, and Orr [2]|[2]|Ash et al."),
    ],
)
def test_the_spellings_of_sphinxcontrib_bibtex(build, style, printed):
    output = build(
        ":cite:ct:`berg` :cite:ts:`many` :cite:ps:`many` :cite:author:`many`", style=style
    )
    assert (output.citations(), output.warnings) == (printed.split("|"), [])


def test_capital_and_all_names_together(build):
    output = build(":cite:cts:`berg` :cite:cts:`many`", style="apa")
    assert output.warnings == []
    assert output.citations() == ["Van Berg (2001)", "Ash, Cruz, and Orr (2019)"]


def test_they_have_the_settings_of_their_forms(build):
    options = {"use_prefix": True, "forms": {"t": {"left": "<", "right": ">"}}}
    output = build(":cite:ct:`berg` :cite:t:`berg`", options=options)
    assert output.citations() == ["Van Berg <1>", "van Berg <1>"]


def test_they_work_in_a_refsection_under_compat(project):
    conf = "extensions = ['sphinxcontrib_refsection.compat']\nbibtex_bibfiles = ['refs.bib']"
    text = (
        ".. refsection::\n   :style: apa\n\n:cite:ct:`berg` :cite:ts:`many` :cite:field:doi:`many`"
    )
    project.write({"conf.py": conf, "refs.bib": BIB}, index=page("S", text + LIST))
    assert project.build().citations() == [
        "Van Berg (2001)", "Ash, Cruz, and Orr (2019)", "10.5555/x",
    ]  # fmt: skip


FIELDS = {
    "journal": "Seas",
    "Title": "Kelp",
    "author": "Ida Ash, Li Cruz, and Pia Orr",
    "year": "2019",
    "month": "April",
    "date": "April 2019",
    "pages": "1–9",
    "address": "Oslo and Brno",
    "award": "Best paper",
}


def test_any_field(build):
    output = build(" ".join(f":cite:field:{name}:`many`" for name in FIELDS))
    assert (output.citations(), output.warnings) == (list(FIELDS.values()), [])
    assert output.texts(".refsection-citation em") == ["Best"]


def test_any_field_in_markdown(project):
    project.configure(extensions=["sphinxcontrib_refsection", "myst_parser"], auto_print=True)
    files = {"refs.bib": BIB, "index.md": "# S\n\n{cite:field:Journal}`many`"}
    assert project.write(files).build().citations() == ["Seas"]


def test_a_field_that_the_entry_lacks(build):
    [warning] = build(":cite:field:edition:`berg`").warnings
    assert "refs.bib:2: WARNING: entry 'berg' has no edition" in warning


OWN = """
    def citation(works, form, settings):
        return None if form == "idle" else f"<{form} {dict(settings)}>"
    forms = {"shout": {}, "idle": {}, "p": {"tone_of_voice": "low"}}
    refsection_options = {"format_citation": citation, "forms": forms}
"""


def test_a_styles_own_forms_and_settings(build):
    text = ".. role:: loud(cite)\n   :tone-of-voice: high\n\n"
    output = build(text + ":cite:shout:`berg` :loud:`berg` :cite:`berg` :cite:idle:`berg`", OWN)
    assert (output.citations(), output.warnings) == (
        ["<shout {}>", "<p {'tone_of_voice': 'high'}>", "<p {'tone_of_voice': 'low'}>", "[1]"],
        [],
    )


def test_undeclared_forms_and_settings_are_reported_as_typos(build):
    text = ".. role:: loud(cite)\n   :tone-of-vice: high\n\n:cite:shoutt:`berg` :loud:`berg`"
    output = build(text, OWN)
    assert output.citations() == ["<p {'tone_of_voice': 'low'}>"] * 2
    assert [line.partition("WARNING: ")[2] for line in output.warnings] == [
        "unknown citation form 'shoutt'; did you mean 'shout'? [refsection.option]",
        "unknown option 'tone-of-vice'; did you mean 'tone-of-voice'? [refsection.option]",
    ]


def test_only_a_style_with_format_citation_has_any(build):
    [warning] = build(":cite:`berg`", options={"forms": {"shout": {}}}).warnings
    assert "unknown form 'shout'" in warning


def test_a_capital_spares_names_that_are_meant_to_have_none(project):
    bib = "@book{a, author={{eBay}}, title={A}} @book{b, author={G {'t Hooft}}, title={B}}"
    project.write({"refs.bib": bib}, index=page("S", ":cite:ct:`a` :cite:ct:`b`" + LIST))
    assert project.build().citations() == ["eBay [1]", "’t Hooft [2]"]


def test_a_field_that_cites_has_the_label(project):
    bib = r"@book{a, title={A}, note={see \cite{b}}} @book{b, title={B}}"
    project.write({"refs.bib": bib}, index=page("S", ":cite:field:note:`a`" + LIST))
    output = project.build()
    assert (output.citations(), output.broken_links()) == (["see [2]"], [])
    assert not output.html().select("a a")


def test_a_form_with_a_capital_could_never_be_asked_for(build):
    code = "refsection_options = {'format_citation': lambda *_: None, 'forms': {'Loud': {}}}"
    [warning] = build(":cite:`berg`", code).warnings
    assert "write 'Loud' in lower case" in warning


@needs_pandoc
def test_a_csl_style_keeps_the_particle_of_an_entry_that_asks_for_it(project):
    project.configure(style="csl:apa")
    bib = "@book{b, author={Olaf van Berg}, title={Wrack}, year=2001, options={useprefix}}"
    project.write({"refs.bib": bib}, index=page("S", ":cite:t:`b` :cite:ct:`b`" + LIST))
    assert project.build().citations() == ["van Berg (2001)", "Van Berg (2001)"]
