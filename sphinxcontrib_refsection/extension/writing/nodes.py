"""Our own node classes, for the HTML and LaTeX translators. Other builders get standard nodes.

Translators find a visitor by the name of the class, so each name has a prefix.
"""

from __future__ import annotations

from docutils import nodes

NEEDS_SCRIPT = "refsection_needs_script"
"""The attribute of a document that needs refsection.js, for hover cards or a "Copy" button."""
HAS_FORMULAS = "refsection_has_formulas"
"""The attribute of a document whose citations or lists contain formulas."""


class refsection_bibliography(nodes.General, nodes.Element):
    """One list of references, whose children are ``refsection_group`` nodes.

    ``labels`` holds the entries' labels as plain text. ``terms`` holds the translations of words
    such as "Abstract".
    """


class refsection_group(nodes.Part, nodes.Element):
    """A group of consecutive entries in a list, with the headings above it.

    ``headings`` holds a (level, nodes) pair for each heading. In HTML, ``anchors`` holds an (id,
    depth) pair for each, where the depth counts only the levels that have a heading.
    """


class refsection_entry(nodes.Part, nodes.TextElement):
    """One entry of a list: its reference, and any label, links, back-references and abstract."""


class refsection_entry_label(nodes.inline):
    """The label before an entry, such as "[3]"."""


class refsection_entry_reference(nodes.inline):
    """The main text of an entry: authors, title and so on."""


class refsection_entry_links(nodes.inline):
    """The small links at the end of an entry, such as "PDF" and "Code"."""


class refsection_field_link(nodes.inline):
    """One link at the end of an entry in HTML, to a URL (``address``) or a file (``download``).

    It is not a ``reference`` node, since themes would replace its label with the URL.
    """


class refsection_entry_abstract(nodes.inline):
    """An entry's abstract, with its heading in ``title``.

    The children alternate between an ``inline`` for each paragraph and a blank line.
    """


class refsection_entry_buttons(nodes.inline):
    """The row of buttons under an entry in HTML: its links, abstract and BibTeX source.

    ``bibtex`` holds the nodes of the BibTeX source, and may be empty.
    """


class refsection_entry_backrefs(nodes.inline):
    """The back-references from an entry to the places that cite it.

    In HTML its children are the links. In LaTeX it has no children, and ``anchors`` identifies the
    citations.
    """


class refsection_work_link(nodes.reference):
    """A link from a citation to an entry. It has the work's ``key``, and may have a ``tooltip``."""


class refsection_back_link(nodes.reference):
    """A link from an entry back to a citation."""


class refsection_colored(nodes.inline):
    """Coloured text. ``color`` holds the colour as six hexadecimal digits."""


class refsection_text_with_breaks(nodes.Text):
    """HTML text that may hold a page range, which must not wrap, or a URL, which needs to."""


class refsection_search_words(nodes.General, nodes.Element):
    """Holds text for the search index, which the page does not show."""


class refsection_cards(nodes.General, nodes.Element):
    """The cards that pop up when the pointer is over a page's citations.

    ``references`` maps an anchor to the nodes of its card. They are kept in an attribute so that
    the search index leaves them out.
    """


class refsection_unnumbered_title(nodes.title):
    """The title of a list's section in LaTeX, which is written without a section number."""
