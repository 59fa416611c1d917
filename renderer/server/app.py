"""Build the Starlette application, which converts between HTTP and this package's `Request` and `Reply`."""

from collections.abc import AsyncIterator, Iterable
from contextlib import asynccontextmanager
from functools import partial
from pathlib import Path

from anyio import sleep_forever
from starlette.applications import Starlette
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect
from starlette.requests import Request as HttpRequest
from starlette.responses import Response
from starlette.routing import Route as HttpRoute

from renderer import Fetcher, RendererError
from renderer.files import File
from renderer.server.dispatch import BlockingQueue, Dispatcher
from renderer.server.embedding import is_card_query
from renderer.server.limits import too_large
from renderer.server.lookups import MAX_LOOKUP_BYTES, look_up, parse_number
from renderer.server.origins import cors_middleware
from renderer.server.processes import why_no_pdf
from renderer.server.replies import Messages, Refusal, Reply, json_reply, refused
from renderer.server.request import Request, Route
from renderer.server.routes import EMBED_ROUTES, ROUTES
from renderer.server.service import Files, Limits, Service, listed

_STATIC = Path(__file__).parent / "static"
_MEDIA_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript"}
# Inline styles are allowed, because cards carry their measurements in style attributes.
# Inline scripts are not.
_COMMON_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; style-src 'self' 'unsafe-inline'; "
    "img-src 'self' data:; font-src 'self' data:; object-src 'none'; base-uri 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-cache",
}


def create_app(
    *,
    profiles: Iterable[File] = (),
    stocks: Iterable[File] = (),
    templates: File | None = None,
    max_records: int = 2000,
    max_cards: int = 2000,
    max_seconds: float = 120,
    jobs: int = 2,
    sources: Iterable[File] = (),
    related: Files = (),
    allow_origins: str | Iterable[str] = (),
    embed_only: bool = False,
) -> Starlette:
    """Return the ASGI application. The arguments are the options of `marc-render serve`.

    `profiles` and `stocks` are more TOML files to offer. A request names house.toml as "house".
    `sources` are SRU services in which the web page can look up ISBNs. Links lead to the records in the
    `related` files, which are indexed again whenever they change.
    `jobs` is the number of worker processes for PDFs and large requests.
    Pages from the `allow_origins`, such as "https://opac.example.org", may make requests.
    With `embed_only`, only embed.js and its requests are served. Everything else gets status 404.
    """
    if min(max_records, max_cards, max_seconds, jobs) <= 0:
        raise RendererError("max_records, max_cards, max_seconds and jobs must each be more than 0")
    if isinstance(allow_origins, str):
        allow_origins = [allow_origins]
    sources = listed(sources)
    limits = Limits(records=max_records, cards=max_cards, seconds=max_seconds)
    middleware = cors_middleware(allow_origins)
    dispatcher = Dispatcher(Service(profiles, stocks, templates, limits, bool(sources), related), jobs)
    handlers = dict.fromkeys((HTTPException, Refusal, RendererError, ClientDisconnect), _refuse)
    if embed_only:
        routes = _embed_routes(dispatcher)
        handlers[HTTPException] = _refuse_as_not_found
    else:
        routes = _all_routes(dispatcher, sources)
    lifespan = partial(_watching_export, dispatcher)
    app = Starlette(routes=routes, middleware=middleware, exception_handlers=handlers, lifespan=lifespan)
    app.router.redirect_slashes = not embed_only
    app.state.dispatcher = dispatcher
    return app


@asynccontextmanager
async def _watching_export(dispatcher: Dispatcher, _: Starlette) -> AsyncIterator[None]:
    """Watch for a new export once the server runs. A thread that began sooner would be lost in a fork."""
    dispatcher.export_watcher.start()
    yield


def _all_routes(dispatcher: Dispatcher, sources: list[File]) -> list[HttpRoute]:
    """Return the routes of the HTTP API, the web page and its static files.

    /lookup is included only if there are SRU `sources` to search.
    """
    routes = [
        HttpRoute(path, partial(_answer_route, dispatcher, route), methods=[route.method])
        for path, route in ROUTES.items()
    ]
    routes += [_static_route(file) for file in _STATIC.rglob("*") if file.suffix in _MEDIA_TYPES]
    routes.append(HttpRoute("/pango", partial(_answer_pango, dispatcher, BlockingQueue())))
    if sources:
        endpoint = partial(_answer_lookup, dispatcher, BlockingQueue(), Fetcher(sources))
        routes.append(HttpRoute("/lookup", endpoint, methods=["POST"]))
    return routes


def _embed_routes(dispatcher: Dispatcher) -> list[HttpRoute]:
    """Return the routes that embed.js needs, and one that explains the front page's status 404."""

    async def answer_embed_route(path: str, http: HttpRequest) -> Response:
        """Answer a request under `embed_only`. /api/cards accepts only the query that embed.js sends."""
        if path == "/api/cards" and not is_card_query(http.query_params.multi_items()):
            raise HTTPException(404)
        return await _answer_route(dispatcher, EMBED_ROUTES[path], http)

    routes = [
        HttpRoute(path, partial(answer_embed_route, path), methods=[route.method])
        for path, route in EMBED_ROUTES.items()
    ]
    return [*routes, HttpRoute("/", _say_running)]


