"""Turns the roles, directives and Markdown of a page into placeholder nodes and an outline."""
