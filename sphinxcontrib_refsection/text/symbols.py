"""The characters that LaTeX's commands and accents stand for."""

from __future__ import annotations

import re
from functools import cache, lru_cache
from unicodedata import normalize


def words(text: str) -> list[str]:
    """A long list, written without quotation marks and commas."""
    return text.split()


def table(pairs: str) -> dict[str, str]:
    """A mapping from words that alternate between key and value."""
    return dict(zip(words(pairs)[::2], words(pairs)[1::2], strict=True))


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
        words(r"""
    \ ; : > space enspace enskip quad qquad newline par newblock hfil hfill break addspace
    addabbrvspace addlowpenspace addhighpenspace smallskip medskip bigskip
    """),
        " ",
    ),
    **dict.fromkeys((",", "thinspace", "addthinspace"), "\u202f"),
    **dict.fromkeys(("nobreakspace", "addnbspace"), "\xa0"),
    **dict.fromkeys(
        words("""
    - / @ ! | relax protect nobreak allowbreak unskip ignorespaces leavevmode noindent
    negthinspace null strut sloppy frenchspacing nonfrenchspacing begingroup endgroup long
    makeatletter makeatother global isdot nopunct midsentence bibsentence textcompwordmark
    tiny scriptsize footnotesize small normalsize large Large LARGE huge Huge boldmath
    unboldmath sffamily rmfamily selectfont cyr fi noexpand
    """),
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
    """*base* with the accent of that name on its first letter."""
    if not base.strip():
        return _ALONE.get(accent, "")
    letter = {"ı": "i", "ȷ": "j"}.get(base[0], base[0])
    return normalize("NFC", letter + ACCENTS[accent] + base[1:])


@cache
def rare_symbols() -> dict[str, str]:
    """The commands in pylatexenc's table, which is loaded only when ours lack one."""
    from pylatexenc.latexencode import get_builtin_uni2latex_dict

    command = re.compile(r"(?:\\ensuremath\{)?\\([A-Za-z]+)\}?")
    symbols: dict[str, str] = {}
    for code, latex in sorted(get_builtin_uni2latex_dict().items()):
        if match := command.fullmatch(latex):
            symbols.setdefault(match[1], normalize("NFC", chr(code)))
    return symbols
