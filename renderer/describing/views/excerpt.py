"""A record as a manual quotes it: a few fields are not shown as an untitled book."""

from pymarc import Record

from renderer.describing.description import Description
from renderer.describing.worksheet import LEADER
from renderer.messages import Message


def excerpt(record: Record, description: Description, view: str) -> Description:
    """Leave out what only an assumed leader says, unless the fields amount to a record."""
    statements = description.statements
    if any(statement.role == "title" for statement in statements):
        return description
    if getattr(record, "leader_assumed", False):
        statements = tuple(statement for statement in statements if statement.fields != (LEADER,))
    messages = description.messages
    if not (statements or description.omissions):
        text = f"none of these fields shows in the {view} view"
        messages += (Message("warning", "blank-display", text, description.place),)
    return description._replace(statements=statements, messages=messages)
