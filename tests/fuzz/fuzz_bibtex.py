"""Coverage-guided fuzzing of the reader, the LaTeX converter or filters. It needs ``atheris``.

python tests/fuzz/fuzz_bibtex.py reader -max_total_time=120
python tests/fuzz/fuzz_bibtex.py latex -max_total_time=120
python tests/fuzz/fuzz_bibtex.py filters -max_total_time=120
"""

import re
import sys
import tempfile
from pathlib import Path

import atheris

sys.path.insert(0, str(Path(__file__).parents[1]))
with atheris.instrument_imports(include=["sphinxcontrib_refsection"]):
    from bibtools import all_problems, library, read_everything

    from sphinxcontrib_refsection.compat.filters import parse_filter
    from sphinxcontrib_refsection.files.encoding.decode import decode
    from sphinxcontrib_refsection.latex import math_tables as math_commands
    from sphinxcontrib_refsection.latex import parser as latex_commands
    from sphinxcontrib_refsection.latex.convert import Converter
    from sphinxcontrib_refsection.problems import SettingError
    from sphinxcontrib_refsection.resolve.filters import compile_filter
    from sphinxcontrib_refsection.text.rich import spans

SEEDS = {
    "reader": r"""@string{s = "S" # {t}} @preamble{"\def\a#1{#1}"} @comment{x}
@book(p, title = s, date = {2020-05~/..}, ids = {q}, doi = {doi:10.1/a\_b})
@inbook{c, author = {de Ash, Jr, {Ch}-L. and family=B, given-i=C and others},
  % note
  crossref = {q}, year = 2020, month = may # "~4", options = {a=b}, url = {http://a b}}""",
    "latex": r"""\newcommand{\a}[2][x]{#1#2}\a b {\em\"o} \url{http://a} <i>&amp;</i>
\char65 \ce{H2+}
$\left(\frac a{\hat b'}^2\right)\text{é $x$}\begin{matrix}a&b\\\rm c\end{matrix}$""",
    "filters": r"""not cited and -1 < year <= 2.5 or "a" in keywords and title % "^\b[a-z]" or
type not in ("book", [key], {"x"} & docnames) != true""",
}
SENTINEL = "\n@book{sentinel-entry, title = {Kept}}\n"
ALLOWED = {
    *math_commands.SYMBOLS,
    *math_commands.MORE_SYMBOLS,
    *math_commands.WITH_ARGUMENTS,
    *math_commands.SIZES,
    *("left", "middle", "right", "begin", "end", "limits", "nolimits", "\\"),
    *("text", "textit", "textbf", "texttt"),
}
FILTERED = library("@book{k, author = {Ash, R}, title = {Tide}, year = 2020, keywords = {a}}").find(
    "k"
)
CONVERTER = Converter().with_macros({"f": lambda text: text * 2, "g": r"\f{#1}\g"})


def reader(data):
    database = library(decode(data)[0] + SENTINEL)
    assert database.find("sentinel-entry").fields["title"] == "Kept"
    for key in list(database.keys()):
        read_everything(database.find(key))
    assert all("\n" not in problem.message for problem in all_problems(database))


def latex(data):
    source = data.decode(errors="ignore")
    text, faults = CONVERTER.convert(source)
    assert all("\n" not in fault.message for fault in faults)
    for formula in spans(text, "math"):
        assert "^^" not in formula.value
        assert set(re.findall(r"\\([A-Za-z]+|.)", formula.value)) <= ALLOWED


def filters(data):
    source = data.decode(errors="ignore")
    values = {"cited": True, "docnames": frozenset("x")}
    for run in (
        lambda: compile_filter(source, {"cited": bool}).matches(FILTERED),
        lambda: parse_filter(source).matches(lambda name: values.get(name, "ab")),
        lambda: parse_filter(source).reach(),
    ):
        try:
            run()
        except SettingError as error:
            assert "\n" not in str(error)


TARGETS = {"reader": reader, "latex": latex, "filters": filters}

if __name__ == "__main__":
    target = sys.argv.pop(1)
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "seed").write_text(SEEDS[target], encoding="utf-8")
        commands = [*latex_commands.HANDLERS, *math_commands.WITH_ARGUMENTS, "f", "g", "endcsname"]
        words = "".join(f'"\\\\{name}"\n' for name in commands if name.isalpha())
        Path(folder, "words").write_text(words, encoding="utf-8")
        options = [f"-dict={folder}/words", "-max_len=600", "-timeout=20", folder]
        atheris.Setup([*sys.argv, *options], TARGETS[target])
        atheris.Fuzz()
