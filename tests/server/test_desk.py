"""The print desk in Chromium, down to the printed pages."""

import json
import re

import pdfplumber
import pytest
from playwright.sync_api import expect
from printdesk import desk_at, pages_of, unnumbered, workbook
from support import record

import renderer

pytestmark = pytest.mark.slow

MAY = [
    ["Title", "Author", "Spot", "Subjects", "Barcode", "Price"],
    ["Reeds", "Ann Moor", "584.9 MOO", "Fens", "000101", 12.5],
    ["The lantern keeper", "Edith Varley", "FIC VAR", "Lighthouses, Friendship", "000102", 4],
    ["Marées", "Tom Hill", "551.46 HIL", "Tides", "000103", 7],
    [None, "Ivy Lea", "599 LEA", "Otters", "000104", 3],
]
JUNE = [
    *MAY[:3],
    ["Marées", "Tom Hill", "551.46 HIL", "Oceans", "000103", 7],
    ["Otters", "Ivy Lea", "599 LEA", "Otters", "000104", 3],
    ["Reeds", "Ann Moor", "584.9 MOO", "Fens", "000105", 12.5],
]


@pytest.fixture
def desk(browser, api):
    with desk_at(browser, api) as opened:
        yield opened


def many(count):
    letters = "abcdefghijklmnopqrstuvwxyz"
    names = (f"Moor{letters[n * 7 % 26]}{letters[n // 26 % 26]}" for n in range(count))
    rows = "".join(f"Book {n},Ann {name},{100 + n % 900} MOO,Fens\n" for n, name in enumerate(names))
    return f"Title,Author,Call number,Subjects\n{rows}".encode()


def test_the_first_day_and_the_next_month(desk, tmp_path):
    page = desk.page
    desk.open(MAY, "columns")
    expect(page.get_by_label("What “Spot” holds")).to_have_value("call-number")
    desk.says("#meanings .asking", re.compile("Spot.*584.9 MOO.*Our guess.*Price"))
    expect(page.locator("#to-choose")).to_have_attribute("aria-disabled", "true")  # a guess is not yet a fact
    desk.press("These are right")
    desk.says("#book-list", 'Row 3, column D (Subjects): "Lighthouses, Friendship" was read as one subject')
    desk.says("#book-list", "Row 5 has no title.")
    assert desk.listed() == [[title, "New", True] for title in ("Reeds", "The lantern keeper", "Marées")]

    desk.press("Next: print")
    desk.choose("stock", "avery-5388")
    desk.fill("Your library’s name", "Fen School")
    desk.says("#tally", "12 cards for 3 books")
    desk.says("#tally-detail", "Load 4 sheets of Avery 5388.")
    sheets = pages_of(desk.print("Print 12 cards"))
    desk.press("Yes, they came out right")
    desk.says("#finished", "Your cards are printed")

    desk.press("Next: labels")
    page.get_by_label("Barcode for your scanner").check()
    desk.fill("Start at label", "29")
    desk.says("#tally-detail", "Load 2 sheets")
    labels = pages_of(desk.print("Print 6 labels"))
    assert [re.findall(r"0001\d\d", sheet) for sheet in labels] == [["000103"], ["000101", "000102"]]
    desk.press("Yes, they came out right")

    desk.press("How we read your list")
    page.get_by_text("For your technical helper").click()
    (tmp_path / "ours.toml").write_bytes(desk.download("Save as a profile"))
    ours = renderer.Renderer(tmp_path / "ours.toml")
    may = ours.read(workbook(MAY), report=lambda message: None)
    commands = ours.cards(may, set="full", sort=True, style="typeset", stock="avery-5388")
    assert unnumbered(sheets) == pages_of(commands.pdf())
    assert " ".join(sheets).count("Fen School") == 12

    desk.next_month(JUNE)
    assert desk.listed() == [
        ["Reeds", "New copy", True],
        ["Marées", "Changed", True],
        ["Otters", "New", True],
        ["The lantern keeper", "Printed", False],
    ]
    desk.press("Next: print")
    june = ours.read(workbook(JUNE), report=lambda message: None)
    commands = ours.cards(june, except_=may, set="full", sort=True, style="typeset", stock="avery-5388")
    assert unnumbered(pages_of(desk.print("Print 9 cards"))) == pages_of(commands.pdf())
    desk.press("Yes, they came out right")
    desk.press("Next: labels")
    [labels] = pages_of(desk.print("Print 4 labels"))
    assert re.findall(r"0001\d\d", labels) == ["000105", "000104"]
    desk.press("Yes, they came out right")
    desk.says("#finished", "Your labels are printed")

    desk.next_month(JUNE)
    assert {(status, is_ticked) for _, status, is_ticked in desk.listed()} == {("Printed", False)}
    desk.press("Help")
    stored = desk.download("Save the desk’s memory").decode()
    assert "Reeds" in stored
    assert "000101" not in stored


