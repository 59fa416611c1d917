"""A request's query, checked and turned into an order that any thread or process can fill."""

from collections.abc import Callable, Collection, Sequence
from typing import Any, NamedTuple

from renderer import LANGUAGES, VIEWS, Renderer, RendererError
from renderer.server.offer import Limits, Offer

_READING = ("profile", "language", "from", "encoding", "partial")
_CARDS = (
    *("set", "sort", "catalogue", "added-entries", "subject-headings"),
    *("stock", "columns", "lines", "indentions", "start", "offset"),
)
_PARAMETERS = {
    "display": ("format", "view", *_READING),
    "cards": ("format", *_CARDS, *_READING),
    "explain": ("for", *_READING),
    "preview": ("view", "for", *_CARDS, *_READING),
    "calibration": ("stock", "offset"),
}
# The first is the default.
_FORMATS = {
    "display": ("html", "page", "text", "json"),
    "cards": ("html", "page", "text", "json", "pdf"),
    "explain": ("text",),
    "preview": ("json",),
    "calibration": ("pdf",),
}
_SWITCH = {"": True, "true": True, "1": True, "false": False, "0": False}
_CONVERSIONS: dict[str, tuple[Callable[[str], object], str]] = {
    **dict.fromkeys(("columns", "lines", "start"), (int, "a whole number")),
    **dict.fromkeys(("sort", "partial"), (_SWITCH.__getitem__, "true or false")),
    "indentions": (lambda text: tuple(map(int, text.split(","))), "like 9,11,13"),
    "offset": (lambda text: tuple(map(float, text.split(","))), "like 0.5,-1"),
}


class Order(NamedTuple):
    product: str
    format: str
    renderer: Renderer
    limits: Limits
    view: str
    purpose: str | None
    card_options: dict[str, Any]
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
    stock = _one_of(given.get("stock", next(iter(offer.stocks))), offer.stocks, "stock")
    card_options = {name.replace("-", "_"): given[name] for name in _CARDS if name in given}
    card_options |= {"stock": offer.stocks[stock], "sort": given.get("sort", "catalogue" in given)}
    return Order(
        product,
        _one_of(given.get("format", _FORMATS[product][0]), _FORMATS[product], "format"),
        offer.renderers[profile, language],
        offer.limits,
        _one_of(given.get("view", "full"), VIEWS, "view"),
        given.get("for"),
        card_options,
        stock,
        given.get("from"),
        given.get("encoding"),
        given.get("partial", False),
    )


def _converted(name: str, value: str) -> object:
    """An empty value, as from a form, leaves the default. A switch needs no value."""
    convert, expected = _CONVERSIONS.get(name, (str, ""))
    try:
        return convert(value) if value or name in ("sort", "partial") else None
    except (KeyError, ValueError):
        raise RendererError(f"{name} must be {expected}, not {value[:60]!r}") from None


def _one_of(name: str, names: Collection[str], what: str) -> str:
    if name not in names:
        raise RendererError(f"no {what} {name[:60]!r} here: the {what}s are {', '.join(names)}")
    return name
