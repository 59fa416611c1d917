"""The cards to pull from the drawers, found by comparing the catalogue with an earlier file."""

from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from dataclasses import replace
from typing import NamedTuple

from pymarc import Record

from renderer.api.cards import CardJob
from renderer.api.engine import Engine
from renderer.api.on_paper import OnPaper, list_pages
from renderer.api.output import Feed
from renderer.api.printed import raise_if_file_unreadable
from renderer.api.records import SomeRecords
from renderer.api.reference_cards import ReferenceCards, is_reference_chosen
from renderer.api.selection import Selection, checked_search_texts
from renderer.cards.content.sets import SetOptions
from renderer.cards.references import CrossReference, headings_used
from renderer.cards.stock import load_stock
from renderer.describing.identity import Identity, identity_of, is_deleted, match_books
from renderer.lists.lines import ListLine
from renderer.lists.pulling import GONE, NOT_NEEDED, REPLACED, card_line, to_pull
from renderer.messages import Message, Report
from renderer.writing.workers import Workers


class _Card(NamedTuple):
    """What is compared of one entry. An entry that runs on to several cards is pulled as one."""

    kind: str
    fingerprint: str


class _Book(NamedTuple):
    """One record of either file."""

    identity: Identity
    cards: list[_Card]
    wrong: list[tuple[_Card, ListLine]]  # for an earlier book, the cards that the catalogue no longer has


class _Catalogue(NamedTuple):
    """The books of one file, and the headings that a reference may lead to."""

    books: list[_Book]
    headings: set[str]
    chosen_headings: set[str]  # those of the books that `only` chooses


class Withdrawals(OnPaper):
    """The list of cards to pull, as returned by `Renderer.withdrawals`."""

    def __init__(
        self,
        engine: Engine,
        feed: Feed,
        since: SomeRecords,
        options: SetOptions,
        paper: str,
        only: str | Iterable[str] | None,
        references: Sequence[CrossReference],
        earlier_references: Sequence[CrossReference] | None = None,
    ) -> None:
        self._only = checked_search_texts(only)
        super().__init__(engine, feed, list_pages(engine, "withdrawals", paper).limited_to(self._only))
        self._earlier = Feed(since, _errors_only(feed.report))
        self._options = options
        self._references = references
        if earlier_references is None:
            earlier_references = references
        self._earlier_references = earlier_references if "reference" in options.kinds else ()

    def _lines(self, jobs: int | None) -> Iterator[ListLine]:
        """Yield a line for each card that the earlier file gives and the present one does not."""
        # No card is laid out, so the stock and style make no difference.
        job = CardJob(self._engine, "text", self._options, load_stock("125x75"), "typed")
        present = self._read_present(job, jobs)
        still_right = frozenset(card.fingerprint for book in present.books for card in book.cards)
        self._earlier.make_rereadable()
        earlier = self._read(self._earlier, replace(job, selection=Selection(self._only, still_right)), jobs)
        pairs = match_books([book.identity for book in earlier.books], [b.identity for b in present.books])
        if len(pairs) * 2 < len(earlier.books):
            count = f"{len(earlier.books) - len(pairs):,} of the earlier file's {len(earlier.books):,} books"
            text = f"{count} are gone; before you pull cards, check that the new file is the whole catalogue"
            self._feed.report(Message("warning", "most-books-gone", text))
        successors = {then: present.books[now] for now, then in pairs.items()}
        say = self._engine.describer("cards").wording.say
        for line, reason in *_book_cards(earlier, successors), *self._reference_cards(earlier, present):
            yield to_pull(line, reason, self._options.catalogue or "dictionary", say)

    def _read_present(self, job: CardJob, jobs: int | None) -> _Catalogue:
        """Read the present catalogue, and warn if a book may seem gone only because its record is damaged."""
        errors = []

        def report(message: Message) -> None:
            raise_if_file_unreadable(message)
            if message.severity == "error":
                errors.append(message)
            self._feed.report(message)

        feed = copy(self._feed)
        feed.report = report
        present = self._read(feed, job, jobs)
        if errors:
            text = "a book whose record could not be read is listed as gone; correct the errors first"
            self._feed.report(Message("warning", "unread-seems-gone", text))
        return present

    def _read(self, feed: Feed, job: CardJob, jobs: int | None) -> _Catalogue:
        """Read one file's books. Their headings are collected only if there are references."""
        catalogue = _Catalogue([], set(), set())
        with Workers(job, jobs) as workers:
            for book, headings, is_chosen in filter(None, feed.results(workers, _compare_record)):
                catalogue.books.append(book)
                if self._earlier_references:
                    catalogue.headings.update(headings)
                if self._earlier_references and is_chosen:
                    catalogue.chosen_headings.update(headings)
        return catalogue

    def _reference_cards(self, earlier: _Catalogue, present: _Catalogue) -> Iterator[tuple[ListLine, str]]:
        """Yield the line and reason of each earlier reference card that the catalogue no longer has."""
        then = ReferenceCards(self._engine, self._options, self._earlier_references, earlier.headings)
        now = ReferenceCards(self._engine, self._options, self._references, present.headings)
        still_right = set(now.fingerprints())
        keys = {entry.key for entry in now.entries}
        for position, fingerprint in enumerate(then.fingerprints()):
            is_chosen = not self._only or is_reference_chosen(
                then.groups[position], earlier.chosen_headings, self._only
            )
            if is_chosen and fingerprint not in still_right:
                entry = then.entries[position]
                line = card_line(entry)._replace(title=then.summaries[position])
                yield line, REPLACED if entry.key in keys else NOT_NEEDED


