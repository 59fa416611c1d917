"""A file as the desk's books, and what its list shows of each."""

from collections.abc import Iterable, Sequence
from itertools import islice
from typing import Any

from pymarc import Record

from renderer.api import fingerprints
from renderer.api.records import columns_in
from renderer.api.renderer import Renderer
from renderer.api.selection import names_of
from renderer.cards.content.sets import KINDS
from renderer.cards.filing import filing_key
from renderer.cards.shelving import shelf_key
from renderer.desk.packing import packed
from renderer.desk.unread_fields import unread_fields
from renderer.labels.content import LABEL_KINDS, author_of, copies_to_label
from renderer.messages import InputError, Message, Place

MOST_BOOKS = 50_000
_LONGEST = 300  # characters of a title or a value


def read_file(maker: Renderer, data: bytes, max_bytes: int) -> dict[str, Any]:
    """A sheet with no known heading has columns but no books, so that the user can say what they hold."""
    messages: list[Message] = []

    def report(message: Message) -> None:
        if len(messages) < 4 * MOST_BOOKS or message.kind == "too-large":
            messages.append(message)

    records = list(islice(maker.read(data, report=report, max_bytes=max_bytes), MOST_BOOKS + 1))
    if len(records) > MOST_BOOKS or any(message.kind == "too-large" for message in messages):
        raise InputError(f"the limit is {MOST_BOOKS:,} books, and {max_bytes / 2**20:g} MB once unpacked")
    columns = columns_in(data, maker._engine.profile)
    places = [getattr(record, "place", Place()) for record in records]
    return {
        "columns": [c._asdict() | {"values": [v[:_LONGEST] for v in c.values]} for c in columns],
        "fields": unread_fields(maker, records) if records and not columns else [],
        "dialect": getattr(records[0], "dialect", "marc21") if records else "marc21",
        "books": [
            {"record": packed(record), "number": place.number, "line": place.line}
            for record, place in zip(records, places, strict=True)
        ],
        "notes": notes(messages),
    }


def notes(messages: Iterable[Message]) -> list[dict[str, Any]]:
    return [
        {"severity": severity, "kind": kind, "text": text.removeprefix("input: "), "tag": tag}
        | {"number": place.number, "line": place.line}
        for severity, kind, text, place, tag in messages
    ]


def listed(maker: Renderer, records: Sequence[Record]) -> list[dict[str, Any]]:
    """`prints` has the fingerprint of every card and label that a book can have, by kind."""
    cards = maker.cards((), set=KINDS, sort=True, report=lambda _: None)._job("json")
    books = []
    for record in records:
        printable = cards.printable(record)
        description = printable.description
        copies = copies_to_label(description)
        labels = [(copy, kind) for copy in copies for kind in LABEL_KINDS]
        prints: dict[str, list[str]] = {}
        for (_, kind), fingerprint in zip(printable.parts, printable.fingerprints(), strict=True):
            prints.setdefault(kind, []).append(fingerprint)
        of_labels = fingerprints.of_labels(description, labels)
        for (copy, kind), fingerprint in zip(labels, of_labels, strict=True):
            if {"spine": copy.shelf_mark, "barcode": copy.barcode}.get(kind, True):
                prints.setdefault(kind, []).append(fingerprint)
        first = {s.role: s for s in reversed(description.statements) if not s.vernacular}
        call_number, author = first.get("call-number"), author_of(description)[:_LONGEST]
        facts = {key: description.citation.get(key, ()) for key in ("publisher", "date")}
        facts["subjects"] = [s.heading for s in description.statements if s.heading and s.kind == "subject"]
        books.append(
            {
                "title": description.title[:_LONGEST],
                "author": author,
                "callNumber": call_number.text if call_number else "",
                "order": {
                    "title": filing_key(first["title"].filing[:_LONGEST]) if "title" in first else "",
                    "author": filing_key(author),
                    "callNumber": shelf_key(call_number.text, call_number.kind) if call_number else "",
                },
                "words": " ".join(
                    [*names_of(description), description.id or ""]
                    + [f"{copy.shelf_mark} {copy.barcode} {copy.accession}" for copy in copies]
                ),
                "facts": facts,
                "copies": len(copies),
                "identity": fingerprints.of_book(description),
                "prints": prints,
                "notes": notes(description.messages),
            }
        )
    return books
