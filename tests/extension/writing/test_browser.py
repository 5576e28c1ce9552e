"""The card, the links and the layout, in a real browser."""

import pytest
from playwright.sync_api import expect
from sphinxtools import Project, needs, page, toctree

pytestmark = needs("chromium")

THEMES = ["alabaster", "furo", "sphinx_rtd_theme", "sphinx_book_theme"]
CARD = ".refsection-card"


@pytest.fixture(scope="module")
def sites(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("browser"))
    project.configure(style="alphabetic", backrefs=True).write(
        index=page("Book", toctree("text", "works")),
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
    ink, paper = tab.locator(CARD).evaluate(
        "card => ['color', 'backgroundColor']"
        ".map(name => +getComputedStyle(card)[name].match(/\\d+/g)[1])"
    )
    assert abs(ink - paper) > 150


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
