"""MathML becomes LaTeX that our own reader accepts."""

import pytest
from bibtools import entry, tagged

from sphinxcontrib_refsection.latex.convert import Converter
from sphinxcontrib_refsection.latex.mathml import mathml_to_latex

CASES = [
    ("<msup><mrow><mn>10</mn></mrow><mn>5</mn></msup>", "10^{5}", "10⁵"),
    ("<msub><mi>TiO</mi><mn>2</mn></msub>", r"\mathrm{TiO}_{2}", "TiO₂"),
    ("<mfrac><mn>1</mn><mn>2</mn></mfrac>", r"\frac{1}{2}", "1/2"),
    ("<msqrt><mi>s</mi></msqrt><mo>=</mo><mn>7</mn>", r"\sqrt{s}=7", "√s=7"),
    ("<mroot><mi>x</mi><mn>3</mn></mroot>", r"\sqrt[3]{x}", "√x"),
    (
        "<mmultiscripts><mi>Ca</mi><mprescripts/><none/><mn>38</mn></mmultiscripts>",
        r"{}^{38}\mathrm{Ca}",
        "³⁸Ca",
    ),
    (
        "<mmultiscripts><mi>P</mi><mn>0</mn><none/><mprescripts/><none/><mn>3</mn></mmultiscripts>",
        "{}^{3}P_{0}",
        "³P₀",
    ),
    ("<msubsup><mi>H</mi><mn>0</mn><mn>1</mn></msubsup>", "H_{0}^{1}", "H₀¹"),
    ("<msup><msup><mi>x</mi><mn>2</mn></msup><mn>3</mn></msup>", "{x^{2}}^{3}", "x²³"),
    ("<msup><mi>η</mi><mo>′</mo></msup>", r"\eta^{\prime}", "η′"),
    ("<msup><mn>90</mn><mo>°</mo></msup>", r"90^{\circ}", "90°"),
    ("<mi>p</mi><mover><mi>p</mi><mo>¯</mo></mover>", r"p\overline{p}", "pp"),
    ("<mover><mi>x</mi><mo>^</mo></mover>", r"\hat{x}", "x̂"),
    ("<munder><mi>lim</mi><mi>n</mi></munder>", r"\underset{n}{\lim}", "lim"),
    ("<mi>μ</mi><mo>→</mo><mi>e</mi><mo>&InvisibleTimes;</mo>", r"\mu\rightarrow e", "μ→ e"),
    ("<mi>x</mi><mo>&lt;</mo><mn>5</mn><mo>%</mo>", r"x<5\%", "x<5%"),
    ("<mn>7</mn><mspace width='0.2em'/><mtext>a_b</mtext>", r"7\,\text{a\_b}", "7 a_b"),
    ("<mi mathvariant='script'>PT</mi><mi>𝒩</mi>", r"\mathcal{PT}\mathcal{N}", "PTN"),
    (
        "<mstyle mathvariant='bold'><mi>k</mi><mi>π</mi></mstyle>",
        r"\mathbf{k}\boldsymbol{\pi}",
        "kπ",
    ),
    ("<mfenced><mi>a</mi><mi>b</mi><mi>c</mi></mfenced>", "(a,b,c)", "(a,b,c)"),
    (
        "<mfenced open='{' close='' separators=''><mi>a</mi><mi>b</mi></mfenced>",
        r"\lbrace ab",
        "{ ab",
    ),
    ("<semantics><mi>x</mi><annotation>$x$</annotation></semantics>", "x", "x"),
    (
        "<mtable><mtr><mtd><mn>1</mn></mtd><mtd><mn>2</mn></mtd></mtr></mtable>",
        r"\begin{matrix}1&2\end{matrix}",
        "(1 2)",
    ),
]


@pytest.mark.parametrize(("mathml", "latex", "plain"), CASES)
def test_conversion(mathml, latex, plain):
    source = f'<math xmlns="http://www.w3.org/1998/Math/MathML">{mathml}</math>'
    assert mathml_to_latex(source) == latex
    text, faults = Converter().convert(f"${latex}$")
    assert (str(text), faults) == (plain, ())


@pytest.mark.parametrize(
    "mathml",
    [
        "<menclose notation='updiagonalstrike'><mi>E</mi></menclose>",
        "<mfrac linethickness='0'><mi>n</mi><mi>k</mi></mfrac>",
        "<msup><mi>x</mi></msup>",
        "<mrow>x</mrow>",
        "<mi>x",
        pytest.param("<mrow>" * 5000 + "</mrow>" * 5000, id="deep"),
    ],
)
def test_nothing_is_dropped_in_silence(mathml):
    with pytest.raises(ValueError):
        mathml_to_latex(f"<math>{mathml}</math>")


def test_mathml_in_a_bib_file_is_a_formula():
    power = "<mml:msup><mml:mn>10</mml:mn><mml:mn>5</mml:mn></mml:msup>"
    title = entry(f"title = {{At <mml:math>{power}</mml:math> K}}").text("title")
    assert tagged(title) == "At $10^{5}$ K"
