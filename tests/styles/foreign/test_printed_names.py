"""Bold names and another "and" in the styles of other systems."""

import pytest
from styletools import Run, styled

from sphinxcontrib_refsection.styles.foreign.csl.pandoc import find_pandoc

pytestmark = pytest.mark.skipif(not find_pandoc(), reason="not installed: pandoc")


def book(author, style, **options):
    fields = f"author = {{{author}}}, title = {{On {{Berg}}}}, publisher = {{P}}, year = 2019"
    return Run(f"@book{{k, {fields}}}", style, **options)


@pytest.mark.parametrize(
    ("style", "bold"),
    [
        ("csl:apa", "Berg, O. A."),
        ("csl:ieee", "O. A. Berg"),
        ("csl:nlm-citation-sequence", "Berg OA"),
        ("csl:chicago-author-date", "Olaf A. Berg"),
        ("csl:china-national-standard-gb-t-7714-2015-numeric", "BERG O A"),
        ("pybtex:plain", "Olaf A. Berg"),
    ],
)
def test_bold_names(style, bold):
    authors = "Berg, Pia and Berg, Olaf A. and Cole, Ann"
    assert styled(book(authors, style, bold_names=["Olaf Berg"]).body(), "strong") == [bold]


def test_of_namesakes_with_the_same_initials_the_right_one_is_bold():
    body = book("Berg, Otto and Berg, Olaf", "csl:ieee", bold_names=["Olaf Berg"]).body()
    assert (body.parts[0], styled(body, "strong")) == ("O. Berg and ", ["O. Berg"])


def test_a_name_behind_et_al_makes_nothing_bold():
    authors = " and ".join([*(f"Ash, {letter}." for letter in "ABCDEFG"), "Berg, Olaf"])
    assert styled(book(authors, "csl:ieee", bold_names=["Berg"]).body(), "strong") == []


def test_a_name_is_bold_in_a_note():
    note = book("Berg, Olaf", "csl:chicago-notes-bibliography", bold_names="Berg").rich("k")
    assert styled(note, "strong") == ["Olaf Berg"]


@pytest.mark.parametrize(
    "typed", [r"\textbf{Berg}, Olaf", r"\textbf{Olaf} \textbf{Berg}", r"Olaf {\bf Berg}"]
)
@pytest.mark.parametrize(
    ("style", "bold"),
    [("numeric", "Olaf Berg"), ("csl:ieee", "O. Berg"), ("pybtex:plain", "Olaf Berg")],
)
def test_a_name_that_is_typed_in_bold(typed, style, bold):
    assert styled(book(f"Cole, Ann and {typed}", style).body(), "strong") == [bold]


@pytest.mark.parametrize(
    ("style", "options", "textual", "in_parens"),
    [
        ("csl:apa", {}, "Berg and Cole (2019)", "(Berg & Cole, 2019)"),
        ("csl:apa", {"lang": "de"}, "Berg und Cole (2019)", "(Berg & Cole, 2019)"),
        ("csl:apa", {"lang": "sv"}, "Berg & Cole (2019)", "(Berg & Cole, 2019)"),
        (
            "csl:apa",
            {"forms": {"*": {"and_text": "/"}}},
            "Berg / Cole (2019)",
            "(Berg / Cole, 2019)",
        ),
        (
            "csl:chicago-author-date",
            {"forms": {"p": {"and_text": "&"}}},
            "Berg and Cole (2019)",
            "(Berg & Cole 2019)",
        ),
        ("csl:ieee", {"forms": {"t": {"and_text": "&"}}}, "Berg & Cole [1]", "[1]"),
    ],
)
def test_and_text(style, options, textual, in_parens):
    run = book("Berg, Olaf and Cole, Pia", style, **options)
    assert (run.cite("k", "t"), run.cite("k", "p")) == (textual, in_parens)


def test_an_ampersand_within_a_name_stays():
    assert book("{Ash \\& Sons}", "csl:apa").cite("k", "t") == "Ash & Sons (2019)"
    assert book("Berg, O. and {Ash \\& Sons}", "csl:apa").cite("k", "t") == (
        "Berg and Ash & Sons (2019)"
    )


@pytest.mark.parametrize(
    ("typed", "bold"), [("Okoro, Ada", "Okoro, A."), ("Okoro, Ada Anne", "Okoro, A. A.")]
)
def test_the_first_word_of_a_title_is_not_taken_for_an_initial(typed, bold):
    bib = f"@article{{k, author={{{typed}}}, title={{A history}}, journal={{Fens}}, year=2020}}"
    assert styled(Run(bib, "csl:nature", bold_names="Okoro").body(), "strong") == [bold]
