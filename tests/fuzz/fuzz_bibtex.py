"""Coverage-guided fuzzing of the reader or of the LaTeX converter. It needs ``atheris``.

python tests/fuzz/fuzz_bibtex.py reader -max_total_time=120
python tests/fuzz/fuzz_bibtex.py latex -max_total_time=120
"""

import re
import sys
import tempfile
from pathlib import Path

import atheris

sys.path.insert(0, str(Path(__file__).parents[1]))
with atheris.instrument_imports(include=["sphinxcontrib_refsection"]):
    from bibtools import all_problems, library, read_everything

    from sphinxcontrib_refsection.database.decoding import decode
    from sphinxcontrib_refsection.text import latex_commands, math_commands
    from sphinxcontrib_refsection.text.latex import Converter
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


if __name__ == "__main__":
    target = sys.argv.pop(1)
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "seed").write_text(SEEDS[target], encoding="utf-8")
        commands = [*latex_commands.HANDLERS, *math_commands.WITH_ARGUMENTS, "f", "g", "endcsname"]
        words = "".join(f'"\\\\{name}"\n' for name in commands if name.isalpha())
        Path(folder, "words").write_text(words, encoding="utf-8")
        options = [f"-dict={folder}/words", "-max_len=600", "-timeout=20", folder]
        atheris.Setup([*sys.argv, *options], {"reader": reader, "latex": latex}[target])
        atheris.Fuzz()
