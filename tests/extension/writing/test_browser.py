"""The card, the links and the layout, in a real browser."""

from pathlib import Path

import pytest
from playwright.sync_api import expect
from sphinxtools import BIB, Project, needs, page, toctree

pytestmark = needs("chromium")

THEMES = ["alabaster", "furo", "sphinx_rtd_theme", "sphinx_book_theme"]
CARD = ".refsection-card"
MARK = ".refsection-footnote-mark"
PHONE = {"viewport": {"width": 360, "height": 640}, "has_touch": True, "is_mobile": True}
AXE = Path(__file__).parents[2] / "node_modules/axe-core/axe.min.js"
NOTES = r"""
.. refsection::
   :style: biblatex-verbose-ibid

One.\ :cite:`ash20{3}` Two.\ :cite:`ash20{4}` Three.\ [#own]_ Four.\ [#plain]_

Five.\ :cite:`ash19{2-4}`

.. [#own] See :cite:`ash20{7}`.

   And more.

.. [#plain] A remark.

.. print-bibliography::
"""
PAPERS = """
.. refsection::
   :style: biblatex-numeric

Some words :cite:`ash19, berg21`.

.. print-bibliography::
   :group-by: year, type
   :links: doi
   :abstract:
   :bibtex:
"""


@pytest.fixture(scope="module")
def sites(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("browser"))
    project.configure(style="alphabetic", backrefs=True).write(
        {"refs.bib": BIB.replace("volume = 3", "volume = 3, abstract = {Salt.\n\nMud.}")},
        index=page("Book", toctree("text", "works", "notes", "papers")),
        notes=page("Notes", NOTES),
        papers=page("Papers", PAPERS),
        text=page("Text", "Some words that push the citation to the right :cite:`ash19, cruz18`."),
        works=page("Works", ":cite:`berg21`\n\n.. print-bibliography::\n   :bibtex:"),
    )
    built = {}

    def site(theme):
        if theme not in built:
            built[theme] = project.build(into=theme, html_theme=theme).folder
        return built[theme]

    return site


@pytest.fixture
def visit(browser, sites):
    contexts = []

    def open_page(docname, theme="alabaster", **options):
        contexts.append(browser.new_context(offline=True, **options))
        tab = contexts[-1].new_page()
        tab.goto((sites(theme) / f"{docname}.html").as_uri())
        return tab

    yield open_page
    for context in contexts:
        context.close()


@pytest.mark.parametrize(("docname", "title"), [("text", "Salt marshes"), ("works", "River ice")])
def test_card_opens_on_hover_stays_under_the_pointer_and_closes(visit, docname, title):
    tab = visit(docname)
    tab.locator(".refsection-citation a").first.hover()
    link = tab.locator(f"{CARD} a")
    expect(link).to_have_text(title)
    link.hover()
    tab.wait_for_timeout(500)
    assert link.get_attribute("href").startswith("https://")
    tab.mouse.move(0, 0)
    expect(tab.locator(CARD)).to_have_count(0)


def test_keyboard_opens_the_card_enters_it_and_escapes(visit):
    tab = visit("works")
    citation = tab.locator(".refsection-citation a")
    citation.focus()
    expect(citation).to_have_attribute("aria-describedby", "refsection-card")
    tab.keyboard.press("Tab")
    expect(tab.locator(f"{CARD} a")).to_be_focused()
    tab.keyboard.press("Escape")
    expect(tab.locator(CARD)).to_have_count(0)
    expect(citation).to_be_focused()


def test_without_javascript_there_is_a_plain_tooltip(visit):
    link = ".refsection-citation a"
    plain = visit("text", java_script_enabled=False).locator(link).first.get_attribute("title")
    assert plain.startswith("Nora Ash. “Salt marshes”.")
    assert visit("text").locator(link).first.get_attribute("title") is None


def test_link_highlights_its_entry_which_links_back(visit):
    tab = visit("text")
    tab.locator("a[data-key=cruz18]").click()
    expect(tab.locator(":target")).to_have_attribute("data-key", "cruz18")
    expect(tab.locator(":target")).not_to_have_css("background-color", "rgba(0, 0, 0, 0)")
    tab.locator(":target .refsection-backrefs a").click()
    expect(tab.locator(":target")).to_have_text("[Ash19, CE18]")


