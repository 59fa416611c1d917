"""Titles that have the same words: one serial shows once, and two serials can be told apart."""

from serial_records import arrows, history, serial, to

import renderer


def test_two_formats_show_once_though_a_wrong_link_puts_a_title_between_them():
    records = [
        serial(1, "Ebb", "20012005", to("776 08", 2), to("785 00", 3)),
        serial(2, "Ebb", "20012005"),
        serial(3, "Flow", "20062010", to("785 00", 2)),
    ]
    for present in records[0], records[2]:
        found = history(present, records)
        assert [title["title"] for title in found["titles"]] == ["Ebb", "Flow"]
        assert arrows(present, records) == ["Ebb>Flow"]


def test_a_title_that_was_resumed_stays_apart_despite_a_776():
    records = [
        serial(1, "Ebb", "20012005", to("776 08", 2), to("785 00", 3)),
        serial(2, "Ebb", "20112015"),
        serial(3, "Flow", "20062010", to("785 00", 2)),
    ]
    assert arrows(records[2], records) == ["Ebb>Flow", "Flow>Ebb"]


def test_a_776_may_stop_at_a_mark_of_omission():
    records = [
        serial(1, "Report ... session", "20012005", "776 08 $tReport$w(OCoLC)9", to("785 00", 2)),
        serial(2, "Flow", "20062010", "780 00 $tReport$w(OCoLC)9"),
    ]
    assert arrows(records[1], records) == ["Report ... session>Flow"]


def test_two_serials_that_are_cited_alike_show_their_numbers():
    records = [
        serial(1, "Nets", "", "780 00 $tPapers$w(OCoLC)8", to("785 00", 3)),
        serial(2, "Boats", "", "780 00 $tPapers$w(OCoLC)9", to("785 00", 3)),
        serial(3, "Fishing", ""),
    ]
    qualifiers = [title["qualifier"] for title in history(records[2], records)["titles"]]
    assert sorted(filter(None, qualifiers)) == ["OCLC record 8", "OCLC record 9"]


def test_a_website_says_that_two_records_disagree(tmp_path):
    records = [serial(1, "Ebb", "20012005", to("785 00", 2)), serial(2, "Flow", "20062010", to("785 00", 1))]
    renderer.Renderer().display(records).write(f"{tmp_path}/site/", search=False)
    assert "The records disagree" in (tmp_path / "site/record-s2.html").read_text("utf-8")
