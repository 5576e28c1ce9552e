"""CSL JSON and CSL YAML, from the file to the model."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from sphinxcontrib_refsection.library import Library, read_bibliography
from sphinxcontrib_refsection.styles.foreign.bibtex_fields import bibtex_type
from sphinxcontrib_refsection.styles.foreign.csl.pandoc import find_pandoc

TITLE = r"On $5 \x 10% {a} -- <i>Zea</i>"
ITEM = {
    "id": 7,
    "type": "article-journal",
    "note": "Citation Key: orr",
    "title": TITLE,
    "container-title": "Mud",
    "author": [{"family": "Orr", "given": "Pia"}, {"literal": "Salt and Sons"}],
    "issued": {"date-parts": [["2020", 5]]},
}


def load(folder, name, text):
    (folder / name).write_text(text, "utf-8")
    return Library([read_bibliography(folder / name, "refs")])


def test_text_is_not_latex(tmp_path):
    work = load(tmp_path, "a.json", json.dumps([ITEM])).find("7")
    assert work.key == "orr"
    for view in (work, work.in_latex()):
        assert view.plain("title") == r"On $5 \x 10% {a} -- Zea"
        assert list(map(str, view.names("author"))) == ["Pia Orr", "Salt and Sons"]


def test_a_csl_style_gets_all_but_what_is_suppressed(tmp_path):
    work = load(tmp_path, "a.json", json.dumps([ITEM])).find("orr")
    item = work.origin().as_shown(work.without(["month", "journaltitle"]))
    assert (item["title"], item["issued"]["date-parts"]) == (TITLE, [[2020]])
    assert "container-title" not in item


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.json", '[\n {"id": "a"},\n {"id": "b", "title": "x,\n {"id": "c"}\n]'),
        ("a.json", '[\n{"id": "a"},\n3,\n{"id": "c"}]'),
        ("a.yaml", "references:\n- id: a\n- id: b: c\n- id: c\n"),
        ("a.yml", "---\n- id: a\n- &b {id: *b}\n- id: c\n...\n"),
    ],
)
def test_a_bad_item_costs_no_other(tmp_path, name, text):
    library = load(tmp_path, name, text)
    assert library.keys() == ["a", "c"]
    assert [problem.location.line for problem in library.problems()] == [3]


def test_names_get_initials_and_particles(tmp_path):
    item = ITEM | {"author": [{"family": "van Gogh", "given": "Jean-Luc"}]}
    [name] = load(tmp_path, "a.json", json.dumps([item])).find("orr").names("author")
    assert (name.prefix, name.family, name.given_initials) == ("van", "Gogh", "J.-L.")


def test_a_faulty_variable_costs_no_other(tmp_path):
    item = ITEM | {"author": "Orr", "issued": {"date-parts": [[2020, 44]]}}
    work = load(tmp_path, "a.json", json.dumps([item])).find("orr")
    assert [one.message.split("'")[3] for one in work.problems_in([])] == ["author", "issued"]
    assert work.plain("journaltitle") == "Mud"


def test_aliases_cannot_multiply(tmp_path):
    levels = "".join(f"  v{n + 1}: &v{n + 1} [{f'*v{n}, ' * 9}]\n" for n in range(12))
    library = load(tmp_path, "a.yaml", f"- id: a\n  v0: &v0 x\n{levels}- id: b\n")
    assert library.keys() == ["b"]
    assert "aliases" in library.problems()[0].message


def test_a_key_that_a_bib_file_has_too(tmp_path):
    (tmp_path / "a.bib").write_text("@book{orr, title = {T}}")
    (tmp_path / "b.json").write_text(json.dumps([ITEM]))
    library = Library([read_bibliography(tmp_path / name, "") for name in ("a.bib", "b.json")])
    assert ["already used" in problem.message for problem in library.problems()] == [True]


@pytest.mark.parametrize("style", ["apa", "pybtex:plain", "small.bst", "names.csl"])
def test_every_kind_of_style_prints_a_mixed_list(tmp_path, style):
    if style.endswith(".csl") and not find_pandoc():
        pytest.skip("not installed: pandoc")
    shutil.copytree(Path(__file__).parents[1] / "styles/foreign/files", tmp_path / "in")
    files = {
        "a.json": json.dumps([ITEM]),
        "b.bib": "@book{b, author = {Ash, N.}, title = {Tides}, publisher = {P}, year = 2020}",
        "conf.py": "extensions = ['sphinxcontrib_refsection']\n"
        f"refsection_bibfiles = ['a.json', 'b.bib']\nrefsection_style = {style!r}",
        "index.rst": ":cite:`orr,b`\n\n.. print-bibliography::\n",
    }
    for name, text in files.items():
        (tmp_path / "in" / name).write_text(text)
    subprocess.run(
        [sys.executable, "-m", "sphinx", "-qWb", "text", "in", "out"], cwd=tmp_path, check=True
    )
    printed = " ".join((tmp_path / "out/index.txt").read_text("utf-8").split())
    assert r"On $5 \x 10% {a} -- *Zea*" in printed
    assert "Tides" in printed


def test_a_type_that_bibtex_lacks_is_misc(tmp_path):
    work = load(tmp_path, "a.json", '[{"id": "a", "type": "song"}]').find("a")
    assert bibtex_type(work, {"book", "misc"}.__contains__) == "misc"
