"""Where an order is filled: a snippet in a thread, anything slow in another process."""

import signal
import tempfile
from collections.abc import Awaitable, Callable

import anyio
from anyio import to_process, to_thread

from renderer.server.alone import fill_alone, fill_in
from renderer.server.filling import fill
from renderer.server.intake import PACKED
from renderer.server.orders import Order
from renderer.server.replies import Reply, refused

_SNIPPET = 32 * 1024  # bytes: room for a long record in MARCXML
_THREADS = 2  # they share one interpreter, so more would only make every snippet slower
_WAITING = 16  # each holds a body of up to the size limit


class Dispatcher:
    def __init__(self, jobs: int) -> None:
        self._threads = anyio.CapacityLimiter(_THREADS)
        self._processes = anyio.CapacityLimiter(jobs)
        self._room = jobs + _WAITING
        self._slow: set[anyio.CancelScope] = set()
        self._lookups = anyio.CapacityLimiter(1)
        self._waiting: set[anyio.CancelScope] = set()

    def abandon(self) -> None:
        """Give up the slow orders, so that the server can stop without waiting for them."""
        for scope in self._slow | self._waiting:
            scope.cancel()

    async def wait_for(self, lookup: Callable[[], Reply]) -> Reply:
        """A look-up waits for another server, so it has a thread that holds up no rendering."""
        if self._lookups.statistics().tasks_waiting >= _WAITING:
            return refused(503, "too many look-ups are waiting; try again shortly")
        with anyio.CancelScope() as scope:
            self._waiting.add(scope)
            try:
                return await to_thread.run_sync(lookup, abandon_on_cancel=True, limiter=self._lookups)
            finally:
                self._waiting.remove(scope)
        return refused(503, "the server is stopping")

    async def reply(self, order: Order, body: bytes, hung_up: Callable[[], Awaitable[object]]) -> Reply:
        """`hung_up` returns when the client has gone."""
        if order.format != "pdf" and len(body) <= _SNIPPET and not body.startswith(PACKED):
            return await to_thread.run_sync(fill, order, body, limiter=self._threads)
        if len(self._slow) >= self._room:
            busy = refused(503, "too many PDFs and files are waiting; try again shortly")
            return busy._replace(headers={**busy.headers, "Retry-After": "10"})
        reply = refused(503, "the server is stopping")  # if it was the client that left, nobody reads this
        async with anyio.create_task_group() as tasks:

            async def watch() -> None:
                await hung_up()
                tasks.cancel_scope.cancel()

            tasks.start_soon(watch)
            self._slow.add(tasks.cancel_scope)
            try:
                reply = await self._in_process(order, body)
            finally:
                self._slow.remove(tasks.cancel_scope)
                tasks.cancel_scope.cancel()
        return reply

    async def _in_process(self, order: Order, body: bytes) -> Reply:
        """Cancelling kills the process, so that nobody waits for a PDF that nobody wants."""
        seconds = order.limits.seconds
        async with self._processes:
            turn = anyio.CapacityLimiter(1)  # or AnyIO's own limit would apply as well
            try:
                has_workers = await _has_workers(turn)
                with (
                    tempfile.TemporaryDirectory(prefix="marc-render-", ignore_cleanup_errors=True) as folder,
                    anyio.move_on_after(seconds),
                ):
                    if not has_workers:
                        return await fill_alone(folder, order, body)
                    return await to_process.run_sync(
                        fill_in, folder, order, body, cancellable=True, limiter=turn
                    )
            except anyio.BrokenWorkerProcess:
                return refused(500, "the process that was rendering died, perhaps for want of memory")
        return refused(413, f"the work passed the limit of {seconds:g} s; send fewer records at a time")


async def _has_workers(turn: anyio.CapacityLimiter) -> bool:
    # AnyIO leaves a process behind if it is cancelled while starting one.
    with anyio.CancelScope(shield=True):
        try:
            await to_process.run_sync(_prepare, limiter=turn)
        except NotImplementedError:
            return False
    return True


def _prepare() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the server decides what Ctrl-C does