def _book_cards(earlier: _Catalogue, successors: dict[int, _Book]) -> Iterator[tuple[ListLine, str]]:
    """Yield the line and reason of each wrong card of the earlier books.

    `successors` has the present form of each earlier book that remains, by the earlier book's index. A card
    is replaced if its book now has a new card of the same kind.
    """
    references: set[_Card] = set()
    for index, book in enumerate(earlier.books):
        successor = successors.get(index)
        for card, line in book.wrong:
            if card in references:
                continue
            if card.kind == "reference":  # several UKMARC records may share one card, from their 9XX
                references.add(card)
            if successor is None:
                yield line, GONE
            elif any(new.kind == card.kind and new not in book.cards for new in successor.cards):
                yield line, REPLACED
            else:
                yield line, NOT_NEEDED


def _compare_record(
    job: CardJob, record: Record, _: int
) -> tuple[tuple[_Book, set[str], bool] | None, Sequence[Message]]:
    """Return a record's book, its headings, and whether `only` chooses it. A deleted record gives None.

    For the earlier file, `job.selection.earlier` has the fingerprints of the cards that are still right.
    """
    if is_deleted(record):
        return None, ()
    card_set = job.printable(record)
    description, selection = card_set.description, job.selection
    fingerprints = card_set.fingerprints()
    cards = [_Card(entry.kind, each) for entry, each in zip(card_set.entries, fingerprints, strict=True)]
    is_chosen = selection.has_whole_book(description) or bool(selection.named_copies(description))
    wrong = []
    if is_chosen and selection.earlier is not None:
        positions = [at for at, card in enumerate(cards) if card.fingerprint not in selection.earlier]
        lines = card_set.lines_to_pull() if positions else []
        wrong = [(cards[at], lines[at]) for at in positions]
    book = _Book(identity_of(record, description.copies), cards, wrong)
    return (book, headings_used(description), is_chosen), ()


def _errors_only(report: Report) -> Report:
    """Return a function that reports only the earlier file's errors, each of which may hide a wrong card."""

    def report_error(message: Message) -> None:
        raise_if_file_unreadable(message)
        if message.severity == "error":
            report(message)

    return report_error
