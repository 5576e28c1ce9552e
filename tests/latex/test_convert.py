import pytest
from bibtools import tagged, work
from hypothesis import given, settings
from hypothesis import strategies as st

from sphinxcontrib_refsection.extension.reading.options import words
from sphinxcontrib_refsection.latex.convert import Converter, from_latex
from sphinxcontrib_refsection.text.rich import spans

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=300)


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (r"{\"O}z \'{\i} \'\i x \v c \c{C} {\H o} \k{e} \r a", "Öz í íx č Ç ő ę å"),
        (r"{\ss} \o{} \L\'od\'z \AE", "ß ø Łódź Æ"),
        (r"\~{\^e} \d{\^o} \polhk e \cprime", "ễ ộ ę ʹ"),
        (r"a\~{}b \textcent\ \textalpha{} \beta", "a~b ¢ α β"),
        ("a--b---c ``d'' `e' it's !`f", "a–b—c “d” ‘e’ it’s ¡f"),
        (r"a~b\,c\ d\-e\/ \\ f", "a\xa0b\u202fc de f"),
        ("50% of R&D_1 #2 ^ <a> *b* :c:", "50% of R&D_1 #2 ^ <a> *b* :c:"),
        (r"\% \& \_ \# \$ \{ \} \textbackslash", "% & _ # $ { } \\"),
        ("from $5 to $10, US$3", "from $5 to $10, US$3"),
        ("$5 million for $n$ ships", "$5 million for $n$ ships"),
        (r"  a { b } {\em c } ", "a b <emph|c>"),
        (r"\emph{a \emph{b} \textit{c}}", "<emph|a <emph|b> c>"),
        (r"{\it a {\rm b}} c", "<emph|a <emph|b>> c"),
        (r"{\bf a\it b} {\bfseries\itshape c}", "<strong|a><emph|b> <strong|<emph|c>>"),
        (r"\textsc{a}\texttt{--b}\textbf c", "<smallcaps|a><code|--b><strong|c>"),
        (r"x\textsuperscript{2}\textsubscript i", "x<superscript|2><subscript|i>"),
        (r"\enquote*{a \mkbibquote{b}}", "<quote|a <quote|b>>"),
        (r"The {\TeX book}, \LaTeXe, \BibTeX", "The TeXbook, LaTeX2ε, BibTeX"),
        (r"\autocap{a}b\hyphen c \mkbibparens{d}\noopsort{e}", "ab-c (d)"),
        (
            r"\url{http://a.org/~b\_c--d%20#e}",
            "<link http://a.org/~b_c--d%20#e|http://a.org/~b_c--d%20#e>",
        ),
        (r"\href{mailto:a@b.org}{\em Ana}", "<link mailto:a@b.org|<emph|Ana>>"),
        (r"\href{javascript:go()}{a} \url{file:///b}", "a file:///b"),
        (r"see http://a.org/~b--c\_d, then--", "see http://a.org/~b--c_d, then–"),
        (r"\path|a/~b| \verb+\c{+ {\tt\char`\\d}\char65", "<code|a/~b> <code|\\c{> <code|\\d>A"),
        (
            r"a\kern-.1em b\hspace{1em}c\penalty0 d\hskip 1em plus .5em minus .4em\relax e",
            "ab cd e",
        ),
        (r"\ifmmode \check{C}\else \v{C}\fi{}ech", "Čech"),
        (
            r"\MakeUppercase{\"o}l \nth{22} \nth{12} \cite[p.~2]{k}",
            "Öl 22nd 12th <cite bare k|[k, p.\xa02]>",
        ),
        (r"\mnras", "Monthly Notices of the Royal Astronomical Society"),
        (r"\ce{H2O}", "H<subscript|2>O"),
        (r"$\ce{SO4^2- -> Na+}$", "SO<subscript|4><superscript|2−> → Na<superscript|+>"),
        ("<i>E. coli</i> CO<SUB>2</SUB>", "<emph|E. coli> CO<subscript|2>"),
        (r"{\textless}i{\textgreater}a{\textless}/i{\textgreater}", "<emph|a>"),
        (
            r"$\less$b$\greater$a$\less$/b$\greater$ &lt;sup&gt;b&lt;/sup&gt;",
            "<strong|a> <superscript|b>",
        ),
        (r"a &amp; b \&amp; c {\&}amp; &eacute;&#233; &#92;bf &no;", "a & b & c & éé \\bf &no;"),
        ("the <b> tag, <script>x</script>", "the <b> tag, <script>x</script>"),
        ("\\csname o\\endcsname \\csname a\nb", "øa b"),
        (r"Ann\nB", "Ann B"),
        ("a}b{c\\", "abc"),
    ],
)
def test_conversion(source, expected):
    text, faults = Converter().convert(source)
    assert (tagged(text), faults) == (expected, ())


