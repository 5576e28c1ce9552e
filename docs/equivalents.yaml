# The rows of biblatex.rst and coming-from.rst. tests/test_equivalents.py builds each one with
# equivalents.bib.
#
#   theirs   the other system's command
#   style, options, conf, markup   what to write here; options are keywords, and conf is Python
#   field    a field to add to the first entry that is cited
#   cite     the keys to cite, where the row has no markup or its markup is a list
#   note     said beside the code
#   shows    text that the page must have; or html, or latex, for markup that it must have
#   hides    text that it must not have; absent turns html round in the same way
#   warns    a kind of warning that the build must give
#
# A row with options, conf or a field must not pass without them.

BibLaTeX:
  - {theirs: '\autocite{cruz96}', style: biblatex-authoryear, markup: ":autocite:`cruz96`", shows: "(Cruz 1996)",
     note: "``:cite:`` is the same."}
  - {theirs: '\autocite[12]{cruz96}', style: biblatex-authoryear, markup: ":cite:`cruz96{12}`", shows: "(Cruz 1996, p. 12)"}
  - {theirs: '\autocite[see][12]{cruz96}', style: biblatex-authoryear, markup: ":cite:`{see}cruz96{12}`",
     shows: "(see Cruz 1996, p. 12)"}
  - {theirs: '\autocites[12]{cruz96}[3]{ash19}', style: biblatex-authoryear, markup: ":cite:`cruz96{12}, ash19{3}`",
     shows: "(Cruz 1996, p. 12; Ash and Berg 2019, p. 3)"}
  - {theirs: '\parencite', style: biblatex-authoryear, markup: ":parencite:`cruz96`", shows: "(Cruz 1996)"}
  - {theirs: '\parencite*', style: biblatex-authoryear, markup: "(:citeyear:`cruz96`)", shows: "(1996)"}
  - {theirs: '\textcite', style: biblatex-authoryear, markup: ":textcite:`cruz96`", shows: "Cruz (1996)"}
  - {theirs: '\textcites[12]{cruz96}{fens}', style: biblatex-authoryear, markup: ":textcite:`cruz96{12}, fens`",
     shows: "Cruz (1996, p. 12) and Orr and Tarn (2000)"}
  - {theirs: '\Textcite', style: biblatex-authoryear, options: "use_prefix=True", markup: ":cite:ct:`dahl21`",
     shows: "Van Dahl et al. (2021)"}
  - {theirs: '\cite', style: biblatex-authoryear, markup: "In :cite:n:`cruz96`.", shows: "In Cruz 1996.",
     note: "In a numeric style, write ``:cite:``."}
  - {theirs: '\citeauthor', style: biblatex-authoryear, markup: "By :citeauthor:`ash19`.", shows: "By Ash and Berg."}
  - {theirs: '\citetitle', style: biblatex-authoryear, markup: "Read :citetitle:`cruz96`.", shows: "Read Tides."}
  - {theirs: '\citeyear', style: biblatex-authoryear, markup: "In :citeyear:`cruz96`.", shows: "In 1996.",
     note: "It keeps the “a” of 1996a. ``:cite:field:year:`` does not."}
  - {theirs: '\citefield{ash19}{volume}', style: biblatex-authoryear, markup: "Volume :cite:field:volume:`ash19`.",
     shows: "Volume 3."}
  - {theirs: '\fullcite', style: biblatex-authoryear, markup: "See :fullcite:`fens`.",
     options: 'name_format={"cite": "given-family"}', note: "Without the option, names are as in the list.",
     shows: "See Pia Orr and Max Tarn, eds. (2000). Fens."}
  - {theirs: '\footfullcite', style: biblatex-authoryear, markup: ":footcite:`fens`", html: "footnote-reference",
     note: "A footnote with the whole reference."}
  - {theirs: '\footcite', style: biblatex-authoryear, options: 'repeat_citations="label"',
     markup: ":footcite:`cruz96{12}`", shows: "Cruz 1996, p. 12.", note: "The verbose styles need no option."}
  - {theirs: '\nocite{*}', style: biblatex-authoryear, markup: ":nocite:`*`", html: 'data-key="saga"'}
  - {theirs: '\addbibresource{more.bib}', style: biblatex-authoryear, cite: more, html: 'data-key="more"',
     conf: 'refsection_bibfiles = ["refs.bib", "more.bib"]'}
  - {theirs: '\printbibliography', style: biblatex-authoryear, cite: fens, markup: ".. print-bibliography::",
     shows: "Orr, Pia and Max Tarn, eds. (2000). Fens."}
  - {theirs: '\printbibliography[title=Sources]', style: biblatex-authoryear, cite: fens,
     markup: ".. print-bibliography::\n   :title: Sources", shows: Sources}
  - {theirs: '\printshorthands', style: biblatex-authoryear, cite: fens, field: "shorthand = {FN}",
     markup: ".. print-bibliography::\n   :shorthands:", shows: "FN Orr, Pia"}
  - {theirs: '\begin{refsection}', style: biblatex-authoryear, markup: ".. refsection:: one\n\n:cite:`fens`",
     html: 'id="ref-one--fens"', note: "See :doc:`refsections`."}

