"""Where an order is filled: a snippet in a thread, anything slow in another process."""

import os
from collections.abc import Awaitable, Callable

import anyio
from anyio import to_process, to_thread

from renderer.server.filling import fill
from renderer.server.intake import GZIP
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

    async def reply(self, order: Order, body: bytes, hung_up: Callable[[], Awaitable[object]]) -> Reply:
        """`hung_up` returns when the client has gone."""
        if order.format != "pdf" and len(body) <= _SNIPPET and not body.startswith(GZIP):
            return await to_thread.run_sync(fill, order, body, limiter=self._threads)
        if not self._room:
            busy = refused(503, "too many PDFs and files are waiting; try again shortly")
            return busy._replace(headers={**busy.headers, "Retry-After": "10"})
        reply = refused(400, "the client hung up")
        self._room -= 1
        try:
            async with anyio.create_task_group() as tasks:

                async def watch() -> None:
                    await hung_up()
                    tasks.cancel_scope.cancel()

                tasks.start_soon(watch)
                reply = await self._in_process(order, body)
                tasks.cancel_scope.cancel()
        finally:
            self._room += 1
        return reply

    async def _in_process(self, order: Order, body: bytes) -> Reply:
        """Cancelling kills the process, so that nobody waits for a PDF that nobody wants."""
        seconds = order.limits.seconds
        async with self._processes:
            turn = anyio.CapacityLimiter(1)  # or AnyIO's own limit would apply as well
            try:
                # AnyIO leaves a process behind if it is cancelled while starting one.
                with anyio.CancelScope(shield=True):
                    await to_process.run_sync(os.getpid, limiter=turn)
                with anyio.move_on_after(seconds):
                    return await to_process.run_sync(fill, order, body, cancellable=True, limiter=turn)
            except anyio.BrokenWorkerProcess:
                return refused(500, "the process that was rendering died, perhaps for want of memory")
        return refused(413, f"the work passed the limit of {seconds:g} s; send fewer records at a time")
