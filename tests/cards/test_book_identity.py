"""A book is the same book next month: with `except_`, at the desk, and on the website."""

import json
import re
from itertools import permutations

import pytest
from support import record

import renderer
from renderer.desk import books as desk_books
from renderer.desk import jobs, packing

HEADINGS = "Title,Author,Year,ISBN,Call number,Barcode,Notes,Status\n"
MATILDA = "Matilda,Roald Dahl,1988,,F DAH,101,,\n"
SECOND_COPY = 'Matilda,"Dahl, Roald",1988,,F DAH,102,Gift of Ann Moor,\n'
HOBBIT = "The Hobbit,J. R. R. Tolkien,,,F TOL,,,\n"
ALMANAC = "Fen almanac,,2023,,030 FEN,,,\n"
ATLAS = "Fen atlas,,,9780306406157,912 FEN,,,\n"
DELETED = b"LDR 00000dam a2200000 a 4500\n245 00 $aTides.\n852 ## $h551 TID"


def quietly(message):
    pass


def books(rows):
    return renderer.read((HEADINGS + rows).encode(), report=quietly)


def printed(product, key):
    return [piece for line in product.json().splitlines() for piece in json.loads(line)[key]]


def new_labels(june, may, kinds="spine,barcode"):
    """Return each new label as its kind and its last line."""
    labels = renderer.render_labels(books(june), label=kinds, except_=books(may))
    return [f"{label['kind']} {label['lines'][-1]}" for label in printed(labels, "labels")]


def new_cards(june, may, **options):
    cards = renderer.render_cards(books(june), set="full", except_=books(may), **options)
    return [card["kind"] for card in printed(cards, "cards")]


@pytest.mark.parametrize(
    ("may", "june", "expected"),
    [
        (ALMANAC, ALMANAC.replace("2023", "2024"), ["spine FEN"]),
        (ALMANAC, ALMANAC.replace("2023", "2024") + ALMANAC, ["spine FEN"]),
        ("Almanac 2023,,,,030,,,\n", "Almanac 2024,,,,030,,,\n", ["spine 030"]),
        (ATLAS, ATLAS.replace("9780306406157", "9780140328721"), ["spine FEN"]),
        (ATLAS, ATLAS.replace("9780306406157", "0306406152"), []),
        (ATLAS, ATLAS.replace("Fen atlas", "Maps of the fens"), []),
        (MATILDA.replace("Matilda", "Wrong"), MATILDA, []),
        (HOBBIT.replace("Hobbit", "Hobit"), HOBBIT, []),
        (HOBBIT.replace("Tolkien", "Tolkein"), HOBBIT, []),
        (HOBBIT, HOBBIT.replace(",,,F", ",1937,,F"), []),
        (HOBBIT, HOBBIT.replace("Hobbit", "Silmarillion"), ["spine TOL"]),
        (HOBBIT, HOBBIT.replace("Hobbit", "Horn") + HOBBIT, ["spine TOL"]),
        (MATILDA.replace("101", ""), MATILDA, ["barcode 101"]),
        (MATILDA, MATILDA.replace("101", "205"), ["spine DAH", "barcode 205"]),
        (MATILDA, SECOND_COPY + MATILDA, ["spine c. 2", "barcode 102"]),
    ],
)
def test_only_the_labels_that_a_book_lacks_are_new(may, june, expected):
    assert new_labels(june, may) == expected


def test_a_corrected_title_changes_the_pocket_label():
    assert new_labels(MATILDA, MATILDA.replace("Matilda", "Matlida"), "pocket") == ["pocket Matilda"]


def test_a_second_copy_and_its_note_change_only_the_shelflist_card():
    assert new_cards(SECOND_COPY + MATILDA, MATILDA) == ["shelflist"]
    shelflist = renderer.render_cards(books(SECOND_COPY + MATILDA), set="shelflist").text()
    assert "c. 2: Gift of Ann Moor" in shelflist


def test_both_ways_of_typing_an_accent_give_one_book():
    rows = MATILDA.replace("Matilda", "Mar\xe9e") + SECOND_COPY.replace("Matilda", "Mare\u0301e")
    assert len(list(books(rows))) == 1


def test_a_note_does_not_change_a_short_added_entry():
    noted = MATILDA.replace("101,", "101,Includes index")
    assert new_cards(noted, MATILDA, added_entries="short") == ["main", "shelflist"]
    assert new_cards(noted, MATILDA, added_entries="full") == ["main", "shelflist", "title"]


def test_a_title_or_degree_in_one_row_does_not_make_another_book():
    rows = MATILDA + "Matilda,Dr Roald Dahl PhD,1988,,F DAH,102,,\n"
    assert len(list(books(rows))) == 1


def test_the_order_of_the_rows_changes_nothing():
    rows = [
        MATILDA,
        SECOND_COPY,
        "MATILDA,Roald Dahl,,,F DAH,,Torn,\n",
        "Matilda,Roald Dahl,2016,,F DAH,9,,\n",
    ]
    drawers = {
        frozenset(renderer.render_cards(books("".join(order)), set="full").text().split("\n\n"))
        for order in permutations(rows)
    }
    assert len(drawers) == 1


