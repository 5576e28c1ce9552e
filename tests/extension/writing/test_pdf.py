"""LaTeX output, compiled."""

import re
import shutil
import subprocess

import pytest
from sphinxtools import BIB, needs, page, toctree

from sphinxcontrib_refsection.extension.writing import latex_characters

pytestmark = needs("latexmk", "pdflatex", "pdftotext")

LIST = "\n\n.. print-bibliography::\n\n"


def engine(name):
    return pytest.param(name, marks=needs(name))


def needs_tex(name):
    found = shutil.which("kpsewhich") and subprocess.run(["kpsewhich", name], capture_output=True)
    return pytest.mark.skipif(not (found and found.stdout), reason=f"not installed: {name}")


CYRILLIC, GREEK, JAPANESE = map(needs_tex, ["russianb.ldf", "lgrenc.def", "ujbook.cls"])


def typeset(output, program="pdflatex", *options):
    """Runs TeX once, which is enough to see whether it stops."""
    [tex] = output.folder.glob("*.tex")
    command = [program, "-interaction=batchmode", "-halt-on-error", *options, tex.name]
    run = subprocess.run(command, cwd=output.folder, capture_output=True)
    log = tex.with_suffix(".log").read_text("utf-8", errors="replace")
    assert run.returncode == 0, re.findall(r"(?m)^!.*(?:\n.*){3}", log) or run.stderr
    return tex


def printed(output, program="pdflatex"):
    """The text of the PDF after one run."""
    tex = typeset(output, program)
    if "platex" in program:
        subprocess.run(["dvipdfmx", "-q", tex.stem], cwd=output.folder, check=True)
    extract = ["pdftotext", "-raw", tex.with_suffix(".pdf"), "-"]
    return " ".join(subprocess.check_output(extract, encoding="utf-8").split())


def kinds(output):
    return [re.search(r"\[refsection\.(\w+)\]$", warning)[1] for warning in output.warnings]


@pytest.mark.parametrize(
    "latex_engine", [engine("pdflatex"), engine("xelatex"), engine("lualatex")]
)
def test_each_list_stays_in_its_chapter(project, latex_engine):
    output = project.copy_root("book").build("latex", latex_engine=latex_engine)
    assert output.warnings == []
    text = " ".join(output.pdf())
    landmarks = [
        "Twice a day",
        "Holm, Ingrid (2004)",
        "Sand that",
        "[Hol04]",
        "Where the",
        "[1] Maja Lindqvist",
    ]
    assert re.search(".*".join(map(re.escape, landmarks)), text)
    assert not re.search(r"\d\.\d References", text)
    assert not (output.folder / "book.bbl").exists()
    listed = subprocess.run(["pdfinfo", "-url", output.folder / "book.pdf"], capture_output=True)
    assert b"https://doi.org/10.5555/jwt.42.209" in listed.stdout


@pytest.mark.parametrize("documentclass", ["manual", "howto"])
def test_titles_captions_and_page_numbers(project, documentclass):
    body = r"""
        .. raw:: latex

           \listoffigures\listoftables\clearpage

        On :cite:`ash19` and :cite:`cruz18`\ :footcite:`ash20`
        ------------------------------------------------------

        .. figure:: dot.png

           Figure of :cite:`berg21`

        .. list-table:: Table of :cite:`berg21`\ :footcite:`cruz18`
           :header-rows: 1
           :class: longtable

           * - :cite:`ash19`
           * - Cell\ :footcite:`ash20`

        .. code-block:: text
           :caption: Code of :cite:`cruz18`

           x

        .. raw:: latex

           \clearpage

        Again :cite:`ash19`, listed on page :cite:page:`ash19`.
    """
    project.configure(
        f"latex_documents = [('index', 'a.tex', 'A', '', {documentclass!r})]\n"
        "from sphinxcontrib_refsection import color, smallcaps\n"
        "refsection_options = {'highlight': lambda text, *_: color(text, 'darkgreen')}\n"
        "refsection_options['highlight_citation'] = lambda text, *_: smallcaps(text)",
        backrefs=True,
    )
    (project.source / "dot.png").write_bytes(
        bytes.fromhex(
            "89504e470d0a1a0a0000000d49484452000000010000000108000000003a7e9b55"
            "0000000a49444154789c636000000002000148afa4710000000049454e44ae426082"
        )
    )
    output = project.write(index=page("Book", toctree("a")), a=page("A", body) + LIST).build(
        "latex"
    )
    assert output.warnings == []
    pages = output.pdf()
    text = " ".join(pages)
    assert text.count("Figure of [4]") == text.count("Table of [4]") == 2
    assert "Code of [2]" in text
    listed = int(re.search(r"listed on page \W?(\d+)", text)[1])
    assert f"Cited on pages {listed - 1}, {listed}" in text


