"""What all foreign styles share: their files and options, and the formatter that they extend."""

from __future__ import annotations

import os
from abc import abstractmethod
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from ...latex.escapes import escape
from ...model.reference import Label, Reference
from ...problems import Location, Problem, ProblemKind, SettingError, nearest
from ...text.quotations import with_quotations
from ...text.rich import Text, concat, cut, without_end
from ..checks import describe
from ..citations_in_fields import with_labels
from ..forms import Form
from ..native.labels import split_mark
from ..native.page_ranges import with_dashes
from ..native.works import members, representative
from ..options import Options
from ..presets import numeric
from ..printed import PrintedFields
from ..protocol import Citation, Context, Formatter, LenientStyle, PrintedEntry, Sorting
from .name_marks import with_marks

COMMON_OPTIONS = frozenset(
    """
    bibstring compact default_form format_brackets format_label format_parens forms highlight
    highlight_citation language max_names min_names reference_label sort_macros sort_name_order
    sorting suppress_fields use_prefix
    """.split()
)
CITATION_OPTIONS = frozenset(
    """
    author_year_separator citation_separator citation_style format_citation merge_authors
    noted_separator repeat_citations superscript
    """.split()
)
"""For the systems that have no citations of their own."""


class System(NamedTuple):
    """A plug-in or a style file, ready to run."""

    name: str
    formatter: Callable[[Mapping[str, Any], Context], Formatter]
    options: frozenset[str]
    fingerprint: str | None


class ForeignStyle(LenientStyle):
    """A style of another system, with the user's options."""

    idle_in = "the references that this style writes, but only in forms such as :cite:name:"

    def __init__(self, system: System, options: Mapping[str, Any] | None = None) -> None:
        self._system = system
        self._options = dict(options or {})

    def __repr__(self) -> str:
        return f"<style {self._system.name}>"

    def _changed(self, options: Mapping[str, Any]) -> ForeignStyle:
        Options().replace(self._options).replace(options)  # For its checks.
        merged = dict(self._options)
        for name, value in options.items():
            if name not in self._system.options:
                message = f"option {name!r} does not apply to the style {self._system.name!r}"
                raise SettingError(f"{message}, which decides that itself; remove the option")
            old = merged.get(name)
            both_tables = isinstance(old, Mapping) and isinstance(value, Mapping)
            merged[name] = {**(old or {}), **value} if both_tables else value
        return ForeignStyle(self._system, merged)

    def formatter(self, context: Context) -> Formatter:
        return self._system.formatter(self._options, context)

    def own_forms(self) -> Mapping[str, Mapping[str, Any]]:
        return Options().replace(self._options).forms

    def idle_options(self) -> list[str]:
        return [name for name in ("max_names", "min_names") if name in self._options]

    def fingerprint(self) -> str | None:
        system, options = self._system, describe(self._options)
        return system.fingerprint and options and f"{system.name} {system.fingerprint} {options}"


_LARGEST = 16 * 2**20


def read_style_file(name: str, folder: Path) -> tuple[Path, bytes]:
    """The path and content of the file *name*, which is relative to *folder*."""
    path = folder / os.path.expanduser(name)
    if not os.path.isfile(path):
        raise SettingError(f"the style file {name!r} does not exist; {_advice(path)}")
    try:
        with path.open("rb") as file:
            content = file.read(_LARGEST + 1)
    except OSError as error:
        message = f"the style file {name!r} cannot be read ({error.strerror})"
        raise SettingError(f"{message}; check its permissions") from error
    if len(content) > _LARGEST:
        raise SettingError(f"{name!r} is too large to be a style; check that it is the right file")
    return path, content


def _advice(path: Path) -> str:
    try:
        others = [name for name in os.listdir(path.parent) if name.endswith(path.suffix)]
    except (OSError, ValueError):
        others = []
    stem = nearest(path.stem, [Path(name).stem for name in others if name != path.name])
    if stem:
        return f"did you mean {stem + path.suffix!r}?"
    return "copy it into the project, and give its path from the folder of conf.py"


