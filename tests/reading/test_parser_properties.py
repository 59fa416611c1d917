"""What holds for every input of each parser: no record or word is lost, and only our own errors are raised."""

import gzip
import io
import json
import re
import tarfile
import unicodedata
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pymarc.marc8_mapping import CODESETS
from reading.writers import (
    FILES,
    LEADER,
    book,
    collection,
    iso2709,
    json_line,
    json_record,
    mrk,
    plain,
    read,
    xml_record,
)

from renderer.messages import InputError
from renderer.reading import parse, raw_records
from renderer.reading.encodings import marc8, mnemonics

# Text that means something to one of the parsers, and must still be read as data.
SYNTAX = [
    *["<record>", "</record>", "<!--", "-->", "<![CDATA[", "]]>", "&amp;", "&#x1F;", "{", "}", "[", "]"],
    *['"', "\\", '"fields":', '"content":', "$a"],
    *["{esc}", "{acute}", '{"leader":"', "=LDR", "é", "Мир", "中国", "𝔸", LEADER],
]
words = st.text("abcXYZ019", min_size=1, max_size=6)
texts = st.lists(words | st.sampled_from(SYNTAX), min_size=1, max_size=4).map(" ".join)
subfields = st.lists(st.tuples(st.sampled_from("abcz0"), texts), min_size=1, max_size=3)
fields = st.tuples(
    st.sampled_from(["100", "245", "500", "650", "952"]), st.sampled_from(["1 ", " 0"]), subfields
)
batches = st.lists(st.lists(fields, min_size=1, max_size=3), min_size=1, max_size=3).map(
    lambda records: [[("001", f"n{number}"), *record] for number, record in enumerate(records)]
)
formats = st.sampled_from(["iso2709", "marcxml", "json-lines", "json-array", "mrk"])
splinters = st.binary(max_size=3) | st.sampled_from(
    [
        *(bytes([byte]) for byte in b'\x00\x1b\x1d\x1e\x1f\n <>&"{}[]:,-09\\\xb2\xe2\xff'),
        *(text.encode() for text in SYNTAX),
        *(b"\x1b$1", b"\\ud800", b"&#xD800;", b"{U+D800}", b"null", b"99999"),
    ]
)
edits = st.lists(
    st.tuples(st.integers(0, 9999), st.sampled_from([0, 1, 1, 2, 12, 60]), splinters), min_size=1, max_size=4
)


def damaged(data, edits):
    """Replace some bytes at each position by others."""
    for position, removed, inserted in edits:
        position = position * 7919 % (len(data) + 1)  # spreads the small numbers that Hypothesis prefers
        data = data[:position] + inserted + data[position + removed :]
    return data


def outcome(data, **options):
    """Return the records and the complaints. Any exception but InputError fails the test."""
    records, complaints = [], []
    try:
        for raw_record in raw_records(io.BytesIO(data), "in", **options):
            record, messages = parse(raw_record)
            assert record is not None or messages
            if record is not None:
                records.append(plain(record))
            complaints += map(str, messages)
    except InputError as error:
        complaints.append(str(error))
    return records, complaints


@given(batches, formats)
def test_every_record_and_word_is_read_back(written, format):
    assert outcome(FILES[format](written)) == (written, [])


@given(batches, formats, edits)
def test_damage_gives_records_or_a_message_that_names_a_cause(written, format, edits):
    records, complaints = outcome(damaged(FILES[format](written), edits))
    assert records or complaints
    assert not any("cannot be read:" in complaint for complaint in complaints)


@given(batches, st.sampled_from(["iso2709", "marcxml", "json-lines"]), edits)
def test_damage_to_one_record_does_not_lose_its_neighbours_in_silence(written, format, edits):
    first, last = book("first"), book("last")
    if format == "marcxml":
        parts = [xml_record(each).encode() for each in (first, written[0], last)]
    else:
        parts = [FILES[format]([each]) for each in (first, written[0], last)]
    records, complaints = outcome(parts[0] + damaged(parts[1], edits) + parts[2])
    assert records[0] == first
    assert records[-1] == last or complaints


@given(batches, st.sampled_from(["iso2709", "marcxml", "json-lines", "json-array"]), st.integers(1, 400))
def test_a_file_that_is_cut_short_says_so(written, format, missing):
    whole = FILES[format]([book("first"), *written])
    data = whole[:-missing]
    records, complaints = outcome(data)
    ends_between_records = format in ("iso2709", "json-lines") and any(
        data.rstrip() == FILES[format]([book("first"), *written[:count]]).rstrip() for count in range(3)
    )
    assert complaints or ends_between_records or records == [book("first"), *written]


@given(batches, st.data())
def test_iso2709_with_wrong_lengths_and_offsets_is_read_whole(written, data):
    record = bytearray(iso2709(written[0]))
    entries = range(24, record.index(b"\x1e"), 12)
    digits = [*range(5), *range(12, 17), *(entry + at for entry in entries for at in range(3, 12))]
    for position in data.draw(st.lists(st.sampled_from(digits), min_size=1, max_size=3)):
        record[position] = data.draw(st.sampled_from(b"0123456789"))
    records, _ = outcome(iso2709(book("first")) + record + iso2709(book("last")))
    assert records == [book("first"), written[0], book("last")]


@given(st.lists(splinters).map(b"".join), words)
def test_marc8_decodes_any_bytes_and_starts_afresh_in_each_subfield(noise, word):
    assert marc8.decode(noise + b"\x1f" + word.encode()).endswith(f"\x1f{word}")


