"""A description's statements gathered into ISBD's paragraphs, for cards and for the ISBD view."""

from collections.abc import Iterable
from typing import NamedTuple

from renderer.describing.description import Statement
from renderer.describing.punctuation import area_joint

# The paragraph that each role shares. A statement of any other role is a paragraph by itself.
_SHARED = {
    **dict.fromkeys(("title", "edition", "numbering", "publication"), "title"),
    **dict.fromkeys(("physical", "series"), "physical"),
    "identifier": "identifier",
    "tracing": "tracing",
    "subject": "subject",
}


class Paragraph(NamedTuple):
    """`parts` are statements, each with the punctuation that comes before it."""

    role: str
    parts: list[tuple[str, Statement]]
    direction: str


def paragraphs(statements: Iterable[Statement]) -> list[Paragraph]:
    """The original script of a paragraph of areas makes a paragraph of its own, straight after it."""
    gathered: list[Paragraph] = []
    current = parallel = None
    for statement in statements:
        role = _SHARED.get(statement.role)
        apart = statement.direction == "rtl" if role == "tracing" else statement.vernacular
        if role is None or not (current and current.role == role):
            current, parallel = (
                Paragraph(role or statement.role, [("", statement)], statement.direction),
                None,
            )
            gathered.append(current)
        elif not apart:
            current.parts.append((_joint(current.parts[-1][1], statement), statement))
        elif parallel and role != "tracing":
            parallel.parts.append((_joint(parallel.parts[-1][1], statement), statement))
        else:
            parallel = Paragraph(role, [("", statement)], statement.direction)
            gathered.append(parallel)
            if role == "tracing":  # right-to-left text cannot share a line with the numerals
                current = None
    return gathered


def _joint(earlier: Statement, later: Statement) -> str:
    if later.vernacular and later.role == "tracing":
        return " = "
    if later.role == "tracing" or earlier.role == later.role == "series":
        return " "
    return " | " if later.role == "subject" else area_joint(earlier.text)
