"""What a user of BibLaTeX, pandoc or sphinxcontrib-bibtex types at first."""

import re

import pytest
from sphinxtools import page

from sphinxcontrib_refsection.styles.latex_options import PRINTBIBLIOGRAPHY

MYST = ("sphinxcontrib_refsection", "myst_parser")
LIST = "\n\n.. print-bibliography::\n"
OWN_MARKUP = """
from docutils import nodes
from docutils.parsers.rst import Directive, roles

def mine(name, rawtext, text, *arguments, **options):
    return [nodes.strong("", "mine")], []

class Mine(Directive):
    def run(self):
        return [nodes.paragraph("", "", nodes.strong("", "mine"))]

def setup(app):
    app.add_role("textcite", mine)
    app.add_directive("bibliography", Mine)
    app.connect("builder-inited", lambda app: app.add_role("parencite", mine))
    app.connect("builder-inited", lambda app: app.add_directive("footbibliography", Mine))
    app.connect("env-before-read-docs", lambda *_: app.add_role("autocite", mine))
    roles.register_canonical_role("citeauthor", mine)
    app.connect("build-finished", lambda *_: roles._role_registry.pop("citeauthor") and None)
"""


def hints(output):
    return re.findall(r"(\w+\.\w+:\d+): (\[@\w+\]) is printed as it is typed", output.status)


def test_biblatexs_roles(project):
    roles = "autocite parencite textcite citeauthor citetitle".split()
    body = " ".join(f":{role}:`ash20`" for role in roles) + LIST
    project.configure(style="authoryear", options={"default_form": "n"})
    output = project.write(index=page("A", body)).build()
    assert output.citations() == ["Ash 2020", "(Ash 2020)", "Ash (2020)", "Ash", "Tides"]
    assert output.warnings == []


def test_a_project_keeps_its_own_roles_directives_and_forms(project):
    code = 'refsection_options = {"forms": {"textcite": {"left": "<", "right": ">"}}, '
    code += '"format_citation": lambda works, form, settings: form}\n'
    body = ".. role:: citetitle(strong)\n\n:textcite:`a` :parencite:`a` :autocite:`a` "
    body += ":citeauthor:`a` :citetitle:`mine` :cite:textcite:`ash20`\n\n"
    body += ".. bibliography::\n\n.. footbibliography::" + LIST
    output = project.configure(code + OWN_MARKUP).write(index=page("A", body)).build()
    assert output.warnings == []
    assert output.texts(".body strong") == ["mine"] * 7
    assert output.citations() == ["textcite"]


def test_directives_of_sphinxcontrib_bibtex_say_what_to_write(project):
    body = ".. bibliography:: a.bib b.bib\n   :style: plain\n\n   ash20\n\n.. footbibliography::"
    markdown = "---\norphan: true\n---\n# B\n\n```{bibliography}\n:all:\n```\n"
    project.configure(extensions=MYST).write({"b.md": markdown}, index=page("A", body))
    listed, foot, in_myst = project.build().warnings
    assert re.match("index.rst:4: .*write print-bibliography.*refsection.compat", listed)
    assert re.match("index.rst:9: .*delete it.*refsection.compat", foot)
    assert re.match("b.md:6: .*write print-bibliography", in_myst)


@pytest.mark.parametrize("step", [1, -1])
def test_sphinxcontrib_bibtex_keeps_its_directives(project, step):
    pytest.importorskip("sphinxcontrib.bibtex")
    extensions = ("sphinxcontrib_refsection", "sphinxcontrib.bibtex")[::step]
    project.configure("bibtex_bibfiles = ['refs.bib']", extensions, bibfiles=[])
    body = ":cite:`ash20` :footcite:`berg21`\n\n.. bibliography::\n\n.. footbibliography::"
    output = project.write(index=page("A", body)).build()
    assert output.warnings == []
    assert re.search("Tides.*River ice", output.texts(".body")[0])


def test_a_key_in_brackets_is_mentioned_as_a_clean_build_would(project):
    text = "# A\n\n`[@ash19]`, [a@ash19], @ash19 and [@nobody].\n\n    [@ash19]\n\n"
    text += "See [also @wren04, p. 3] and [@wren04].\n"
    project.configure(extensions=MYST)
    project.write({"index.md": text}, other=":orphan:\n\n" + page("B", "[@ash19]"))
    assert hints(project.build()) == []

    project.write({"refs.bib": "@misc{wren04, title = {Moss}}\n@misc{ash19, title = {Salt}}"})
    output = project.build()
    assert (output.read, output.warnings) == ([], [])
    assert hints(output) == [("index.md:7", "[@wren04]")]
    assert hints(project.configure(extensions=MYST, pandoc_citations=False).build()) == []
    assert hints(project.configure(extensions=MYST).build()) == hints(output)
    assert hints(project.write({"index.md": "# A\n"}).build()) == []


def test_myst_options_that_start_with_quoted_text(project):
    options = ':title: "Salt" works\n:show-all:\n:filter: "salt" in keywords'
    project.configure(extensions=MYST)
    text = f"# A\n\n```{{print-bibliography}}\n{options}\n```\n"
    warnings = project.write({"index.md": text}).build().warnings
    title, filter = re.findall(r"index.md:3: .*dropped all.* write `(.*)`", "\n".join(warnings))
    assert filter == ':filter: ("salt" in keywords)'

    text = text.replace(options, f"{title}\n:show-all:\n{filter}")
    output = project.write({"index.md": text}).build()
    assert (output.warnings, output.lists()) == ([], [["[1] ash19"]])
    assert output.texts(".body h2") == ["“Salt” works¶"]


def test_the_lines_for_the_options_of_printbibliography(project):
    effects = {
        "keyword: salt": ["[1] a"],
        "notkeyword: salt": ["[1] b"],
        "type: book": ["[1] b"],
        "nottype: book": ["[1] a"],
        "subtype: map": ["[1] b"],
        "notsubtype: map": ["[1] a"],
        "heading: none": ["[1] a", "[2] b"],
    }
    assert len(effects) + 1 == sum(bool(row.line) for row in PRINTBIBLIOGRAPHY)

    def build(lines):
        parts = (
            f"\nPart\n----\n\n.. refsection::{LIST}   :show-all:\n   {line}\n" for line in lines
        )
        return project.write(index=page("A", "".join(parts))).build()

    bib = "@misc{a, title = {A}, keywords = {salt}}\n@book{b, title = {B}, entrysubtype = {map}}"
    project.write({"refs.bib": bib})
    warnings = build(f":{option}" for option in effects).warnings
    output = build(re.findall("write `(.*)`", "\n".join(warnings)))
    assert (output.warnings, output.lists()) == ([], list(effects.values()))
    assert output.texts(".body :is(h2, h3)").count("References¶") == len(effects) - 1

    halves = f":filter: key == 'a'{LIST}   :show-all:\n   :filter: key == 'b'\n   "
    output = build([halves + ":resetnumbers:"])
    assert output.lists() == [["[1] a"], ["[2] b"]]
    line = re.search("write `(.*)`", output.warnings[0])[1]
    assert build([halves + line]).lists() == [["[1] a"], ["[1] b"]]