def test_long_list_breaks_across_pages(project):
    bib = "".join(
        f"@misc{{k{n}, title = {{Work {n}}}, year = {2000 + n // 40}}}\n" for n in range(150)
    )
    body = ".. print-bibliography::\n   :show-all:\n   :group-by: year"
    pages = project.write({"refs.bib": bib}, index=page("A", body)).build("latex").pdf()
    assert len([text for text in pages if "] Work" in text]) >= 3
    assert "[150] Work 149" in " ".join(pages)


def test_several_documents_link_only_within_themselves(project):
    project.configure("latex_documents = [(n, n + '.tex', n, '', 'howto') for n in 'ab']")
    output = project.write(
        index=page("Book", toctree("a", "b")),
        a=page("A", ":cite:`ash19`" + LIST),
        b=page("B", "Elsewhere :cite:`berg21`."),
    ).build("latex")
    assert output.warnings == []
    assert "[2] Olga Berg" in " ".join(output.pdf("a"))
    assert "Elsewhere [2]." in " ".join(output.pdf("b"))


def test_bib_text_stays_text(project):
    bib = r"""@online{a_%]b, title = {100% of a_b & #1 ^^5c \input{/nowhere} $\input{x}$ ]},
      url = {https://example.org/a_b%20c#d^^5cx\y~z}, author = {Nguyễn Thị Phương and Ħal, Ŧ.}}"""
    project.configure(style="alphabetic", backrefs=True)
    output = project.write({"refs.bib": bib}, index=page("A", ":cite:`a_%]b`" + LIST)).build(
        "latex"
    )
    assert not [warning for warning in output.warnings if "refsection.character" in warning]
    assert "100% of a_b & #1" in " ".join(output.pdf())


def test_character_that_pdflatex_cannot_set(project):
    bib = BIB + "@misc{wei, title = {On α and 潮}}\n@misc{foot, title = {Прилив}}"
    project.write({"refs.bib": bib}, index=page("A", ":cite:`wei` :footcite:`foot`" + LIST))
    output = project.build("latex")
    assert len(output.warnings) == 2
    [warning] = [one for one in output.warnings if "'wei'" in one]
    assert warning.startswith("refs.bib:9:") and "潮 (U+6F6E)" in warning and "xelatex" in warning
    assert "α" not in warning
    assert "and [U+6F6E]" in " ".join(output.pdf())
    assert project.build("latex", latex_engine="xelatex").warnings == []


def test_no_character_stops_pdflatex(project):
    ranges = [(0xA0, 0x530), (0x1E00, 0x2300), (0xFB00, 0xFB07)]
    characters = [chr(code) for start, end in ranges for code in range(start, end)]
    characters += [*latex_characters._MATH, *latex_characters._SPELLINGS]
    bib = "".join(
        f"@book{{k{n}, title = {{T {' x'.join(characters[n : n + 40])} end}}}}\n"
        for n in range(0, len(characters), 40)
    )
    project.write({"refs.bib": bib}, index=page("A", ":nocite:`*`" + LIST))
    assert " ".join(project.build("latex").pdf()).count("end") == bib.count("@book")


def test_chapter_title_in_capitals_and_footnotes_in_rubrics(project):
    body = """
        .. rubric:: Once\\ :footcite:`ash20` and twice\\ :footcite:`cruz18`

        Text\\ :footcite:`cruz18`
    """
    project.configure(backrefs=True).write(
        index=page("Book", toctree("a")),
        a=page("On :cite:`ash19` at :cite:page:`ash19`", body) + LIST,
    )
    text = " ".join(project.build("latex").pdf())
    assert "ON [1] AT 1" in text and "Cited on page 1)" in text
    assert text.count("Heron Press") == text.count("Dunes") == 2


def encoded(encodings):
    return {"latex_elements": {"fontenc": rf"\usepackage[{encodings}]{{fontenc}}"}}


@pytest.mark.parametrize(
    ("program", "settings"),
    [
        pytest.param("pdflatex", {"language": "ru"}, marks=CYRILLIC, id="ru"),
        pytest.param("pdflatex", encoded("OT1"), id="OT1"),
        pytest.param("uplatex", {"language": "ja"}, marks=JAPANESE, id="ja"),
    ],
)
def test_latin_names_in_other_encodings(project, program, settings):
    bib = (
        "@book{a, author = {Þórður Ðað and Ŋaŋ Wałęsa and Nguyễn Ħal}, title = {«þ»}, year = 2020}"
    )
    project.write({"refs.bib": bib}, index=page("A", ":cite:`a`" + LIST))
    output = project.build("latex", **settings)
    assert output.warnings == []
    text = printed(output, program)
    assert all(letter in text for letter in "ÞðþŊŋ")


