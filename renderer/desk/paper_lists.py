"""Lists on paper at the print desk: the lists of books, and the list of cards to pull.

The browser collects a list's lines, and then sends them all to be filed and set in pages.
"""

from collections.abc import Iterable
from typing import Any

from pymarc import Record

from renderer.api.for_desk import engine_of
from renderer.api.lists import ORDERS, ListJob, lines_of_record
from renderer.api.on_paper import list_pages
from renderer.api.renderer import Renderer
from renderer.lists.lines import ListLine
from renderer.lists.pulling import GONE, NOT_NEEDED, REPLACED, to_pull
from renderer.messages import RendererError
from renderer.tomlfile import Fault, one_of


def list_lines(renderer: Renderer, records: Iterable[Record], by: object) -> list[list[ListLine]]:
    """Return each record's lines in the list by shelf, author, title, subject or accession."""
    job = ListJob(engine_of(renderer), _checked_choice(by, "by", *ORDERS))
    return [lines_of_record(job, record, serial)[0] for serial, record in enumerate(records)]


def book_list_page(renderer: Renderer, lines: list[Any], by: object, paper: str, books: object) -> str:
    """Return a list of books as a whole page of HTML. `lines` are those that `list_lines` gave.

    `books` is "all", "ticked" or "new". The title says which, so that part of a list is not taken for the
    whole.
    """
    engine = engine_of(renderer)
    wording = engine.describer("cards").wording
    which = _checked_choice(books, "books", "all", "ticked", "new")
    pages = list_pages(engine, _checked_choice(by, "by", *ORDERS), paper, only_new=which == "new")
    if which == "ticked":
        pages = pages.limited_to([wording.say("Selected books")])
    checked = [ListLine(*_checked_texts(line, len(ListLine._fields))) for line in lines]
    return "".join(pages.html(engine.templates, wording, checked))


def pull_list_page(renderer: Renderer, cards: list[Any], catalogue: object, paper: str) -> str:
    """Return the list of cards to pull as a whole page of HTML.

    Each card is a list of its filing key, heading, author, title and call number, and the reason to pull it.
    """
    engine = engine_of(renderer)
    wording = engine.describer("cards").wording
    drawers = _checked_choice(catalogue, "catalogue", "dictionary", "divided")
    lines = []
    for card in cards:
        key, heading, author, title, call_number, reason = _checked_texts(card, 6)
        _checked_choice(reason, "reason", GONE, REPLACED, NOT_NEEDED)
        line = ListLine(key, heading=heading, author=author, title=title, call_number=call_number)
        lines.append(to_pull(line, reason, drawers, wording.say))
    return "".join(list_pages(engine, "withdrawals", paper).html(engine.templates, wording, lines))


def _checked_choice(value: object, name: str, *choices: str) -> str:
    """Return a value that the browser has sent, or raise an error if it is not one of the choices."""
    try:
        return str(one_of(*choices)(value, name))
    except Fault as fault:
        raise RendererError(str(fault)[:300]) from None


def _checked_texts(line: list[Any], count: int) -> list[str]:
    """Return a line that the browser has sent, or raise an error unless it is this many texts.

    Half of a UTF-16 surrogate pair, which JSON allows, becomes a question mark.
    """
    if len(line) != count or not all(isinstance(text, str) for text in line):
        raise RendererError(f"lines: each must be a list of {count} texts")
    return [text.encode(errors="replace").decode() for text in line]
