"""The plain data that passes between ``extension/`` and ``resolve/``.

``outline.py`` and ``settings.py`` define the input of ``resolve/``, and ``results.py`` its output.
Every project imports the two input modules, even if it cites nothing, so they must load fast. They
import no style and no file reader. They also avoid ``from __future__ import annotations``, because
``NamedTuple`` would then have to compile each annotation.
"""
