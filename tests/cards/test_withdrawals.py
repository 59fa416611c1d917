"""The list of cards to pull."""

import json
import re
from collections import Counter

import pytest
from click.testing import CliRunner

import renderer
from renderer.cli.commands import command

MAKER = renderer.Renderer()
HEADINGS = "Title,Author,Subjects,Call number,Barcode\n"
GARDEN = "The garden,Fay Burnett,Gardens,FIC BUR,1\n"
SECOND_COPY = GARDEN.replace(",1\n", ",2\n")
TIDES = "Neaps,Ann Quil,Tides,551 QUI,3\n"
REEDS = "Reeds,Tom Reed,Fens,584 REE,4\n"
MAY = GARDEN + SECOND_COPY + TIDES + REEDS


def books(rows):
    return MAKER.read((HEADINGS + rows).encode(), report=lambda message: None)


def pulled(now, then, **options):
    """Return the lines after the title, with a bar between columns."""
    lines = MAKER.withdrawals(now, since=then, **options).text().splitlines()[1:]
    return [re.sub("  +", " | ", line.strip().removeprefix("[ ] ")) for line in lines if line]


def test_a_missing_book_has_all_its_cards_pulled_in_filing_order():
    assert pulled(books(MAY.replace(REEDS, "")), books(MAY)) == [
        "Catalogue",
        "FENS. | Reed, Tom | Reeds | 584 REE | book gone",
        "Reed, Tom. | Reed, Tom | Reeds | 584 REE | book gone",
        "Reeds. | Reed, Tom | Reeds | 584 REE | book gone",
        "Shelflist",
        "584 REE | Reed, Tom | Reeds | 584 REE | book gone",
    ]


def test_a_corrected_heading_is_listed_as_the_old_card_has_it():
    lines = pulled(books(MAY.replace("Quil", "Quill")), books(MAY), set="main")
    assert lines == ["Catalogue", "Quil, Ann. | Quil, Ann | Neaps | 551 QUI | card replaced"]


def test_a_withdrawn_copy_replaces_only_the_shelflist_card():
    lines = pulled(books(MAY.replace(SECOND_COPY, "")), books(MAY))
    assert lines == ["Shelflist", "FIC BUR | Burnett, Fay | The garden | FIC BUR | card replaced"]


def test_a_card_with_no_successor_is_not_called_replaced():
    lines = pulled(books(MAY.replace("Fens", "")), books(MAY), set="subject")
    assert lines[1:] == ["FENS. | Reed, Tom | Reeds | 584 REE | card not needed"]


def test_rows_in_another_order_change_nothing():
    assert pulled(books(REEDS + TIDES + GARDEN + SECOND_COPY), books(MAY)) == ["There is nothing to list."]


def test_pulling_and_filing_gives_the_drawer_of_the_new_file():
    june = GARDEN + TIDES.replace("Quil", "Quill") + "Moths,Jo Moor,Moths,595 MOO,5\n"

    def cards(records, **options):
        lines = MAKER.cards(records, set="full", **options).json().splitlines()
        return Counter(str(card["lines"]) for line in lines for card in json.loads(line)["cards"])

    wrong = cards(books(MAY)) - cards(books(june))
    assert sum("|" in line for line in pulled(books(june), books(MAY))) == wrong.total() == 9
    assert cards(books(MAY)) - wrong + cards(books(june), except_=books(MAY)) == cards(books(june))


def test_a_deleted_record_is_gone_only_once():
    kept, deleted = (
        f"LDR 00000{status}am a2200000 a 4500\n001 7\n245 00 $aTides.".encode() for status in "nd"
    )
    assert pulled(MAKER.read(deleted), MAKER.read(kept), set="main")[1:] == ["Tides | Tides | book gone"]
    assert pulled(MAKER.read(deleted), MAKER.read(deleted)) == ["There is nothing to list."]


def test_a_divided_catalogue_is_listed_drawer_by_drawer():
    lines = pulled(books(GARDEN + TIDES), books(MAY), catalogue="divided", only="Reeds")
    assert lines[::2] == ["Authors", "Titles", "Subjects", "Shelflist"]


def test_references_are_pulled_like_other_cards():
    references = b"Heading,See,See also\nMarshes,Fens,\nWater,,Fens; Tides\nYards,Gardens,\n"
    assert pulled(books(MAY.replace(REEDS, "")), books(MAY), set="reference", references=references)[1:] == [
        "MARSHES | see Fens | card not needed",
        "WATER | see also Fens; Tides | card replaced",
    ]


def test_a_partial_file_gets_a_warning():
    messages = []
    pulled(books(REEDS), books(MAY), report=messages.append)
    assert [message.text[:38] for message in messages if message.kind == "most-books-gone"] == [
        "2 of the earlier file's 3 books are go"
    ]


def test_a_damaged_record_gets_a_warning():
    first, second, third = (record.as_marc() for record in books(MAY))
    messages = []
    pulled(MAKER.read(first + second + third[:30]), books(MAY), report=messages.append)
    assert "unread-seems-gone" in [message.kind for message in messages]


@pytest.mark.parametrize("which", ["now", "then"])
def test_a_file_that_cannot_be_read_gives_no_list(tmp_path, which):
    (tmp_path / "other.pdf").write_bytes(b"%PDF-1.7\n\x00\x01")
    files = {"now": books(MAY), "then": books(MAY)}
    files[which] = MAKER.read((HEADINGS + REEDS).encode(), tmp_path / "other.pdf")
    with pytest.raises(renderer.InputError, match=r"other\.pdf"):
        pulled(**files, report=lambda message: None)


def test_the_command(tmp_path):
    may, june, out = (tmp_path / name for name in ("may.csv", "june.csv", "pull.html"))
    may.write_text(HEADINGS + MAY)
    june.write_text(HEADINGS + MAY.replace(REEDS, ""))
    arguments = ["withdrawals", str(june), "--since", str(may), "--set", "main,title", "-o", str(out)]
    assert CliRunner().invoke(command, arguments, standalone_mode=False).return_value == 0
    assert out.read_text(encoding="utf-8").count("book gone") == 2
