"""A statement's text, built from spans."""

import re

from support import on_card

from renderer.describing.passage import Passage, Referent, cut_into_spans


def heading(*levels):
    passage = Passage()
    for number, level in enumerate(levels):
        passage.add("--" * bool(number), "punctuation")
        passage.add_value(level)
        passage.refer(passage.values(number, number), Referent("subject", passage.text))
    return passage


def test_each_part_of_a_heading_keeps_its_link_inside_a_longer_passage():
    whole = Passage()
    whole.add("See:", "constant")
    whole.add(" ")
    whole.extend(heading("Tides", "England"))
    whole.link(lambda referent: f"/{referent.heading}")
    assert tuple(cut_into_spans(whole.text, whole.span_ranges())) == (
        *(("constant", "See:", ""), ("data", " ", ""), ("link", "Tides", "/Tides")),
        *(("punctuation", "--", ""), ("link", "England", "/Tides--England")),
    )


def test_a_referent_with_no_address_is_plain_text():
    passage = heading("Tides")
    passage.link(lambda referent: "")
    assert cut_into_spans(passage.text, passage.span_ranges()) == [("data", "Tides", "")]


def test_the_items_of_a_list_keep_their_spans():
    passage = Passage()
    passage.add("Ebb -- Flood")
    passage.add(" / ", "punctuation")
    passage.add_value("Ann Moor", "/moor")
    assert [tuple(cut_into_spans(*item)) for item in passage.items(re.compile(" -- "))] == [
        (("data", "Ebb", ""),),
        (("data", "Flood", ""), ("punctuation", " / ", ""), ("link", "Ann Moor", "/moor")),
    ]


def test_a_passage_continues_with_the_numbered_subfields_of_another():
    passage = heading("Tides", "England")
    passage.add("--", "punctuation")
    passage.continue_with(heading("History", "Maps"))
    assert passage.text_of_values(2, 3) == "History--Maps"
    assert [start for start, *_ in passage.span_ranges()] == [5, 14, 23]


def test_a_field_that_is_joined_in_pieces_is_punctuated_throughout():
    [tracing] = on_card("650 #0 $aTides" + "$xHistory." * 9000)
    assert tracing == "1. Tides" + "--History" * 9000 + "."
