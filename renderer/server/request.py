"""A request's query, checked against what its route takes and what the service has."""

from collections.abc import Callable, Collection, Iterable, Sequence
from typing import Any, NamedTuple

from pymarc import Record

from renderer import Cards, Labels, RendererError
from renderer.options import CARDS, DISPLAY, LABELS, PRINTER, Option, keywords
from renderer.server.replies import Messages, Refusal, Reply
from renderer.server.service import Service

Query = Sequence[tuple[str, str]]
_SWITCHES = {name: Option(name, kind=bool) for name in ("partial", "labels")}
_OPTIONS = DISPLAY | LABELS | CARDS | PRINTER | _SWITCHES  # any other parameter is text


class Route(NamedTuple):
    reply: Callable[["Request", bytes], Reply]  # it may raise Refusal or RendererError
    parameters: tuple[str, ...] = ()  # with none, a query is ignored
    formats: tuple[str, ...] = ("json",)  # the first is the default
    method: str = "POST"
    for_labels: bool = False
    is_display: bool = False  # a reader is waiting, so it does not queue with PDFs


class Request:
    """Raises RendererError for a parameter that is unknown, repeated or wrong."""

    def __init__(self, service: Service, route: Route, query: Query) -> None:
        self.service, self.query = service, query
        self.messages = Messages()
        self.given = given = _parsed(query, route.parameters) if route.parameters else {}
        self.profile, self.language = _profile_and_language(service, given)
        self.renderer = service.renderer(self.profile, self.language)
        self.for_labels: bool = route.for_labels or given.get("labels", False)
        if "labels" in route.parameters and given.get("stock") in {*service.label_stocks} - {*service.stocks}:
            self.for_labels = True
        stocks = service.label_stocks | service.stocks if self.for_labels else service.stocks
        self.stock_name = one_of(given.get("stock", next(iter(stocks))), stocks, "stock")
        options = (LABELS if self.for_labels else CARDS) | PRINTER
        self.print_options = keywords(options.values(), given | {"stock": stocks[self.stock_name]})
        self.format = one_of(given.get("format", route.formats[0]), route.formats, "format")

    @property
    def product(self) -> str:
        return "labels" if self.for_labels else "cards"

    def printed(self, records: Iterable[Record], **changes: Any) -> Cards | Labels:
        """Return the cards or labels that it asks for, with any changes to their options."""
        make = self.renderer.labels if self.for_labels else self.renderer.cards
        return make(records, **{"report": self.messages, **self.print_options, **changes})

    def check_none_lost(self) -> None:
        if self.messages.counts["error"] and not self.given.get("partial"):
            raise Refusal(400, self.messages.first_error())


def _profile_and_language(service: Service, given: dict[str, Any]) -> tuple[str, str]:
    """With no profile named, a language that only a profile adds brings that profile."""
    named = [one_of(given["profile"], service.profiles, "profile")] if "profile" in given else []
    asked = given.get("language", "en")
    profiles: dict[str, str] = {}  # by language
    for profile in named or ["", *service.profiles]:
        for language in service.renderer(profile).languages:
            profiles.setdefault(language, profile)
    language = one_of(closest(asked, profiles) or asked, profiles, "language")
    return profiles[language], language


def closest(tag: str, languages: Collection[str]) -> str:
    """Return the language that has the most of a tag, such as fr for fr-CA, or else ""."""
    tag = f"{tag.lower().replace('_', '-')}-"
    return max((each for each in languages if tag.startswith(f"{each.lower()}-")), key=len, default="")


def _parsed(query: Query, parameters: Collection[str]) -> dict[str, Any]:
    """An empty value, as from a form, leaves the default. A switch needs no value."""
    given: dict[str, Any] = {}
    for name, value in query:
        if one_of(name, parameters, "parameter") in given:
            raise RendererError(f"the parameter {name} is given twice")
        option = _OPTIONS.get(name, Option(name))
        given[name] = option.parse(value) if value or option.kind is bool else None
    return {name: value for name, value in given.items() if value is not None}


def one_of(name: str, names: Collection[str], what: str) -> str:
    if name not in names:
        raise RendererError(f"no {what} {name[:60]!r} here: the {what}s are {', '.join(names)}")
    return name
