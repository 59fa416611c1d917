"""Turns a description into the content of a main entry: its paragraphs, call number and foot."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from renderer.cards.call_numbers import call_number_lines, scheme_of
from renderer.cards.text import GLUE, ITALIC, Style, TextBlock
from renderer.describing.description import Description, Statement
from renderer.describing.punctuation import balanced
from renderer.describing.views.paragraphs import Paragraph, paragraphs

# A short added entry keeps only the paragraphs with these roles.
SHORT_ENTRY_ROLES = {"heading", "uniform-title", "title", "part", "physical"}
# These roles print in the margin, in the foot or on other cards.
_ROLES_OUTSIDE_BODY = {"call-number", "class-number", "control-number", "reference", "holdings"}
_ROLES_ABOVE_TITLE = ("heading", "uniform-title")
_SPACED_ROLES = ("note", "tracing")  # a blank line comes before the first note and the first tracing
_ABRIDGEABLE_ROLES = {"note", "material", "language", "identifier", "online"}
_SMALL, _TITLE = Style("small"), Style("title")
_STYLE_BY_ROLE = {"heading": Style("heading"), "uniform-title": _TITLE, "title": _TITLE, "part": _TITLE}
_OPEN_DATE_GAP = GLUE * 4  # left after "1990-", so that the closing year can be typed in later
# A line must not begin with a mark such as ":" or "/". This finds the space before such a mark, as in
# "Leeds : Moor", so that the line is not broken there.
_BEFORE_PUNCTUATION = re.compile(r" (?=[:;,/] |:\]|--|\)|\.\.\.)")
# The space in "24 cm", where a line must not break.
_SPACE_BEFORE_UNIT = re.compile(r" (?<=\d )(?=(?:cm|mm|in|ips|rpm|min|p|v|x|\d/\d)\b)")
# The stop and space after an initial, as in "D. H." or "Quill, L. Ann". Beginning with the stop makes the
# search much quicker.
_BETWEEN_INITIALS = re.compile(r"\. (?<= [A-Z]\. )(?=[A-Z]\.[ ,])|\. (?<=, [A-Z]\. )(?=[A-Z][a-z]+[.,])")
# The space before the state in an imprint's place, as in "Washington, D.C. :".
_BEFORE_STATE = re.compile(r" (?<=, )(?=[A-Z][A-Za-z.]{1,5} :)")
# The number of an item in a list of contents, as in "-- Chapter 3. ". It stays with the item's first word.
_ITEM_NUMBER = re.compile(
    r"(?:(?<=-- )|(?<=--))(?:[^\W\d]{1,8}\.? )?(?:(?:\d{1,3}|[IVXL]{1,6})\. |\d{1,2} (?=[A-Z]))"
)
# A few words in parentheses after a web address, such as "(Campus only)". They stay on one line.
_WORDS_AFTER_ADDRESS = re.compile(r"\([^()]{1,25}\)$")
# A full stop is added only after a digit or a Latin, Greek or Cyrillic letter. Other scripts differ.
_TAKES_FULL_STOP = re.compile(r"[0-9A-Za-z\u00c0-\u052f]")
_MAX_ITALIC_PHRASES = 20
_LONGEST_UNBROKEN_EDITION = 24  # characters
_WIDEST_MARGIN = 8  # characters on a typed card
_LONGEST_LINE = 1000  # characters


class ContinuationHeader(NamedTuple):
    """The words that a continuation card repeats at its top, to show which entry it belongs to."""

    heading: str
    title: str = ""
    date: str = ""


class EntryContent(NamedTuple):
    """The text of an entry. A book's main entry and added entries all share one of these."""

    blocks: list[TextBlock]
    header: ContinuationHeader
    call_number: str = ""
    call_number_lines: Sequence[str] = ()  # as broken for the margin; empty for a SuDoc number
    class_numbers: Sequence[str] = ()
    control_numbers: Sequence[str] = ()
    locations: Sequence[TextBlock] = ()  # these print at the top of the first card


