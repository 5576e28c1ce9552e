"""The data model of a bibliography entry, independent of file format and style."""
