"""The directives. The manual's reference is generated from their docstrings and options."""

from __future__ import annotations

import json
import linecache
import re
from collections.abc import Callable, Iterator, Mapping
from itertools import takewhile
from typing import Any, ClassVar, Literal, NamedTuple

from docutils import nodes
from docutils.parsers.rst import directives
from docutils.parsers.rst.states import RSTState
from sphinx.util.docutils import SphinxDirective

from ...problems import Location, Problem, ProblemKind
from ...records.anchors import anchor
from ...records.outline import (
    BibFile,
    BibText,
    Item,
    Listing,
    ListOptions,
    ManualEntry,
    Mistake,
    Open,
)
from ...styles.latex_options import LIST_EQUIVALENTS
from ...styles.option_hints import option_hint
from ...text.rich import EMPTY
from ..placeholders import DEFAULT_TITLE, HAS_BODY, ITEM, boundary, definition, pending_list
from .list_headings import list_section
from .locations import source_location
from .options import AnyOptions, Converters, convert, switch, words


class DirectiveOption(NamedTuple):
    """The declaration of one option of a directive."""

    convert: Callable[[str], Any]
    value: str
    """The manual's name for the option's value, or "" if the option takes no value."""
    doc: str


class CheckedDirective(SphinxDirective):
    """The base class for directives that still run when an option is invalid.

    Each mistake is stored in the page's outline, so that every build warns about it.
    """

    argument: ClassVar[str] = ""
    """The manual's name for the directive's argument."""
    declared: ClassVar[Mapping[str, DirectiveOption]] = {}
    converters: ClassVar[Converters] = {}
    """The converter of each option. Made from ``declared``, or set by an undocumented subclass."""

    def __init_subclass__(cls) -> None:
        if cls.declared:
            cls.converters = {name: option.convert for name, option in cls.declared.items()}
        cls.option_spec = AnyOptions(cls.converters)

    def run(self) -> list[nodes.Node]:
        self.location = source_location(self.state.document.reporter, self.lineno)
        self.options, self.faults = self.checked_options()
        result = self.build()
        problems = (
            Problem(ProblemKind.OPTION, f"{self.name}: {fault}", self.location)
            for fault in self.faults
        )
        return result + [definition_node(Mistake((), problem)) for problem in problems]

    def checked_options(self) -> tuple[dict[str, Any], list[str]]:
        """Return the converted values of the valid options, and a message for each mistake."""
        return convert(self.options, self.converters)

    def build(self) -> list[nodes.Node]:
        """Return the directive's nodes. ``self.options`` already holds the converted options."""
        raise NotImplementedError


def definition_node(item: Item, *children: nodes.Node) -> definition:
    """Return an invisible node that carries the record *item* into the page's outline."""
    node = definition("", *children)
    node[ITEM] = item
    return node


class RefsectionDirective(CheckedDirective):
    """Starts a part of the project that has citations, labels and lists of its own.

    With a body, it covers that body. Without one, it covers the rest of the section. The id is
    optional, and lets a list elsewhere print this refsection.
    """

    argument = "id"
    optional_arguments = 1
    final_argument_whitespace = True
    has_content = True
    declared: ClassVar[Mapping[str, DirectiveOption]] = {
        "style": DirectiveOption(
            words,
            "name",
            "The style of this refsection. By default it has the style of the one around it.",
        ),
    }

    def build(self) -> list[nodes.Node]:
        id = self.arguments[0].strip() if self.arguments else ""
        if re.search(r"[\s#*]", id):
            self.faults.append(
                f"the id {id!r} must be one word with no # or *; put a blank line before a body"
            )
            id = ""
        start = boundary()
        start[ITEM] = Open(0, self.location, (), id, self.options.get("style", ""))
        start[HAS_BODY] = any(line.strip() for line in self.content)
        if not start[HAS_BODY]:
            return [start]
        # The body gets no container node, since headings inside one would not reach the toctree.
        return [start, *self._body(), boundary()]

    def _body(self) -> list[nodes.Node]:
        """Parse the directive's body, which may contain section headings, and return its nodes."""
        sizes = []
        ancestor: nodes.Element | None = self.state_machine.node
        while ancestor is not None:
            sizes.append((ancestor, len(ancestor)))
            ancestor = ancestor.parent
        body = list(self.parse_content_to_nodes(allow_section_headings=True))
        # MyST appends the body's sections directly to the enclosing nodes, so take them back.
        for ancestor, size in sizes:
            body += ancestor.children[size:]
            del ancestor.children[size:]
        return body


