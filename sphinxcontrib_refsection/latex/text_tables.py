"""Tables of LaTeX's text-mode commands: symbols, accents and well-known macros."""

from __future__ import annotations

import re
from functools import cache, lru_cache
from unicodedata import normalize

from .macros import Macro, make_macro


def table(pairs: str) -> dict[str, str]:
    """Build a dict from a string of alternating keys and values, such as "a 1  b 2"."""
    return dict(zip(pairs.split()[::2], pairs.split()[1::2], strict=True))


# Each accent's combining character. The later ones are MathSciNet's and those of mathematics.
ACCENTS = table(
    """
    ` \u0300  ' \u0301  ^ \u0302  ~ \u0303  = \u0304  u \u0306  . \u0307  " \u0308  h \u0309
    r \u030a  H \u030b  v \u030c  G \u030f  d \u0323  c \u0327  k \u0328  b \u0331  t \u0361
    horn \u031b  textcommabelow \u0326  cb \u0326  textogonekcentered \u0328  textsubdot \u0323
    textsubbar \u0331  textcircled \u20dd
    polhk \u0328  lfhook \u0326  dudot \u0324  udot \u0323  ocirc \u030a  uarc \u032e
    cfac \u0302\u0301  cfgr \u0302\u0300  cftil \u0302\u0303  cfudot \u0323\u0302
    grave \u0300  acute \u0301  hat \u0302  tilde \u0303  bar \u0304  breve \u0306  dot \u0307
    ddot \u0308  mathring \u030a  check \u030c
    """
)
_ALONE = table("` ` ' ´ ^ ^ ~ ~ = ¯ u ˘ . ˙ \" ¨ r ˚ H ˝ v ˇ c ¸ k ˛")

TEXT_SYMBOLS = table(
    r"""
    # #  $ $  % %  & &  _ _  { {  } }
    aa å  AA Å  ae æ  AE Æ  oe œ  OE Œ  o ø  O Ø  l ł  L Ł  ss ß  SS SS  i ı  j ȷ
    dh ð  DH Ð  dj đ  DJ Đ  th þ  TH Þ  ng ŋ  NG Ŋ  ij ĳ  IJ Ĳ
    dbar đ  Dbar Đ  cprime ʹ  Cprime ʹ  cdprime ʺ  Cdprime ʺ  cydot ·  lasp ʿ  rasp ʾ  ayn ʿ
    S §  P ¶  dag †  ddag ‡  copyright ©  pounds £  euro €  EUR €  dots …  ldots …  slash /
    textendash –  textemdash —  endash –  emdash —  dash –  Dash —  textminus −  texthyphen -
    hyphen -  nbhyphen -  bibrangedash –  bibdatedash –  bibnamedash —  hyp -
    lq ‘  rq ’  textquoteleft ‘  textquoteright ’  textquotedblleft “  textquotedblright ”
    textquotesingle '  textquotedbl "  dq "  textasciigrave `  textasciitilde ~  texttildelow ~
    glqq „  grqq “  glq ‚  grq ‘  flqq «  frqq »  flq ‹  frq ›  guillemetleft «  guillemetright »
    textbackslash \  bs \  textbraceleft {  textbraceright }  textunderscore _  textbar |
    textless <  textgreater >  less <  greater >  textdollar $  textpercent %  textampersand &
    lbrack [  rbrack ]  textperiodcentered ·  textdegree °  degree °  textpm ±  textmu µ
    textregistered ®  texttrademark ™  textcopyright ©  textellipsis …  textprime ′  checkmark ✓
    adddot .  addperiod .  addcomma ,  addcolon :  addsemicolon ;  addslash /
    bibopenparen (  bibcloseparen )  bibopenbracket [  bibclosebracket ]
    deg °  degr °  arcmin ′  arcsec ″  sun ☉  earth ⊕  micron µm  permil ‰  celsius °C
    """
)
TEXT_SYMBOLS[" "] = " "
TEXT_SYMBOLS.update(
    dict.fromkeys(
        r"""
    \ ; : > space enspace enskip quad qquad newline par newblock hfil hfill break addspace
    addabbrvspace addlowpenspace addhighpenspace smallskip medskip bigskip item
    """.split(),
        " ",
    ),
    **dict.fromkeys((",", "thinspace", "addthinspace"), "\u202f"),
    **dict.fromkeys(("nobreakspace", "addnbspace"), "\xa0"),
    **dict.fromkeys(
        """
    - / @ ! | relax protect nobreak allowbreak unskip ignorespaces leavevmode noindent
    negthinspace null strut sloppy frenchspacing nonfrenchspacing begingroup endgroup long
    makeatletter makeatother global isdot nopunct midsentence bibsentence textcompwordmark
    tiny scriptsize footnotesize small normalsize large Large LARGE huge Huge boldmath
    unboldmath sffamily rmfamily selectfont cyr fi noexpand
    """.split(),
        "",
    ),
)

