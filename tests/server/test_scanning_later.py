"""Scanning at a desk that has printed books before."""

import pytest
from playwright.sync_api import expect
from printdesk import desk_at
from zebra import source_file

SALT_MARSH, REEDS = "9780000000057", "9780000000019"
HEADINGS = ["Title", "Author", "Call number"]


@pytest.fixture
def desk(serving, zebra, browser, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    source = source_file(tmp_path / "ours.toml", zebra)
    with serving("--source", source) as client, desk_at(browser, client) as desk:
        yield desk


def print_cards(desk):
    desk.press("Next: print")
    desk.page.get_by_role("button", name="Print 3 cards").click()
    desk.press("Yes, they came out right")
    expect(desk.page.get_by_text("Your cards are printed")).to_be_visible()


def scan(desk, *numbers):
    desk.page.locator("#isbn").click()
    desk.page.keyboard.type("".join(f"{number}\n" for number in numbers))


def test_a_library_that_has_printed_dewey_numbers_is_offered_one_for_its_first_scan(desk):
    desk.open([HEADINGS, ["Garden birds", "Ivy Lea", "598 LEA"]], "choose")
    print_cards(desk)
    desk.page.reload()
    desk.press("Scan ISBNs")
    scan(desk, SALT_MARSH)
    expect(desk.page.get_by_label("Call number of The salt marsh")).to_have_value("577.69")
    assert "printed this title" not in desk.page.inner_text("#scans")


def test_a_copy_that_is_scanned_after_the_list_was_cleared_is_said_to_have_been_printed(desk):
    desk.press("Scan ISBNs")
    scan(desk, REEDS)
    desk.page.get_by_label("Call number of Reeds").fill("584 MOO")
    desk.press("Use these books")
    print_cards(desk)
    desk.page.reload()
    desk.says("#scans", "Reeds")
    assert "printed this title" not in desk.page.inner_text("#scans")
    desk.page.once("dialog", lambda dialog: dialog.accept())
    desk.press("Clear the list")
    scan(desk, REEDS)
    desk.says("#scans", "You have printed this title before, at 584 MOO.")


def test_a_later_copy_does_not_outdate_the_shelflist_card_of_a_cleared_list(desk):
    desk.press("Scan ISBNs")
    scan(desk, REEDS, REEDS)
    desk.says("#scan-count", "2 books ready")
    desk.press("Use these books")
    print_cards(desk)
    desk.page.reload()
    desk.page.once("dialog", lambda dialog: dialog.accept())
    desk.press("Clear the list")
    scan(desk, REEDS)
    desk.press("Use these books")
    desk.is_at("choose")
    assert desk.listed() == [["Reeds", "Changed", True]]
    expect(desk.page.locator("#to-pull")).to_be_hidden()


def test_a_later_copy_on_the_same_list_replaces_the_shelflist_card(desk):
    desk.press("Scan ISBNs")
    scan(desk, REEDS)
    desk.press("Use these books")
    print_cards(desk)
    desk.page.reload()
    desk.says("#scans", "Reeds")
    scan(desk, REEDS)
    desk.press("Use these books")
    desk.says("#to-pull:visible", "1 card in your drawers is out of date")


def test_an_isbn_that_is_scanned_in_place_of_a_barcode_is_pointed_out(desk):
    desk.press("Scan ISBNs")
    desk.page.get_by_label("I scan our own barcode").check()
    scan(desk, REEDS, SALT_MARSH)
    desk.says("#scans", "looks like another book’s ISBN")
    desk.page.get_by_label("Barcode of Reeds").fill(REEDS)
    expect(desk.page.locator("#scans")).not_to_contain_text("looks like")


def test_a_loaded_memory_says_when_the_library_last_printed(desk, tmp_path):
    desk.open([HEADINGS, ["Garden birds", "Ivy Lea", "598 LEA"]], "choose")
    print_cards(desk)
    (tmp_path / "memory.json").write_bytes(desk.download("Save the desk’s memory"))
    desk.clear_storage()
    desk.page.reload()
    expect(desk.page.locator("#first-time")).to_be_visible()
    desk.load_memory(tmp_path / "memory.json")
    expect(desk.page.locator("#welcome-back")).to_be_visible()