natbib:
  - {theirs: '\citep[see][p.~12]{cruz96}', style: authoryear, markup: ":citep:`{see}cruz96{p. 12}`",
     shows: "(see Cruz 1996, p. 12)"}
  - {theirs: '\citet', style: authoryear, markup: ":citet:`trio`", shows: "Rossi et al. (2005)"}
  - {theirs: '\citet*', style: authoryear, markup: ":cite:ts:`trio`", shows: "Rossi, Brook, and Kell (2005)"}
  - {theirs: '\citep*', style: authoryear, markup: ":cite:ps:`trio`", shows: "(Rossi, Brook, and Kell 2005)"}
  - {theirs: '\citealp', style: authoryear, markup: "In :cite:n:`cruz96`.", shows: "In Cruz 1996."}
  - {theirs: '\citeyearpar', style: authoryear, markup: "(:citeyear:`cruz96`)", shows: "(1996)"}
  - {theirs: '\citenum', style: authoryear, markup: "Ref. :cite:num:`cruz96`", shows: "Ref. 1"}

Preamble:
  - {theirs: '\DeclareFieldFormat[article]{title}{#1}', style: biblatex-authoryear, cite: ash19,
     options: 'field_formats={"article.title": "plain"}', shows: "Salt Marshes. A Survey. In:"}
  - {theirs: '\DeclareFieldFormat[article]{volume}{\mkbibbold{#1}}', style: biblatex-authoryear, cite: ash19,
     options: 'field_formats={"article.volume": "strong"}', html: "<strong>3</strong>"}
  - {theirs: '\DeclareFieldFormat{pages}{#1}', style: biblatex-authoryear, cite: ash19,
     options: 'field_formats={"pages": "plain"}', shows: "Wetlands, 1–9"}
  - {theirs: '\DeclareFieldFormat{postnote}{#1}', style: biblatex-authoryear, markup: ":cite:`cruz96{12-14}`",
     options: 'field_formats={"postnote": "plain"}', shows: "(Cruz 1996, 12–14)"}
  - {theirs: '\DeclareFieldFormat[article]{citetitle}{\mkbibemph{#1}}', style: biblatex-authoryear,
     markup: ":citetitle:`ash19`", options: 'field_formats={"article.shorttitle": "emph"}',
     html: "<em>Salt Marshes</em>"}
  - {theirs: '\DeclareFieldFormat{url}{Available at \url{#1}}', style: biblatex-authoryear, cite: cruz96,
     field: "url = {https://example.org/t}", shows: "Available at https://example.org/t",
     options: 'field_formats={"url": lambda text, ref: "Available at " + link(text, ref.url)}',
     note: "Import ``link`` from ``sphinxcontrib_refsection``."}
  - {theirs: '\DeclareFieldFormat{journaltitle}{#1}', style: biblatex-authoryear, cite: ash19,
     options: 'format_journaltitle="plain"', html: "<em>Coasts</em>", absent: true}
  - {theirs: '\DeclareFieldFormat{titlecase}{\MakeSentenceCase*{#1}}', style: biblatex-authoryear, cite: ash19,
     options: "sentence_case=True", shows: "Salt marshes"}
  - {theirs: '\DeclareFieldFormat{labelnumberwidth}{#1.}', style: biblatex-numeric, cite: cruz96,
     options: 'format_label="{}."', shows: "1. Li Cruz"}
  - {theirs: '\renewbibmacro{in:}{}', style: biblatex-authoryear, cite: ash19,
     options: 'bibstring={"in": ""}', shows: "Survey”. Coasts", note: 'For articles only, use the key ``"article.in"``.'}
  - {theirs: '\renewbibmacro*{volume+number+eid}{…}', style: biblatex-authoryear, cite: ash19,
     options: 'volume_number_separator="", field_formats={"article.number": "({})"}', shows: "Coasts 3(2)"}
  - {theirs: '\DeclareNameAlias{sortname}{family-given}', style: biblatex-authoryear, cite: ash19,
     options: 'name_format={"author": "family-given", "collection.editor": "family-given"}',
     shows: "Ash, Nora and Berg, Olga", note: 'For all names, write ``name_format="family-given"``.'}
  - {theirs: '\renewcommand*{\mkbibnamefamily}[1]{\textsc{#1}}', style: biblatex-authoryear, cite: ash19,
     options: 'format_family="smallcaps"', html: 'refsection-sc">Ash'}
  - {theirs: '\DeclareDelimFormat{nameyeardelim}{\addcomma\space}', style: biblatex-authoryear, cite: cruz96,
     options: 'author_year_separator=", "', shows: "(Cruz, 1996)"}
  - {theirs: '\DeclareDelimFormat{finalnamedelim}{\addspace\&\space}', style: biblatex-authoryear, cite: ash19,
     options: 'bibstring={"and": "&"}', shows: "(Ash & Berg 2019)"}
  - {theirs: '\renewcommand*{\postnotedelim}{\addcolon\space}', style: biblatex-authoryear,
     markup: ":cite:`cruz96{12}`", options: 'postnotedelim=":"', shows: "(Cruz 1996: p. 12)"}
  - {theirs: '\renewcommand*{\multicitedelim}{\addcomma\space}', style: biblatex-authoryear, cite: "cruz96, fens",
     options: 'citation_separator=", "', shows: "(Cruz 1996, Orr and Tarn 2000)"}
  - {theirs: '\renewcommand*{\newunitpunct}{\addcomma\space}', style: biblatex-authoryear, cite: cruz96,
     options: 'period=","', shows: "Tides, Heron"}
  - {theirs: '\renewcommand*{\labelnamepunct}{\addcolon\space}', style: biblatex-authoryear, cite: cruz96,
     options: 'labelnamepunct=":"', shows: "Cruz, Li (1996): Tides."}
  - {theirs: '\renewcommand*{\subtitlepunct}{\addcolon\space}', style: biblatex-authoryear, cite: ash19,
     options: 'subtitlepunct=":"', shows: "Marshes: A Survey"}
  - {theirs: '\renewcommand*{\mkibid}{\emph}', style: biblatex-verbose-ibid, cite: cruz96, markup: ":cite:`cruz96`",
     options: 'term_formats={"ibidem": "emph"}', html: "<em>Ibid.</em>"}
  - {theirs: '\DefineBibliographyStrings{english}{andothers={et alii}}', style: biblatex-authoryear, cite: dahl21,
     options: 'bibstring={"andothers": "et alii"}', shows: "(Dahl et alii 2021)"}
  - {theirs: '\AtEveryBibitem{\clearfield{eid}}', style: biblatex-authoryear, cite: ash19,
     options: 'suppress_fields=["eid"]', hides: e7}
  - {theirs: '\setlength{\bibitemsep}{1ex}', style: biblatex-authoryear, cite: ash19, latex: '\setlength{\refsectionitemsep}{1ex}',
     conf: 'latex_elements = {"preamble": r"\setlength{\refsectionitemsep}{1ex}"}', note: "For HTML, see :doc:`output`."}
  - {theirs: '\DeclareBibliographyDriver{book}{…}', style: biblatex-authoryear, cite: cruz96, shows: "Cruz, Li (1996), Tides.",
     options: 'layouts={"book": lambda e: e.commas(e.lead(), e.title())}', note: "See :doc:`writing-a-style`."}

