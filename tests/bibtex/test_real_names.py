"""Names as people and exporters really type them."""

import pytest
from bibtools import entry, problems_of
from styletools import Run, styled


def read(typed):
    reference = entry(f"title = {{T}},\nauthor = {{{typed}}}")
    names = reference.names("author")
    people = "; ".join(f"{name.family}/{name.given_initials}" for name in names)
    return people + " +" * names.others, problems_of(reference)


@pytest.mark.parametrize(
    ("typed", "people", "cause"),
    [
        ("Ash, Ruth; Berg, Li", "Ash/R.; Berg/L.", "';' between names"),
        ("Ruth Ash; Li Berg", "Ash/R.; Berg/L.", "';' between names"),
        ("Ash RA; Berg L", "Ash/R. A.; Berg/L.", "';' between names"),
        ("Ruth Ash & Li Berg", "Ash/R.; Berg/L.", "'&' between names"),
        (r"Ash, R. \& Berg, L.", "Ash/R.; Berg/L.", "'&' between names"),
        (r"Ash, R., Berg, L., \& Cruz, J.", "Ash/R.; Berg/L.; Cruz/J.", "'&' between names"),
        (r"Salt \& Sand", "Salt & Sand/", "braces round an organisation"),
        ("Ruth Ash, Li Berg, Jo Cruz", "Ash/R.; Berg/L.; Cruz/J.", "commas between names"),
        ("Ruth Ash, Li Berg, and Jo Cruz", "Ash/R.; Berg/L.; Cruz/J.", "commas between names"),
        ("R. Ash, L. Berg and J. Cruz", "Ash/R.; Berg/L.; Cruz/J.", "commas between names"),
        ("Ash R, Berg L, Cruz J", "Ash/R.; Berg/L.; Cruz/J.", "commas between names"),
        ("Ash R, Berg LM", "Ash/R.; Berg/L. M.", "commas between names"),
        ("Ash, R., Berg, L.", "Ash/R.; Berg/L.", "commas between names"),
        ("Ash, Berg, Cruz", "Ash, Berg, Cruz/", "too many commas"),
        ("林海草，秦小雨", "林海草/; 秦小雨/", "'，' between names"),
    ],
)
def test_names_that_are_not_joined_by_and_are_read_and_warned_of(typed, people, cause):
    found, [problem] = read(typed)
    assert found == people
    assert (problem.kind, problem.location.line) == ("bib_syntax", 3)
    assert cause in problem.message


@pytest.mark.parametrize(
    ("typed", "people"),
    [
        (r"Ash, R. \emph{et al.}", "Ash/R. +"),
        ("Ash, R., et. al.", "Ash/R. +"),
        ("Ruth Ash and et al", "Ash/R. +"),
        ("Ruth Ash and {et al.}", "Ash/R. +"),
        ("Janet Al and Ana Etal-Berg", "Al/J.; Etal-Berg/A."),
        (r"{Salt \& Sand; Sons} and AT\&T", None),
        ("M&uuml;ller, J&ouml;rg", "Müller/J."),
        ("García Soto, Ana María", "García Soto/A. M."),
        ("St. John, Mary Ann", "St. John/M. A."),
        ("Ash, Jr., Ruth and Berg, III, Li and Melo, Filho, Rui", "Ash/R.; Berg/L.; Melo/R."),
        ("Ash, Ruth, and Berg, Li", "Ash/R.; Berg/L."),
        ("Ash R. A. and Иванов И.И.", "Ash/R. A.; Иванов/И. И."),
        ("Ash RA and van Berg L", "Ash/R. A.; Berg/L."),
        ("Ash, RA and BERG, LI", "Ash/R. A.; BERG/L."),
        ("Min{-}Jun Seo", "Seo/M.-J."),
        (r"{de Vik}, {\relax A. Th. M}", "de Vik/A. Th. M."),
        (r"Ash, {\relax Th}omas", "Ash/Th."),
        ("Ruth Ash, Li Berg", "Ruth Ash/L. B."),
        (r"Heron\ design\ team", "Heron design team/"),
        (r"J.\ R.\ Ash and Rafa\l\ Berg", "Ash/J. R.; Berg/R."),
        (r"Ann M$^c$Nab", "McNab/A."),
    ],
)
def test_sound_names_give_no_warning(typed, people):
    assert read(typed) == (people or "Salt & Sand; Sons/; AT&T/", [])


def book(author, key="k", more="year = 2021"):
    return f"@book{{{key}, author = {{{author}}}, title = {{Wrack}}, publisher = {{H}}, {more}}}"


