import random
import shutil
import subprocess

import pytest

from sphinxcontrib_refsection.extension.reading.options import words
from sphinxcontrib_refsection.latex import math_tables as known
from sphinxcontrib_refsection.latex.convert import Converter
from sphinxcontrib_refsection.text.rich import spans


def formulas(source, **macros):
    text, faults = Converter().with_macros(macros).convert(source)
    return [piece.value for piece in spans(text, "math")], [fault.kind for fault in faults]


@pytest.mark.parametrize(
    "tex",
    [
        r"E = mc^2",
        r"O(n \log n)",
        r"x_{i+1}^\alpha",
        r"\sqrt[3]{\frac{a}{b}}",
        r"\left\{ f' \right.",
    ],
)
@pytest.mark.parametrize("pattern", ["$%s$", r"\(%s\)", "$$%s$$", r"\ensuremath{%s}"])
def test_sound_formulas_are_kept(tex, pattern):
    assert formulas(pattern % tex) == ([tex], [])


@pytest.mark.parametrize(
    ("source", "tex"),
    [
        (r"\Bbb Z/\bold{F}", r"\mathbb{Z}/\mathbf{F}"),
        (r"\scr S\germ{sl}", r"\mathcal{S}\mathfrak{sl}"),
        (r"{\rm GL}_n", r"{\mathrm{GL}}_n"),
        (r"a\over b", r"\frac{a}{b}"),
        ("α≤β", r"\alpha\leq\beta"),
        ("C\u0303_2", r"\tilde{C}_2"),
        (r"5\,\AA", r"5\,\text{Å}"),
        ("5% #&", r"5\% \#\&"),
        (r"\mathbf{\bar\alpha\bar x}", r"\mathbf{\bar{{}\alpha}\bar{x}}"),
        ("x^a^b", "x^a{}^b"),
        (r"x\limits_1", "x_1"),
        (r"\mbox{if $x$_}", r"\text{if }{x}\_"),
        (r"\ifmmode a\else b\fi", "a"),
    ],
)
def test_formulas_are_rewritten(source, tex):
    assert formulas(f"${source}$") == ([tex], [])


@pytest.mark.parametrize(
    "source",
    [
        r"\input{notes}",
        r"\immediate\write18{true}",
        r"\catcode`a=0",
        r"\csname input\endcsname",
        "^^5cinput",
        r"\def\a{b}",
        r"\href{http://a.org}{\require{html}}\class{a}{b}",
        r"\begin{verbatim}a\end{verbatim}",
        r"\left( a",
        r"a \right)",
        r"\frac{a}",
        "a^",
        r"a \\ b",
        "a水",
        "a+" * 600,
        r"\sqrt{" * 9 + "a" + "}" * 9,
    ],
)
def test_refused_formulas_become_text(source):
    assert formulas(f"${source}$") == ([], ["unsafe_math"])


def test_macros_are_vetted_too():
    assert formulas(r"$\a$", a=r"\input{notes}") == ([], ["unsafe_math"])
    assert formulas(r"$\a n$", a=r"\mathbb{R}^{#1}") == ([r"\mathbb{R}^{n}"], [])


@pytest.mark.parametrize(
    ("source", "plain"),
    [
        (r"H$_2$O", "H₂O"),
        (r"$\frac{a+b}{2}$", "(a+b)/2"),
        (r"$\hat a^{n+1}$", "â^(n+1)"),
        (r"$\Z_p$", "Z_p"),
    ],
)
def test_plain_text(source, plain):
    assert str(Converter().convert(source)[0]) == plain


def every_allowed_formula():
    sources = [f"a\\{name} b^\\{name}" for name in [*known.SYMBOLS, *sorted(known.MORE_SYMBOLS)]]
    sources += [f"\\{name}\\limits_a^b" for name in known.OPERATORS]
    sources += [f"x_\\{name}{{A}}{{b}}" for name in [*known.WITH_ARGUMENTS, *known.FONT_SWITCHES]]
    sources += [f"a\\{name}{{A}}{{b}}c" for name in known.REWRITTEN]
    sources += [f"\\left{d} a\\middle{d}\\right{d}" for d in sorted(known.DELIMITERS)]
    sources += [f"\\{size}{d}" for size in sorted(known.SIZES) for d in sorted(known.DELIMITERS)]
    sources += [
        f"\\begin{{{name}}}a&b\\\\{{}}c&d\\end{{{name}}}" for name in sorted(known.MATRICES)
    ]
    sources += [
        f"\\{font}{{\\{accent}{{{base}}}}}"
        for font in (
            "mathop",
            "mathrm",
            "mathbf",
            "mathtt",
            "mathcal",
            "boldsymbol",
            "operatorname",
        )
        for accent in known.ACCENTS
        for base in ("a", "1", ".", r"\alpha", r"\Gamma", r"\mathbb{R}", r"\mathrm{a}", r"\hat{a}")
    ]
    sources += [f"a{character}b" for character in known.commands_by_character()]
    return sources


def test_every_allowed_command_is_accepted():
    assert [source for source in every_allowed_formula() if formulas(f"${source}$")[1]] == []


def random_formulas(count, seed=1):
    pieces = [
        *"{}{}^_^_' ab1[]*&%-~.<\"é",
        *words(r"\\ \, \! \hat \bar \sqrt \frac \sum \limits"),
    ]
    pieces += words(r"\left( \right) \middle| \big( \over \rm \not \text \mathop \mod \pmod")
    pieces += words(r"\begin{matrix} \end{matrix} \dots \underbrace \displaystyle \colon \ce")
    pieces = [piece + " " * (len(piece) > 2) for piece in pieces]
    generator = random.Random(seed)
    return ["".join(generator.choices(pieces, k=generator.randint(1, 8))) for _ in range(count)]


@pytest.mark.parametrize("engine", ["pdflatex", "xelatex"])
def test_whatever_is_accepted_compiles(engine, tmp_path):
    if not shutil.which(engine):
        pytest.skip(f"{engine} is not installed")
    sources = every_allowed_formula() + random_formulas(3000)
    sources += [f"\\text{{{chr(code)}}}" for code in range(0x20, 0x250)]
    accepted = [tex for source in sources for tex in formulas(f"${source}$")[0]]
    assert len(accepted) > 2000
    fonts = r"\usepackage[T1]{fontenc}" if engine == "pdflatex" else r"\usepackage{fontspec}"
    lines = [rf"\documentclass{{article}}{fonts}\usepackage{{amsmath,amssymb}}\begin{{document}}"]
    lines += [rf"\setbox0\hbox{{\({tex}\)}}" for tex in accepted]
    (tmp_path / "math.tex").write_text("\n".join([*lines, r"\end{document}"]), encoding="utf-8")
    run = subprocess.run(
        [engine, "-interaction=nonstopmode", "math"], cwd=tmp_path, capture_output=True, check=False
    )
    assert run.returncode == 0, run.stdout.decode(errors="replace")[-3000:]
