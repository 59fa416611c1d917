"""Let the pages of other sites, such as a library's OPAC, make requests to this server."""

import re
from collections.abc import Iterable

from starlette.middleware import Middleware
from starlette.middleware.cors import CORSMiddleware

from renderer import RendererError

_ORIGIN = re.compile(r"(https?)://([a-z0-9_.-]+|\[[0-9a-f:]+\])(:[0-9]+)?/?")
_DEFAULT_PORTS = {"http": ":80", "https": ":443"}


def cors_middleware(origins: Iterable[str]) -> list[Middleware]:
    """Return a list of the middleware that lets web pages from these origins make requests.

    An origin is a site, such as "https://opac.example.org". With no origins, the list is empty.
    """
    allowed = list(map(_normalise_origin, origins))
    cors = Middleware(
        CORSMiddleware,
        allow_origins=allowed,
        allow_methods=("GET", "POST"),
        allow_headers=("Content-Type", "Content-Encoding"),
        expose_headers=("Marc-Errors", "Marc-Warnings", "Marc-Messages", "Retry-After"),
    )
    return [cors] if allowed else []


def _normalise_origin(origin: str) -> str:
    """Spell an origin as browsers send it: "HTTPS://Opac.org:443/" becomes "https://opac.org"."""
    found = _ORIGIN.fullmatch(origin.lower())
    if not found:
        raise RendererError(f"{origin!r} is not an origin: write one such as https://opac.example.org")
    scheme, host, port = found.groups("")
    if port == _DEFAULT_PORTS[scheme]:
        port = ""
    return f"{scheme}://{host}{port}"
