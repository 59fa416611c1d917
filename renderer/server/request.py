"""A request's query, checked against what its route takes and what the service has."""

from collections.abc import Callable, Collection, Iterable, Sequence
from typing import Any, NamedTuple

from pymarc import Record

from renderer import Cards, Labels, RendererError
from renderer.options import CARDS, DISPLAY, LABELS, NEEDING_NEIGHBOURS, PRINTER, Option, keywords
from renderer.server.replies import Messages, Refusal, Reply
from renderer.server.service import Service
from renderer.server.workload import MeteredRecords, WorkMeter, units_to_display

Query = Sequence[tuple[str, str]]
_SWITCHES = {name: Option(name, kind=bool) for name in ("partial", "labels")}
_OPTIONS = DISPLAY | LABELS | CARDS | PRINTER | _SWITCHES  # any other parameter is text
_HISTORY_COST = 25  # A history may look up and draw a hundred related titles.
_FIELDS_PER_TRACING = 4


class Route(NamedTuple):
    reply: Callable[["Request", bytes], Reply]  # it may raise Refusal or RendererError
    parameters: tuple[str, ...] = ()  # with none, a query is ignored
    formats: tuple[str, ...] = ("json",)  # the first is the default
    method: str = "POST"
    for_labels: bool = False
    for_readers: bool = False  # True if a catalogue's page waits for it, so that it must not queue with cards
    cost: int = 1  # the work of one record, as a multiple of the work of displaying it
    needs_process: bool = False  # True if its work cannot be weighed beforehand

    @property
    def reads_input(self) -> bool:
        """Is the body a file of records, in any of the input formats?"""
        return "from" in self.parameters


class Request:
    """Raises RendererError for a parameter that is unknown, repeated or wrong."""

    def __init__(self, service: Service, route: Route, query: Query, meter: WorkMeter | None = None) -> None:
        self.service, self.route, self.query = service, route, query
        self.meter = meter or WorkMeter()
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

    @property
    def wants_card_set(self) -> bool:
        """Does the request ask for other cards than the main entry?"""
        return bool(self.print_options.get("set", "main") != "main")

    def weigh(self, records: Iterable[Record]) -> list[Record]:
        """Collect the records into a list, and add the work of rendering each one to the meter."""
        cost = self.route.cost
        if self.given.get("view") in NEEDING_NEIGHBOURS:
            cost += _HISTORY_COST
        weighed = MeteredRecords((), self.meter)
        for record in records:
            # Each tracing of a card set may repeat the whole record.
            added_entries = len(record.fields) // _FIELDS_PER_TRACING if self.wants_card_set else 0
            self.meter.add(units_to_display(record) * (cost + added_entries))
            weighed.append(record)
        return weighed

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
