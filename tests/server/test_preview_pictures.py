"""The preview tab's "Copy as picture" and "Save as picture"."""

import io

import pytest
from PIL import Image, ImageFilter
from playwright.sync_api import expect

import renderer

FIELDS = "100 1# $aDvořák, Ann.\n245 10 $aReeds & rushes <of the fens> /$cAnn Dvořák.\n650 #0 $aFens."


@pytest.fixture
def page(api, browser):
    with browser.new_context(
        color_scheme="dark", permissions=["clipboard-read", "clipboard-write"]
    ) as context:
        page = context.new_page()
        page.goto(f"{api.base_url}#preview")
        expect(page.locator("#cards")).to_contain_text("Floss", timeout=30_000)
        page.fill("#fields", FIELDS)
        expect(page.locator("#cards")).to_contain_text("rushes", timeout=30_000)
        yield page


def saved(page, pane):
    with page.expect_download() as download:
        page.click(f"#save-{pane}")
    return Image.open(io.BytesIO(download.value.path().read_bytes()))


def inked_box(card):
    """Return the edges of a card's text, leaving out its border and its hole."""
    text = card.convert("L").crop((20, 20, card.width - 20, 650))
    return text.point(lambda grey: 255 * (grey < 128)).filter(ImageFilter.MaxFilter(3)).getbbox()


@pytest.mark.parametrize("style", ["typeset", "typed"])
def test_a_saved_card_matches_the_printed_one(page, style):
    page.select_option("#preview-panel [name=style]", style)
    expect(page.locator("#cards .marc-typeset")).to_have_count(int(style == "typeset"))
    card = saved(page, "cards")
    printed = renderer.Renderer().cards(renderer.read(FIELDS.encode()), set="main", style=style).png()
    printed = Image.open(io.BytesIO(printed))
    assert card.info["dpi"] == pytest.approx((300, 300), abs=0.01)
    assert card.size == pytest.approx(printed.size, abs=3)
    assert inked_box(card) == pytest.approx(inked_box(printed), abs=6)
    page.select_option("#pictured-card", "all")
    assert saved(page, "cards").height > 3 * card.height


def test_a_display_is_black_on_white_and_can_be_copied(page):
    display = saved(page, "display").convert("L")
    assert (display.getpixel((0, 0)), display.getextrema()[0]) == (255, 0)
    page.click("#copy-display")
    expect(page.locator("#display-picture-status")).to_contain_text("Copied")
    width = page.evaluate(
        """async () => {
          const [item] = await navigator.clipboard.read();
          return (await createImageBitmap(await item.getType("image/png"))).width;
        }"""
    )
    assert width == display.width


def test_a_field_that_prints_nothing_gets_the_reason_and_no_picture(page):
    page.fill("#fields", "780 14 $tTides")
    for pane in "display", "cards":
        expect(page.locator(f"#{pane}")).to_have_text("Does not print780: the first indicator is 1.")
        expect(page.locator(f"#save-{pane}")).to_be_disabled()
    page.fill("#fields", "785 04 $tTides")
    expect(page.locator("#cards")).to_contain_text("Absorbed by: Tides.")
    expect(page.locator("#save-display")).to_be_enabled()
