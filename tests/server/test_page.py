import re

import pdfplumber
import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

import renderer

expect.set_options(timeout=30_000)


def binary(*titles):
    typed = "\n\n".join(f"245 00 $a{title}" for title in titles)
    return b"".join(record.as_marc() for record in renderer.read(typed.encode()))


@pytest.fixture
def page(browser, api):
    """The page, which must raise no error and ask nothing of any other server."""
    with browser.new_context(viewport={"width": 1366, "height": 768}) as context:
        page, faults = context.new_page(), []
        page.on("pageerror", lambda error: faults.append(error))
        page.on("request", lambda request: str(api.base_url) in request.url or faults.append(request.url))
        page.goto(f"{api.base_url}#preview")
        expect(page.locator("#status")).to_contain_text("1 record")
        yield page
        assert faults == []


def menu(page, name):
    return page.get_by_role("combobox", name=name, exact=True)


def type_fields(page, text):
    page.get_by_label("Type or paste fields").fill(text)


def test_display_cards_and_explanation_follow_the_typing_and_the_profile(page):
    type_fields(page, "245 00 $aTides.\n773 0# $t")
    page.keyboard.type("Harbour notes")
    for pane in "#display", "#cards", "#explanation":
        expect(page.locator(pane)).to_contain_text("Harbour notes")
        expect(page.locator(pane)).to_be_in_viewport()
    menu(page, "Profile").select_option("profile")
    expect(page.locator("#cards")).to_contain_text("Part of: Harbour notes")
    page.reload()
    expect(menu(page, "Profile")).to_have_value("profile")


def test_an_answer_that_is_overtaken_is_dropped(page):
    held = []
    page.route(
        "**/preview?*",
        lambda route: held.append(route) if "Slow" in route.request.post_data else route.fallback(),
    )
    with page.expect_request("**/preview?*"):
        type_fields(page, "245 00 $aSlow.")
    with page.expect_event("requestfailed") as abandoned:
        type_fields(page, "245 00 $aLatest.")
    assert "Slow" in abandoned.value.post_data
    held[0].fallback()
    expect(page.locator("#display")).to_contain_text("Latest.")


def test_a_chosen_file_is_previewed_in_part_and_printed_whole(page):
    typed = page.input_value("#fields")
    data = binary(*(f"Marées {n}." for n in range(1, 23)))
    page.get_by_label("Choose a file").set_input_files(
        {"name": "<b>new.mrc", "mimeType": "application/marc", "buffer": data}
    )
    expect(page.locator("#status")).to_contain_text("The first 20 of 22 records")
    expect(page.locator("#file-name")).to_have_text("<b>new.mrc")
    menu(page, "Set").select_option("main")
    menu(page, "Stock").select_option("avery-5388")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download PDF").click()
    assert download.value.suggested_filename == "cards-avery-5388.pdf"
    with pdfplumber.open(download.value.path()) as pdf:
        assert len(pdf.pages) == 8  # three cards to a sheet
        assert "Marées 22." in pdf.pages[-1].extract_text()
    page.get_by_role("button", name="Back to typed fields").click()
    expect(page.locator("#fields")).to_have_value(typed)
    expect(page.locator("#status")).to_contain_text("1 record,")


def drop(page, content):
    script = f"() => {{ const data = new DataTransfer(); data.items.add(new File([{content}], 'a.mrc')); return data; }}"
    page.dispatch_event("h1", "drop", {"dataTransfer": page.evaluate_handle(script)})


def test_a_dropped_marc8_file_with_a_broken_record(page):
    marc8 = binary("Mar?ees.").replace(b"?", b"\xe2").replace(b"nam a", b"nam  ")
    drop(page, f"new Uint8Array({list(marc8 + marc8[:30])})")
    expect(page.locator("#display")).to_contain_text("Marées.")
    expect(page.locator("#messages")).to_contain_text("Error, record 2")


