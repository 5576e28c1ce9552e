"""Citation styles, which sort and label references and format them as rich text.

``protocol.py`` defines the interface of a style, and ``registry.py`` finds a style by name.
``native/`` runs styles that are written in Python, ``builtin/`` holds the styles that come with
the package, and ``foreign/`` runs pybtex, BibTeX and CSL styles.
"""
