"""The styles that come with the package. They use only the names that a user can import."""

BUILT_IN = {
    "numeric": "basic:NUMERIC",
    "alphabetic": "basic:ALPHABETIC",
    "authoryear": "basic:AUTHORYEAR",
    "biblatex-numeric": "basic:BIBLATEX_NUMERIC",
    "biblatex-numeric-comp": "basic:BIBLATEX_NUMERIC_COMP",
    "biblatex-alphabetic": "basic:BIBLATEX_ALPHABETIC",
    "biblatex-authoryear": "basic:BIBLATEX_AUTHORYEAR",
    "biblatex-authoryear-comp": "basic:BIBLATEX_AUTHORYEAR_COMP",
    "biblatex-authoryear-ibid": "basic:BIBLATEX_AUTHORYEAR_IBID",
    "biblatex-authoryear-icomp": "basic:BIBLATEX_AUTHORYEAR_ICOMP",
    "biblatex-authortitle": "basic:BIBLATEX_AUTHORTITLE",
    "biblatex-authortitle-comp": "basic:BIBLATEX_AUTHORTITLE_COMP",
    "biblatex-authortitle-ibid": "basic:BIBLATEX_AUTHORTITLE_IBID",
    "biblatex-authortitle-icomp": "basic:BIBLATEX_AUTHORTITLE_ICOMP",
    "biblatex-verbose": "basic:BIBLATEX_VERBOSE",
    "biblatex-verbose-ibid": "basic:BIBLATEX_VERBOSE_IBID",
    "biblatex-verbose-note": "basic:BIBLATEX_VERBOSE_NOTE",
    "biblatex-verbose-trad1": "basic:BIBLATEX_VERBOSE_TRAD1",
    "iso690": "iso690:NUMBERED",
    "iso690-authoryear": "iso690:AUTHORYEAR",
    "simple": "simple:SIMPLE",
    "apa": "apa:APA",
    "ieee": "ieee:IEEE",
}
"""For each style name, its dict of options as "module:attribute". The values are strings, so that
listing the names imports no style."""

WITHOUT_EFFECT = {
    "apa": ("labelnamepunct", "print_date_after_authors"),
    "biblatex-verbose": ("label_generator",),
    "biblatex-verbose-ibid": ("label_generator",),
    "biblatex-verbose-note": ("label_generator",),
    "biblatex-verbose-trad1": ("label_generator",),
    "ieee": ("labelnamepunct",),
    "iso690": ("labelnamepunct",),
    "iso690-authoryear": ("labelnamepunct",),
    "simple": ("format_issuetitle", "labelnamepunct", "month_format"),
}
"""For each style, the options that have no effect in it. tests/styles/test_every_option.py tries
every option to check this."""
