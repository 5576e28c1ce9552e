"""What publishers put into a title becomes LaTeX that prints the same."""

import html

import pytest

from sphinxcontrib_refsection.command.field_text import field_latex, join_tag_lines
from sphinxcontrib_refsection.latex.convert import Converter

X = '<mml:math display="inline"><mml:mi>x</mml:mi></mml:math>'
TWO = "<math><msub><mrow/><mn>2</mn></msub></math>"


@pytest.mark.parametrize(
    ("sent", "printed"),
    [
        ("Bounds in $$H_0^1$$ spaces", "Bounds in H₀¹ spaces"),
        (f"On$$ x $$\n {X}and{X}-rays", "On x and x-rays"),
        (f"On {html.escape(X)}", "On x"),
        (f"<i>All {X} in</i> H{TWO}O and CO{TWO}gas", "All x in H₂O and CO₂ gas"),
        ("Spin of<math><msup><mrow/><mn>3</mn></msup></math>He", "Spin of ³He"),
        ('<inline-formula><tex-math notation="TeX">$L_2$</tex-math></inline-formula>', "L₂"),
        (r"The $n$th \(x_1\) at $\sim$5", "The nth x₁ at ∼5"),
        ("Silt of ~5 Ma, 10^3 a_b #1 R&D", "Silt of ~5 Ma, 10^3 a_b #1 R&D"),
        ("For $5 or $10", "For $5 or $10"),
        (r"D.~Pe\~na", "D.\xa0Peña"),
        ("Crabs<i>Ulva limosa</i>in CO\n  <sub>2</sub>\n  ‐rich", "Crabs Ulva limosa in CO2‐rich"),
        ("p<i>K</i>a of <i>Eco</i>RI", "pKa of EcoRI"),
        ("Wet (\n <i>Ulva</i>\n ) H\n <sub>2</sub>\n O", "Wet (Ulva) H2O"),
        ("Of\n <sup>13</sup>\n C, Ca\n <sup>2+</sup>\n ions", "Of 13C, Ca2+ ions"),
        ("At 10\n <sup>5</sup>\n Pa", "At 105 Pa"),
    ],
)
def test_title_prints_as_the_publisher_meant(sent, printed):
    text, faults = Converter().convert(field_latex(join_tag_lines(sent), pytest.fail))
    assert (str(text), faults) == (printed, ())


def test_formula_keeps_its_capitals_in_bibtex():
    assert field_latex("In $$H_0^1$$", pytest.fail) == "In {$H_0^1$}"


@pytest.mark.parametrize(
    "sent",
    [
        "<mml:math><mml:menclose><mml:mi>E</mml:mi></mml:menclose></mml:math>",
        "<mml:msup><mml:mn>10</mml:mn><mml:mn>5</mml:mn></mml:msup>",
        "The <ovl>1</ovl> face",
    ],
)
def test_unknown_markup_is_kept_with_a_warning(sent):
    warnings = []
    assert (field_latex(sent, warnings.append), len(warnings)) == (sent, 1)