def main_entry_content(description: Description, closing_stops: bool) -> EntryContent:
    """Sort a description's statements into the parts of a main entry.

    With `closing_stops`, the heading and the imprint get a final full stop if they have none.
    """
    in_body, locations = [], []
    outside_body: dict[str, list[Statement]] = {role: [] for role in _ROLES_OUTSIDE_BODY}
    heading = ""
    for statement in description.statements:
        role = statement.role
        if role in outside_body:
            outside_body[role].append(statement)
        elif statement.card.at_top:
            locations.append(statement)
        else:
            in_body.append(statement)
        if role == "heading" and not heading:
            heading = _with_italics(statement.text, statement.card.italics)
    call_number = next(iter(outside_body["call-number"]), None)
    date = _date_of_imprint(description)
    if closing_stops and _TAKES_FULL_STOP.match(heading[-1:]):
        heading += "."
    header_texts = [balanced(text[:_LONGEST_LINE]) for text in (heading, description.title, date)]
    return EntryContent(
        blocks=_body_blocks(in_body, bool(heading), closing_stops),
        header=ContinuationHeader(*header_texts),
        call_number=call_number.text if call_number else "",
        call_number_lines=margin_lines(call_number.text, call_number.kind) if call_number else (),
        class_numbers=[statement.text for statement in outside_body["class-number"]],
        control_numbers=[statement.text for statement in outside_body["control-number"]],
        locations=[TextBlock("location", _card_text(statement), 1, 2) for statement in locations],
    )


def with_stand_in_title(description: Description, stand_in: str) -> Description:
    """Give a record that has no 245 a title, such as "[Untitled]", so that its imprint is not taken for one.

    A description with no record number is returned unchanged, because it may be a few fields that a manual
    quotes. Quoted fields are always given a book's leader. If the leader has no type, this is a real record,
    and it gets the title even without a number.
    """
    statements = description.statements
    has_no_type = "CreativeWork" in description.citation.get("type", ()) and any(
        s.role == "physical" for s in statements
    )
    if not (description.id or has_no_type) or any(statement.role == "title" for statement in statements):
        return description
    headings = [statement for statement in statements if statement.role in _ROLES_ABOVE_TITLE]
    rest = [statement for statement in statements if statement.role not in _ROLES_ABOVE_TITLE]
    title = Statement(role="title", label="", text=stand_in)
    return description._replace(statements=(*headings, title, *rest))


def _date_of_imprint(description: Description) -> str:
    """Return the date of publication, or "". Of several dates, prefer the one in the card's first imprint."""
    dates = description.citation.get("date", ())
    if len(dates) > 1:
        imprint = next((s.text for s in description.statements if s.role == "publication"), "")
        return min((date for date in dates if date in imprint), key=imprint.index, default=dates[0])
    return dates[0] if dates else ""


def _body_blocks(statements: list[Statement], has_heading: bool, closing_stops: bool) -> list[TextBlock]:
    """Group statements into the paragraphs of a card's body, and give each paragraph its indentions.

    A record without a main heading (`has_heading`) is entered under its title, which then has a hanging
    indention. With `closing_stops`, the heading and the imprint get a final full stop if they have none.
    """
    blocks: list[TextBlock] = []
    roles_to_space = set(_SPACED_ROLES)
    for paragraph in paragraphs(statements):
        role = paragraph.role
        if role == "heading":
            indentions = 1, 3
        elif role == "title" and not has_heading:  # an entry under title has a hanging indention
            indentions = 1, 2
        elif role == "tracing" and role not in roles_to_space:  # the tracings go on in another direction
            indentions = 1, 1
        else:
            indentions = 2, 1
        block = paragraph_to_block(paragraph, *indentions, spaced=role in roles_to_space and bool(blocks))
        _, last_statement = paragraph.parts[-1]
        takes_stop = closing_stops and last_statement.role in ("heading", "publication")
        if takes_stop and _TAKES_FULL_STOP.match(block.text[-1:]):
            block = block._replace(text=block.text + ".")
        blocks.append(block)
        roles_to_space.discard(role)
    return blocks


