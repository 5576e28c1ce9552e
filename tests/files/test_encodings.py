"""A file in any encoding reads right, or gives one warning that says why it may not."""

import codecs
import unicodedata

import pytest
from bibtools import all_problems, library, saved, work
from hypothesis import given, settings
from hypothesis import strategies as st

from sphinxcontrib_refsection.files.encoding.decode import decode


def book(author, key="k"):
    return f"@book{{{key},\n  author = {{{author}}},\n  year = 2020\n}}\n"


def authors(database):
    return [database.find(key).fields["author"] for key in list(database.keys())]


def warnings(database):
    return [problem for problem in all_problems(database) if not problem.info]


OWN_PAGES = [
    ("cs", "cp1250", "Dvořák, Jiří and Šťastný, Luboš"),
    ("cs", "iso8859-2", "Dvořák, Jiří and Kašpar, Luboš"),
    ("pl", "cp1250", "Wałęsa, Michał and PÓŁTORAK, Żaneta"),
    ("hu", "cp1250", "Szőllősi, Győző and Fűzfő, Éva"),
    ("sr@latin", "cp1250", "Petrović, Đorđe"),
    ("sr", "cp1251", "Петровић, Ђорђе"),
    ("ro", "cp1250", "Ştefănescu, Ioniţă"),
    ("tr", "cp1254", "Yıldız, Işık and Doğan, Şule"),
    ("lv", "cp1257", "Bērziņš, Jānis"),
    ("ru", "cp1251", "Иванов, Пётр and Её, Ян"),
    ("ru", "koi8-r", "Иванов, Пётр"),
    ("ru", "cp866", "Иванов, Пётр"),
    ("uk_UA", "cp1251", "Ні, Євген and Ві, Ґалина"),
    ("el", "cp1253", "Παπαδάκης, Γιώργος"),
    ("he", "cp1255", "כהן, דוד"),
    ("ar", "cp1256", "حسن, محمد"),
    ("eo", "iso8859-3", "Ĉapelo, Ĝojo and Aŭtuno, Eĥo"),
    ("vi", "cp1258", "Đăng, Hương"),
    ("ja", "cp932", "山本, 十郎 and ソボ, 表"),  # The second bytes include braces and backslashes.
    ("ja", "euc-jp", "山本, さくら"),
    ("ko", "cp949", "김, 민준"),
    ("zh_CN", "gbk", "王, 小明 and 谢, 伟 and 毛, 路"),  # The last four are valid UTF-8.
    ("zh_TW", "big5", "許, 功蓋"),
    ("en", "iso2022_jp", "山本, さくら"),
    *(
        (code, "cp1252", "Müller, Zoë and Núñez, José")
        for code in ("en", "ru", "ja", "zh_CN", "hi")
    ),
]


@pytest.mark.parametrize(("language", "codec", "author"), OWN_PAGES)
def test_the_page_of_the_language(tmp_path, language, codec, author):
    database = saved(tmp_path, book(author).encode(codec), language=language)
    assert (authors(database), warnings(database)) == ([author], [])


@pytest.mark.parametrize(("language", "codec", "author"), OWN_PAGES[:23])
@pytest.mark.parametrize("other", ["Novák, Zoé", "李, 四光", "Ли, Иван", "α-helix"])
def test_utf8_stays_utf8_beside_a_page(tmp_path, language, codec, author, other):
    data = book(author).encode(codec) + book(other, "b").encode()
    for encoding in None, codec:
        database = saved(tmp_path, data, encoding, language)
        assert (authors(database), warnings(database)) == ([author, other], [])
        assert authors(saved(tmp_path, book(other).encode(), encoding, language)) == [other]


@pytest.mark.parametrize(
    "text",
    [
        "Guðmundsson, Þórður",
        "O´Brien, Seán",
        "Sørensen, Åse",
        "Conceição, João",
        "L’été à Nîmes – « cœur »",
        "„Größe“ at 20 °C, 5 µm ± 2, 3 m², Brand®",
        "¿Qué? Nº 3, £5, 3×4",
        "“CAFÉ” and „Fuß“",  # Their ends are valid UTF-8.
        "CAFÉ” and Fuß“ and Zoé",
    ],
)
def test_ordinary_western_text_passes(tmp_path, text):
    for codec in "cp1252", "utf-8":
        database = saved(tmp_path, book(text).encode(codec))
        assert (authors(database), warnings(database)) == ([text], [])


