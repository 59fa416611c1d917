"""Read an uploaded file into the print desk's books, and summarise each book for the desk's list."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any, cast

from pymarc import Record

from renderer.api import fingerprints, released_fingerprints
from renderer.api.cards import RecordCards
from renderer.api.for_desk import job_of, profile_of
from renderer.api.printed import deleted_notice
from renderer.api.records import columns_in, sheets_in
from renderer.api.renderer import Renderer
from renderer.api.selection import names_of
from renderer.cards.content.sets import KINDS, Entry
from renderer.cards.filing import filing_key
from renderer.cards.shelving import shelf_key
from renderer.describing.copies import Copy
from renderer.describing.description import Description
from renderer.describing.identity import identity_of, is_deleted
from renderer.desk.packing import packed
from renderer.desk.unread_fields import unread_fields
from renderer.labels.content import LABEL_KINDS, author_of, copies_to_label
from renderer.lists.lines import ListLine
from renderer.messages import InputError, Message
from renderer.reading.record import provenance_of
from renderer.reading.references import are_reference_headings

MAX_BOOKS = 50_000
_MAX_MESSAGES = 4 * MAX_BOOKS
_MAX_CHARACTERS = 300  # of a title, an author or a cell's value


def read_file(renderer: Renderer, data: bytes, max_bytes: int, sheet: str | None = None) -> dict[str, Any]:
    """Read an uploaded file, and return its packed records, its messages, and what the desk may ask about.

    The desk asks about a spreadsheet's `columns`, or about the MARC `fields` that seem to hold copies.
    A spreadsheet with no known heading has columns but no books, until the user says what the columns hold.
    `sheet` is the user's choice of a workbook's sheet. If there is a choice to make, `sheets` has the names.
    `isReferences` is true if the file has no books, but is one that see and see-also cards are made from.
    """
    messages: list[Message] = []

    def report(message: Message) -> None:
        """Collect messages up to a limit, but always the one that says that the file is too large."""
        if len(messages) < _MAX_MESSAGES or message.kind == "too-large":
            messages.append(message)

    records = list(
        islice(renderer.read(data, report=report, max_bytes=max_bytes, sheet=sheet), MAX_BOOKS + 1)
    )
    if len(records) > MAX_BOOKS or any(message.kind == "too-large" for message in messages):
        raise InputError(f"the limit is {MAX_BOOKS:,} books, and {max_bytes / 2**20:g} MB once unpacked")
    messages += [deleted_notice(record) for record in records if is_deleted(record)]
    records = [record for record in records if not is_deleted(record)]
    columns = []
    for column in columns_in(data, profile_of(renderer), sheet=sheet):
        values = [value[:_MAX_CHARACTERS] for value in column.values]
        columns.append(column._asdict() | {"values": values})
    # Listing the sheets opens the workbook again, so a file that plainly has only one is spared that.
    may_have_sheets = sheet or not records or any(message.kind == "other-sheet" for message in messages)
    headings = [str(column["heading"]) for column in columns]
    has_authorities = any(message.kind == "authority" for message in messages)
    has_references = has_authorities or are_reference_headings(headings)
    return {
        "isReferences": has_references and not records,
        "columns": columns,
        "sheets": sheets_in(data, profile_of(renderer)) if may_have_sheets else [],
        "fields": unread_fields(renderer, records) if records and not columns else [],
        "dialect": provenance_of(records[0]).dialect if records else "marc21",
        "books": [_pack_with_position(record) for record in records],
        "notes": messages_as_json(map(_with_sheet_in_text, messages)),
    }


def _with_sheet_in_text(message: Message) -> Message:
    """Begin a message with the name of its sheet, if its place has one. The desk does not show places."""
    _, _, sheet = message.place.source.partition("input, ")
    return message._replace(text=f"{sheet}: {message.text}") if sheet else message


def _pack_with_position(record: Record) -> dict[str, Any]:
    """Return a packed record, with its number and line in the file."""
    place = provenance_of(record).place
    return {"record": packed(record), "number": place.number, "line": place.line}


def messages_as_json(messages: Iterable[Message]) -> list[dict[str, Any]]:
    """Return messages in the form that the desk shows as a book's or a file's notes."""
    return [
        {
            "severity": message.severity,
            "kind": message.kind,
            "text": message.text.removeprefix("input: "),
            "tag": message.tag,
            "number": message.place.number,
            "line": message.place.line,
        }
        for message in messages
    ]


def summarise_books(renderer: Renderer, records: Sequence[Record]) -> list[dict[str, Any]]:
    """Return a row of the desk's list of books for each record, with its text, sort keys and search words."""
    # The browser can work out a dictionary catalogue's filing key from a divided one's, but not the reverse.
    every_card = renderer.cards((), set=KINDS, sort=True, catalogue="divided", report=lambda _: None)
    job = job_of(every_card, "json")
    return [_summarise_book(record, cast(RecordCards, job.printable(record))) for record in records]


