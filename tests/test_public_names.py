"""Every name here is permanent once released. Add to these lists, but never take away."""

import inspect
import re
from importlib import import_module
from pathlib import Path

import pytest
from publicmembers import MEMBERS, SAMPLES
from sphinxtools import BIB, page

import sphinxcontrib_refsection as package
from sphinxcontrib_refsection.extension.reading.directives import DIRECTIVES
from sphinxcontrib_refsection.extension.reading.roles import BIBLATEX_ROLES, SHORT_ROLES
from sphinxcontrib_refsection.extension.settings import SETTINGS
from sphinxcontrib_refsection.problems import ProblemKind
from sphinxcontrib_refsection.records.anchors import anchor
from sphinxcontrib_refsection.styles.builtin import BUILT_IN
from sphinxcontrib_refsection.styles.forms import FORM_SETTINGS, FORM_VARIANTS, FORMS
from sphinxcontrib_refsection.styles.options import OPTIONS

PACKAGE = Path(package.__file__).parent
DOCS = Path(__file__).parent.parent / "docs"

PYTHON_NAMES = """
    CitedWork Date EntryParts Label Name Names Reference Style Text alphabetic authoryear code color
    concat css_class default_terms emph family_names field_value join link link_to_entry nn numeric
    quote smallcaps strong subscript superscript wrap
    EMPTY Citation Content Context Formatter Layout Locale Location PrintedEntry Problem ProblemKind
    SettingError StyleOptions has_link parse_date prose style unpunctuated without_end
"""
SETTING_NAMES = """
    auto_print backrefs bibfiles encoding filters macros options overrides pandoc_citations scope
    sortings style styles tooltips
"""
STYLE_OPTIONS = """
    additional_fields author_type_delim author_year_separator bibeidpunct biblatex_quirks
    bibpagespunct bibstring bold_names bracket_each citation_separator citation_style comma
    compact crossref date_qualifiers default_form field_formats format_brackets format_citation
    format_date format_family format_issuetitle format_journaltitle format_label format_parens
    format_quotes format_reference format_year forms given_initials highlight highlight_citation
    introduce_short_names labelnamepunct
    label_generator labelalpha labelalphaothers language language_terms layouts lead_name_format
    link_titles list_end_delim_many list_end_delim_two list_middle_delim max_items max_names
    maxalphanames merge_authors min_names minalphanames month_format name_fields name_format
    noted_separator opmac_options period plain_text postnotedelim print_date_after_authors print_doi
    print_eprint print_isbn print_url punctuation_in_quotes reference_label
    notes_after_punctuation repeat_scope repeat_citations repeated_names
    required_fields sentence_case short_terms shortest_range sort_ignore sort_macros
    sort_name_order sorting subtitlepunct superscript suppress_fields term_formats
    uniquelist uniquename
    use_author use_editor use_prefix use_translator volume_number_separator
"""
STYLES = """
    numeric alphabetic authoryear biblatex-numeric biblatex-numeric-comp biblatex-alphabetic
    biblatex-authoryear biblatex-authoryear-comp biblatex-authortitle
    biblatex-verbose biblatex-verbose-ibid iso690 iso690-authoryear
    simple apa ieee
    biblatex-authoryear-ibid biblatex-authoryear-icomp biblatex-authortitle-comp
    biblatex-authortitle-ibid biblatex-authortitle-icomp biblatex-verbose-note
    biblatex-verbose-trad1
"""
WARNINGS = """
    bib_syntax character citation_syntax cycle duplicate_id duplicate_key duplicate_label encoding
    filter foreign_style limit missing_field missing_file missing_key missing_refsection not_printed
    option output setting sorting unknown_macro unsafe_math user_code
"""
LIST_OPTIONS = """
    bibtex class filter group-by label-prefix local name refsection resume-after reversed show-all
    sorting title abstract limit links shorthands
"""
CSS_CLASSES = """
    citation bibliography labelled hanging group entry label reference backrefs bibtex
    subgroup links abstract buttons formula range
"""
CSS_PROPERTIES = """
    row-gap column-gap label-width label-align hanging-indent highlight card-width card-color
    card-background
"""
LATEX_MACROS = "itemsep labelsep hang font label group subgroup"
MANUAL = "".join((DOCS / f"{name}.rst").read_text("utf-8") for name in ("api", "blocks"))


@pytest.mark.parametrize(
    ("names", "pinned"),
    [
        (package.__all__, PYTHON_NAMES),
        (SETTINGS, SETTING_NAMES),
        (OPTIONS, STYLE_OPTIONS),
        (BUILT_IN, STYLES),
        ([kind.value for kind in ProblemKind], WARNINGS),
        (
            FORMS,
            "p t g n name year full foot title num authornum short serial key type doi url page",
        ),
        (FORM_VARIANTS, "author ct cts ps ts"),
        (FORM_SETTINGS, "left right between separator last_separator and_text et_al_text compact"),
        (SHORT_ROLES, "cite citep citet citeg citen citename citeyear fullcite footcite nocite"),
        (BIBLATEX_ROLES, "autocite parencite textcite citeauthor citetitle"),
        (DIRECTIVES, "refsection print-bibliography add-bib-resource bib-entry"),
        (DIRECTIVES["print-bibliography"].option_spec, LIST_OPTIONS),
        (DIRECTIVES["refsection"].option_spec, "style"),
        (DIRECTIVES["add-bib-resource"].option_spec, "source-id"),
        (DIRECTIVES["bib-entry"].option_spec, "mark"),
    ],
)
def test_names(names, pinned):
    assert sorted(names) == sorted(pinned.split())


