"""Every option on every built-in style: it changes what is printed, or the style says that not."""

from functools import cache

import pytest
from sphinxtools import page
from styletools import Run

from sphinxcontrib_refsection import style
from sphinxcontrib_refsection.styles.builtin import BUILT_IN
from sphinxcontrib_refsection.styles.options import OPTIONS
from sphinxcontrib_refsection.styles.protocol import Citation, cited_work
from sphinxcontrib_refsection.text.rich import EMPTY

BIB = r"""
@article{a, author={Ida Ash and Li Cruz}, title={Kelp In {\em Winter}}, subtitle={A Count},
  journal={Cold Seas}, volume=3, number=2, eid={e5}, pages={7--7}, date={2019-04-05},
  issuetitle={On Kelp}, doi={10.5555/a}, eprint={2101.1}, eprinttype={arxiv}, eprintclass={q-bio},
  url={https://example.org/a}, urldate={2020-03-04}, issn={1234-5679}, keywords={best},
  helper={Berg, Olaf}, langid={english}}
@book{b, author={Ida Ash and Li Cruz}, title={The Tides},
  publisher={Heron and Alder and Elm and Fir},
  location={Oslo and Brno and Lima and Riga}, date={2020~}, edition=2, isbn={80-1}, pages={1--9}}
@book{c, author={Olaf van Berg and Pia Orr and Uwe Tarn and Eva Eck}, title={Wrack}, year=2001}
@book{d, author={Olaf van Berg and Al Ng and Uwe Tarn and Eva Eck}, title={Silt}, year=2001}
@collection{e, editor={Zoe Ash}, title={Soils}, year=2000, publisher={Alder}}
@incollection{f, author={Una Cole}, title={Loam}, crossref={e}, pages={3--9}}
@book{g, translator={Bo Brook}, title={Sagas}, year=1990}
@report{h, author={{Tide Club}}, shortauthor={TC}, title={Gauges}, year=2010}
@book{i, author={\zz{}Zed, Al}, title={Ice}, year=2011, option={auetal}}
@online{j, author={The Fen}, title={Fens}, url={https://example.org/j}, date={2012-02-01}}
@book{k, author={Ida Ash and Li Cruz}, title={Dunes}, year=2020}
@misc{l, author={Ida Ash and Li Cruz and Pia Orr}, title={Ferns}, date={0850?}}
@book{m, author={{The Abbey}}, title={Moss}, year=1999, url={https://example.org/m}}
@misc{n, title={Reeds}, eprint={2101.2}, eprinttype={arxiv}}
@article{o, author={Pia Orr}, title={Sedge}, issuetitle={On Sedge}, volume=1, year=2005}
@inproceedings{p, author={Pia Orr}, title={Rush}, eventtitle={Fen Days}, venue={Oslo},
  eventdate={2004}}
@misc{q, author={Pia Orr}, title={Sand}, year=2005}
"""
CITED = "a b c d e f g h i j k l m n o p q".split()
MARK = "<{}>"
SEPARATORS = """
    citation_separator noted_separator author_year_separator labelalphaothers repeated_names
    list_middle_delim list_end_delim_two list_end_delim_many period comma subtitlepunct
    author_type_delim bibeidpunct bibpagespunct volume_number_separator postnotedelim labelnamepunct
"""
FORMATS = """
    format_family format_parens format_brackets format_label format_quotes format_journaltitle
    format_issuetitle highlight highlight_citation
"""
FUNCTIONS = "layouts format_date format_year label_generator format_citation format_reference"
# For each option, values of which at least one is not the style's own.
TRIALS = {
    **{name: [True, False] for name, one in OPTIONS.items() if isinstance(one.default, bool)},
    **{name: ["§"] for name in SEPARATORS.split()},
    **{name: [MARK] for name in FORMATS.split()},
    **{name: [lambda *arguments: "§"] for name in FUNCTIONS.split()},
    **{name: [1, 2, 4] for name in "shortest_range maxalphanames labelalpha max_items".split()},
    "citation_style": ["numeric", "alphabetic"],
    "default_form": ["t"],
    "forms": [{"*": {"left": "<"}}],
    "repeat_citations": ["short", "ibid"],
    "repeat_scope": ["refsection"],
    "notes_after_punctuation": [True],
    "minalphanames": [1, 2],
    "name_format": ["{family}§"],
    "lead_name_format": ["{family}§"],
    "max_names": [1, {"list": 1}],
    "min_names": [2, {"cite": 2}],
    "bold_names": ["Ash"],
    "name_fields": ["helper"],
    "additional_fields": ["keywords"],
    "suppress_fields": ["volume"],
    "required_fields": ["note"],
    "crossref": ["cite"],
    "opmac_options": ["aumax:1", "noautoletters"],
    "language": ["de"],
    "bibstring": [{"edition": "§"}],
    "language_terms": [{"en": {"edition": "§"}}],
    "month_format": ["long", "short", "number"],
    "field_formats": [{"volume": MARK}],
    "term_formats": [{"edition": MARK}],
    "sorting": ["-year"],
    "sort_name_order": ["given family"],
    "sort_ignore": ["^Co"],
    "sort_macros": [{"zz": "A"}],
    "reference_label": ["short", "none"],
}
BY_NAME = {"citation_style": "authoryear"}
BY_NUMBER = {"citation_style": "numeric", "default_form": "p"}
SORTED = {"sorting": "nyt"}
# What an option's own description says that it works together with.
TOGETHER_WITH = {
    "noted_separator": {"citation_separator": ", ", "bracket_each": False, **BY_NUMBER},
    "author_year_separator": BY_NAME,
    "merge_authors": {**BY_NAME, "compact": False},
    "shortest_range": {**BY_NUMBER, "compact": True},
    "bracket_each": BY_NUMBER,
    "superscript": BY_NUMBER,
    "minalphanames": {"maxalphanames": 3},
    "min_names": {"max_names": {"cite": 3, "list": 3}},
    "uniquelist": {"max_names": {"cite": 2}, "min_names": {"cite": 1}},
    "introduce_short_names": BY_NAME,
    "name_fields": {"additional_fields": ["helper"]},
    "format_label": {"reference_label": "number"},
    "format_brackets": BY_NUMBER,
    **dict.fromkeys(("format_parens", "format_year", "opmac_options"), BY_NAME),
    "punctuation_in_quotes": {"format_quotes": "quote"},
    **dict.fromkeys(("sort_name_order", "sort_ignore", "sort_macros"), SORTED),
}