Pergamon:
  - {theirs: add-bib-resource, markup: ".. add-bib-resource::\n\n   @misc{new, title = {Kelp}}\n\n:cite:`new`",
     note: "or a file, or ``refsection_bibfiles``", shows: "[1] Kelp."}
  - {theirs: source-id, conf: 'refsection_bibfiles = {"mine": "refs.bib"}', cite: cruz96,
     markup: ".. print-bibliography::\n   :filter: source == \"mine\"", shows: "[1] Li Cruz"}
  - {theirs: cite, markup: ":cite:`ash19, cruz96`", shows: "[1, 2]"}
  - {theirs: "cite(form:)", markup: ":cite:t:`ash19`", shows: "Ash and Berg [1]"}
  - {theirs: "cite(prefix:, suffix:)", style: authoryear, markup: ":cite:`{see}cruz96{3}`",
     shows: "(see Cruz 1996, p. 3)"}
  - {theirs: citep, style: authoryear, markup: ":citep:`ash19`", shows: "(Ash and Berg 2019)"}
  - {theirs: citet, style: authoryear, markup: ":citet:`ash19`", shows: "Ash and Berg (2019)"}
  - {theirs: citeg, style: authoryear, markup: ":citeg:`ash19`", shows: "Ash and Berg’s (2019)"}
  - {theirs: citen, style: authoryear, markup: ":citen:`ash19`", shows: "Ash and Berg 2019"}
  - {theirs: citename, markup: ":citename:`dahl21`", shows: "Dahl et al."}
  - {theirs: citeyear, markup: "In :citeyear:`ash19`", shows: "In 2019"}
  - {theirs: count-bib-entries, markup: ":count-bib-entries:`type == \"article\"` article", shows: 1 article}
  - {theirs: if-citation, cite: ash19, html: "color: #008000",
     options: 'highlight_citation=lambda text, ref: color(text, "green") if "Ash" in family_names(ref.names("author")) else text'}
  - {theirs: "refsection(id:, format-citation:)", markup: ".. refsection:: one\n   :style: alphabetic\n\n:cite:`cruz96`",
     html: 'id="ref-one--cruz96"', shows: "[Cru96]"}
  - {theirs: print-bibliography, cite: cruz96, markup: ".. print-bibliography::", shows: "[1] Li Cruz. Tides. Heron, 1996."}
  - {theirs: format-reference, cite: cruz96, shows: "[1] TIDES",
     options: 'format_reference=lambda index, ref: ref.plain("title").upper()'}
  - {theirs: label-generator, style: alphabetic, cite: cruz96, shows: "[cruz96]",
     options: "label_generator=lambda index, ref: ref.key"}
  - {theirs: reference-label, cite: cruz96, shows: "No. 1 Li Cruz",
     options: 'reference_label=lambda index, ref: f"No. {index + 1}"'}
  - {theirs: format-citation, cite: cruz96, shows: "<1>",
     options: 'format_citation=lambda works, form, settings: f"<{works[0].reference.label}>"'}
  - {theirs: sorting, cite: "cruz96, cruz03", markup: ".. print-bibliography::\n   :sorting: nydt",
     shows: "[1] Li Cruz. Dunes"}
  - {theirs: "sorting (a function)", cite: "cruz96, dahl21", shows: "[2, 1]",
     options: 'sorting=lambda ref: len(ref.plain("title"))', note: "or ``refsection_sortings``"}
  - {theirs: show-all, markup: ".. print-bibliography::\n   :show-all:\n   :filter: year == 1996", shows: "[1] Li Cruz"}
  - {theirs: "filter (a function)", conf: 'refsection_filters = {"prize": lambda ref: "award" in ref.fields}',
     markup: ".. print-bibliography::\n   :show-all:\n   :filter: prize", shows: "[1] Nora Ash"}
  - {theirs: grid-style, conf: 'latex_elements = {"preamble": r"\setlength{\refsectionitemsep}{9pt}"}',
     cite: cruz96, note: "and :doc:`CSS properties <output>`", latex: '\refsectionitemsep}{9pt}'}
  - {theirs: title, markup: ".. print-bibliography::\n   :title: Sources", html: "<h2>Sources"}
  - {theirs: name-fields, cite: cruz96, shows: "Anton Quist",
     options: 'name_fields=["reviewer"], additional_fields=["reviewer"]'}
  - {theirs: resume-after, cite: cruz96, markup: ".. print-bibliography::\n   :resume-after: 7",
     note: "or ``auto``", shows: "[8] Li Cruz"}
  - {theirs: format-citation-numeric, conf: "refsection_style = numeric(superscript=True)", cite: ash19, html: "<sup>"}
  - {theirs: format-citation-alphabetic, conf: "refsection_style = alphabetic()", cite: dahl21, shows: "[DEI+21]"}
  - {theirs: format-citation-authoryear, conf: "refsection_style = authoryear()", cite: dahl21, shows: "(Dahl et al. 2021)"}
  - {theirs: maxalphanames, style: alphabetic, options: maxalphanames=2, cite: dahl21, shows: "[DE+21]"}
  - {theirs: labelalpha, style: alphabetic, options: labelalpha=4, cite: cruz96, shows: "[Cruz96]"}
  - {theirs: labelalphaothers, style: alphabetic, options: 'labelalphaothers="*"', cite: dahl21, shows: "[DEI*21]"}
  - {theirs: citation-separator, options: 'citation_separator=" | "', cite: "ash19, cruz96", shows: "[1 | 2]"}
  - {theirs: author-year-separator, style: authoryear, options: 'author_year_separator=", "', cite: cruz96, shows: "(Cruz, 1996)"}
  - {theirs: format-brackets, options: 'format_brackets="⟨{}⟩"', cite: cruz96, shows: "⟨1⟩"}
  - {theirs: format-parens, style: authoryear, options: 'format_parens="[{}]"', cite: cruz96, shows: "[Cruz 1996]"}
  - {theirs: highlight, options: 'highlight={"best": "✱ {}"}', note: or a function, cite: ash19, shows: "✱ Nora Ash"}
  - {theirs: link-titles, options: link_titles=False, cite: cruz96, html: 'href="https://example.org/tides"', absent: true}
  - {theirs: print-url, options: print_url=True, cite: cruz96, shows: "URL: https://example.org/tides"}
  - {theirs: print-doi, options: print_doi=True, cite: ash19, shows: "DOI: 10.5555/ash"}
  - {theirs: print-eprint, options: print_eprint=False, cite: cruz03, hides: arXiv}
  - {theirs: print-isbn, options: print_isbn=True, cite: cruz96, shows: "ISBN: 978-3-16-148410-0"}
  - {theirs: use-author, options: use_author=False, cite: cruz96, shows: "Tides. By Li Cruz"}
  - {theirs: use-editor, options: use_editor=False, cite: fens, shows: "Fens. Edited by Pia Orr"}
  - {theirs: use-translator, options: use_translator=False, cite: saga, shows: "Sagas. Translated by Ingrid Holm"}
  - {theirs: print-date-after-authors, options: print_date_after_authors=True, cite: cruz96, shows: "Li Cruz (1996). Tides"}
  - {theirs: eval-mode, options: plain_text=True, cite: cruz03, shows: 'Dunes of \emph{Sand}'}
  - {theirs: eval-scope, conf: 'refsection_macros = {"brand": "#1™"}', cite: logo, shows: "Ripple™"}
  - {theirs: list-middle-delim, options: 'list_middle_delim="; "', cite: trio, shows: "Anna Rossi; Bo Brook"}
  - {theirs: list-end-delim-two, options: 'list_end_delim_two=" & "', cite: ash19, shows: "Nora Ash & Olga Berg"}
  - {theirs: list-end-delim-many, options: 'list_end_delim_many=" & "', cite: trio, shows: "Bo Brook & Tim Kell"}
  - {theirs: author-type-delim, options: 'author_type_delim=":"', cite: fens, shows: "Max Tarn: editors"}
  - {theirs: subtitlepunct, options: 'subtitlepunct=":"', cite: ash19, shows: "Salt Marshes: A Survey"}
  - {theirs: format-journaltitle, options: 'format_journaltitle="strong"', cite: ash19, html: "<strong>Coasts</strong>"}
  - {theirs: format-issuetitle, options: 'format_issuetitle="quote"', cite: ash19, shows: "“Wetlands”"}
  - {theirs: format-quotes, options: 'format_quotes="plain"', cite: ash19, shows: "Berg. Salt Marshes"}
  - {theirs: name-format, options: 'name_format="{family}, {g}."', cite: cruz96, shows: "Cruz, L. Tides"}
  - {theirs: volume-number-separator, options: 'volume_number_separator=":"', cite: ash19, shows: "Coasts 3:2"}
  - {theirs: bibeidpunct, options: 'bibeidpunct=";"', cite: ash19, shows: "3.2; e7"}
  - {theirs: bibpagespunct, options: 'bibpagespunct=";"', cite: ash19, shows: "; pages 1–9"}
  - {theirs: bibstring, options: 'bibstring={"in": "In"}', cite: ash19, shows: "In Coasts"}
  - {theirs: additional-fields, options: 'additional_fields=["award"]', cite: ash19, shows: "First prize."}
  - {theirs: suppress-fields, options: 'suppress_fields={"book": ["publisher"]}', cite: cruz96, shows: "Tides. 1996."}
  - {theirs: period, options: 'period=";"', cite: cruz96, shows: "Li Cruz; Tides"}
  - {theirs: comma, options: 'comma=" –"', cite: cruz96, shows: "Heron – 1996"}
  - {theirs: nn, options: 'format_parens=nn(lambda text: "«" + text + "»")', cite: ash19, shows: "«May 2019»"}
  - {theirs: "reference dictionary, family-names", cite: ash19, shows: "article ash19 First prize 5 Ash/Berg",
     options: 'format_reference=lambda index, ref: join(" ", ref.type, ref.key, ref.fields["award"], ref.date().month, "/".join(family_names(ref.names("author"))))'}
  - {theirs: default-bibstring, options: 'bibstring=default_terms(short=True)', cite: ash19, shows: "pp. 1–9"}

