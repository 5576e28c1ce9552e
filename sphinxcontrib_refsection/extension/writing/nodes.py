"""The nodes that the HTML and LaTeX translators render. Other builders get standard ones.

Translators find a visitor by the name of the class, so each name has a prefix.
"""

from __future__ import annotations

from docutils import nodes

NEEDS_SCRIPT = "refsection_needs_script"
"""Set on a document that has cards or BibTeX to copy."""
HAS_FORMULAS = "refsection_has_formulas"
"""Set on a document whose citations or lists have formulas."""


class refsection_bibliography(nodes.General, nodes.Element):
    """One list, made of groups. It has ``labels``, as plain text, and ``terms``."""


class refsection_group(nodes.Part, nodes.Element):
    """A run of entries, with ``headings``: pairs of a level and what stands there.

    In HTML it also has ``anchors``: the id of each heading, and its depth among those shown.
    """


class refsection_entry(nodes.Part, nodes.TextElement):
    """Holds an optional label, the reference, and perhaps links, back-references and abstract."""


class refsection_entry_label(nodes.inline):
    """An entry's label."""


class refsection_entry_reference(nodes.inline):
    """An entry's reference."""


class refsection_entry_links(nodes.inline):
    """The small links that end an entry."""


class refsection_field_link(nodes.inline):
    """One of those in HTML, with an ``address`` or a ``download``.

    It is no ``reference``, since themes would put the address in place of its label.
    """


class refsection_entry_abstract(nodes.inline):
    """An entry's abstract, with a ``title``. Each paragraph is an ``inline``, then a blank line."""


class refsection_entry_buttons(nodes.inline):
    """The row of an entry's links and abstract in HTML. It has ``bibtex``, which may be empty."""


class refsection_entry_backrefs(nodes.inline):
    """Links in HTML. In LaTeX it has ``anchors`` and no children."""


class refsection_work_link(nodes.reference):
    """From a citation to an entry. It has ``key``, and may have ``tooltip``."""


class refsection_back_link(nodes.reference):
    """From an entry to a citation."""


class refsection_colored(nodes.inline):
    """Its ``color`` is six hexadecimal digits."""


class refsection_text_with_breaks(nodes.Text):
    """Text in HTML that may hold a range of pages or an address, where lines break with care."""


class refsection_search_words(nodes.General, nodes.Element):
    """Holds text for the search index, which the page does not show."""


class refsection_cards(nodes.General, nodes.Element):
    """Holds in ``references`` the nodes to show on hover, by anchor. Search does not see them."""


class refsection_unnumbered_title(nodes.title):
    """The title of a list's section in LaTeX."""
