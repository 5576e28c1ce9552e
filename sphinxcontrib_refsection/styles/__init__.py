"""From references to rich text: labels, citations, layouts and order."""
