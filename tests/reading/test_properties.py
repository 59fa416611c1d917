"""Seeded, so that a failure can be repeated."""

import gzip
import io
import pickle
import random

import pytest
from reading.writers import FILES, plain, read

from renderer.messages import InputError
from renderer.reading import parse, raw_records

WORDS = [
    "sea",
    "Tide",
    "1984",
    "20",
    "l'été",
    "Мир",
    "中国",
    "שלום",
    "R&D",
    "<b>",
    '"so"',
    "{uml}",
    "C#",
    "a\\b",
    "/",
    ":",
    "(new)",
]
SHAPES = [
    ("100", "1 ", "adq"),
    ("245", "14", "abc"),
    ("260", "  ", "abc"),
    ("500", "  ", "a"),
    ("650", " 0", "axz"),
    ("773", "08", "itg"),
]
# The delimiters of other notations, which must stay data.
FOREIGN = {"oclc": ["$5", "|"], "sierra": ["$5"], "lc": ["|b"], "yaz": ["|b"]}


def some_records(chance, format, count):
    words = WORDS + FOREIGN.get(format, ["$5", "|b", "‡c"])

    def text():
        return " ".join(["Word", *chance.choices(words, k=chance.randrange(6)), "end."])

    def field(tag, indicators, codes):
        return tag, indicators, [(code, text()) for code in codes[: chance.randint(1, 3)]]

    return [
        [("001", f"n{number}"), *[field(*shape) for shape in SHAPES if chance.random() < 0.8]]
        for number in range(count)
    ]


class Trickle(io.BytesIO):
    def read(self, size):
        return super().read(min(size, 37))


@pytest.mark.parametrize("format", FILES)
def test_what_is_written_is_read_back(format):
    written = some_records(random.Random(format), format, 400)
    data = FILES[format](written)
    records, messages = read(data)
    assert ([plain(record) for record in records], messages) == (written, [])


@pytest.mark.parametrize("format", FILES)
def test_frames_do_not_depend_on_how_the_bytes_arrive(format):
    data = FILES[format](some_records(random.Random(format), format, 400))
    expected = pickle.loads(pickle.dumps(list(raw_records(io.BytesIO(data), "in"))))
    assert list(raw_records(Trickle(data.replace(b"\n", b"\r\n")), "in")) == expected
    assert list(raw_records(Trickle(gzip.compress(data)), "in")) == expected


SPLINTERS = [
    *(bytes([byte]) for byte in b'\x00\x1b\x1d\x1e\x1f\n\r <>&"{}[]$|=#09\\\xe2\xff'),
    b"\n\n",
    b"\x1b$1",
    b"<!--",
    b"\\ud800",
    b"{esc}",
    "‡".encode(),
    "²".encode(),
]


def mutated(data, chance):
    for _ in range(chance.randint(1, 6)):
        at, other = chance.randint(0, len(data)), chance.randint(0, len(data))
        insertion = chance.choice(
            [b"", chance.choice(SPLINTERS), chance.randbytes(2), data[other : other + 30]]
        )
        data = data[:at] + insertion + data[at + chance.choice([0, 0, 1, 1, 2, 9, 60]) :]
    return data


def outcomes(data):
    try:
        return [parse(raw_record) for raw_record in raw_records(io.BytesIO(data), "in")]
    except InputError:
        return []


@pytest.mark.parametrize("format", FILES)
def test_mutations_give_a_record_or_our_own_error(format):
    chance = random.Random(format)
    data = FILES[format](some_records(chance, format, 2))
    records = 0
    for _ in range(400):
        for record, messages in outcomes(mutated(data, chance)):
            assert all("\x1b" not in str(message) and "\n" not in str(message) for message in messages)
            if record is None:
                assert [message.severity for message in messages] in (["error"], ["notice"])
                continue
            records += 1
            assert len(str(record.leader)) == 24
            assert {message.severity for message in messages} <= {"warning", "notice"}
            assert all(
                len(field.tag) == 3 and all(len(code) == 1 for code, _ in field.subfields)
                for field in record.fields
            )
    assert records > 100
