"""What a list adds to the references that the style has formatted."""

import pytest
from resolvetools import (
    HERE,
    bib,
    build,
    cite,
    entries,
    listing,
    outlines,
    outputs,
    resolve_page,
    settings,
    toctree,
)

from sphinxcontrib_refsection.records.results import LocalFile, ResolvedCitation
from sphinxcontrib_refsection.resolve import resolve_project


def entry(fields, **options):
    resolution = resolve_page(bib(a=f"title = {{A}}, {fields}"), cite("a"), listing(**options))
    return entries(resolution)[0][0], [problem.kind for problem in resolution.problems]


@pytest.mark.parametrize(
    ("fields", "field", "label", "target"),
    [
        ("doi = {10.1000/x}", "doi", "DOI", "https://doi.org/10.1000/x"),
        ("arxiv = {arXiv:2101.00001}", "arxiv", "arXiv", "https://arxiv.org/abs/2101.00001"),
        ("source_code = {example.org/a}", "source_code", "Source code", "https://example.org/a"),
        ("pdf = {papers/a.pdf}", "pdf", "PDF", LocalFile("papers/a.pdf", HERE)),
        ("file = {Text:papers/a.pdf:PDF}", "file", "File", LocalFile("papers/a.pdf", HERE)),
    ],
)
def test_links(fields, field, label, target):
    printed, problems = entry(fields, links=(field, "slides"))
    assert (printed.links, problems) == (((label, target),), [])


def test_a_private_file_is_not_taken_for_a_pdf():
    assert entry("file = {mine.pdf}", links=("pdf",))[0].links == ()


def test_an_address_that_cannot_be_linked_to_is_reported():
    printed, problems = entry("code = {javascript:go()}", links=("code",))
    assert (printed.links, problems) == ((), ["bib_syntax"])


def test_abstract_and_bibtex_are_added_on_request():
    plain, _ = entry("abstract = {Short.}")
    full, _ = entry("abstract = {Short.}", abstract=True, bibtex=True)
    assert (plain.abstract, plain.bibtex) == ((), "")
    assert str(*full.abstract) == "Short." and full.bibtex.startswith("@misc{a,")


def test_back_references_name_the_page_only_where_the_section_is_ambiguous():
    def within(section):
        return cite("a")._replace(section=section)

    pages = outlines(
        index=[bib("a"), cite("a"), within("Methods"), toctree("page"), listing()],
        page=[within("Methods"), within("Results"), cite("a", form="nocite")],
    )
    resolution = resolve_project(pages, settings(backrefs=True), build())
    [[printed]] = entries(resolution)
    assert [backref.title for backref in printed.backrefs] == [
        "Index",
        "Index: Methods",
        "Page: Methods",
        "Results",
    ]
    assert [backref.anchor for backref in printed.backrefs] == [
        citation.anchor for citation in outputs(resolution, ResolvedCitation)
    ]