def printed(name, **options):
    run = Run(BIB, name, cited=CITED, **options)
    order = sorted(CITED, key=lambda key: run.labelled[key].label.number)
    typed = [*"acehi", "b, k, a", "a{5}, c", ", ".join(order[2::-1]), ", ".join(order[:2])]
    citations = [run.rich(one, form) for one in typed for form in ("", "p", "t", "short")]
    again = cited_work("a", run.labelled["a"], EMPTY, EMPTY, False, "ibid")
    citations += run.formatter.citations([Citation((again,), "foot")])
    citations.append(run.formatter.note_options())
    return list(run.entries.items()), citations, run.problems


@cache
def usual(name):
    return printed(name)


def has_effect(name, option):
    others = TOGETHER_WITH.get(option, {})
    before = printed(name, **others) if others else usual(name)
    return any(printed(name, **others, **{option: value}) != before for value in TRIALS[option])


@pytest.mark.parametrize("name", BUILT_IN)
def test_each_option_has_an_effect_or_is_said_to_have_none(name):
    unused = [option for option in OPTIONS if not has_effect(name, option)]
    trials = {option: TRIALS[option][0] for option in OPTIONS}
    said = [one for one in OPTIONS if style(name, **{one: trials[one]}).unused_options()]
    assert unused == said


def test_that_is_a_line_of_information(project):
    project.configure(style="simple", options={"month_format": "short"})
    output = project.write(index=page("S")).build()
    assert output.warnings == []
    assert "conf.py:4: the option 'month_format' has no effect in this style" in output.status
    assert style("simple", month_format="short", layouts=str).unused_options() == []


ARTICLE = """@article{a, editor={Ida Ash}, title={Kelp}, journal={Seas}, volume=3, number=2,
  eid={e5}, pages={7--9}, year=2019, issuetitle={Weeds}}"""
CHANGES = {
    "author_type_delim": " /",
    "volume_number_separator": "~",
    "bibeidpunct": ";",
    "bibpagespunct": ":",
    "format_quotes": "«{}»",
    "format_issuetitle": "strong",
    "lead_name_format": "{family} {initials}",
    "print_date_after_authors": True,
}


@pytest.mark.parametrize(
    ("name", "reference"),
    [
        ("apa", "Ash I. / (Ed.). (2019). «Kelp». Seas, 3~(2); Article e5. Weeds: 7–9."),
        ("ieee", "Ash I. / Ed. (2019), «Kelp», Seas, vol. 3~no. 2; e5: pp. 7–9, Weeds."),
        ("iso690", "ASH I. / ed. (2019). «Kelp». Seas. Vol. 3~No. 2; e5: pp. 7–9."),
        ("simple", "Ash I. / ed. (2019). «Kelp». Seas. 3~(2); e5: 7–9."),
    ],
)
def test_what_the_options_of_punctuation_do_in_styles_with_their_own_layouts(name, reference):
    assert Run(ARTICLE, name, **CHANGES).reference() == reference


def test_apa_takes_a_format_for_authors():
    run = Run(BIB, "apa", cited=["a", "b"], name_format={"article.author": "{family}!"})
    assert [str(run.entries[key].body)[:8] for key in "ab"] == ["Ash! & C", "Ash, I.,"]


def test_a_misspelt_type_of_a_name_format_gets_a_hint(project):
    project.configure(options={"name_format": {"artcle.author": "{family}"}})
    output = project.write(index=page("S", ":fullcite:`ash20`")).build()
    assert "did you mean 'article'?" in output.warnings[0]


def test_a_foreign_style_says_that_its_references_keep_their_names(project):
    project.configure(style="pybtex:alpha", options={"max_names": 2})
    output = project.write(index=page("S")).build()
    assert output.warnings == [] and "'max_names' has no effect in the references" in output.status
