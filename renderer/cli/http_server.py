"""The Uvicorn server that `marc-render serve` runs. It is imported only when Uvicorn is installed."""

import asyncio
import signal
import socket
from collections.abc import Iterator
from contextlib import contextmanager

import uvicorn
from starlette.applications import Starlette

from renderer.cli.signals import signals_to_handle

_GRACE_SECONDS = 0.4  # how long clients have to take their replies when the server stops


class StoppableServer(uvicorn.Server):
    """A server that stops promptly and quietly at Ctrl-C, and remembers which signal stopped it."""

    def __init__(self, app: Starlette) -> None:
        super().__init__(uvicorn.Config(app, log_level="warning", server_header=False, use_colors=False))
        self._dispatcher = app.state.dispatcher
        self.stopped_by: int | None = None

    @contextmanager
    def capture_signals(self) -> Iterator[None]:
        """Install our signal handler. Uvicorn's own gives up with a traceback at a second Ctrl-C."""
        for number in signals_to_handle():
            signal.signal(number, self.handle_exit)
        yield

    def handle_exit(self, sig: int, frame: object) -> None:
        """Ask the server to stop, and note the first signal for the exit status."""
        self.stopped_by = self.stopped_by or sig
        self.should_exit = True

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        """Cancel the slow requests, give the others a moment to finish, and stop."""
        self._dispatcher.abandon()
        asyncio.get_running_loop().call_later(_GRACE_SECONDS, self._drop_connections)
        await super().shutdown(sockets)

    def _drop_connections(self) -> None:
        """Close every connection at once, so that a stalled client cannot keep the server running."""
        for connection in list(self.server_state.connections):
            connection.transport.abort()