def _resume_after(value: str) -> int | Literal["auto"]:
    if value.strip() == "auto":
        return "auto"
    if not re.fullmatch(r"[0-9]{1,9}", value.strip()):
        raise ValueError(f"give a number or 'auto' in place of {value!r}")
    return int(value)


def _limit(value: str) -> int:
    if not re.fullmatch(r"0*[1-9][0-9]{0,8}", value.strip()):
        raise ValueError(f"give a number from 1 up in place of {value!r}")
    return int(value)


def _local(value: str) -> bool | Literal["section"]:
    if value.strip().lower() == "section":
        return "section"
    try:
        return switch(value)
    except ValueError:
        raise ValueError(f"give no value, or 'section', in place of {value!r}") from None


def _field_names(value: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(words(value).lower().replace(",", " ").split()))


_NUMBERING = ("reversed", "resume-after", "label-prefix")
_PARTLY_QUOTED = re.compile(r"""^\s*:?([\w-]+): +((["']).*?\3 *[^\s#].*)""", re.MULTILINE)


class PrintBibliographyDirective(CheckedDirective):
    """Prints a list of the works that its refsection cites."""

    declared: ClassVar[Mapping[str, DirectiveOption]] = {
        "title": DirectiveOption(
            words,
            "text",
            "The heading of the list, or `none`. By default it is “References” in the project's "
            "language.",
        ),
        "show-all": DirectiveOption(
            switch, "", "Print every entry of the .bib files, whether it is cited or not."
        ),
        "filter": DirectiveOption(
            words, "expression", "Print only the entries that match, such as `year >= 2020`."
        ),
        "sorting": DirectiveOption(
            words,
            "order",
            "The order of the entries, such as `nyt` or `-year, title`, if not that of the style.",
        ),
        "limit": DirectiveOption(_limit, "number", "Print only the first so many entries."),
        "group-by": DirectiveOption(
            words,
            "fields",
            "Put the entries under headings, by one field or several: `-year, type`.",
        ),
        "local": DirectiveOption(
            _local,
            "nothing, or section",
            "Print only the works that are cited on this page, or in this section. They keep the "
            "labels that they have in the refsection.",
        ),
        "shorthands": DirectiveOption(
            switch, "", "Print the shorthands of the cited works, each with its reference."
        ),
        "refsection": DirectiveOption(
            words,
            "id, page or *",
            "Print the list of another refsection: the one with this id, or the first on this "
            "page. `*` prints all that the project cites.",
        ),
        "label-prefix": DirectiveOption(
            words,
            "text",
            "Put this before each number, as in [J1], [J2]. Each prefix is counted by itself.",
        ),
        "reversed": DirectiveOption(switch, "", "Count the numbers down to 1."),
        "resume-after": DirectiveOption(
            _resume_after,
            "number or auto",
            "Start numbering after this number. `auto` goes on from the list before, even in "
            "another refsection.",
        ),
        "links": DirectiveOption(
            _field_names,
            "fields",
            "End each entry with a link for each of these fields that it has: `pdf, code, slides`.",
        ),
        "abstract": DirectiveOption(
            switch, "", "Add each entry's abstract. In HTML it is folded away."
        ),
        "bibtex": DirectiveOption(
            switch, "", "In HTML, offer each entry as BibTeX for the reader to copy."
        ),
        "class": DirectiveOption(directives.class_option, "names", "CSS classes for the list."),
        "name": DirectiveOption(words, "label", "A label by which `:ref:` can link to the list."),
    }

    def checked_options(self) -> tuple[dict[str, Any], list[str]]:
        hints = []
        # MyST drops all options if a value starts with quoted text and continues after it.
        dropped = [] if self.options else _PARTLY_QUOTED.findall(self._typed_text())
        for name, value, _ in dropped:
            text = value.strip()
            fixed = f"({text})" if name == "filter" else json.dumps(text, ensure_ascii=False)
            hints.append(f"MyST has dropped all options of this list; write `:{name}: {fixed}`")
        options = dict(self.options)
        for name, value in self.options.items():
            if hint := option_hint(name, value, LIST_EQUIVALENTS):
                hints.append(hint.message())
                del options[name]
        values, faults = convert(options, self.converters)
        return values, hints + faults

    def _typed_text(self) -> str:
        """Return the directive's text with its options, which older versions of MyST leave out."""
        if self.block_text:
            return self.block_text
        linecache.checkcache(self.location.path)
        following = linecache.getlines(self.location.path)[self.location.line :]
        return "".join(takewhile(lambda line: line.lstrip().startswith(":"), following))

    def build(self) -> list[nodes.Node]:
        given: dict[str, Any] = {
            field: self.options[name]
            for name in self.options
            if (field := name.replace("-", "_")) in ListOptions._fields
        }
        title = self.options.get("title")
        options = ListOptions(title is None, **given)
        return [*self._list(title, options), *self._unused_option_notices(options)]

    def _unused_option_notices(self, options: ListOptions) -> Iterator[definition]:
        """Yield a notice for each numbering option that has no effect on this list."""
        for name in _NUMBERING if options.repeats_numbers else ():
            if self.options.get(name):
                message = f"{self.name}: :{name}: has no effect, since this list repeats labels"
                problem = Problem(ProblemKind.OPTION, message, self.location, info=True)
                yield definition_node(Mistake((), problem))

    def _list(self, title: str | None, options: ListOptions) -> list[nodes.Node]:
        """Return the list's placeholder, in a section with a heading unless *title* is "none"."""
        pending = pending_list(classes=self.options.get("class", []))
        pending[ITEM] = Listing(0, self.location, (), options)
        self.set_source_info(pending)
        if title and title.lower() == "none":
            self.add_name(pending)
            return [pending]
        heading, messages = self._heading(title, options.title_term)
        number = self.env.new_serialno("refsection-section")
        id = anchor("references", self.env.docname, str(number + 1) if number else "")
        section = list_section(heading, pending, id)
        self.set_source_info(section)
        self.state.document.ids[id] = section
        self.add_name(section)
        return [section, *messages]

    def _heading(
        self, title: str | None, term: str
    ) -> tuple[nodes.title, list[nodes.system_message]]:
        """Return the list's title node, and any messages from parsing *title*.

        With no *title*, the node holds the locale's word for *term*, such as "References".
        """
        if title:
            children, messages = self.parse_inline(title, lineno=self.lineno)
            heading = nodes.title(title, "", *children)
            self.set_source_info(heading)
            return heading, messages
        from ...locales.locale import find_locale

        # The refsection's style will replace this text, but the style is not known yet.
        default = find_locale(self.config.language).term(term)
        placeholder = nodes.inline("", default[:1].upper() + default[1:])
        placeholder[DEFAULT_TITLE] = True
        return nodes.title("", "", placeholder, translatable=False), []