librarian:
  - {theirs: '\BibFile, \Cite', markup: ":cite:`CRUZ96`", note: with keys that ignore case, shows: "[1] Li Cruz"}
  - {theirs: '\ReadList, and several lists', markup: ":cite:`ash19`\n\n.. print-bibliography::\n\n.. refsection::\n\n:cite:`cruz96`\n\n.. print-bibliography::",
     shows: "[1] Li Cruz"}
  - {theirs: '\SortingOrder, \SortList', options: 'sorting="name, -year"', cite: "cruz96, cruz03", shows: "[2, 1]"}
  - {theirs: '\SortingOrder{…}{vlfj}', options: 'sorting="name", sort_name_order="prefix family given"',
     cite: "dahl21, trio", shows: "[2, 1]"}
  - {theirs: '\SortDef', options: 'sorting="title", sort_macros={"brand": "zz#1"}', cite: "logo, cruz96", shows: "[2, 1]"}
  - {theirs: '\RetrieveFieldFor', markup: ":cite:field:award:`ash19` went to", shows: "First prize went to"}
  - {theirs: '\ifequalentry', style: authoryear, note: is automatic,
     markup: ".. add-bib-resource::\n\n   @misc{twin, author = {Li Cruz}, year = 1996}\n\n:cite:`cruz96, twin`", shows: 1996a}
  - {theirs: '\Preamble', markup: ".. add-bib-resource::\n\n   @preamble{\"\\def\\sea{Baltic}\"}\n   @misc{p, title = {\\sea}}\n\n:cite:`p`",
     shows: "[1] Baltic."}
  - {theirs: '\MakeReference, \TypesetField, and types of your own', cite: reef, shows: "Noor Patel. Reef (a novel).",
     options: 'layouts={"novel": lambda e: e.sentences(e.lead(), wrap("", e.text("title"), " (a novel)"))}'}
  - {theirs: '\CreateField, \RetrieveField', options: 'layouts=lambda e: e.text("award")', cite: ash19, shows: "[1] First prize."}
  - {theirs: '\AbbreviateFirstname', options: given_initials=True, cite: dahl21, shows: "J.-L. van Dahl"}
  - {theirs: '\ReadName', options: 'name_format=lambda name: f"{name.prefix}/{name.family}/{name.suffix}"', cite: dahl21, shows: "van/Dahl/Jr."}
  - {theirs: '\EntryNumber', style: authoryear, markup: "No. :cite:num:`cruz96`", shows: "No. 1"}
  - {theirs: "name, nametype, namenumber, authornumber, editornumber, entrytype",
     markup: ".. print-bibliography::\n   :show-all:\n   :filter: nametype == \"editor\" and namenumber == 2 and entrytype == \"collection\"",
     note: "and ``field_value`` in a style", shows: "[1] Pia Orr and Max Tarn"}
  - {theirs: "Wallace (1996, 2003)", style: authoryear, markup: ":citet:`cruz96, cruz03`", shows: "Cruz (1996, 2003)"}
  - {theirs: '\crossref, in full', markup: ":cite:`cole94`", shows: "In: Fens. Edited by Pia Orr"}
  - {theirs: '\crossref, as a citation', style: authoryear, options: 'crossref="cite"', cite: cole94, shows: "Orr and Tarn (2000)"}