def test_nothing_counts_as_printed_until_the_user_says_so(desk):
    desk.open(many(2), "choose", "books.csv")
    desk.press("Next: print")
    desk.print("Print 8 cards")
    desk.page.get_by_role("button", name="No", exact=True).click()
    desk.next_month(many(2))
    assert desk.listed() == [["Book 0", "New", True], ["Book 1", "New", True]]
    desk.press("Already have cards")
    desk.press("Count them as printed")
    desk.says("#way-note", "Tick at least one book")
    desk.next_month(many(3))
    assert [title for title, _, is_ticked in desk.listed() if is_ticked] == ["Book 2"]


def test_a_trial_a_jam_and_the_last_sheets_spare_card(desk):
    page = desk.page
    desk.open(many(2), "choose", "books.csv")
    desk.press("Next: print")
    desk.choose("stock", "avery-5388")
    desk.says("#paper-size", "US Letter")
    trial = pages_of(desk.print("Try one sheet first"))
    desk.press("Yes, it looks right")
    sheets = pages_of(desk.print("Print 8 cards"))
    assert trial == sheets[:1]
    page.get_by_text("Only some came out right").click()
    page.fill("#good-sheets", "1")
    desk.press("Get the rest ready")
    assert unnumbered(pages_of(desk.print("Print 5 cards"))) == unnumbered(sheets[1:])
    desk.press("Yes, they came out right")
    desk.says("#finished", "Your cards are printed")
    desk.next_month(many(3))
    desk.press("Next: print")
    desk.press("Use last time’s last sheet, which has 1 card left")
    desk.says("#tally-detail", "Load 2 sheets of Avery 5388, with the part-used one first.")
    expect(page.locator("#sheet .used")).to_have_count(2)
    desk.press("Next sheet")
    desk.says("#sheet-name", "Sheet 2 of 2")
    desk.press("Previous sheet")
    page.locator("#sheet .target").nth(1).click()
    expect(page.get_by_label("Start at card")).to_have_value("2")


def test_a_job_over_the_limit_prints_in_parts_in_filing_order(desk):
    desk.open(many(60), "choose", "books.csv")  # the limits are 50 records and 100 cards
    desk.press("Next: print")
    desk.choose("stock", "a4")
    desk.fill("Start at card", "2")
    desk.says("#tally", "240 cards for 60 books")
    desk.says("#tally-detail", "That is 81 sheets")
    parts, sheets = desk.page.locator("#part option").count(), []
    for part in range(1, parts + 1):
        sheets += pages_of(desk.print(f"Print part {part} of {parts}"))
        desk.press("Yes, they came out right")
    whole = renderer.render_cards(
        renderer.read(many(60)), set="full", sort=True, style="typeset", stock="a4", start=2
    )
    assert parts > 2
    assert unnumbered(sheets) == pages_of(whole.pdf())


def test_sheets_from_several_requests_print_as_one_with_all_their_letters(browser, serving):
    books = many(160).replace(b"Book 0,", "Жизнь שלום,".encode())
    with serving() as client, desk_at(browser, client) as desk:
        desk.open(books, "choose", "books.csv")
        desk.press("Next: print")
        desk.choose("stock", "a4")
        desk.page.get_by_text("More options").click()
        desk.choose("tray", "100")
        for kind in "title", "subject", "shelflist":
            desk.page.locator(f"[name=cards][value={kind}]").uncheck()
        sheets = pages_of(desk.print("Print 160 cards"))
        assert len(sheets) == 54
        assert "Жизнь" in sheets[0]
        assert "U+5E9" in desk.page.locator("#paper style").first.text_content()


