"""Says why a typed example prints nothing, for the MARC preview tab."""

from collections.abc import Sequence
from typing import Any

from pymarc import Record

from renderer.api.for_previews import why_blank
from renderer.api.renderer import Renderer


def reasons_for_blank_panes(renderer: Renderer, records: Sequence[Record], view: Any) -> dict[str, list[str]]:
    """Return the reasons why the "display" pane or the "cards" pane has nothing to show.

    A pane that has something is left out. Only a single record with no title is examined, since that is how a
    field is tried by itself.
    """
    if len(records) != 1 or "245" in records[0]:
        return {}
    record = records[0]
    reasons = {}
    if not renderer.display(record, view=view, excerpt=True, report=lambda _: None).text().strip():
        reasons["display"] = why_blank(renderer, record, view).reasons
    if not renderer.describe(record, purpose="cards").statements:
        reasons["cards"] = why_blank(renderer, record, None).reasons
    return reasons
