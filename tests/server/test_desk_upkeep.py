"""Cards to pull, see and see-also cards, and lists of books at the served print desk, in Chromium."""

import pytest
from desk_upkeep import (
    HEAD,
    JUNE,
    MAY,
    REFERENCES,
    TIDES,
    keep_a_catalogue,
    open_references,
    print_ticked,
    printed_by_browser,
)
from playwright.sync_api import expect
from printdesk import desk_at, pages_of

import renderer

pytestmark = pytest.mark.slow


@pytest.fixture
def desk(browser, api):
    with desk_at(browser, api) as opened:
        yield opened


@pytest.fixture
def filed(desk):
    """The desk of a library whose drawers have May's books and references."""
    desk.open(MAY, "choose", "may.csv")
    open_references(desk, REFERENCES)
    desk.says("#references-status", "They give 3 cards")
    desk.passes_axe()
    desk.press("Close")
    desk.press("Already have cards")
    desk.press("Count them as printed")
    desk.says("#way-note", "Tick at least one book")
    return desk


def test_the_desk_prints_the_lists_that_the_command_does(desk):
    keep_a_catalogue(desk)


def test_part_of_a_spreadsheet_withdraws_nothing_until_the_user_says_so(filed):
    part = (HEAD + TIDES.replace("551", "552")).encode()
    filed.next_month(part, name="part.csv")
    filed.says("#missing", "2 books that you printed are not in part.csv")
    expect(filed.page.locator("#to-pull")).to_be_hidden()
    filed.passes_axe()
    filed.press("No, it is only some")
    filed.says("#to-pull", "5 cards")
    assert len(filed.listed()) == 1

    filed.next_month(part, name="part.csv")
    filed.press("Yes, those books are gone")
    filed.says("#to-pull", "16 cards")
    filed.press("Show the cards to pull")
    filed.passes_axe()
    filed.press("No book is gone")
    filed.says("#to-pull", "5 cards")


def test_pulled_cards_print_again_when_their_book_comes_back(filed):
    filed.next_month(JUNE, name="june.csv")
    filed.says("#to-pull", "11 cards")
    filed.press("Show the cards to pull")
    filed.press("I have pulled them all")
    expect(filed.page.locator("#to-pull")).to_be_hidden()
    filed.next_month(MAY, name="may.csv")
    filed.says("#way-note", "2 books and 2 references ticked")
    assert "SAND" in print_ticked(filed, "Print 11 cards")


def test_a_divided_catalogue_is_pulled_drawer_by_drawer(filed):
    filed.press("All")
    filed.press("Next: print")
    filed.page.get_by_text("More options").click()
    filed.choose("order", "divided")
    filed.next_month(JUNE, name="june.csv")
    filed.says("#to-pull", "11 cards")
    filed.press("Show the cards to pull")
    filed.page.select_option("#pull-dialog [name=listPaper]", "letter")
    june, may = renderer.read(JUNE), renderer.read(MAY)
    listed = renderer.Renderer().withdrawals(
        june, since=may, references=REFERENCES, catalogue="divided", paper="letter"
    )
    assert pages_of(filed.print("Print this list")) == printed_by_browser(filed, listed)
    expect(filed.page.locator("#lists-dialog [name=listPaper]")).to_have_value("letter")


def test_a_changed_file_of_references_prints_and_pulls_the_difference(filed):
    open_references(filed, MAY)
    filed.says("#references-status", "needs the column Heading, and See or See also")
    filed.press("Close")
    open_references(filed, REFERENCES.replace(b"Ports", b"Havens"))
    filed.says("#to-pull", "1 card in")
    filed.press("Close")
    assert "HAVENS" in print_ticked(filed, "Print 1 card")
    filed.press("Show the cards to pull")
    filed.says("#pull-rows", "PORTS")


def test_a_saved_memory_has_the_references_and_the_cards_to_pull(filed, tmp_path):
    filed.press("Help")
    (memory := tmp_path / "memory.json").write_bytes(filed.download("Save the desk’s memory"))
    filed.clear_storage()
    filed.page.reload()
    filed.load_memory(memory)
    filed.open(JUNE, "choose", "june.csv")
    filed.says("#to-pull", "11 cards")


def test_a_list_of_the_ticked_books_says_that_it_is_a_selection(filed):
    filed.page.get_by_label("Print An apple a day").check()
    filed.press("Print a list of books")
    filed.page.select_option("#list-books", "ticked")
    filed.passes_axe()
    [page] = pages_of(filed.print("Print the list"))
    assert "Selected books" in page
    assert "634 ASH" in page
    assert "551 QUI" not in page
    filed.page.evaluate("dispatchEvent(new Event('afterprint'))")
    expect(filed.page.locator("#outcome")).to_be_hidden()


@pytest.mark.parametrize(
    ("path", "sent"),
    [
        ("reference-cards", {"references": [[1]], "headings": []}),
        ("count", {"records": ['{"references": 1}']}),
        ("lines", {"records": [], "by": "colour"}),
        ("book-list", {"lines": [["a"]], "by": "shelf", "paper": "a4", "books": "all"}),
        ("pull-list", {"lines": [list("abcdef")], "paper": "a4", "catalogue": "divided"}),
    ],
)
def test_a_malformed_request_is_refused(api, path, sent):
    assert api.post(f"/desk/{path}", json=sent).status_code == 400
