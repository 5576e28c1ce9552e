"""Builds the same sources with sphinxcontrib-bibtex and with the compatibility layer."""

import subprocess
import sys

import pytest
from sphinxtools import Output, Project, page, text_of

pytest.importorskip("sphinxcontrib.bibtex")

# Python finds nothing of the old package, its entry points included.
UNINSTALLED = """
import importlib.machinery, sys
from sphinx.cmd.build import main

class Finder(importlib.machinery.PathFinder):
    @classmethod
    def find_spec(cls, name, path=None, target=None):
        return None if name == "sphinxcontrib.bibtex" else super().find_spec(name, path, target)

    @classmethod
    def find_distributions(cls, *args, **kwargs):
        found = super().find_distributions(*args, **kwargs)
        return (one for one in found if "sphinxcontrib_bibtex" not in str(one._path))

sys.meta_path[sys.meta_path.index(importlib.machinery.PathFinder)] = Finder
status = main(sys.argv[1:])
assert getattr(sys.modules.get("sphinxcontrib.bibtex.plugin"), "__file__", "").count("bibtex") == 0
sys.exit(status)
"""


def with_old_extension(tmp_path, root):
    project = Project(tmp_path / "old").copy_root(root)
    conf = (project.source / "conf.py").read_text()
    return project.write(
        {"conf.py": conf.replace('"sphinxcontrib_refsection.compat"', '"sphinxcontrib.bibtex"')}
    )


def seen(output):
    """Every page's words, links to entries and footnotes, anchors, and list numbers."""
    pages = {}
    for path in sorted(output.folder.rglob("*.html")):
        docname = path.relative_to(output.folder).with_suffix("").as_posix()
        if docname in ("search", "genindex", "py-modindex"):
            continue
        body = output.html(docname).select_one("div.body")
        for extra in body.select(".backrefs, .headerlink, template"):
            extra.decompose()
        for back in body.select("[role=doc-backlink]"):
            back.unwrap()
        pages[docname] = {
            "words": text_of(body).split(),
            "fonts": [(tag.name, text_of(tag)) for tag in body.select("em, strong, sup")],
            "links": [(text_of(link), link["href"]) for link in body.select("a")],
            "anchors": [
                tag["id"]
                for tag in body.select("[id^=cite-], [id^=list-], aside[id], div[id^=notes-]")
            ],
            "numbers": [(tag["class"][0], tag.get("start", "1")) for tag in body.select("ol")],
        }
    return pages


@pytest.mark.parametrize(
    ("style", "referencing"), [("alpha", "label"), ("plain", "author_year"), ("unsrt", "super")]
)
def test_text_and_links_are_the_same(project, tmp_path, style, referencing):
    settings = {"bibtex_default_style": style, "bibtex_reference_style": referencing}
    old = with_old_extension(tmp_path, "migrated").build(**settings)
    new = project.copy_root("migrated").build(**settings)
    assert new.warnings == old.warnings == []
    expected, found = seen(old), seen(new)
    assert len(expected) == 9
    for docname, aspects in expected.items():
        for aspect, value in aspects.items():
            assert found[docname][aspect] == value, (docname, aspect)
    assert new.broken_links() == []


def test_styles_from_conf_work_with_the_old_package_and_without(project, tmp_path):
    expected = seen(with_old_extension(tmp_path, "migrated-styles").build())
    assert "[CRUZ18] Cruz and friends. Dunes. 2018." in " ".join(expected["index"]["words"])
    assert seen(project.copy_root("migrated-styles").build()) == expected
    out = tmp_path / "uninstalled"
    command = [sys.executable, "-c", UNINSTALLED, "-W", project.source, out]
    run = subprocess.run(command, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    assert seen(Output(out, project.source, "")) == expected


OWN_DIRECTIVE = """
import sphinxcontrib_refsection.compat
import sphinxcontrib.bibtex

extensions = ["sphinxcontrib_refsection.compat"]
bibtex_bibfiles = ["refs.bib"]

class Numbered(sphinxcontrib.bibtex.directives.BibliographyDirective):
    def run(self):
        self.options.setdefault("style", "unsrt")
        return super().run()

def setup(app):
    app.setup_extension("sphinxcontrib.bibtex")
    app.add_directive("bibliography", Numbered, override=True)
"""


@pytest.mark.parametrize("python", [["-m", "sphinx"], ["-c", UNINSTALLED]], ids=["with", "without"])
def test_a_subclass_of_the_old_directive_works_with_the_old_package_and_without(project, python):
    text = ":cite:`ash20`\n\n.. bibliography::\n   :labelprefix: A"
    project.write({"conf.py": OWN_DIRECTIVE}, index=page("A", text))
    out = project.folder / "out"
    command = [sys.executable, *python, "-W", project.source, out]
    run = subprocess.run(command, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    output = Output(out, project.source, "")
    assert (output.citations(), output.lists()) == (["[A1]"], [["[A1] ash20"]])
