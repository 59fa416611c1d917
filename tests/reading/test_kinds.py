import json

import pymarc
import pytest
from reading.writers import LEADER, book, iso2709, json_record, raw_iso2709, read, xml_record

from renderer.reading import kind_of

UKMARC = [
    ("001", "u1"),
    ("100", "10", [("a", "Austen"), ("h", "Jane")]),
    ("245", "10", [("a", "Emma")]),
    ("260", "00", [("a", "London"), ("b", "Dent")]),
]
UKMARC_LEADER = "00000nam  2200000   45  "
UNIMARC = [
    ("001", "f1"),
    ("100", "  ", [("a", "19990101d1857    m  y0frey50      ba")]),
    ("200", "1 ", [("a", "Madame Bovary")]),
]
DANMARC = raw_iso2709(
    [("001", b"000\x1fa123\x1ffa"), ("245", b"000\x1faEventyr")], "00000nam0 3200000   45  "
)


def of_type(code):
    return iso2709(book(), LEADER[:6] + code + LEADER[7:])


@pytest.mark.parametrize(
    ("data", "kind", "severity", "words"),
    [
        (of_type("z"), "authority", "error", "authority record"),
        (of_type("y"), "holdings", "notice", "holdings records"),
        (of_type("w"), "classification", "error", "classification record"),
        (iso2709(UNIMARC), "unimarc", "error", "UNIMARC"),
        (xml_record(UNIMARC), "unimarc", "error", "UNIMARC"),
        (xml_record(book()).replace("<record>", '<record format="danMARC2">'), "danmarc", "error", "danMARC"),
        (DANMARC, "danmarc", "error", "danMARC"),
        ("245 00 *aEventyr*eH.C. Andersen", "danmarc", "error", "danMARC"),
    ],
)
def test_other_kinds_are_named(data, kind, severity, words):
    records, [message] = read(data)
    assert (records, message.kind, message.severity) == ([], kind, severity)
    assert words in message.text


@pytest.mark.parametrize(
    "data", [iso2709(UKMARC, UKMARC_LEADER), xml_record(UKMARC), json.dumps(json_record(UKMARC))]
)
def test_ukmarc_in_any_format(data):
    [record], messages = read(data)
    assert (record.dialect, kind_of(record), messages) == ("ukmarc", "ukmarc", [])


@pytest.mark.parametrize(
    "fields",
    [
        book(),
        [("245", "00", [("a", "Punch")])],
        [("245", "00", [("a", "Punch")]), ("260", "00", [("a", "London :"), ("b", "Dent")])],
    ],
)
def test_a_leader_alone_does_not_make_ukmarc(fields):
    assert read(iso2709(fields, LEADER[:-1] + " "))[0][0].dialect == "marc21"


def test_ukmarc_character_set():
    data = raw_iso2709(
        [("100", b"10\x1faBront\xe8e\x1fhAnne"), ("245", b"10\x1fa|Sonata in F`?")], UKMARC_LEADER
    )
    [record], messages = read(data)
    assert (record["100"]["a"], record["245"]["a"], messages) == ("Bronte\u0308", "¿Sonata in F♯?", [])


@pytest.mark.parametrize(
    ("data", "kind"),
    [
        (iso2709(book()), "marc21"),
        (iso2709(UKMARC), "ukmarc"),
        (iso2709(UNIMARC), "unimarc"),
        (of_type("z"), "authority"),
    ],
)
def test_kind_of_a_record_from_pymarc(data, kind):
    assert kind_of(pymarc.Record(data)) == kind
