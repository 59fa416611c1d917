"""What is added to a record's page in a catalogue: its related titles or its details, and its history."""

import json
from collections.abc import Sequence
from functools import partial

from pymarc import Record

from renderer.api.engine import Engine
from renderer.api.viewer import Viewer
from renderer.api.views import VIEWS
from renderer.describing.description import Statement
from renderer.describing.fields.linkage import linkage_of
from renderer.describing.fields.rulebook import Rulebook
from renderer.describing.links.index import Index
from renderer.describing.links.same_record import find_same_record, system_number_subfields
from renderer.describing.links.titles import cited_titles
from renderer.describing.views.readers import arrange_full_view
from renderer.messages import Message
from renderer.reading import SourcedRecord, kind_of, place_in_input, provenance_of


def with_public_copies(engine: Engine, record: Record) -> Record:
    """Return a record from an OPAC, with the public copies that the same record has in the engine's index.

    A record that has item fields or holdings records of its own is returned unchanged.
    """
    describer = engine.describer("display", record)
    provenance = provenance_of(record)
    if provenance.holdings or any(map(describer.item_reader.fits_a_layout, record.fields)):
        return record
    joined = SourcedRecord()
    joined.leader, joined.fields, joined.dialect = record.leader, record.fields, kind_of(record)
    joined.place = place_in_input(record, provenance.place)
    joined.leader_assumed = provenance.leader_assumed
    joined.public_copies = {}
    for index in _indexes_of(engine):
        same = find_same_record(record, index, system_number_subfields([describer.profile]))
        if same is not None and same.public_copies is not None:
            joined.public_copies = same.public_copies
            break
    return joined


def render_embedded(details: bool, viewer: Viewer, record: Record, _: int) -> tuple[str, Sequence[Message]]:
    """Return the HTML that embed.js adds to one record's page in an OPAC, and the record's messages.

    The HTML has the related titles and any title history. With `details`, the whole view replaces the related
    titles.
    """
    describer = viewer.engine.describer("display", record)
    description = viewer.engine.describer(VIEWS[viewer.view].purpose, record).describe(
        record,
        viewer.engine.surroundings(viewer.neighbours, viewer.page_pattern),
        partial(_is_absent, viewer.engine, record),
    )
    # The copies are left out, because the OPAC shows them itself, with their current status.
    statements = tuple(statement for statement in description.statements if not statement.of_copies)
    description = description._replace(statements=statements, holdings=())
    linking = () if details else _linking_statements(record, statements, describer.rulebook)
    page = arrange_full_view(description._replace(statements=linking), describer.wording)
    related = [part for part in (page.above, page.access, page.below) if part]
    in_page_order = [statement for part in related for section in part.values() for statement in section]
    lineage = [_lineage_titles(record, statement, describer.rulebook) for statement in in_page_order]
    history = viewer.history_variables(record) if viewer.catalogue.may_have_history(record) else {}
    html = viewer.engine.templates.render(
        "display/embed.html",
        details=viewer.render(record, description, viewer.view)[0].html if details else "",
        related=related,
        lineage_titles=json.dumps(lineage),
        heading_level=min(viewer.heading_level + 1, 6),
        **(history or {"history": None}),
    )
    return html, description.messages


def _indexes_of(engine: Engine) -> list[Index]:
    """Return the engine's indexes of related records, without any resolver that the caller wrote."""
    return [resolver for resolver in engine.resolvers if isinstance(resolver, Index)]


def _is_absent(engine: Engine, record: Record, title: str) -> bool:
    """Is it known that a search for a title in one of the record's linking entries finds no other record?

    The related records are taken to be the whole catalogue. With none, nothing is known.
    """
    indexes = _indexes_of(engine)
    if len(indexes) < len(engine.resolvers) or all(index.is_empty for index in indexes):
        return False
    subfields = system_number_subfields([engine.describer("display", record).profile])
    for index in indexes:
        keys = [("title", "", key) for key in cited_titles(title)]
        positions = {position for key in keys for position in index.having(key, 2)}
        if len(positions) > 1:
            return False
        if positions and index.record(positions.pop()) is not find_same_record(record, index, subfields):
            return False
    return True


def _lineage_titles(record: Record, statement: Statement, rulebook: Rulebook) -> list[list[str]]:
    """Return the ways in which an OPAC may word each earlier or later title that a statement names.

    785 00 $aPort Society.$tNotes gives [["Notes", "Port Society. Notes"]]. embed.js uses these to leave out a
    statement that the page already has. The list is empty for any other kind of statement.
    """
    titles = []
    for position in statement.fields:
        field = record.fields[position]
        rule = rulebook.rule_of(field.tag, field.indicators)
        if not rule.links.lineage:
            return []
        title_codes, name_codes = rule.headings.heading, rule.headings.name
        title = " ".join(field.get_subfields(*title_codes))
        titles.append([title, " ".join(field.get_subfields(*name_codes, *title_codes))])
    return titles


def _linking_statements(
    record: Record, statements: Sequence[Statement], rulebook: Rulebook
) -> tuple[Statement, ...]:
    """Return the statements of linking entries, and of notes such as 580 that print in their place."""
    note_tags = rulebook.named_plan("link").rule.links.told_by
    tags = [linkage_of(field).tag if field.tag == "880" else field.tag for field in record.fields]
    linking_tags = {tag for tag in set(tags) if tag in note_tags or rulebook.rule_of(tag, None).links.follow}
    positions = {position for position, tag in enumerate(tags) if tag in linking_tags}
    return tuple(statement for statement in statements if not positions.isdisjoint(statement.fields))
