"""What the print desk remembers between visits, in Chromium.

released_desk/ has the localStorage of release 1c841c1, as Chromium held it after books.csv had its cards
printed, and again after it had all three kinds of label too.
"""

import json
import re
from pathlib import Path

import pytest
from library_year import live_a_year
from playwright.sync_api import expect
from printdesk import Desk, desk_at, pages_of
from support import record

pytestmark = pytest.mark.slow

RELEASED = Path(__file__).parent / "released_desk"
BOOKS = (RELEASED / "books.csv").read_bytes()


@pytest.fixture
def desk(browser, api):
    with desk_at(browser, api) as opened:
        yield opened


def numbered(*numbers):
    rows = "".join(f"Book {n},Ann Moor,{100 + n} MOO,Fens\n" for n in numbers)
    return f"Title,Author,Call number,Subjects\n{rows}".encode()


def ticked(desk):
    return {title: status for title, status, is_ticked in desk.listed() if is_ticked}


def restore(desk, name):
    stored = json.loads((RELEASED / name).read_text(encoding="utf-8"))
    desk.page.evaluate("stored => { localStorage.clear(); Object.assign(localStorage, stored); }", stored)


def print_all(desk, button):
    pages = pages_of(desk.print(button))
    desk.press("Yes, they came out right")
    expect(desk.page.locator("#finished")).to_be_visible()
    return pages


def test_a_year_prints_what_the_last_spreadsheet_needs_and_nothing_twice(desk, tmp_path):
    live_a_year(desk, tmp_path)


@pytest.mark.parametrize(
    ("storage", "status"), [("cards.json", "Cards printed"), ("cards-and-labels.json", "Printed")]
)
def test_a_library_that_printed_everything_with_the_release_finds_nothing_new(desk, storage, status):
    restore(desk, storage)
    for _ in "migrating", "migrated":
        desk.next_month(BOOKS)
        assert [row[1:] for row in desk.listed()] == [[status, False]] * 6
    desk.press("Your books")
    desk.says("#welcome-back", "You last printed on")


def test_what_changed_since_the_release_is_due_and_old_labels_count_only_once(desk):
    restore(desk, "cards-and-labels.json")
    changed = BOOKS.replace(b"1998,Fens", b"1998,Marshes")
    desk.next_month(changed)
    assert ticked(desk) == {"Reeds": "Changed"}
    desk.next_month(changed + b"The fen almanac,,REF 030,Fen Press,2024,Almanacs,,,\n")
    assert ticked(desk) == {"Reeds": "Changed", "The fen almanac": "New"}
    desk.press("Next: print")
    desk.page.get_by_label("Book labels").check()
    desk.says("#tally", "2 labels for 1 book")


def test_a_saved_memory_carries_books_that_are_not_yet_migrated(desk, tmp_path):
    restore(desk, "cards-and-labels.json")
    desk.page.reload()
    desk.is_at("books")
    desk.press("Help")
    (tmp_path / "memory.json").write_bytes(desk.download("Save the desk’s memory"))
    desk.clear_storage()
    desk.page.reload()
    desk.load_memory(tmp_path / "memory.json")
    desk.open(BOOKS, "choose")  # the column "Spot" is not asked about again
    assert ticked(desk) == {}
    expect(desk.page.locator("#desk-panel [name=name]")).to_have_value("Fen School")


@pytest.mark.parametrize(
    ("content", "why"),
    [
        ("Title,Author", "It is damaged"),
        ('{"format": "marc-render desk memory", "version": 1, "printings": [{"id": "a"}], "stored": {}}', "damaged"),
        ('{"format": "marc-render desk memory", "version": 2}', "a newer print desk"),
    ],
)  # fmt: skip
def test_a_file_that_is_no_memory_is_refused(desk, content, why):
    desk.page.set_input_files("#memory-file", {"name": "a.json", "mimeType": "", "buffer": content.encode()})
    desk.says("#problem", re.compile(f"We could not load a.json.*{why}"))


def test_a_library_can_say_that_it_prints_no_labels(desk):
    desk.open(numbered(1), "choose")
    desk.press("Next: print")
    print_all(desk, "Print 4 cards")
    desk.next_month(numbered(1, 2))
    desk.says("#choose-intro", "1 is new or changed since you last printed and 1 still needs labels")
    desk.press("We do not print labels here")
    assert ticked(desk) == {"Book 2": "New"}
    desk.next_month(numbered(1))
    assert desk.listed() == [["Book 1", "Cards printed", False]]


def test_two_tabs_keep_each_others_printing(desk):
    other = Desk(desk.page.context.new_page())
    other.page.add_init_script("window.print = () => { window.printed = true; }")
    other.page.goto(desk.page.url)
    other.is_at("books")
    other.open(numbered(1, 2), "choose")
    other.press("Next: print")
    other.says("#tally", "8 cards for 2 books")
    desk.open(numbered(1), "choose")
    desk.press("Next: print")
    print_all(desk, "Print 4 cards")
    assert all("Book 2" in card for card in print_all(other, "Print 4 cards"))
    desk.next_month(numbered(1, 2))
    assert ticked(desk) == {"Book 1": "Needs labels", "Book 2": "Needs labels"}


