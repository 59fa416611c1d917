"""What is added to a record's page in a catalogue: its related titles or its details, and its history."""

from collections.abc import Sequence

from pymarc import Record

from renderer.api.viewer import Viewer
from renderer.api.views import VIEWS
from renderer.describing.description import Statement
from renderer.describing.fields.linkage import linkage_of
from renderer.describing.fields.rulebook import Rulebook
from renderer.describing.views.readers import arrange_full_view
from renderer.messages import Message


def render_embedded(details: bool, viewer: Viewer, record: Record, _: int) -> tuple[str, Sequence[Message]]:
    """Return the HTML that embed.js adds to one record's page in an OPAC, and the record's messages.

    The HTML has the related titles and any title history. With `details`, the whole view replaces the related
    titles.
    """
    describer = viewer.engine.describer("display", record)
    description = viewer.describe(record, VIEWS[viewer.view].purpose)
    # The copies are left out, because the OPAC shows them itself, with their current status.
    statements = tuple(statement for statement in description.statements if not statement.of_copies)
    description = description._replace(statements=statements, holdings=())
    linking = () if details else _linking_statements(record, statements, describer.rulebook)
    page = arrange_full_view(description._replace(statements=linking), describer.wording)
    history = viewer.history_variables(record) if viewer.catalogue.may_have_history(record) else {}
    html = viewer.engine.templates.render(
        "display/embed.html",
        details=viewer.render(record, description, viewer.view)[0].html if details else "",
        related=[part for part in (page.above, page.access, page.below) if part],
        heading_level=min(viewer.heading_level + 1, 6),
        **(history or {"history": None}),
    )
    return html, description.messages


def _linking_statements(
    record: Record, statements: Sequence[Statement], rulebook: Rulebook
) -> tuple[Statement, ...]:
    """Return the statements of linking entries, and of notes such as 580 that print in their place."""
    note_tags = rulebook.named_plan("link").rule.links.told_by
    tags = [linkage_of(field).tag if field.tag == "880" else field.tag for field in record.fields]
    linking_tags = {tag for tag in set(tags) if tag in note_tags or rulebook.rule_of(tag, None).links.follow}
    positions = {position for position, tag in enumerate(tags) if tag in linking_tags}
    return tuple(statement for statement in statements if not positions.isdisjoint(statement.fields))
