#!/usr/bin/env python3
"""Ask real BibLaTeX what a random sequence of citations looks like.

    notes_oracle.py refs.bib --style verbose-ibid [--language ngerman] [--options ibidpage]
                    [--seed 1] [--count 200] > expected.txt

The first line repeats the arguments as JSON. Each further line has what BibLaTeX prints for one
paragraph, and after a | its footnote. It needs what biblatex_oracle.py needs.
"""

import argparse
import json
import random
import re
from pathlib import Path

from biblatex_oracle import DOCUMENT, ENTRY, tidy, typeset

PAGES = 5
WORKS_ON_PAGE = 9
# Each footnote is printed with the number of its paragraph, and has no mark.
PREAMBLE = r"""
\makeatletter\dimen\footins\maxdimen
\renewcommand\@makefnmark{}\renewcommand\@makefntext[1]{\noindent ¦NOTE¦\the\value{step}¦#1¦}
\makeatother\newcounter{step}
"""
WORD = "Tides"
"""Every paragraph opens with it, so the output leaves it out."""
COMMANDS = {
    "cite": "autocites",
    "footcite": "footcites",
    "cite:p": "parencites",
    "cite:t": "textcites",
}


def citation(rng, style, keys, last, in_footnote=False):
    """Return the reST and the LaTeX of one citation. It often repeats the *last* work."""
    is_inline = style.startswith("authoryear")
    usual = ["cite", "footcite" if is_inline else "cite"] * 3
    role = rng.choice(usual + ["cite:p"] + ["cite:t"] * (not in_footnote))
    works = rng.sample(keys, 2 if rng.random() < 0.12 else 1)
    if last and last[0] not in works and rng.random() < 0.45:
        works[0] = last[0]
    last[:] = works[-1:]
    typed, arguments = [], ""
    for key in works:
        before = "see" if rng.random() < 0.12 else ""
        after = rng.choice(["", "", "5", "5", "12-14", "chapter 3"])
        typed.append(f"{{{before}}}" * bool(before) + key + f"{{{after}}}" * bool(after))
        arguments += f"[{before}][{after}]{{{key}}}"
    makes_note = role == "footcite" or (role == "cite" and not is_inline)
    command = "cites" if in_footnote and makes_note else COMMANDS[role]
    if style.endswith("comp") and typed[1:] == works[1:] != [] and not typed[0].endswith("}"):
        # BibLaTeX sorts only the keys of one argument, as in \cite[see][]{a,b}.
        command, arguments = command[:-1], arguments.replace("}[][]{", ",")
    return f":{role}:`{', '.join(typed)}`", f"\\{command}{arguments}"


def paragraph(rng, style, keys, last):
    """Return the reST and the LaTeX of one paragraph, and how many citations it has."""
    chance = rng.random()
    if chance < 0.1:
        return "Tides\\ [#]_\n\n.. [#] A remark.", r"Tides\footnote{A remark.}", 0
    if chance < 0.85:
        rest, latex = citation(rng, style, keys, last)
        return f"Tides {rest}", f"Tides {latex}", 1
    (one, first), (two, second) = (citation(rng, style, keys, last, True) for _ in range(2))
    note = rng.choice(["Compare {} with {}.", "{}, against {}, for example."])
    rest = "Tides\\ [#]_\n\n.. [#] " + note.format(one, two)
    return rest, rf"Tides\footnote{{\bibsentence {note.format(first, second)}}}", 2


def sequence(bib, style, seed, count):
    """Return pages of paragraphs, each as its reST and its LaTeX."""
    rng = random.Random(seed)
    all_keys = ENTRY.findall(bib.read_text(encoding="utf-8"))
    pages, cited = [], 0
    for number in range(1, PAGES + 1):
        keys, last = rng.sample(all_keys, WORKS_ON_PAGE), []
        pages.append([])
        while cited < count * number / PAGES:
            rest, latex, citations = paragraph(rng, style, keys, last)
            pages[-1].append((rest, latex))
            cited += citations
    return pages


def line(text, note):
    """Return the line of output for one paragraph."""
    return text.removeprefix(WORD).strip() + (f"|{note}" if note else "")


def ask(bib, style, language, options, seed, count):
    pages, body = sequence(bib, style, seed, count), []
    for page in pages:
        for _, latex in page:
            body.append(rf"\par\stepcounter{{step}}\noindent ¦TEXT¦\the\value{{step}}¦{latex}¦")
        body.append(r"\newpage\citereset\setcounter{footnote}{0}")
    source = DOCUMENT % {
        "language": language,
        "style": style,
        "options": options,
        "label": "",
        "citations": PREAMBLE + "\n".join(body) + r"\end{document}",
    }
    paragraphs = [{"text": "", "note": ""} for page in pages for _ in page]
    # French has a thin space before a semicolon, which pdftotext finds only after italics.
    for kind, step, text in re.findall(r"¦(TEXT|NOTE)¦(\d+)¦([^¦]*)¦", typeset(bib, source)):
        paragraphs[int(step) - 1][kind.lower()] = tidy(text).replace(" ;", ";")
    return [line(**parts) for parts in paragraphs]


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("bib", type=Path)
    parser.add_argument("--style", default="verbose-ibid")
    parser.add_argument("--language", default="english", help="a babel language")
    parser.add_argument("--options", default="", help="further BibLaTeX package options")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--count", type=int, default=200, help="how many citations")
    args = parser.parse_args()
    print(json.dumps({**vars(args), "bib": args.bib.name}), *ask(**vars(args)), sep="\n")


if __name__ == "__main__":
    main()
