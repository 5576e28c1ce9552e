"""Each row of the manual's tables from other systems' commands to ours."""

from pathlib import Path

import pytest
import yaml
from sphinxtools import page, text_of

DOCS = Path(__file__).parent.parent / "docs"
TABLES = yaml.safe_load((DOCS / "equivalents.yaml").read_text("utf-8"))
ROWS = [
    pytest.param(row, id=f"{system}: {row['theirs']}")
    for system, rows in TABLES.items()
    for row in rows
]


def failures(project, row):
    """The checks of *row* that a project made from it fails."""
    code = "from sphinxcontrib_refsection import *\n"
    code += f"refsection_options = dict({row.get('options', '')})"
    project.configure(f"{code}\n{row.get('conf', '')}", style=row.get("style", "numeric"))
    bib = (DOCS / "equivalents.bib").read_text("utf-8")
    if row.get("field"):
        head = "{" + row["cite"].split(",")[0] + ","
        bib = bib.replace(head, f"{head} {row['field']},")
    project.write({"refs.bib": bib, "more.bib": "@misc{more, title = {More}}"})
    markup = row.get("markup", "")
    body = [f":cite:`{row['cite']}`" if "cite" in row else "", markup]
    body += [] if "print-bibliography" in markup else [".. print-bibliography::"]
    project.write(index=page("Page", "\n\n".join(body)))
    output = project.build()
    article = output.html().select_one(".body")
    checks = {
        "shows": lambda text: str(text) in text_of(article),
        "hides": lambda text: text not in text_of(article),
        "html": lambda html: (html in str(article)) != row.get("absent", False),
        "latex": lambda latex: latex in project.build("latex", project="a").file("a.tex"),
        "warns": lambda kind: any(f"[refsection.{kind}]" in line for line in output.warnings),
    }
    assert checks.keys() & row.keys()
    failed = [name for name, holds in checks.items() if name in row and not holds(row[name])]
    return failed and [*failed, text_of(article), *output.warnings]


@pytest.mark.parametrize("row", ROWS)
def test_row(project, row):
    assert failures(project, row) == []
    if row.keys() & {"options", "conf", "field"}:
        assert failures(project, {**row, "options": "", "conf": "", "field": ""})
