import pickle

import pymarc
import pytest
from reading.writers import book, iso2709, kinds, numbers, plain, raw_iso2709, read

FIELDS = book(title="Fables à relire.")
SOUND = iso2709(FIELDS)
FIRST, LAST = iso2709(book("first")), iso2709(book("last"))
BASE = SOUND.index(b"\x1e") + 1

MENDED = {
    "length-too-short": (b"00050" + SOUND[5:], {"record-length"}),
    "length-too-long": (b"00999" + SOUND[5:], {"record-length"}),
    "length-of-two-records": (b"%05d" % len(SOUND + LAST) + SOUND[5:], {"record-length"}),
    "length-not-a-number": (b"?????" + SOUND[5:], {"record-length"}),
    "lengths-in-characters": (
        iso2709(FIELDS, measure=lambda body: len(body.decode())),
        {"record-length", "directory"},
    ),
    "wrong-offset": (SOUND[:43] + b"00009" + SOUND[48:], {"directory"}),
    "offset-not-a-number": (SOUND[:43] + b"     " + SOUND[48:], {"directory"}),
    "wrong-base-address": (SOUND[:12] + b"00000" + SOUND[17:], {"base-address"}),
    "newline-before": (b"\r\n" + SOUND, {"padding"}),
    "nulls-before": (b"\0" * 3000 + SOUND, {"padding"}),
    "no-record-terminator": (SOUND[:-1], {"terminator"}),
    "no-field-terminator": (SOUND.replace(b"b1\x1e", b"b1 "), {"terminator"}),
    "short-leader": (SOUND[:8] + SOUND[9:], {"leader", "record-length"}),
    "long-leader": (SOUND[:24] + b"0" + SOUND[24:], {"leader", "record-length"}),
}


@pytest.mark.parametrize("defect", MENDED)
def test_mended(defect):
    data, warnings = MENDED[defect]
    records, messages = read(FIRST + data + LAST)
    assert [number.strip() for number in numbers(records)] == ["first", "b1", "last"]
    assert plain(records[1])[1:] == FIELDS[1:]
    assert records[1].leader[6:8] + records[1].leader[18] == "ama"
    assert set(kinds(messages)) == warnings
    assert {(message.severity, message.place.number, message.place.id) for message in messages} == {
        ("warning", 2, "b1")
    }


LOST = {
    "cut-in-the-data": (SOUND[:-12], "truncated"),
    "cut-in-the-directory": (SOUND[:40] + b"\n", "truncated"),
    "rubbish": (b"this is not a record\x1d", "directory"),
    "field-missing-from-the-data": (SOUND[:BASE] + SOUND[BASE + 3 :], "directory"),
}


@pytest.mark.parametrize("defect", LOST)
def test_a_lost_record_is_named_and_the_next_is_read(defect):
    data, kind = LOST[defect]
    records, [error] = read(FIRST + data + LAST)
    assert numbers(records) == ["first", "last"]
    assert (error.severity, error.kind, error.place.number, error.place.offset) == (
        "error",
        kind,
        2,
        len(FIRST),
    )


def test_truncated_last_record():
    records, [error] = read(FIRST + SOUND[:-12])
    assert numbers(records) == ["first"]
    assert (
        str(error)
        == f"in, record 2 (001 b1), byte {len(FIRST)}: the record is cut short after 2 of its 3 fields"
    )


def test_a_last_newline_is_no_damage():
    assert read(SOUND + b"\r\n\x1a")[1] == []


def test_fields_stored_out_of_order():
    data = SOUND[:36] + SOUND[48:60] + SOUND[36:48] + SOUND[60:]
    [record], messages = read(data)
    assert (plain(record), messages) == ([FIELDS[0], FIELDS[2], FIELDS[1]], [])


def test_record_too_long_for_its_leader():
    fields = book() + [("500", "  ", [("a", "x" * 9500)])] * 11
    [record], messages = read(iso2709(fields))
    assert (plain(record), kinds(messages)) == (fields, ["record-length"])


@pytest.mark.parametrize(
    ("body", "indicators", "subfields", "kind"),
    [
        (b"\x1faNote", "  ", [("a", "Note")], "indicators"),
        (b"1\x1faNote", "1 ", [("a", "Note")], "indicators"),
        (b"1 Note\x1fbmore", "1 ", [("a", "Note"), ("b", "more")], "no-subfield-code"),
        ("  \x1faThe \x1fΩ particle".encode(), "  ", [("a", "The Ω particle")], "subfield-code"),
        (b"  \x1faA \x1fHistory", "  ", [("a", "A History")], "subfield-code"),
        (b"  \x1faBell\x07", "  ", [("a", "Bell\x07")], "control-characters"),
        (b"  \x1faone\x1dtwo", "  ", [("a", "one\x1dtwo")], "control-characters"),
        ("  \x1faone\x9btwo".encode(), "  ", [("a", "one\x9btwo")], "control-characters"),
    ],
)
def test_damaged_field(body, indicators, subfields, kind):
    [record], [warning] = read(raw_iso2709([("001", b"b1"), ("500", body)]))
    assert plain(record)[1] == ("500", indicators, subfields)
    assert (warning.kind, warning.tag) == (kind, "500")


def test_the_short_path_builds_what_pymarc_builds():
    [record], _ = read(SOUND)
    for ours, theirs in zip(record.fields, pymarc.Record(SOUND).fields, strict=True):
        assert [getattr(ours, slot, None) for slot in pymarc.Field.__slots__] == [
            getattr(theirs, slot, None) for slot in pymarc.Field.__slots__
        ]
    assert record.as_marc() == SOUND


def test_a_record_survives_pickling():
    [record], _ = read("245.10:1/2$aPart one")
    copy = pickle.loads(pickle.dumps(record))
    assert (copy.place, copy.dialect, copy["245"].level, plain(copy)) == (
        record.place,
        "ukmarc",
        1,
        plain(record),
    )