def test_a_long_list_is_searched_and_sorted_and_one_card_prints_alone(desk):
    page = desk.page
    desk.open(many(300), "choose", "books.csv")
    assert len(desk.listed()) < 150
    page.locator("thead").get_by_role("button", name="Title").click()
    page.locator("thead").get_by_role("button", name="Title").click()
    assert [title for title, _, _ in desk.listed()[:2]] == ["Book 299", "Book 298"]
    page.wait_for_function(
        "() => { const box = document.querySelector('#list-box'); box.scrollTo(0, box.scrollHeight);"
        " return document.querySelectorAll('#book-list tbody:has(input)').length == 300 }"
    )
    page.get_by_label("Search").fill("377 moo")
    assert desk.listed() == [["Book 277", "New", True]]
    desk.press("Print only this card: Subject card")
    [card] = pages_of(desk.print("Print 1 card"))
    assert re.match("FENS.*Book 277", card)
    desk.press("Back")
    desk.says("#hidden-ticks", "299 other books are ticked too")
    desk.press("Untick the others")
    desk.says("#way-note", "1 book ticked")


def test_the_browsers_own_print_gives_the_ticked_books_cards(desk):
    page = desk.page
    assert pages_of(page.pdf()) == [
        "No cards are ready yet. Cancel this, and use the Print button on the page."
    ]
    desk.open(many(3), "choose", "books.csv")
    page.get_by_label("Print Book 1").uncheck()
    expect(page.locator("#paper .marc-card")).to_have_count(8)
    cards = pages_of(page.pdf(prefer_css_page_size=True))
    assert sorted(re.findall(r"Book \d", card)[-1] for card in cards) == ["Book 0"] * 4 + ["Book 2"] * 4


def test_books_with_no_call_number_are_warned_of_until_a_column_is_named(desk):
    page = desk.page
    desk.open([["Name of work", "Whereabouts"], ["Reeds", "Red box"], ["Tides", "Blue box"]], "columns")
    page.get_by_label("What “Name of work” holds").select_option("title")
    page.get_by_label("What “Whereabouts” holds").select_option("")
    desk.says("#unshelved", "None of these 2 books has a call number.")
    for button in "These are right", "Next: print":
        desk.press(button)
        expect(page.locator("#unshelved")).to_be_in_viewport()
    desk.press("Check the columns")
    page.get_by_label("What “Whereabouts” holds").select_option("call-number")
    desk.says("#first-card", "Red")
    expect(page.locator("#unshelved")).to_be_hidden()
    desk.press("These are right")
    desk.next_month([["Whereabouts", "Name of work"], ["Green box", "Otters"], [None, "Eels"]])
    desk.says("#book-list", "Green box")
    desk.says("#unshelved", "1 book has no call number.")
    desk.press("Show it")
    assert desk.listed() == [["Eels", "New", True]]


def test_item_fields_that_no_layout_reads(desk, tmp_path):
    def export(numbers):
        item = "977 ## $k{0}.5 MOO$q3123400000{0}7$wMAIN$z$12.00"
        return b"".join(record(f"001 b{n}\n245 00 $aBook {n}.\n{item.format(n)}").as_marc() for n in numbers)

    desk.open(export(range(501, 521)), "columns", "export.mrc")
    expect(desk.page.get_by_label("What field 977, part k holds")).to_have_value("call_number")
    desk.says("#first-card", "501.5")
    desk.page.get_by_label("What field 977, part q holds").select_option("accession")
    desk.page.get_by_text("For your technical helper").click()
    (tmp_path / "ours.toml").write_bytes(desk.download("Save as a profile"))
    [copy] = (
        renderer.Renderer(tmp_path / "ours.toml")
        .describe(*renderer.read(export([600])), purpose="cards")
        .copies
    )
    assert (copy.call_number, copy.accession) == ("600.5 MOO", "31234000006007")
    desk.press("These are right")
    desk.next_month(export([700]), name="june.mrc")
    desk.says("#book-list", "700.5 MOO")


def test_pasted_rows_the_sample_and_what_is_no_list(desk):
    page = desk.page
    sample = desk.download("Download the sample")
    desk.press("Try the sample")
    desk.is_at("choose")
    tried = desk.listed()
    desk.open(sample, "choose", "sample-books.xlsx")
    assert desk.listed() == tried
    assert len(tried) == 6
    expect(page.locator("#show-doubtful, #unshelved").locator("visible=true")).to_have_count(0)
    desk.press("Your books")
    desk.press("Paste rows")
    page.fill("#pasted", "<img src=x> reeds\tAnn Moor\t584.9 MOO\nThe tide tables\tTom Hill\t551.4 HIL")
    page.get_by_label("The first row has headings").uncheck()
    desk.press("Use these rows")
    desk.press("These are right")
    desk.says("#book-list", re.compile("<img src=x> reedsMoor, Ann584.9 MOO.*The tide tables"))
    assert page.locator("img").count() == 0
    page.set_input_files("#book-file", {"name": "a.pdf", "mimeType": "", "buffer": b"%PDF-1.4\0"})
    desk.says("#problem", "We could not read a.pdf.")
    expect(page.locator("#to-print")).to_have_attribute("aria-disabled", "true")