GREEK = table(
    """
    alpha α  beta β  gamma γ  delta δ  epsilon ϵ  varepsilon ε  zeta ζ  eta η  theta θ  vartheta ϑ
    iota ι  kappa κ  varkappa ϰ  lambda λ  mu μ  nu ν  xi ξ  pi π  varpi ϖ  rho ρ  varrho ϱ
    sigma σ  varsigma ς  tau τ  upsilon υ  phi ϕ  varphi φ  chi χ  psi ψ  omega ω
    Gamma Γ  Delta Δ  Theta Θ  Lambda Λ  Xi Ξ  Pi Π  Sigma Σ  Upsilon Υ  Phi Φ  Psi Ψ  Omega Ω
    """
)
for _name, _letter in (GREEK | {"epsilon": "ε", "phi": "φ"}).items():
    TEXT_SYMBOLS["text" + _name] = TEXT_SYMBOLS.get("text" + _name, _letter)
    TEXT_SYMBOLS["up" + _name] = _letter


@lru_cache(maxsize=1024)
def accented(accent: str, base: str) -> str:
    """Put an accent on the first letter of *base*. *accent* is the LaTeX command's name.

    The result is composed, and a dotless i gets its dot back, so that a search finds the word.
    """
    if not base.strip():
        return _ALONE.get(accent, "")
    letter = {"ı": "i", "ȷ": "j"}.get(base[0], base[0])
    return normalize("NFC", letter + ACCENTS[accent] + base[1:])


@cache
def rare_symbols() -> dict[str, str]:
    """Return pylatexenc's symbols by command name. They are loaded only if our tables lack one."""
    from pylatexenc.latexencode import get_builtin_uni2latex_dict

    command = re.compile(r"(?:\\ensuremath\{)?\\([A-Za-z]+)\}?")
    symbols: dict[str, str] = {}
    for code, latex in sorted(get_builtin_uni2latex_dict().items()):
        if match := command.fullmatch(latex):
            symbols.setdefault(match[1], normalize("NFC", chr(code)))
    return symbols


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
    for name in """
    TeX LaTeX BibTeX BibLaTeX XeTeX XeLaTeX LuaTeX LuaLaTeX pdfTeX pdfLaTeX ConTeXt LyX MiKTeX
    SliTeX PiCTeX TikZ METAFONT METAPOST MetaPost PostScript KOMAScript AMS AmS CTAN TUG
    """.split()
} | table(
    """
    LaTeXe LaTeX2ε  AmSTeX AMS-TeX  AMSTeX AMS-TeX  AmSLaTeX AMS-LaTeX  AMSLaTeX AMS-LaTeX
    eTeX ε-TeX  AllTeX (La)TeX  MF METAFONT  MP MetaPost  PS PostScript  TUB TUGboat
    TeXLive TeX~Live  Xy Xy  Xypic Xy-pic  biblatex biblatex  OMEGA Ω
    """
)
_WRAPPERS = """
    mbox hbox vbox text textrm textsf textmd underline uline smash rlap llap fbox autocap acro
    hologo bibnamefont bibfnamefont citenamefont natexlab mkbibnamefamily mkbibnamegiven
    NoCaseChange mkbibacro textcyr textcyrillic textgreek textlatin bibstring
""".split()
_DROP_ARGUMENT = """
    noopsort noop NOOP sortnoop SortNoop index label vphantom hphantom phantom hyphenation
    selectlanguage BibitemShut fontfamily fontencoding fontseries fontshape
""".split()
_SECOND_ARGUMENT = """
    bibinfo bibfield foreignlanguage BIBforeignlanguage textcolor raisebox href@noop @secondoftwo
""".split()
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
    r"""Check whether *name* is a package's or journal's macro that we support, such as ``\apj``."""
    return name in _REPLACEMENTS


@cache
def package_macro(name: str) -> Macro:
    macro = make_macro(_REPLACEMENTS[name])
    if name in _DROP_ARGUMENT:
        return macro._replace(arity=1)
    return macro._replace(arity=2) if name in _IGNORE_SECOND else macro
