"""From page outlines, a database and styles to citations, lists and warnings."""
