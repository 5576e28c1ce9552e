"""From markup to outlines."""
