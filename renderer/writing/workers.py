"""Run a job's batches in several processes, and return the results in order, with few in memory at once."""

import os
import pickle
import signal
import sys
import tempfile
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from itertools import chain, islice
from pathlib import Path
from queue import SimpleQueue
from typing import TYPE_CHECKING, Any, NamedTuple, Self, TypeVar

from renderer.messages import RendererError

if TYPE_CHECKING:
    from multiprocessing.connection import Connection
    from multiprocessing.process import BaseProcess

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")

_MAX_WORKERS_ON_WINDOWS = 61  # Windows cannot wait for more pipes at once.
_BATCHES_PER_WORKER = 2  # A worker is sent its next batch before it has finished the last.


def batched(items: Iterable[Item], size: int) -> Iterator[list[Item]]:
    """Yield the items in lists of `size`. The last list may be shorter."""
    iterator = iter(items)
    while batch := list(islice(iterator, size)):
        yield batch


class _Worker(NamedTuple):
    """One worker process, with the parent's ends of its two pipes."""

    process: "BaseProcess"
    tasks: "Connection"
    results: "Connection"
    pending: deque[int]  # the numbers of the batches that it has been sent but has not returned


class Workers:
    """A pool of processes that all hold one `job`, such as a renderer and its options. Use it in `with`.

    `jobs` is the number of processes, or None for all cores. No process starts until there is work for it.

    Each process has its own pipes, so any can be killed at any time. The standard library's pools share one
    pipe, and hang if a worker dies while it writes.
    """

    def __init__(self, job: object, jobs: int | None) -> None:
        if jobs is not None and jobs < 1:
            raise RendererError(f"jobs must be 1 or more, not {jobs}")
        self._job = job
        self._requested_jobs = jobs
        self.count = jobs or _usable_cores()
        if sys.platform == "win32":
            self.count = min(self.count, _MAX_WORKERS_ON_WINDOWS)
        self._workers: list[_Worker] = []
        self._cleanup = ExitStack()

    def map(
        self, task: Callable[[Any, Item], Outcome], batches: Iterable[Item], worth: int
    ) -> Iterator[Outcome]:
        """Yield `task(job, batch)` for each batch, in order.

        A small input is done in this process. If the caller gave a number of `jobs`, the workers start when
        there are at least two batches. Otherwise they start when there are at least `worth` batches.
        """
        batches = iter(batches)
        min_batches = 2 if self._requested_jobs else worth
        first_batches = list(islice(batches, min_batches)) if self.count > 1 else []
        if len(first_batches) < min_batches:
            yield from (task(self._job, batch) for batch in chain(first_batches, batches))
            return
        self._start_processes()
        done: dict[int, bytes] = {}  # pickled results that wait for their turn, by batch number
        sent = yielded = 0
        # One slow batch must not let the finished ones behind it fill the memory.
        max_outstanding = (_BATCHES_PER_WORKER + 1) * self.count
        for batch in chain(first_batches, batches):
            while (
                sent - yielded >= max_outstanding
                or len(self._least_busy_worker().pending) >= _BATCHES_PER_WORKER
            ):
                self._receive_results(done)
                while yielded in done:
                    yield _unpickle_result(done.pop(yielded))
                    yielded += 1
            worker = self._least_busy_worker()
            with suppress(OSError):  # If the worker has died, that is reported when its result is awaited.
                worker.tasks.send((task, batch))
            worker.pending.append(sent)
            sent += 1
        for number in range(yielded, sent):
            while number not in done:
                self._receive_results(done)
            yield _unpickle_result(done.pop(number))

    def _least_busy_worker(self) -> _Worker:
        return min(self._workers, key=lambda worker: len(worker.pending))

    def _receive_results(self, done: dict[int, bytes]) -> None:
        """Wait briefly for the workers, and put each result that arrives in `done`, by batch number."""
        from multiprocessing.connection import wait

        # The time-out lets Windows see Ctrl-C.
        ready = wait([worker.results for worker in self._workers if worker.pending], timeout=0.2)
        for worker in self._workers:
            if worker.results not in ready:
                continue
            try:
                done[worker.pending.popleft()] = worker.results.recv_bytes()
            except (EOFError, OSError):
                raise RendererError(
                    "a worker process died, perhaps for want of memory; try fewer jobs"
                ) from None

    def _start_processes(self) -> None:
        """Start the worker processes that are not running yet, each with a copy of the job."""
        from multiprocessing import get_context, get_start_method, set_start_method

        host_start_method = get_start_method(allow_none=True)
        context = get_context("fork") if _may_fork() else get_context("spawn")
        # A killed worker cannot delete WeasyPrint's copies of fonts, so they go in a folder that we delete.
        scratch = None
        with suppress(OSError):
            folder = tempfile.TemporaryDirectory(prefix="marc-render-", ignore_cleanup_errors=True)
            scratch = self._cleanup.enter_context(folder)
        while len(self._workers) < self.count:
            worker_tasks, tasks = context.Pipe(duplex=False)
            results, worker_results = context.Pipe(duplex=False)
            arguments = self._job, worker_tasks, worker_results, scratch
            process = context.Process(target=_run_worker, args=arguments, daemon=True)
            self._workers.append(_Worker(process, tasks, results, deque()))
            with worker_tasks, worker_results, _signals_blocked():
                process.start()
            # Spawning sets the default start method for good. Undo that, so the host can still choose.
            if host_start_method is None:
                set_start_method(None, force=True)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        """Kill the workers, close their pipes, and delete their temporary folder."""
        started = [worker.process for worker in self._workers if worker.process.pid]
        for process in started:
            process.kill()
        for process in started:
            process.join()
        for worker in self._workers:
            worker.tasks.close()
            worker.results.close()
        self._workers = []
        self._cleanup.close()


