"""`fetch` against the SRU specification, and what it makes of the library's own list. The server is on loopback."""

import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

import pymarc
import pytest
from support import own_profile, record, run
from zebra import source_file

import renderer
from renderer.fetching import client
from renderer.fetching.numbers import numbers_in

ISBNS = ["9780000000019", "9780000000026", "9780000000033", "9780000000040", "9780000000057"]
ISBN = ISBNS[0]


def book(isbn=ISBN, more="050 00 $aQK1$b.M6\n082 00 $a584/.9$a581$223"):
    return pymarc.record_to_xml(record(f"020 ## $a{isbn}\n{more}\n245 00 $aReeds."), namespace=True).decode()


def diagnostic(code):
    return f'<d:diagnostic xmlns:d="http://www.loc.gov/zing/srw/diagnostic/"><d:uri>info:srw/diagnostic/1/{code}</d:uri><d:message>Fault</d:message></d:diagnostic>'


def reply(*records, total=None, following=None, code=None):
    parts = [f"<zs:numberOfRecords>{len(records) if total is None else total}</zs:numberOfRecords>"]
    wrapped = "".join(f"<zs:record><zs:recordData>{each}</zs:recordData></zs:record>" for each in records)
    parts += [f"<zs:records>{wrapped}</zs:records>"] * bool(records)
    parts += [f"<zs:nextRecordPosition>{following}</zs:nextRecordPosition>"] * bool(following)
    parts += [f"<zs:diagnostics>{diagnostic(code)}</zs:diagnostics>"] * bool(code)
    return f'<?xml version="1.0"?><zs:searchRetrieveResponse xmlns:zs="http://www.loc.gov/zing/srw/">{"".join(parts)}</zs:searchRetrieveResponse>'


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        query = parse_qs(urlsplit(self.path).query)
        asked = query["query"][0].partition("=")[2], int(query.get("startRecord", [1])[0])
        self.server.asked.append(asked)
        body = self.server.first.pop(0) if self.server.first else self.server.answer(*asked)
        self.send_response(200)
        self.end_headers()
        self.wfile.write(body.encode())

    def log_message(self, *_):
        pass


@pytest.fixture
def sru(tmp_path, monkeypatch):
    """It gives the replies in `first`, and then `answer(number, start)`."""
    monkeypatch.setattr(client, "_PAUSE", 0)
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.asked, server.first, server.answer = [], [], lambda number, _: reply(book(number))
        server.source = source_file(tmp_path / "sru.toml", f"http://127.0.0.1:{server.server_port}/")
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        yield server
        server.shutdown()


def fetched(sru, listed=ISBN, cache=False, **options):
    messages = []
    fetcher = renderer.Fetcher(sru.source, cache=cache, **options)
    found = list(fetcher.fetch(listed.encode(), report=messages.append))
    return found, " | ".join(m.text for m in messages if m.severity != "notice")


@pytest.mark.parametrize(
    "answer",
    [
        reply(book(), code=80),
        reply(book(), code=61),
        reply(diagnostic(67), book(), diagnostic(64)),
        reply(book()).replace(
            "<zs:records>", f"<zs:diagnostics>{diagnostic(1)}</zs:diagnostics><zs:records>"
        ),
        reply(book().replace("<", "&lt;"), code=80),
    ],
    ids=["after", "passing", "surrogates", "before", "packed"],
)
def test_records_that_come_with_a_diagnostic_are_used(sru, tmp_path, answer):
    sru.first = [answer]
    for _ in range(2):
        found, said = fetched(sru, cache=tmp_path / "cache")
        assert ([each.title for each in found], said, len(sru.asked)) == (["Reeds."], "", 1)


@pytest.mark.parametrize(
    "fault",
    [reply(total=1, code=61), reply(code=61), reply(code=2), reply(diagnostic(64), book(ISBNS[1]))],
    ids=range(4),
)
def test_a_diagnostic_that_may_pass_is_tried_again(sru, fault):
    sru.first = [fault] * 2
    found, said = fetched(sru)
    assert (len(found), said, sru.asked) == (1, "", [(ISBN, 1)] * 3)


@pytest.mark.parametrize(
    "fault",
    [
        reply(total=1, code=61),
        reply(code=10),
        reply(diagnostic(67)),
        reply(total=1),
        reply(book().replace("</subfield>", "", 1)),
    ],
    ids=range(5),
)
def test_faults_with_some_numbers_cost_only_those_and_are_not_kept(sru, tmp_path, fault):
    sru.answer = lambda number, _: reply(book(number)) if number == ISBNS[4] else fault
    found, said = fetched(sru, "\n".join(ISBNS), tmp_path / "cache")
    assert (len(found), said.count("could not be looked up"), "asked again" in said) == (1, 4, False)
    sru.answer = lambda number, _: reply(book(number))
    assert len(fetched(sru, "\n".join(ISBNS), tmp_path / "cache")[0]) == 5


