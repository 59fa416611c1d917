"""Whatever is typed or pasted, each record is read, and no word is dropped without a message."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from reading.generated import lost_words, pieced_together, read, text_in, warns
from reading.writers import FILES

PIECES = [*'$|‡ǂ_#\\^.,:;/-=()[]{}"*`>', "\t", "\xa0", "\x1f", "\x0b", "\x0c", "\x1c", "\x85", "\u2028", "²"]
NOTATION = "$a $b $$a |a |c ‡b _a a| $A $6 $5.00 {dollar} {copy} 0 1 10 00 12 1999 245 500 LDR a A the"
PIECES += NOTATION.split()
TAGS = [
    "LDR",
    "000",
    "001",
    "008",
    "010",
    "020",
    "100",
    "245",
    "500",
    "650",
    "780",
    "880",
    "952",
    "CAT",
    "FMT",
]
INDICATORS = [
    "",
    " ",
    "  ",
    " 10",
    " 1",
    " ##",
    "  \\\\",
    "10",
    " 1 0 ",
    ".00",
    ".10:1",
    ": ",
    "\t1\t0\t",
    " | ",
]

texts = pieced_together(PIECES)
tags, indicators = st.sampled_from(TAGS), st.sampled_from(INDICATORS)
LINES = {
    "typed": st.builds("{}{}{}".format, tags, indicators, texts),
    "mrk": st.builds("={}  {}{}".format, tags, st.sampled_from(["", "10", "\\\\", "10$a"]), texts),
    "aleph": st.builds(
        "00000000{} {}{} L {}".format, st.integers(1, 2), tags, st.sampled_from(["  ", "10"]), texts
    ),
}
FIRST_LINES = {"typed": "245 10 $aTides.", "mrk": "=245  10$aTides.", "aleph": "000000001 24510 L $$aTides."}


@pytest.mark.parametrize("format", LINES)
@given(st.data())
def test_no_word_of_any_line_is_dropped_in_silence(format, data):
    text = "\n".join(data.draw(st.lists(LINES[format] | texts, max_size=5)))
    records, messages = read(f"{FIRST_LINES[format]}\n{text}".encode(), format=format)
    assert warns(messages) or not lost_words(text, " ".join(map(text_in, records)))


@given(st.lists(LINES["typed"] | texts, max_size=5), st.sampled_from(["utf-8", "cp1252", "utf-16"]))
def test_any_paste_gives_a_record_or_a_message(lines, encoding):
    records, messages = read("\r\n".join(lines).encode(encoding, "replace"))
    assert records or messages


# Line breaks are left out, since the writers do not escape them.
subfield_values = pieced_together([piece for piece in PIECES if piece.isprintable()]).map(
    "Text {} end".format
)
fields = st.builds(
    lambda start, subfields: (start[:3], start[3:], subfields),
    st.sampled_from(["2461 ", "500  ", "650 0", "7001 ", "7730 ", "952  ", "95210"]),
    st.lists(st.tuples(st.sampled_from("abtx"), subfield_values), min_size=1, max_size=3),
)


@pytest.mark.parametrize("notation", ["oclc", "lc", "sierra", "yaz", "mrk", "aleph"])
@given(st.lists(st.lists(fields, max_size=3), min_size=1, max_size=3))
def test_no_record_or_word_is_lost_whatever_its_subfields_hold(notation, field_lists):
    written = [
        [("001", f"n{number}"), ("245", "00", [("a", "Tides :"), ("b", "a guide.")]), *each]
        for number, each in enumerate(field_lists)
    ]
    records, _ = read(FILES[notation](written))
    assert [record["001"].data for record in records] == [each[0][1] for each in written]
    for record, each in zip(records, field_lists, strict=True):
        assert not lost_words(str(each), text_in(record))
