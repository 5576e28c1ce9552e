"""Macros that .bib and .bbl files take for granted, because a package or a journal defines them."""

from __future__ import annotations

from functools import cache

from .macros import Macro, make_macro
from .symbols import table, words

# As ADS exports them, with the names of the journals in full.
_ASTRONOMY = {
    "aap": "Astronomy and Astrophysics",
    "aapr": "Astronomy and Astrophysics Review",
    "aaps": "Astronomy and Astrophysics Supplement Series",
    "aas": "American Astronomical Society Meeting Abstracts",
    "actaa": "Acta Astronomica",
    "aj": "The Astronomical Journal",
    "ao": "Applied Optics",
    "apj": "The Astrophysical Journal",
    "apjl": "The Astrophysical Journal Letters",
    "apjs": "The Astrophysical Journal Supplement Series",
    "aplett": "Astrophysics Letters",
    "apspr": "Astrophysics Space Physics Research",
    "apss": "Astrophysics and Space Science",
    "araa": "Annual Review of Astronomy and Astrophysics",
    "azh": "Astronomicheskii Zhurnal",
    "baas": "Bulletin of the American Astronomical Society",
    "bac": "Bulletin of the Astronomical Institutes of Czechoslovakia",
    "bain": "Bulletin of the Astronomical Institutes of the Netherlands",
    "caa": "Chinese Astronomy and Astrophysics",
    "cjaa": "Chinese Journal of Astronomy and Astrophysics",
    "dps": "AAS/Division for Planetary Sciences Meeting Abstracts",
    "fcp": "Fundamentals of Cosmic Physics",
    "gca": "Geochimica et Cosmochimica Acta",
    "grl": "Geophysical Research Letters",
    "iaucirc": "IAU Circulars",
    "icarus": "Icarus",
    "jaavso": "Journal of the American Association of Variable Star Observers",
    "jcap": "Journal of Cosmology and Astroparticle Physics",
    "jcp": "The Journal of Chemical Physics",
    "jgr": "Journal of Geophysical Research",
    "jqsrt": "Journal of Quantitative Spectroscopy and Radiative Transfer",
    "jrasc": "Journal of the Royal Astronomical Society of Canada",
    "maps": "Meteoritics and Planetary Science",
    "memras": "Memoirs of the Royal Astronomical Society",
    "memsai": "Memorie della Società Astronomica Italiana",
    "mnras": "Monthly Notices of the Royal Astronomical Society",
    "na": "New Astronomy",
    "nar": "New Astronomy Reviews",
    "nat": "Nature",
    "nphysa": "Nuclear Physics A",
    "pasa": "Publications of the Astronomical Society of Australia",
    "pasj": "Publications of the Astronomical Society of Japan",
    "pasp": "Publications of the Astronomical Society of the Pacific",
    "physrep": "Physics Reports",
    "physscr": "Physica Scripta",
    "planss": "Planetary and Space Science",
    "pra": "Physical Review A",
    "prb": "Physical Review B",
    "prc": "Physical Review C",
    "prd": "Physical Review D",
    "pre": "Physical Review E",
    "prl": "Physical Review Letters",
    "procspie": "Proceedings of the SPIE",
    "psj": "The Planetary Science Journal",
    "qjras": "Quarterly Journal of the Royal Astronomical Society",
    "rmp": "Reviews of Modern Physics",
    "rmxaa": "Revista Mexicana de Astronomía y Astrofísica",
    "rnaas": "Research Notes of the American Astronomical Society",
    "skytel": "Sky and Telescope",
    "solphys": "Solar Physics",
    "sovast": "Soviet Astronomy",
    "ssr": "Space Science Reviews",
    "zap": "Zeitschrift für Astrophysik",
    "apjlett": r"\apjl",
    "apjsupp": r"\apjs",
    "applopt": r"\ao",
    "astap": r"\aap",
    "ion": r"#1~\textsc{#2}",
}
_LOGOS = {
    name: name
    for name in words("""
    TeX LaTeX BibTeX BibLaTeX XeTeX XeLaTeX LuaTeX LuaLaTeX pdfTeX pdfLaTeX ConTeXt LyX MiKTeX
    SliTeX PiCTeX TikZ METAFONT METAPOST MetaPost PostScript KOMAScript AMS AmS CTAN TUG
    """)
} | table(
    """
    LaTeXe LaTeX2ε  AmSTeX AMS-TeX  AMSTeX AMS-TeX  AmSLaTeX AMS-LaTeX  AMSLaTeX AMS-LaTeX
    eTeX ε-TeX  AllTeX (La)TeX  MF METAFONT  MP MetaPost  PS PostScript  TUB TUGboat
    TeXLive TeX~Live  Xy Xy  Xypic Xy-pic  biblatex biblatex  OMEGA Ω
    """
)
_WRAPPERS = words("""
    mbox hbox vbox text textrm textsf textmd underline uline smash rlap llap fbox autocap acro
    hologo bibnamefont bibfnamefont citenamefont natexlab mkbibnamefamily mkbibnamegiven
    NoCaseChange mkbibacro textcyr textcyrillic textgreek textlatin bibstring
""")
_DROP_ARGUMENT = words("""
    noopsort noop NOOP sortnoop SortNoop index label vphantom hphantom phantom hyphenation
    selectlanguage BibitemShut fontfamily fontencoding fontseries fontshape
""")
_SECOND_ARGUMENT = words("""
    bibinfo bibfield foreignlanguage BIBforeignlanguage textcolor raisebox href@noop @secondoftwo
""")
_OTHERS = {
    "texorpdfstring": "#1",
    "@firstoftwo": "#1",
    "mkbibparens": "(#1)",
    "mkbibbrackets": "[#1]",
    "cs": r"\texttt{\textbackslash#1}",
    "etalchar": r"\textsuperscript{#1}",
    "bysame": "———",
    "MR": "MR~#1",
    "MRhref": "#2",
    "urlprefix": "URL ",
    "doibase": "https://doi.org/",
    "eprint": r"\url{#1}",
    "Eprint": r"\href{#1}{#2}",
    "arxiv": r"\href{https://arxiv.org/abs/#1}{arXiv:#1}",
    "arXiv": r"\href{https://arxiv.org/abs/#1}{arXiv:#1}",
    "email": r"\href{mailto:#1}{\nolinkurl{#1}}",
    "BibitemOpen": "",
    "EOS": "",
    "BIBentryALTinterwordspacing": "",
    "BIBentrySTDinterwordspacing": "",
    "printfirst": "#1",
    "singleletter": "#1",
    "switchargs": "#2#1",
    "soft": "#1’",
    "SI": "#1~#2",
    "qty": "#1~#2",
    "si": "#1",
    "num": "#1",
    "nicefrac": "#1/#2",
    "sfrac": "#1/#2",
    "etal": "et~al.",
    "adddotspace": ". ",
    "bibellipsis": "[…]",
}
_IGNORE_SECOND = ("texorpdfstring", "@firstoftwo", "printfirst")
_REPLACEMENTS = {
    **_ASTRONOMY,
    **{name: "{" + logo + "}" for name, logo in _LOGOS.items()},
    **dict.fromkeys(_WRAPPERS, "{#1}"),
    **dict.fromkeys(_DROP_ARGUMENT, ""),
    **dict.fromkeys(_SECOND_ARGUMENT, "#2"),
    **_OTHERS,
}


def is_package_macro(name: str) -> bool:
    return name in _REPLACEMENTS


@cache
def package_macro(name: str) -> Macro:
    macro = make_macro(_REPLACEMENTS[name])
    if name in _DROP_ARGUMENT:
        return macro._replace(arity=1)
    return macro._replace(arity=2) if name in _IGNORE_SECOND else macro
