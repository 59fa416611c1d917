"""Choose where each request runs: short work in a thread, and everything else in a worker process.

A request is first tried in a thread, which estimates the work of each record as it is read (see `workload`).
If the total is too much for that thread's queue, the request starts again in the next queue. The last resort
is a worker process, because a process, unlike a thread, can be killed at the time limit.
"""

import pickle
import threading
from collections.abc import Awaitable, Callable
from contextlib import suppress
from functools import partial
from weakref import WeakKeyDictionary

import anyio
from anyio import to_thread

from renderer.desk.uploads import may_expand
from renderer.server.exports import ExportWatcher
from renderer.server.processes import ProcessJob, answer_in_process
from renderer.server.replies import Reply, refused
from renderer.server.request import Request
from renderer.server.routes import answer_request
from renderer.server.service import Service
from renderer.server.workload import TooMuchWork, WorkMeter, out_of_time

# A function that returns when the client has hung up.
HangUp = Callable[[], Awaitable[object]]

_ONE_RECORD_BYTES = 32 * 1024  # room for a long record in MARCXML
_RESULTS_PAGE_BYTES = 512 * 1024
_SNIPPET_UNITS = 2_000  # about 50 ms of work
_SHORT_JOB_UNITS = 12_000  # about 300 ms of work
_MAX_WAITING = 16  # requests waiting for a process or a look-up; each holds its body in memory


class ThreadQueue:
    """A few threads that answer small requests, and the requests that are waiting for those threads.

    `max_bytes` limits a request's body, and `max_units` limits its work, in the units of `workload`.
    `max_waiting` limits the number of waiting requests, and None means no limit.
    """

    def __init__(self, threads: int, max_bytes: int, max_units: int, max_waiting: int | None = None) -> None:
        self.limiter = anyio.CapacityLimiter(threads)
        self.max_units = max_units
        self._max_bytes = max_bytes
        self._max_waiting = max_waiting

    def accepts(self, body: bytes) -> bool:
        """Is the body small enough to be read here, and is there room for one more request to wait?"""
        if len(body) > self._max_bytes:
            return False
        return self._max_waiting is None or self.limiter.statistics().tasks_waiting < self._max_waiting


class BlockingQueue:
    """Calls that wait for another server or program, which are made one at a time."""

    def __init__(self) -> None:
        self.limiter = anyio.CapacityLimiter(1)
        # A call that times out frees the limiter at once, although its thread goes on running.
        # The thread holds this lock until the call really ends, so that two calls never overlap.
        self._running = threading.Lock()

    def call_in_turn(self, call: Callable[[], Reply], meter: WorkMeter) -> Reply:
        """Make the call when the one before it has ended, unless the meter is cancelled first."""
        while not self._running.acquire(timeout=0.1):
            meter.check()
        try:
            meter.check()
            return call()
        finally:
            self._running.release()