def test_bibtex_is_copied(visit):
    tab = visit("works", permissions=["clipboard-read", "clipboard-write"])
    tab.locator(".refsection-bibtex summary").first.click()
    button = tab.locator(".refsection-bibtex button").first
    tab.evaluate("() => { window.setTimeout = () => 0 }")  # "Copied" shows for only two seconds.
    button.click()
    expect(button).to_have_text("Copied")
    assert tab.evaluate("navigator.clipboard.readText()").startswith("@article{ash19,")


def test_custom_property_changes_the_layout(visit):
    tab = visit("works")
    tab.add_style_tag(content="body { --refsection-row-gap: 33px }")
    expect(tab.locator(".refsection-entry").first).to_have_css("margin-bottom", "33px")


@pytest.mark.parametrize("theme", THEMES)
@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_themes_at_phone_width(visit, theme, scheme):
    options = {"viewport": {"width": 360, "height": 640}, "color_scheme": scheme}
    tab = visit("works", theme, **options)
    boxes = [one.bounding_box() for one in tab.locator(".refsection-reference").all()]
    assert len({box["x"] for box in boxes}) == 1
    assert max(box["x"] + box["width"] for box in boxes) <= 360

    tab = visit("text", theme, **options)
    tab.locator("a[data-key=cruz18]").focus()
    box = tab.locator(CARD).bounding_box()
    assert box["x"] >= 0 and box["x"] + box["width"] <= 360
    assert abs(brightness(tab, CARD, "color") - brightness(tab, CARD, "backgroundColor")) > 150


def brightness(tab, selector, name):
    """Return the green in one of an element's colours, from 0 to 255."""
    return tab.locator(selector).evaluate(
        """(element, name) => {
            const canvas = new OffscreenCanvas(1, 1).getContext("2d");
            canvas.fillStyle = getComputedStyle(element)[name];
            canvas.fillRect(0, 0, 1, 1);
            return canvas.getImageData(0, 0, 1, 1).data[1];
        }""",
        name,
    )


@pytest.mark.parametrize("theme", ["furo", "sphinx_book_theme"])
def test_card_stands_out_from_a_dark_page(visit, theme):
    tab = visit("text", theme, color_scheme="dark")
    tab.locator("a[data-key=cruz18]").focus()
    behind = brightness(tab, "body", "backgroundColor")
    assert behind + 15 < brightness(tab, CARD, "backgroundColor") < 70


def test_mark_of_a_footnote_citation_has_a_card(browser, project):
    output = project.write(index=page("Text", "Words :footcite:`ash19`.")).build()
    with browser.new_context(offline=True) as context:
        tab = context.new_page()
        tab.goto((output.folder / "index.html").as_uri())
        tab.locator(".refsection-citation a").hover()
        expect(tab.locator(CARD)).to_contain_text("Salt marshes")


@pytest.mark.parametrize("theme", THEMES)
def test_old_lists_keep_our_layout_and_a_long_label_stays_whole(browser, project, theme):
    lists = "".join(
        f".. bibliography::\n   :all:\n   :labelprefix: {prefix}\n\n"
        for prefix in ("A", "a_label_of_very_many_letters_")
    )
    project.configure(
        "bibtex_bibfiles = ['refs.bib']", ["sphinxcontrib_refsection.compat"], bibfiles=[]
    )
    folder = project.write(index=page("Works", lists)).build(html_theme=theme).folder
    with browser.new_context(offline=True) as context:
        tab = context.new_page()
        tab.goto((folder / "index.html").as_uri())
        spans = tab.locator(".refsection-entry > span")
        lines = "all => all.map(span => [...span.getClientRects()].map(box => box.toJSON()))"
        layout = spans.evaluate_all(lines)
        assert [len(label) for label in layout[::2]] == [1] * 8
        for [label], [first_line, *_] in zip(layout[::2], layout[1::2], strict=True):
            assert label["right"] < first_line["left"] and first_line["top"] < label["bottom"]
        # Without docutils' classes, only the theme's size of type may differ.
        tab.add_style_tag(content=".refsection-entry { font-size: 16px !important }")
        edges = "all => all.map(span => span.getBoundingClientRect()).map(b => [b.left, b.right])"
        before = spans.evaluate_all(edges)
        tab.locator(".citation").evaluate_all("all => all.map(e => e.classList.remove('citation'))")
        assert spans.evaluate_all(edges) == before