def paragraph_to_block(paragraph: Paragraph, indention: int, runover: int, spaced: bool) -> TextBlock:
    """Join a paragraph's statements into one TextBlock, with GLUE wherever a line must not break.

    `indention` is the card indention (1, 2 or 3) of the first line, and `runover` is that for later lines.
    With `spaced`, a blank line comes before the paragraph.
    """
    role, parts, direction = paragraph
    text = ""
    may_abridge = role in _ABRIDGEABLE_ROLES
    for separator, statement in parts:
        if text.endswith("-"):  # an open date
            if text.endswith(" -"):
                text = text[:-2] + GLUE + "-"
            text += _OPEN_DATE_GAP + separator.replace(" .", ".")
        else:
            text += separator
        text += _card_text(statement)
        if statement.card.essential:
            may_abridge = False
    text = _BEFORE_PUNCTUATION.sub(GLUE, text)
    if role in ("title", "tracing"):
        text = _BETWEEN_INITIALS.sub("." + GLUE, text).replace(" =", GLUE + "=")
    elif role == "note" and "--" in text:
        text = _ITEM_NUMBER.sub(_glued, text)
    elif role == "online":
        text = _WORDS_AFTER_ADDRESS.sub(_glued, text)
    elif role == "physical" or (role == "note" and " cm" in text):
        text = _SPACE_BEFORE_UNIT.sub(GLUE, text)
    style = _STYLE_BY_ROLE.get(role, _SMALL)
    if direction:
        style = Style(style.face, direction)
    return TextBlock(role, text, indention, runover, style, spaced, may_abridge)


def _glued(words: re.Match[str]) -> str:
    """Return the matched words with GLUE for each space, so that no line breaks among them."""
    return words[0].replace(" ", GLUE)


def _card_text(statement: Statement) -> str:
    """Return a statement's text for a card, with its italics marked and a gap after each open date.

    The first space of a tracing or identifier becomes GLUE, so that "1." or "ISBN" never ends a line. So
    does the first space of a short edition statement, such as "2. éd.".
    """
    text = statement.text
    if "- " in text:
        text = "".join(_OPEN_DATE_GAP + " " if span.kind == "room" else span.text for span in statement.spans)
        text = text.replace(_OPEN_DATE_GAP + " .", _OPEN_DATE_GAP + ".")
    if statement.role == "publication":
        text = _BEFORE_STATE.sub(GLUE, text)
    elif "-- " in text and statement.kind == "subject":
        # The cataloguer may have typed the dashes between subdivisions, with spaces around them.
        text = text.replace(" -- ", "--").replace("-- ", "--")
    for phrase in statement.card.unbroken:
        text = text.replace(phrase, phrase.replace(" ", GLUE))
    if statement.card.italics and not statement.direction:
        text = _with_italics(text, statement.card.italics)
    is_short_edition = statement.role == "edition" and len(text) <= _LONGEST_UNBROKEN_EDITION
    if statement.heading or statement.role == "identifier" or is_short_edition:
        return text.replace(" ", GLUE, 1)
    return text


def _with_italics(text: str, phrases: Sequence[str]) -> str:
    """Put the ITALIC marker before each word of the given phrases, where they occur in the text.

    A phrase that begins the text is a display constant, such as "In". Any other is a relator term, such as
    "ed.", and only its last occurrence is marked.
    """
    for punctuated in phrases[:_MAX_ITALIC_PHRASES]:
        if not (phrase := punctuated.rstrip(" .,")):
            continue
        if text.startswith(phrase):
            before, found, after = text.partition(phrase)
        else:
            before, found, after = text.rpartition(phrase)
        begins_word = not before or before.endswith(" ")
        if found and begins_word and len(phrase) < 60:
            text = before + ITALIC + phrase.replace(" ", " " + ITALIC) + after
    return text


def margin_lines(call_number: str, scheme: str) -> list[str]:
    """Break a call number into lines for a card's left margin: "GC301.Q5" gives "GC301" and ".Q5".

    A SuDoc number gives an empty list, because it prints across the top of the card instead.
    """
    scheme = scheme_of(call_number, scheme)
    if scheme == "sudoc":
        return []
    lines = call_number_lines(call_number, scheme, ("space", "cutter"))
    # A long caption and number, such as "no. 1695", would run into the text beside it.
    return [part for line in lines for part in (line.split() if len(line) >= _WIDEST_MARGIN else [line])]
