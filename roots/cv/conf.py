extensions = ["sphinxcontrib_refsection"]
refsection_bibfiles = ["papers.bib"]
refsection_options = {"sorting": "ydnt", "bold_names": ["Nora Ash"]}
