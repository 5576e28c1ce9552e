"""Spares Python's garbage collector some futile work."""

from __future__ import annotations

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collector_paused() -> Iterator[None]:
    """For making many objects that all stay alive, which it would inspect again and again."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


class CalmCollector:
    """Makes the collector run less often while pages are written, beside all that was resolved."""

    def __init__(self) -> None:
        self._usual = gc.get_threshold()
        if self._usual[0]:  # Zero means that someone has switched it off.
            gc.set_threshold(max(self._usual[0], 20_000), *self._usual[1:])

    def restore(self) -> None:
        gc.set_threshold(*self._usual)
