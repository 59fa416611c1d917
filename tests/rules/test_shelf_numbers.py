"""A call number is something that a reader can find on a shelf, and `suggest` says what it measured."""

import pytest
from support import record

import renderer

BOOK = "050 00 $aVK6$b.T5\n082 04 $a623.8\n100 1# $aWebb, Ann.\n245 10 $aTides.\n"
ONLINE = "338 ## $aonline resource$bcr\n"


def on_card(typed, role="call-number", chosen=None):
    description = (chosen or renderer.Renderer()).describe(record(typed), purpose="cards")
    return [statement.text for statement in description.statements if statement.role == role]


def suggested(typed_records, folder):
    suggestion = renderer.suggest([record(typed) for typed in typed_records])
    suggestion.write(folder / "suggested.toml")
    return suggestion, renderer.Renderer(folder / "suggested.toml")


@pytest.mark.parametrize(
    ("fields", "numbers"),
    [
        ("852 ## $bNET$h**Follow the link", []),
        ("852 ## $bMain$hWorld Wide Web", []),
        ("852 ## $bMain$hShelved by title", []),
        ("852 ## $bMain$hFIC WEB", ["FIC WEB"]),
        ("852 ## $bMain$hVK6 .T5 (PAID ON 1A02)", ["VK6 .T5"]),
        ("852 ## $bMain$hPicture book", ["Picture book"]),
        ("852 1# $bMain", ["623.8"]),
        (ONLINE, []),
        (ONLINE + "090 ## $aVK7$b.T5", []),
        (ONLINE + "945 ## $lelec$g1", []),
        (ONLINE + "852 ## $bMain$hVK7 .T5$p31234000000017", ["VK7 .T5"]),
        ("945 ## $lmres$aRESERVE 12", ["RESERVE 12"]),
        ("852 ## $bMain$hVK7 .T5$317", ["VK7 .T5 v. 17"]),
        ("852 ## $bMain$hVK7 .T5 v.17$3v. 17", ["VK7 .T5 v.17"]),
    ],
)
def test_the_call_number_on_a_card(fields, numbers):
    assert on_card(BOOK + fields) == numbers


def test_a_range_of_classes_is_no_call_number():
    assert on_card("050 #4 $aRL1-803\n245 00 $aSkin.") == []


def test_a_main_entry_lists_only_a_few_call_numbers():
    copies = "\n".join(f"852 ## $h{letter}1 .T5" for letter in "ABCDEFG")
    assert on_card(BOOK + copies, "note") == ["Call numbers: A1 .T5; B1 .T5; C1 .T5; D1 .T5; ..."]


def test_a_short_item_field_gets_the_notice():
    description = renderer.Renderer().describe(record(BOOK + "977 ## $bmres$cDVD 12"))
    assert [(message.kind, message.tag) for message in description.messages] == [("unread-copies", "977")]


@pytest.mark.parametrize(("own", "notices"), [("092 ## $a623.8 WEB", ["2 of the 3"]), ("", [])])
def test_one_notice_counts_the_class_numbers_of_a_mixed_run(own, notices):
    messages = []
    renderer.Renderer().display(list(map(record, [BOOK, BOOK + own, BOOK])), report=messages.append).text()
    assert [message.text[:10] for message in messages] == notices


def test_a_dewey_library_is_never_given_an_lc_number(tmp_path):
    _, chosen = suggested([BOOK, *(f"{BOOK}092 ## $a62{n}.8 WEB" for n in range(5))], tmp_path)
    assert on_card(BOOK, chosen=chosen) == ["623.8"]
    assert on_card(BOOK + ONLINE, chosen=chosen) == []


def test_the_verdict_counts_and_the_profile_lists_what_is_unread(tmp_path):
    suggestion, _ = suggested([BOOK + "910 ## $aRECON"] * 3 + [BOOK + ONLINE], tmp_path)
    assert "read well" not in suggestion.verdict
    assert "A location: 0 of 4 records. A link, if online: 0 of 1 record." in suggestion.verdict
    assert '# 910, in 3 of 4 records: $a "RECON"' in suggestion.text()


def test_items_with_only_a_location_are_read_and_their_type_is_not(tmp_path):
    pairs = [("STACKS", "NONCIRC"), ("REF", "CIRC")] * 3
    typed = [f"{BOOK}977 ## $k{shelf}$t{kind}" for shelf, kind in pairs]
    suggestion, chosen = suggested(typed, tmp_path)
    assert "A location: 6 of 6 records (0 without this profile)." in suggestion.verdict
    assert [holding.place for holding in chosen.describe(record(typed[0])).holdings] == ["STACKS"]


def test_volumes_with_no_call_number_are_read(tmp_path):
    typed = "245 00 $aTides.\n974 ## $zv.1$rpd\n974 ## $zv.2$rpd"
    _, chosen = suggested([typed] * 4, tmp_path)
    assert [holding.volumes for holding in chosen.describe(record(typed)).holdings] == ["v.1-2"]


def test_a_publication_pattern_is_no_holding():
    assert renderer.suggest(
        [record(BOOK + "891 20 $9853$81$a(year)\n891 40 $9863$81$a1921-")]
    ).changes_nothing


@pytest.mark.parametrize(
    ("extent", "number", "notes"),
    [("90 p.", "VK7 .T5 v.2", []), ("3 v.", "VK7 .T5", ["Library has: v.2."])],
)
def test_the_only_volume_is_in_the_call_number_unless_the_work_has_several(extent, number, notes):
    typed = f"{BOOK}300 ## $a{extent}\n952 ## $aMAIN$oVK7 .T5$hv.2$p31234000000017$yBK"
    assert (on_card(typed), on_card(typed, "note")) == ([number], notes)