@pytest.mark.parametrize("status", ["withdrawn", "LOST", "Withdrawn 2024"])
def test_a_withdrawn_copy_changes_only_the_shelflist_card(status):
    june = MATILDA.replace(",\n", f",{status}\n") + SECOND_COPY + HOBBIT.replace(",\n", f",{status}\n")
    assert new_cards(june, MATILDA + SECOND_COPY) == ["shelflist"]
    assert new_labels(june, MATILDA + SECOND_COPY) == []
    assert new_labels(june, ALMANAC) == ["spine c. 2", "barcode 102"]


@pytest.mark.parametrize("status", ["On loan", "Not lost", "Lost and found"])
def test_any_other_status_keeps_the_book(status):
    assert len(list(books(HOBBIT.replace(",\n", f",{status}\n")))) == 1


def test_a_deleted_record_gets_no_cards_or_labels_and_is_not_at_the_desk():
    messages = []
    assert renderer.render_cards(renderer.read(DELETED), report=messages.append).text() == ""
    assert renderer.render_labels(renderer.read(DELETED), report=messages.append).text() == ""
    assert [message.kind for message in messages] == ["withdrawn", "withdrawn"]
    read = desk_books.read_file(renderer.Renderer(), DELETED, 10_000)
    assert (read["books"], [note["kind"] for note in read["notes"]]) == ([], ["withdrawn"])


def test_a_long_title_is_cut_to_one_line_of_a_barcode_label():
    row = MATILDA.replace("Matilda", "Matilda and the very long tale of all the books that she had read")
    [label] = printed(renderer.render_labels(books(row), label="barcode"), "labels")
    assert re.fullmatch(r"F DAH\|Matilda and [a-z ]+\.\.\.\|101", "|".join(label["lines"]))


def test_a_title_that_no_font_can_print_stays_off_a_barcode_label():
    [label] = printed(
        renderer.render_labels(books(MATILDA.replace("da,", "\u0378,")), label="barcode"), "labels"
    )
    assert label["lines"] == ["F DAH", "101"]


def test_a_pocket_label_names_an_editor_without_the_relator():
    edited = record("100 1# $aMoor, Ann,$d1950-$eeditor.\n245 10 $aTides.")
    [label] = printed(renderer.render_labels(edited, label="pocket"), "labels")
    assert label["lines"] == ["Moor, Ann, 1950-", "Tides"]


def test_a_spreadsheets_user_is_not_told_of_field_852():
    [book] = books(HOBBIT)
    as_the_desk_has_it = packing.unpacked(packing.packed(book), 1)
    messages = []
    renderer.render_labels([book, as_the_desk_has_it], label="barcode", report=messages.append).text()
    assert [(message.kind, message.tag) for message in messages] == [("no-barcode", None)] * 2


def test_the_desks_list_and_its_count_give_the_same_fingerprints():
    engine, records = renderer.Renderer(), list(books(MATILDA + SECOND_COPY))
    [listed] = desk_books.summarise_books(engine, records)
    products = engine.cards((), set="full"), engine.labels((), label="spine,pocket,barcode")
    parts = [part for product in products for part in jobs.count_parts(product, records)[0]["parts"]]
    assert [(part["kind"], part["fingerprint"], part["print"]) for part in parts] == [
        (piece["kind"], piece["fingerprint"], piece["released"]) for piece in listed["pieces"]
    ]
    assert [piece["heading"] for piece in listed["pieces"][:4]] == [
        "Dahl, Roald.",
        "F DAH",
        "Matilda.",
        "F DAH",
    ]


def test_the_keys_and_fingerprints_that_browsers_store_never_change():
    [listed] = desk_books.summarise_books(renderer.Renderer(), list(books(MATILDA)))
    assert (
        " ".join(listed["keys"])
        == "5asZOcmGfXqH -O2j84DnQ74o GGL57NykgIto Rht-14Gp7XcO xwSL8Z6RhuPm U8yBaiVT9NDV"
    )
    assert (
        " ".join(piece["fingerprint"] for piece in listed["pieces"])
        == "MxrVslsnZJK_ G0KGDT0AexgJ PJqVYZHBemHP D2w3gV8dzDiK xQnJJfq0jyHD YiA_S__miKe2"
    )


def addresses(folder, records):
    """Write a website, and return each record's page by its title."""
    renderer.render_display(records).write(f"{folder}/", search=False)
    pages = folder.glob("record-*.html")
    return {re.search("<title>(.*?)</title>", page.read_text("utf-8"))[1]: page.name for page in pages}


def test_a_web_address_stays_with_its_book(tmp_path):
    before = addresses(tmp_path, books(ALMANAC + HOBBIT + MATILDA + SECOND_COPY))
    june = SECOND_COPY + MATILDA.replace(",\n", ",lost\n") + HOBBIT + ALMANAC.replace(",\n", ",withdrawn\n")
    del before["Fen almanac"]
    assert addresses(tmp_path, books(june)) == before
    assert before["Matilda"] == "record-b_46e1f12581db.html"


def test_kohas_number_names_a_page_but_never_takes_the_address_of_an_001(tmp_path):
    numbered = record("001 7\n245 00 $aReeds.")
    before = addresses(tmp_path, [record("245 00 $aTids.\n999 ## $c7$d7"), numbered])
    after = addresses(tmp_path, [numbered, record("245 00 $aNeap tides.\n999 ## $c7$d7")])
    assert after == {"Reeds": "record-7.html", "Neap tides": before["Tids"]}
