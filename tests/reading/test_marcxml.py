import re
from xml.sax.saxutils import escape

import pytest
from reading.writers import book, collection, kinds, numbers, plain, read, xml_record

from renderer.messages import InputError

RECORD = xml_record(book())
FIRST, LAST = xml_record(book("first")), xml_record(book("last"))


def oai(*records):
    return f"<OAI-PMH><ListRecords>{''.join(records)}</ListRecords></OAI-PMH>"


def sru(data):
    return f"<zs:searchRetrieveResponse><zs:records><zs:record><zs:recordData>{data}</zs:recordData></zs:record></zs:records></zs:searchRetrieveResponse>"


WRAPPED = {
    "alone": RECORD,
    "prefixed": re.sub("<(/?)", r"<\1marc:", collection(RECORD)),
    "oai": oai(f"<record><header/><metadata>{RECORD}</metadata></record>"),
    "sru": sru(RECORD),
    "sru-string": sru(escape(f'<?xml version="1.0"?>{RECORD}')),
    "sru-cdata": sru(f"<![CDATA[{RECORD}]]>"),
    "another-in-a-comment": collection(f"<!-- {FIRST} -->", RECORD),
    "doctype": f'<!DOCTYPE collection SYSTEM "absent.dtd">{collection(RECORD)}',
    "under-a-title": f"Accessions\n{collection(RECORD)}",
}


@pytest.mark.parametrize("wrapper", WRAPPED)
def test_wrappers(wrapper):
    [record], messages = read(WRAPPED[wrapper])
    assert (plain(record), messages) == (book(), [])


@pytest.mark.parametrize("metadata", ["", f"<metadata>{FIRST}</metadata>"])
def test_deleted_oai_record(metadata):
    deleted = f'<record><header status="deleted"><identifier>oai:7</identifier></header>{metadata}</record>'
    records, [notice] = read(oai(deleted, f"<record><header/><metadata>{RECORD}</metadata></record>"))
    assert numbers(records) == ["b1"]
    assert (notice.severity, notice.kind, notice.place.id) == ("notice", "deleted", "oai:7")


BROKEN = {
    "bare-ampersand": (RECORD.replace("Walden", "R & D"), "xml"),
    "undefined-entity": (RECORD.replace("Walden", "&walden;"), "xml"),
    "mismatched-tag": (RECORD.replace("</subfield>", "", 1), "xml"),
    "no-end-tag": (RECORD.replace("</record>", ""), "truncated"),
    "no-start-tag": (RECORD.replace("<record>", ""), "xml"),
    "unclosed-comment": (RECORD.replace("Walden", "<!-- Walden"), "truncated"),
    "empty": ("<record/>\n", "not-marc"),
    "dublin-core": ("<record><title>Walden</title></record>\n", "not-marc"),
}


@pytest.mark.parametrize("defect", BROKEN)
def test_one_broken_record(defect):
    text, kind = BROKEN[defect]
    records, [error] = read(collection(FIRST, text, LAST))
    assert numbers(records) == ["first", "last"]
    assert (error.severity, error.kind, error.place.number, error.place.line) == ("error", kind, 2, 3)


MENDED = {
    "control-character": (RECORD.replace("Walden", "Wal\x01den"), "control-characters"),
    "control-reference": (RECORD.replace("Walden", "Wal&#27;den"), "control-characters"),
    "missing-indicator": (RECORD.replace(' ind2=" "', ""), "indicators"),
    "short-leader": (RECORD.replace("nam a22", "nam 22"), "leader"),
    "no-leader": (re.sub("<leader>.*</leader>", "", RECORD), "leader"),
    "no-tag": (RECORD.replace(' tag="100"', ""), "bad-tag"),
    "text-outside-a-subfield": (
        RECORD.replace('<subfield code="d">', 'x<subfield code="d">'),
        "no-subfield-code",
    ),
}


@pytest.mark.parametrize("defect", MENDED)
def test_mended(defect):
    text, kind = MENDED[defect]
    [record], messages = read(text)
    assert kinds(messages) == [kind]
    assert record["245"]["a"].replace("\x7f", "") == "Walden."
    assert record.leader[6:8] + record.leader[18] == "ama"


def test_truncated_last_record():
    records, [error] = read(collection(FIRST, RECORD)[:-60])
    assert (numbers(records), error.kind, error.place.id) == (["first"], "truncated", "b1")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f'<!DOCTYPE c [<!ENTITY a "b">]>{RECORD}', "declares entities"),
        (
            '<OAI-PMH><error code="badArgument">No such set</error></OAI-PMH>',
            "OAI-PMH server .* badArgument No such set",
        ),
        (
            "<r><diagnostics><d:diagnostic><d:message>Bad query</d:message></d:diagnostic></diagnostics></r>",
            "SRU server .* Bad query",
        ),
        ("<mods><title>Walden</title></mods>", "a <mods>, holds no MARC records"),
        (f"<collection>{RECORD}", "cut short after record 1"),
    ],
)
def test_refused(text, message):
    with pytest.raises(InputError, match=message):
        read(text)
