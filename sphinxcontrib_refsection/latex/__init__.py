"""Converts the LaTeX in a field to rich text.

Start at ``convert.py``. It splits the source into ``tokens``, which the ``parser`` reads, expanding
``macros`` as it goes. The parser passes each command that needs code to ``commands``, and each
formula to ``math``.
"""
