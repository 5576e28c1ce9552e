"""Where footnote marks and raised numbers stand among words and punctuation."""

import re

import pytest
from sphinxtools import page, text_of, toctree

BIB = """
@book{a, author={Ida Ash}, title={Tides}, year=2020}
@book{b, author={Berg and Cruz and Dahl and Eze}, title={Mud\\textsuperscript{2}}, year=2019}
"""
NOTES = "biblatex-verbose"
RAISED = {"superscript": True}
IN_NOTES = {
    "turn [@a].": "turn.^",
    "turn[@a], and": "turn,^ and",
    "turn\n[@a]; so": "turn;^ so",
    "turn&nbsp;[@a].": "turn.^",
    "turn [@a] and": "turn^ and",
    "turn [@a]?! So": "turn?!^ So",
    "turn [@a]... so": "turn…^ so",
    '"They turn [@a]." So': "“They turn.”^ So",
    '"They turn [@a]", so': "“They turn”,^ so",
    '"They turn" [@a].': "“They turn”.^",
    '"Why?" [@a].': "“Why?”^",
    "mud etc. [@a]. So": "mud etc.^ So",
    "*mud etc.* [@a].": "mud etc.^",
    "*mud* [@a].": "mud.^",
    "turn [@a] [@b].": "turn.^^",
    "turn [@a], [@b].": "turn.^^",
    "(they turn [@a]).": "(they turn^).",
    "turn [@a]—or not": "turn^—or not",
    "Ash [@a]'s mud": "Ash^’s mud",
    "so says @a.": "so says Ash.^",
    "so say @b.": "so say Berg et al.^",
    "turn {cite}`a`.": "turn.^",
    "turn {footcite}`a`.": "turn^.",
    "so says {footcite:t}`a`.": "so says Ash^.",
    "潮 [@a]。下": "潮。^下",
    "[@a] opens": "^ opens",
}


def paragraphs(project, typed, style, code="", **options):
    project.configure(
        code,
        extensions=["sphinxcontrib_refsection", "myst_parser"],
        style=style,
        options=options,
        pandoc_citations=True,
    )
    text = "\n\n".join(["# Shore", *typed, "```{print-bibliography}\n```"])
    html = project.write({"refs.bib": BIB, "index.md": text}).build().html("index")
    for mark in html.select(".footnote-reference"):
        mark.replace_with("^")
    for raised in html.select("sup"):
        raised.replace_with(f"^{raised.get_text()}")
    return [text_of(paragraph) for paragraph in html.select("section > p")]


def test_a_mark_joins_its_word_and_follows_the_punctuation(project):
    assert dict(zip(IN_NOTES, paragraphs(project, IN_NOTES, NOTES), strict=True)) == IN_NOTES


@pytest.mark.parametrize(
    ("style", "code", "options", "expected"),
    [
        ("numeric", "", {}, "“turn” [1]."),
        ("numeric", "", RAISED, "“turn”^1."),
        ("numeric", "", {**RAISED, "notes_after_punctuation": True}, "“turn”.^1"),
        (NOTES, "", {"notes_after_punctuation": False}, "“turn”^."),
        (NOTES, "", {"punctuation_in_quotes": True}, "“turn.”^"),
        (NOTES, "language = 'fr'", {}, "“turn”^."),
        (NOTES, "language = 'fr'", {"notes_after_punctuation": True}, "“turn”.^"),
    ],
)
def test_the_style_and_the_language_decide(project, style, code, options, expected):
    assert paragraphs(project, ["“turn” [@a]."], style, code, **options) == [expected]


def test_raised_numbers_do_not_run_together_and_a_title_is_no_mark(project):
    typed = ["turn [@a] [@b].", "see {cite:title}`b`."]
    found = paragraphs(project, typed, "numeric", **RAISED, notes_after_punctuation=True)
    assert found == ["turn.^1^,^2", "see Mud^2."]


def test_rest_in_text_and_latex(project):
    text = "Turn\n:cite:`a`. Ebb\\ :cite:`a`\\ , so :cite:`a` :cite:`b`!"
    project.configure("project = 'p'", style=NOTES).write({"refs.bib": BIB}, index=page("S", text))
    assert "Turn.[1] Ebb,[2] so![3][4]" in project.build("text").file("index.txt")
    tex = re.sub(
        r"(?s)\\begin\{footnote\}.*?\\end\{footnote\}", "^", project.build("latex").file("p.tex")
    )
    tex = re.sub(r"\\DUrole\{[\w-]*\}|[{}]|%\n", "", tex)
    assert r"Turn.^ Ebb,^ so!^$^\text,$^" in tex


def test_copies_of_a_heading_follow_a_change_of_style(project):
    index = page("Book", ":ref:`one`\n" + toctree("one") + "\n.. print-bibliography::")
    one = ".. _one:\n\n" + page("Tides :cite:`a`, again")
    project.write({"refs.bib": BIB}, index=index, one=one)
    for style, title in ((NOTES, "Tides, again"), ("numeric", "Tides [1], again")):
        output = project.configure(style=style).build()
        assert output.texts(".toctree-wrapper a") == output.texts(".std-ref") == [title]


def test_the_roles_of_sphinxcontrib_bibtex_stay_as_they_are(project):
    project.configure(
        "bibtex_bibfiles = ['refs.bib']", extensions=["sphinxcontrib_refsection.compat"]
    )
    text = page("S", "Turn :footcite:`a`.\n\n.. footbibliography::")
    output = project.write({"refs.bib": BIB}, index=text).build()
    assert output.texts("section > p") == ["Turn [1]."]