def test_cards_and_labels_each_have_an_offset_which_begins_as_the_previews(browser, api, tmp_path):
    old = {"stock": "5x3", "style": "typed", "set": "main", "right": "2", "down": "0", "label": "pocket"}
    with desk_at(browser, api, f"localStorage.setItem('marc-render', '{json.dumps(old)}')") as desk:

        def corner(button):
            (tmp_path / "printed.pdf").write_bytes(desk.print(button))
            desk.page.get_by_role("button", name="No", exact=True).click()
            with pdfplumber.open(tmp_path / "printed.pdf") as pdf:
                first = pdf.pages[0].chars[0]
                return [first[edge] * 25.4 / 72 for edge in ("x0", "top")]

        desk.open(many(1), "choose", "books.csv")
        desk.press("Next: print")
        desk.page.get_by_text("More options").click()
        desk.choose("style", "typed")
        card = corner("Print 1 card")
        assert card[0] == pytest.approx(4 + 2, abs=0.3)
        desk.page.get_by_label("Book labels").check()
        label = corner("Print 1 label")
        desk.press("Line up the printer")
        desk.fill("Top gap, in mm", "0.5")
        [test_sheet] = pages_of(desk.print("Print a test sheet"))
        assert "Shift right: 2. Shift down: 1.5." in test_sheet
        assert "--" not in test_sheet
        desk.press("Done")
        assert corner("Print 1 label") == pytest.approx([label[0], label[1] + 1.5], abs=0.3)
        desk.page.get_by_label("Catalogue cards").check()
        assert corner("Print 1 card") == card
        [pdf] = pages_of(desk.download("Save as PDF"))
        assert "Book 0" in pdf


def test_it_works_by_keyboard_alone(desk):
    page = desk.page

    def tab_to(selector):
        for _ in range(30):
            page.keyboard.press("Tab")
            if page.evaluate("selector => document.activeElement.matches(selector)", selector):
                return
        pytest.fail(f"Tab does not reach {selector}")

    tab_to("#try-sample")
    page.keyboard.press("Enter")
    expect(page.locator("#choose-heading")).to_be_focused()
    tab_to("tbody input")
    for key in "Space", "ArrowDown", "Space":
        page.keyboard.press(key)
    desk.says("#book-cards", "Treasure Island")
    tab_to("#next")
    page.keyboard.press("Enter")
    desk.says("#tally", "for 4 books")
    page.keyboard.press("ControlOrMeta+p")
    desk.says("#outcome[open]", "Did the cards come out right?")
    tab_to("#came-out")
    page.keyboard.press("Enter")
    expect(page.locator("#finished-title")).to_be_focused()
    tab_to("#desk-tab")
    page.keyboard.press("ArrowRight")
    expect(page.locator("#fields")).to_be_visible()


@pytest.mark.parametrize(("scheme", "width"), [("light", 1366), ("dark", 1366), ("light", 360)])
def test_axe_finds_nothing_at_any_step(desk, scheme, width):
    page = desk.page
    page.emulate_media(color_scheme=scheme)
    page.set_viewport_size({"width": width, "height": 768})
    desk.passes_axe()
    desk.open([*MAY, ["Eels", "Ivy Lea"]], "columns")
    for button, where, text in [
        ("", "#first-card", "Reeds"),
        ("These are right", "#book-cards", "Reeds"),
        ("Next: print", "#sheet", "Eels"),
        ("Line up the printer", "#alignment[open]", "for cards"),
    ]:
        if button:
            desk.press(button)
        desk.says(where, text)
        desk.passes_axe()
        assert width < 1366 or page.evaluate("document.documentElement.scrollHeight") == 768


def test_the_help_leads_to_the_guides(desk):
    desk.press("Help")
    desk.passes_axe()
    with desk.page.expect_popup() as popup:
        desk.page.get_by_role("link", name="Using the print desk").click()
    popup.value.get_by_role("link", name="spreadsheet", exact=True).click()
    expect(popup.value.get_by_role("cell", name="Title, Subtitle")).to_be_visible()
    for title in "Printing cards", "Printing labels", "See and see-also cards", "Lists on paper":
        with desk.page.expect_popup() as popup:
            desk.page.get_by_role("link", name=title).click()
        expect(popup.value.get_by_role("heading", name=title, level=1)).to_be_visible()
