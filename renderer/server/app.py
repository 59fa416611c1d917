"""The application: its routes, and HTTP on the way in and out."""

from collections.abc import Awaitable, Iterable
from functools import partial
from os import PathLike
from pathlib import Path

from anyio import to_thread
from starlette.applications import Starlette
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import JSONResponse, Response
from starlette.routing import Route

from renderer import Fetcher, RendererError
from renderer.server.alone import why_no_pdf
from renderer.server.dispatch import Dispatcher
from renderer.server.intake import too_large
from renderer.server.lookups import LONGEST_BODY, look_up, number_in
from renderer.server.offer import File, Limits, Offer
from renderer.server.orders import order_for
from renderer.server.replies import Messages, Refusal, Reply, json_reply, refused

_MAX_BYTES = 10 * 2**20
_STATIC = Path(__file__).parent / "static"
_FILES = {
    "/": ("index.html", "text/html"),
    "/page.css": ("page.css", "text/css"),
    "/page.js": ("page.js", "text/javascript"),
    "/paper.js": ("paper.js", "text/javascript"),
    "/books.js": ("books.js", "text/javascript"),
}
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
) -> Starlette:
    """Return the ASGI application. The arguments are the options of `marc-render serve`.

    `profiles` and `stocks` are TOML files, offered beside the shipped ones by their names less the extension.
    With `sources`, the page looks up ISBNs in them.
    """
    if min(max_records, max_cards, max_seconds, jobs) <= 0:
        raise RendererError("max_records, max_cards, max_seconds and jobs must each be more than 0")
    offer = Offer(profiles, stocks, templates, Limits(_MAX_BYTES, max_records, max_cards, max_seconds))
    dispatcher = Dispatcher(jobs)
    render = partial(_render, offer, dispatcher)
    sources = [sources] if isinstance(sources, str | PathLike) else list(sources)
    choices = offer.choices() | {"lookup": bool(sources)}
    routes = [
        *(_fixed(path, (_STATIC / name).read_bytes(), kind) for path, (name, kind) in _FILES.items()),
        _fixed("/api/stylesheet.css", offer.default.stylesheet().encode(), "text/css"),
        _fixed("/api/choices", bytes(JSONResponse(choices).body), "application/json"),
        Route("/api/calibration", partial(render, "calibration")),
        Route("/pango", _pango),
        Route("/preview", partial(render, "preview"), methods=["POST"]),
        *(
            Route(f"/api/{product}", partial(render, product), methods=["POST"])
            for product in ("display", "cards", "labels", "check", "explain")
        ),
    ]
    if sources:
        routes.append(
            Route("/lookup", partial(_look_up, Fetcher(sources), offer, dispatcher), methods=["POST"])
        )
    app = Starlette(routes=routes, exception_handlers={HTTPException: _no_route})
    app.state.dispatcher = dispatcher
    return app


def _fixed(path: str, content: bytes, media_type: str) -> Route:
    async def endpoint(_: Request) -> Response:
        return _response(Reply(200, media_type, content, {}))

    return Route(path, endpoint)


async def _pango(_: Request) -> Response:
    return _response(json_reply({"missing": await to_thread.run_sync(why_no_pdf)}, Messages()))


async def _render(offer: Offer, dispatcher: Dispatcher, product: str, request: Request) -> Response:
    async def reply() -> Reply:
        order = order_for(product, request.query_params.multi_items(), offer)
        body = await _body(request, offer.limits.bytes)
        # Once the body is read, all that is left to receive is the news that the client has gone.
        return await dispatcher.reply(order, body, request.receive)

    return await _answered(reply())


async def _look_up(fetcher: Fetcher, offer: Offer, dispatcher: Dispatcher, request: Request) -> Response:
    async def reply() -> Reply:
        number = number_in(await _body(request, LONGEST_BODY), request.headers.get("content-type", ""))
        return await dispatcher.wait_for(partial(look_up, fetcher, offer.default, number))

    return await _answered(reply())


async def _answered(coming: Awaitable[Reply]) -> Response:
    try:
        reply = await coming
    except RendererError as error:
        reply = refused(400, str(error))
    except Refusal as refusal:
        reply = refused(refusal.status, str(refusal))
    except ClientDisconnect:
        reply = refused(400, "the client hung up")
    return _response(reply)


async def _body(request: Request, limit: int) -> bytes:
    headers = request.headers
    if headers.get("content-type", "").lower().startswith("multipart/"):
        raise Refusal(415, "send the records themselves as the body, not as a part of a form")
    if headers.get("content-encoding", "gzip").lower() not in ("gzip", "x-gzip", "identity"):
        raise Refusal(415, "the only Content-Encoding that is understood is gzip")
    declared = headers.get("content-length", "")
    if declared.isdecimal() and float(declared) > limit:
        raise too_large(limit)
    body = bytearray()
    async for chunk in request.stream():  # a chunked body declares no length
        body += chunk
        if len(body) > limit:
            raise too_large(limit)
    return bytes(body)


async def _no_route(_: Request, error: Exception) -> Response:
    assert isinstance(error, HTTPException)
    allowed = (error.headers or {}).get("Allow")
    advice = (
        f"this address takes {allowed}"
        if allowed
        else "POST to api/display, api/cards, api/labels, api/check or api/explain"
    )
    reply = refused(error.status_code, f"{error.detail.lower()}: {advice}")
    return _response(reply._replace(headers=error.headers or {}))


def _response(reply: Reply) -> Response:
    return Response(reply.body, reply.status, {**_HEADERS, **reply.headers}, reply.media_type)