def test_what_cannot_be_shown_says_why_and_leaves_no_old_result(page):
    type_fields(page, "Dear librarian")
    expect(page.locator("#status")).to_contain_text("Not MARC")
    expect(page.locator("#cards")).to_be_empty()
    page.get_by_role("button", name="Download PDF").click()
    expect(page.locator("#printing")).to_contain_text("No PDF. Not MARC")
    drop(page, "new Uint8Array(11 * 2 ** 20)")
    expect(page.locator("#status")).to_contain_text("over the limit of 10 MB")
    page.context.set_offline(True)
    page.get_by_role("button", name="Back to typed fields").click()
    expect(page.locator("#status")).to_contain_text("does not answer")


def test_a_records_text_stays_text(page):
    markup = "<img src=x onerror=alert(1)>"
    type_fields(page, f"001 {markup}\n245 00 $a{markup}\n780 04 $tA\n856 40 $ujavascript:alert(1)")
    for pane in "#display", "#cards", "#explanation", "#messages":
        expect(page.locator(pane)).to_contain_text(markup)
    assert page.locator("img, a[href^=javascript]").count() == 0


def tab_to(page, name):
    target = page.get_by_role("button", name=name).or_(page.get_by_text(name, exact=True)).first
    for _ in range(30):
        page.keyboard.press("Tab")
        if target.evaluate("element => element === document.activeElement"):
            return
    pytest.fail(f"Tab does not reach {name}")


def test_it_works_by_keyboard_alone(page):
    for _ in range(3):  # past the tabs and Help
        page.keyboard.press("Tab")
    page.keyboard.press("ControlOrMeta+a")
    page.keyboard.type("245 00 $aTides.\n780 04 $tEddies")
    expect(page.locator("#display")).to_contain_text("Eddies")
    tab_to(page, "Find")
    page.keyboard.press("Enter")
    assert (
        page.evaluate("fields.value.slice(fields.selectionStart, fields.selectionEnd)") == "780 04 $tEddies"
    )
    tab_to(page, "Download PDF")
    with page.expect_download():
        page.keyboard.press("Enter")
    expect(page.locator("#printing")).to_contain_text(re.compile("1 warning.*field 780", re.DOTALL))
    tab_to(page, "Printing")
    page.keyboard.press("Enter")
    tab_to(page, "Download calibration sheet")
    with page.expect_download() as download:
        page.keyboard.press("Space")
    assert download.value.path().read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize(("scheme", "width"), [("light", 1366), ("dark", 1800), ("light", 360)])
def test_axe_finds_nothing_and_the_page_fits_its_window(page, scheme, width):
    page.emulate_media(color_scheme=scheme)
    page.set_viewport_size({"width": width, "height": 900})
    type_fields(page, "245 00 $aTides.\n780 04 $tEddies\n856 40 $uhttps://example.org/tides")
    expect(page.locator("#messages")).to_contain_text("field 780")
    page.get_by_text("Printing", exact=True).click()
    results = Axe().run(page)
    assert results.violations_count == 0, results.generate_report()
    assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_labels_are_shown_and_downloaded(page):
    type_fields(page, "245 00 $aTides.\n952 ## $aMAIN$oFIC WIL$p77$yBK\n952 ## $aEAST$yBK")
    page.get_by_text("Labels", exact=True).click()
    expect(page.locator("#labels")).to_contain_text("WIL")
    expect(page.locator("#label-status")).to_contain_text("the copy EAST has no call number")
    menu(page, "Size").select_option("dymo-30334")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download labels").click()
    with pdfplumber.open(download.value.path()) as document:
        assert [sheet.extract_text() for sheet in document.pages] == ["FIC\nWIL"]
    assert Axe().run(page).violations_count == 0


def test_a_problem_shows_at_its_line_until_it_is_mended(page):
    type_fields(page, "245 00 $aTides.\n785 07 $tEbb")
    expect(page.locator("#messages li")).to_have_text(
        [re.compile("Problem, record 1, line 2, field 785: .* needs at least two 785 fields")]
    )
    expect(page.locator("#marks mark")).to_have_text("785 07 $tEbb")
    menu(page, "View").select_option("history")
    expect(page.locator("#display svg")).to_contain_text("Ebb")
    type_fields(page, "245 00 $aTides.\n785 00 $tEbb")
    expect(page.locator("#messages li, #marks mark")).to_have_count(0)
