"""The options of lists that publication pages, sections and lists of shorthands need."""

import os

import pytest
from sphinxtools import needs, page, toctree

BIB = r"""
@article{kelp, author={Zoe Ash}, title={Kelp}, journal={Seas}, year=2019, month=dec,
  pdf={papers/kelp.pdf}, code={https://github.com/acme/kelp_1}, slides={\url{www.example.org/k}},
  abstract={We count <fronds> at ``low tide'', $x^2$ of them.}, shorthand={KW}}
@book{salt, author={Ada Orr}, title={Salt}, year=2019, month=apr, file={/home/ada/salt.pdf},
  shorthand={AS}, doi={10.5555/salt}, eprint={2101.1}, archiveprefix={arXiv}}
@book{silt, author={Ada Orr}, title={Silt}, year=2021}
@article{dune, author={Li Cruz}, title={Dunes}, journal={Seas}, year=2021}
"""


def listing(*options):
    return "\n\n.. print-bibliography::\n" + "".join(f"   {one}\n" for one in options) + "\n"


def section(title, body, rule="-"):
    return f"{title}\n{rule * len(title)}\n\n{body}\n\n"


@pytest.fixture
def build(project):
    def run(text, builder="html", bib=BIB, **settings):
        project.configure("project = 'p'", **settings)
        files = {"refs.bib": bib, "papers/kelp.pdf": "%PDF"}
        return project.write(files, index=page("Shore", text)).build(builder)

    return run


def keys(output, docname="index"):
    return [[entry.split()[-1] for entry in one] for one in output.lists(docname)]


def outline(output):
    tags = output.html().select(".refsection-group, .refsection-entry")
    return " ".join(
        tag.get("data-key") or "#" * (1 + ("refsection-subgroup" in tag["class"])) + tag.text
        for tag in tags
    )


def test_a_list_for_each_section_has_the_refsections_numbers(build):
    local = listing(":local: section")
    one = ":cite:`silt, dune`" + local + section("Deep", "[#]_", "~")
    two = ":cite:`dune`\n\n" + section("Works", local, "~") + section("Last", ":cite:`silt`", "~")
    text = section("One", one) + section("Two", two) + section("Three", local + "Text.")
    output = build(text + ".. [#] :cite:`salt`\n", bib=BIB.replace("shorthand", "x"))
    assert output.lists() == [["[1] silt", "[2] dune", "[3] salt"], ["[1] silt", "[2] dune"], []]
    assert (output.warnings, output.broken_links()) == ([], [])


def test_such_a_list_stays_in_the_last_section(build):
    text = ":cite:`silt`\n\n" + section("One", ":cite:`dune`" + listing(":local: section"))
    output = build(text.replace(":cite:`silt`", ":cite:`silt`" + listing(":title: none")))
    assert keys(output) == [["silt", "dune"], ["dune"]]
    assert output.html().select("#one .refsection-section")


def test_options_that_a_local_list_cannot_use_are_mentioned(build):
    output = build(":cite:`silt`" + listing(":local:", ":reversed:"))
    assert output.warnings == []
    assert ":reversed: has no effect" in output.status


@pytest.mark.parametrize(
    ("options", "printed"),
    [
        ([":sorting: -year, title", ":limit: 2"], "dune silt"),
        ([":group-by: -year", ":limit: 3"], "#2021 silt dune #2019 kelp"),
        ([":sorting: -year, title", ":group-by: type", ":limit: 2"], "#Articles dune #Books silt"),
        (
            [":group-by: -year, type"],
            "#2021 ##Articles dune ##Books silt #2019 ##Articles kelp ##Books salt",
        ),
        ([":group-by: year, month"], "#2019 ##April salt ##December kelp #2021 silt dune"),
        ([":group-by: author"], "#Zoe Ash kelp #Li Cruz dune #Ada Orr salt silt"),
    ],
)
def test_limits_and_groups(build, options, printed):
    output = build(listing(":show-all:", *options))
    assert (outline(output), output.warnings) == (
        printed,
        [],
    )


