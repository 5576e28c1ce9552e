"""From resolved citations and lists to nodes, HTML and LaTeX."""