@pytest.mark.parametrize(
    "style", ["numeric", "biblatex-authoryear", "apa", "ieee", "iso690", "simple", "pybtex:plain"]
)
def test_east_asian_names_stay_whole_with_the_family_name_first(style):
    reference = Run(book("林, 海草 and 山田 太郎 and 김, 민준"), style).reference()
    assert reference.startswith("林海草")
    assert "山田太郎" in reference
    assert "김민준" in reference


def test_east_asian_name_is_one_person_however_it_is_typed():
    run = Run(book("林, 海草", "a") + book("林海草", "b"), "apa")
    assert run.cite("a, b") == "(林海草, 2021a, 2021b)"


MARKED = book(
    r"Ash*, Ida and Berg$^{*}$, Olaf and Pia Orr$^\dagger$ and Eng\textsuperscript{1,2}, Bo"
)


def test_marks_are_raised_and_are_no_part_of_a_name():
    run = Run(MARKED, bold_names=["Ida Ash"])
    assert run.reference().startswith("Ida Ash*, Olaf Berg*, Pia Orr†, and Bo Eng1,2.")
    assert styled(run.body(), "superscript") == ["*", "*", "†", "1,2"]
    assert styled(run.body(), "strong") == ["Ida Ash"]


@pytest.mark.parametrize(
    ("style", "cited"), [("apa", "(Li, 2021a, 2021b)"), ("pybtex:alpha", None)]
)
def test_marks_count_for_no_label(style, cited):
    run = Run(book("Li*, Ida", "a") + book("Li, Ida", "b"), style)
    assert run.cite("a, b") == (cited or "[Li21a, Li21b]")
    assert styled(run.body("a"), "superscript") == ["*"]


def test_useprefix_inside_one_name():
    bib = book("family=Berg, given=Olaf, prefix=van den, useprefix=true", "berg", "date = 2018")
    bib += book("Pia Orr", "orr")
    run = Run(bib, "biblatex-authoryear")
    assert run.keys == ["orr", "berg"]
    assert run.cite("berg") == "(van den Berg 2018)"
    assert run.reference("berg").startswith("Van den Berg, Olaf")
    assert Run(bib, "alphabetic").cite("berg") == "[vdBer18]"


def test_prefix_and_family_name_sort_as_one_word():
    names = {"c": "van Dorrel, Jaap", "a": "van der Moorkamp, Gerda", "b": "Vanbrook, Tess"}
    bib = "".join(book(name, key) for key, name in names.items())
    assert Run(bib, "biblatex-authoryear", use_prefix=True).keys == ["a", "b", "c"]


@pytest.mark.parametrize(
    ("style", "one", "other", "cited"),
    [
        ("biblatex-authoryear", "Ash, P.B.", "Ash, P. B.", "(Ash 2019; Ash 2011)"),
        ("apa", "Ash, P.B.", "Ash, P B", "(Ash, 2011, 2019)"),
        ("apa", "W. Ash", "Wolfram Ash", "(Ash, 2011, 2019)"),
    ],
)
def test_one_person_typed_in_two_ways(style, one, other, cited):
    run = Run(book(one, "new", "year = 2019") + book(other, "old", "year = 2011"), style)
    assert (run.keys, run.cite("new, old")) == (["old", "new"], cited)


def test_pybtex_styles_get_the_names_as_we_read_them():
    run = Run(book("Ash, Ruth; Min{-}Jun Seo et al."), "pybtex:plain")
    assert run.reference().startswith("Ruth Ash, Min-Jun Seo, and others.")


@pytest.mark.parametrize("style", ["numeric", "apa", "ieee", "iso690", "simple"])
@pytest.mark.parametrize("assignee", ["Northern Weir Works Limited", "Salt and Sand, Inc."])
def test_assignee_is_an_organisation(style, assignee):
    bib = f"@patent{{p, author={{Pia Orr}}, title={{Lock}}, assignee={{{assignee}}}, number=12}}"
    run = Run(bib, style)
    assert assignee in run.reference()
    assert run.entry_problems("p") == []
    assert style == "numeric" or "Patent" in run.reference()


@pytest.mark.parametrize(
    ("style", "cited", "reference"),
    [
        ("alphabetic", "[ISO09]", "ISO. Units. 2009."),
        ("numeric", "[1]", "ISO. Units. 2009."),
        ("authoryear", "(ISO 2009)", "ISO. Units. 2009."),
        ("apa", "(ISO, 2009)", "ISO. (2009). Units."),
        ("iso690-authoryear", "(ISO, 2009)", "ISO. Units. 2009."),
        ("biblatex-authoryear", "(Units 2009)", "Units (2009)."),
    ],
)
def test_key_stands_in_where_there_is_no_name(style, cited, reference):
    run = Run("@manual{k, key={ISO}, title={Units}, year=2009}", style)
    assert (run.cite("k"), run.reference()) == (cited, reference)
