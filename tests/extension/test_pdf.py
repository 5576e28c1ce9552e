"""LaTeX output, compiled."""

import re
import subprocess

import pytest
from sphinxtools import BIB, needs, page, toctree

from sphinxcontrib_refsection.extension.writing import latex_characters

pytestmark = needs("latexmk", "pdflatex", "pdftotext")

LIST = "\n\n.. print-bibliography::\n\n"


def engine(name):
    return pytest.param(name, marks=needs(name))


@pytest.mark.parametrize(
    "latex_engine", [engine("pdflatex"), engine("xelatex"), engine("lualatex")]
)
def test_each_list_stays_in_its_chapter(project, latex_engine):
    output = project.copy_root("book").build("latex", latex_engine=latex_engine)
    assert output.warnings == []
    text = " ".join(output.pdf())
    landmarks = [
        "Twice a day",
        "Ingrid Holm",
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
