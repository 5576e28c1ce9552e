"""The names of the built-in styles. Knowing them loads none."""

BUILT_IN = {
    "numeric": "presets:numeric",
    "alphabetic": "presets:alphabetic",
    "authoryear": "presets:authoryear",
    "biblatex-numeric": "biblatex:NUMERIC",
    "biblatex-numeric-comp": "biblatex:NUMERIC_COMP",
    "biblatex-alphabetic": "biblatex:ALPHABETIC",
    "biblatex-authoryear": "biblatex:AUTHORYEAR",
    "biblatex-authoryear-comp": "biblatex:AUTHORYEAR_COMP",
    "biblatex-authortitle": "biblatex:AUTHORTITLE",
    "iso690": "standards.iso690:NUMBERED",
    "iso690-authoryear": "standards.iso690:AUTHORYEAR",
    "simple": "standards.simple:SIMPLE",
    "apa": "standards.apa:APA",
    "ieee": "standards.ieee:IEEE",
}
"""Where in this package each is: a function that gives a style, or options over ``numeric``."""
