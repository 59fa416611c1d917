"""Answering in another process."""

import pickle
import signal
import sys
import tempfile
from contextlib import redirect_stdout, suppress
from functools import cache, lru_cache
from subprocess import DEVNULL, PIPE, Popen, run
from typing import NamedTuple

import anyio
from anyio import to_process, to_thread

from renderer.server.replies import Reply
from renderer.server.request import Query, Route
from renderer.server.routes import answer_request

_unpickled = lru_cache(1)(pickle.loads)  # a worker compiles once, which saves 19% over ten files


class ProcessJob(NamedTuple):
    """What a worker process needs in order to answer one request."""

    pickled_service: bytes
    route: Route
    query: Query
    body: bytes


async def answer_in_process(job: ProcessJob, seconds: float) -> Reply:
    """Cancelling kills the process, so that nobody waits for a PDF that nobody wants. So does a time-out."""
    turn = anyio.CapacityLimiter(1)  # or AnyIO's own limit would apply as well
    has_workers = False
    # AnyIO leaves a process behind if it is cancelled while starting one.
    with anyio.CancelScope(shield=True), suppress(NotImplementedError):
        await to_process.run_sync(_prepare, limiter=turn)
        has_workers = True
    with (
        tempfile.TemporaryDirectory(prefix="marc-render-", ignore_cleanup_errors=True) as folder,
        anyio.fail_after(seconds),
    ):
        if has_workers:
            return await to_process.run_sync(_answer, folder, job, cancellable=True, limiter=turn)
        return await _in_subprocess(folder, job)


async def _in_subprocess(folder: str, job: ProcessJob) -> Reply:
    """On Windows, `uvicorn --workers` and `--reload` use an event loop that cannot start a process."""
    command = [sys.executable, "-P", "-m", __name__]
    process = Popen(command, stdin=PIPE, stdout=PIPE, stderr=DEVNULL)
    try:
        asked = pickle.dumps((folder, job))
        pickled, _ = await to_thread.run_sync(process.communicate, asked, abandon_on_cancel=True)
    finally:
        process.kill()
        process.wait()
    if not pickled:
        raise anyio.BrokenWorkerProcess
    return Reply(*pickle.loads(pickled))


def _prepare() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the server decides what Ctrl-C does


def _answer(folder: str, job: ProcessJob) -> Reply:
    """A process that is killed cannot clear away the parts of its PDF, so they go where the server can."""
    tempfile.tempdir = folder
    return answer_request(_unpickled(job.pickled_service), job.route, job.query, job.body)


@cache
def why_no_pdf() -> str:
    """Return "" if a PDF can be made. Another process tries, so that this one need not load WeasyPrint."""
    command = [sys.executable, "-P", "-m", "renderer", "cards", "--calibrate", "--format", "pdf"]
    done = run(command, stdin=DEVNULL, capture_output=True)
    return done.stderr.decode(errors="replace").partition("marc-render: error: ")[2].strip()


if __name__ == "__main__":
    with redirect_stdout(None):  # without Pango, WeasyPrint prints advice of its own
        reply = _answer(*pickle.load(sys.stdin.buffer))
    pickle.dump(reply, sys.stdout.buffer)