def test_the_previews_wording_does_not_reach_the_desk(desk):
    desk.open(numbered(1), "choose")
    desk.press("Already have cards")
    desk.press("Count them as printed")
    desk.says("#book-list", "Printed")
    preview = {"language": "fr", "profile": "profile", "style": "typed", "label": "pocket"}
    desk.page.evaluate("text => localStorage.setItem('marc-render', text)", json.dumps(preview))
    desk.next_month(numbered(1))
    assert ticked(desk) == {}
    expect(desk.page.locator("#desk-panel [name=style]")).to_have_value("typeset")


def test_parts_fit_the_tray_with_numbered_sheets_and_a_jam_can_be_reported_after_a_reload(desk):
    page = desk.page
    desk.open(numbered(*range(10)), "choose")
    desk.press("Next: print")
    desk.choose("stock", "a4")
    page.get_by_text("More options").click()
    desk.choose("tray", "10")
    desk.says("#part", "Part 1: 30 cards, load 10 sheets")
    with page.expect_download() as download:
        desk.press("Save as PDF")
    assert re.fullmatch(r"cards-part-1-\d{4}-\d\d-\d\d-\d{6}\.pdf", download.value.suggested_filename)
    saved = pages_of(download.value.path().read_bytes())
    page.get_by_role("button", name="No", exact=True).click()
    sheets = pages_of(desk.print("Print part 1 of 2"))
    assert sheets == saved
    assert [re.match(r"Part 1, sheet (\d+)", sheet)[1] for sheet in sheets] == [str(n) for n in range(1, 11)]
    page.get_by_text("Only some came out right").click()
    page.fill("#good-sheets", "2")
    last_title = re.findall(r"Book \d", sheets[1])[-1]
    desk.says("#last-good", f"the last good card is for “{last_title}”")
    desk.says("#last-good-picture", last_title)
    desk.passes_axe()

    desk.next_month(numbered(*range(10)))
    desk.says("#unanswered", "You printed 30 cards")
    desk.press("Say how it went")
    desk.jam_after(2)
    expect(page.locator("#unanswered")).to_be_hidden()
    desk.press("Next: print")
    desk.says("#tally", "34 cards")


def test_a_finished_job_is_not_offered_again_unless_it_is_asked_for(desk):
    desk.open(numbered(1), "choose")
    desk.press("Next: print")
    cards = print_all(desk, "Print 4 cards")
    desk.press("Print these again")
    assert print_all(desk, "Print 4 cards") == cards
    desk.press("Next: labels")
    desk.page.get_by_label("Catalogue cards").check()
    desk.says("#tally", "No cards to print")


def test_erasing_the_memory_makes_every_book_new(desk):
    restore(desk, "cards.json")
    desk.next_month(BOOKS)
    desk.page.on("dialog", lambda dialog: dialog.accept())
    desk.press("Help")
    desk.press("Erase the record")
    desk.says("#way-note", "6 books ticked")
    desk.next_month(BOOKS)
    assert set(ticked(desk).values()) == {"New"}


def test_a_class_number_is_marked_only_among_the_librarys_own_numbers(desk):
    borrowed = record("001 a\n082 04 $a551.46\n245 00 $aTides.").as_marc()
    shelved = record("001 b\n245 00 $aReeds.\n852 ## $h584.9 MOO$p000101").as_marc()
    desk.open(borrowed + shelved, "choose", "two.mrc")
    marked = desk.page.locator("#book-list tbody", has_text="not your own call number")
    expect(marked.locator(".title")).to_have_text(["Tides"])
    desk.open(borrowed, "choose", "one.mrc")
    expect(marked).to_have_count(0)


def test_the_list_fits_a_phone_and_the_advice_fits_a_low_screen(desk):
    page = desk.page
    page.set_viewport_size({"width": 390, "height": 740})
    desk.open(numbered(*range(8)) + b"Eels,Ivy Lea,,Eels\n", "choose")
    desk.says("#book-cards", "Book 0")
    for box in "#list-box", "#book-cards":
        assert page.locator(box).evaluate("box => box.scrollWidth <= box.clientWidth")
    expect(page.locator(".standing").first).to_be_in_viewport(ratio=1)
    page.set_viewport_size({"width": 1366, "height": 625})
    desk.press("Next: print")
    page.get_by_label("Book labels").check()
    page.get_by_label("Barcode for your scanner").check()
    desk.says("#job-notes", "no barcode")
    advice, buttons = (page.locator(each).bounding_box() for each in (".advice", "#way"))
    assert advice["y"] + advice["height"] <= buttons["y"] < 625
