"""Which notes need a card to give their reference."""

import pytest
from bibtools import entry

from sphinxcontrib_refsection.resolve.cards import gives_in_full
from sphinxcontrib_refsection.text.rich import concat

TITLE = "Salt Roads of the North and How They Were Lost to the Sea"


@pytest.mark.parametrize(
    ("note", "expected"),
    [
        (f"Tilda Wren, {TITLE.lower()} (Gull Press, 2004), 3.", True),
        ("Ibid., p. 4.", False),
        (f"Wren, {TITLE}, 3.", False),
        ("Tilda Wren, Salt Roads (Bergen: Gull Press, 2004).", False),
        ("Wren 2004", False),
    ],
)
def test_note_is_full_if_it_has_the_title_and_most_details(note, expected):
    work = entry(f"title = {{{TITLE}}}")
    reference = concat(f"Wren, Tilda. {TITLE}. Bergen: Gull Press, 2004.")
    assert gives_in_full(concat(note), work, reference) == expected
