"""A record as staff read it: every field, with its tag, indicators and subfield codes."""

from pymarc import Field, Record

from renderer.characters import clean
from renderer.describing.description import Description, Statement
from renderer.describing.direction import direction_of
from renderer.describing.passage import Piece, join_spans
from renderer.describing.worksheet import LEADER


def tagged(record: Record, described: Description) -> Description:
    """Return the description with the record's fields as its statements."""
    statements = [_fixed("LDR", str(record.leader), LEADER)]
    statements += [tagged_field(field, position) for position, field in enumerate(record.fields)]
    return described._replace(statements=tuple(statements), omissions=(), holdings=())


def tagged_field(field: Field, position: int) -> Statement:
    tag = clean(field.tag)
    if field.control_field:
        return _fixed(tag, field.data or "", position)
    indicators = "".join(clean(indicator) or "#" for indicator in field.indicators or "  ")
    spans = []
    for code, value in field.subfields:
        spans += [
            ("data", " ", ""),
            ("constant", f"${clean(code)}", ""),
            ("data", f" {clean(value)}".rstrip(), ""),
        ]
    direction = direction_of(" ".join(value for _, value in field.subfields))
    return _statement(tag, f"{tag} {indicators}", spans, position)._replace(direction=direction)


def _fixed(tag: str, data: str, position: int) -> Statement:
    """Blanks show as #, since position matters here."""
    return _statement(tag, tag, [("data", f" {clean(data.replace(' ', '#'))}".rstrip(), "")], position)


def _statement(tag: str, label: str, spans: list[Piece], position: int) -> Statement:
    text, marks = join_spans([("tag", label, ""), *spans])
    return Statement(
        role="field", label=label, text=text, marks=marks, tags=(tag,), fields=(position,), opening=1
    )
