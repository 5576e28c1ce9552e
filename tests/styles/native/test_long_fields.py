"""Fields so long that quadratic time would be many minutes."""

import pytest
from bibtools import entry
from styletools import Run

from sphinxcontrib_refsection.latex.convert import Converter, from_latex
from sphinxcontrib_refsection.styles.native.page_ranges import count_numerals


@pytest.mark.parametrize("space", ["~", "\u2003"])
def test_a_run_of_spaces_in_pages(space):
    run = Run(f"@article{{k, title = {{T}}, journal = {{J}}, pages = {{1{space * 400_000}x}}}}")
    assert run.reference().endswith(", 1 x.")


def test_spaces_around_the_signs_between_numerals():
    assert count_numerals("1" + "\xa0" * 400_000 + "– 2 , iv") == 3
    assert count_numerals("1, , 2") == 0


def test_a_run_of_accents_that_are_out_of_order():
    title = entry("title = {x" + "\u0301\u0316" * 499_995 + "}").plain("title")
    assert title == "x" + ("\u0316" * 15 + "\u0301" * 15 + "\u034f") * 33_333


def test_a_run_of_other_signs_stays_as_it_is():
    assert entry("title = {" + "→" * 100 + "}").plain("title") == "→" * 100


def test_a_long_number_before_water_of_crystallisation():
    digits = "5" * 400_000
    assert str(from_latex(rf"\ce{{CuSO4.{digits}H2O}}")) == f"CuSO4·{digits}H2O"


def test_percent_signs_in_the_last_line_of_a_preamble():
    converter = Converter().with_preamble(r"\def\sea{Baltic}" + "%" * 1_000_000)
    assert str(converter.convert(r"\sea")[0]) == "Baltic"


def test_a_host_that_repeats_doi():
    address = "http://" + "doi" * 300_000
    reference = entry(f"doi = {{{address}}}")
    assert (reference.doi, reference.url) == ("", address)
