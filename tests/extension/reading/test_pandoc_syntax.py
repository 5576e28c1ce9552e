"""What counts as a citation in pandoc's syntax, beside what pandoc itself says."""

import json

import pypandoc
import pytest
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin
from mdit_py_plugins.footnote import footnote_plugin

from sphinxcontrib_refsection.extension.reading.pandoc_syntax import TOKEN, citation_rule

KEYS = """
    a a. a.b a..b a-b a--b a- a:b a: a:/b a://b a/ a/b a//b a_b _a 1 2020a é Ørsted 王 a's a,b a?
    a?b a!b a#b a%b a&b a+b a+ a~b a=b a) a(b) a|b 10.1000/x.y-z {a} {a.} {a;b} {a{b}c} {a,b}x
    {a -a .a {https://x.org/?a=b}
""".split()
PLACES = ["{}", "[{}]", "[see {}, p. 3]", "[-{}]", "({})", "[@z; {}]"]
SAME = [place.format(f"@{key}") for key in KEYS for place in PLACES]
SAME += r"""
    x@a | .@a | ,@a | "@a" | -@a | x-@a | x -@a | @a.@b | @a,@b | @a/@b | /@a | *@a* | **@a** | @
    *x*@a | `x`@a | @@a | ...@a | 1@a | é@a | @ a | x@y.org | <x@y.org> | [x@y.org] | [mail x@y.z]
    \@a | [\@a] | \[@a] | \\@a | `@a` | `[@a]` | $@a$ | $[@a]$ | <https://x.org/@a> | [x](@a)
    <!-- @a --> | <b title="@a"> | &#64;a | [@a p. 3] | [@a,p. 3] | [@a; b] | [x; @a] | [@a;]
    [@a;@b] | [@a ; @b] | [see@a] | [see -@a] | [see-@a] | [- @a] | [ @a ] | [@a: p. 3] | x[@a]
    @a [p. 3] | @a[p. 3] | @a  [p. 3; @b] | @a [p. 3; x] | @a [x](y) | @a [] | @a [, p. 3]
    @a [p. 3] [p. 4] | @a, [p. 3] | @a [p. 3 | @a [^1] | -@a [p. 3] | @a [*x* y] | @a [x [y] z]
    [@a] [@b] | [@a](see this | [x [@a] y] | [*see @a*] | [*see* @a, [x] y] | [@a, `x;y` z\; w]
    [@a, *x; y*] | [@a, $x;y$] | [@a, x &amp; y] | [@a, [x; y]] | [@a, [x](y); @b] | [`@b` @a]
    ![@a] | [-@a; @b] | [@a; -@b] | [@a [p. 3]] | [@a | @a] | [] | [;] | [[@a]] | [@a]: | [@a].
    [@a, p. 3; see also @b, ch. 2; -@c] | [e.g., @a; @b, pp. 3, 5 and *passim*] | [x@y.z; @a]
    [@a, by x@y.z] | *[@a]* | _[@a]_ | [_see_ @a_b, _c_] | [@a_b; @c_d] | [@a, **x**; **y** @b]
""".replace("\n", " | ").split(" | ")[1:-1]
SAME += ["[see\n@a,\np. 3;\n@b]", "@a\n[p. 3]"]

DIFFERENT = {
    "@{a b}": ["<t:a b>"],  # A key may hold spaces. pandoc finds no citation.
    "@{}": [],
    "@*": [],
    "_see @a_": ["<t:a>"],  # pandoc takes the end of the emphasis into the key.
    "@a@b.social": [],
    "https://x.org/@a": [],
    "x.org/~y/@a": [],
    "[@a](y)": [],
    "[see [@a] here](y)": [],
    # Second brackets change nothing unless they make a link. To pandoc the first are then text.
    "[@a][@b]": ["<p:a>", "<p:b>"],
    "[@a][x]": ["<p:a>"],
    "@a [x][y]": ["<t:a>x"],
    "@a [@b]": ["<t:a>", "<p:b>"],
    "@a [see @b]": ["<t:a>", "see<p:b>"],
    "[@a, @b]": ["<p:a>; <p:b>"],
    "[@a, p. 3, but see @b]": ["<p:a>p. 3; but see<p:b>"],
    "[@a{ii, A}, x]": ["<p:a>ii, A, x"],
    "[@a, {pp. 3}]": ["<p:a>pp. 3"],
}

PARSER = MarkdownIt().use(dollarmath_plugin).use(footnote_plugin, always_match_refs=True)
PARSER.inline.ruler.push(TOKEN, citation_rule)


def words(markdown):
    tokens = PARSER.parseInline(markdown)[0].children
    return " ".join("".join(one.content or " " * (one.tag == "br") for one in tokens).split())


def ours(source):
    citations, depth = [], 0
    for token in PARSER.parseInline(f"Z {source}")[0].children:
        if not depth and (typed := token.meta.get(TOKEN)):
            modes = ["-" if work.without_names else "p" for work in typed.works]
            modes[0] = "t" if typed.is_bare and modes[0] == "p" else modes[0]
            works = zip(typed.works, modes, strict=True)
            citations.append(
                "; ".join(f"{words(w.prefix)}<{m}:{w.key}>{words(w.suffix)}" for w, m in works)
            )
        depth += token.nesting * token.type.startswith(TOKEN)
    return citations


def pandocs_words(node):
    if isinstance(node, list):
        return "".join(map(pandocs_words, node))
    if node["t"] in ("Code", "Math"):
        return node["c"][1]
    if node["t"] in ("Link", "Cite"):
        return pandocs_words(node["c"][1])
    return node["c"] if node["t"] == "Str" else pandocs_words(node["c"]) if "c" in node else " "


def pandocs(node):
    if isinstance(node, list):
        return [citation for child in node for citation in pandocs(child)]
    if not isinstance(node, dict):
        return []
    if node["t"] != "Cite":
        return pandocs(node.get("c"))
    modes = {"AuthorInText": "t", "NormalCitation": "p", "SuppressAuthor": "-"}
    works = (
        pandocs_words(work["citationPrefix"])
        + f"<{modes[work['citationMode']['t']]}:{work['citationId']}>"
        + pandocs_words(work["citationSuffix"]).strip().removeprefix(",").strip()
        for work in node["c"][0]
    )
    return ["; ".join(works)]


def read_by_pandoc(sources):
    text = "\n\n".join(f"::: x\nZ {source}\n:::" for source in sources)
    blocks = json.loads(pypandoc.convert_text(text, "json", "markdown-smart"))["blocks"]
    return dict(zip(sources, map(pandocs, blocks), strict=True))


def test_same_as_pandoc():
    sources = [source.strip(" ") for source in SAME]
    theirs = read_by_pandoc(sources)
    assert {one: (ours(one), theirs[one]) for one in sources if ours(one) != theirs[one]} == {}


def test_meant_differences():
    assert {source: ours(source) for source in DIFFERENT} == DIFFERENT
    theirs = read_by_pandoc(list(DIFFERENT))
    assert [source for source in DIFFERENT if theirs[source] == DIFFERENT[source]] == []


@pytest.mark.parametrize("piece", ["[", "@a [", "@a [x; ", "@{", "[@a, ", "@a [x; @b "])
def test_deep_nesting_loses_no_text(piece):
    source = piece * 300 + "]" * 300
    assert words(source) == " ".join(source.split())
