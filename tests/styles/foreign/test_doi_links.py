"""The links that pybtex, .bst and CSL styles make from a DOI."""

import pytest
from styletools import Run

from sphinxcontrib_refsection.styles.foreign.csl.pandoc import find_pandoc
from sphinxcontrib_refsection.text.rich import spans

needs_pandoc = pytest.mark.skipif(not find_pandoc(), reason="not installed: pandoc")
DOIS = {
    "10.1000/(SICI)5:1<3::AID-K>3.0.CO;2-#": "10.1000/(SICI)5:1%3C3::AID-K%3E3.0.CO;2-%23",
    "10.1000/a--b_c[1]": "10.1000/a--b_c%5B1%5D",
}
each_doi = pytest.mark.parametrize("doi", DOIS)


def work(doi):
    fields = "author = {Ash, Ida}, title = {Kelp}, journal = {Fens}, year = 1997"
    return f"@article{{kelp, {fields}, doi = {{{doi}}}}}"


def links(text):
    return [(str(piece), piece.value) for piece in spans(text, "link")]


def bst_that_writes(style_file, latex):
    code = '" ' + latex.replace("DOI", '" * doi * "') + '" * write$ newline$'
    return style_file(
        "small.bst", ("ENTRY {", "ENTRY { doi"), ("write$ newline$\n}\n\nREAD", code + "} READ")
    )


@each_doi
def test_pybtex(doi):
    body = Run(work(doi), "pybtex:plain").body()
    assert links(body) == [(f"doi:{doi}", "https://doi.org/" + DOIS[doi])]


@pytest.mark.parametrize(
    "url", ["https://example.org/10.1000/KELP", "http://dx.doi.org/10.1000/KELP"]
)
def test_url_is_not_rewritten_to_match_the_doi(url):
    bib = work("10.1000/kelp").replace("doi =", f"url = {{{url}}}, doi =")
    addresses = [address for _, address in links(Run(bib, "pybtex:plain").body())]
    assert addresses == [url, "https://doi.org/10.1000/kelp"]


@each_doi
@pytest.mark.parametrize(
    ("latex", "words", "resolver"),
    [
        (r"\doi{DOI}", "DOI", "https://doi.org/"),
        (r"\url{https://doi.org/DOI}", "https://doi.org/DOI", "https://doi.org/"),
        (r"\href{http://dx.doi.org/DOI}{doi:DOI}", "doi:DOI", "https://doi.org/"),
        (r"\href{https://proxy.example/doi/DOI}{link}", "link", "https://proxy.example/doi/"),
    ],
)
def test_bst(style_file, doi, latex, words, resolver):
    body = Run(work(doi), bst_that_writes(style_file, latex)).body()
    assert links(body) == [(words.replace("DOI", doi), resolver + DOIS[doi])]


@needs_pandoc
@each_doi
def test_csl(style_file, doi):
    run = Run(work(doi), style_file("notes.csl"))
    address = "https://doi.org/" + DOIS[doi]
    assert links(run.rich("kelp")) == [("https://doi.org/" + doi, address)]
    assert links(run.body()) == [("Kelp", address)]