def test_a_limit_counts_down_from_itself_and_explains_a_lost_work(build):
    output = build(":cite:`dune, silt`" + listing(":limit: 1", ":reversed:"))
    assert output.lists() == [["[1] dune"]]
    [warning] = output.warnings
    assert "'silt' is cited" in warning and ":limit:" in warning


@pytest.mark.parametrize("option", [":limit: 0", ":limit: few", ":local: chapter", ":links:"])
def test_a_wrong_value_costs_no_entry(build, option):
    output = build(":cite:`dune`" + listing(option))
    assert (keys(output), len(output.warnings)) == ([["dune"]], 1)


def test_shorthands(build):
    output = build(":cite:`kelp, silt, salt`" + listing(":shorthands:"), auto_print=True)
    assert output.lists() == [["AS salt", "KW kelp"], ["[KW] kelp", "[1] silt", "[AS] salt"]]
    assert output.texts("h2") == ["List of Abbreviations¶", "References¶"]
    assert (output.warnings, output.broken_links()) == ([], [])


LINKS = listing(":show-all:", ":links: pdf, code, slides, doi, arxiv")


def links(output, docname="index"):
    return [(a.text, a["href"]) for a in output.html(docname).select(".refsection-links a")]


def test_links(build):
    output = build(LINKS)
    (label, download), *others = links(output)
    assert (label, output.file(download), output.warnings) == ("PDF", "%PDF", [])
    assert others == [
        ("Code", "https://github.com/acme/kelp_1"),
        ("Slides", "https://www.example.org/k"),
        ("DOI", "https://doi.org/10.5555/salt"),
        ("arXiv", "https://arxiv.org/abs/2101.1"),
    ]


@pytest.mark.parametrize("builder", ["html", "dirhtml"])
def test_a_download_from_a_page_in_a_folder(project, builder):
    bib = "@misc{a, title={A}, pdf={:a b.pdf:PDF}, slides={/top.pdf}}"
    project.configure(bibfiles=["bib/refs.bib"])
    project.write({"bib/refs.bib": bib, "bib/a b.pdf": "one", "top.pdf": "two"})
    project.write({"in/a.rst": page("A", LINKS)}, index=page("S", toctree("in/a")))
    output = project.build(builder)
    docname = "in/a" if builder == "html" else "in/a/index"
    folder = os.path.dirname(docname)
    found = [output.file(f"{folder}/{to.replace('%20', ' ')}") for _, to in links(output, docname)]
    assert (found, output.warnings) == (["one", "two"], [])


@pytest.mark.parametrize(
    ("value", "words"),
    [
        ("nowhere.pdf", "is not found"),
        ("papers", "is not found"),
        ("../secret.pdf", "outside the source folder"),
        ("{secret}", "outside the source folder"),
        ("link.pdf", "outside the source folder"),
        (".env", "is hidden"),
        ("javascript:alert(1)", "cannot be linked to"),
        ("file:///etc/hosts", "cannot be linked to"),
    ],
)
def test_what_is_not_published(project, build, value, words):
    secret = project.folder / "secret.pdf"
    secret.write_text("secret", "utf-8")
    project.write({".env": "secret"})
    if value == "link.pdf":
        (project.source / value).symlink_to(secret)
    bib = f"@misc{{a, title={{A}},\n  pdf={{{value.format(secret=secret.as_posix())}}}}}"
    output = build(LINKS, bib=bib)
    [warning] = output.warnings
    assert warning.startswith("refs.bib:2:") and words in warning
    assert (links(output), (output.folder / "_downloads").exists()) == ([], False)


def test_a_file_that_comes_changes_or_goes_is_noticed(project):
    project.write({"refs.bib": "@misc{a, title={A}, pdf={a.pdf}}"}, index=page("S", LINKS))
    assert [len(project.build().warnings) for _ in range(2)] == [1, 1]
    for content in ("one", "other"):
        output = project.write({"a.pdf": content}).build()
        assert output.file(links(output)[0][1]) == content
    (project.source / "a.pdf").unlink()
    assert links(project.build()) == []