@pytest.mark.parametrize(
    ("language", "codec", "author"),
    [
        ("en", "cp1250", "Dvořák, Jiří"),
        ("en", "cp1254", "Yılmaz, Aydın"),
        ("en", "mac-roman", "Müller, Zoé"),
        ("cs", "cp1251", "Иванов, Пётр"),
        ("en", "cp932", "山田, さくら"),
        ("cs", "cp1252", "Muñoz, Ana and Peña, Eva"),
    ],
)
def test_a_doubtful_guess_warns(tmp_path, language, codec, author):
    database = saved(tmp_path, book(author).encode(codec), language=language)
    [problem] = warnings(database)
    assert (problem.kind, problem.location.line, authors(database)) == ("encoding", 2, [author])
    assert "in doubt" in problem.message


@pytest.mark.parametrize("language", ["cs", "en"])
@pytest.mark.parametrize(("author", "codec"), [("王, 小明", "gbk"), ("딧략관 븍럭", "cp949")])
def test_another_script_warns(tmp_path, language, author, codec):
    [problem] = warnings(saved(tmp_path, book(author).encode(codec), language=language))
    assert (problem.kind, problem.location.line) == ("encoding", 2)


def test_doubt_about_a_comment_is_no_warning(tmp_path):
    assert warnings(saved(tmp_path, ("% Иванов\n" + book("Ash")).encode("cp1251"))) == []


def test_little_utf8_among_much_windows_1252(tmp_path):
    french = "Lefèvre, Zoé and Marées à l’été"
    data = book("Müller").encode() + book(french, "b").encode("cp1252")
    assert authors(saved(tmp_path, data, language="cs")) == ["Müller", french]


def test_both_in_one_word(tmp_path):
    data = book("Müller–Zoë").encode().replace("ë".encode(), b"\xeb")
    assert authors(saved(tmp_path, data)) == ["Müller–Zoë"]


def test_an_entry_that_is_utf8_by_chance(tmp_path):
    lucky = book("谢, 伟", "b").encode("gbk")
    database = saved(tmp_path, book("王, 小明").encode("gbk") + lucky, language="zh_CN")
    assert (authors(database), warnings(database)) == (["王, 小明", "谢, 伟"], [])
    [problem] = warnings(saved(tmp_path, lucky, language="zh_CN"))
    assert ("'谢'" in problem.message, problem.location.line) == (True, 2)


@pytest.mark.parametrize(
    ("line", "codec", "author"),
    [
        ("%!TEX encoding = MacOSRoman", "mac-roman", "Müller, Zoé"),
        ("% !TEX encoding = IsoLatin2", "iso8859-2", "Kašpar"),
        ("% !TEX encoding = Windows Cyrillic", "cp1251", "Иванов"),
        ("%% Saved with string encoding Western (Mac OS Roman) ", "mac-roman", "Müller, Zoé"),
        ("%% Saved with string encoding Central European (Windows Latin 2)", "cp1250", "Čapek"),
        ("%% Saved with string encoding Cyrillic (KOI8-R)", "koi8-r", "Иванов"),
        ("%% Saved with string encoding Japanese (Shift JIS)", "cp932", "山本"),
        ("% Encoding: MS932", "cp932", "山本"),
        ("% Encoding: x-MacCentralEurope", "mac-latin2", "Čapek"),
        ("This file was created with JabRef.\nEncoding: ISO8859_2", "iso8859-2", "Čapek"),
        ("% -*- mode: bibtex; coding: latin-2-unix -*-", "iso8859-2", "Čapek"),
        ("% Local Variables:\n% coding: windows-1250\n% End:", "cp1250", "Čapek"),
        ("% vim: set fileencoding=cp1250:", "cp1250", "Čapek"),
        ("% Encoding: Cp1250", "utf-8", "Čapek"),
    ],
)
def test_declarations(tmp_path, line, codec, author):
    for text in f"{line}\n{book(author)}", f"{book(author)}{'%' * 5000}\n{line}\n":
        for line_end in "\n", "\r":
            database = saved(tmp_path, text.replace("\n", line_end).encode(codec))
            assert (authors(database), all_problems(database)) == ([author], [])


@pytest.mark.parametrize("name", ["Klingon", "hex", "punycode", "idna", "EUC_JP", "cp037"])
def test_a_declaration_of_no_use(tmp_path, name):
    database = saved(tmp_path, f"\n% Encoding: {name}\n{book('Zoë')}".encode("cp1252"))
    [problem] = all_problems(database)
    assert (problem.info, problem.location.line, authors(database)) == (False, 2, ["Zoë"])
    assert repr(name) in problem.message


@pytest.mark.parametrize("encoding", ["cp1250", "gbk", "utf-16"])
@pytest.mark.parametrize("codec", ["utf-8", "utf-16"])
def test_the_setting_leaves_unicode_alone(tmp_path, encoding, codec):
    database = saved(tmp_path, book("Novák, Ángel").encode(codec), encoding)
    assert (authors(database), all_problems(database)) == (["Novák, Ángel"], [])


