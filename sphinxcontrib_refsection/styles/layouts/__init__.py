"""The layout of each entry type. Each reads like the reference that it prints."""
