"""From bytes to text. Start at ``decode``.

``utf16_utf32`` finds those encodings, and ``mixed_utf8`` keeps the UTF-8 in a file that also has a
code page. The settings or one of the ``declarations`` name that code page, or else ``guess`` picks
the one that gives the fewest ``garbled_words``. ``double_utf8`` finds text that was saved garbled.
"""