@pytest.mark.parametrize("fault", ["", " ", "\0\1", "<a", "{}"])
def test_a_reply_that_is_not_sru_costs_one_book(sru, fault):
    sru.first = [fault]
    found, said = fetched(sru, "\n".join(ISBNS[:2]))
    assert (len(found), said.count("could not be looked up")) == (1, 1)


def test_after_a_fault_the_other_form_of_the_isbn_is_tried(sru):
    sru.first = [reply(code=10)]
    found, said = fetched(sru)
    assert (found[0]["020"]["a"], said) == ("0000000019", "")


def test_pages_are_followed_to_a_true_hit_which_is_kept(sru, tmp_path):
    others = [book(ISBNS[1])] * 10
    sru.first = [reply(*others, total=45, following=11), reply(*others, total=45, following=21)]
    sru.answer = lambda *_: reply(*others[1:], book(), total=45, following=31)
    for _ in range(2):
        assert [each["020"]["a"] for each in fetched(sru, cache=tmp_path / "cache")[0]] == [ISBN]
    assert sru.asked == [(ISBN, 1), (ISBN, 11), (ISBN, 21)]


@pytest.mark.parametrize(
    ("total", "step", "starts", "words"),
    [
        (9999, 10, [1, 11, 21, 31, 41], "none of the first 50"),
        (20, 10, [1, 11], "was not found"),
        (9999, 0, [1], "was not found"),
    ],
)
def test_paging_ends(sru, total, step, starts, words):
    sru.answer = lambda _, start: reply(*[book(ISBNS[1])] * 10, total=total, following=start + step)
    found, said = fetched(sru)
    assert (found, words in said, [start for n, start in sru.asked if n == ISBN]) == ([], True, starts)


@pytest.mark.parametrize(
    "recorded",
    "978-0-14-043912-0 :|0-14-043912-9;|0140439129:|9780140439120(pbk.)|0140439129.|0140439129pbk|0 14 043912 9 (v. 2)|ISBN 978 0 14 043912 0|978‐0‐14‐043912‐0,|0140439129 2 v.|140439129 2 v.|140439129:|[0140439129]".split(  # noqa: SIM905
        "|"
    ),
)
def test_an_isbn_is_found_however_it_is_punctuated(recorded):
    assert {n.digits for n in numbers_in(record(f"020 ## $a{recorded}"))} == {"0140439129", "9780140439120"}


@pytest.mark.parametrize("recorded", ["$z0140439129", "$a0140439120 :", "$a01404391290", "$a(pbk.)"])
def test_but_not_a_wrong_one(recorded):
    assert numbers_in(record(f"020 ## {recorded}")) == []


def spines(records):
    return [
        "".join(
            renderer.render_labels(each, report=lambda _: None)
            .json()
            .partition('"lines":')[2]
            .split('"')[1:-1:2]
        )
        for each in records
    ]


@pytest.mark.parametrize(
    ("others", "order", "spine"),
    [
        (["", ""], None, "QK1"),
        (["FIC MOO", "J 598.2 ALL"], None, "584.9"),
        (["598.2 ALL", "QL676 .A4", "QL677 .B4"], None, "QK1"),
        (["QL676 .A4", "598.2 ALL", "599 BEE"], None, "584.9"),
        (["", ""], '["copy", "092", "082"]', "584.9"),
        (["QL676 .A4"], '["copy", "082", "050"]', "584.9"),
        (["598.2 ALL"], '["copy", "050"]', "QK1"),
        (["598.2 ALL"], '["copy", "099"]', "584.9"),
    ],
)
def test_a_spine_follows_the_profile_or_else_the_list(sru, tmp_path, others, order, spine):
    profile = order and own_profile(tmp_path, f"[settings]\ncall_numbers = {order}")
    rows = "".join(f"{isbn},{number}\n" for isbn, number in zip(ISBNS, ["", *others], strict=False))
    found, said = fetched(sru, f"ISBN,Call number\n{rows}", profile=profile)
    first, *rest = spines(found)
    assert (first.removesuffix(".M6"), said) == (spine, "")
    assert all(own == number.replace(" ", "") for own, number in zip(rest, others, strict=True) if number)


def test_a_record_with_no_number_of_the_librarys_scheme_is_named(sru):
    sru.first = [reply(book(more="050 00 $aQK1"))]
    said = fetched(sru, f"ISBN,Dewey\n{ISBN},\n{ISBNS[1]},598.2")[1]
    assert said == f"the record for ISBN {ISBN} has no Dewey number; give the book a call number"


