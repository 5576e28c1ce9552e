"""A list's default title never repeats the heading before it."""

import pytest
from sphinxtools import page

LIST = ".. print-bibliography::\n"


@pytest.mark.parametrize(
    "body",
    [LIST, f"Some text.\n\n{LIST}", f".. only:: html\n\n   {LIST}", f".. container::\n\n   {LIST}"],
)
def test_references_is_printed_once(project, body):
    output = project.write(index=page("References", f":cite:`berg21`\n\n{body}")).build()
    assert len(output.html().select("section > h1, section > h2, .rubric")) == 1
    assert output.lists() == [["[1] berg21"]]
