"""Every request and its answer, with no HTTP, thread or process. A new request is a line in `ROUTES`."""

from renderer import RendererError
from renderer.options import CARDS, DISPLAY, LABELS, PRINTER
from renderer.server import desk, embedding, rendering
from renderer.server.limits import too_large
from renderer.server.replies import Refusal, Reply, refused
from renderer.server.request import Query, Request, Route
from renderer.server.service import Service
from renderer.server.workload import WorkMeter

_READING = ("profile", "language", "from", "encoding", "partial")
_CARDS = (*CARDS, *PRINTER, *_READING)
_LABELS = (*LABELS, *PRINTER, *_READING)
_SHOWN = ("html", "page", "text", "json")
_PRINTED = (*_SHOWN, "pdf")

ROUTES = {
    "/api/display": Route(rendering.display, ("format", *DISPLAY, *_READING), _SHOWN, for_readers=True),
    "/api/cards": Route(rendering.cards_or_labels, ("format", *_CARDS), _PRINTED, cost=2),
    "/api/labels": Route(rendering.cards_or_labels, ("format", *_LABELS), _PRINTED, for_labels=True, cost=4),
    "/api/check": Route(rendering.check, ("format", *_READING), ("text", "json")),
    "/api/explain": Route(rendering.explain, ("for", *_READING), cost=2),
    "/api/calibration": Route(
        rendering.calibration, ("format", "stock", "offset", "labels"), ("pdf", "page"), "GET"
    ),
    "/api/choices": Route(rendering.choices, method="GET"),
    "/api/stylesheet.css": Route(rendering.stylesheet, method="GET", for_readers=True),
    "/api/embed": Route(
        embedding.embed, ("show", "links", "page-language", "heading-level", *_READING), for_readers=True
    ),
    "/embed.js": Route(embedding.script, method="GET", for_readers=True),
    "/preview": Route(rendering.preview, ("view", "for", *_CARDS), cost=4),
    **desk.ROUTES,
}
# All that `serve --embed-only` offers: the script, and the two requests that the script makes.
EMBED_ROUTES = {
    "/embed.js": ROUTES["/embed.js"],
    "/api/embed": ROUTES["/api/embed"],
    "/api/cards": ROUTES["/api/cards"]._replace(reply=embedding.card_to_print),
}


def answer(service: Service, path: str, query: Query = (), body: bytes = b"") -> Reply:
    """Return the status, headers and body. A bad request gets a refusal, not an exception."""
    if path not in ROUTES:
        return refused(404, f"not found: the routes are {', '.join(ROUTES)}")
    return answer_request(service, ROUTES[path], query, body)


def answer_request(
    service: Service, route: Route, query: Query, body: bytes, meter: WorkMeter | None = None
) -> Reply:
    """Run a route's function, and turn any fault in the request into a refusal.

    Raises TooMuchWork if the request is more than the `meter` allows.
    """
    try:
        request = Request(service, route, query, meter)
    except RendererError as error:
        return refused(400, str(error))
    try:
        if len(body) > service.limits.bytes:
            raise too_large(service.limits.bytes)
        reply = route.reply(request, body)
        request.check_none_lost()
    except Refusal as refusal:
        return refused(refusal.status, str(refusal), request.messages)
    except RendererError as error:
        cause = str(error).replace(request.print_options["stock"], request.stock_name)  # not where we keep it
        return refused(400, cause, request.messages)
    return reply
