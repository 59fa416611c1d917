"""The serve command: the preview page and the HTTP API."""

import logging
import socket
from importlib.util import find_spec
from typing import Any

import click

from renderer import RendererError
from renderer.cli import options
from renderer.cli.reporting import print_message

_COUNT = click.IntRange(1)


@click.command()
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=8000,
    show_default=True,
    help="The port to listen on. Give 0 to use any free port.",
)
@click.option("--open", "browse", is_flag=True, help="Open the print desk in your browser.")
@click.option(
    "--profile",
    "profiles",
    multiple=True,
    metavar="FILE",
    help="A profile of your own. To use house.toml, a request must say profile=house. Repeatable.",
)
@click.option(
    "--stock",
    "stocks",
    multiple=True,
    metavar="FILE",
    help="A TOML file that describes your own size of card or label. Repeatable.",
)
@options.source(required=False)
@options.templates
@click.option(
    "--related",
    multiple=True,
    metavar="FILE",
    help="An export of your catalogue, which supplies related titles and call numbers. Repeatable.",
)
@click.option(
    "--allow-origin",
    "allow_origins",
    multiple=True,
    metavar="ORIGIN",
    help="Accept requests from another website, such as https://opac.example.org. Repeatable.",
)
@click.option(
    "--embed-only", is_flag=True, help="Serve only what an OPAC needs. Use this on a public server."
)
@click.option(
    "--max-records", type=_COUNT, metavar="N", help="The most records in one request. [default: 2000]"
)
@click.option(
    "--max-cards", type=_COUNT, metavar="N", help="The most cards or labels from one request. [default: 2000]"
)
@click.option(
    "--max-seconds", type=_COUNT, metavar="N", help="The most seconds of work for one request. [default: 120]"
)
@click.option(
    "--jobs",
    type=_COUNT,
    metavar="N",
    help="How many processes to use for PDFs and large requests. [default: 2]",
)
def serve(host: str, port: int, browse: bool, **given: Any) -> int:
    """Run the print desk, the MARC preview and the HTTP API."""
    if missing := [name for name in ("starlette", "uvicorn") if not find_spec(name)]:
        raise RendererError(
            f'serve needs {" and ".join(missing)}: in the marc-renderer folder, run pip install ".[server]"'
        )
    from renderer.cli.http_server import StoppableServer
    from renderer.server import create_app

    app = create_app(**{name: value for name, value in given.items() if value is not None})
    with _open_listening_socket(host, port) as listener:
        address, port = listener.getsockname()[:2]
        if ":" in address:
            address = f"[{address}]"  # A URL has an IPv6 address in brackets.
        url = f"http://{address}:{port}/"
        # Programs read the address from the first line, so the news of the export comes second.
        print_message(f"serving at {url} (Ctrl-C stops it)")
        if given["related"]:
            print_message(f"the export has been read: {', '.join(given['related'])}")
            _print_news_of_later_exports()
        if browse:
            click.launch(url)
        server = StoppableServer(app)
        server.run([listener])
    return 128 + server.stopped_by if server.stopped_by else 0


class _MessageHandler(logging.Handler):
    """Prints what is logged as one of the command's own messages."""

    def emit(self, record: logging.LogRecord) -> None:
        print_message(record.getMessage())


def _print_news_of_later_exports() -> None:
    """Have the server print a line whenever it reads a new export, or fails to."""
    log = logging.getLogger("renderer.server.exports")
    log.setLevel(logging.INFO)
    log.addHandler(_MessageHandler())


def _open_listening_socket(host: str, port: int) -> socket.socket:
    """Return a socket that listens on the host and port.

    We bind it ourselves, so that a port in use is a one-line error, and so that we can print the real port
    when --port is 0.
    """
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        listener = socket.create_server((host, port), family=family)
    except (OSError, TypeError) as error:
        reason = error.strerror if isinstance(error, OSError) else error
        cause = str(reason).partition(" (while")[0]  # Python adds "(while attempting to bind ...)".
        raise RendererError(
            f"cannot listen on {host}, port {port}: {cause}; try another --host or --port"
        ) from None
    # Without TCP_NODELAY, each reply on a reused connection waits 40 ms between its headers and its body.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
