"""Reads CSL JSON and CSL YAML files into ``Reference`` objects."""