def test_a_class_number_under_its_tag_is_the_rows_own(sru):
    assert spines(fetched(sru, f"ISBN,082$a\n{ISBN},598.2")[0]) == ["598.2"]


@pytest.mark.parametrize("name", ["all.xml", "all.mrc", "all.json", "all.dat"])
def test_a_file_with_other_records_is_kept_each_time(sru, tmp_path, name):
    def fetch(*numbers):
        done = run(
            "fetch", "--source", sru.source, "--no-cache", "-o", name, stdin="\n".join(numbers), cwd=tmp_path
        )
        assert done.returncode == 0
        return done.stderr.splitlines()[:-1]

    def isbns(name):
        return [each["020"]["a"] for each in renderer.read(tmp_path / name)]

    first, second = name.replace(".", ".kept."), name.replace(".", ".kept-2.")
    assert fetch(ISBNS[0]) + fetch(ISBNS[1], ISBNS[0]) == []
    assert fetch(ISBNS[2]) == [
        f"marc-render: warning: {name} has records that this run did not write, so it was backed up as {first}"
    ]
    assert second in fetch(ISBNS[3])[0]
    assert [isbns(each) for each in (first, second, name)] == [[ISBNS[1], ISBNS[0]], [ISBNS[2]], [ISBNS[3]]]


@pytest.mark.parametrize(
    "change",
    [
        lambda text: text.replace("Reeds.", "Reeds and rushes."),
        lambda text: text.replace(
            "</collection>",
            "<record><leader>00000nz  a2200000n  4500</leader><controlfield tag='001'>1</controlfield></record></collection>",
        ),
        lambda text: text.replace("</collection>", "<record><datafield tag='245'>"),
        lambda text: "<minutes/>",
    ],
    ids=["corrected", "authority", "damaged", "not-marc"],
)
def test_so_is_one_that_was_edited_or_cannot_be_read(sru, tmp_path, change):
    fetcher, path, messages = renderer.Fetcher(sru.source, cache=False), tmp_path / "all.xml", []
    fetcher.write(path, ISBN.encode())
    path.write_text(theirs := change(path.read_text()))
    fetcher.write(path, ISBN.encode(), report=messages.append)
    assert ([m.kind for m in messages], (tmp_path / "all.kept.xml").read_text()) == (["kept-file"], theirs)


def test_a_record_too_long_for_iso_2709_does_not_spoil_the_file(sru, tmp_path):
    sru.first, messages = [reply(book(more=f"505 0# $a{'é' * 5000}"))], []
    fetcher = renderer.Fetcher(sru.source, cache=False)
    count = fetcher.write(tmp_path / "all.mrc", "\n".join(ISBNS[:2]).encode(), report=messages.append)
    assert (count, [m.text for m in messages]) == (
        1,
        ['the record of "Reeds." is too long for ISO 2709; use MARCXML'],
    )
    assert [each["020"]["a"] for each in pymarc.MARCReader((tmp_path / "all.mrc").read_bytes())] == [ISBNS[1]]


COPIES = f"""ISBN,Title,Call number prefix,Class No.,Cutter,Accession No.,Barcode,Location,Volume,Notes,541$a,590$a
{ISBN},Reeds,,584,MOO,1998.12,31234000001,Hall,2,Signed by the author,Mrs Ash,Rebound
{ISBNS[1]},Reeds,REF,598.2,ALL,77,,Annex,,,,
{ISBN},Reeds,,584,MOO,1998.13,31234000002,Annex,2,Lacks its map,,
"""


def test_a_fetched_book_keeps_all_that_its_rows_say_of_its_copies(sru, tmp_path):
    sru.answer = lambda number, _: reply(book(number, "050 00 $aQK1\n590 ## $aTheirs\n852 ## $hTHEIRS"))
    renderer.Fetcher(sru.source, cache=False).write(tmp_path / "all.xml", COPIES.encode())
    found, rows = list(renderer.read(tmp_path / "all.xml")), list(renderer.read(COPIES.encode()))

    def own(books):
        fields = [[str(field) for field in each.get_fields("500", "541", "590", "852")] for each in books]
        return fields, renderer.render_labels(books, label="spine,barcode").text()

    assert own(found) == own(rows)
    assert [len(each) for each in own(found)[0]] == [5, 1]
    shelflist = " ".join(renderer.render_cards(found, set="shelflist").text().replace("|", " ").split())
    assert "1998.13" in shelflist
    assert "Lacks its map" in shelflist  # The second copy's note is in its 852, and not in a 500.


def test_a_prefix_alone_goes_before_the_records_number(sru):
    found, _ = fetched(sru, f"ISBN,Call number prefix,Dewey\n{ISBN},REF,\n{ISBNS[1]},,598.2")
    assert spines(found) == ["REF584.9", "598.2"]
