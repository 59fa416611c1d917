"""A request's queue follows its amount of work, and it stops at the time limit or when its client leaves."""

import threading
from concurrent.futures import ThreadPoolExecutor

import anyio
import pytest
from anyio import to_thread

from renderer.server import dispatch
from renderer.server.dispatch import BlockingQueue, Dispatcher
from renderer.server.replies import Reply
from renderer.server.request import Request
from renderer.server.routes import ROUTES
from renderer.server.service import Limits, Service

TIDES = b"245 00 $aTides.\n\n"
COPIES = b"Title,Copies\n" + b"".join(b"T%d,999\n" % number for number in range(100))
BOOKS = b"100 1# $aQuill, Ann.\n245 10 $aTides.\n650 #0 $aTides.\n\n" * 480
FROM_A_PROCESS = Reply(299, {}, b"")


def run(function, *arguments):
    with ThreadPoolExecutor(1) as pool:  # A browser's event loop may be running in this thread.
        return pool.submit(anyio.run, function, *arguments).result()


def dispatcher_with(**limits):
    return Dispatcher(Service((), (), None, Limits(**limits)), jobs=1)


def reply_from(dispatcher, route, body, query=(), hang_up=anyio.sleep_forever):
    return run(dispatcher.reply, Request(dispatcher.service, route, query), body, hang_up)


@pytest.mark.parametrize(
    ("path", "query", "body", "needs_process"),
    [
        ("/api/embed", {}, TIDES, False),
        ("/api/cards", {"set": "full"}, TIDES, False),
        ("/api/display", {}, TIDES * 200, False),
        ("/api/display", {}, TIDES * 1000, True),
        ("/api/display", {"view": "history"}, TIDES * 200, True),
        ("/api/cards", {"set": "full"}, BOOKS, True),
        ("/api/cards", {"set": "full"}, b"245 00 $aTides.\n" + b"650 #0 $aTides.\n" * 300, True),
        ("/api/embed", {}, COPIES, True),
        ("/api/embed", {"encoding": "utf-16"}, COPIES.decode().encode("utf-16-le"), True),
        ("/api/labels", {"from": "spreadsheet"}, COPIES, True),
        ("/desk/read", {}, COPIES, True),
    ],
    ids=lambda value: f"{len(value)} bytes" if isinstance(value, bytes) else None,
)
def test_a_small_body_goes_to_a_process_if_it_is_much_work(monkeypatch, path, query, body, needs_process):
    async def answer_in_process(*_):
        return FROM_A_PROCESS

    monkeypatch.setattr(dispatch, "answer_in_process", answer_in_process)
    assert len(body) < 32 * 1024
    reply = reply_from(dispatcher_with(), ROUTES[path], body, list(query.items()))
    assert reply.status == (FROM_A_PROCESS.status if needs_process else 200)


def test_a_thread_obeys_the_time_limit():
    reply = reply_from(dispatcher_with(seconds=1e-6), ROUTES["/api/display"], TIDES * 50)
    assert (reply.status, b"passed the limit of 1e-06 s" in reply.body) == (413, True)


def test_a_small_spreadsheet_obeys_the_time_limit(serving):
    with serving("--max-seconds", 1) as api:
        response = api.post("api/explain", content=COPIES + COPIES[13:].replace(b"T", b"U") * 9)
        assert (response.status_code, "limit of 1 s;" in response.text) == (413, True)


def test_a_thread_stops_at_the_next_record_when_its_client_hangs_up():
    started, cancelled, rendered = threading.Event(), threading.Event(), []

    def render(request, body):
        for record in request.weigh(request.renderer.read(body, report=request.messages)):
            rendered.append(record)
            started.set()
            assert cancelled.wait(30)
        return FROM_A_PROCESS

    async def hang_up():
        await to_thread.run_sync(started.wait, 30)
        threading.Timer(0.2, cancelled.set).start()

    reply = reply_from(
        dispatcher_with(), ROUTES["/api/display"]._replace(reply=render), TIDES * 5, (), hang_up
    )
    assert (reply.status, len(rendered)) == (503, 1)


def test_a_look_up_obeys_the_time_limit_and_the_next_does_not_overlap_it():
    dispatcher, queue, finish, calls = dispatcher_with(seconds=0.5), BlockingQueue(), threading.Event(), []

    def search():
        calls.append(1)
        finish.wait(30)

    async def ask_twice():
        return [(await dispatcher.wait_for(queue, search, anyio.sleep_forever)).status for _ in range(2)]

    try:
        assert (run(ask_twice), len(calls)) == ([504, 504], 1)
    finally:
        finish.set()
