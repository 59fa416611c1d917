"""The serve command: the preview page and the HTTP API."""

import signal
import socket
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from typing import Any

import click

from renderer import RendererError
from renderer.cli import options
from renderer.cli.signals import heeded
from renderer.cli.tally import say

_COUNT = click.IntRange(1)
_TO_FINISH = 0.4  # seconds


@click.command()
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option(
    "--port", type=click.IntRange(0, 65535), default=8000, show_default=True, help="0 takes any free one."
)
@click.option("--open", "browse", is_flag=True, help="Show the page in your browser.")
@click.option("--profile", "profiles", multiple=True, metavar="FILE", help="Offer it too. Repeatable.")
@click.option("--stock", "stocks", multiple=True, metavar="FILE", help="Offer it too. Repeatable.")
@options.source(required=False)
@options.templates
@options.related
@click.option(
    "--allow-origin", "allow_origins", multiple=True, metavar="ORIGIN", help="Its pages may ask. Repeatable."
)
@click.option("--embed-only", is_flag=True, help="Serve only embed.js and its requests, for a public OPAC.")
@click.option("--max-records", type=_COUNT, metavar="N", help="In one request. [default: 2000]")
@click.option("--max-cards", type=_COUNT, metavar="N", help="From one request. [default: 2000]")
@click.option("--max-seconds", type=_COUNT, metavar="N", help="For the work of one request. [default: 120]")
@click.option("--jobs", type=_COUNT, metavar="N", help="Processes for PDFs and files. [default: 2]")
def serve(host: str, port: int, browse: bool, **given: Any) -> int:
    """Serve the preview page and the HTTP API."""
    if missing := [name for name in ("starlette", "uvicorn") if not find_spec(name)]:
        raise RendererError(
            f'serve needs {" and ".join(missing)}: in the marc-renderer folder, run pip install ".[server]"'
        )
    import asyncio

    import uvicorn

    from renderer.server import create_app

    stopped_by: list[int] = []

    class Server(uvicorn.Server):
        @contextmanager
        def capture_signals(self) -> Iterator[None]:
            """Its own handler gives up with a traceback at a second Ctrl-C."""
            for number in heeded():
                signal.signal(number, self.handle_exit)
            yield

        def handle_exit(self, sig: int, frame: object) -> None:
            stopped_by.append(sig)
            self.should_exit = True

        async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
            app.state.dispatcher.abandon()
            asyncio.get_running_loop().call_later(_TO_FINISH, self.hang_up)
            await super().shutdown(sockets)

        def hang_up(self) -> None:
            """A client that has stalled would keep the server waiting."""
            for connection in list(self.server_state.connections):
                connection.transport.abort()

    app = create_app(**{name: value for name, value in given.items() if value is not None})
    with _listening(host, port) as listener:
        address, port = listener.getsockname()[:2]
        url = f"http://{f'[{address}]' if ':' in address else address}:{port}/"
        say(f"serving at {url} (Ctrl-C stops it)")
        if browse:
            click.launch(url)
        config = uvicorn.Config(app, log_level="warning", server_header=False, use_colors=False)
        Server(config).run([listener])
    return 128 + stopped_by[0] if stopped_by else 0


def _listening(host: str, port: int) -> socket.socket:
    """Bound here, so that a port in use is a one-line error and the address that we print is true."""
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        listener = socket.create_server((host, port), family=family)
    except (OSError, TypeError) as error:
        cause = str(getattr(error, "strerror", error)).partition(" (while")[0]
        raise RendererError(
            f"cannot listen on {host}, port {port}: {cause}; try another --host or --port"
        ) from None
    # Without it, each reply on a kept connection waits 40 ms between its headers and its body.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
