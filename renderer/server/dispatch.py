"""Where a request is answered: displays and snippets in a thread, anything slow in another process."""

import pickle
from collections.abc import Awaitable, Callable

import anyio
from anyio import to_thread

from renderer.options import NEEDING_NEIGHBOURS
from renderer.server.processes import answer_in_process
from renderer.server.replies import Reply, refused
from renderer.server.request import Request
from renderer.server.routes import ROUTES, answer
from renderer.server.service import Service

_SNIPPET = 32 * 1024  # bytes: room for a long record in MARCXML
_RESULTS = 512 * 1024  # and for a page of results
_RESULTS_WAITING = 100
_PACKED = (b"\x1f\x8b", b"PK")
_THREADS = 2  # they share one interpreter, so more would only make every snippet slower
_WAITING = 16  # each holds a body of up to the size limit


class Dispatcher:
    def __init__(self, service: Service, jobs: int) -> None:
        self.service = service
        self._pickled = pickle.dumps(service)
        self._threads = anyio.CapacityLimiter(_THREADS)
        self._results = anyio.CapacityLimiter(1)  # apart from the snippets, which would wait behind them
        self._processes = anyio.CapacityLimiter(jobs)
        self._lookups = anyio.CapacityLimiter(1)
        self._room = jobs + _WAITING
        self._slow: set[anyio.CancelScope] = set()
        self._waiting: set[anyio.CancelScope] = set()

    def abandon(self) -> None:
        """Give up the slow requests, so that the server can stop without waiting for them."""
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

    def _thread_for(self, path: str, request: Request, body: bytes) -> anyio.CapacityLimiter | None:
        """A thread cannot be stopped, so it gets only work that is sure to be short."""
        if request.format == "pdf" or body.startswith(_PACKED) or len(body) > _RESULTS:
            return None
        if len(body) <= _SNIPPET:
            return self._threads
        is_quick = ROUTES[path].is_display and request.given.get("view") not in NEEDING_NEIGHBOURS
        has_room = self._results.statistics().tasks_waiting < _RESULTS_WAITING
        return self._results if is_quick and has_room else None

    async def reply(
        self, path: str, request: Request, body: bytes, hung_up: Callable[[], Awaitable[object]]
    ) -> Reply:
        """`hung_up` returns when the client has gone."""
        asked = path, request.query, body
        if limiter := self._thread_for(path, request, body):
            return await to_thread.run_sync(answer, self.service, *asked, limiter=limiter)
        if len(self._slow) >= self._room:
            busy = refused(503, "too many PDFs and files are waiting; try again shortly")
            return busy._replace(headers=busy.headers | {"Retry-After": "10"})
        reply = refused(503, "the server is stopping")  # if it was the client that left, nobody reads this
        seconds = self.service.limits.seconds
        async with anyio.create_task_group() as tasks:

            async def watch() -> None:
                await hung_up()
                tasks.cancel_scope.cancel()

            tasks.start_soon(watch)
            self._slow.add(tasks.cancel_scope)
            try:
                async with self._processes:
                    reply = await answer_in_process((self._pickled, *asked), seconds)
            except anyio.BrokenWorkerProcess:
                reply = refused(500, "the process that was rendering died, perhaps for want of memory")
            except TimeoutError:
                cause = f"the work passed the limit of {seconds:g} s; send fewer records at a time"
                reply = refused(413, cause)
            finally:
                self._slow.remove(tasks.cancel_scope)
                tasks.cancel_scope.cancel()
        return reply
