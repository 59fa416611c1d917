"""Scanning books at the desk, and looking one up in the preview."""

import io
import json
from pathlib import Path

import openpyxl
import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect
from printdesk import Desk, desk_at, pages_of
from zebra import source_file


@pytest.fixture
def server(serving, zebra, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    with serving("--source", source_file(tmp_path / "ours.toml", zebra)) as client:
        yield client


def test_the_preview_adds_a_fetched_record_to_its_typed_fields(server, browser):
    with browser.new_context() as context:
        page = context.new_page()
        page.goto(f"{server.base_url}#preview")
        box = page.get_by_label("Look up an ISBN")
        box.click()  # this waits for the box, which is hidden until the server has said what it offers
        box.press_sequentially("9780000000019\n0000000027\n9780000000040\n")
        expect(page.locator("#lookup-status")).to_contain_text("ISBN 9780000000040 was not found")
        expect(page.locator("#cards")).to_contain_text("Marées")
        assert "245 10 ‡a Reeds." in page.input_value("#fields")
        assert Axe().run(page).response["violations"] == []


def test_the_desks_scans_survive_a_reload_and_print_whether_found_or_not(server, browser):
    with desk_at(browser, server) as desk:
        page = desk.page
        desk.press("Scan ISBNs")
        page.get_by_label("I scan our own barcode").check()
        page.locator("#isbn").click()
        page.keyboard.type("9780000000019\n0071\n9780000000040\n0072\n9780000000019\n0073\n")
        desk.says("#scan-count", "2 books ready. 1 will be left out unless you type a title.")
        desk.says("#scans", "Not found. Type its title and author.")
        for label, text in ("Title", "=Eels"), ("Author", "Ivy Lea"), ("Call number", "597 LEA"):
            page.get_by_label(f"{label} of 9780000000040").fill(text)
        for box in page.locator("#scans tr:has(strong) .callNumber").all():
            box.fill("584 MOO")
        page.reload()
        desk.says("#scan-count", "3 books ready.")
        desk.passes_axe()
        rows = list(openpyxl.load_workbook(io.BytesIO(desk.download("Save as a spreadsheet"))).active)
        assert [cell.value for cell in rows[2][:5]] == [
            "=Eels",
            "Ivy Lea",
            "597 LEA",
            "0072",
            "9780000000040",
        ]
        assert {cell.data_type for cell in rows[2][:5]} == {"s"}
        desk.press("Use these books")
        desk.says("#book-list", "Lea, Ivy")
        desk.press("Next: print")
        page.get_by_label("Book labels").check()
        page.get_by_label("Barcode for your scanner").check()
        desk.choose("labelStock", "dymo-30334")
        assert pages_of(desk.print("Print 6 labels"))[1::2] == [
            "584 MOO c. 1 Reeds 0071",
            "584 MOO c. 2 Reeds 0073",
            "597 LEA =Eels 0072",
        ]


def test_a_request_can_name_nothing_but_a_number(server, api):
    assert (
        server.post("/lookup", json={"number": "http://127.0.0.1:9/"})
        .json()["error"]
        .endswith("is not a valid ISBN or LCCN")
    )
    assert server.post("/lookup", content='{"number": "0000000027"}').status_code == 400
    assert api.post("/lookup", json={"number": "0000000027"}).status_code == 404
    assert (
        api.post("/api/cards?format=text", content="Title,Author\nReeds,Ann Moor").text.count("Moor, Ann.")
        == 1
    )


RICH, PLAIN, UNKNOWN = "9780000000057", "9780000000019", "9780000000040"


def scan(desk, *numbers):
    desk.page.locator("#isbn").click()
    desk.page.keyboard.type("".join(f"{number}\n" for number in numbers))


def boxes(desk, name):
    return desk.page.locator(f"#scans .{name}")


def holds(locator, values):
    expect(locator).to_have_count(len(values))
    for at, value in enumerate(values):
        expect(locator.nth(at)).to_have_value(value)


def test_a_saved_list_reopens_as_printed_and_can_be_corrected(server, browser):
    with desk_at(browser, server) as desk:
        desk.press("Scan ISBNs")
        scan(desk, RICH + "51995", RICH, "85-678")
        saved = desk.download("Save as a spreadsheet")  # the lookups are still pending
        rows = [[cell.value for cell in row] for row in openpyxl.load_workbook(io.BytesIO(saved)).active]
        assert [(row[0], row[4], row[5]) for row in rows[1:]] == [
            ("The salt marsh", RICH, None),
            ("The salt marsh", RICH, None),
            ("Tide tables", None, "85000678"),
        ]
        desk.press("Use these books")
        desk.is_at("choose")
        desk.press("Already have cards")
        desk.press("Count them as printed")
        desk.next_month(saved)
        assert [book[1:] for book in desk.listed()] == [["Printed", False]] * 2
        for row in rows[1:3]:
            row[rows[0].index("Publisher")] = "Creek Press"
        desk.next_month(rows, name="corrected.xlsx")
        assert [book[1:] for book in desk.listed()] == [["Changed", True], ["Printed", False]]
        desk.press("The salt marsh")
        for words in "Creek Press", "Includes index", "Thorne, Hilda":
            desk.says("#book-cards", words)


def test_next_uses_later_scans_and_corrections(server, browser):
    with desk_at(browser, server) as desk:
        desk.press("Scan ISBNs")
        scan(desk, PLAIN)
        desk.press("Use these books")
        desk.is_at("choose")
        desk.page.click("#to-books")
        boxes(desk, "callNumber").fill("584 MOO")
        scan(desk, RICH)
        desk.page.click("#next")
        desk.says("#book-list", "The salt marsh")
        desk.says("#book-list", "584 MOO")


def test_call_numbers_copies_barcodes_and_a_mistyped_number(server, browser):
    with desk_at(browser, server) as desk:
        page = desk.page
        desk.press("Scan ISBNs")
        scan(desk, PLAIN)
        holds(boxes(desk, "callNumber"), ["QK1.M6"])
        boxes(desk, "callNumber").fill("584 MOO")
        scan(desk, RICH, "0000000019", "9780000000034")
        holds(boxes(desk, "callNumber"), ["584 MOO", "577.69", "584 MOO", ""])
        desk.says("#scans tr:nth-child(3)", "Another copy: copy 2")
        desk.says("#scans tr:nth-child(4)", "not a valid ISBN")
        for at in 0, 1:
            boxes(desk, "barcode").nth(at).fill("0071")
        desk.says("#scans tr:nth-child(2)", "Barcode 0071 is also on “Reeds”")
        desk.passes_axe()
        boxes(desk, "number").last.fill("9780000000033")
        page.keyboard.press("Enter")
        desk.says("#scans tr:nth-child(4)", "Tide tables")
        desk.says("#scans tr:nth-child(4)", "We found no Dewey number")
        page.get_by_label("I scan our own barcode").check()
        page.reload()
        expect(page.get_by_label("I scan our own barcode")).to_be_checked()


def test_two_tabs_keep_each_others_scans(server, browser):
    with desk_at(browser, server) as first:
        second = Desk(first.page.context.new_page())
        second.page.goto(str(server.base_url))
        for desk in first, second:
            desk.press("Scan ISBNs")
        scan(first, PLAIN)
        second.says("#scans", "Reeds")
        scan(second, RICH)
        first.says("#scans", "The salt marsh")
        boxes(first, "barcode").first.fill("0071")
        holds(boxes(second, "barcode"), ["0071", ""])
        boxes(second, "barcode").last.fill("0072")
        first.page.reload()
        holds(boxes(first, "barcode"), ["0071", "0072"])


def test_scans_stored_by_an_earlier_release_open_whole_even_with_no_source(api, browser):
    stored = (Path(__file__).parent / "scans-1c841c1.json").read_text(encoding="utf-8")
    script = f"localStorage.length || Object.assign(localStorage, {stored})"
    scans = json.loads(json.loads(stored)["marc-render-scans"])["scans"]
    with desk_at(browser, api, script) as desk:
        for name in "number", "callNumber", "barcode":
            holds(boxes(desk, name), [each[name] for each in scans])
        desk.press("Use these books")
        desk.is_at("choose")
        assert sorted(desk.listed()) == [
            [title, "Printed", False] for title in ("Eels", "Reeds", "The salt marsh")
        ]
