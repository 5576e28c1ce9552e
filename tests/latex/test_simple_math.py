"""Which formulas become text, and how they then read."""

import pytest

from sphinxcontrib_refsection.latex.convert import from_latex
from sphinxcontrib_refsection.latex.simple_math import simple_formula
from sphinxcontrib_refsection.text.rich import spans

MARKS = {
    "": "{}",
    "emph": "*{}*",
    "strong": "<b>{}</b>",
    "subscript": "_({})",
    "superscript": "^({})",
}


def marked(text):
    if isinstance(text, str):
        return text.replace("\xa0", "~")
    return MARKS[text.kind].format("".join(map(marked, text.parts)))


def converted(typed):
    [formula] = spans(from_latex(f"${typed}$"), "math")
    return simple_formula(formula.value)


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("_2", "_(2)"),
        ("_{1-x}", "_(1−*x*)"),
        ("T_c", "*T*_(*c*)"),
        (r"T_{\rm c}", "*T*_(c)"),
        (r"\mathrm{Fe_2O_3}", "Fe_(2)O_(3)"),
        (r"\mathbf{k}\cdot\mathit{p}", "<b>k</b>~⋅ *p*"),
        (r"\gamma \Lambda", "*γ*Λ"),
        ("x^23", "*x*^(2)3"),
        ("e^{x^2}", "*e*^(*x*^(2))"),
        ("_4^{2-}", "_(4)^(2−)"),
        (r"z\sim2", "*z*~∼ 2"),
        (r"\sim 10^{-3}", "∼10^(−3)"),
        ("a=-1", "*a*~= −1"),
        ("a<=b", "*a*~<= *b*"),
        ("(2+1)", "(2~+ 1)"),
        ("2{+}1", "2+1"),
        ("50+", "50+"),
        ("f(x,y)", "*f*(*x*, *y*)"),
        ("1,000", "1,000"),
        (r"30^\circ", "30°"),
        (r"f' g^{\prime}", "*f*′*g*′"),
        (r"5\,\text{m s}^{-1}", "5 m s^(−1)"),
        (r"\{1\}\ 5\%", "{1} 5%"),
    ],
)
def test_simple_formula(typed, expected):
    assert marked(converted(typed)) == expected


@pytest.mark.parametrize(
    "typed",
    [
        *(r"\frac12", r"\sqrt{s}", r"\bar{x}", r"\mathbb{R}", r"\mathcal{O}(n)", r"\sum_i x_i"),
        *(r"a\not=b", r"\left(x\right)", r"x^{\hat a}", r"\begin{matrix}a\end{matrix}", r"\$"),
    ],
)
def test_any_other_stays_a_formula(typed):
    assert converted(typed) is None
