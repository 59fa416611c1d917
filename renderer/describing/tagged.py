"""A record as staff read it: every field, with its tag, indicators and subfield codes."""

from pymarc import Field, Record

from renderer.characters import clean
from renderer.describing.description import Description, Mark, Statement
from renderer.describing.drafts import direction_of
from renderer.describing.worksheet import LEADER


def tagged(record: Record, described: Description) -> Description:
    """Return the description with the record's fields as its statements."""
    statements = [_fixed("LDR", str(record.leader), LEADER)]
    statements += [tagged_field(field, position) for position, field in enumerate(record.fields)]
    return described._replace(statements=tuple(statements), messages=(), omissions=())


def tagged_field(field: Field, position: int) -> Statement:
    tag = clean(field.tag)
    if field.control_field:
        return _fixed(tag, field.data or "", position)
    indicators = "".join(clean(indicator) or "#" for indicator in field.indicators or "  ")
    label = f"{tag} {indicators}"
    pieces, length = [label], len(label)
    marks: list[Mark] = [(0, length, "tag", "")]
    for code, value in field.subfields:
        piece = f" ${clean(code)} {clean(value)}".rstrip()
        marks.append((length + 1, length + min(3, len(piece)), "constant", ""))
        pieces.append(piece)
        length += len(piece)
    text = "".join(pieces)
    direction = "" if text.isascii() else direction_of(" ".join(value for _, value in field.subfields))
    return Statement("field", label, text, (tag,), (position,), tuple(marks), len(label), direction)


def _fixed(tag: str, data: str, position: int) -> Statement:
    """Blanks show as #, since position matters here."""
    text = f"{tag} {clean(data.replace(' ', '#'))}".rstrip()
    return Statement("field", tag, text, (tag,), (position,), ((0, len(tag), "tag", ""),), len(tag))
