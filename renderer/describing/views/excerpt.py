"""Adapts a description for a manual that quotes only a few fields."""

from pymarc import Record

from renderer.describing.description import Description
from renderer.describing.worksheet import LEADER
from renderer.messages import Message
from renderer.reading.record import provenance_of


def excerpt(record: Record, description: Description, view: str) -> Description:
    """Adjust the description of a few quoted fields, so that they do not look like an untitled book.

    A description with a title is returned unchanged. Otherwise, if the input had no leader, the format
    statement is left out, because it came from a leader that was only assumed. If nothing at all would show,
    a warning that names the `view` is added.
    """
    statements = description.statements
    if any(statement.role == "title" for statement in statements):
        return description
    if provenance_of(record).leader_assumed:
        statements = tuple(statement for statement in statements if statement.fields != (LEADER,))
    messages = description.messages
    if not (statements or description.omissions):
        text = f"none of these fields shows in the {view} view"
        messages += (Message("warning", "blank-display", text, description.place),)
    return description._replace(statements=statements, messages=messages)
