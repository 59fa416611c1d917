"""The views. Each is one entry in `VIEWS`, which the command, the server and the previews all offer."""

from collections.abc import Callable
from typing import Any, NamedTuple, Protocol

from pymarc import Record

from renderer.api.engine import Engine
from renderer.describing.description import Description
from renderer.describing.history.succession import in_statements
from renderer.describing.views.readers import brief
from renderer.describing.views.tagged import tagged

Arranged = tuple[Description, dict[str, Any]]  # what is shown, and any variables that only this view has


class ViewContext(Protocol):
    """What a view may ask for while it arranges a record. `Viewer` provides it."""

    engine: Engine

    def history_variables(self, record: Record) -> dict[str, Any]:
        """Return the template variables for a record's title history."""


def _as_described(context: ViewContext, record: Record, description: Description) -> Arranged:
    """Arrange nothing: the view shows the description as it is."""
    return description, {}


def _arrange_brief(context: ViewContext, record: Record, description: Description) -> Arranged:
    """Keep the statements of a brief display, and give the template the URL of the full record."""
    return brief(description), {
        "url": context.engine.describer("display", record).addresses.of_record(record)
    }


def _arrange_tagged(context: ViewContext, record: Record, description: Description) -> Arranged:
    """Replace the statements with the record's fields, as tagged for the MARC view."""
    return tagged(record, _without_warnings(description)), {}


def _arrange_history(context: ViewContext, record: Record, description: Description) -> Arranged:
    """Replace the statements with the titles and relationships of the serial's history."""
    variables = context.history_variables(record)
    statements = in_statements(variables["history"], context.engine.describer("display", record).wording)
    return _without_warnings(description)._replace(statements=statements, holdings=()), variables


def _without_warnings(description: Description) -> Description:
    """Drop the warnings about how fields print, for a view that does not apply the printing rules."""
    return description._replace(messages=tuple(m for m in description.messages if m.severity == "notice"))


class View(NamedTuple):
    """One way to show a record on the screen."""

    template: str  # the template's name, without .html or .txt
    purpose: str = "display"  # the purpose that the record is described for: one of `PURPOSES`
    arrange: Callable[[ViewContext, Record, Description], Arranged] = _as_described
    needs_neighbours: bool = False  # True if the view shows other records, so the input must be indexed first
    takes_history: bool = False  # True if a serial's history follows this view on a website's page


VIEWS = {
    "full": View("display/full", takes_history=True),
    "brief": View("display/brief", purpose="brief", arrange=_arrange_brief),
    "isbd": View("display/isbd", purpose="isbd", takes_history=True),
    "marc": View("display/marc", arrange=_arrange_tagged),
    "history": View("display/history", arrange=_arrange_history, needs_neighbours=True),
}
