"""Shows a record as staff read it: every field, with its tag, indicators and subfield codes."""

from pymarc import Field, Record

from renderer.characters import clean
from renderer.describing.description import Description, Statement
from renderer.describing.direction import direction_of
from renderer.describing.passage import Piece, join_spans
from renderer.describing.worksheet import LEADER


def tagged(record: Record, described: Description) -> Description:
    """Return the description with a statement for the leader and for each field, for the marc view."""
    statements = [_control_field("LDR", str(record.leader), LEADER)]
    statements += [tagged_field(field, position) for position, field in enumerate(record.fields)]
    return described._replace(statements=tuple(statements), omissions=(), holdings=())


def tagged_field(field: Field, position: int) -> Statement:
    """Return one field as a statement, such as "245 10 $a Tides." """
    tag = clean(field.tag)
    if field.control_field:
        return _control_field(tag, field.data or "", position)
    indicators = "".join(clean(indicator) or "#" for indicator in field.indicators or "  ")
    spans = []
    for code, value in field.subfields:
        spans += [
            ("data", " ", ""),
            ("constant", f"${clean(code)}", ""),
            ("data", f" {clean(value)}".rstrip(), ""),
        ]
    direction = direction_of(" ".join(value for _, value in field.subfields))
    return _field_statement(tag, f"{tag} {indicators}", spans, position)._replace(direction=direction)


def _control_field(tag: str, data: str, position: int) -> Statement:
    """Return the leader or a control field as a statement. Blanks show as #, since positions matter."""
    return _field_statement(tag, tag, [("data", f" {clean(data.replace(' ', '#'))}".rstrip(), "")], position)


def _field_statement(tag: str, label: str, spans: list[Piece], position: int) -> Statement:
    """Make a statement from a field's label, which is its tag and indicators, and its content's spans."""
    text, ranges = join_spans([("tag", label, ""), *spans])
    return Statement(
        role="field", label=label, text=text, marks=ranges, tags=(tag,), fields=(position,), opening=1
    )