def test_arguments():
    functions = {name: getattr(package, name) for name in package.__all__ if name.islower()}
    arguments = {name: " ".join(inspect.signature(f).parameters) for name, f in functions.items()}
    assert arguments == {
        **dict.fromkeys(["numeric", "alphabetic", "authoryear"], "options"),
        **dict.fromkeys(
            "code emph prose quote smallcaps strong subscript superscript unpunctuated".split(),
            "content",
        ),
        "color": "content name",
        "without_end": "text end",
        "concat": "pieces",
        "css_class": "content names",
        "default_terms": "language short",
        "family_names": "names",
        "field_value": "reference name",
        "has_link": "text",
        "parse_date": "text",
        "style": "name options",
        "join": "separator pieces",
        "link": "content address",
        "link_to_entry": "content reference",
        "nn": "function",
        "wrap": "left content right",
    }


def test_every_warning_type_is_raised_somewhere():
    source = "".join(path.read_text("utf-8") for path in PACKAGE.rglob("*.py"))
    assert set(re.findall(r"ProblemKind\.([A-Z_]+)", source)) == set(WARNINGS.upper().split())


@pytest.mark.parametrize("owner", MEMBERS)
def test_members_and_their_arguments(owner):
    for name, arguments in re.findall(r"(\w+)(?:\((.*?)\))?", MEMBERS[owner]):
        member = getattr(SAMPLES.get(owner) or getattr(package, owner), name)
        if callable(member):
            parameters = [one for one in inspect.signature(member).parameters if one != "self"]
            assert (name, ", ".join(parameters)) == (name, arguments)
        assert re.search(rf"\b{name}\b", MANUAL), f"{owner}.{name} is not in the manual"


def test_css_classes_and_properties(project):
    lists = ".. print-bibliography::\n   :group-by: year, type\n   :bibtex:"
    lists += "\n   :links: doi\n   :abstract:"
    project.write({"refs.bib": BIB.replace("volume = 3", "abstract = {Salt$_2$}")})
    hanging = ".. refsection::\n   :style: authoryear\n\n:cite:`ash20`\n\n.. print-bibliography::"
    project.configure(backrefs=True).write(
        index=page("A", f":cite:`ash19`\n\n{lists}\n\n{hanging}")
    )
    output = project.build()
    html = output.html()
    assert [name for name in CSS_CLASSES.split() if not html.select(f".refsection-{name}")] == []
    assert '"refsection-card"' in output.file("_static/refsection.js")
    stylesheet = output.file("_static/refsection.css")
    for name in CSS_PROPERTIES.split():
        assert f"var(--refsection-{name}," in stylesheet


def test_latex_macros(project):
    style = project.write(index=page("A")).build("latex").file("sphinxrefsection.sty")
    defined = re.findall(r"\\new(?:length|command\*)\\refsection([a-z]+)", style)
    assert set(LATEX_MACROS.split()) <= set(defined)


def test_an_editor_is_told_every_option():
    assert list(package.StyleOptions.__annotations__) == list(OPTIONS)


def test_anchors():
    assert anchor("ref", "", "knuth84") == "ref-knuth84"
    assert anchor("ref", "tides", "1", "a_b-c") == "ref-tides--1--a_b-c"
    assert anchor("refsection-group", "", "2024", "Books") == "refsection-group-2024--Books"
    assert anchor("ref", "Knuth:1984") == "ref-Knuth-1984-b7d6815e"


def test_manual_has_every_python_name():
    text = (DOCS / "api.rst").read_text("utf-8")
    assert [name for name in PYTHON_NAMES.split() if f":: {name}" not in text] == []


def test_the_reference_is_made_of_declarations_that_each_say_what_they_are(monkeypatch):
    monkeypatch.syspath_prepend(DOCS / "_ext")
    parts = {name: "".join(part()) for name, part in import_module("declarations").PARTS.items()}
    for part, pattern, names in [
        ("settings", r"confval:: refsection_{}\n.*\n\n", SETTING_NAMES),
        ("options", r"confval:: {}\n.*\n\n", STYLE_OPTIONS),
        ("forms", r"rst:role:: cite:{}\n( +[a-z]+\n)*\n", " ".join(FORMS | FORM_VARIANTS)),
        ("directives", r"option:: {}\n(.+\n)?\n", LIST_OPTIONS),
        ("warnings", r"refsection\.{}``\n", WARNINGS),
    ]:
        found = (re.search(pattern.format(name) + " +[A-Z]", parts[part]) for name in names.split())
        assert [name for name, one in zip(names.split(), found, strict=True) if not one] == []
