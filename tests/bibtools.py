"""Databases for tests."""

from sphinxcontrib_refsection.database.library import Library
from sphinxcontrib_refsection.database.resource import read_text
from sphinxcontrib_refsection.problems import Location


def library(*texts, **options):
    """A library with one resource for each piece of BibTeX: refs.bib, refs2.bib and so on."""
    names = ["refs.bib"] + [f"refs{number}.bib" for number in range(2, len(texts) + 1)]
    resources = [
        read_text(text, name, Location(name, 1)) for text, name in zip(texts, names, strict=False)
    ]
    return Library(resources, **options)


def entry(fields, type="misc", **options):
    """The reference for one entry, with the key "k", whose fields are given as BibTeX."""
    return library(f"@{type}{{k,\n{fields}\n}}", **options).find("k")


def all_problems(database):
    """The problems of a library and of all its entries."""
    keys = database.keys()
    return database.problems() + [p for key in keys for p in database.find(key).problems()]
