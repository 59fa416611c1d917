"""`fetch`, against Zebra and against a mock that misbehaves. No other server is ever asked."""

import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

import pymarc
import pytest
from support import record, run
from zebra import source_file

import renderer
from renderer.fetching import client
from renderer.fetching.numbers import search_forms
from renderer.fetching.services import load_service


def titles(marc):
    return [each.title for each in renderer.read(marc.encode())]


def test_a_scanners_list(zebra, tmp_path):
    numbers = "978-0-00-000001-9\r\n\r\n978000000002651299\r\n85-678\r\n9780000000040\r\n9780000000041\r\n1 or cql.all=1\r\n"
    done = run("fetch", "--source", source_file(tmp_path / "ours.toml", zebra), "--no-cache", stdin=numbers)
    assert (done.returncode, titles(done.stdout), done.stdout.isascii()) == (
        1,
        ["Reeds.", "Marées.", "Tide tables."],
        True,
    )
    assert "theirs" not in done.stdout.lower()
    assert done.stderr.replace("marc-render: ", "").splitlines() == [
        "notice: <stdin>, line 1: ours has 3 records for ISBN 9780000000019; took the first that has that number and is not electronic",
        "error: <stdin>, line 5: ISBN 9780000000040 was not found",
        'error: <stdin>, line 6: "9780000000041" is not a valid ISBN or LCCN',
        'error: <stdin>, line 7: "1 or cql.all=1" is not a valid ISBN or LCCN',
        "wrote 3 records",
    ]


@pytest.mark.parametrize("name", ["out.mrc", "out.xml", "out.json"])
def test_a_spreadsheet_adds_its_copies_or_stands_in(zebra, tmp_path, name):
    rows = (
        "ISBN,Title,Call number,Copies\n9780000000019,,584 MOO,2\n9780000000040,Rushes,585,\n,Old book,586,"
    )
    done = run(
        "fetch",
        "--source",
        source_file(tmp_path / "z.toml", zebra),
        "--no-cache",
        "-o",
        tmp_path / name,
        stdin=rows,
    )
    assert (done.returncode, done.stderr.count("the row's own data was used")) == (1, 2)
    labels = renderer.render_labels(renderer.read(tmp_path / name)).text().split()
    assert [word for word in labels if word.isdigit() and len(word) == 3] == ["584", "584", "585", "586"]


def test_a_diagnostic_is_passed_on_and_the_next_source_is_tried(zebra, tmp_path):
    sources = [
        source_file(tmp_path / "wrong.toml", zebra, 'isbn = "bath.nothing"'),
        source_file(tmp_path / "right.toml", zebra),
    ]
    messages = []
    found = renderer.Fetcher(sources, cache=False).fetch(b"0000000027\n" * 5, report=messages.append)
    assert [each.title for each in found] == ["Marées."] * 5
    assert [
        ("SRU server answered with an error" in m.text, "not be asked again" in m.text) for m in messages
    ] == [(True, False), (True, False), (True, True)]


HIT = (
    b"<searchRetrieveResponse><numberOfRecords>1</numberOfRecords>%s</searchRetrieveResponse>"
    % pymarc.record_to_xml(record("020 ## $a9780000000019\n245 00 $aReeds."))
)


