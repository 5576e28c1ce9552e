#!/usr/bin/env python3
"""Print whole .bib files, and count what is lost or looks wrong.

    corpus.py FILE.bib ... [--pdf xelatex] [--style numeric]

Run it with a Python that has this extension and its test dependencies.
"""

import argparse
import re
import sys
import tempfile
from collections import Counter
from pathlib import Path

from sphinxtools import Project, page

ENTRY = re.compile(r"^\s*@(?!string|preamble|comment|xdata)\w+\s*[{(]\s*([^\s,]+)", re.I | re.M)
MARKUP = re.compile(r"[\\{}]")


def check(bib, style, engines):
    """Returns the number of entries that were lost."""
    with tempfile.TemporaryDirectory() as folder:
        project = Project(Path(folder)).configure(bibfiles=[str(bib.resolve())], style=style)
        project.write(index=page("All", ".. print-bibliography::\n   :show-all:"))
        output = project.build()
        entries = output.html().select(".refsection-entry")
        keys = set(ENTRY.findall(bib.read_text("utf-8", errors="replace")))
        lost = keys - {entry["data-key"] for entry in entries}
        for formula in [tag for entry in entries for tag in entry.select(".math")]:
            formula.decompose()
        marked = [entry for entry in entries if MARKUP.search(entry.get_text())]
        for code in [tag for entry in marked for tag in entry.select("code")]:
            code.decompose()
        stray = [entry for entry in marked if MARKUP.search(entry.get_text())]
        kinds = Counter(re.findall(r"\[refsection\.(\w+)\]", "\n".join(output.warnings)))
        print(
            f"{bib.name}: {len(entries)} printed, {len(lost)} lost, "
            f"{len(marked)} with a backslash or brace ({len(stray)} outside code), "
            f"warnings {dict(kinds)}",
            flush=True,
        )
        for engine in engines:
            output = project.build("latex", into=engine, latex_engine=engine)
            unset = sum("[refsection.character]" in warning for warning in output.warnings)
            pages = len(output.pdf()) - 1
            print(f"  {engine}: {pages} pages, {unset} entries with a stand-in", flush=True)
    return len(lost)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--pdf", action="append", default=[], metavar="ENGINE")
    parser.add_argument("--style", default="numeric")
    args = parser.parse_args()
    sys.exit(sum(check(bib, args.style, args.pdf) for bib in args.files) > 0)


if __name__ == "__main__":
    main()