@pytest.mark.parametrize(
    "parts",
    [
        ("utf-8", "utf-16-le"),
        ("utf-8", "utf-16-be"),
        ("utf-8", "utf-16"),
        ("utf-16", "utf-8"),
        ("utf-16", "utf-8-sig", "utf-16"),
    ],
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_appended_files(tmp_path, parts, line_end):
    texts = [book("Zoë 上海", f"k{n}").replace("\n", line_end) for n in range(len(parts))]
    database = saved(tmp_path, b"".join(map(str.encode, texts, parts)))
    [problem] = all_problems(database)
    assert authors(database) == ["Zoë 上海"] * len(parts)
    assert (problem.kind, problem.location.line) == ("bib_syntax", 5)
    assert "UTF-16" in problem.message


@pytest.mark.parametrize("codec", ["utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
@pytest.mark.parametrize("start", ["", "\n", "% 中文\n"])
def test_wide_files_without_a_mark(tmp_path, codec, start):
    database = saved(tmp_path, (start + book("Иван")).encode(codec))  # This is valid UTF-8 too.
    assert (authors(database), warnings(database)) == (["Иван"], [])


@pytest.mark.parametrize(
    ("author", "codec"),
    [
        ("García", "cp1252"),
        ("Émile", "cp1252"),
        ("Dvořák", "latin-1"),
        ("Ash’s", "cp1252"),
        ("Петров", "cp1252"),
        ("Петров", "cp1251"),
        ("王小明", "latin-1"),
        ("Černý", "cp1250"),
        ("Müller", "mac-roman"),
    ],
)
def test_utf8_encoded_twice(author, codec):
    [problem] = all_problems(library(book(author.encode().decode(codec))))
    assert (problem.kind, problem.location.line) == ("encoding", 2)
    assert f"{author!r} encoded as UTF-8 twice" in problem.message


@pytest.mark.parametrize("field", ["abstract", "file"])
def test_fields_that_are_not_checked_for_utf8_encoded_twice(field):
    assert all_problems(library(f"@book{{k, {field} = {{JosÃ©}}}}")) == []


def test_a_wrong_guess_that_gives_likely_words_goes_unnoticed(tmp_path):
    database = saved(tmp_path, book("Bērzs").encode("cp1257"))
    assert (authors(database), warnings(database)) == (["Bçrzs"], [])


@pytest.mark.parametrize("text", ["12 Å²", "«IRMÃ»", "été\xa0»", "PÄŤ", "Рёрих, «В»", "Nguyễn"])
def test_what_is_only_like_utf8_encoded_twice(text):
    for form in "NFC", "NFD":
        assert all_problems(library(book(unicodedata.normalize(form, text)))) == []


PIECES = [*codecs.BOM_UTF16, *b"\0\n\r%@{} \xc3\xa9\x81\xe2\x80\x93"]


@settings(derandomize=True, database=None, deadline=None, max_examples=200)
@given(
    st.lists(st.sampled_from([*map(bytes, zip(PIECES, strict=True)), b"@book{", b"a\0b\0"])),
    st.sampled_from([None, "gbk", "utf-16", "ascii", "cp1250"]),
    st.sampled_from(["en", "cs", "ja"]),
)
def test_decoding_never_raises(pieces, encoding, language):
    text, remark = decode(b"".join(pieces), encoding, language)
    text.encode()
    assert not remark or "\n" not in remark.message


@pytest.mark.parametrize(
    "unit", [b"@a{k#, b = {\xe9#}}\n", b"\xc3\xa9#\xe9 ", b"@abc{#\n@\0a\0b\0}\0"]
)
def test_work_is_linear(unit):
    def read(count):
        decode(b"".join(unit.replace(b"#", b"%d" % n) for n in range(count)))

    read(2)
    assert work(read, 400) < 4.6 * work(read, 100)


def test_a_change_of_language_reads_the_file_anew(project):
    project.write(index=".. print-bibliography::\n   :show-all:")
    (project.source / "refs.bib").write_bytes(book("Čapek, Jiří").encode("cp1250"))
    [warning] = project.build().warnings
    assert warning.startswith("refs.bib:2: WARNING: the file is not UTF-8")
    output = project.build(language="cs")
    assert (output.warnings, "Čapek" in output.references()[0]) == ([], True)


def test_a_file_encoded_twice_gives_one_warning(project):
    bib = book("JosÃ©") + book("MÃ¼ller", "b")
    project.write({"refs.bib": bib}, index=".. print-bibliography::\n   :show-all:")
    assert ["twice" in warning for warning in project.build().warnings] == [True]
