"""A project written for sphinxcontrib-bibtex. The tests build it with that too."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent / "lib"))

project = "Estuaries"
extensions = ["sphinx.ext.autodoc", "myst_parser", "sphinxcontrib_refsection.compat"]
bibtex_bibfiles = ["refs.bib", "notes/maps.bib"]
bibtex_cite_id = "cite-{bibliography_count}-{key}"
bibtex_bibliography_id = "list-{bibliography_count}"
bibtex_footbibliography_id = "notes-{footbibliography_count}"
bibtex_footbibliography_header = ".. rubric:: Sources"
suppress_warnings = ["bibtex.duplicate_citation", "bibtex.duplicate_label"]
