"""Databases for tests."""

import sys

from sphinxcontrib_refsection.bibtex.source import read_file, read_text
from sphinxcontrib_refsection.library import Library
from sphinxcontrib_refsection.model.schema import NAME_FIELDS
from sphinxcontrib_refsection.problems import Location


def library(*texts, **options):
    """A library with one resource for each piece of BibTeX: refs.bib, refs2.bib and so on."""
    names = ["refs.bib"] + [f"refs{number}.bib" for number in range(2, len(texts) + 1)]
    resources = [
        read_text(text, name, Location(name, 1)) for text, name in zip(texts, names, strict=False)
    ]
    return Library(resources, **options)


def saved(folder, data, encoding=None, language="en"):
    """The library of a file with these bytes."""
    path = folder / "refs.bib"
    path.write_bytes(data)
    return Library([read_file(path, "refs", encoding, language)])


def entry(fields, type="misc", **options):
    """The reference for one entry, with the key "k", whose fields are given as BibTeX."""
    return library(f"@{type}{{k,\n{fields}\n}}", **options).find("k")


def problems_of(reference):
    """The problems of an entry whose every field is printed."""
    return reference.problems_in(
        (field, "names" if field in NAME_FIELDS else "text") for field in reference.fields
    )


def all_problems(database):
    """The problems of a library and of all its entries."""
    keys = database.keys()
    return database.problems() + [p for key in keys for p in database.find(key).problems_in(())]


def read_everything(reference):
    """Use every field in every way, as the most demanding style might."""
    for field in reference.fields:
        reference.text(field)
        reference.sort_text(field)
        reference.names(field)
        reference.items(field)
        reference.keys(field)
        reference.date(field)
    return reference.date(), reference.options, reference.url_repeats_doi, reference.bibtex()


def tagged(text):
    """Rich text as a string such as "<emph|a> <link address|b>", without the nocase spans."""
    if isinstance(text, str):
        return text
    inner = "".join(map(tagged, text.parts))
    if text.kind in ("", "nocase"):
        return inner
    if text.kind == "math":
        return f"${text.value}$"
    return f"<{text.kind} {text.value}|{inner}>" if text.value else f"<{text.kind}|{inner}>"


def work(function, *arguments):
    """How many calls, of Python and of C functions, running *function* takes."""
    calls = 0

    def count(frame, event, argument):
        nonlocal calls
        calls += 1

    previous = sys.getprofile()
    sys.setprofile(count)
    try:
        function(*arguments)
    finally:
        sys.setprofile(previous)
    return calls
