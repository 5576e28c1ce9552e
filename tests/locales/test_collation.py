import subprocess
import sys
import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pyuca.collator import Collator_10_0_0

from sphinxcontrib_refsection.locales.locale import find_locale

ENGLISH = find_locale("en")
PYUCA = Collator_10_0_0()
SHORT_CUT = [*range(0x400), *range(0x1D00, 0x1F00), *range(0x2000, 0x2300)]


def pyuca_key(text):
    """pyuca's own key, with the weights of capitals and small letters exchanged."""
    key = PYUCA.sort_key(text)
    start = key.index(0, key.index(0) + 1) + 1
    small, capital = [2, 3, 4, 5, 6, 0x1C], [8, 9, 10, 11, 12, 0x1D]
    exchange = dict(zip(small + capital, capital + small, strict=True))
    return key[:start] + tuple(exchange.get(weight, weight) for weight in key[start:])


def assert_same_order(texts):
    assert sorted(texts, key=ENGLISH.sort_key) == sorted(texts, key=pyuca_key)


def assert_in_order(language, words, custom=None):
    words = words.split("|")
    keys = [find_locale(language, custom).sort_key(word) for word in words]
    assert keys == sorted(set(keys))


def test_every_character_of_the_short_cut_sorts_as_pyuca_has_it():
    characters = [chr(code) for code in SHORT_CUT] + list("жЖ中あאй")
    assert_same_order([form.format(c) for c in characters for form in ("{}", "l{}a", "Ж{}")])


@settings(deadline=None)
@given(st.lists(st.text("aAlLeéÉß·øŁ -'’.1α\u0301\u0306\u00adиЙй中", max_size=5), max_size=12))
def test_mixed_scripts_sort_as_pyuca_has_it(texts):
    assert_same_order(texts)


def test_latin_text_does_not_load_pyuca():
    script = (
        "import pyuca.collator, sys; pyuca.collator.BaseCollator.load = None\n"
        "from sphinxcontrib_refsection.locales.locale import find_locale\n"
        "find_locale('cs').sort_key('Łukasz Øberg-Čech, “α–β” ≤ Straße… Nguyễn')\n"
        "print('Latin', flush=True)\n"
        "find_locale('cs').sort_key('Жуков')\n"
    )
    result = subprocess.run(
        [sys.executable, "-X", "utf8", "-c", script], capture_output=True, encoding="utf-8"
    )
    assert result.stdout == "Latin\n"
    assert "not callable" in result.stderr


@pytest.mark.parametrize(
    ("language", "words"),
    [
        ("en", "Emil|Émile|Øberg|Öhm|Oxley|Zed|Ωμέγα|Жуков|中村"),
        ("en", "de la Cruz|de-la-Cruz|de1|dela|O'Keefe|Oates"),
        ("en", "ASH|Ash|ash|Ásh"),
        ("en", "Čapka|Chalupa|Cibula|Nuñez|Nunzio"),
        ("de", "Mueller|Muffat|Muller|Müller|Strasse|Straße|Strauch"),
        ("es", "Chávez|Cid|Nunzio|Nuñez|Nuria|Nye|Ñandú|Oca"),
        ("cs", "Cibula|Czerny|Čapka|Ďurák|Dvořák|Hzl|CHALUPA|Chalupa|chalupa|Ibl"),
        ("cs", "Rys|Řezáč|Sýkora|Šafář|Zych|Žák|Жуков"),
        ("cs", "Cz Ж|Ča Ж|Hz|Cha|Cha Ж|Chb|I Ж"),
        ("sk", "Azda|Äbel|Cz|Ča|Hz|Cha|Oz|Ôsmy|Pa"),
        ("sl", "Chalupa|Cvet|Čeh|Suša|Šabec|Zupan|Žagar"),
    ],
)
def test_alphabets(language, words):
    assert_in_order(language, words)


def test_a_tailored_letter_is_found_however_it_is_encoded():
    key = find_locale("cs").sort_key
    assert key(unicodedata.normalize("NFD", "Čech")) == key("Čech")


def test_an_alphabet_of_ones_own():
    assert_in_order("sv", "Ahl|Zorn|Åberg|Ärlig|Öhm", {"alphabet": {"z": ["å", "ä", "ö"]}})


def test_a_letter_that_is_named_twice_keeps_its_first_place():
    assert_in_order("xx", "az|å|b|zz|ö", {"alphabet": {"a": ["å"], "z": ["å", "ö"]}})