class Dispatcher:
    """Runs each request in the queue that suits it, and stops it at the time limit or if its client hangs up.

    `jobs` is the number of worker processes that may run at once.
    """

    def __init__(self, service: Service, jobs: int) -> None:
        self._pickled_services: WeakKeyDictionary[Service, bytes] = WeakKeyDictionary()
        self.offer(service)
        self.export_watcher = ExportWatcher(self)
        # All threads share one interpreter, so more of them would only make every snippet slower.
        snippets = ThreadQueue(2, _ONE_RECORD_BYTES, _SNIPPET_UNITS)
        results_pages = ThreadQueue(1, _RESULTS_PAGE_BYTES, _SHORT_JOB_UNITS, max_waiting=100)
        self._reader_queues = [snippets, results_pages]
        # Cards, checks and the print desk have a thread of their own, so that no reader waits behind them.
        self._staff_queues = [ThreadQueue(1, _ONE_RECORD_BYTES, _SHORT_JOB_UNITS)]
        self._processes = anyio.CapacityLimiter(jobs)
        self._max_process_requests = jobs + _MAX_WAITING
        self._process_requests: set[anyio.CancelScope] = set()  # both running and waiting
        self._blocking_requests: set[anyio.CancelScope] = set()

    def offer(self, service: Service) -> None:
        """Answer new requests with this service. Those that have begun keep the service that they have."""
        self._pickled_services[service] = pickle.dumps(service)
        self.service = service

    def abandon(self) -> None:
        """Cancel all blocking calls and requests for worker processes, so that the server can stop."""
        for scope in self._process_requests | self._blocking_requests:
            scope.cancel()

    async def reply(self, request: Request, body: bytes, hang_up: HangUp) -> Reply:
        """Answer a request in the quickest queue that can take its amount of work."""
        for queue in self._thread_queues_for(request):
            if queue.accepts(body):
                meter = WorkMeter(queue.max_units, self.service.limits.seconds)
                work = partial(self._answer_in_thread, queue, request, body, meter)
                if reply := await _until_hang_up(work, hang_up, meter):
                    return reply
        in_process = partial(self._answer_in_process, request, body)
        return await _until_hang_up(in_process, hang_up, WorkMeter()) or _cancelled()

    async def wait_for(self, queue: BlockingQueue, call: Callable[[], Reply], hang_up: HangUp) -> Reply:
        """Answer with a call that blocks, such as an ISBN look-up, in a thread that holds up no rendering.

        The reply has status 503 if the queue is full or the request is cancelled, and 504 at the time limit.
        """
        if queue.limiter.statistics().tasks_waiting >= _MAX_WAITING:
            return refused(503, "too many look-ups are waiting; try again shortly")
        seconds = self.service.limits.seconds
        meter = WorkMeter()

        async def call_within_limit() -> Reply:
            """Make the call in a thread, and stop waiting at the time limit or when the server stops."""
            with anyio.move_on_after(seconds) as scope:
                self._blocking_requests.add(scope)
                try:
                    return await to_thread.run_sync(
                        queue.call_in_turn, call, meter, abandon_on_cancel=True, limiter=queue.limiter
                    )
                finally:
                    meter.cancel()
                    self._blocking_requests.remove(scope)
            if anyio.current_time() >= scope.deadline:
                return refused(504, f"there was no answer within the limit of {seconds:g} s")
            return _cancelled()

        return await _until_hang_up(call_within_limit, hang_up, meter) or _cancelled()

    def _thread_queues_for(self, request: Request) -> list[ThreadQueue]:
        """Return the thread queues to try, quickest first.

        The list is empty for a PDF, and for a route whose work cannot be estimated beforehand. Those requests
        go straight to a worker process.
        """
        if request.format == "pdf" or request.route.needs_process:
            return []
        return self._reader_queues if request.route.for_readers else self._staff_queues

    async def _answer_in_thread(
        self, queue: ThreadQueue, request: Request, body: bytes, meter: WorkMeter
    ) -> Reply | None:
        """Answer in one of the queue's threads, or return None if the request is too much work for it."""

        def answer_if_short() -> Reply | None:
            """Return the reply, or None if the body may expand when read or the work passes the limit."""
            meter.start()
            format, encoding = request.given.get("from"), request.given.get("encoding")
            if request.route.reads_input and may_expand(request.renderer, body, format, encoding):
                return None
            with suppress(TooMuchWork):
                return answer_request(request.service, request.route, request.query, body, meter)
            return None

        # Even a cancelled request waits here until its thread stops. The limiter therefore counts every
        # running thread, and threads cannot pile up.
        return await to_thread.run_sync(answer_if_short, limiter=queue.limiter)

    async def _answer_in_process(self, request: Request, body: bytes) -> Reply:
        """Wait for a worker process and answer there, or refuse if too many requests are waiting."""
        if len(self._process_requests) >= self._max_process_requests:
            busy = refused(503, "too many PDFs and files are waiting; try again shortly")
            return busy.with_headers({"Retry-After": "10"})
        seconds = self.service.limits.seconds
        # The request holds its service, so the index stays on disk until the worker has finished with it.
        job = ProcessJob(self._pickled_services[request.service], request.route, request.query, body)
        with anyio.CancelScope() as scope:
            self._process_requests.add(scope)
            try:
                async with self._processes:
                    return await answer_in_process(job, seconds)
            except anyio.BrokenWorkerProcess:
                return refused(500, "the process that was rendering died, perhaps for want of memory")
            except TimeoutError:
                refusal = out_of_time(seconds)
                return refused(refusal.status, str(refusal))
            finally:
                self._process_requests.remove(scope)
        return _cancelled()


async def _until_hang_up(
    work: Callable[[], Awaitable[Reply | None]], hang_up: HangUp, meter: WorkMeter
) -> Reply | None:
    """Run `work` and return its result, unless the client hangs up first.

    After a hang-up, the work and its meter are cancelled, and the result is a refusal with status 503.
    """
    reply: Reply | None = None
    failure: Exception | None = None
    has_hung_up = False
    async with anyio.create_task_group() as tasks:

        async def cancel_on_hang_up() -> None:
            """Wait until the client hangs up, and then stop the work."""
            nonlocal has_hung_up
            await hang_up()
            has_hung_up = True
            meter.cancel()
            tasks.cancel_scope.cancel()

        tasks.start_soon(cancel_on_hang_up)
        try:
            reply = await work()
        except Exception as error:
            # Raise the error later. The task group would wrap it in an ExceptionGroup, which the
            # application's exception handlers would not match.
            failure = error
        tasks.cancel_scope.cancel()
    if failure:
        raise failure
    return _cancelled() if has_hung_up else reply


def _cancelled() -> Reply:
    """Return the reply to a cancelled request. Only a client that has not hung up will read it."""
    return refused(503, "the server is stopping")