def test_cards_of_notes_give_the_full_reference_once(visit):
    tab = visit("notes")
    full = "Ash, Nora. Tides. Heron Press, 2020."
    cards = []
    for mark in tab.locator(MARK).all()[:3]:
        mark.focus()
        cards.append(tab.locator(CARD).inner_text().replace("\xa0", " ").split("\n"))
    assert cards == [
        ["Nora Ash. Tides. Heron Press, 2020, p. 3."],
        ["Ibid., p. 4.", full],
        ["See ibid., p. 7.", "And more.", full],
    ]
    assert tab.locator(MARK).all_text_contents() == ["[1]", "[2]", "[3]", "[5]"]
    ids = tab.evaluate("[...document.querySelectorAll('[id]')].map((element) => element.id)")
    assert len(ids) == len(set(ids))
    tab.locator("aside.footnote a", has_text="Ibid.").first.focus()
    expect(tab.locator(CARD)).to_have_text(full)


@pytest.mark.parametrize("theme", THEMES)
def test_first_tap_opens_the_card_which_links_to_the_entry(visit, theme):
    tab = visit("text", theme, **PHONE)
    citation = tab.locator("a[data-key=cruz18]")
    citation.tap()
    expect(tab.locator(CARD)).to_contain_text("Dunes")
    assert tab.url.endswith("text.html")
    tab.touchscreen.tap(350, 500)
    expect(tab.locator(CARD)).to_have_count(0)
    citation.tap()
    tab.locator(CARD).get_by_role("link", name="References").tap()
    expect(tab.locator(":target")).to_have_attribute("data-key", "cruz18")


def test_tap_on_another_mark_moves_the_card_and_a_second_tap_follows_it(visit):
    tab = visit("notes", **PHONE)
    tab.locator(MARK).first.tap()
    tab.locator(MARK).nth(1).tap()
    expect(tab.locator(CARD)).to_contain_text("Ibid.")
    expect(tab.locator(":target")).to_have_count(0)
    tab.locator(MARK).nth(1).tap()
    expect(tab.locator(":target")).to_contain_text("Ibid.")
    expect(tab.locator(CARD)).to_have_count(0)
    tab.locator(MARK).first.tap()
    tab.locator(CARD).get_by_role("link", name="Footnotes").tap()
    expect(tab.locator(":target")).to_contain_text("Heron Press")
    expect(tab.locator(CARD)).to_have_count(0)


@pytest.mark.parametrize("theme", THEMES)
def test_target_for_a_finger_is_large_and_takes_no_room(visit, theme):
    tab = visit("notes", theme, **PHONE)
    reach = tab.locator(MARK).last.evaluate(
        """(link) => {
            const box = link.getBoundingClientRect();
            const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
            return [[-11, -11], [11, 11]].map(
                ([dx, dy]) => document.elementFromPoint(x + dx, y + dy).closest("a") === link);
        }"""
    )
    assert reach == [True, True]
    with_mouse = visit("notes", theme, viewport=PHONE["viewport"])
    text = f"p:has({MARK}) >> nth=0"
    assert (
        tab.locator(text).bounding_box()["height"]
        == (with_mouse.locator(text).bounding_box()["height"])
    )


def test_tap_reaches_each_of_two_numbers(visit):
    tab = visit("papers", **PHONE)
    for key, title in ("berg21", "River ice"), ("ash19", "Salt marshes"):
        tab.locator(f".refsection-citation a[data-key={key}]").tap()
        expect(tab.locator(CARD)).to_contain_text(title)


