"""What the desk shows, so that a volunteer can tell books apart and find them again."""

import pytest
from playwright.sync_api import expect
from printdesk import desk_at
from zebra import source_file

SALT_MARSH = "9780000000057"


@pytest.fixture
def desk(serving, zebra, browser, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    source = source_file(tmp_path / "ours.toml", zebra)
    with serving("--source", source) as client, desk_at(browser, client) as desk:
        yield desk


def scan_two_copies(desk):
    desk.press("Scan ISBNs")
    desk.page.keyboard.type(f"{SALT_MARSH}\n{SALT_MARSH}\n")
    desk.says("#scan-count", "2 books ready")


def test_editions_of_one_title_are_listed_with_their_years(desk):
    rows = [["Garden birds", "Ivy Lea", 1990], ["Garden birds", "Ivy Lea", 2004], ["Eels", "Ivy Lea", 2010]]
    desk.open([["Title", "Author", "Year"], *rows], "choose")
    titles = desk.page.locator("#book-list td:has(.title)")
    expect(titles).to_have_text(["Garden birds (1990)", "Garden birds (2004)", "Eels"])


def test_scanned_copies_are_not_called_rows(desk):
    scan_two_copies(desk)
    desk.press("Use these books")
    expect(desk.page.locator("#book-facts")).to_have_text("7 cards in all, shared by its 2 copies.")


@pytest.mark.parametrize("width", [390, 1366])
def test_a_scans_whole_call_number_and_its_barcode_are_in_view(desk, width):
    desk.page.set_viewport_size({"width": width, "height": 768})
    scan_two_copies(desk)
    call_number = desk.page.locator("#scans .callNumber").first
    expect(call_number).to_have_value("QH541.5.S24 L4 1998")
    assert call_number.evaluate("box => box.scrollWidth <= box.clientWidth")
    expect(desk.page.locator("#scans .barcode").first).to_be_in_viewport(ratio=1)
    desk.passes_axe()


def test_a_loaded_memory_says_that_it_had_scans(desk, tmp_path):
    scan_two_copies(desk)
    desk.press("Help")
    (tmp_path / "memory.json").write_bytes(desk.download("Save the desk’s memory"))
    desk.clear_storage()
    desk.page.reload()
    desk.is_at("books")
    desk.page.set_input_files("#memory-file", tmp_path / "memory.json")
    desk.says("#memory-loaded-text", "Its 2 scanned books are under Scan ISBNs.")
