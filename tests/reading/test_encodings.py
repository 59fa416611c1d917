import codecs
import gzip

import pytest
from reading.writers import FILES, LEADER, book, collection, kinds, plain, raw_iso2709, read, xml_record

from renderer.characters import clean
from renderer.messages import InputError

MARC8_LEADER = LEADER.replace("a22", " 22")
TEXT_FORMATS = [name for name in FILES if name != "iso2709"]
BOOKS = [book("b1", "Émile, ou, De l'éducation."), book("b2", "Die Räuber.")]


def title(data, leader, **options):
    [record], messages = read(raw_iso2709([("245", b"10\x1fa" + data)], leader), **options)
    return record["245"]["a"], kinds(messages)


@pytest.mark.parametrize(
    ("data", "text"),
    [
        (b"M\xe8uller", "Mu\u0308ller"),
        (b"Dvo\xe9r\xe2ak", "Dvor\u030ca\u0301k"),
        (b"\xa1\xe2od\xe2z", "Ło\u0301dz\u0301"),
        (b"Vi\xf2\xe3et", "Vie\u0323\u0302t"),
        (b"\xebt\xecsar\xa7", "t\ufe20s\ufe21arʹ"),
        (b"\x88Die \x89Welt", "\x98Die \x9cWelt"),
        (b"H\x1bb2\x1bsO", "H₂O"),
        (b"\x1b(NMIR\x1b(B.", "мир."),
        (b"\x1b)N\xcd\xc9\xd2\x1b)!E \xe2e", "мир e\u0301"),
        (b"\x1b$1!04 !04\x1b(B", "中 中"),
        (b"\x1b(3G&#x200F;\x1b(B", "ا&#x200F;"),
        (b"\xe2&#x259;", "&#x259;\u0301"),
    ],
)
def test_marc8(data, text):
    assert title(data, MARC8_LEADER) == (text, [])


@pytest.mark.parametrize(
    ("data", "leader", "text"),
    [
        ("Müller".encode(), MARC8_LEADER, "Müller"),
        (b"M\xe8uller", LEADER, "Müller"),
        (b"\x1b(NMIR\x1b(B", LEADER, "мир"),
        *[
            (word.encode("cp1252"), leader, word)
            for word in ("Müller", "Société", "García", "Länder", "“Köln”", "Straße")
            for leader in (LEADER, MARC8_LEADER)
        ],
    ],
)
def test_leader_09_is_wrong(data, leader, text):
    found, warnings = title(data, leader)
    assert (clean(found), warnings) == (text, ["encoding"])


def test_one_bad_byte_does_not_spoil_utf8():
    assert title("Été à ".encode() + b"\xff", LEADER) == ("Été à \ufffd", ["undecodable"])


@pytest.mark.parametrize(("times", "through"), [(1, "latin-1"), (2, "latin-1"), (1, "cp1252")])
def test_double_encoding(times, through):
    data = "L’été".encode()
    for _ in range(times):
        data = data.decode(through).encode()
    assert title(data, LEADER) == ("L’été", ["double-encoding"])


def test_capitals_before_a_quotation_mark_are_not_double_encoding():
    assert title("«IRMÃ» «CAFÉ»".encode(), LEADER) == ("«IRMÃ» «CAFÉ»", [])


def test_a_named_encoding_overrides():
    assert title("Мир".encode("cp1251"), LEADER, encoding="windows-1251") == ("Мир", [])
    assert title(b"P\xe9rez", MARC8_LEADER, encoding="latin-1") == ("Pérez", [])
    assert title(b"P\xe9rez", LEADER, encoding="MARC8") == ("Pr\u030cez", [])
    assert read("245 00 $a表示".encode("shift_jis"), encoding="shift_jis")[0][0]["245"]["a"] == "表示"


@pytest.mark.parametrize("name", ["klingon", "zlib", "rot13", "punycode", "a\0b"])
def test_unknown_encoding(name):
    with pytest.raises(InputError, match="unknown encoding"):
        read("245 00 Walden.", encoding=name)


SAVED = {
    "bom": lambda text: codecs.BOM_UTF8 + text.encode(),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16-be-unmarked": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
    "gzip-in-two-members": lambda text: gzip.compress(text.encode()[:90]) + gzip.compress(text.encode()[90:]),
}


@pytest.mark.parametrize("saved", SAVED)
@pytest.mark.parametrize("format", TEXT_FORMATS)
def test_ways_of_saving(format, saved):
    records, messages = read(SAVED[saved](FILES[format](BOOKS).decode()))
    assert ([plain(record) for record in records], messages) == (BOOKS, [])


@pytest.mark.parametrize("format", [name for name in TEXT_FORMATS if name != "json-array"])
def test_windows_1252_is_read_with_a_warning(format):
    records, messages = read(FILES[format](BOOKS).decode().encode("cp1252"))
    assert ([plain(record) for record in records], kinds(messages)) == (BOOKS, ["encoding"] * 2)


@pytest.mark.parametrize(
    ("declared", "actual", "text"),
    [
        ("ISO-8859-1", "utf-8", "Été"),
        ("UTF-16", "utf-8", "Été"),
        ("UTF-8", "utf-16", "Été"),
        ("ISO-8859-1", "latin-1", "Été"),
        ("KOI8-R", "koi8-r", "Мир"),
        ("nonsense", "utf-8", "Été"),
    ],
)
def test_xml_declaration(declared, actual, text):
    document = f'<?xml version="1.0" encoding="{declared}"?>{collection(xml_record(book(title=text)))}'
    [record], messages = read(document.encode(actual))
    assert (record["245"]["a"], messages) == (text, [])
