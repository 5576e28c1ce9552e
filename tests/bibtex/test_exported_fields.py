"""Fields as exporters and babel's users write them."""

import pytest
from bibtools import all_problems, entry, library, problems_of
from styletools import Run


@pytest.mark.parametrize(
    "typed",
    [
        "x${<}$3${>}$y", "x{$<$}3{$>$}y", "x$<3>$y", "x$ < $3$ > $y", r"x\(<\)3\(>\)y",
        r"x$\mathrm{<}$3$\mathrm{>}$y", r"x${\less}$3${\greater}$y", r"x$\langle 3\rangle$y",
        r"x$\left<3\right>$y", r"x\ensuremath{<}3\ensuremath{>}y", r"x$\textless{}$3$\gt$y",
    ],
)  # fmt: skip
def test_mathematics_in_a_doi(typed):
    work = entry(f"doi = {{10.5555/{typed}}}")
    assert (work.doi_url, problems_of(work)) == ("https://doi.org/10.5555/x%3C3%3Ey", [])


def test_other_signs_in_a_doi():
    assert entry(r"doi = {10.5555/a$_{2}$b{CO}$\mathsemicolon$2$-$\#}").doi == "10.5555/a_2bCO;2-#"
    [problem] = problems_of(entry(r"doi = {10.5555/a$\prec$b}"))
    assert "LaTeX in its doi" in problem.message


@pytest.mark.parametrize("rest", ["?$top=1&$skip=2", "$file/$a", "a$b$c", "$/a/$"])
def test_an_address_keeps_its_own_dollar_signs(rest):
    assert entry(f"url = {{https://example.org/{rest}}}").url == f"https://example.org/{rest}"


def test_a_second_address_of_any_kind_is_left_out():
    assert entry("url = {https://example.org/a papers://b/c}").url == "https://example.org/a"


@pytest.mark.parametrize(
    ("typed", "more", "printed"),
    [
        ('Северо"=западный берег "--- очерк', "", "Северо-западный берег — очерк"),
        ('Дом <<Цапля>>, 2"~й', "", "Дом «Цапля», 2-й"),
        ('"<Дом "`Цапля"\'">', "", "«Дом „Цапля“»"),
        ('<<Wi"=Fi>>', "langid = {russian}", "«Wi-Fi»"),
        (r'"Дом"-музей G\"odel', "", '"Дом"-музей Gödel'),
        ('a << b, "c"=d', "", 'a << b, "c"=d'),
    ],
)
def test_russian_shorthands(typed, more, printed):
    assert entry(f"title = {{{typed}}}, {more}").plain("title") == printed


def test_russian_shorthands_leave_formulas_and_addresses_alone():
    work = entry('title = {Дом $a<<b$ <<в>>}, url = {https://example.org/?"=1}')
    assert work.fields["title"] == "Дом $a<<b$ «в»"
    assert work.fields["url"].endswith('"=1')


@pytest.mark.parametrize(
    "name", ["family=Holm, given=Ida, prefix=van useprefix=false", "family=Holm given=Ida"]
)
def test_an_extended_name_that_lacks_a_comma(name):
    [problem] = problems_of(entry(f"author = {{{name}}}"))
    assert "comma" in problem.message


def test_an_entry_that_is_closed_early_and_has_no_last_brace():
    database = library("@book{a,\n title = {S}},\n note = {N},\n year = 1,\n\n@book{b, year = 2}")
    [problem] = all_problems(database)
    assert (problem.location.line, database.keys()) == (2, ["a", "b"])
    assert "ends before its last fields" in problem.message


@pytest.mark.parametrize("style", ["biblatex-verbose", "numeric", "ieee"])
@pytest.mark.parametrize("code", ["en", "de-DE", "EN", "Eng", "zh_CN", "tlh", "eng, ger"])
def test_a_language_code_is_not_printed(style, code):
    bibtex = "@book{a, title = {Kelp}, year = 2020, language = {%s}}"
    assert Run(bibtex % code, style, lang="fr").reference() == (
        Run(bibtex % "", style, lang="fr").reference()
    )


def test_the_name_of_a_language_is_printed():
    assert "Ewe" in Run("@book{a, title = {Kelp}, language = {Ewe}}").reference()


@pytest.mark.parametrize("style", ["authoryear", "apa", "ieee", "iso690"])
def test_an_arxiv_number_is_printed_once(style):
    bibtex = """@article{a, title = {Clay}, journal = {arXiv:2101.99999 [cs]}, year = 2021,
        eprint = {2101.99999}, archiveprefix = {arXiv}}"""
    assert Run(bibtex, style).reference().count("2101.99999") == 1


def test_a_patent_with_a_nationality_says_that_it_is_one():
    bibtex = "@patent{a, title = {Gate}, nationality = {Dutch}, number = {4711}}"
    assert "Dutch patent 4711" in Run(bibtex, short_terms=False).reference()


@pytest.mark.parametrize(
    ("project", "own", "is_lowered"),
    [
        ("de", "", False),
        ("fi", "", False),
        ("ja", "", False),
        ("en", "de", False),
        ("de", "en-GB", True),
        ("de", "English and German", True),
        ("en_GB", "", True),
    ],
)
def test_apa_lowers_only_titles_that_are_known_to_be_english(project, own, is_lowered):
    bibtex = f"@misc{{a, title = {{Das Moos Auf Schiefer}}, language = {{{own}}}}}"
    title = "Das moos auf schiefer" if is_lowered else "Das Moos Auf Schiefer"
    assert title in Run(bibtex, "apa", lang=project).reference()
