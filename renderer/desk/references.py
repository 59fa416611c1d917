"""See and see-also cards at the print desk.

The browser keeps a file's references as plain data. Each card that they give is packed as text, which the
browser sends back in place of a record when the card is to be counted or printed.
"""

import json
from collections.abc import Collection, Iterable, Sequence
from typing import Any, NamedTuple

from pymarc import Record

from renderer.api.cards import CardJob
from renderer.api.for_desk import job_of
from renderer.api.reference_cards import ReferenceCards, headings_of_record
from renderer.api.references import load_references
from renderer.api.renderer import Renderer
from renderer.cards.drawer import RenderedEntry
from renderer.cards.filing import filing_key
from renderer.cards.references import CrossReference, heading_id
from renderer.desk.books import card_piece, messages_as_json
from renderer.lists.pulling import card_line
from renderer.messages import InputError, Message, RendererError

MAX_REFERENCES = 20_000
_KINDS = ("name", "subject", "title")


class PackedCard(NamedTuple):
    """The references that share one card, as the browser has sent them back."""

    references: list[CrossReference]


def read_references(data: bytes, max_bytes: int) -> dict[str, Any]:
    """Read an uploaded file, and return its "references" and the "notes" about it.

    Each reference has its `CrossReference` under "values". It gets a card only if a book has one of its
    "targets", which are in the form that `list_headings` gives.
    """
    messages: list[Message] = []
    references = load_references(data, messages.append, max_bytes)
    if len(references) > MAX_REFERENCES or any(message.kind == "too-large" for message in messages):
        limit = f"{MAX_REFERENCES:,} references, and {max_bytes / 2**20:g} MB once unpacked"
        raise InputError(f"the limit is {limit}")
    return {
        "references": [{"values": each, "targets": _targets(each)} for each in references],
        "notes": messages_as_json(messages[:MAX_REFERENCES]),
    }


def list_headings(renderer: Renderer, records: Iterable[Record]) -> list[list[str]]:
    """Return the headings of each record that a reference may lead to, such as "subject:harbors"."""
    engine = _filing_job(renderer).engine
    return [sorted(headings_of_record(engine, record, 0)[0]) for record in records]


def summarise_cards(renderer: Renderer, values: list[Any], headings: Collection[str]) -> list[dict[str, Any]]:
    """Return a row of the desk's list for each card that the references give, as for a book with one card.

    `values` has the "values" of each reference, and `headings` has the targets that the books use.
    """
    job = _filing_job(renderer)
    cards = ReferenceCards(job.engine, job.options, _checked_references(values), set(headings))
    rows = []
    for position, fingerprint in enumerate(cards.fingerprints()):
        group, entry, summary = cards.groups[position], cards.entries[position], cards.summaries[position]
        references = [reference._replace(kinds=[group.kind]) for reference in group.references]
        line = card_line(entry)._replace(title=summary)
        rows.append(
            {
                "record": json.dumps({"references": references}),
                "title": f"{entry.name} {summary}",
                "order": {"title": filing_key(group.first.source_filing)},
                "pieces": [card_piece(entry, fingerprint, line)],
            }
        )
    return rows


def is_packed_card(text: str) -> bool:
    """Is this a reference card's packed text? A packed record is a JSON list, and a card is an object."""
    return text.startswith("{")


def unpack_card(text: str) -> PackedCard:
    """Rebuild a card's references from the "record" that `summarise_cards` gave."""
    try:
        return PackedCard(_checked_references(json.loads(text)["references"]))
    except (ValueError, LookupError, RecursionError):
        raise RendererError("a reference card is not as desk/reference-cards gave it") from None


class PrintableReference:
    """A reference card, which the desk counts and prints as it does a record's card set."""

    def __init__(self, job: CardJob, card: PackedCard) -> None:
        self._job = job
        targets = {target for reference in card.references for target in _targets(reference)}
        self._cards = ReferenceCards(job.engine, job.options, card.references, targets)
        self.parts = self._cards.entries

    def fingerprints(self) -> list[str]:
        """Return a digest of each entry's words, by which it is recognised as already printed."""
        return self._cards.fingerprints()

    def rendered(self, wanted: Collection[int]) -> tuple[dict[int, RenderedEntry], Sequence[Message]]:
        """Render the entries at the wanted positions, and return them by position, with no messages."""
        job = self._job
        return {at: self._cards.rendered(at, job.format, job.style, job.stock) for at in wanted}, ()


def _filing_job(renderer: Renderer) -> CardJob:
    """Return a job whose cards have the filing keys that the browser stores: a divided catalogue's."""
    job = job_of(renderer.cards((), set="reference", sort=True, catalogue="divided"), "json")
    assert isinstance(job, CardJob)
    return job


def _targets(reference: CrossReference) -> list[str]:
    """Return each heading that the reference may lead to, such as ["name:tides", "subject:tides"]."""
    return [heading_id(kind, reference.target_filing) for kind in reference.kinds]


def _checked_references(values: object) -> list[CrossReference]:
    """Return the references that the browser has sent, or raise an error if they are of another form."""
    if isinstance(values, list) and len(values) <= MAX_REFERENCES and all(map(_is_reference, values)):
        return list(map(CrossReference._make, values))
    raise RendererError("the references are not as desk/references gave them; open their file again")


def _is_reference(values: object) -> bool:
    """Is this the list that JSON makes of a `CrossReference`?"""
    match values:
        case [str(), str(), str(), str(), bool(), list(kinds)]:
            return all(kind in _KINDS for kind in kinds)
    return False
