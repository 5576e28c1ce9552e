"""From .bib files to the model, and back.

A ``source`` is an ``index`` of ``blocks``, of which only the ``definitions`` are read at once. When
a key is asked for, its block is split into ``fields``, made one of the ``entries`` and given its
``inheritance``. Only when a field is read does ``syntax`` convert its value.
"""
