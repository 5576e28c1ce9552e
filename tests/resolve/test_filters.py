import pytest
from bibtools import library
from hypothesis import given, settings
from hypothesis import strategies as st
from sphinxtools import BIB

from sphinxcontrib_refsection.problems import SettingError
from sphinxcontrib_refsection.resolve.filters import compile_filter

LIBRARY = library(BIB + r"@phdthesis{dahl, author = {D{\"o}rfler, Ana}, keywords = {drafting}}")


def matching(expression):
    matches = compile_filter(expression, {}).matches
    return " ".join(key for key in LIBRARY.keys() if matches(LIBRARY.find(key)))  # noqa: SIM118


@pytest.mark.parametrize(
    ("expression", "keys"),
    [
        ('type == "article" and year >= 2019', "ash19"),
        ("2019 <= year < 2021", "ash19 ash20"),
        ('year == "2020" or key == "cruz18"', "ash20 cruz18"),
        ('"Eze" in author', "cruz18"),
        ('"Ash, Nora" in author and "Nora Ash" in author', "ash19 ash20"),
        ('"Dörfler" in author', "dahl"),
        ('"draft" in keywords', "ash19"),
        ('"draft" not in keywords', "ash20 berg21 cruz18 dahl"),
        ('type in ["book", "thesis"]', "ash20 dahl"),
        ('type == "phdthesis"', "dahl"),
        (r'title % "\bICE$"', "berg21"),
        (r'pages % "^\d"', "ash19"),
        ("doi", "ash19"),
        ("not (doi or url or year)", "dahl"),
        ('journal == "Coasts" and volume > 2', "ash19"),
        ("namenumber > 1", "cruz18"),
        ('nametype == "author" and entrytype == "book"', "ash20"),
        ("title < 3", ""),
    ],
)
def test_expression(expression, keys):
    assert matching(expression) == keys


@pytest.mark.parametrize(
    ("expression", "pointer"),
    [
        ('__import__("os").getcwd()', "▶__import__"),
        ("year > 1 and key.upper", "and ▶key.upper"),
        ('"é" in title and year + 1', "and ▶year + 1"),
        ('title % "("', '% ▶"("'),
        ("title % key", "% ▶key"),
        ("year is 1", "is ▶1"),
        ('type == "article', '== ▶"article'),
    ],
)
def test_fault_is_pointed_at(expression, pointer):
    with pytest.raises(SettingError) as caught:
        compile_filter(expression, {})
    assert pointer in str(caught.value)


TOKENS = "year author keywords type 1 1.5 'a' [ ] ( ) , == < in not and or % - \0 None".split()


@settings(derandomize=True, max_examples=500, deadline=None)
@given(st.lists(st.sampled_from(TOKENS), max_size=6).map(" ".join))
def test_any_expression_works_or_is_refused(expression):
    try:
        keys = matching(expression).split()
    except SettingError as error:
        assert "▶" in str(error)
    else:
        assert set(keys) <= set(LIBRARY.keys())
