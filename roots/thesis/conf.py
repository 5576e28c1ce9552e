extensions = ["sphinxcontrib_refsection"]
refsection_bibfiles = ["sources.bib"]
refsection_style = "biblatex-verbose-ibid"
refsection_options = {
    "name_format": {"cite": "given-family", "list": "{family} ({given})"},
    "term_formats": {"ibidem": "emph"},
    "bibstring": {"article.in": ""},
}
