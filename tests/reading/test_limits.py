import gzip
import io
import sys
import tracemalloc

import pytest
from reading.writers import FILES, book, collection, json_line, kinds, numbers, read, xml_record

from renderer.messages import InputError
from renderer.reading import raw_records

FORMATS = ["iso2709", "marcxml", "json-lines", "mrk", "aleph", "lc"]


class Pipe:
    """Gives some bytes and then repeats others for ever; it cannot seek."""

    def __init__(self, start, repeated):
        self.next, self.repeated = start, repeated * (65536 // len(repeated))

    def read(self, _):
        data, self.next = self.next, self.repeated
        return data


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "the input is empty"),
        (b"\xef\xbb\xbf \r\n", "the input is empty"),
        (gzip.compress(b"", mtime=0), "the input is empty"),
        (b"%PDF-1.7\n", "a PDF"),
        (b"PK\x03\x04", "zip archive"),
        (b"<!DOCTYPE html><html><p>245 00 Walden</p></html>", "an HTML page"),
        (b"title,pages\nWalden,352\n100,200\n", "not MARC"),
        (b"100\t20\t30\n245\t11\t12\n", "not MARC"),
        (b"It was a cold day.\n245 people came to town,\nand went home again.\n", "not MARC"),
        (b'{"title": "Walden"}', "not MARC"),
        (bytes(range(256)) * 9, "not MARC"),
        (gzip.compress(b"245 00 Walden.", mtime=0)[:-9], "gzip data is cut short"),
        (b"\x1f\x8b" + b"x" * 30, "gzip data is damaged"),
    ],
)
def test_not_marc(data, message):
    with pytest.raises(InputError, match=f"^in: .*{message}"):
        read(data)


@pytest.mark.parametrize("format", ["iso2709", "marcxml", "mrk", "aleph", "typed", "sgml"])
def test_a_named_format_that_does_not_fit(format):
    with pytest.raises(InputError, match=r"(?i)no MARC records|not ISO 2709|unknown format"):
        read("Some prose.", format=format)


def test_a_named_format_overrides():
    assert read("A note\n" * 50 + "500 Weekly.", format="typed")[0][0]["500"]["a"] == "Weekly."


def test_records_before_a_break_in_gzip_are_kept():
    found = raw_records(io.BytesIO(gzip.compress(FILES["iso2709"]([book()] * 3))[:-4]), "in")
    assert [next(found).place.number for _ in range(3)] == [1, 2, 3]
    with pytest.raises(InputError, match="cut short"):
        next(found)


@pytest.mark.parametrize("format", FORMATS)
def test_a_record_over_5_mb_costs_only_itself(format):
    data = FILES[format]([book("first"), book(title="HUGE"), book("last")]).replace(b"HUGE", b"x" * 6_000_000)
    records, [error] = read(gzip.compress(data, 1))
    assert (numbers(records), error.kind, error.place.number) == (["first", "last"], "limit", 2)
    assert "5 MB" in error.text


@pytest.mark.parametrize("format", FORMATS)
def test_too_many_fields(format):
    records, [error] = read(FILES[format]([[("005", "1")] * 20_001, book()]))
    assert (numbers(records), error.kind) == (["b1"], "limit")
    assert "20,000 fields" in error.text


def test_depth():
    deep_xml = xml_record(book()).replace("Walden.", "<i>" * 100 + "</i>" * 100)
    assert kinds(read(collection(deep_xml))[1]) == ["limit"]
    for depth in (100, 5000):
        deep_json = json_line(book()).replace('"Walden."', "[" * depth + "]" * depth)
        records, messages = read(deep_json + json_line(book("last")))
        assert (numbers(records), kinds(messages)) == (["last"], ["limit"])
    for text in ("<a>" * 101 + xml_record(book()), "[" * 101):
        with pytest.raises(InputError, match="deeper than the limit of 100"):
            read(text)


def test_wrapped_json_is_refused_at_every_depth_near_pythons_limit():
    for depth in range(sys.getrecursionlimit() - 150, sys.getrecursionlimit()):
        deep = '{"leader": "x", "content": ' + "[" * depth + "]" * depth + ', "fields": []}\n'
        records, messages = read(deep + json_line(book("last")))
        assert (numbers(records), kinds(messages)) == (["last"], ["limit"])


@pytest.mark.parametrize(
    ("start", "repeated"),
    [
        (FILES["iso2709"]([book()]), b"\0"),
        (b"<collection>", b" "),
        (b"245 00 $a", b"x"),
        (b"=245  00$aWalden", b"\n"),
    ],
    ids=["iso2709", "marcxml", "typed", "mrk"],
)
def test_an_endless_input_is_refused_in_bounded_memory(start, repeated):
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match="5 MB"):
            list(raw_records(Pipe(start, repeated), "in"))
        assert tracemalloc.get_traced_memory()[1] < 30_000_000
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("format", ["iso2709", "json-lines", "mrk", "lc"])
def test_frames_come_before_the_input_ends(format):
    record = FILES[format]([book()])
    found = raw_records(Pipe(record, record), "in")
    assert [next(found).place.number for _ in range(2000)][-1] == 2000
