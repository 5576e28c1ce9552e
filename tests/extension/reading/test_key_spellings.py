"""Semicolons between the keys of a role, and an @ before one."""

from sphinxtools import BIB, page

ODD = "".join(
    f"@misc{{{key}, title = {{T}}, author = {{Zu, A.}}, year = 2000}}\n"
    for key in ("ash19;berg21", "@ash20", "x;")
)


def cited(project, *contents):
    body = "\n\n".join(f":cite:key:`{content}`" for content in contents)
    output = project.configure(auto_print=True).write(index=page("A", body)).build()
    return output.citations(), output.warnings


def test_same_as_commas(project):
    pairs = {
        "ash19; berg21": "ash19, berg21",
        "@ash19;@berg21 ; cruz18;": "ash19, berg21, cruz18",
        "@ash19": "ash19",
        "{see}@ash19; berg21{3}": "{see}ash19, berg21{3}",
        "ash19{a; b}; {c}berg21; ash20; {d}cruz18;": "ash19{a; b}, {c}berg21, ash20, {d}cruz18",
    }
    assert cited(project, *pairs) == (cited(project, *pairs.values())[0], [])


def test_key_with_that_very_spelling_wins(project):
    project.write({"refs.bib": BIB + ODD})
    assert cited(project, "ash19;berg21", "@ash20", "x;", "@ash19;berg21; @ash20; ash19") == (
        ["ash19;berg21", "@ash20", "x;", "ash19;berg21, @ash20, ash19"],
        [],
    )


def test_only_the_unknown_key_is_warned_of(project):
    citations, warnings = cited(project, "ash19; @berg12", ";", "@")
    assert citations == ["ash19, ?berg12?", "?;?", "?@?"]
    assert [warning.split("'")[1] for warning in warnings] == ["berg12", ";", "@"]


def test_footnotes_under_compat(project):
    extensions = ["sphinxcontrib_refsection.compat"]
    project.configure("bibtex_bibfiles = ['refs.bib']", extensions, bibfiles=[])
    project.write(index=page("A", ":footcite:`@ash19; berg21`\n\n.. footbibliography::"))
    output = project.build()
    ids = [note["id"] for note in output.html().select("aside.footnote")]
    assert (ids, output.warnings) == (["footcite-ash19", "footcite-berg21"], [])
