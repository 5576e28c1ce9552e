"""What a role adds to a citation in any style."""

import pytest
from resolvetools import bib, citations, cite, outputs, resolve_page

from sphinxcontrib_refsection.records.results import ResolvedCitation
from sphinxcontrib_refsection.styles.forms import Variant

BIB = bib(
    berg="author = {{van Berg}, Al}, title = {T}, year = 2001",
    many="author = {Ash, A and Bo, B and Cruz, C and Dahl, D}, title = {U}, year = 2002",
)


@pytest.mark.parametrize(
    ("key", "form", "variant", "text"),
    [
        ("berg", "t", Variant(), "van Berg [1]"),
        ("berg", "t", Variant(capital=True), "Van Berg [1]"),
        ("many", "t", Variant(), "Ash et al. [1]"),
        ("many", "t", Variant(all_names=True), "Ash, Bo, Cruz, and Dahl [1]"),
        ("berg", "p", Variant(names_first=True), "van Berg[1]"),
    ],
)
def test_variants(key, form, variant, text):
    assert citations(resolve_page(BIB, cite(key, form=form)._replace(variant=variant))) == [text]


def test_only_an_ibid_has_a_second_text_for_copies():
    resolution = resolve_page(BIB, cite("berg"), cite("berg"), style="biblatex-verbose-ibid")
    first, second = outputs(resolution, ResolvedCitation)
    assert not first.elsewhere
    assert "ibid" in str(second.text).lower()
    assert "Berg" in str(second.elsewhere)
