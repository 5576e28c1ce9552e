"""Runs the ``sphinx-refsection`` command for ``python -m sphinxcontrib_refsection``."""

import sys

from .command import main

if __name__ == "__main__":
    sys.exit(main())
