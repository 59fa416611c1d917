"""The table of routes, and the function that answers a request to one. To add a route, add it to `ROUTES`.

Nothing here uses HTTP, threads or processes, so the web desk can run the same code in a browser.
"""

from renderer import RendererError
from renderer.options import CARDS, DISPLAY, LABELS, PRINTER
from renderer.server import desk, embedding, rendering, scans
from renderer.server.limits import too_large
from renderer.server.replies import Refusal, Reply, refused
from renderer.server.request import Query, Request, Route
from renderer.server.service import Service
from renderer.server.workload import WorkMeter

_INPUT_PARAMETERS = ("profile", "language", "from", "encoding", "sheet", "partial")
_CARD_PARAMETERS = (*CARDS, *PRINTER, *_INPUT_PARAMETERS)
_LABEL_PARAMETERS = (*LABELS, *PRINTER, *_INPUT_PARAMETERS)
_SCREEN_FORMATS = ("html", "page", "text", "json")
_PRINT_FORMATS = (*_SCREEN_FORMATS, "pdf")

ROUTES = {
    "/api/display": Route(
        rendering.display, ("format", *DISPLAY, *_INPUT_PARAMETERS), _SCREEN_FORMATS, for_readers=True
    ),
    "/api/cards": Route(
        rendering.cards_or_labels,
        ("format", "opac-copies", "without", *_CARD_PARAMETERS),
        _PRINT_FORMATS,
        cost=2,
    ),
    "/api/labels": Route(
        rendering.cards_or_labels, ("format", *_LABEL_PARAMETERS), _PRINT_FORMATS, for_labels=True, cost=4
    ),
    "/api/check": Route(rendering.check, ("format", *_INPUT_PARAMETERS), ("text", "json")),
    "/api/explain": Route(rendering.explain, ("for", *_INPUT_PARAMETERS), cost=2),
    "/api/calibration": Route(
        rendering.calibration, ("format", "stock", "offset", "labels"), ("pdf", "page"), "GET"
    ),
    "/api/choices": Route(rendering.choices, method="GET"),
    "/api/stylesheet.css": Route(rendering.stylesheet, method="GET", for_readers=True),
    "/api/embed": Route(
        embedding.embed,
        ("show", "links", "page-language", "heading-level", "without", *_INPUT_PARAMETERS),
        for_readers=True,
    ),
    "/embed.js": Route(embedding.script, method="GET", for_readers=True),
    "/preview": Route(rendering.preview, ("view", "for", *_CARD_PARAMETERS), cost=4),
    **desk.ROUTES,
    **scans.ROUTES,
}
# All that `serve --embed-only` offers: the script, and the two requests that the script makes.
EMBED_ROUTES = {
    "/embed.js": ROUTES["/embed.js"],
    "/api/embed": ROUTES["/api/embed"],
    "/api/cards": ROUTES["/api/cards"]._replace(reply=embedding.card_to_print),
}


def answer(service: Service, path: str, query: Query = (), body: bytes = b"") -> Reply:
    """Answer a request for a path. A bad request gets a refusal as its reply, and raises no exception."""
    if path not in ROUTES:
        return refused(404, f"not found: the routes are {', '.join(ROUTES)}")
    return answer_request(service, ROUTES[path], query, body)


def answer_request(
    service: Service, route: Route, query: Query, body: bytes, meter: WorkMeter | None = None
) -> Reply:
    """Run a route's function and return its reply, or a refusal if anything is wrong with the request.

    Raise TooMuchWork if the request needs more work than the `meter` allows. With no meter there is no limit.
    """
    try:
        request = Request(service, route, query, meter)
    except RendererError as error:
        return refused(400, str(error))
    try:
        if len(body) > service.limits.bytes:
            raise too_large(service.limits.bytes)
        reply = route.reply(request, body)
        request.refuse_if_records_lost()
    except Refusal as refusal:
        return refused(refusal.status, str(refusal), request.messages)
    except RendererError as error:
        # Name a stock as the client knows it, and do not reveal the path of its file.
        cause = str(error).replace(request.print_options["stock"], request.stock_name)
        return refused(400, cause, request.messages)
    return reply
