"""Terms, quotes, dates and alphabetical order, with one data file per language."""
