"""Records that are too long for ISO 2709, in archives, in other JSON, undecoded, or in a doubtful encoding."""

import gzip
import io
import json
import tarfile
import zipfile

import pymarc
import pytest
from reading.writers import book, iso2709, json_record, kinds, numbers, plain, read, xml_record
from support import own_profile, record

import renderer
from renderer.characters import clean
from renderer.reading.encodings import marc8


@pytest.mark.parametrize(
    "sizes", [[10_000], [12_000] * 12, [150_000], [100] * 1200, [5] * 9000, [9000] * 130]
)
@pytest.mark.parametrize("first", ["001 b1", f"500 ## $a{'x' * 10_000}"], ids=["short", "long"])
def test_what_pymarc_writes_past_the_formats_limits_is_read_whole(sizes, first):
    long = record("\n".join([first, "245 00 $aMarées.", *(f"505 0# $a{'x' * size}" for size in sizes)]))
    records, messages = read(long.as_marc() + iso2709(book("b2")) + long.as_marc())
    assert [plain(each) for each in records] == [plain(long), book("b2"), plain(long)]
    assert set(kinds(messages)) == {"too-long"}


def test_a_long_record_that_is_also_damaged_is_refused_and_no_tag_shifts():
    data = record(f"001 b1\n245 00 $aTides.\n505 0# $a{'x' * 10_000}").as_marc()
    records, messages = read(data.replace(b"Tides", b"Tide"))
    assert (records, kinds(messages)) == ([], ["directory"])


def zipped(files):
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return data.getvalue()


def tarred(files):
    with tarfile.open(fileobj=(data := io.BytesIO()), mode="w:gz") as archive:
        for name, content in files.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return data.getvalue()


@pytest.mark.parametrize("pack", [zipped, tarred])
def test_an_archive(pack):
    files = {
        "a.mrc": iso2709(book("b1")),
        "README": b"Our books",
        "__MACOSX/._a.mrc": b"\0\5",
        "b/c.gz": gzip.compress(b"001 b2"),
    }
    records, messages = read(pack(files | {"inner": pack(files)}))
    assert (numbers(records), records[1].place.source.endswith("/b/c.gz")) == (["b1", "b2"], True)
    assert [(message.severity, message.kind) for message in messages] == [
        ("warning", "not-marc"),
        ("error", "unreadable-file"),
    ]


@pytest.mark.parametrize("pack", [zipped, tarred])
def test_a_file_with_no_name_in_an_archive_is_read(pack):
    records, messages = read(pack({"": iso2709(book("b1")), "a.mrc": iso2709(book("b2"))}))
    assert (numbers(records), messages) == (["b1", "b2"], [])


@pytest.mark.parametrize("pack", [zipped, tarred])
def test_an_archive_that_is_cut_short_or_too_large(pack):
    data = pack({f"{n}.mrc": iso2709(book(f"b{n}")) * 2000 for n in range(9)})
    with pytest.raises(renderer.InputError, match="cut short"):
        list(renderer.read(data[: len(data) // 2]))
    messages = []
    assert len(list(renderer.read(data, max_bytes=2**20, report=messages.append))) < 9000
    assert messages[-1].kind == "too-large"


@pytest.mark.parametrize(
    "wrapped",
    [
        lambda b: {
            "sourceRecords": [
                {"rawRecord": {"content": iso2709(f).decode()}, "parsedRecord": {"content": json_record(f)}}
                for f in b
            ]
        },
        lambda b: [{"parsedRecord": {"content": json.dumps(json_record(f))}} for f in b],
        lambda b: [{"rawRecord": {"content": iso2709(f).decode()}} for f in b],
        lambda b: {
            "bib": [
                {"title": "Marées", "anies": ['<?xml version="1.0" encoding="UTF-16"?>' + xml_record(f)]}
                for f in b
            ]
        },
    ],
)
def test_folios_and_almas_json(wrapped):
    books = [book("b1", "Marées."), book("b2")]
    records, messages = read(json.dumps(wrapped(books)).encode())
    assert ([plain(each) for each in records], messages, records[1].place.number) == (books, [], 2)


@pytest.mark.parametrize(
    ("other", "expected"), [("Société française", "Pérez"), ("Soci\xe2et\xe2e fran\xf0caise", "Přez")]
)
@pytest.mark.parametrize("order", [1, -1])
def test_a_doubtful_record_takes_its_neighbours_encoding(other, expected, order):
    leader = "00000nam  2200000 a 4500"
    data = [iso2709(book("b1", title), leader, "latin-1") for title in ("Pérez", "Plain", other)]
    assert clean(read(b"".join(data[::order]))[0][::order][0].title) == expected


def test_five_east_asian_characters():
    assert (
        marc8.decode(b"\x1b$1" + bytes.fromhex("217559 222A34 223339 6F7625 6F773C"))
        == "\U000212c4\U0002251b\U00022c4d\u318d\uc717"
    )


@pytest.mark.parametrize(
    ("leader", "title"),
    [("00000nam a2200000 a 4500", "Marées".encode()), ("00000nam  2200000 a 4500", b"Mar\xe2ees")],
)
def test_a_record_that_pymarc_did_not_decode(leader, title):
    [raw] = pymarc.MARCReader(
        iso2709(book("b1", title.decode("latin-1")), leader, "latin-1"), to_unicode=False
    )
    assert "Marées" in renderer.render_cards(raw).text()
    assert renderer.Renderer().describe(raw).title == "Marées"
    article = record("773 0# $wb1")
    for chosen in renderer.Renderer(related=[raw]), renderer.Renderer(resolver=lambda *_: raw):
        assert "Marées" in chosen.display(article).text()


def test_a_profiles_words_may_have_a_narrow_space_or_a_joiner(tmp_path):
    profile = own_profile(tmp_path, '[fields.773]\nconstant = "Dans\u202f:\u200d"')
    assert "Dans\u202f:\u200d" in renderer.render_cards(record("773 0# $tTides"), profile=profile).json()


def test_a_long_run_of_marks_is_parted_and_none_is_lost():
    cleaned = clean("x" + "\u0301\u0323" * 100)
    assert (cleaned.count("\u034f"), len(cleaned.replace("\u034f", ""))) == (6, 201)
