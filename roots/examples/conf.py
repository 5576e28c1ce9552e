"""The examples in the manual. Each is written twice, and the tests check that the two agree."""

extensions = ["sphinxcontrib_refsection", "myst_parser"]
refsection_bibfiles = ["../book/shore.bib"]
refsection_scope = "document"
