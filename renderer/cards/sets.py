"""A record's card set: the main card, the shelflist card, and a card for each tracing and reference."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from renderer.cards import filing
from renderer.cards.card import Entry
from renderer.cards.stock import Grid
from renderer.cards.typist import Typescript, Typist, styled
from renderer.cards.wrapping import abridged, width, wrap
from renderer.describing.description import Description, Statement
from renderer.describing.views.paragraphs import Paragraph
from renderer.messages import RendererError
from renderer.profiles import ENTRY_KINDS, Wording
from renderer.profiles.schema import SETTINGS
from renderer.tomlfile import Fault, one_of

KINDS = ("main", "shelflist", *ENTRY_KINDS)


class SetOptions(NamedTuple):
    kinds: frozenset[str]
    catalogue: str | None  # None leaves the cards in input order
    settings: Mapping[str, str]  # over the profile's


def set_options(
    kinds: str | Iterable[str],
    catalogue: str,
    sort: bool,
    added_entries: str | None,
    subject_headings: str | None,
) -> SetOptions:
    """Check a caller's choices. `kinds` is "full", or a list such as "main,subject"."""
    asked = [name.strip() for name in (kinds.split(",") if isinstance(kinds, str) else kinds)]
    given = {"added_entries": added_entries, "subject_headings": subject_headings}
    try:
        for name in asked or [""]:
            one_of("full", *KINDS)(name, "set")
        one_of("dictionary", "divided")(catalogue, "catalogue")
        settings = SETTINGS({key: value for key, value in given.items() if value is not None}, "")
    except Fault as fault:
        raise RendererError(str(fault)) from None
    return SetOptions(frozenset(KINDS if "full" in asked else asked), catalogue if sort else None, settings)


class SetMaker:
    def __init__(
        self, grid: Grid, wording: Wording, settings: Mapping[str, Any], options: SetOptions
    ) -> None:
        self._typist = Typist(grid, wording)
        self._wording = wording
        self._settings = {**settings, **options.settings}
        self._options = options

    def entries(self, description: Description) -> Iterator[Entry]:
        typist, options = self._typist, self._options
        statements = description.statements
        script = typist.typescript(description)
        main = typist.deal("main", script, [])
        keys = filing.Keys(description, options.catalogue)
        name = script.reminder[0] or description.title or self._wording.phrase("untitled")
        if "main" in options.kinds:
            yield Entry(main, name, keys.main())
        if options.kinds == {"main"}:
            return
        if "shelflist" in options.kinds:
            call_number = next((s for s in statements if s.role == "call-number"), None)
            cards = typist.deal(
                "shelflist", self._with_holdings(script, statements), self._shelflist_legend()
            )
            yield Entry(cards, call_number.text if call_number else name, keys.shelflist(call_number))
        short = {"short": True, "full": False, "auto": len(main) > 1}[self._settings["added_entries"]]
        for position, statement in enumerate(statements):
            if not statement.heading or statement.kind not in options.kinds:
                continue
            if statement.role == "reference":
                cards = typist.deal(statement.kind, self._reference(statement), [])
            else:
                above = self._added_heading(statement, statement.heading)
                for twin in statements[position + 1 : position + 2]:
                    above += self._added_heading(twin, twin.text) if twin.vernacular else []
                cards = (typist.short_entry if short else typist.deal)(statement.kind, script, above)
            yield Entry(cards, statement.heading, keys.added(statement))

    def _added_heading(self, statement: Statement, text: str) -> list[str]:
        _, second, third = self._typist.grid.indentions
        style = self._settings["subject_headings"] if statement.kind == "subject" else ""
        lines = wrap(text.upper() if style == "capitals" else text, second, third, self._typist.grid.columns)
        return styled(lines, f"{'red' if style == 'red' else ''} {statement.direction}".strip())

    def _shelflist_legend(self) -> list[str]:
        grid = self._typist.grid
        legend = abridged(self._wording.phrase("shelflist"), grid.columns - grid.indentions[0])
        return [" " * (grid.columns - width(legend)) + legend]

    def _with_holdings(self, script: Typescript, statements: Iterable[Statement]) -> Typescript:
        first, second, _ = self._typist.grid.indentions
        holdings = [Paragraph(s.role, [("", s)], s.direction) for s in statements if s.role == "holdings"]
        lines = [line for paragraph in holdings for line in self._typist.lines(paragraph, first, second)]
        return script._replace(body=[*script.body, "", *lines]) if lines else script

    def _reference(self, statement: Statement) -> Typescript:
        first, second, third = self._typist.grid.indentions
        columns = self._typist.grid.columns
        body = wrap(statement.heading, first, third, columns)
        if instruction := statement.text[len(statement.heading) :].lstrip(" ."):
            body += ["", *wrap(instruction, second, third, columns)]
        return Typescript([], [], body, len(body), [statement.heading, ""], [], [])
