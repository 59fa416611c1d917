"""What the print desk says when a file of references is opened as books, and what it does not say needlessly."""

import io

import openpyxl
import pytest
from desk_upkeep import MAY, REFERENCES, open_references, print_ticked
from playwright.sync_api import expect
from printdesk import desk_at, workbook

import renderer
from renderer.desk.books import read_file

AUTHORITY = b"=LDR  00000nz  a2200000n  4500\n=150  \\\\$aHarbors\n=450  \\\\$aPorts\n"
BOOK = b"=LDR  00000nam a2200000 a 4500\n=245  00$aTides.\n"


@pytest.fixture
def desk(browser, api):
    with desk_at(browser, api) as opened:
        yield opened


@pytest.mark.parametrize(
    ("data", "is_references"),
    [
        (REFERENCES, True),
        (b"Heading,See\nPorts,Harbors\n", True),
        (workbook([["Vedette", "Voir aussi", "Notes"], ["Ports", "Marées", "1990"]]), True),
        (AUTHORITY, True),
        (AUTHORITY + b"\n" + BOOK, False),
        (b"Title,Heading,See\nTides,Sea,Atlas\n", False),
        (b"Heading,Writer\nTides,Ann Quill\n", False),
    ],
    ids=["csv", "two columns", "french", "authority", "mixed", "titled", "no see"],
)
def test_a_file_of_references_is_told_from_a_list_of_books(data, is_references):
    assert read_file(renderer.Renderer(), data, 2**20)["isReferences"] is is_references


@pytest.mark.slow
def test_references_that_are_opened_as_books_are_sent_to_their_button(desk):
    desk.page.set_input_files("#book-file", {"name": "refs.csv", "mimeType": "", "buffer": REFERENCES})
    desk.says("#problem", "press “See and see-also cards” in step 3")
    desk.is_at("books")


@pytest.mark.slow
def test_no_labels_are_offered_for_reference_cards(desk):
    desk.open(MAY, "choose", "may.csv")
    print_ticked(desk, "Print 14 cards")
    desk.next_month(MAY)
    desk.press("We do not print labels here")
    open_references(desk, REFERENCES)
    desk.says("#references-status", "They give 3 cards")
    desk.press("Close")
    print_ticked(desk, "Print 3 cards")
    expect(desk.page.locator("#other-product")).to_be_hidden()


@pytest.mark.slow
def test_a_column_that_several_sheets_hide_is_named_once(desk):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, hidden in ("Adult", "Price"), ("Junior", "Price"), ("Local", "Notes"):
        sheet = book.create_sheet(name)
        sheet.append(["Title", "Call number", hidden])
        sheet.append([f"{name} tales", "398 TAL", "4.50"])
        sheet.column_dimensions["C"].hidden = True
    book.save(file)
    desk.open(file.getvalue(), "choose")
    desk.page.select_option("#sheet-choice", "all")
    words = "these columns are hidden in the workbook, and do not print"
    expect(desk.page.locator("#workbook-text")).to_have_text(
        f'Sheets "Adult" and "Junior": {words}: Price. Sheet "Local": {words}: Notes.'
    )