@given(st.sampled_from(b"234NQS"), st.data())
def test_marc8_keeps_every_letter_of_another_script(charset, data):
    letters = sorted(
        (code & 0x7F, chr(point))
        for code, (point, is_diacritic) in CODESETS[charset].items()
        if not is_diacritic
    )
    codes, expected = zip(*data.draw(st.lists(st.sampled_from(letters), min_size=1)), strict=True)
    assert marc8.decode(b"a\x1b(%c%s\x1b(Bz" % (charset, bytes(codes))) == f"a{''.join(expected)}z"


@given(st.lists(words | st.sampled_from([chr(code) for code in range(0xE0, 0xFF)] + [" "])).map("".join))
def test_marc8_diacritics_displace_no_letter(text):
    decoded = marc8.decode(text.encode("latin-1"))
    assert re.sub("[^ -~]", "", decoded) == re.sub("[^ -~]", "", text)
    assert len(decoded) == len(text)


names = st.sampled_from(
    ["acute", "esc", "dollar", "Scommab", "U+D800", "U+00E9", "E2", "1B", "cyril", "nosuch"]
)


@given(st.lists(st.tuples(names | st.text("ABEUabc+0189", max_size=7), words)))
def test_mnemonics_leave_the_words_between_them(pairs):
    text = "".join(f"{{{name}}} {word} " for name, word in pairs)
    expanded = "".join(c for c in mnemonics.expanded(text) if not unicodedata.combining(c))
    assert all(f" {word} " in expanded for _, word in pairs)


@given(
    st.lists(names.map("{{{}}}".format) | st.sampled_from([*"($1N,-)", "é", "{", "}"]) | words).map("".join)
)
def test_no_run_of_mnemonics_loses_a_record(text):
    records, _ = read(mrk(book()).replace("Walden.", f"Walden {text}"))
    assert [record["245"]["a"][:6] for record in records] == ["Walden"]


ENVELOPES = [
    "{}",
    "<!-- <record> -->{}",
    "<record><header><identifier>a</identifier></header><metadata>{}</metadata></record>",
    "<zs:record><zs:recordData>{}</zs:recordData></zs:record>",
]


@given(batches, st.sampled_from(ENVELOPES), st.sampled_from(["", "marc:"]), st.integers(0, 300))
def test_marcxml_is_found_in_any_envelope_and_across_chunks(written, envelope, prefix, before_boundary):
    records = [re.sub("<(/?)", rf"<\1{prefix}", xml_record(each)) for each in written]
    padding = " " * (2**16 - 60 - before_boundary)
    assert outcome(collection(padding, *map(envelope.format, records)).encode()) == (written, [])


json_keys = st.sampled_from(
    ["leader", "fields", "subfields", "ind1", "245", "001", "a", "", "content", "anies"]
)
json_values = st.recursive(
    st.none() | st.booleans() | st.integers() | texts,
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(json_keys, inner, max_size=3),
    max_leaves=8,
)


@given(json_values, st.sampled_from(["record", "field", "content", "subfield"]))
def test_json_of_any_shape_is_read_or_refused_and_the_next_record_follows(value, level):
    record = json_record(book("odd"))
    if level == "record":
        record = {"record": value}
    elif level == "field":
        record["fields"].append(value)
    elif level == "content":
        record["fields"].append({"500": value})
    else:
        record["fields"][-1]["245"]["subfields"].append(value)
    records, complaints = outcome(
        f"{json_line(book())}{json.dumps(record)}\n{json_line(book('last'))}".encode()
    )
    assert (records[0], records[-1]) == (book(), book("last"))
    assert len(records) > 2 or complaints


def zipped(files):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        for number, data in enumerate(files):
            archive.writestr(zipfile.ZipInfo(f"books/{number}"), data, zipfile.ZIP_DEFLATED)
    return output.getvalue()


def tarred(files):
    output = io.BytesIO()
    with tarfile.open(fileobj=output, mode="w") as archive:
        for number, data in enumerate(files):
            entry = tarfile.TarInfo(f"books/{number}")
            entry.size = len(data)
            archive.addfile(entry, io.BytesIO(data))
        size = output.tell()
    return output.getvalue()[: size + 1024]


def gzipped(files):
    return b"".join(gzip.compress(data, mtime=0) for data in files)


packers = st.sampled_from([zipped, tarred, gzipped, lambda files: gzipped([tarred(files)])])


@given(batches, packers)
def test_every_record_in_an_archive_is_read(written, pack):
    assert outcome(pack([iso2709(each) for each in written])) == (written, [])


@given(batches, packers, edits)
def test_a_damaged_archive_loses_no_record_in_silence(written, pack, edits):
    records, complaints = outcome(damaged(pack([iso2709(each) for each in written]), edits), max_bytes=2**20)
    assert complaints or len(records) == len(written)


@given(batches, packers, st.integers(1, 3000))
def test_an_archive_that_is_cut_short_loses_no_record_in_silence(written, pack, missing):
    files = [iso2709(each) for each in written]
    data = pack(files)[:-missing]
    records, complaints = outcome(data)
    is_whole_gzip = data in (gzipped(files[:1]), gzipped(files[:2]))
    assert complaints or records == written or is_whole_gzip


@pytest.mark.parametrize("rest", [b"", b"books/1", b"x" * 512], ids=["missing", "cut", "damaged"])
def test_a_tar_archive_with_a_bad_second_header_says_so(rest):
    records, [complaint] = outcome(tarred([iso2709(book())] * 2)[:1024] + rest)
    assert records == [book()]
    assert complaint.startswith("in: the tar archive is damaged or cut short")