ConTeXt:
  - {theirs: '\setupbibtex[database=]', conf: 'refsection_bibfiles = ["r*.bib", "more.bib"]', cite: more, shows: "[1] More."}
  - {theirs: '\setupbibtex[sort=]', options: 'sorting="title"', cite: "cruz96, dahl21", shows: "[2, 1]"}
  - {theirs: "alternative=apa", conf: 'refsection_style = "apa"', cite: ash19, shows: "(Ash & Berg, 2019)"}
  - {theirs: "refcommand=", options: 'default_form="authornum"', cite: cruz96, shows: "Cruz [1]"}
  - {theirs: "sorttype=bbl", options: 'sorting="file"', cite: "cruz96, ash19", shows: "[2, 1]"}
  - {theirs: "criterium=all", markup: ":nocite:`*`", shows: "Noor Patel"}
  - {theirs: "criterium=local", cite: cruz96, markup: ".. print-bibliography::\n   :local: section", shows: "[1] Li Cruz"}
  - {theirs: "option=continue", markup: ":cite:`ash19`\n\n.. print-bibliography::\n\n.. refsection::\n\n:cite:`cruz96`\n\n.. print-bibliography::\n   :resume-after: auto",
     shows: "[2] Li Cruz"}
  - {theirs: "numbering=yes", style: authoryear, options: 'reference_label="number"', cite: cruz96, shows: "[1] Li Cruz"}
  - {theirs: "numbering=short", options: 'reference_label="short"', cite: cruz96, shows: "[Cru96] Li Cruz"}
  - {theirs: "numbering=bib", options: 'reference_label="serial"', cite: cruz96, shows: "[2] Li Cruz"}
  - {theirs: "numbering=no", options: 'reference_label="none"', cite: cruz96, html: refsection-hanging}
  - {theirs: "autohang", note: is automatic, cite: cruz96, latex: '\refsectionmeasure{{[}0{]}}'}
  - {theirs: "monthconversion=", options: 'month_format="number"', cite: ash19, shows: "05/2019"}
  - {theirs: '\normalauthor', cite: dahl21, note: is the default, shows: "Jean-Luc van Dahl Jr."}
  - {theirs: '\normalshortauthor', options: given_initials=True, cite: dahl21, shows: "J.-L. van Dahl Jr."}
  - {theirs: '\invertedauthor', options: 'name_format="{family}, {given}"', cite: dahl21, shows: "van Dahl Jr., Jean-Luc"}
  - {theirs: '\invertedshortauthor', options: 'name_format="{family}, {initials}"', cite: dahl21, shows: "van Dahl Jr., J.-L."}
  - {theirs: "namesep, lastnamesep, finalnamesep", options: 'list_middle_delim="; ", list_end_delim_many=" & "', cite: trio,
     shows: "Anna Rossi; Bo Brook & Tim Kell"}
  - {theirs: "authoretallimit, authoretaldisplay, editoretallimit", options: 'max_names={"author": 3, "editor": 1}, min_names={"author": 2}',
     cite: "dahl21, fens", shows: "Chen Eze, et al. Ice. 2021. [2] Pia Orr et al."}
  - {theirs: "authoretaltext", options: 'max_names=1, bibstring={"andothers": "and friends"}', cite: trio, shows: "Anna Rossi and friends"}
  - {theirs: "authorcommand, for a repeated author", options: 'repeated_names="—"', cite: "cruz96, cruz03", shows: "[2] —"}
  - {theirs: '\setupcite[left=, right=, inbetween=]', style: authoryear, cite: cruz96, shows: "<Cruz: 1996>",
     options: 'forms={"p": {"left": "<", "right": ">", "between": ": "}}'}
  - {theirs: '\setupcite[pubsep=, lastpubsep=]', cite: "ash19, cruz96, fens", shows: "[1; 2 and 3]",
     options: 'forms={"p": {"separator": "; ", "last_separator": " and "}}'}
  - {theirs: '\setupcite[andtext=, otherstext=]', markup: ":citename:`ash19`, :citename:`trio`", shows: "Ash & Berg, Rossi u. a.",
     options: 'forms={"name": {"and_text": " & ", "et_al_text": " u. a."}}'}
  - {theirs: '\setupcite[compress=]', options: 'forms={"p": {"compact": True}}', cite: "ash19, cruz96, fens", shows: "[1–3]"}
  - {theirs: '\cite[left=, right=, extras=][…]', markup: ".. role:: mine(cite)\n   :left: (\n   :right: )\n\n:mine:`cruz96{3}`", shows: "(1, p. 3)"}
  - {theirs: '\cite[author]', markup: ":cite:name:`ash19`", shows: "Ash and Berg"}
  - {theirs: '\cite[year]', markup: "In :cite:year:`ash19`", shows: "In 2019"}
  - {theirs: '\cite[authoryear]', style: authoryear, markup: ":cite:t:`cruz96`", shows: "Cruz (1996)"}
  - {theirs: '\cite[authoryears]', style: authoryear, markup: ":cite:p:`cruz96`", shows: "(Cruz 1996)"}
  - {theirs: '\cite[authornum]', style: authoryear, markup: ":cite:authornum:`cruz96`", shows: "Cruz [1]"}
  - {theirs: '\cite[num]', markup: "No. :cite:num:`cruz96`", shows: "No. 1"}
  - {theirs: '\cite[serial]', markup: "No. :cite:serial:`cruz96`", shows: "No. 2"}
  - {theirs: '\cite[short]', markup: ":cite:short:`cruz96`", shows: Cru96}
  - {theirs: '\cite[key]', markup: ":cite:key:`cruz96`", shows: cruz96}
  - {theirs: '\cite[type]', markup: "A :cite:type:`cruz96`", shows: A book}
  - {theirs: '\cite[doi]', markup: ":cite:doi:`ash19`", shows: 10.5555/ash}
  - {theirs: '\cite[url]', markup: ":cite:url:`cruz96`", shows: "https://example.org/tides"}
  - {theirs: '\cite[data]', markup: "See :cite:full:`cruz96`", shows: "See Li Cruz. Tides. Heron, 1996"}
  - {theirs: '\cite[page]', markup: ":cite:page:`cruz96`", latex: '\refsectionpage{'}
  - {theirs: '\nocite', markup: ":nocite:`cruz96`", shows: "[1] Li Cruz"}
  - {theirs: '\placepublications', cite: cruz96, markup: ".. print-bibliography::\n   :title: none", hides: References}
  - {theirs: '\completepublications, \setupheadtext', conf: 'language = "sl"', cite: cruz96, shows: Literatura}
  - {theirs: '\usepublications', cite: cruz96, markup: ":refsection:entry:`cruz96`", note: ":doc:`through intersphinx <citations>`",
     html: 'href="#ref-cruz96"><span class="xref'}
  - {theirs: '\setuppublicationlayout, \newbibfield', cite: ash19, shows: "[1] Salt Marshes, First prize.",
     options: 'layouts={"article": lambda e: e.commas(e.text("title"), e.text("award"))}'}
  - {theirs: '\usemodule[bibltx]', conf: 'refsection_macros = {"brand": r"\textsc{#1}"}', note: "or ``@preamble``", cite: logo, html: refsection-sc}
  - {theirs: "patent, with assignee and yearfiled", markup: ":cite:`sluice`", shows: "Weir Works"}
  - {theirs: electronic, markup: ":cite:`site`", shows: "Gauges. 2020. URL: https://example.org/g"}
  - {theirs: conference, markup: ":cite:`talk`", shows: "In: Winter Meeting"}
  - {theirs: periodical, markup: ":cite:`coasts`", shows: "Coasts 4 (2020)"}
  - {theirs: standard, markup: ":cite:`iso`", shows: "SB 12"}