class Mock(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append(parse_qs(urlsplit(self.path).query)["query"][0])
        status, headers, body = self.server.replies.pop(0) if self.server.replies else (200, {}, HIT)
        self.send_response(status)
        for header in headers.items():
            self.send_header(*header)
        self.end_headers()
        try:
            while body is None:  # a reply with no end
                self.wfile.write(b" ")
                threading.Event().wait(0.05)
            self.wfile.write(body)
        except OSError:
            pass

    def log_message(self, *_):
        pass


@pytest.fixture
def mock(tmp_path, monkeypatch):
    """Its `waits` are those that the client would have slept."""
    with ThreadingHTTPServer(("127.0.0.1", 0), Mock) as server:
        server.asked, server.replies, server.waits = [], [], []
        monkeypatch.setattr(client.time, "sleep", lambda seconds: server.waits.append(round(seconds)))
        more = 'isbn = "isbn"\nrequests_per_minute = 10\ntimeout = 1'
        server.source = source_file(
            tmp_path / "mock.toml", f"http://127.0.0.1:{server.server_port}/sru", more
        )
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        yield server
        server.shutdown()


def fetched(mock, cache=False, numbers=b"9780000000019"):
    messages = []
    found = renderer.Fetcher(mock.source, cache=cache).fetch(numbers, report=messages.append)
    return len(list(found)), " ".join(message.text for message in messages)


def test_the_rate_is_kept_and_retry_after_is_honoured(mock):
    mock.replies = [(500, {}, b""), (429, {"Retry-After": "40"}, b"")]
    assert (fetched(mock), mock.waits, set(mock.asked)) == ((1, ""), [0, 6, 40], {"isbn=9780000000019"})


@pytest.mark.parametrize(
    ("reply", "tries", "words"),
    [
        ((503, {}, b""), 3, "HTTP status 503"),
        ((404, {}, b""), 1, "HTTP status 404"),
        ((429, {"Retry-After": time.strftime("%a, %d %b 2099 00:00:00 GMT")}, b""), 1, "asks us to wait"),
        ((200, {}, None), 3, "timed out"),
        ((200, {"Content-Length": "9999"}, HIT), 3, "broke off"),
        ((200, {}, b" " * 6 * 2**20), 1, "over the limit of 5 MB"),
        ((200, {}, b"<html>Sign in</html>"), 1, "holds no MARC records"),
        ((200, {}, HIT[:-90]), 1, "cut short"),
        ((302, {"Location": "ftp://127.0.0.1/"}, b""), 1, "has moved"),
    ],
    ids=range(9),
)
def test_a_bad_reply_is_named_and_not_kept(mock, tmp_path, reply, tries, words):
    mock.replies = [reply] * tries
    count, said = fetched(mock, tmp_path / "cache")
    assert (count, len(mock.asked), words in said, "could not be looked up" in said) == (0, tries, True, True)
    assert fetched(mock, tmp_path / "cache") == (1, "")


def test_a_second_run_asks_for_nothing_again(mock, tmp_path):
    numbers = b"9780000000019\n9780000000026"
    first = fetched(mock, tmp_path / "cache", numbers)
    assert (fetched(mock, tmp_path / "cache", numbers), len(mock.asked)) == (first, 3)
    assert first == (1, "ISBN 9780000000026 was not found")


def test_a_run_that_finds_nothing_leaves_the_file(zebra, tmp_path):
    (tmp_path / "out.mrc").write_text("old")
    done = run(
        "fetch",
        "--source",
        source_file(tmp_path / "z.toml", zebra),
        "--no-cache",
        "-o",
        tmp_path / "out.mrc",
        stdin="9780000000040",
    )
    assert (done.returncode, (tmp_path / "out.mrc").read_text()) == (1, "old")


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("ISBN 0-14-043912-9", "ISBN 0140439129, ISBN 9780140439120"),
        ("140439129", "ISBN 0140439129, ISBN 9780140439120"),
        ("9791000000008", "ISBN 9791000000008"),
        ("2001042709", "LCCN 2001042709"),
        ("sn 85-678", "LCCN sn85000678"),
        ("0140439120", ""),
        ("036000291452", ""),
    ],
)
def test_numbers(typed, expected):
    assert ", ".join(map(str, search_forms(typed))) == expected


def test_the_shipped_sources_load_and_a_wrong_one_is_named(tmp_path):
    assert all("query=" in load_service(name).address("isbn", "1") for name in renderer.SOURCES)
    with pytest.raises(renderer.RendererError, match="url: must be an address"):
        load_service(source_file(tmp_path / "own.toml", "file:///books"))