class AddBibResourceDirective(CheckedDirective):
    """Adds the entries of a file, or of the BibTeX in its body, to its refsection.

    The path starts from the page's folder, or from the source folder if it begins with a slash.
    """

    argument = "path"
    optional_arguments = 1
    final_argument_whitespace = True
    has_content = True
    declared: ClassVar[Mapping[str, DirectiveOption]] = {
        "source-id": DirectiveOption(
            words,
            "id",
            "The name by which a filter's `source` finds these entries. By default it is the "
            "path, or for BibTeX in the body the name of the page.",
        ),
    }

    def build(self) -> list[nodes.Node]:
        source = self.options.get("source-id", "")
        argument = self.arguments[0].strip() if self.arguments else ""
        items: list[Item] = []
        if argument.startswith("@") and "{" in argument:
            self.faults.append("put a blank line between the directive and its BibTeX")
        elif argument:
            path = str(self.env.relfn2path(argument)[1])
            items.append(BibFile(self.location, (), path, source or argument))
        elif not self.content:
            self.faults.append("name a .bib file, or put BibTeX in the body")
        if self.content:
            text = "\n".join(self.content)
            items.append(BibText(self._body_location(), (), text, source or self.env.docname))
        return [definition_node(item) for item in items]

    def _body_location(self) -> Location:
        # MyST counts the offset from the directive, and docutils from the top of the file.
        is_relative = not isinstance(self.state, RSTState) and self.content_offset < self.lineno
        lineno = self.content_offset + 1 + (self.lineno if is_relative else 0)
        return source_location(self.state.document.reporter, lineno)


class BibEntryDirective(CheckedDirective):
    """Defines a work that can be cited by this key. The body is its reference, written by hand."""

    argument = "key"
    required_arguments = 1
    has_content = True
    declared: ClassVar[Mapping[str, DirectiveOption]] = {
        "mark": DirectiveOption(
            words, "label", "The work's label in a style that does not number, such as “Ash, 2019”."
        ),
    }

    def build(self) -> list[nodes.Node]:
        if not self.content:
            self.faults.append("write the reference in the directive's body")
        mark = self.options.get("mark", "")
        item = ManualEntry(self.location, (), self.arguments[0], EMPTY, mark)
        return [definition_node(item, *self.parse_content_to_nodes())]


DIRECTIVES = {
    "refsection": RefsectionDirective,
    "print-bibliography": PrintBibliographyDirective,
    "add-bib-resource": AddBibResourceDirective,
    "bib-entry": BibEntryDirective,
}
