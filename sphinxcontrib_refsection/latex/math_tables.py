"""The math commands that are allowed: those known to both MathJax and LaTeX with AMS packages."""

from __future__ import annotations

from functools import cache

from .text_tables import GREEK, rare_symbols, table

_DELIMITERS = table(
    r"""
    { {  } }  | ‖  lbrace {  rbrace }  lbrack [  rbrack ]  langle ⟨  rangle ⟩  lfloor ⌊  rfloor ⌋
    lceil ⌈  rceil ⌉  vert |  lvert |  rvert |  Vert ‖  lVert ‖  rVert ‖  backslash \
    uparrow ↑  downarrow ↓
    """
)
DELIMITERS = frozenset([*"()[]|/.<>", *("\\" + name for name in _DELIMITERS)])
OPERATORS = table(
    """
    sum ∑  prod ∏  coprod ∐  int ∫  oint ∮  bigcup ⋃  bigcap ⋂  bigoplus ⨁  bigotimes ⨂  bigvee ⋁
    bigwedge ⋀  bigsqcup ⨆  bigodot ⨀  biguplus ⨄
    """
) | {
    name: name
    for name in """
    arccos arcsin arctan arg cos cosh cot coth csc deg det dim exp gcd hom inf ker lg lim liminf
    limsup ln log max min Pr sec sin sinh sup tan tanh
    """.split()
}
SYMBOLS = (
    GREEK
    | {"var" + name: letter for name, letter in GREEK.items() if name[0].isupper()}
    | _DELIMITERS
    | OPERATORS
    | table(
        """
        # #  $ $  % %  & &  _ _  infty ∞  partial ∂  nabla ∇  ell ℓ  hbar ℏ  hslash ℏ  imath ı
        jmath ȷ  Re ℜ  Im ℑ  aleph ℵ  emptyset ∅  prime ′  neg ¬  surd √  bot ⊥  triangle △  Box □
        Diamond ◇  dagger †  ddagger ‡  S §  clubsuit ♣  diamondsuit ♢  heartsuit ♡  spadesuit ♠
        bigstar ★  checkmark ✓  mho ℧  eth ð  digamma ϝ  Bbbk k  pm ±  times ×  div ÷  cdot ⋅  ast ∗
        circ ∘  setminus ∖  lhd ⊲  rhd ⊳  unlhd ⊴  unrhd ⊵  leq ≤  geq ≥  neq ≠  le ≤  ge ≥  ne ≠
        in ∈  sim ∼  approx ≈  nsim ≁  ncong ≇  lll ⋘  ggg ⋙  models ⊨  vDash ⊨  colon :  not ¬
        rightarrow →  leftarrow ←  to →  gets ←  iff ⟺  implies ⟹  impliedby ⟸  leadsto ⇝  land ∧
        lor ∨  lnot ¬  ldots …  cdots ⋯  dots …  dotsc …  dotsb ⋯  bmod mod  iint ∬  iiint ∭
        """
    )
    | dict.fromkeys((",", ";", ":", " ", "quad", "qquad"), " ")
    | dict.fromkeys(("!", "displaystyle", "textstyle", "scriptstyle", "scriptscriptstyle"), "")
)
# Their characters are in pylatexenc's table.
MORE_SYMBOLS = frozenset(
    """
    wp beth gimel daleth backprime backepsilon forall exists nexists complement varnothing top angle
    measuredangle square blacksquare lozenge blacklozenge blacktriangle flat natural sharp
    mp star bullet diamond cap cup uplus sqcap sqcup vee wedge wr amalg oplus ominus otimes oslash
    odot bigcirc boxplus boxminus boxtimes boxdot circledast circledcirc dotplus smallsetminus
    ltimes rtimes bowtie intercal veebar barwedge bigtriangleup bigtriangledown triangleleft
    triangleright vartriangle vartriangleleft vartriangleright trianglelefteq trianglerighteq
    notin ni subset supset subseteq supseteq subsetneq supsetneq nsubseteq nsupseteq Subset Supset
    sqsubset sqsupset sqsubseteq sqsupseteq equiv cong simeq approxeq asymp doteq triangleq propto
    ll gg leqq geqq leqslant geqslant lneq gneq nless ngtr nleq ngeq lesssim gtrsim lessapprox
    gtrapprox lessgtr gtrless prec succ preceq succeq precsim succsim mid nmid parallel nparallel
    perp vdash dashv Vdash nvdash pitchfork smile frown multimap therefore because vdots ddots
    leftrightarrow Leftarrow Rightarrow Leftrightarrow Uparrow Downarrow updownarrow mapsto
    longleftarrow longrightarrow longleftrightarrow Longleftarrow Longrightarrow longmapsto
    Longleftrightarrow hookleftarrow hookrightarrow nearrow searrow swarrow nwarrow nrightarrow
    twoheadrightarrow rightarrowtail rightsquigarrow rightharpoonup leftharpoonup upharpoonright
    rightleftharpoons leftrightharpoons rightleftarrows leftrightarrows rightrightarrows
    curvearrowright circlearrowleft circlearrowright nRightarrow
    """.split()
)
ACCENTS = table(
    """
    hat \u0302  widehat \u0302  tilde \u0303  widetilde \u0303  bar \u0304  check \u030c
    breve \u0306  acute \u0301  grave \u0300  dot \u0307  ddot \u0308  mathring \u030a  vec \u20d7
    """
)
# How each command with arguments reads in plain text.
WITH_ARGUMENTS = (
    dict.fromkeys(
        """
        mathrm mathbf mathit mathsf mathtt mathcal mathbb mathfrak mathnormal boldsymbol overline
        underline overrightarrow overleftarrow overbrace underbrace operatorname mathop mathbin
        mathrel mathord mathopen mathclose mathpunct boxed
        """.split(),
        "{0}",
    )
    | dict.fromkeys(ACCENTS, "{0}")
    | dict.fromkeys(("frac", "tfrac", "dfrac"), "{0}/{1}")
    | dict.fromkeys(("binom", "tbinom", "dbinom"), "C({0}, {1})")
    | dict.fromkeys(("overset", "underset", "stackrel"), "{1}")
    | dict.fromkeys(("phantom", "vphantom", "hphantom"), "")
    | {"sqrt": "√{0}", "pmod": " (mod {0})", "mod": " mod {0}", "xrightarrow": "→"}
)
SIZES = frozenset(size + side for size in ("big", "Big", "bigg", "Bigg") for side in ("", *"lrm"))
FONT_SWITCHES = table(
    "rm mathrm  bf mathbf  it mathit  sl mathit  sf mathsf  ssf mathsf  tt mathtt  cal mathcal"
)
MATRICES = frozenset(("matrix", "smallmatrix", "pmatrix", "bmatrix", "vmatrix", "Bmatrix"))
# Commands of AMS-TeX, MathSciNet, journals and other packages, in terms of those above.
REWRITTEN = (
    table(
        r"""
        Bbb \mathbb  mathds \mathbb  mathbbm \mathbb  bold \mathbf  roman \mathrm  mathup \mathrm
        scr \mathcal  Cal \mathcal  mathscr \mathcal  EuScript \mathcal  germ \mathfrak
        frak \mathfrak  goth \mathfrak  bm \boldsymbol  pmb \boldsymbol  mathbfit \boldsymbol
        boldkey \boldsymbol  cfrac \dfrac  sp ^  sb _  lt <  gt >  less <  greater >  > \:
        la \lesssim  ga \gtrsim  sun \odot  earth \oplus  degr {}^\circ  degree {}^\circ
        arcmin {}'  arcsec {}''  dag \dagger  ddag \ddagger  hdots \ldots  coloneq :=  coloneqq :=
        thinspace \,  enspace \;  owns \ni  thicksim \sim  thickapprox \approx  varpropto \propto
        ensuremath {#1}  smash {#1}  lowercase {#1}  nicefrac {#1}/{#2}  ket |#1\rangle
        bra \langle#1|  mathsemicolon ;  mathplus +  omicron o
        """
    )
    | {"up" + name: "\\" + name for name in GREEK}
    | dict.fromkeys(
        """
    relax protect nobreak allowbreak boldmath unboldmath mit / - @ fi
    """.split(),
        "",
    )
)
_LOOKALIKES = table(
    r"""
    − -  – -  ‐ -  ′ '  ’ '  ″ ''  · \cdot  µ \mu  ° {}^\circ  ² {}^2  ³ {}^3  ¹ {}^1  ∆ \Delta
    ℕ \mathbb{N}  ℤ \mathbb{Z}  ℚ \mathbb{Q}  ℝ \mathbb{R}  ℂ \mathbb{C}  ½ \frac12  ο o  ¬ \neg
    ‖ \|  √ \surd  ☉ \odot  " ''
    Α A  Β B  Ε E  Ζ Z  Η H  Ι I  Κ K  Μ M  Ν N  Ο O  Ρ P  Τ T  Χ X
    """
)


def symbol_character(name: str) -> str | None:
    """Return the plain text for a math command ("α" for "alpha"), or ``None`` if unknown."""
    return rare_symbols()[name] if name in MORE_SYMBOLS else SYMBOLS.get(name)


@cache
def commands_by_character() -> dict[str, str]:
    """Return a map from characters that pdflatex rejects in formulas to their LaTeX commands."""
    symbols = {**SYMBOLS, **{name: rare_symbols()[name] for name in sorted(MORE_SYMBOLS)}}
    commands = {char: "\\" + name for name, char in reversed(symbols.items()) if not char.isascii()}
    return commands | _LOOKALIKES
