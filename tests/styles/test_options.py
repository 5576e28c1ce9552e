import inspect
import pickle
import sys
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from styletools import Run

from sphinxcontrib_refsection import authoryear, numeric
from sphinxcontrib_refsection.problems import SettingError
from sphinxcontrib_refsection.styles.builtin import BUILT_IN
from sphinxcontrib_refsection.styles.forms import FORMS
from sphinxcontrib_refsection.styles.options import OPTIONS
from sphinxcontrib_refsection.styles.registry import ENTRY_POINT_GROUP, find_style

BIB = """@article{a, author={Ash, Ida}, title={Fens}, journal={J}, year=2019, keywords={k}}
         @book{b, author={Berg, Olaf}, title={Kelp}, year=2021, options={maxnames=x,useprefix}}"""


def find(spec, **named):
    return find_style(spec, named, Path())


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"print_dio": True}, "unknown option 'print_dio'; did you mean 'print_doi'?"),
        ({"print_doi": "yes"}, "option 'print_doi' must be True or False, not 'yes'"),
        ({"max_names": 0}, "option 'max_names' must be a whole number from 1 up, not 0"),
        ({"max_names": {"cites": 2}}, "unknown max_names key 'cites'; did you mean 'cite'?"),
        ({"default_form": "nmae"}, "unknown default_form value 'nmae'; did you mean 'name'?"),
        ({"forms": {"yeer": {}}}, "unknown form 'yeer'; did you mean 'year'?"),
        ({"forms": {"p": {"lfet": ""}}}, "unknown form setting 'lfet'; did you mean 'left'?"),
        ({"name_format": "{famly}"}, "unknown name part 'famly'; did you mean 'family'?"),
        ({"format_quotes": "emp"}, "unknown format_quotes value 'emp'; did you mean 'emph'?"),
        ({"layouts": {"book": lambda: 0}}, "a function in option 'layouts' must take (entry)"),
    ],
)
def test_a_wrong_option_is_named(options, message):
    with pytest.raises(SettingError) as caught:
        numeric(**options)
    assert message in str(caught.value)


DATA = st.recursive(
    st.none()
    | st.booleans()
    | st.integers(-1, 3)
    | st.sampled_from(["", "*", "{}", "p", "emph", "title", "cite", "{family}", "in", "short"]),
    lambda inner: (
        st.lists(inner, max_size=2)
        | st.dictionaries(
            st.sampled_from(["*", "p", "k", "left", "title", "in", 1]), inner, max_size=2
        )
    ),
    max_leaves=4,
)


@settings(max_examples=400, derandomize=True, deadline=None, database=None)
@given(st.sampled_from(sorted(OPTIONS)), DATA)
def test_any_value_is_refused_in_one_line_or_works(name, value):
    try:
        style = authoryear(**{name: value})
    except SettingError as error:
        assert "\n" not in str(error)
        return
    run = Run(BIB, style)
    assert len(run.references) == 2
    for form in FORMS:
        assert run.rich("{see}a{3}, b", form)


@pytest.mark.parametrize(
    "option",
    [
        "additional_fields", "format_citation", "format_date", "format_parens", "format_reference",
        "highlight", "highlight_citation", "label_generator", "layouts", "name_format",
        "reference_label",
    ],
)  # fmt: skip
def test_a_failing_function_is_reported_and_the_built_in_part_stands_in(option):
    def broken(*arguments):
        raise KeyError("oops")

    run, usual = Run(BIB, **{option: broken}), Run(BIB)
    assert (run.references, run.labels, run.cite("a")) == (usual.references, usual.labels, "[1]")
    problem = run.problems[0]
    assert problem.location == (__file__, inspect.getsourcelines(broken)[1] + 1)
    assert f"the style's {option} raised KeyError: 'oops' for entry 'a'" in problem.message


def test_a_function_fails_only_for_its_entry():
    run = Run(BIB, layouts=lambda e: e.reference.fields["journal"])
    assert run.references == ["J.", "Olaf Berg. Kelp. 2021."]


def test_a_function_that_returns_no_text():
    (problem, _) = Run(BIB, layouts=lambda e: ["a"]).problems
    assert "it returned a list in place of text" in problem.message


def test_styles_are_immutable_and_dicts_are_laid_over_each_other():
    base = numeric(bibstring={"in": "from"})
    derived = base.with_options(bibstring={"references": "sources"})
    assert Run(BIB, derived).reference() == "Ida Ash. “Fens”. From J (2019)."
    assert Run(BIB, derived).formatter.term("references") == "Sources"
    assert Run(BIB, base).formatter.term("references") == "References"


def test_fingerprints():
    prints = [find(name).fingerprint() for name in BUILT_IN]
    assert None not in prints
    assert len(set(prints)) == len(prints)
    assert numeric(compact=True).fingerprint() == numeric(compact=True).fingerprint() not in prints
    assert numeric(layouts={"book": lambda e: "x"}).fingerprint() is None


def test_a_style_of_plain_data_survives_pickling():
    style = find("biblatex-authoryear")
    assert pickle.loads(pickle.dumps(style)).fingerprint() == style.fingerprint()


def test_named_styles():
    named = {"numeric": {"base": "numeric", "format_brackets": "({})"}, "cv": {"sorting": "yd"}}
    assert Run(BIB, find("cv", **named)).cite("a") == "(2)"
    style = authoryear()
    assert find("mine", mine=style) is style


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        ("autoryear", "unknown style 'autoryear'; did you mean 'authoryear'?"),
        ("a", "style 'a' is based on itself (a → b → a)"),
        (numeric, "a function is not a style; call the function"),
        ({"base": 3}, "is not a style"),
    ],
)
def test_a_wrong_style_is_named(spec, message):
    with pytest.raises(SettingError) as caught:
        find(spec, a={"base": "b"}, b="a")
    assert message in str(caught.value)


def test_styles_from_entry_points(tmp_path, monkeypatch):
    (tmp_path / "heron_styles.py").write_text(
        "def house():\n    return {'base': 'alphabetic', 'labelalpha': 1}\n"
    )
    info = tmp_path / "heron-1.dist-info"
    info.mkdir()
    (info / "METADATA").write_text("Name: heron\nVersion: 1\n")
    (info / "entry_points.txt").write_text(
        f"[{ENTRY_POINT_GROUP}]\nheron = heron_styles:house\nlame = heron_styles:gone\n"
    )
    monkeypatch.syspath_prepend(tmp_path)
    assert Run(BIB, "heron").cite("a") == "[A19]"
    with pytest.raises(SettingError, match="'lame' could not be loaded"):
        find("lame")
    del sys.modules["heron_styles"]


@pytest.mark.parametrize("style", ["numeric", "apa", "pybtex:plain", "csl:apa"])
@pytest.mark.parametrize("fields", ["volume, pages", "Volume pages", {"article": "volume,pages"}])
def test_fields_to_suppress_may_be_one_string(style, fields):
    bibtex = "@article{a, author={Ash}, title={Fens}, journal={J}, year=2019, volume=77, pages=88}"
    assert "77" in Run(bibtex, style).reference()
    printed = Run(bibtex, style, suppress_fields=fields).reference()
    assert "Fens" in printed
    assert "77" not in printed and "88" not in printed


def test_additional_fields_may_be_one_string():
    bibtex = "@misc{a, title={Fens}, shelf={B4}, owner={Orr}}"
    assert Run(bibtex, additional_fields="shelf, owner").reference() == "Fens. B4. Orr."