@pytest.mark.parametrize(
    ("program", "settings", "kept", "lost"),
    [
        pytest.param("pdflatex", {"language": "uk_UA"}, "Їжак", "潮", marks=CYRILLIC, id="uk"),
        pytest.param("pdflatex", {"language": "sr"}, "Ђак", "潮", marks=CYRILLIC, id="sr"),
        pytest.param(
            "pdflatex", encoded("X2,LGR,T1"), "Їжак ΐ", "潮", marks=[CYRILLIC, GREEK], id="X2-LGR"
        ),
        pytest.param("uplatex", {"language": "ja"}, "髙潮 Жα", "ƿ", marks=JAPANESE, id="uplatex"),
        pytest.param(
            "platex",
            {"language": "ja", "latex_engine": "platex"},
            "潮 Жα",
            "髙",
            marks=JAPANESE,
            id="platex",
        ),
    ],
)
def test_each_character_is_set_or_reported(project, program, settings, kept, lost):
    ranges = [(0xA0, 0x250), (0x370, 0x492), (0x1EA0, 0x1F00), (0x2000, 0x2070), (0x3000, 0x3044)]
    characters = [chr(code) for start, end in ranges for code in range(start, end)]
    characters += [*latex_characters._MATH, "\U0010ffff", "ĳ300", "a" + "\u0301" * 300]
    bib = f"""
        @book{{all, title = {{{" ".join(characters)}}}}}
        @book{{kept, title = {{{kept} µ ƒ ⋯ $a \\dots b$}}}}
        @book{{lost, title = {{{lost}}}}}
    """
    body = page("On :cite:title:`kept`", ":nocite:`*`" + LIST)
    project.write({"refs.bib": bib}, index=page("Book", toctree("a")), a=body)
    output = project.build("latex", **settings)
    assert kinds(output) == ["character"] * 2
    assert sorted(re.findall(r"in entry '(\w+)'", " ".join(output.warnings))) == ["all", "lost"]
    assert all(f"{program} cannot set" in warning for warning in output.warnings)
    typeset(output, program, *["-draftmode"] * (program == "pdflatex"))


def test_macedonian_has_no_cyrillic_encoding(project):
    project.write({"refs.bib": "@book{a, title = {Прилив}}"}, index=page("A", ":cite:`a`" + LIST))
    assert "П (U+041F)" in str(project.build("latex", language="mk").warnings)


@needs("lualatex")
def test_characters_that_lualatex_refuses(project):
    bib = "@book{a, title = {Be\x7ffore \ufffd after}}"
    project.write({"refs.bib": bib}, index=page("A", ":cite:`a`" + LIST))
    output = project.build("latex", latex_engine="lualatex")
    assert output.warnings == []
    assert re.search("Before .* ?after", printed(output, "lualatex"))


def test_character_that_only_a_citation_has(project):
    bib = "@book{a, title = {Tides}, shorttitle = {潮}}"
    project.write({"refs.bib": bib}, index=page("A", ":cite:title:`a` :cite:title:`a`" + LIST))
    [warning] = project.build("latex").warnings
    assert warning.startswith("refs.bib:1:") and "潮 (U+6F6E) in a citation of 'a'" in warning


def test_character_that_only_a_group_heading_has(project):
    body = ".. print-bibliography::\n   :show-all:\n   :group-by: usera"
    project.write({"refs.bib": "@book{a, title = {T}, usera = {潮}}"}, index=page("A", body))
    [warning] = project.build("latex").warnings
    assert "潮 (U+6F6E) in the heading above entry 'a'" in warning


def book(project, fields, body, key="k", **settings):
    project.configure(style="alphabetic", **settings)
    bib = f"@book{{{key}, year = 2020, {fields}}}"
    return project.write({"refs.bib": bib}, index=page("A", body)).build("latex")


EVERYWHERE = ":cite:`k` :cite:full:`k` :footcite:`k`" + LIST


@pytest.mark.parametrize(
    "title",
    ["qq " * 80_000, "q" * 240_000, r"\texttt{" + "qq " * 80_000 + "}"],
    ids=["words", "one word", "code"],
)
def test_long_title_is_printed_in_full(project, title):
    output = book(project, f"author = {{Ash}}, title = {{{title}}}", EVERYWHERE)
    assert output.warnings == []
    assert printed(output).count("q") == 3 * title.count("q")


def test_long_group_heading(project):
    body = ".. print-bibliography::\n   :show-all:\n   :group-by: usera"
    output = book(project, "title = {T}, usera = {" + "qq " * 80_000 + "}", body)
    assert output.warnings == []
    assert printed(output).count("qq") == 80_000


