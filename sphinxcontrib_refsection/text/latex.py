"""LaTeX to rich text."""

import re
from .rich import concat


class Converter:
    def with_macros(self, macros):
        return self

    def with_preamble(self, text):
        return self

    def convert(self, source, keep_groups=False):
        from pylatexenc.latex2text import LatexNodes2Text
        from .rich import span

        text = concat(
            LatexNodes2Text().latex_to_text(source) if re.search(r"[\\{~$]|--", source) else source
        )
        if keep_groups and re.fullmatch(r"\{[^{}]*\}", source):
            text = concat(span("nocase", text))
        return text, ()


def from_latex(source, macros=None):
    return Converter().convert(source)[0]