OPmac-bib:
  - {theirs: '\usebib/s (iso690)', conf: 'refsection_style = "iso690"', cite: trio, shows: "ROSSI, Anna, Bo BROOK, and Tim KELL."}
  - {theirs: '\usebib/s (simple)', conf: 'refsection_style = "simple"', cite: "trio, cruz96", shows: "[2, 1]"}
  - {theirs: '\usebib/c', style: iso690, options: 'sorting="none"', cite: "trio, cruz96", shows: "[1, 2]"}
  - {theirs: '\usebib with several files', conf: 'refsection_bibfiles = ["more.bib", "refs.bib"]', note: where the first entry wins,
     cite: more, shows: "[1] More."}
  - {theirs: "exceptions in local.bib", conf: 'refsection_overrides = ["more.bib"]', cite: more, shows: "[1] More."}
  - {theirs: '\usebibtex', note: "A :doc:`.bst file <foreign-styles>`, or:", conf: 'refsection_style = "pybtex:plain"', cite: trio,
     shows: "Silt. Heron, Oslo, 2005"}
  - {theirs: '\cite', style: iso690, markup: ":cite:`ash19, cruz96`", shows: "[1, 2]"}
  - {theirs: '\nocite[*]', markup: ":nocite:`*`", shows: "Noor Patel"}
  - {theirs: '\bib', markup: ".. bib-entry:: memo\n\n   A *memo*.\n\n:cite:`memo`", shows: "[1] A memo."}
  - {theirs: '\bib […] = {mark}', style: iso690-authoryear, markup: ".. bib-entry:: memo\n   :mark: Memo\n\n   A memo.\n\n:cite:`memo`", shows: "(Memo)"}
  - {theirs: '\sortcitations, \shortcitations', style: iso690, options: compact=True, cite: "cruz96, ash19, cole94", shows: "[1–3]"}
  - {theirs: '\nonumcitations', conf: 'refsection_style = "iso690-authoryear"', cite: "cruz96, cruz03", shows: "(Cruz, 1996, 2003)"}
  - {theirs: "short marks", style: iso690, options: 'citation_style="alphabetic"', cite: cruz96, shows: "[Cr96]"}
  - {theirs: "no comma in a mark", style: iso690-authoryear, options: 'author_year_separator=" "', cite: cruz96, shows: "(Cruz 1996)"}
  - {theirs: "bibmark", style: iso690-authoryear, field: "bibmark = {Silt book}", cite: trio, shows: "(Silt book)"}
  - {theirs: "marks that collide", style: iso690-authoryear, field: "bibmark = {Cruz, 1996}", note: "gives ``refsection.duplicate_label``",
     cite: "trio, cruz96", warns: duplicate_label}
  - {theirs: '\bibwarning', conf: 'refsection_style = "iso690"', note: "gives ``refsection.missing_field``", cite: cruz03, warns: missing_field}
  - {theirs: '\biboptions', style: iso690, options: 'opmac_options="aumax:2 aumin:1"', cite: trio, shows: "ROSSI, Anna, et al."}
  - {theirs: aumax, style: iso690, field: "option = {aumax:2}", cite: trio, shows: "ROSSI, Anna, Bo BROOK, et al."}
  - {theirs: aumin, style: iso690, field: "option = {aumax:2 aumin:1}", cite: trio, shows: "ROSSI, Anna, et al."}
  - {theirs: auetal, style: iso690, field: "option = {auetal}", cite: trio, shows: "Tim KELL, et al."}
  - {theirs: autrim, style: iso690, field: "option = {autrim:1}", cite: trio, shows: "ROSSI, A., B. BROOK"}
  - {theirs: 'auprint, \AU', style: iso690, field: 'option = {auprint:{\AU\space [pseudonym]}}', cite: trio, shows: "Tim KELL [pseudonym]."}
  - {theirs: lang, style: iso690, field: "lang = {cs}", cite: trio, shows: "Bo BROOK a Tim KELL"}
  - {theirs: '\chyph', style: iso690, conf: 'language = "cs"', cite: cruz96, shows: "Dostupné"}
  - {theirs: ednote, style: iso690, field: "ednote = {Drawings by P. Orr}", cite: trio, shows: "Drawings by P. Orr."}
  - {theirs: citedate, style: iso690, field: "citedate = {2020/05/17}", cite: site, shows: "[cit. 2020-05-17]"}
  - {theirs: numbering, style: iso690, field: "numbering = {Winter issue}", cite: ash19, shows: Winter issue}
  - {theirs: key, style: iso690, field: "key = {@}", cite: "trio, ash19", shows: "[1, 2]"}
  - {theirs: "isbn, issn, doi, url", style: iso690, markup: ":cite:`cruz96`", shows: "ISBN 978-3-16-148410-0"}
  - {theirs: '\sc', style: iso690, options: 'format_family="smallcaps"', cite: trio, html: 'refsection-sc">Rossi'}
  - {theirs: '\print:book, \bprinta', style: iso690, cite: trio, shows: "[1] Silt, 2005.",
     options: 'layouts={"book": lambda e: e.commas(e.text("title"), e.field("year"))}'}
  - {theirs: '\mtdef', style: iso690, options: 'bibstring={"and": "plus"}', cite: trio, shows: "plus Tim KELL"}
  - {theirs: '\printbib', options: 'format_label="{}."', note: "and :doc:`lengths <output>`", cite: cruz96, shows: "1. Li Cruz"}
  - {theirs: "a list for each part", conf: 'refsection_scope = "document"', cite: cruz96, html: 'id="ref-index--0--cruz96"'}
