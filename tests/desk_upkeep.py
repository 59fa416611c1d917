"""Keeping a catalogue up at the print desk. The served desk and the static one both go through these steps."""

from playwright.sync_api import expect
from printdesk import pages_of

import renderer

HEAD = "Title,Author,Call number,Subjects,Barcode\n"
TIDES = "The tide tables,Ann Quill,551 QUI,Harbors; Tides,1001\n"
EMILE = "Émile à la plage,Zoë Noël,FIC NOE,Beaches,1002\n"
APPLES = "An apple a day,Ida Ash; Ben Birch,634 ASH,Apples,1003\n"
FENS = "Fens,Tom Lea,914 LEA,Marshes,1004\n"
MAY = (HEAD + TIDES + EMILE + APPLES).encode()
JUNE = (HEAD + TIDES.replace("551", "552") + APPLES + FENS).encode()
REFERENCES = b"Heading,See,See also\nPorts,Harbors,\nCoasts,,Beaches; Tides\nSand,Beaches,\nCats,Felines,\n"


def open_references(desk, content):
    desk.press("See and see-also cards")
    desk.page.set_input_files("#references-file", {"name": "refs.csv", "mimeType": "", "buffer": content})


def print_ticked(desk, button):
    desk.press("Next: print")
    pages = pages_of(desk.print(button))
    desk.press("Yes, they came out right")
    expect(desk.page.locator("#finished")).to_be_visible()
    return " ".join(pages)


def printed_by_browser(desk, listed):
    """Return the pages of a list from the Python API, as the same browser prints them."""
    page = desk.page.context.new_page()
    page.set_content(listed.html())
    page.evaluate("document.fonts.ready")
    pages = pages_of(page.pdf(prefer_css_page_size=True))
    page.close()
    return pages


def keep_a_catalogue(desk):
    """Print May's cards and references, and then pull and list what June's spreadsheet changes."""
    maker, page = renderer.Renderer(), desk.page
    may, june = list(maker.read(MAY)), list(maker.read(JUNE))
    desk.open(MAY, "choose", "may.csv")
    open_references(desk, REFERENCES)
    desk.says("#references-status", "They give 3 cards")
    desk.says("#references-status", "1 gets no card, because it leads to a heading that no book has")
    desk.press("Close")
    desk.says("#way-note", "3 books and 3 references ticked")
    cards = print_ticked(desk, "Print 17 cards")
    assert cards.index("COASTS") < cards.index("PORTS") < cards.index("SAND")

    desk.next_month(MAY, name="may.csv")
    desk.says("#open-references", "(3)")
    assert [status for _, status, _ in desk.listed()[-3:]] == ["Printed"] * 3
    expect(page.locator("#to-pull")).to_be_hidden()

    desk.next_month(JUNE, name="june.csv")
    desk.says("#to-pull", "11 cards")
    assert ["Coasts see also Tides", "New", True] in desk.listed()
    desk.press("Show the cards to pull")
    expected = printed_by_browser(desk, maker.withdrawals(june, since=may, references=REFERENCES))
    assert pages_of(desk.print("Print this list")) == expected
    page.locator("#pull-rows input").first.check()
    desk.press("I have pulled the 1 ticked card")
    desk.says("#to-pull", "10 cards")

    desk.press("Print a list of books")
    for by in "shelf", "author", "title", "subject", "accession":
        page.select_option("#list-by", by)
        assert pages_of(desk.print("Print the list")) == printed_by_browser(
            desk, maker.book_list(june, by=by)
        )
    page.select_option("#list-books", "new")
    expected = printed_by_browser(desk, maker.book_list(june, by="accession", except_=may))
    assert pages_of(desk.print("Print the list")) == expected
    desk.press("Close")
    print_ticked(desk, "Print 10 cards")

    desk.next_month(JUNE, name="june.csv")
    desk.says("#open-references", "(2)")
    desk.press("Show the cards to pull")
    expect(page.locator("#pull-rows tr", has_text="card replaced")).to_have_count(6)
    desk.press("I have pulled them all")
    expect(page.locator("#to-pull")).to_be_hidden()

    desk.next_month(JUNE, name="june.csv")
    desk.says("#open-references", "(2)")
    expect(page.locator("#to-pull")).to_be_hidden()