def test_braces_protect_letter_case():
    text = from_latex(r"On {DNA}, {\"O}l, {\'Ecole}, \emph{Poa} and \TeX")
    assert list(map(str, spans(text, "nocase"))) == ["DNA", "École", "Poa", "TeX"]


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (r"a \odd{b} \odd[x]{c}", "a b c"),
        (r"the \odd way, {\odd}", "the odd way, odd"),
        (r"{\odd in a font}", "in a font"),
    ],
)
def test_an_unknown_command_warns_once(source, expected):
    text, faults = Converter().convert(source)
    assert (str(text), [(f.kind, f.topic) for f in faults]) == (
        expected,
        [("unknown_macro", r"\odd")],
    )


def test_the_output_of_bibtex_styles():
    text, faults = Converter().convert(
        "\\providecommand{\\bibinfo}[2]{#2}\\providecommand{\\url}[1]{\\texttt{#1}}%\n"
        "\\expandafter\\ifx\\csname urlprefix\\endcsname\\relax\\def\\urlprefix{At }\\fi\n"
        "\\BibitemOpen\\bibfield{author}{\\bibnamefont{Ash}}{\\etalchar{+}}.\n"
        "\\newblock \\href@noop {} {{\\em \\bibinfo{title}{Salt}}},\n"
        "  1\\penalty0 (2)\\natexlab{a},"
        " \\href {\\doibase 10.5555/a_b} {J}\\BibitemShut {NoStop}%\n"
    )
    assert faults == ()
    assert tagged(text) == (
        "Ash<superscript|+>. <emph|Salt>, 1(2)a, <link https://doi.org/10.5555/a_b|J>"
    )


PIECES = [
    *"{}{}$$\\[]#%&~^_-`'\" \n1aé<>",
    *words(r"\emph \em \url \href \verb \' \( \) \def \a #1 \ce \char \csname \ifx \else"),
    *words(r"\left \right \frac \sqrt \text \begin{matrix} \end{matrix} \\ \newcommand <i> </i>"),
]


@seeded
@given(st.lists(st.sampled_from(PIECES), max_size=20).map("".join))
def test_conversion_never_raises_and_links_only_to_the_web(source):
    text, faults = Converter().convert(source)
    assert not list(spans(text, "link"))
    assert all("\n" not in fault.message for fault in faults)


@seeded
@given(
    st.lists(st.sampled_from([*"{}\\'\"~ -1aO", r"{\"o}", r"\'e", "--"]), max_size=8).map("".join)
)
def test_the_short_cuts_agree_with_the_parser(source):
    assert Converter().convert(source) == Converter().parse(source)


@pytest.mark.parametrize(
    "unit",
    [
        "a ",
        "{a}",
        "{",
        "}",
        "$",
        "$5 ",
        r"\(",
        r"\odd[",
        r"\em a\rm ",
        "<i>",
        r"\url|",
        r"\def\a{}",
    ],
)
def test_work_is_linear(unit):
    from_latex(unit * 3)
    assert work(from_latex, "~" + unit * 2000) < 4.6 * work(from_latex, "~" + unit * 500)


@pytest.mark.parametrize(
    ("opening", "closing"),
    [(r"\textsuperscript{", "}"), (r"\textsubscript{\emph{", "}}"), ("<sup>", "</sup>")],
)
@pytest.mark.parametrize(("depth", "kinds"), [(6, []), (7, ["limit"]), (45, ["limit"])])
def test_depth_of_scripts(opening, closing, depth, kinds):
    text, faults = Converter().convert((opening * depth + "x" + closing * depth) * 2)
    assert str(text) == "xx"
    assert len(list(spans(text, "superscript", "subscript"))) == 2 * 6
    assert [fault.kind for fault in faults] == kinds