class Scheme(NamedTuple):
    """How a foreign style labels the works of one refsection."""

    options: Mapping[str, Any]
    """The native options that give its citations. The user's own are laid over them."""
    labels: Mapping[str, Label]
    """``text``, ``extra`` and ``data`` by key. A work that has none keeps its native label."""


class ForeignFormatter(Formatter):
    """A foreign style at work: it gives order, labels and references, and native code the rest."""

    def __init__(self, name: str, options: Mapping[str, Any], context: Context) -> None:
        self.name = name
        self.options = options
        self.context = context
        self.labelled: dict[str, Reference] = {}
        self._layout = self._native = numeric(**options).formatter(context)
        self._print: Callable[[Reference], Text] = self._cited
        self._cites_by_name = False
        self.printed = PrintedFields()
        self._bodies: dict[tuple[str, str], Text] = {}

    @abstractmethod
    def order(self, works: Sequence[Reference]) -> list[str]:
        """The keys of *works* in the style's own order."""

    @abstractmethod
    def scheme(self, works: Sequence[Reference]) -> Scheme:
        """Label all the works of the refsection, which come numbered and in printed order."""

    @abstractmethod
    def body(self, reference: Reference, above: Reference | None) -> Text | None:
        """The reference, printed below *above*. ``None`` asks for ours, once it has said why."""

    def gather(self, references: Sequence[Reference]) -> list[Reference]:
        return self._layout.gather(references)

    def sort(self, references: Sequence[Reference], sorting: Sorting | None) -> list[Reference]:
        if sorting or "sorting" in self.options or not references:
            return self._layout.sort(references, sorting)
        keys = self.order([self.readable(reference) for reference in references])
        places = {key: place for place, key in enumerate(keys)}
        return sorted(references, key=lambda reference: places.get(reference.key, len(places)))

    def takes_number(self, reference: Reference) -> bool:
        return True

    def label(
        self, listed: Sequence[Reference], unlisted: Sequence[Reference]
    ) -> dict[str, Reference]:
        in_sets = {member.key for one in listed for member in members(one, self.context.find)}
        works = [*listed, *(one for one in unlisted if one.key not in in_sets)]
        scheme = self.scheme([self.readable(work) for work in works])
        style = numeric(**scheme.options).with_options(**self.options)
        self._layout = style.formatter(self.context)
        self.labelled = {
            key: _relabelled(reference, scheme.labels)
            for key, reference in self._layout.label(listed, unlisted).items()
        }
        style = style.with_options(format_reference=lambda _, reference: self._print(reference))
        self._cites_by_name = {**scheme.options, **self.options}.get(
            "citation_style"
        ) == "authoryear"
        if self._cites_by_name:
            # With a label generator, citations take their names and year from the label's data.
            style = style.with_options(label_generator=lambda _, reference: reference.key)
        self._native = style.formatter(self.context)
        self._native.label(listed, unlisted)
        self._bodies.clear()
        return self.labelled

    def citations(self, citations: Sequence[Citation]) -> list[Text]:
        return self.native_citations(citations)

    def without_ibid(self, citation: Citation, text: Text) -> Text:
        return self._native.without_ibid(citation, text)

    def native_citations(self, citations: Sequence[Citation]) -> list[Text]:
        """Citations in the built-in shape, with this style's labels."""
        return self._native.citations(citations)

    def native_labels(
        self, options: Mapping[str, Any], works: Sequence[Reference]
    ) -> dict[str, Reference]:
        """The labels that a native style with these options would give."""
        return (
            numeric(**options).with_options(**self.options).formatter(self.context).label(works, ())
        )

    def entries(self, references: Sequence[Reference]) -> list[PrintedEntry]:
        above = dict(zip((one.key for one in references[1:]), references, strict=False))
        self._print = lambda reference: self._body(reference, above.get(reference.key))
        entries = self._native.entries(references)
        self._print = self._cited
        return entries

    def standalone(self, reference: Reference) -> Text:
        return self.entries([reference])[0].body

    def term(self, name: str) -> str:
        return self._layout.term(name)

    def form(self, name: str) -> Form:
        return self._native.form(name)

    def entry_problems(self, reference: Reference) -> list[Problem]:
        problems = self._native.entry_problems(reference)
        problems += reference.problems_in(self.printed.of(reference.key))
        return list(dict.fromkeys(problems + self._layout.entry_problems(reference)))

    def without_suppressed(self, reference: Reference) -> Reference:
        return self._layout.without_suppressed(reference)

    def readable(self, reference: Reference) -> Reference:
        """The view of a work that the foreign system gets."""
        if reference.manual:
            # Enough for it to be sorted, numbered and cited among the others.
            name, _, year = split_mark(reference.plain("bibmark"))
            name = name or str(reference.body)[:60]
            return reference.with_fields({"author": "{" + escape(name) + "}", "year": year})
        if reference.type == "set":
            return reference.with_fields(
                representative(reference, self.context.find).in_latex().fields
            )
        return self.without_suppressed(reference)

    def cannot_format(
        self,
        reference: Reference,
        why: str,
        mend: str,
        kind: ProblemKind = ProblemKind.FOREIGN_STYLE,
    ) -> None:
        """Report that one entry gets the built-in layout."""
        message = (
            f"the style {self.name!r} cannot format entry {reference.key!r} ({why}), "
            f"so it has the built-in layout; {mend}"
        )
        self.context.report(Problem(kind, message, reference.location, message))

    def cannot_run(self, why: str, location: Location | None = None) -> None:
        """Report that all entries get the built-in layout."""
        message = f"the style {self.name!r} is replaced by the built-in layout, because {why}"
        self.context.report(Problem(ProblemKind.FOREIGN_STYLE, message, location, message))

    def _body(self, reference: Reference, above: Reference | None) -> Text:
        # The native formatter watches its own view, but the foreign system reads every field.
        reference = self.labelled.get(reference.key, reference)
        # Only a repeated name makes a reference depend on the one above it.
        if above and not share_first_name(reference, above):
            above = None
        pair = (reference.key, above.key if above else "")
        if pair not in self._bodies:
            body = None
            if reference.type == "set":
                self.cannot_format(reference, "it has no sets", "cite the members instead")
            elif not (reference.label and reference.label.printed_in):
                readable = self.readable(reference)
                body = self.body(readable, above)
                body = body and self._completed(body, readable)
            self._bodies[pair] = body or self._layout.standalone(reference)
        return self._bodies[pair]

    def _completed(self, body: Text, reference: Reference) -> Text:
        """*body* with marks, quotations and cited labels, which no foreign system gets right."""
        body = _with_hyphens_in_pages(body, reference)
        if '"' in str(body):
            body = with_quotations(body, curly=True)
        return with_labels(
            with_marks(body, reference), self._labelled_work, self._cite, self._cites_by_name
        )

    def _labelled_work(self, key: str) -> Reference | None:
        found = self.context.find(key)
        return self.labelled.get(found.key) if found else None

    def _cite(self, citation: Citation) -> Text:
        return concat(*self.native_citations([citation]))

    def _cited(self, reference: Reference) -> Text:
        return concat(without_end(self._body(reference, None), "."))


def share_first_name(one: Reference, other: Reference) -> bool:
    """Whether a style might print a dash for the names of *one* when it follows *other*."""
    return bool(_first_names(one) & _first_names(other))


def _first_names(reference: Reference) -> set[str]:
    fields = ("author", "editor", "translator", "organization")
    return {names[0].family for names in map(reference.names, fields) if names}


def _with_hyphens_in_pages(body: Text, reference: Reference) -> Text:
    """Foreign styles make a dash of every hyphen, also of those in "S-12–S-19"."""
    right = with_dashes(reference.plain("pages"), "–")
    start = str(body).replace("-", "–").find(right.replace("-", "–")) if "-" in right else -1
    if start < 0:
        return body
    before, rest = cut(body, start)
    return concat(before, right, cut(rest, len(right))[1])


def _relabelled(reference: Reference, labels: Mapping[str, Label]) -> Reference:
    native = reference.label or Label()
    own = labels.get(native.printed_in or reference.key)
    if own is None or reference.manual:
        return reference
    return reference.with_label(native._replace(text=own.text, extra=own.extra, data=own.data))
