"""The Sphinx side: settings, roles, directives, nodes and writers."""
