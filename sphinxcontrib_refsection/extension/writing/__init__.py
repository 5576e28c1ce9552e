"""Turns resolved citations and lists into nodes, HTML and LaTeX.

``fill.py`` replaces each placeholder with nodes from ``html_nodes.py``, ``latex_nodes.py`` or, for
any other builder, ``node_builders.py``. The two ``…_visitors.py`` modules write out our own node
classes. They are separate because every project imports them, while only a project that cites
something imports the node builders.
"""
