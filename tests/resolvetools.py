"""Makes the inputs of resolve/ without Sphinx, and reads its results."""

from pathlib import Path

from sphinxcontrib_refsection.cache import Cache
from sphinxcontrib_refsection.extension.settings import SETTINGS
from sphinxcontrib_refsection.problems import Location
from sphinxcontrib_refsection.records.outline import (
    BibFile,
    BibText,
    Cite,
    Listing,
    ListOptions,
    Mention,
    Open,
    Outline,
    Toctree,
)
from sphinxcontrib_refsection.records.results import ResolvedCitation, ResolvedList
from sphinxcontrib_refsection.records.settings import Build, Settings
from sphinxcontrib_refsection.resolve import resolve_project

HERE = Location("page.rst", 1)


def cite(*keys, form=""):
    return Cite(0, HERE, (), tuple(map(Mention, keys)), form)


def listing(**options):
    return Listing(0, HERE, (), ListOptions(**options))


def outlines(**pages):
    """Each page's records, numbered from 0 in the order given."""
    return {
        docname: Outline(
            docname.title(),
            tuple(
                item._replace(serial=serial) if hasattr(item, "serial") else item
                for serial, item in enumerate(items)
            ),
        )
        for docname, items in pages.items()
    }


def settings(**changes):
    usual = {name: setting.default for name, setting in SETTINGS.items()}
    usual |= {"language": "en", "folder": Path(), "locate": lambda *names: Location("conf.py")}
    return Settings(**usual | changes)


def build(results=None, **changes):
    return Build("index", lambda condition: True, results or Cache(), Cache(), **changes)


def bib(*keys, **fields):
    """BibTeX in a page. Each of *keys* has only a title, and *fields* gives those of other keys."""
    fields = {key: f"title = {{{key.upper()}}}" for key in keys} | fields
    text = "".join(f"@misc{{{key}, {body}}}\n" for key, body in fields.items())
    return BibText(HERE, (), text, "")


def bib_file(path, text=None, overrides=False):
    """A .bib file, which is written if its *text* is given."""
    if text is not None:
        path.write_text(text, "utf-8")
    return BibFile(HERE, (), str(path), path.stem, overrides)


def opening(id="", style=""):
    """The start of a refsection that lasts until a ``Close``, or to the end of its page."""
    return Open(0, HERE, (), id, style)


def toctree(*docnames):
    return Toctree((), docnames)


def resolve_page(*items, **changes):
    """Resolve a project of one page, with these changes to the settings."""
    return resolve_project(outlines(index=items), settings(**changes), build())


def outputs(resolution, kind):
    """The outputs of one class, in the order of their slots."""
    return [output for _, output in sorted(resolution.outputs.items()) if isinstance(output, kind)]


def citations(resolution):
    """The text of each citation."""
    return [" ".join(str(output.text).split()) for output in outputs(resolution, ResolvedCitation)]


def entries(resolution):
    """The entries of each list."""
    lists = outputs(resolution, ResolvedList)
    return [[entry for group in output.groups for entry in group.entries] for output in lists]


def lists(resolution):
    """Each list as its labels and keys, such as ``[1]b [2]a``."""
    return [" ".join(f"{entry.label}{entry.key}" for entry in part) for part in entries(resolution)]


def messages(resolution):
    return [problem.message for problem in resolution.problems]