def _usable_cores() -> int:
    """Return the number of processor cores that this process is allowed to use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _unpickle_result(pickled: bytes) -> Any:
    """Return the result that a worker sent, or raise the exception that it sent instead."""
    outcome, error = pickle.loads(pickled)
    if error:
        raise error
    return outcome


@contextmanager
def _signals_blocked() -> Iterator[None]:
    """Block Ctrl-C and hang-up signals in this block, so that a process started here inherits the blocking.

    A signal would otherwise interrupt the new process with a traceback while it is still starting.
    """
    if sys.platform == "win32":
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT, signal.SIGHUP})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _may_fork() -> bool:
    """Is it safe to fork the workers, which saves each of them its imports?

    It is safe only on Linux and with a single thread, counting any threads of C libraries.
    """
    return sys.platform == "linux" and len(list(Path("/proc/self/task").glob("*"))) == 1


def _run_worker(job: object, tasks: "Connection", results: "Connection", scratch: str | None) -> None:
    """Be a worker process: run each task that arrives, and send back its result or its exception."""
    tempfile.tempdir = scratch
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent stops its workers itself.
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    inbox: SimpleQueue[bytes] = SimpleQueue()
    # A thread takes each task as it comes. Otherwise the parent could be blocked sending a task while this
    # process is blocked sending a result, and neither would ever go on.
    threading.Thread(target=_receive_tasks, args=(tasks, inbox), daemon=True).start()
    threading.Thread(target=_exit_when_parent_dies, daemon=True).start()
    with suppress(BrokenPipeError):
        while True:
            try:
                task, batch = pickle.loads(inbox.get())
                reply = pickle.dumps((task(job, batch), None))
            except Exception as error:
                reply = pickle.dumps((None, error))
            results.send_bytes(reply)


def _receive_tasks(tasks: "Connection", inbox: SimpleQueue[bytes]) -> None:
    """Move each pickled task from the pipe to the inbox, until the pipe is closed."""
    with suppress(EOFError, OSError):
        while True:
            inbox.put(tasks.recv_bytes())


def _exit_when_parent_dies() -> None:
    """Wait for the parent process to end, and then end this worker, so that it is not left running."""
    from multiprocessing import parent_process

    if parent := parent_process():
        parent.join()
        os._exit(1)
