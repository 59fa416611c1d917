"""What the examples in a manual need of a Renderer, beyond the public interface."""

from pymarc import Record

from renderer.api.renderer import Renderer
from renderer.api.same_fault import problem_kind as problem_kind
from renderer.api.views import VIEWS
from renderer.describing.views.unprinted import Unprinted, why_nothing_prints


def why_blank(renderer: Renderer, record: Record, view: str | None) -> Unprinted:
    """Say why none of a record's fields prints in a view, or on a card if `view` is None."""
    engine = renderer._engine
    purpose = "cards" if view is None else VIEWS[view].purpose
    # The brief view's rules skip most fields, so the reasons come from the full view's.
    describer = engine.describer("display" if purpose == "brief" else purpose, record)
    return why_nothing_prints(describer, record, engine.surroundings(), view)
