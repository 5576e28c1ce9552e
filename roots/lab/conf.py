extensions = ["sphinxcontrib_refsection"]
refsection_bibfiles = ["../cv/papers.bib"]
refsection_style = "authoryear"
refsection_options = {"bold_names": ["Nora Ash", "Olga Berg"]}