def _summarise_book(record: Record, cards: RecordCards) -> dict[str, Any]:
    """Return one book's row in the desk's list.

    "order" has a sort key for each column, and "words" is the text that a search looks in. "keys" and
    "lookups" are the book's `Identity`, and "pieces" are its card entries and labels. "identity" and "prints"
    are the fingerprints that the first print desk stored, for carrying its storage over.
    """
    description = cards.description
    copies = copies_to_label(description)
    author = author_of(description)[:_MAX_CHARACTERS]
    # The statements are reversed so that the first of each role is the one that stays in the dictionary.
    first_by_role = {
        statement.role: statement
        for statement in reversed(description.statements)
        if not statement.vernacular
    }
    title = first_by_role.get("title")
    call_number = first_by_role.get("call-number")
    facts = {key: description.citation.get(key, ()) for key in ("publisher", "date")}
    facts["subjects"] = [
        statement.heading
        for statement in description.statements
        if statement.heading and statement.kind == "subject"
    ]
    search_words = [*names_of(description), description.id or ""]
    search_words += [f"{copy.shelf_mark} {copy.barcode} {copy.accession}" for copy in copies]
    pieces = [*_card_pieces(cards), *_label_pieces(description, copies)]
    released_by_kind: dict[str, list[str]] = {}
    for piece in pieces:
        released_by_kind.setdefault(piece["kind"], []).append(piece["released"])
    return {
        "title": description.title[:_MAX_CHARACTERS],
        "author": author,
        "callNumber": call_number.text if call_number else "",
        "isClassNumber": description.call_number_source == "class",
        "order": {
            "title": filing_key(title.filing[:_MAX_CHARACTERS]) if title else "",
            "author": filing_key(author),
            "callNumber": shelf_key(call_number.text, call_number.kind) if call_number else "",
        },
        "words": " ".join(search_words),
        "facts": facts,
        "copies": len(copies),
        **identity_of(record, description.copies)._asdict(),
        "pieces": pieces,
        "identity": released_fingerprints.of_book(description),
        "prints": released_by_kind,
        "notes": messages_as_json(description.messages),
    }


def _card_pieces(cards: RecordCards) -> Iterator[dict[str, Any]]:
    """Yield what the browser needs to remember each of a book's card entries, and to list it for pulling."""
    pieces = map(card_piece, cards.entries, cards.fingerprints(), cards.lines_to_pull())
    for piece, released in zip(pieces, cards.released_fingerprints(), strict=True):
        yield piece | {"released": released}


def card_piece(entry: Entry, fingerprint: str, line: ListLine) -> dict[str, Any]:
    """Return what the browser remembers of one entry. `line` is its line in a list of cards to pull."""
    texts = {
        "heading": line.heading,
        "author": line.author,
        "title": line.title,
        "callNumber": line.call_number,
    }
    return {
        "kind": entry.kind,
        "heading": entry.name[:_MAX_CHARACTERS],
        "key": sortable_in_javascript(entry.key),
        "line": {name: text[:_MAX_CHARACTERS] for name, text in texts.items()},
        "fingerprint": fingerprint,
        "also": [],
        "anywhere": True,
    }


def _label_pieces(description: Description, copies: Sequence[Copy]) -> Iterator[dict[str, Any]]:
    """Yield what the browser needs to remember each label that a book's copies can have."""
    labels = [(copy, kind) for copy in copies for kind in LABEL_KINDS]
    prints = fingerprints.of_labels(description, labels)
    released_prints = released_fingerprints.of_labels(description, labels)
    for (copy, kind), label, released in zip(labels, prints, released_prints, strict=True):
        if _can_have_label(copy, kind):
            heading = copy.shelf_mark[:_MAX_CHARACTERS]
            yield {"kind": kind, "heading": heading, "key": "", **label._asdict(), "released": released}


def sortable_in_javascript(key: str) -> str:
    """Return a filing key with a character for each UTF-8 byte, so that the browser sorts it as we do.

    JavaScript compares UTF-16 code units, which puts some characters in another order.
    """
    return key.encode(errors="replace").decode("latin-1")


def _can_have_label(copy: Copy, kind: str) -> bool:
    """Does the copy have what this kind of label prints, such as the call number for a spine label?"""
    if kind == "spine":
        return bool(copy.shelf_mark)
    if kind == "barcode":
        return bool(copy.barcode)
    return True
