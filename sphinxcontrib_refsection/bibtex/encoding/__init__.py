"""From the bytes of a .bib file to its text. Start at ``decode``.

``wide`` finds UTF-16 and UTF-32, and ``mixed`` keeps the UTF-8 in a file that also has a code page.
That page is named by the settings or by one of the ``declarations``, or else ``guess`` picks the
one of the ``code_pages`` whose reading has the least ``oddness``. ``twice`` finds text that was
garbled before it was saved.
"""
