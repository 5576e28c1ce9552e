"""Builds the same sources with sphinxcontrib-bibtex and with the compatibility layer."""

import subprocess
import sys
import textwrap

import pytest
from sphinxtools import BIB, Output, Project, page, text_of

pytest.importorskip("sphinxcontrib.bibtex")

# Python finds nothing of sphinxcontrib-bibtex, its entry points included.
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
EITHER_WAY = pytest.mark.parametrize(
    "python", [["-m", "sphinx"], ["-c", UNINSTALLED]], ids=["installed", "uninstalled"]
)


def built(project, python):
    """Builds in a process of its own, which *python* gives the arguments for."""
    out = project.folder / "apart"
    command = [sys.executable, *python, project.source, out]
    run = subprocess.run(command, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    return Output(out, project.source, run.stderr)


def with_old_extension(tmp_path, root):
    project = Project(tmp_path / "old").copy_root(root)
    conf = (project.source / "conf.py").read_text("utf-8")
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
    uninstalled = built(project, ["-c", UNINSTALLED])
    assert (uninstalled.warnings, seen(uninstalled)) == ([], expected)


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


@EITHER_WAY
def test_a_subclass_of_the_old_directive_works_with_the_old_package_and_without(project, python):
    text = ":cite:`ash20`\n\n.. bibliography::\n   :labelprefix: A"
    project.write({"conf.py": OWN_DIRECTIVE}, index=page("A", text))
    output = built(project, python)
    assert output.warnings == []
    assert (output.citations(), output.lists()) == (["[A1]"], [["[A1] ash20"]])


OWN_NAMES = """
import sphinxcontrib_refsection.compat
from dataclasses import dataclass, field
from sphinxcontrib.bibtex.plugin import register_plugin
from sphinxcontrib.bibtex.style.referencing import PersonStyle
from sphinxcontrib.bibtex.style.referencing.author_year import AuthorYearReferenceStyle
from sphinxcontrib.bibtex.style.template import first_of, join, node, optional, tag

extensions = ["sphinxcontrib_refsection.compat"]
bibtex_bibfiles = ["refs.bib"]
bibtex_reference_style = "own"

@node
def last_author(children, data):
    person = data["entry"].persons["author"][-1]
    return data["style"].person.style_plugin.format(person, True).format_data(data)

class Groups(PersonStyle):
    def author_or_editor_or_title(self, full):
        if full:
            return join[super().author_or_editor_or_title(full), "/", self.names("author", full)]
        return join[last_author, " group"]

@dataclass
class Own(AuthorYearReferenceStyle):
    person: PersonStyle = field(default_factory=lambda: Groups(sep2=" & "))

register_plugin("sphinxcontrib.bibtex.style.referencing", "own", Own)
"""


@EITHER_WAY
def test_a_person_style_with_code_is_run(project, python):
    text = ":cite:`cruz18` :cite:ts:`cruz18` :cite:t:`bare`\n\n.. bibliography::"
    bib = BIB + "@misc{bare, title={Bare}, year=2001}"
    project.write({"conf.py": OWN_NAMES, "refs.bib": bib}, index=page("A", text))
    output = built(project, python)
    assert output.citations() == [
        "[Eze group, 2018]",
        "Cruz & Eze/Cruz & Eze [2018]",
        "Bare [2001]",
    ]
    (warning,) = output.warnings
    assert "cannot name the authors of 'bare' (KeyError" in warning


@EITHER_WAY
def test_a_style_that_is_put_together_keeps_its_fields(project, python):
    code = """
        from sphinxcontrib.bibtex.style.referencing.extra_year import ExtraYearReferenceStyle

        @dataclass
        class Parts(AuthorYearReferenceStyle):
            author_year_sep: str = ": "

            def __post_init__(self):
                self.styles.append(ExtraYearReferenceStyle(bracket=self.bracket_year))

        register_plugin("sphinxcontrib.bibtex.style.referencing", "own", Parts, force=True)
        """
    conf = OWN_NAMES + textwrap.dedent(code)
    project.write({"conf.py": conf}, index=page("A", ":cite:`ash19`\n\n.. bibliography::"))
    output = built(project, python)
    assert output.citations() == ["[Ash: 2019]"]
    (warning,) = output.warnings
    assert "only its brackets and separators are used" in warning
