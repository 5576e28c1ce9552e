"""Detects the encoding of a file and decodes it. Start at ``decode``.

``utf16_utf32`` detects UTF-16 and UTF-32. ``mixed_utf8`` decodes files that mix UTF-8 with a legacy
code page. The code page comes from the settings or from a comment in the file (``declarations``).
Failing that, ``guess`` picks the code page that gives the fewest ``garbled_words``. ``double_utf8``
finds text that was encoded as UTF-8 twice.
"""
