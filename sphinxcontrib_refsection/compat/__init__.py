"""Takes the place of ``sphinxcontrib.bibtex`` in ``extensions``.

Importing this also makes that package's style modules importable where it is not installed.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from .stand_ins import offer_stand_ins

if TYPE_CHECKING:
    from sphinx.application import Sphinx
    from sphinx.util.typing import ExtensionMetadata

offer_stand_ins()


def setup(app: Sphinx) -> ExtensionMetadata:
    """Sphinx's entry point."""
    from .registration import register

    return register(app)
