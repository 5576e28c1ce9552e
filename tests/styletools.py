"""Runs a style on some BibTeX, without Sphinx."""

import re
from pathlib import Path

from bibtools import library
from resolvetools import build, cite, listing, outlines, settings

from sphinxcontrib_refsection.resolve.keys import cited_works
from sphinxcontrib_refsection.resolve.labelling import label_refsections, number_lists
from sphinxcontrib_refsection.resolve.lists import attach_style, plan_refsections
from sphinxcontrib_refsection.resolve.project import load_project
from sphinxcontrib_refsection.styles.protocol import Citation, CitedWork
from sphinxcontrib_refsection.styles.registry import find_style
from sphinxcontrib_refsection.text.rich import concat, spans

_WORK = re.compile(r"(?:\{([^{}]*)\})?([^\s,{}]+)(?:\{([^{}]*)\})?")


def plain(text):
    """The words of rich text, with every kind of space as one plain space."""
    return " ".join(str(text).split())


def styled(text, kind):
    """The words of each piece of this kind."""
    return [plain(piece) for piece in spans(text, kind)]


class Run:
    """One refsection with one list. *cited* are keys in citation order; by default, all."""

    def __init__(
        self,
        bibtex,
        style="numeric",
        *,
        cited=None,
        lang="en",
        order=None,
        sortings=None,
        **options,
    ):
        self.library = library(bibtex) if isinstance(bibtex, str) else bibtex
        keys = self.library.keys() if cited is None else cited
        items = [cite(*keys, form="nocite"), listing(sorting=order or "")]
        given = settings(language=lang, sortings=sortings or {})
        project = load_project(outlines(index=items), given, build())
        style = find_style(style, {}, Path()).with_options(**options)
        [refsection] = project.structure.refsections
        works = cited_works(refsection, project.structure, {"": self.library})
        planned = plan_refsections([attach_style(project, refsection, works, style)])
        [labelled] = label_refsections(planned, number_lists(project, planned))

        self.formatter, self.problems = labelled.styled.formatter, labelled.styled.report.problems
        self.labelled = labelled.references
        self.keys = list(labelled.entries)
        entries = self.formatter.entries([self.labelled[key] for key in self.keys])
        self.entries = dict(zip(self.keys, entries, strict=True))

    def rich(self, typed, form="", **settings):
        """The citation for what a role would hold, such as ``{see}a{3}, b``."""
        works = tuple(
            CitedWork(key, self.labelled.get(key), concat(prefix), concat(suffix))
            for prefix, key, suffix in _WORK.findall(typed)
        )
        return self.formatter.citations([Citation(works, form, tuple(settings.items()))])[0]

    def cite(self, typed, form="", **settings):
        return plain(self.rich(typed, form, **settings))

    def entry_problems(self, key):
        return self.formatter.entry_problems(self.labelled[key])

    def body(self, key=None):
        """An entry's reference as rich text; by default, the first in the list."""
        return self.entries[key or self.keys[0]].body

    def reference(self, key=None):
        return plain(self.body(key))

    @property
    def references(self):
        return [self.reference(key) for key in self.keys]

    @property
    def labels(self):
        return [plain(entry.label) for entry in self.entries.values()]


def differences(expected, bibtex, style=None, lang="en", **options):
    """Compare with the JSON that the BibLaTeX oracle writes: (key, part, wanted, got) for each."""
    style = style or "biblatex-" + expected["style"]
    run = Run(bibtex, style, cited=expected["cited"], lang=lang, **options)
    follows = dict(zip(run.keys, ["", *run.keys], strict=False))
    found, previous = [], ""
    for entry in expected["entries"]:
        key = entry["key"]
        wanted = {**entry, "follows": previous}
        previous = wanted.pop("key")
        got = {"parencite": run.cite(key, "p"), "textcite": run.cite(key, "t")}
        if key in run.entries:
            got["label"] = plain(run.entries[key].label).strip("[]")
            got |= {"reference": run.reference(key), "follows": follows[key]}
        if wanted.get("parencite") == "()":  # BibLaTeX has no author-year citation for a set.
            del wanted["parencite"], wanted["textcite"]
        found += [(key, p, text, got.get(p)) for p, text in wanted.items() if got.get(p) != text]
    return found
