"""The application: HTTP on the way in and out."""

from collections.abc import Iterable
from functools import partial
from pathlib import Path

from anyio import to_thread
from starlette.applications import Starlette
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect
from starlette.requests import Request as HttpRequest
from starlette.responses import Response
from starlette.routing import Route

from renderer import Fetcher, RendererError
from renderer.files import File
from renderer.server.dispatch import Dispatcher
from renderer.server.limits import too_large
from renderer.server.lookups import LONGEST_BODY, look_up, number_in
from renderer.server.origins import allowing
from renderer.server.processes import why_no_pdf
from renderer.server.replies import Messages, Refusal, Reply, json_reply, refused
from renderer.server.request import Request
from renderer.server.routes import ROUTES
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
) -> Starlette:
    """Return the ASGI application. The arguments are the options of `marc-render serve`.

    `profiles` and `stocks` are TOML files, offered beside the shipped ones by their names less the extension.
    With `sources`, the page looks up ISBNs in them. Links lead to the records in the `related` files.
    Pages from the `allow_origins`, such as "https://opac.example.org", may make requests.
    """
    if min(max_records, max_cards, max_seconds, jobs) <= 0:
        raise RendererError("max_records, max_cards, max_seconds and jobs must each be more than 0")
    sources, limits = listed(sources), Limits(records=max_records, cards=max_cards, seconds=max_seconds)
    middleware = allowing([allow_origins] if isinstance(allow_origins, str) else allow_origins)
    dispatcher = Dispatcher(Service(profiles, stocks, templates, limits, bool(sources), related), jobs)
    routes = [
        *(Route(path, partial(_answer, dispatcher, path), methods=[ROUTES[path].method]) for path in ROUTES),
        *(_static(file) for file in _STATIC.rglob("*") if file.suffix in _TYPES),
        Route("/pango", _pango),
    ]
    if sources:
        routes.append(Route("/lookup", partial(_look_up, dispatcher, Fetcher(sources)), methods=["POST"]))
    refusals = dict.fromkeys((HTTPException, Refusal, RendererError, ClientDisconnect), _refuse)
    app = Starlette(routes=routes, middleware=middleware, exception_handlers=refusals)
    app.state.dispatcher = dispatcher
    return app


def _static(file: Path) -> Route:
    path, content = file.relative_to(_STATIC).as_posix().removesuffix("index.html"), file.read_bytes()

    async def endpoint(_: HttpRequest) -> Response:
        return Response(content, 200, _HEADERS, _TYPES[file.suffix])

    return Route(f"/{path}", endpoint)


async def _pango(_: HttpRequest) -> Response:
    return _response(json_reply({"missing": await to_thread.run_sync(why_no_pdf)}, Messages()))


async def _answer(dispatcher: Dispatcher, path: str, http: HttpRequest) -> Response:
    request = Request(dispatcher.service, ROUTES[path], http.query_params.multi_items())
    body = await _body(http, dispatcher.service.limits.bytes)
    # Once the body is read, all that is left to receive is the news that the client has gone.
    return _response(await dispatcher.reply(path, request, body, http.receive))


async def _look_up(dispatcher: Dispatcher, fetcher: Fetcher, http: HttpRequest) -> Response:
    number = number_in(await _body(http, LONGEST_BODY), http.headers.get("content-type", ""))
    return _response(await dispatcher.wait_for(partial(look_up, fetcher, dispatcher.service.default, number)))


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


def _response(reply: Reply) -> Response:
    return Response(reply.body, reply.status, _HEADERS | reply.headers)
