"""Records which fields a style has printed.

Only printed fields get warnings: an unknown command in an abstract that no list shows does no harm.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

from ..model.names import Names
from ..model.reference import FieldUse, Reference
from ..text.rich import EMPTY, Text
from .protocol import Citation


class PrintedFields:
    """A record of the fields that were read to format each work of one refsection."""

    def __init__(self) -> None:
        self._uses: dict[str, dict[FieldUse, None]] = defaultdict(dict)

    def add(self, key: str, uses: Iterable[FieldUse]) -> None:
        self._uses[key].update(dict.fromkeys(uses))

    def of(self, key: str) -> list[FieldUse]:
        """Return a ``(field, method)`` pair for each way a field of the work *key* was read."""
        return list(self._uses.get(key, ()))

    def watch(self, reference: Reference) -> Reference:
        """Return a view of *reference* that records here which fields are read from it.

        Layouts and users' functions are given this view.
        """
        return _Watched(reference, self._uses[reference.key])

    def watch_works(self, citation: Citation) -> Citation:
        """Return a copy of *citation* whose references record here which fields are read."""
        works = [
            work._replace(reference=work.reference and self.watch(work.reference))
            for work in citation.works
        ]
        return citation._replace(works=tuple(works))


class _Watched(Reference):
    """A view of a reference that records in *uses* each field that is read from it."""

    __slots__ = ("_uses",)

    def __init__(self, reference: Reference, uses: dict[FieldUse, None]) -> None:
        self._become(reference)
        self._uses = uses

    def text(self, field: str) -> Text:
        if not self._fields.raw(field):
            return EMPTY
        self._uses[field, "text"] = None
        return super().text(field)

    def names(self, field: str) -> Names:
        if self._fields.raw(field):
            self._uses[field, "names"] = None
        return super().names(field)

    def items(self, field: str) -> tuple[Text, ...]:
        if self._fields.raw(field):
            self._uses[field, "items"] = None
        return super().items(field)

    def _view(self) -> Reference:
        return _Watched(self, self._uses)
