"""Stands in for ``sphinxcontrib.bibtex.style.template``, which formatting styles import too."""

from __future__ import annotations

from typing import Any

from pybtex.richtext import Text
from pybtex.style import template
from pybtex.style.names import BaseNameStyle, name_part
from pybtex.style.template import FieldIsMissing, Node

# Styles take these from here as well as from pybtex.
node, field, tag = template.node, template.field, template.tag
first_of, optional = template.first_of, template.optional


def _join(children: Any, data: Any, other: Any = None, **separators: Any) -> Any:
    """Format and join *children*. If *other* ("et al.") is given, it shortens a long list.

    Three or more children then become the first child followed by *other*.
    """
    formatted = (
        child.format_data(data) if isinstance(child, Node) else child for child in children
    )
    parts = [part for part in formatted if part]
    if other is not None and len(parts) > 2:
        return Text(parts[0], other)
    return template.join(**separators)[parts].format_data(data)


def _join2(children: Any, data: Any, sep1: Any = "", sep2: Any = "") -> Any:
    before, middle, after = children
    return template.join(sep=sep2)[template.join(sep=sep1)[before, middle], after].format_data(data)


def _sentence(children: Any, data: Any, sep: Any = ", ", **options: Any) -> Any:
    joining = {name: options.pop(name) for name in ("sep2", "last_sep", "other") if name in options}
    return template.sentence(**options)[_join(children, data, sep=sep, **joining)].format_data(data)


def _names(children: Any, data: Any, role: str, **joining: Any) -> Any:
    entry, person_style = data["entry"], data["style"].person
    if role not in entry.persons:
        raise FieldIsMissing(role, entry)
    parts = [
        person_style.style_plugin.format(person, person_style.abbreviate)
        for person in entry.persons[role]
    ]
    return _join(parts, data, **joining)


def _names_or_title(children: Any, data: Any, **joining: Any) -> Any:
    for role in ("author", "editor"):
        if role in data["entry"].persons:
            return _names((), data, role, **joining)
    return tag("em")[field("title")].format_data(data)


def _for_citations(children: Any, data: Any) -> Any:
    raise TypeError("this node belongs in a referencing style, and not in a formatting style")


join = Node("join", _join)
join2 = Node("join2", _join2)
sentence = Node("sentence", _sentence)
names = Node("names", _names)
author_or_editor_or_title = Node("author_or_editor_or_title", _names_or_title)
year = entry_label = Node("cite", _for_citations)
reference = footnote_reference = pre_text = post_text = year


class LastNameStyle(BaseNameStyle):  # type: ignore[misc]
    """The name style ``last``, which prints only the family name and its particle ("van Gogh")."""

    def format(self, person: Any, abbr: bool = True) -> Any:
        particle, family = person.rich_prelast_names, person.rich_last_names
        return template.join[name_part(tie=True)[particle], name_part[family]]