def test_the_abstract_is_folded_and_stays_text(build):
    output = build(listing(":show-all:", ":abstract:"))
    [details] = output.html().select("details.refsection-abstract:not([open])")
    assert details.summary.text == "Abstract"
    assert details.p.text == "We count <fronds> at “low tide”, x2 of them."


def test_a_fault_in_an_abstract_is_reported_only_if_it_is_shown(build):
    bib = r"@misc{a, title={A}, abstract={\odd{x}}}"
    assert build(listing(":show-all:"), bib=bib).warnings == []
    assert (
        "the abstract of entry 'a'"
        in build(listing(":show-all:", ":abstract:"), bib=bib).warnings[0]
    )


EVERYTHING = listing(":show-all:", ":group-by: -year, type", ":links: pdf, code", ":abstract:")


@pytest.mark.parametrize("builder", ["text", "man", "texinfo", "epub", "singlehtml"])
def test_other_builders(build, builder):
    output = build(EVERYTHING, builder)
    files = (path for path in output.folder.iterdir() if path.stem in ("index", "p"))
    assert b"low tide" in b"".join(path.read_bytes() for path in files)
    assert [line for line in output.warnings if "refsection" in line] == []


@needs("latexmk", "pdflatex", "pdftotext")
def test_pdf(build):
    text = " ".join(build(EVERYTHING, "latex").pdf())
    assert "(December 2019). [Code] We count <fronds>" in text
    assert "2021 Articles [1] Li Cruz" in text


def test_back_references_name_sections(project):
    tides = ":cite:`silt`\n\n" + section("Neap", ":cite:`silt` :cite:`silt`")
    tides += section("Notes", ":cite:`silt`") + listing() + toctree("rivers")
    rivers = section("Floods", ":cite:`silt`") + section("Notes", ":cite:`silt`")
    project.configure(backrefs=True).write({"refs.bib": BIB})
    output = project.write(index=page("Tides", tides), rivers=page("Rivers", rivers)).build()
    assert output.texts(".refsection-backrefs") == [
        "Cited in Tides, Neap (a, b), Tides: Notes, Floods, Rivers: Notes"
    ]
    output = project.write(rivers=page("Rivers", section("Ice", ":cite:`silt`"))).build()
    assert output.texts(".refsection-backrefs") == ["Cited in Tides, Neap (a, b), Notes, Ice"]


def test_a_file_that_no_entry_links_to_any_more_is_withdrawn(project, build):
    assert len(list(build(LINKS).folder.rglob("kelp.pdf"))) == 1
    assert list(build(LINKS, bib="@misc{a, title={A}}").folder.rglob("kelp.pdf")) == []


def test_conf_py_is_not_published(build):
    output = build(LINKS, bib="@misc{a, title={A}, code={conf.py}}")
    assert "holds the project's settings" in output.warnings[0] and links(output) == []


def test_an_abstract_cites_by_label(build):
    bib = r"@misc{a, title={A}, abstract={As \cite[p.~2]{b} has it.}} @misc{b, title={B}}"
    output = build(listing(":show-all:", ":abstract:"), bib=bib)
    assert "As [2, p. 2] has it." in output.texts(".refsection-entry")[0]


def test_works_in_press_are_the_newest_group(build):
    bib = "@misc{a, title={A}, year=2019} @misc{b, title={B}} @misc{c, title={C}, year={in press}}"
    [text] = build(listing(":show-all:", ":group-by: -year"), bib=bib).texts(
        ".refsection-bibliography"
    )
    assert text.index("In press") < text.index("2019") < text.index("No date")


def test_a_publication_list_with_no_show_all_is_told_why_it_is_empty(build):
    output = build(listing(":limit: 3"))
    assert output.warnings == [] and "add :show-all:" in output.status
    assert "add :show-all:" not in build(listing()).status
