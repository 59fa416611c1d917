"""A year of one library at the print desk, which is run against the server and against the static website."""

import io
from collections import Counter

import pdfplumber
from playwright.sync_api import expect
from printdesk import workbook

import renderer

HEADINGS = ["Title", "Author", "Call number", "Year", "Subjects", "Barcode", "Summary"]
LONG_SUMMARY = "The keeper writes down each ship that passes, and each storm that keeps the ships away. " * 20
REEDS = ["Reeds", "Ann Moor", "584.9 MOO", 1998, "Fens", "000101"]
LANTERN = ["The lantern keeper", "Edith Varley", "FIC VAR", 2004, "Lighthouses", "000102", LONG_SUMMARY]
TIDES = ["Tdies", "Tom Hill", "551.46 HIL", 2011, "Tides", "000103"]
ALMANAC = ["The fen almanac", None, "REF 030", 2023, "Almanacs"]
EELS = ["Eels", "Ivy Lea", "597 LEA", 1990, "Eels"]
OTTERS = ["Otters", "Ivy Lea", "599 LEA", 1987, "Otters", "000104"]
NEXT_ALMANAC = ["The fen almanac", None, "REF 030", 2024, "Almanacs"]
SECOND_REEDS = ["Reeds", "Moor, Ann", "584.9 MOO", 1998, "Fens", "000105"]
CORRECTED_TIDES = ["Tides", *TIDES[1:]]
BARCODED_EELS = [*EELS, "000106"]

JANUARY = [HEADINGS, REEDS, LANTERN, TIDES, ALMANAC, EELS]
APRIL = [HEADINGS, OTTERS, EELS, ALMANAC, TIDES, LANTERN, REEDS, NEXT_ALMANAC]
SEPTEMBER = [
    HEADINGS,
    SECOND_REEDS,
    OTTERS,
    BARCODED_EELS,
    ALMANAC,
    CORRECTED_TIDES,
    LANTERN,
    REEDS,
    NEXT_ALMANAC,
]

# The cards and labels are printed one to a page, so that a page's text is one card's or label's.
CARD_STOCK, LABEL_STOCK = "125x75", "dymo-30334"


def texts_of(pdf):
    """Return each page's letters, without the spaces, which Chromium and WeasyPrint place differently."""
    with pdfplumber.open(io.BytesIO(pdf)) as document:
        return ["".join(page.extract_text().split()) for page in document.pages]


def needed_by(rows):
    """Return the cards and the labels that the Python API prints for a whole spreadsheet."""
    records = list(renderer.read(workbook(rows), report=lambda _: None))
    quietly = {"report": lambda _: None}
    cards = renderer.render_cards(records, set="full", style="typeset", stock=CARD_STOCK, **quietly)
    labels = renderer.render_labels(records, label=["spine", "barcode"], stock=LABEL_STOCK, **quietly)
    return Counter(texts_of(cards.pdf())), Counter(texts_of(labels.pdf()))


class Library:
    """Works the desk, and keeps every card and label that came out right."""

    def __init__(self, desk):
        self.desk = desk
        self.kept = {"cards": [], "labels": []}

    def visit(self, rows):
        """Reload the page, open the spreadsheet, and return the ticked books' titles and statuses."""
        self.desk.next_month(rows)
        return sorted((title, status) for title, status, is_ticked in self.desk.listed() if is_ticked)

    def print(self, product, jams_after=None):
        """Print the job. The printer jams after the first page that has the text `jams_after`."""
        page = self.desk.page
        self.desk.says("#tally", f"{product[:-1]}")
        self.desk.says("#send", f" {product[:-1]}")
        texts = texts_of(self.desk.print(page.inner_text("#send")))
        if jams_after:
            good = next(number for number, text in enumerate(texts, 1) if jams_after in text)
            self.desk.jam_after(good)
            self.kept[product] += texts[:good]
        else:
            self.desk.press("Yes, they came out right")
            self.desk.says("#finished", f"Your {product} are printed")
            expect(page.locator("#finished")).to_be_visible()
            self.kept[product] += texts


def live_a_year(desk, tmp_path):
    page, library = desk.page, Library(desk)

    # In January the printer jams between the two cards of one entry, and the labels wait for another day.
    assert [status for _, status in library.visit(JANUARY)] == ["New"] * 5
    desk.press("Next: print")
    library.print("cards", jams_after="Continued")
    assert {status for _, status in library.visit(JANUARY)} <= {"New", "Needs both", "Needs labels"}
    desk.press("Next: print")
    library.print("cards")
    assert [status for _, status in library.visit(JANUARY)] == ["Needs labels"] * 5
    desk.press("Next: print")
    desk.choose("labelStock", LABEL_STOCK)
    page.get_by_label("Barcode for your scanner").check()
    library.print("labels", jams_after="000102")
    assert ("Reeds", "Needs labels") not in library.visit(JANUARY)
    desk.press("Next: print")
    library.print("labels")
    assert library.visit(JANUARY) == []

    # In April the rows are in another order, and there are two new books. The memory is then saved.
    assert library.visit(APRIL) == [("Otters", "New"), ("The fen almanac", "New")]
    desk.press("Next: print")
    library.print("cards")
    desk.press("Next: labels")
    library.print("labels")
    (tmp_path / "memory.json").write_bytes(desk.download("Save the desk’s memory"))

    # Over the summer, the browser deletes what it stored.
    desk.clear_storage()
    assert len(library.visit(APRIL)) == 7
    desk.load_memory(tmp_path / "memory.json")
    assert library.visit(APRIL) == []

    # In September a title is corrected, a book gets its first barcode, and a second copy is typed at the top.
    assert library.visit(SEPTEMBER) == [("Eels", "Changed"), ("Reeds", "New copy"), ("Tides", "Changed")]
    desk.press("Next: print")
    library.print("cards")
    assert [status for _, status in library.visit(SEPTEMBER)] == ["Needs labels"] * 2
    desk.press("Next: print")
    library.print("labels")
    assert library.visit([HEADINGS, *reversed(SEPTEMBER[1:])]) == []

    # Every card was printed once. The only ones that are not needed now are April's that September replaced.
    cards, labels = needed_by(SEPTEMBER)
    april_cards, _ = needed_by(APRIL)
    assert Counter(library.kept["cards"]) == cards | april_cards
    assert len(april_cards - cards) == 6  # the set of "Tdies", and the shelflist cards of Eels and Reeds
    # Two labels differ from a fresh printing, but need no replacing: one has the title as it was first typed,
    # and the first copy of Reeds was labelled before it had a copy number.
    kept_labels = Counter(text.replace("Tdies", "Tides") for text in library.kept["labels"])
    assert without_copy_one(kept_labels) == without_copy_one(labels)


def without_copy_one(labels):
    return Counter(text.replace("c.1", "") for text in labels.elements())
