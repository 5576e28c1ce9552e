"""The forms of a citation, and what can be set for each."""

FORMS = (
    "p", "t", "g", "n", "name", "year", "full", "foot", "title", "num", "authornum", "short",
    "serial", "key", "type", "doi", "url", "page",
)  # fmt: skip

DEFAULT_FORM = ""
"""What ``:cite:`` asks for. It is ``p`` unless the style says otherwise."""

SELF_CONTAINED_FORMS = frozenset({"full", "foot"})
"""Forms that print the whole reference, and so need no list."""

FORM_SETTINGS = (
    "left", "right", "between", "separator", "last_separator", "and_text", "et_al_text", "compact",
)  # fmt: skip
"""Set for a form in the ``forms`` option, or for one citation. All are text but ``compact``."""
