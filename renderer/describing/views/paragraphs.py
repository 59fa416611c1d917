"""Gathers a description's statements into ISBD's paragraphs, for cards and for the ISBD view."""

from collections.abc import Iterable
from typing import NamedTuple

from renderer.describing.description import Statement
from renderer.describing.fields.scripts import is_latin
from renderer.describing.punctuation import area_separator

# The paragraph that each role shares. A statement of any other role is a paragraph by itself.
_SHARED = {
    **dict.fromkeys(("title", "edition", "numbering", "publication"), "title"),
    **dict.fromkeys(("physical", "series"), "physical"),
    "identifier": "identifier",
    "tracing": "tracing",
    "subject": "subject",
}


class Paragraph(NamedTuple):
    """Statements that run on as one paragraph. Each part is a statement and the punctuation before it."""

    role: str
    parts: list[tuple[str, Statement]]
    direction: str


def paragraphs(statements: Iterable[Statement]) -> list[Paragraph]:
    """Gather statements into paragraphs: title to imprint in one, and collation and series in the next.

    The 880s of such a paragraph make a parallel paragraph straight after it. Tracings stay together with
    their 880s, in the order of their numerals. Right-to-left text cannot share a line with other text, so a
    new paragraph of tracings begins wherever the direction changes.
    """
    gathered: list[Paragraph] = []
    current = parallel = None
    statements = list(statements)
    titles = [s.text for s in statements if s.role == "title" and not s.vernacular]
    # Some records have no 880s, and simply repeat the 245 and other areas in a second script.
    has_repeated_areas = len(titles) > 1 and len(set(map(is_latin, titles))) > 1
    for statement in statements:
        role = _SHARED.get(statement.role)
        if role == "tracing":
            current = _add_tracing(gathered, statement)
            continue
        is_parallel = statement.vernacular
        if parallel and statement.tags == ("880",):  # an 880 with no partner joins the others of its script
            is_parallel = is_latin(statement.text) == is_latin(parallel.parts[0][1].text)
        if role == "title" and has_repeated_areas and is_latin(statement.text) != is_latin(titles[0]):
            is_parallel = True
        if role is None or not (current and current.role == role):
            current = Paragraph(role or statement.role, [], statement.direction)
            gathered.append(current)
            parallel = None
            is_parallel = False
        if is_parallel and not parallel:
            parallel = Paragraph(current.role, [], statement.direction)
            gathered.append(parallel)
        parts = parallel.parts if parallel and is_parallel else current.parts
        separator = _separator(parts[-1][1], statement) if parts else ""
        parts.append((separator, statement))
    return [paragraph for paragraph in gathered if paragraph.parts]


def _add_tracing(gathered: list[Paragraph], tracing: Statement) -> Paragraph:
    """Add a tracing to the last paragraph, or to a new one if the direction changes. Return that paragraph.

    An 880 that begins a paragraph has no numeral. An "=" after its partner joins the two.
    """
    direction = "rtl" if tracing.direction == "rtl" else ""
    if gathered and (gathered[-1].role, gathered[-1].direction) == ("tracing", direction):
        parts = gathered[-1].parts
        parts.append((_separator(parts[-1][1], tracing), tracing))
    else:
        if tracing.vernacular and gathered:
            separator, partner = gathered[-1].parts[-1]
            gathered[-1].parts[-1] = separator, partner._replace(text=f"{partner.text} =")
        gathered.append(Paragraph("tracing", [("", tracing)], direction))
    return gathered[-1]


def _separator(earlier: Statement, later: Statement) -> str:
    """Return the punctuation that goes between two statements in one paragraph."""
    if later.vernacular and later.role == "tracing":
        return " = "
    if later.role == "tracing" or earlier.role == later.role == "series":
        return " "
    return " | " if later.role == "subject" else area_separator(earlier.text)
