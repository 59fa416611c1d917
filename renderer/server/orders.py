"""A request's query, checked and turned into an order that any thread or process can fill."""

from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

from renderer import LANGUAGES, Renderer, RendererError
from renderer.options import CARDS, DISPLAY, LABELS, PRINTER, Option, keywords
from renderer.server.offer import Limits, Offer

_READING = ("profile", "language", "from", "encoding", "partial")
_CARDS = CARDS | PRINTER
_LABELS = LABELS | PRINTER
_PARSED = DISPLAY | _LABELS | _CARDS | {name: Option(name, kind=bool) for name in ("partial", "labels")}
_PARAMETERS = {
    "display": ("format", "view", *_READING),
    "cards": ("format", *_CARDS, *_READING),
    "labels": ("format", *_LABELS, *_READING),
    "explain": ("for", *_READING),
    "check": ("format", *_READING),
    "preview": ("view", "for", *_CARDS, *_READING),
    "calibration": ("format", "stock", "offset", "labels"),
}
# The first is the default.
_FORMATS = {
    "display": ("html", "page", "text", "json"),
    "cards": ("html", "page", "text", "json", "pdf"),
    "labels": ("html", "page", "text", "json", "pdf"),
    "explain": ("text",),
    "check": ("text", "json"),
    "preview": ("json",),
    "calibration": ("pdf", "page"),
}


class Order(NamedTuple):
    product: str
    format: str
    renderer: Renderer
    limits: Limits
    view: str
    purpose: str | None
    print_options: dict[str, Any]
    stock_name: str
    input_format: str | None
    encoding: str | None
    partial: bool


def order_for(product: str, query: Sequence[tuple[str, str]], offer: Offer) -> Order:
    """Raises RendererError for a parameter that is unknown, repeated or wrong."""
    given: dict[str, Any] = {}
    for name, value in query:
        _one_of(name, _PARAMETERS[product], "parameter")
        if name in given:
            raise RendererError(f"the parameter {name} is given twice")
        given[name] = _converted(name, value)
    given = {name: value for name, value in given.items() if value is not None}
    profile = _one_of(given["profile"], offer.profiles, "profile") if "profile" in given else ""
    language = _one_of(given.get("language", "en"), LANGUAGES, "language")
    for_labels = product == "labels" or given.get("labels", False)
    if product == "calibration" and given.get("stock") in offer.label_stocks.keys() - offer.stocks.keys():
        for_labels = True
    stocks = offer.label_stocks | offer.stocks if for_labels else offer.stocks
    stock = _one_of(given.get("stock", next(iter(stocks))), stocks, "stock")
    print_options = keywords((_LABELS if for_labels else _CARDS).values(), given) | {"stock": stocks[stock]}
    if product == "calibration":
        print_options["labels"] = for_labels
    return Order(
        product,
        _one_of(given.get("format", _FORMATS[product][0]), _FORMATS[product], "format"),
        offer.renderers[profile, language],
        offer.limits,
        given.get("view", "full"),
        given.get("for"),
        print_options,
        stock,
        given.get("from"),
        given.get("encoding"),
        given.get("partial", False),
    )


def _converted(name: str, value: str) -> object:
    """An empty value, as from a form, leaves the default. A switch needs no value."""
    option = _PARSED.get(name, Option(name))
    return option.parse(value) if value or option.kind is bool else None


def _one_of(name: str, names: Collection[str], what: str) -> str:
    if name not in names:
        raise RendererError(f"no {what} {name[:60]!r} here: the {what}s are {', '.join(names)}")
    return name
