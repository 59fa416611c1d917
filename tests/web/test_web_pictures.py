"""Pictures from the preview, and stored scans, where the renderer runs in a Web Worker."""

import io

import openpyxl
from PIL import Image
from playwright.sync_api import expect
from support import ROOT


def downloaded(page, button):
    with page.expect_download() as download:
        page.click(button)
    return io.BytesIO(download.value.path().read_bytes())


def test_the_display_and_both_styles_of_card_are_saved_as_pictures(host, page, visit):
    visit(host.url)
    page.click("#preview-tab")
    for style, card in ("typeset", "div.marc-card"), ("typed", "pre.marc-card"):
        page.select_option("#preview-panel [name=style]", style)
        page.wait_for_selector(f"#cards {card}")
        picture = Image.open(downloaded(page, "#save-cards"))
        assert picture.width > 1400
        assert picture.convert("L").getextrema() == (0, 255)
    assert Image.open(downloaded(page, "#save-display")).convert("L").getextrema() == (0, 255)


def test_scans_from_a_server_can_be_saved_and_printed(host, page):
    stored = (ROOT / "tests/server/scans-1c841c1.json").read_text(encoding="utf-8")
    page.add_init_script(f"localStorage.length || Object.assign(localStorage, {stored})")
    page.goto(host.url)
    assert openpyxl.load_workbook(downloaded(page, "#save-scans")).active["A2"].value == "The salt marsh"
    page.click("#use-scans")
    page.wait_for_selector("#step-choose")
    expect(page.locator("#book-list")).to_contain_text("Eels")


def test_a_field_that_prints_nothing_gets_the_reason(host, page, visit):
    visit(host.url)
    page.click("#preview-tab")
    page.fill("#fields", "780 14 $tTides")
    expect(page.locator("#cards")).to_contain_text("Does not print", timeout=30_000)
    expect(page.locator("#display")).to_contain_text("780: the first indicator is 1.")
