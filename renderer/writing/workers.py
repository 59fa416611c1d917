"""Running a job's batches across processes, with results in input order and few in memory at once."""

import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self, TypeVar

from renderer.messages import RendererError

if TYPE_CHECKING:
    from concurrent.futures import Future, ProcessPoolExecutor

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")

_job: Any = None  # in a worker process


def batched(items: Iterable[Item], size: int) -> Iterator[list[Item]]:
    iterator = iter(items)
    while batch := list(islice(iterator, size)):
        yield batch


class Workers:
    """`jobs` is a number of processes, or None for all cores. None starts until there is work for it."""

    def __init__(self, job: object, jobs: int | None) -> None:
        if jobs is not None and jobs < 1:
            raise RendererError(f"jobs must be 1 or more, not {jobs}")
        self._job = job
        self._asked = jobs
        self._count = jobs or (
            len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
        )
        self._pool: ProcessPoolExecutor | None = None

    def map(
        self, task: Callable[[Any, Item], Outcome], batches: Iterable[Item], worth: int
    ) -> Iterator[Outcome]:
        """Yield task(job, batch) for each batch. Unasked, processes start only for `worth` batches."""
        batches = iter(batches)
        least = 2 if self._asked else worth
        opening = list(islice(batches, least if self._count > 1 else 0))
        if len(opening) < least:
            yield from (task(self._job, batch) for batch in chain(opening, batches))
            return
        from concurrent.futures import BrokenExecutor

        pool = self._started()
        pending: deque[Future[Outcome]] = deque()
        try:
            for batch in chain(opening, batches):
                pending.append(pool.submit(_run, task, batch))
                if len(pending) > 2 * self._count:
                    yield pending.popleft().result()
            while pending:
                yield pending.popleft().result()
        except BrokenExecutor:
            raise RendererError("a worker process died, perhaps for want of memory; try fewer jobs") from None

    def _started(self) -> "ProcessPoolExecutor":
        if self._pool is None:
            from concurrent.futures import ProcessPoolExecutor
            from multiprocessing import get_context

            context = get_context("fork" if _may_fork() else "spawn")
            self._pool = ProcessPoolExecutor(self._count, context, _begin, (self._job,))
        return self._pool

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._pool:
            # A worker that is killed as it sends a result would leave the executor waiting for the rest,
            # so the batches in hand, which are short, run to their end.
            self._pool.shutdown(cancel_futures=True)


def _may_fork() -> bool:
    """Forking saves each worker its imports, but is safe only with one thread, counting C libraries' own."""
    return sys.platform == "linux" and len(list(Path("/proc/self/task").glob("*"))) == 1


def _begin(job: object) -> None:
    global _job
    _job = job
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides what Ctrl-C does
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    from multiprocessing import parent_process

    if parent := parent_process():
        parent.join()
        os._exit(1)


def _run(task: Callable[[Any, Item], Outcome], batch: Item) -> Outcome:
    return task(_job, batch)
