"""Each language against real BibLaTeX's output, which was made with commands such as

biblatex_oracle.py languages.bib --style authoryear --language czech > languages/cs.json
"""

import json
from pathlib import Path

import pytest
from styletools import Run, differences

from sphinxcontrib_refsection.locales.languages import built_in_languages
from sphinxcontrib_refsection.locales.locale import find_locale

FOLDER = Path(__file__).parent


# BibLaTeX has no Chinese or Japanese.
@pytest.mark.parametrize("code", sorted(set(built_in_languages()) - {"ja", "zh"}))
def test_references_citations_and_order_are_biblatexs(code):
    output = (FOLDER / "languages" / f"{code}.json").read_text("utf-8")
    # BibLaTeX has no Slovene for a number of pages, and prints the name of the term.
    expected = json.loads(output.replace("212 pagetotals.", "212 str."))
    assert len(expected["entries"]) == len(expected["cited"]) > 0
    assert differences(expected, (FOLDER / "languages.bib").read_text("utf-8"), lang=code) == []


# BibLaTeX 3.18b misspells or mistranslates these terms, so do not copy them from it again. Also
# corrected are the Polish eras, states of publication and names of languages and countries, some
# merged roles in Russian, and the space before a comma in Slovene's merged roles.
CORRECTED = {
    "cs": {"fromserbian": "ze srbštiny", "pagetotals": "stran"},
    "de": {"fromserbian": "aus dem Serbischen", "fromturkish": "aus dem Türkischen"},
    "es": {
        "andmore": "et al.", "langlatvian": "letón", "fromlatvian": "del letón",
        "reprintfrom": "reimpresión de", "withintroduction": "con introducción de",
    },
    "fr": {"byfounder": "fondé par"},
    "it": {
        "annotators": "annotatori", "collaborators": "collaboratori", "see": "vedi",
        "frombrazilian": "dal brasiliano", "fromportuguese": "dal portoghese",
    },
    "nl": {
        "langbrazilian": "Braziliaans Portugees", "langjapanese": "Japans",
        "fromjapanese": "uit het Japans", "submitted": "ingediend",
    },
    "pl": {
        "editortr": "redaktor i tłumacz", "seealso": "patrz również", "library": "biblioteka",
        "shorthands": "Lista skrótów", "edition": "wydanie", "urlseen": "dostęp",
    },
    "pt": {"paragraphs": "parágrafos"},
    "ru": {
        "citedas": "далее цитируется как", "lines": "строки", "fromgalician": "с галисийского",
        "phdthesis": "докторская диссертация", "mathesis": "магистерская диссертация",
    },
    "sk": {"fromgalician": "z galícijčiny", "pagetotals": "strán"},
    "sl": {"editorstr": "uredniki in prevajalci", "sections": "razdelki"},
}  # fmt: skip


@pytest.mark.parametrize("code", CORRECTED)
def test_terms_that_biblatex_gets_wrong(code):
    assert {name: find_locale(code).term(name) for name in CORRECTED[code]} == CORRECTED[code]


@pytest.mark.parametrize(
    ("code", "fields", "wanted"),
    [
        ("fr", "edition=21", "21e édition."),  # BibLaTeX has "21re".
        # BibLaTeX gives the month a capital if the day starts a sentence.
        ("it", "date={2001-02-09}", "9 febbraio 2001."),
        # BibLaTeX does not decline the month, in Czech either.
        ("sk", "date={2001-02-09}", "9. februára 2001."),
        # Short even among long terms, since the word's ending depends on the number.
        ("pl", "volumes=5, pagetotal=22", "5 t. 22 s."),
        ("ru", "volumes=5, pagetotal=22", "5 т. 22 с."),
    ],
)
def test_grammar_that_biblatex_gets_wrong(code, fields, wanted):
    assert Run(f"@book{{a, title={{A}}, {fields}}}", lang=code).reference() == f"A. {wanted}"