async def _say_running(_: HttpRequest) -> Response:
    """Say why the front page is not found, for someone who tries the address that `serve` prints."""
    text = "marc-render is running. It serves only embed.js, for an OPAC.\n"
    return Response(text, 404, _COMMON_HEADERS, "text/plain")


def _static_route(file: Path) -> HttpRoute:
    """Return a route that serves a static file from memory. An index.html is served at its folder's URL."""
    path = file.relative_to(_STATIC).as_posix().removesuffix("index.html")
    content = file.read_bytes()

    async def send_file(_: HttpRequest) -> Response:
        return Response(content, 200, _COMMON_HEADERS, _MEDIA_TYPES[file.suffix])

    return HttpRoute(f"/{path}", send_file)


async def _answer_pango(dispatcher: Dispatcher, queue: BlockingQueue, http: HttpRequest) -> Response:
    """Answer /pango with {"missing": the reason why no PDF can be made}. The reason is "" if PDF works.

    The usual reason is that Pango, a library that WeasyPrint needs, is not installed.
    """

    def try_pdf() -> Reply:
        return json_reply({"missing": why_no_pdf()}, Messages())

    await _read_body(http, MAX_LOOKUP_BYTES)
    return _http_response(await dispatcher.wait_for(queue, try_pdf, partial(_wait_for_hang_up, http)))


async def _answer_route(dispatcher: Dispatcher, route: Route, http: HttpRequest) -> Response:
    """Check a request's query, read its body, and have the dispatcher answer it."""
    dispatcher.export_watcher.start()  # An application that is mounted in another has no lifespan.
    request = Request(dispatcher.service, route, http.query_params.multi_items())
    body = await _read_body(http, dispatcher.service.limits.bytes)
    return _http_response(await dispatcher.reply(request, body, partial(_wait_for_hang_up, http)))


async def _wait_for_hang_up(http: HttpRequest) -> None:
    """Return when the client hangs up. The request's body must already have been read."""
    message = await http.receive()
    if message["type"] != "http.disconnect":  # This ASGI server does not report hang-ups.
        await sleep_forever()


async def _answer_lookup(
    dispatcher: Dispatcher, queue: BlockingQueue, fetcher: Fetcher, http: HttpRequest
) -> Response:
    """Answer /lookup with the record that the SRU sources have for an ISBN or LCCN."""
    number = parse_number(await _read_body(http, MAX_LOOKUP_BYTES), http.headers.get("content-type", ""))
    search = partial(look_up, fetcher, dispatcher.service.default, number)
    return _http_response(await dispatcher.wait_for(queue, search, partial(_wait_for_hang_up, http)))


async def _read_body(http: HttpRequest, limit: int) -> bytes:
    """Return a request's body. Refuse a form, an unknown compression, or more than `limit` bytes."""
    if http.headers.get("content-type", "").lower().startswith("multipart/"):
        raise Refusal(415, "send the records themselves as the body, not as a part of a form")
    if http.headers.get("content-encoding", "gzip").lower() not in ("gzip", "x-gzip", "identity"):
        raise Refusal(415, "the only Content-Encoding that is understood is gzip")
    declared_length = http.headers.get("content-length", "")
    if declared_length.isdecimal() and float(declared_length) > limit:
        raise too_large(limit)
    body = bytearray()
    async for chunk in http.stream():  # A chunked body has no Content-Length, so its size is checked here.
        body += chunk
        if len(body) > limit:
            raise too_large(limit)
    return bytes(body)


async def _refuse(_: HttpRequest, error: Exception) -> Response:
    """Turn an exception into a JSON refusal. A wrong path or method also gets advice on what to send."""
    if not isinstance(error, HTTPException):
        status = error.status if isinstance(error, Refusal) else 400
        return _http_response(refused(status, str(error) or "the client hung up"))
    advice = "POST to api/display, api/cards, api/labels, api/check or api/explain"
    if error.headers:
        advice = f"this address takes {error.headers['Allow']}"
    body = refused(error.status_code, f"{error.detail.lower()}: {advice}").body
    headers = {**_COMMON_HEADERS, **(error.headers or {})}
    return Response(body, error.status_code, headers, "application/json")


async def _refuse_as_not_found(_: HttpRequest, error: Exception) -> Response:
    """Answer 404 to a wrong path or method under `embed_only`, without naming any route."""
    return _http_response(refused(404, "not found: this server offers only embed.js and its requests"))


def _http_response(reply: Reply) -> Response:
    """Turn one of our replies into Starlette's response, with the security headers added."""
    return Response(reply.body, reply.status, _COMMON_HEADERS | reply.headers)