def test_many_authors(project):
    names = " and ".join(f"Quill{number}, Anne" for number in range(15_000))
    fields = f"title = {{T}}, author = {{{names}}}"
    output = book(project, fields, ":cite:`k`" + LIST, options={"max_names": None})
    assert output.warnings == []
    assert printed(output).count("Anne") == 15_000


def test_entry_larger_than_the_memory_of_tex(project):
    fields = ", ".join(f"{name} = {{{'q q ' * 250_000}}}" for name in ("title", "note"))
    output = book(project, "author = {Ash}, " + fields, ":cite:`k`" + LIST)
    assert output.warnings == []
    typeset(output, "pdflatex", "-draftmode")


def test_long_key(project):
    key = "k" * 250_000
    output = book(project, "author = {Ash}, title = {Tides}", f":cite:`{key}`" + LIST, key)
    assert output.warnings == []
    assert " ".join(output.pdf()).count("[Ash20]") == 2


def test_long_address_loses_its_link(project):
    fields = "title = {T}, url = {https://example.org/" + "qq/" * 80_000 + "}"
    output = book(project, fields, ":cite:`k`" + LIST, options={"print_url": True})
    assert kinds(output) == ["limit"]
    assert output.warnings[0].startswith("refs.bib:1:") and "no link" in output.warnings[0]
    assert printed(output).count("q") == 160_000


def test_long_label(project):
    output = book(project, "title = {T}, shorthand = {" + "Long label " * 400 + "}", EVERYWHERE)
    assert output.warnings == []
    assert printed(output).count("Long") == 2 * 400


@pytest.mark.parametrize(
    "body",
    [
        ":cite:title:`k`\n---------------\n\nText",
        ".. list-table::\n\n   * - :cite:title:`k`",
        ".. warning:: :cite:title:`k`",
        ":footcite:`k`",
    ],
    ids=["heading", "table", "admonition", "footnote"],
)
def test_text_too_long_for_its_place(project, body):
    output = book(project, "title = {Start " + "word " * 70_000 + "Finish}", body + LIST)
    assert kinds(output) == ["limit"] and output.warnings[0].startswith("refs.bib:1:")
    text = printed(output)
    assert text.lower().count("start word") >= 2 and text.count("Finish") == 1


def nested(command, depth):
    return (command + "{") * depth + "q" + "}" * depth


def test_deep_scripts(project):
    title = nested(r"\textsuperscript", 90) + " " + nested(r"\textsubscript", 12)
    output = book(project, f"title = {{{title}}}", EVERYWHERE)
    assert kinds(output) == ["limit"] and output.warnings[0].startswith("refs.bib:1:")
    assert printed(output).count("q") == 3 * 2
    # Each of Sphinx's own levels takes TeX four times as long.
    assert r"$^{\text{" * 3 not in typeset(output).read_text("utf-8")


def test_deep_fonts(project):
    commands = [r"\emph", r"\textbf", r"\textsc", r"\texttt", r"\enquote"]
    title = " ".join(nested(command, 98) for command in commands)
    output = book(project, f"author = {{Ash}}, title = {{{title}}}", EVERYWHERE)
    assert output.warnings == []
    assert printed(output).lower().count("q") == 3 * len(commands)


def test_formulas_in_headings_and_parsed_literals(project):
    fields = r"title = {On $\begin{pmatrix}a & b\end{pmatrix}$}"
    body = ":cite:title:`k`\n---------------\n\n.. parsed-literal::\n\n   :cite:title:`k`"
    output = book(project, fields, body + LIST)
    assert output.warnings == []
    assert "On (a b)" in printed(output)


@needs_tex("french.ldf")
@pytest.mark.parametrize(
    ("latex_engine", "package"),
    [
        pytest.param(name, package, marks=needs(name))
        for name in ("pdflatex", "xelatex", "lualatex")
        for package in ("babel", "polyglossia")[: 1 if name == "pdflatex" else 2]
    ],
)
def test_french_puts_no_space_into_an_address(project, latex_engine, package):
    bib = """@online{a, title={Le sel à 10:30? Oui}, url={https://example.org/a.php?b=7;c},
      doi={10.5555/A::1002}}"""
    project.configure(style="biblatex-numeric")
    project.write({"refs.bib": bib}, index=page("S", ":footcite:`a`" + LIST))
    polyglossia = {"babel": r"\usepackage{polyglossia}\setmainlanguage{french}"}
    elements = polyglossia if package == "polyglossia" else {}
    output = project.build(
        "latex", language="fr", latex_engine=latex_engine, latex_elements=elements
    )
    text = printed(output, latex_engine)
    for words in ("https://example.org/a.php?b=7;c", "10.5555/A::1002", "10:30"):
        assert text.count(words) == 2, text
