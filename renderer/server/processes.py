"""Answer a request in a worker process, which can be killed if it takes too long."""

import gc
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

# A worker process caches the unpickled Service, and so compiles its rules and templates only once.
# That saves 19% of the time over ten files.
_load_service = lru_cache(1)(pickle.loads)


class ProcessJob(NamedTuple):
    """What a worker process needs in order to answer one request."""

    pickled_service: bytes
    route: Route
    query: Query
    body: bytes


async def answer_in_process(job: ProcessJob, seconds: float) -> Reply:
    """Answer a request in a worker process, or raise TimeoutError after so many `seconds`.

    A time-out or a cancellation kills the process, so that no one waits behind a PDF that is no longer
    wanted.
    """
    # The dispatcher limits the number of processes. A new limiter keeps AnyIO's default one from applying.
    limiter = anyio.CapacityLimiter(1)
    can_start_workers = False
    # Start the worker where it cannot be cancelled, because AnyIO would leave a half-started process behind.
    with anyio.CancelScope(shield=True), suppress(NotImplementedError):
        await to_process.run_sync(_ignore_ctrl_c, limiter=limiter)
        can_start_workers = True
    with (
        tempfile.TemporaryDirectory(prefix="marc-render-", ignore_cleanup_errors=True) as folder,
        anyio.fail_after(seconds),
    ):
        if can_start_workers:
            return await to_process.run_sync(_answer_job, folder, job, cancellable=True, limiter=limiter)
        return await _answer_in_new_process(folder, job)


async def _answer_in_new_process(folder: str, job: ProcessJob) -> Reply:
    """Answer one request by running this module as a program, when AnyIO cannot start a worker.

    On Windows, `uvicorn --workers` and `--reload` use an event loop that cannot start a process.
    """
    command = [sys.executable, "-P", "-m", __name__]
    process = Popen(command, stdin=PIPE, stdout=PIPE, stderr=DEVNULL)
    try:
        pickled_job = pickle.dumps((folder, job))
        pickled_reply, _ = await to_thread.run_sync(process.communicate, pickled_job, abandon_on_cancel=True)
    finally:
        process.kill()
        process.wait()
    if not pickled_reply:
        raise anyio.BrokenWorkerProcess
    return Reply(*pickle.loads(pickled_reply))


def _ignore_ctrl_c() -> None:
    """Make this worker process ignore Ctrl-C, because the server stops its workers itself."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def _answer_job(folder: str, job: ProcessJob) -> Reply:
    """Answer the request inside the worker process, with its temporary files in `folder`.

    A killed process cannot delete its temporary files, so the server creates the folder and deletes it later.
    """
    tempfile.tempdir = folder
    service = _load_service(job.pickled_service)
    reply = answer_request(service, job.route, job.query, job.body)
    if service.exports:
        # Close the index. An idle worker that kept it open would keep it on disk after the next export.
        del service
        _load_service.cache_clear()
        gc.collect()
    return reply


@cache
def why_no_pdf() -> str:
    """Return the reason why no PDF can be made on this computer, or "" if one can.

    Another process tries to make one, so that the server need not load WeasyPrint.
    """
    command = [sys.executable, "-P", "-m", "renderer", "cards", "--calibrate", "--format", "pdf"]
    trial = run(command, stdin=DEVNULL, capture_output=True)
    return trial.stderr.decode(errors="replace").partition("marc-render: error: ")[2].strip()


if __name__ == "__main__":
    with redirect_stdout(None):  # Without Pango, WeasyPrint would print advice into the reply.
        reply = _answer_job(*pickle.load(sys.stdin.buffer))
    pickle.dump(reply, sys.stdout.buffer)