@pytest.mark.parametrize("theme", THEMES)
def test_buttons_are_equal_and_stay_in_one_row_without_javascript(visit, theme):
    tab = visit("papers", theme, java_script_enabled=False, **PHONE)
    entry = tab.locator(".refsection-entry[data-key=ash19]")
    buttons = entry.locator(".refsection-buttons :is(a, summary)")
    assert buttons.all_text_contents() == ["DOI", "Abstract", "BibTeX"]
    expect(entry.get_by_text("Mud.", exact=True)).to_be_hidden()
    buttons.nth(1).press("Enter")
    buttons.nth(2).tap()
    expect(entry.get_by_text("Mud.", exact=True)).to_be_visible()
    looks = buttons.evaluate_all(
        """(buttons) => buttons.map((button) => {
            const { top, bottom } = button.getBoundingClientRect();
            const { font, color, border, padding } = getComputedStyle(button);
            return [top, bottom, font, color, border, padding];
        })"""
    )
    assert looks == [looks[0]] * 3
    box = entry.locator("pre").bounding_box()
    assert box["y"] > looks[0][1] and box["x"] + box["width"] <= 360


def test_printed_page_has_no_buttons(visit):
    tab = visit("papers")
    tab.emulate_media(media="print")
    expect(tab.locator(".refsection-buttons :is(a, summary):visible")).to_have_count(0)


def test_no_range_or_full_stop_is_left_alone_on_a_line(browser, project):
    bib = """@article{a, author = {Ash, Nora}, title = {Salt}, journal = {Coasts}, year = 2019,
        pages = {113--131}}
        @online{b, title = {Mud}, url = {https://example.org/tides/of/spring}}"""
    project.configure(style="biblatex-authoryear").write({"refs.bib": bib})
    output = project.write(index=page("A", ".. print-bibliography::\n   :show-all:")).build()
    with browser.new_context(offline=True) as context:
        tab = context.new_page()
        tab.goto((output.folder / "index.html").as_uri())
        last_lines = tab.locator(".refsection-reference").evaluate_all(
            """(references) => references.flatMap((reference) => {
                const letters = [];
                const walker = document.createTreeWalker(reference, NodeFilter.SHOW_TEXT);
                while (walker.nextNode()) {
                    for (let index = 0; index < walker.currentNode.length; index++) {
                        letters.push(new Range());
                        letters.at(-1).setStart(walker.currentNode, index);
                        letters.at(-1).setEnd(walker.currentNode, index + 1);
                    }
                }
                return Array.from({ length: 150 }, (_, step) => {
                    reference.parentElement.style.width = `${160 + 2 * step}px`;
                    const { top } = letters.at(-1).getBoundingClientRect();
                    return letters.filter((letter) => letter.getBoundingClientRect().top > top - 5)
                        .join("").trim();
                });
            })"""
        )
    assert {"pp.\xa0113–131.", "spring."} <= set(last_lines)
    assert {".", "131.", "113–131."}.isdisjoint(last_lines)


@pytest.mark.skipif(not AXE.is_file(), reason="run npm install --prefix tests")
@pytest.mark.parametrize(
    ("theme", "scheme"),
    [*((theme, "light") for theme in THEMES), ("furo", "dark"), ("sphinx_book_theme", "dark")],
)
@pytest.mark.parametrize("docname", ["notes", "papers"])
def test_axe_finds_nothing_in_our_markup(visit, theme, scheme, docname):
    tab = visit(docname, theme, color_scheme=scheme, **PHONE)
    tab.evaluate("document.querySelectorAll('details').forEach((details) => details.open = true)")
    tab.locator("a[data-refsection-card]").nth(1).tap()
    expect(tab.locator(CARD)).to_be_visible()
    tab.add_script_tag(path=AXE)
    # This theme's own colours for links and footnotes fail two rules, on any page.
    themes_own = ["color-contrast", "link-in-text-block"] if theme == "sphinx_rtd_theme" else []
    found = tab.evaluate(
        """async (rules) => {
            const ours = ".refsection-citation, .refsection-bibliography, .refsection-card";
            const { violations } = await axe.run(ours, { preload: false, rules });
            return violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => [id, html]));
        }""",
        {rule: {"enabled": False} for rule in themes_own},
    )
    assert found == []
