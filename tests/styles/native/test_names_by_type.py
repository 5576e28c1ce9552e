"""Collaborations, options for the names of one entry type, and the spelling of layouts."""

import pytest
from sphinxtools import page
from styletools import Run, styled

from sphinxcontrib_refsection.styles.protocol import Citation, cited_work
from sphinxcontrib_refsection.text.rich import EMPTY

KELP = """@article{k, author={Ash, Ida and others}, collaboration={KELP}, title={Fronds},
  journal={Fen Letters}, year=2021}"""


@pytest.mark.parametrize(
    ("style", "start"),
    [
        ("numeric", "Ida Ash et al. (KELP). “Fronds”"),
        ("apa", "Ash, I., et al. (KELP). (2021)"),
        ("ieee", "I. Ash et al. (KELP), “Fronds"),
        ("iso690", "ASH, Ida, et al. (KELP). Fronds"),
        ("biblatex-numeric", "Ida Ash et al. “Fronds”"),
    ],
)
def test_a_collaboration_follows_the_names(style, start):
    assert Run(KELP, style).reference()[: len(start)] == start


def test_a_collaboration_is_printed_once():
    own = KELP.replace("Ash, Ida and others", "{The KELP Collaboration}")
    assert Run(own).reference().startswith("The KELP Collaboration. “Fronds”")
    assert Run(KELP, additional_fields=["collaboration"]).reference().endswith("(2021). KELP.")
    assert "KELP" not in Run(KELP, suppress_fields=["collaboration"]).reference()


@pytest.mark.parametrize("style", ["authoryear", "apa", "iso690-authoryear"])
def test_a_collaboration_stands_in_for_missing_names(style):
    run = Run(KELP.replace("author={Ash, Ida and others},", ""), style)
    assert (run.cite("k", "t"), run.reference()[:6]) == ("KELP (2021)", "KELP. ")


BOTH = """@article{a, author={Ida Ash and Li Cruz}, title={Kelp}}
@book{b, author={Ida Ash and Li Cruz}, title={Fens}}
@phdthesis{c, author={Ida Ash}, title={Silt}}"""


def names(**options):
    return [one.partition(" “")[0].partition(" Fens")[0] for one in Run(BOTH, **options).references]


def test_name_options_for_one_type():
    formats = {"article.author": "{family}, {initials}", "thesis.*": "{family}"}
    assert names(name_format=formats) == ["Ash, I. and Cruz, L.", "Ida Ash and Li Cruz.", "Ash."]
    assert names(max_names={"Book.Author": 1})[:2] == ["Ida Ash and Li Cruz.", "Ida Ash et al."]
    run = Run(BOTH, max_names={"article.cite": 1})
    assert (run.cite("a", "name"), run.cite("b", "name")) == ("Ash et al.", "Ash and Cruz")


def test_a_slip_in_such_a_key():
    with pytest.raises(ValueError, match="'autor'; did you mean 'author'"):
        Run(BOTH, max_names={"article.autor": 1})


def test_field_names_ignore_case_in_layouts():
    def layout(e):
        assert e.has("Address") and "ISBN" in e.reference.fields
        plain = e.text("Address"), e.reference.text("ISBN"), e.field("Year"), e.field("Edition")
        return e.commas(e.lead("Author"), e.title("Title"), e.by("Editor"), *plain)

    bib = """@book{a, Author={Ida Ash}, Title={Fens}, Editor={Li Cruz}, Address={Oslo}, ISBN={80-1},
      year=1996, edition=2}"""
    run = Run(bib, layouts=layout)
    assert run.reference() == "Ida Ash, Fens, edited by Li Cruz, Oslo, 80-1, 1996, 2nd edition."


def test_a_misspelt_type_in_layouts_gets_a_hint(project):
    code = "refsection_options = {'layouts': dict.fromkeys(['artcle', 'talk', 'books'], str)}"
    project.configure(code, auto_print=True).write({"refs.bib": BOTH + "@books{d, title={D}}"})
    [warning] = project.write(index=page("S", ":cite:`a`")).build().warnings
    assert warning.startswith("conf.py:4:") and "'artcle'" in warning and "'article'?" in warning


CHAPTER = """@incollection{a, author={Ida Ash and Li Cruz}, title={Loam}, booktitle={Soils},
  editor={Pia Orr}, year=2000}"""


@pytest.mark.parametrize("name", ["biblatex-verbose", "authoryear", "apa", "ieee", "iso690"])
def test_names_have_one_format_in_citations_and_another_in_lists(name):
    formats = {"cite": "{given} {family}", "list": "{family} ({given})"}
    run = Run(CHAPTER, name, name_format=formats, given_initials=False, format_family="plain")
    for given, family in (("Ida", "Ash"), ("Li", "Cruz"), ("Pia", "Orr")):
        assert f"{given} {family}" in run.cite("a", "foot")
        assert f"{family} ({given})" in run.reference()


@pytest.mark.parametrize("name", ["biblatex-verbose", "apa", "iso690"])
def test_a_format_for_citations_or_lists_leaves_the_other_alone(name):
    bib = CHAPTER.replace("Li Cruz", "Cruz, Jr., Li")
    usual = Run(bib, name)
    assert Run(bib, name, name_format={"cite": "{f}"}).reference() == usual.reference()
    assert Run(bib, name, name_format={"list": "{f}"}).cite("a", "foot") == usual.cite("a", "foot")


def test_a_field_wins_over_list_but_not_over_cite():
    formats = {"incollection.cite": "{f}!", "list": "{f}?", "editor": "{family}"}
    run = Run(CHAPTER, name_format=formats)
    assert run.reference() == "A? and C? “Loam”. In: Soils. Edited by Orr. 2000."
    assert run.cite("a", "full") == "A! and C! “Loam”. In: Soils. Edited by O! 2000"


@pytest.mark.parametrize(
    ("name", "printed"),
    [
        ("Olaf van Berg", "Berg (Olaf van)"),
        ("Ida Ash", "Ash (Ida)"),
        ("van Berg", "Berg (van)"),
        ("Plato", "Plato"),
    ],
)
def test_brackets_around_several_parts_of_a_name_stay_in_pairs(name, printed):
    bib = f"@book{{a, author={{{name}}}, title={{T}}}}"
    run = Run(bib, name_format={"list": "{family} ({given} {prefix})"})
    assert run.reference() == f"{printed}. T."


def test_a_short_note_has_the_font_of_the_full_one():
    run = Run(CHAPTER, "biblatex-verbose", lang="fr")
    again = cited_work("a", run.labelled["a"], EMPTY, EMPTY, False, "repeated")
    [note] = run.formatter.citations([Citation((again,), "foot")])
    assert styled(note, "smallcaps") == ["Ash", "Cruz"] and "Soils" not in str(note)


def test_a_verbose_note_has_as_many_names_as_a_citation():
    """BibLaTeX prints this with ``maxbibnames=99``."""
    bib = CHAPTER.replace("Li Cruz", "Li Cruz and Al Ng and Bo Brook")
    run = Run(bib, "biblatex-verbose", max_names={"list": 99})
    assert run.cite("a").startswith("Ida Ash et al. “Loam”.")
    assert run.reference().startswith("Ash, Ida, Li Cruz, Al Ng, and Bo Brook. “Loam”.")
