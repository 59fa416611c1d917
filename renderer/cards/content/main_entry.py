"""What a main entry says: its paragraphs, call number and foot, and what its continuations repeat."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from renderer.cards.call_numbers import call_number_lines, scheme_of
from renderer.cards.text import GLUE, ITALIC, Block, Style
from renderer.describing.description import Description, Statement
from renderer.describing.punctuation import balanced
from renderer.describing.views.paragraphs import Paragraph, paragraphs

DESCRIPTIVE = {"heading", "uniform-title", "title", "part", "physical"}  # what a short entry keeps
_OFF_THE_BODY = {"call-number", "class-number", "control-number", "reference", "holdings"}
_SPACED = ("note", "tracing")  # a blank line comes before the first of each
_ABRIDGED = {"note", "material", "language", "identifier", "online"}
_FACES = {"heading": "heading", "uniform-title": "title", "title": "title", "part": "title"}
_ROOM = GLUE * 4  # after an open date, to type the year in later
# No line begins with one of these.
_TIES = [(" " + mark, GLUE + mark) for mark in (": ", "; ", ", ", "/ ", "--", ")")]
_UNIT = re.compile(r"(?<=\d) (?=(?:cm|mm|in|min|p|v|\d/\d)\b)")  # stays with its number
_UNCLOSED = re.compile(r"[0-9A-Za-z\u00c0-\u052f]")  # other scripts have stops of their own
_MOST_ITALICS = 20
_LONGEST_LINE = 1000  # characters


class Reminder(NamedTuple):
    """What a continuation card repeats."""

    heading: str
    title: str = ""
    date: str = ""


class EntryContent(NamedTuple):
    blocks: list[Block]
    reminder: Reminder
    call_number: str = ""
    call_number_lines: Sequence[str] = ()  # for the margin; none if it never goes there
    class_numbers: Sequence[str] = ()
    control_numbers: Sequence[str] = ()


def main_entry(description: Description, closing_stops: bool) -> EntryContent:
    statements = description.statements
    apart = [s for s in statements if s.role in _OFF_THE_BODY]
    heading = next((_with_italics(s.text, s.card.italics) for s in statements if s.role == "heading"), "")
    call_number = next((s for s in apart if s.role == "call-number"), None)
    date = next(iter(description.citation.get("date", ())), "")
    return EntryContent(
        blocks=_body([s for s in statements if s.role not in _OFF_THE_BODY], bool(heading), closing_stops),
        reminder=Reminder(*(balanced(text[:_LONGEST_LINE]) for text in (heading, description.title, date))),
        call_number=call_number.text if call_number else "",
        call_number_lines=margin_lines(call_number.text, call_number.kind) if call_number else (),
        class_numbers=[s.text for s in apart if s.role == "class-number"],
        control_numbers=[s.text for s in apart if s.role == "control-number"],
    )


def _body(statements: list[Statement], has_heading: bool, closing_stops: bool) -> list[Block]:
    blocks: list[Block] = []
    unspaced = set(_SPACED)
    for paragraph in paragraphs(statements):
        role = paragraph.role
        if role == "heading":
            indentions = 1, 3
        elif role == "title" and not has_heading:  # hanging indention
            indentions = 1, 2
        else:
            indentions = 2, 1
        block = block_of(paragraph, *indentions, spaced=role in unspaced and bool(blocks))
        takes_stop = closing_stops and paragraph.parts[-1][1].role in ("heading", "publication")
        if takes_stop and _UNCLOSED.match(block.text[-1:]):
            block = block._replace(text=block.text + ".")
        blocks.append(block)
        unspaced.discard(role)
    return blocks


def block_of(paragraph: Paragraph, indention: int, runover: int, spaced: bool) -> Block:
    text = ""
    for joint, statement in paragraph.parts:
        text += (_ROOM + joint.replace(" .", ".") if text[-1:] == "-" else joint) + _tied(statement)
    for loose, tied in _TIES:
        text = text.replace(loose, tied)
    if paragraph.role == "physical":
        text = _UNIT.sub(GLUE, text)
    style = Style(_FACES.get(paragraph.role, "small"), paragraph.direction)
    may_abridge = paragraph.role in _ABRIDGED and not any(s.card.essential for _, s in paragraph.parts)
    return Block(paragraph.role, text, indention, runover, style, spaced, may_abridge)


def _tied(statement: Statement) -> str:
    """Return a statement's text with room after open dates, and its numeral tied to its first word."""
    text = statement.text
    if "- " in text:
        text = "".join(_ROOM + " " if span.kind == "room" else span.text for span in statement.spans)
        text = text.replace(_ROOM + " .", _ROOM + ".")
    if statement.card.italics and not statement.direction:
        text = _with_italics(text, statement.card.italics)
    return text.replace(" ", GLUE, 1) if statement.heading or statement.role == "identifier" else text


def _with_italics(text: str, phrases: Sequence[str]) -> str:
    """A constant opens its statement, and a role is the last thing in it with those words."""
    for phrase in filter(None, (phrase.rstrip(" .,") for phrase in phrases[:_MOST_ITALICS])):
        before, found, after = text.partition(phrase) if text.startswith(phrase) else text.rpartition(phrase)
        if found and before[-1:] in " " and len(phrase) < 60:
            text = before + ITALIC + phrase.replace(" ", " " + ITALIC) + after
    return text


def margin_lines(call_number: str, scheme: str) -> list[str]:
    scheme = scheme_of(call_number, scheme)
    return [] if scheme == "sudoc" else call_number_lines(call_number, scheme, ("space", "cutter"))
