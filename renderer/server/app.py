"""The application: HTTP on the way in and out."""

from collections.abc import Iterable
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
from renderer.server.lookups import LONGEST_BODY, look_up, number_in
from renderer.server.origins import allowing
from renderer.server.processes import why_no_pdf
from renderer.server.replies import Messages, Refusal, Reply, json_reply, refused
from renderer.server.request import Request, Route
from renderer.server.routes import EMBED_ROUTES, ROUTES
from renderer.server.service import Files, Limits, Service, listed

_STATIC = Path(__file__).parent / "static"
_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript"}
# Cards carry their measurements in style attributes. Only the page's own file may run as a script.
_HEADERS = {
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

    `profiles` and `stocks` are TOML files, offered beside the shipped ones by their names less the extension.
    With `sources`, the page looks up ISBNs in them. Links lead to the records in the `related` files.
    Pages from the `allow_origins`, such as "https://opac.example.org", may make requests.
    With `embed_only`, only embed.js and its requests are served, and everything else gets status 404.
    """
    if min(max_records, max_cards, max_seconds, jobs) <= 0:
        raise RendererError("max_records, max_cards, max_seconds and jobs must each be more than 0")
    sources, limits = listed(sources), Limits(records=max_records, cards=max_cards, seconds=max_seconds)
    middleware = allowing([allow_origins] if isinstance(allow_origins, str) else allow_origins)
    dispatcher = Dispatcher(Service(profiles, stocks, templates, limits, bool(sources), related), jobs)
    handlers = dict.fromkeys((HTTPException, Refusal, RendererError, ClientDisconnect), _refuse)
    if embed_only:
        routes = _embed_routes(dispatcher)
        handlers[HTTPException] = _refuse_as_not_found
    else:
        routes = _all_routes(dispatcher, sources)
    app = Starlette(routes=routes, middleware=middleware, exception_handlers=handlers)
    app.router.redirect_slashes = not embed_only
    app.state.dispatcher = dispatcher
    return app


def _all_routes(dispatcher: Dispatcher, sources: list[File]) -> list[HttpRoute]:
    """Return the routes of the API, the page and its files. /lookup is among them if there are sources."""
    routes = [
        HttpRoute(path, partial(_answer, dispatcher, route), methods=[route.method])
        for path, route in ROUTES.items()
    ]
    routes += [_static(file) for file in _STATIC.rglob("*") if file.suffix in _TYPES]
    routes.append(HttpRoute("/pango", partial(_pango, dispatcher, BlockingQueue())))
    if sources:
        endpoint = partial(_look_up, dispatcher, BlockingQueue(), Fetcher(sources))
        routes.append(HttpRoute("/lookup", endpoint, methods=["POST"]))
    return routes


def _embed_routes(dispatcher: Dispatcher) -> list[HttpRoute]:
    """Return the routes that embed.js needs, and no others."""

    async def endpoint(path: str, http: HttpRequest) -> Response:
        if path == "/api/cards" and not is_card_query(http.query_params.multi_items()):
            raise HTTPException(404)
        return await _answer(dispatcher, EMBED_ROUTES[path], http)

    return [
        HttpRoute(path, partial(endpoint, path), methods=[route.method])
        for path, route in EMBED_ROUTES.items()
    ]


def _static(file: Path) -> HttpRoute:
    path, content = file.relative_to(_STATIC).as_posix().removesuffix("index.html"), file.read_bytes()

    async def endpoint(_: HttpRequest) -> Response:
        return Response(content, 200, _HEADERS, _TYPES[file.suffix])

    return HttpRoute(f"/{path}", endpoint)


async def _pango(dispatcher: Dispatcher, queue: BlockingQueue, http: HttpRequest) -> Response:
    def try_pdf() -> Reply:
        return json_reply({"missing": why_no_pdf()}, Messages())

    await _body(http, LONGEST_BODY)
    return _response(await dispatcher.wait_for(queue, try_pdf, partial(_wait_for_hang_up, http)))


async def _answer(dispatcher: Dispatcher, route: Route, http: HttpRequest) -> Response:
    request = Request(dispatcher.service, route, http.query_params.multi_items())
    body = await _body(http, dispatcher.service.limits.bytes)
    return _response(await dispatcher.reply(request, body, partial(_wait_for_hang_up, http)))


async def _wait_for_hang_up(http: HttpRequest) -> None:
    """Return when the client hangs up. The request's body must already have been read."""
    message = await http.receive()
    if message["type"] != "http.disconnect":  # This ASGI server does not report hang-ups.
        await sleep_forever()


async def _look_up(
    dispatcher: Dispatcher, queue: BlockingQueue, fetcher: Fetcher, http: HttpRequest
) -> Response:
    number = number_in(await _body(http, LONGEST_BODY), http.headers.get("content-type", ""))
    search = partial(look_up, fetcher, dispatcher.service.default, number)
    return _response(await dispatcher.wait_for(queue, search, partial(_wait_for_hang_up, http)))


async def _body(http: HttpRequest, limit: int) -> bytes:
    if http.headers.get("content-type", "").lower().startswith("multipart/"):
        raise Refusal(415, "send the records themselves as the body, not as a part of a form")
    if http.headers.get("content-encoding", "gzip").lower() not in ("gzip", "x-gzip", "identity"):
        raise Refusal(415, "the only Content-Encoding that is understood is gzip")
    declared = http.headers.get("content-length", "")
    if declared.isdecimal() and float(declared) > limit:
        raise too_large(limit)
    body = bytearray()
    async for chunk in http.stream():  # a chunked body declares no length
        body += chunk
        if len(body) > limit:
            raise too_large(limit)
    return bytes(body)


async def _refuse(_: HttpRequest, error: Exception) -> Response:
    if not isinstance(error, HTTPException):
        status = error.status if isinstance(error, Refusal) else 400
        return _response(refused(status, str(error) or "the client hung up"))
    advice = "POST to api/display, api/cards, api/labels, api/check or api/explain"
    if error.headers:
        advice = f"this address takes {error.headers['Allow']}"
    body = refused(error.status_code, f"{error.detail.lower()}: {advice}").body
    return Response(body, error.status_code, {**_HEADERS, **(error.headers or {})}, "application/json")


async def _refuse_as_not_found(_: HttpRequest, error: Exception) -> Response:
    """Answer 404 to a wrong path or method under `embed_only`, without naming any route."""
    return _response(refused(404, "not found: this server offers only embed.js and its requests"))


def _response(reply: Reply) -> Response:
    return Response(reply.body, reply.status, _HEADERS | reply.headers)
