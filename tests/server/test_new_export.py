"""The server notices a new export, and answers from the old index until the new one is complete."""

import gc
import gzip
import subprocess
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from threading import Timer

import anyio
import pymarc
import pytest
from support import COMMAND, heed_signals

import renderer
from renderer.server.dispatch import Dispatcher
from renderer.server.request import Request
from renderer.server.routes import ROUTES, answer
from renderer.server.service import Limits, Service

LINK = b"245 00 $aTides.\n780 00 $wa"
NO_RECORDS = b'<collection xmlns="http://www.loc.gov/MARC21/slim">\n</collection>'


def records(title):
    return list(renderer.read(f"001 a\n245 00 $a{title}.\n\n001 b\n245 00 $aLast.".encode()))


def xml(title):
    return b"<collection>%s</collection>" % b"".join(map(pymarc.record_to_xml, records(title)))


def iso2709(title):
    return b"".join(record.as_marc() for record in records(title))


@pytest.fixture
def export(tmp_path, monkeypatch):
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    (tmp_path / "export.xml").write_bytes(xml("Old"))
    return tmp_path / "export.xml"


def replace(export, content):
    export.with_suffix(".new").write_bytes(content)
    export.with_suffix(".new").replace(export)


def indexes(export):
    return list(export.parent.glob("marc-render-*/store.sqlite"))


def dispatching(export):
    return Dispatcher(Service((), (), None, Limits(), related=export), jobs=1)


def check_twice(dispatcher):
    dispatcher.export_watcher.check()
    dispatcher.export_watcher.check()


def earlier_title(dispatcher):
    return answer(dispatcher.service, "/api/display", [("format", "text")], LINK).body.decode().split()[-1]


def eventually(is_true):
    return any(is_true() or time.sleep(0.1) for _ in range(300))


def test_the_real_server_starts_empty_follows_the_export_and_frees_old_indexes(serving, export):
    export.write_bytes(b"")
    with serving("--related", export, "--jobs", 1) as server:

        def has(title, body=LINK):
            return title in server.post("api/embed?links=koha", content=body).text

        assert has("ecord a")
        for title in "First", "Second":
            replace(export, xml(title))
            assert eventually(partial(has, title))
            assert has(title, gzip.compress(LINK))  # A worker process answers this.
        assert eventually(lambda: len(indexes(export)) == 1)
        processes = [server.process, *server.process.children()]
        open_indexes = [
            file.path for each in processes for file in each.open_files() if "sqlite" in file.path
        ]
        assert open_indexes == [str(indexes(export)[0])]
    assert indexes(export) == []


def test_the_log_gives_the_address_first_and_then_reports_each_export(export):
    command = [*COMMAND, "serve", "--embed-only", "--port", "0", "--related", export]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, preexec_fn=heed_signals) as server:
        watchdog = Timer(60, server.terminate)  # A missing line then fails the test, and does not hang it.
        watchdog.start()
        try:
            assert server.stderr.readline().startswith("marc-render: serving at http://127.0.0.1:")
            assert server.stderr.readline() == f"marc-render: the export has been read: {export}\n"
            replace(export, b"Cannot connect")
            assert server.stderr.readline().startswith("marc-render: the new export was not indexed")
            replace(export, xml("New"))
            assert server.stderr.readline() == "marc-render: the new export has been read, and is in use\n"
        finally:
            watchdog.cancel()
            server.terminate()


@pytest.mark.parametrize("content", [b"", NO_RECORDS])
def test_it_starts_on_an_empty_export(export, content):
    export.write_bytes(content)
    dispatcher = dispatching(export)
    replace(export, xml("New"))
    check_twice(dispatcher)
    assert earlier_title(dispatcher) == "New."


def test_it_does_not_start_on_what_is_not_marc(export):
    export.write_bytes(b"Cannot connect to the database")
    with pytest.raises(renderer.InputError, match="not MARC"):
        dispatching(export)


@pytest.mark.parametrize(
    "content",
    [None, b"", NO_RECORDS, b"Cannot connect", xml("New")[:-13], xml("New")[:-40], iso2709("New")[:-10]],
    ids=["missing", "empty", "no records", "not MARC", "no end", "cut XML", "cut ISO 2709"],
)
def test_a_broken_export_leaves_the_old_index_with_one_error(export, caplog, content):
    dispatcher = dispatching(export)
    export.unlink()
    if content is not None:
        replace(export, content)
    check_twice(dispatcher)
    check_twice(dispatcher)
    [error] = [each.message for each in caplog.records if each.levelname == "ERROR"]
    assert "the old index stays in use" in error
    assert "export.xml" in error
    assert (earlier_title(dispatcher), len(indexes(export))) == ("Old.", 1)
    replace(export, xml("Mended"))
    check_twice(dispatcher)
    assert earlier_title(dispatcher) == "Mended."


def test_a_damaged_record_inside_a_new_export_costs_only_itself(export):
    dispatcher = dispatching(export)
    replace(export, records("Damaged")[1].as_marc()[:-10] + b"\x1d" + iso2709("New"))
    check_twice(dispatcher)
    assert earlier_title(dispatcher) == "New."


def test_an_export_that_changes_while_it_is_read_is_read_again(export, monkeypatch):
    dispatcher, index = dispatching(export), renderer.Renderer.sharing_related
    meanwhile = []

    def index_and_change(*arguments):
        renderers = index(*arguments)
        meanwhile.append(earlier_title(dispatcher))
        replace(export, xml("Whole"))
        return renderers

    replace(export, xml("Half"))
    with monkeypatch.context() as patch:
        patch.setattr(renderer.Renderer, "sharing_related", index_and_change)
        check_twice(dispatcher)
    assert (meanwhile, earlier_title(dispatcher)) == (["Old."], "Old.")
    check_twice(dispatcher)
    assert earlier_title(dispatcher) == "Whole."


@pytest.mark.parametrize("send", [bytes, gzip.compress], ids=["thread", "process"])
def test_a_request_that_has_begun_keeps_the_old_index_until_it_ends(export, send):
    dispatcher = dispatching(export)
    request = Request(dispatcher.service, ROUTES["/api/embed"], [])
    replace(export, xml("New"))
    gc.disable()  # An idle server collects no garbage by itself.
    try:
        check_twice(dispatcher)
        check_twice(dispatcher)
        with ThreadPoolExecutor(1) as pool:  # Playwright may already be running an event loop in this thread.
            replying = pool.submit(anyio.run, dispatcher.reply, request, send(LINK), anyio.sleep_forever)
        assert b"Old" in replying.result().body
        assert (earlier_title(dispatcher), len(indexes(export))) == ("New.", 2)
        del request
        check_twice(dispatcher)
        assert len(indexes(export)) == 1
    finally:
        gc.enable()
