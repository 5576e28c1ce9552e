"""Styles of a project's own, as sphinxcontrib-bibtex has them defined."""

import sphinxcontrib_refsection.compat  # noqa: F401

# isort: split
from dataclasses import dataclass, field

import sphinxcontrib.bibtex.plugin
from pybtex.plugin import register_plugin
from pybtex.richtext import Tag, Text
from pybtex.style.formatting.unsrt import Style
from pybtex.style.labels import BaseLabelStyle
from pybtex.style.sorting import BaseSortingStyle
from pybtex.style.template import node
from sphinxcontrib.bibtex.style.referencing import BracketStyle, PersonStyle
from sphinxcontrib.bibtex.style.referencing.author_year import AuthorYearReferenceStyle
from sphinxcontrib.bibtex.style.template import join, sentence

extensions = ["sphinxcontrib_refsection.compat"]
bibtex_bibfiles = ["refs.bib"]
bibtex_cite_id = "cite-{key}"
bibtex_default_style = "harbour"
bibtex_reference_style = "harbour"


class KeyLabels(BaseLabelStyle):
    def format_labels(self, sorted_entries):
        return [entry.key.upper() for entry in sorted_entries]


class NewestFirst(BaseSortingStyle):
    def sort(self, entries):
        return sorted(entries, key=lambda entry: entry.fields["year"], reverse=True)


@node
def persons(children, context, role):
    names = [context["style"].format_name(one) for one in context["entry"].persons[role]]
    return join(sep=" / ", other=" and friends")[names].format_data(context)


class HarbourStyle(Style):
    default_label_style = KeyLabels
    default_sorting_style = NewestFirst
    default_name_style = "last"

    def format_names(self, role, as_sentence=True):
        return sentence[persons(role)]


def brackets(left, right, **separators):
    return lambda: BracketStyle(left, right, **separators)


@dataclass
class HarbourCitations(AuthorYearReferenceStyle):
    bracket_parenthetical: BracketStyle = field(
        default_factory=brackets("(", ")", sep="; ", last_sep="; also ")
    )
    bracket_textual: BracketStyle = field(default_factory=brackets("<", ">", sep2=" or "))
    bracket_year: BracketStyle = field(default_factory=brackets("/", "/", sep="+"))
    person: PersonStyle = field(
        default_factory=lambda: PersonStyle(
            style="lastfirst", sep2=" & ", other=Text(" ", Tag("strong", "i. a."))
        )
    )
    author_year_sep: str = " "
    post_text_sep: str = ": "


register_plugin("pybtex.style.formatting", "harbour", HarbourStyle)
sphinxcontrib.bibtex.plugin.register_plugin(
    "sphinxcontrib.bibtex.style.referencing", "harbour", HarbourCitations
)
