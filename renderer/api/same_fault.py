"""Matches a warning with the problem that `check` reports for the same fault."""

from renderer.messages import Message


def problem_kind(warning: Message) -> str:
    """Return the kind of problem that `check` reports for the same fault as a warning.

    A lone 780 04 gives both the warning "incomplete-group" and the problem "half-group". An output that has
    both warnings and problems shows only the problem, which says how to correct the field.
    """
    return {"incomplete-group": "half-group", "no-linkage": "no-partner"}.get(warning.kind, warning.kind)
