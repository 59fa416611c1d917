"""A record as a manual quotes it."""

from collections.abc import Callable
from textwrap import dedent

from pymarc import Record

from renderer import Message, Renderer


def display(maker: Renderer, record: Record, view: str, report: Callable[[Message], None]) -> tuple[str, str]:
    """Return text and HTML."""
    shown = maker.display(record, view=view, excerpt=True, report=report)
    return dedent(shown.text().rstrip()), shown.html()


def tagged(maker: Renderer, record: Record) -> str:
    """Return the fields, one to a line."""
    return maker.display(record, view="marc", excerpt=True).text().rstrip()
