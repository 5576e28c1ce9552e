"""Rich text, and its conversion from LaTeX."""
