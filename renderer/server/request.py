"""Parse a request's query, and check it against what its route takes and what the server offers."""

from collections.abc import Callable, Collection, Iterable, Sequence
from typing import Any, NamedTuple

from pymarc import Record

from renderer import Cards, Labels, RendererError
from renderer.options import CARDS, DISPLAY, LABELS, NEEDING_NEIGHBOURS, PRINTER, Option, keywords
from renderer.server.replies import Messages, Refusal, Reply
from renderer.server.service import Service
from renderer.server.workload import MeteredRecords, WorkMeter, units_to_display

Query = Sequence[tuple[str, str]]
_SWITCHES = {name: Option(name, kind=bool) for name in ("partial", "labels", "opac-copies")}
_OPTIONS = DISPLAY | LABELS | CARDS | PRINTER | _SWITCHES  # Any other parameter is taken as text.
_HISTORY_COST = 25  # A history may look up and draw a hundred related titles.
_FIELDS_PER_TRACING = 4


class Route(NamedTuple):
    """Describes one URL path of the server: the function that answers it, and the parameters it takes."""

    reply: Callable[["Request", bytes], Reply]  # takes the body; may raise Refusal or RendererError
    parameters: tuple[str, ...] = ()  # the names that the query may use; with none, the query is ignored
    formats: tuple[str, ...] = ("json",)  # the values of `format`, with the default first
    method: str = "POST"
    for_labels: bool = False
    for_readers: bool = False  # True if an OPAC's page waits for the reply, which gets the quick queues
    cost: int = 1  # the work of one record, as a multiple of the work of displaying it
    needs_process: bool = False  # True if the work cannot be estimated, so it must run in a worker process

    @property
    def reads_input(self) -> bool:
        """Is the body a file of records, in any of the input formats?"""
        return "from" in self.parameters


class Request:
    """One request's checked options, with the renderer, messages and meter that are used to answer it.

    The constructor raises RendererError for a parameter that is unknown, repeated or wrong.
    """

    def __init__(self, service: Service, route: Route, query: Query, meter: WorkMeter | None = None) -> None:
        self.service = service
        self.route = route
        self.query = query
        self.meter = meter or WorkMeter()
        self.messages = Messages()
        # The parsed value of each parameter that the query gives.
        self.given = _parse_query(query, route.parameters) if route.parameters else {}
        self.profile, self.language = _profile_and_language(service, self.given)
        self.renderer = service.renderer(self.profile, self.language)
        self.for_labels = self._asks_for_labels()
        if self.for_labels:
            stocks = service.label_stocks | service.stocks
            options = LABELS | PRINTER
        else:
            stocks = service.stocks
            options = CARDS | PRINTER
        default_stock = next(iter(stocks))
        self.stock_name = one_of(self.given.get("stock", default_stock), stocks, "stock")
        self.print_options = keywords(options.values(), self.given | {"stock": stocks[self.stock_name]})
        self.format = one_of(self.given.get("format", route.formats[0]), route.formats, "format")

    def _asks_for_labels(self) -> bool:
        """Is this a request for labels, and not for cards?

        It is if the route makes only labels, or if the query has the `labels` switch. On a route that makes
        both, naming a stock that is offered only for labels, such as avery-5160, has the same effect.
        """
        if self.route.for_labels or self.given.get("labels"):
            return True
        stock = self.given.get("stock")
        is_label_stock = stock in self.service.label_stocks and stock not in self.service.stocks
        return "labels" in self.route.parameters and is_label_stock

    @property
    def product(self) -> str:
        """What the request prints: "cards" or "labels"."""
        return "labels" if self.for_labels else "cards"

    def cards_or_labels(self, records: Iterable[Record], **changes: Any) -> Cards | Labels:
        """Return the records' cards or labels, with the request's options and any `changes` to them."""
        make = self.renderer.labels if self.for_labels else self.renderer.cards
        return make(records, **{"report": self.messages, **self.print_options, **changes})

    @property
    def wants_card_set(self) -> bool:
        """Does the request ask for other cards than the main entry?"""
        return bool(self.print_options.get("set", "main") != "main")

    def weigh(self, records: Iterable[Record]) -> list[Record]:
        """Collect the records into a list, and add the estimated work of rendering each record to the meter.

        The meter raises TooMuchWork as soon as the total passes its limit, so the rest are not read.
        """
        cost = self.route.cost
        if self.given.get("view") in NEEDING_NEIGHBOURS:
            cost += _HISTORY_COST
        weighed = MeteredRecords((), self.meter)
        for record in records:
            # In a card set, each added entry may repeat the whole record. Estimate how many there will be.
            added_entries = len(record.fields) // _FIELDS_PER_TRACING if self.wants_card_set else 0
            self.meter.add(units_to_display(record) * (cost + added_entries))
            weighed.append(record)
        return weighed

    def refuse_if_records_lost(self) -> None:
        """Refuse the request if a record could not be read or rendered, unless `partial` was given."""
        if self.messages.counts["error"] and not self.given.get("partial"):
            raise Refusal(400, self.messages.first_error())


def _profile_and_language(service: Service, given: dict[str, Any]) -> tuple[str, str]:
    """Return the names of the profile and the language that a request is to use.

    If the query names no profile, the first offered profile that has the language is used, starting with the
    default. A language that only a house profile adds therefore selects that profile.
    """
    if "profile" in given:
        candidates = [one_of(given["profile"], service.profiles, "profile")]
    else:
        candidates = ["", *service.profiles]  # "" stands for the default profile.
    asked = given.get("language", "en")
    profile_by_language: dict[str, str] = {}
    for profile in candidates:
        for language in service.renderer(profile).languages:
            profile_by_language.setdefault(language, profile)
    language = one_of(closest_language(asked, profile_by_language) or asked, profile_by_language, "language")
    return profile_by_language[language], language


def closest_language(tag: str, languages: Collection[str]) -> str:
    """Return the language that best matches a language tag, such as fr for fr-CA, or "" if none does."""
    tag = f"{tag.lower().replace('_', '-')}-"
    matches = [language for language in languages if tag.startswith(f"{language.lower()}-")]
    return max(matches, key=len, default="")


def _parse_query(query: Query, parameters: Collection[str]) -> dict[str, Any]:
    """Return the parsed value of each parameter in a query. Raise an error for an unknown or repeated name.

    An HTML form sends an empty value for a blank box, so such a parameter is left out and keeps its default.
    A switch is the exception: `?sort` means true.
    """
    given: dict[str, Any] = {}
    for name, value in query:
        one_of(name, parameters, "parameter")
        if name in given:
            raise RendererError(f"the parameter {name} is given twice")
        option = _OPTIONS.get(name, Option(name))
        has_value = bool(value) or option.kind is bool
        given[name] = option.parse(value) if has_value else None
    return {name: value for name, value in given.items() if value is not None}


def one_of(name: str, names: Collection[str], what: str) -> str:
    """Return the name if it is among the `names`, or else raise an error that lists them.

    `what` says what they are the names of, such as "profile".
    """
    if name not in names:
        raise RendererError(f"no {what} {name[:60]!r} here: the {what}s are {', '.join(names)}")
    return name
