"""A list of books or copies: a shelflist, a catalogue in book form, or an accession register."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from pymarc import Record

from renderer.api.engine import Engine
from renderer.api.on_paper import OnPaper, list_pages
from renderer.api.output import Feed
from renderer.api.printed import raise_if_file_unreadable
from renderer.api.records import SomeRecords
from renderer.api.selection import Selection, checked_search_texts, count_in_words
from renderer.describing.copies import Copy
from renderer.describing.identity import Identity, identity_of, is_deleted, match_books, numbers_of_copy
from renderer.lists.forms import FORMS
from renderer.lists.lines import BookLines, ListLine, copies_on_shelves
from renderer.messages import InputError, Message, RendererError
from renderer.reading.record import provenance_of
from renderer.writing.workers import Workers

ORDERS = ("shelf", "author", "title", "subject", "accession")
# The messages about a description that bear on a list. The others are about notes, which no list prints.
_MESSAGE_KINDS = ("unread-copies",)


class ListJob(NamedTuple):
    """The settings that a worker process needs to make a list's lines."""

    engine: Engine
    by: str
    selection: Selection = Selection()
    # For each record that an earlier file had, by its number in the input: the copies that it had then.
    earlier_copies: Mapping[int, Sequence[Copy]] = {}


class BookList(OnPaper):
    """A list of books or copies, as returned by `Renderer.book_list`."""

    def __init__(
        self,
        engine: Engine,
        feed: Feed,
        by: str,
        paper: str,
        only: str | Iterable[str] | None,
        earlier: SomeRecords | None,
    ) -> None:
        if by not in ORDERS:
            raise RendererError(f"no list by {str(by)[:60]!r}: the lists are by {', '.join(ORDERS)}")
        self._job = ListJob(engine, by, Selection(checked_search_texts(only)))
        self._earlier = None if earlier is None else Feed(earlier, raise_if_file_unreadable)
        pages = list_pages(engine, by, paper, only_new=earlier is not None)
        super().__init__(engine, feed, pages.limited_to(self._job.selection.only))

    def _lines(self, jobs: int | None) -> Iterator[ListLine]:
        """Yield the chosen books' lines, and then report how many books `only` and `except_` chose."""
        job = self._job._replace(earlier_copies=self._earlier_copies(jobs))
        chosen = total = 0
        with Workers(job, jobs) as workers:
            for lines in self._feed.results(workers, lines_of_record):
                total += 1
                if lines:
                    chosen += 1
                    yield from lines
        only, is_compared = job.selection.only, self._earlier is not None
        if not (only or is_compared):
            return
        what_is_new = "entries for the list" if FORMS[job.by].is_book_form else "copies"
        text = count_in_words(chosen, total, only, what_is_new if is_compared else "")
        if not (chosen or is_compared):
            raise InputError(f"{text}, so there is nothing to print")
        self._feed.report(Message("notice", "chosen", text))

    def _earlier_copies(self, jobs: int | None) -> dict[int, Sequence[Copy]]:
        """Find the books that the `except_` records also have, for `ListJob.earlier_copies`."""
        if self._earlier is None:
            return {}
        self._earlier.make_rereadable()
        self._feed.make_rereadable()
        with Workers(self._engine, jobs) as workers:
            earlier = list(filter(None, self._earlier.results(workers, _identify)))
            present = list(filter(None, self._feed.results(workers, _identify, quiet=True)))
        pairs = match_books([book.identity for book in earlier], [book.identity for book in present])
        return {present[now].serial: earlier[then].copies for now, then in pairs.items()}


def lines_of_record(job: ListJob, record: Record, serial: int) -> tuple[list[ListLine], Sequence[Message]]:
    """Return a record's lines in a list, with any messages. A record that is not chosen has no lines."""
    is_of_books = FORMS[job.by].is_book_form
    if is_deleted(record):
        text = "a record that is marked as deleted is not listed"
        return [], [Message("notice", "withdrawn", text, provenance_of(record).place)]
    if is_of_books and serial in job.earlier_copies:
        return [], ()
    describer = job.engine.describer("cards", record, for_filing=True)
    description = describer.describe(record, job.engine.surroundings())
    copies = copies_on_shelves(description)
    if serial in job.earlier_copies:
        copies = _new_copies(copies, job.earlier_copies[serial])
    if not job.selection.has_whole_book(description):
        named = job.selection.named_copies(description)
        if not named:
            return [], ()
        copies = [copy for copy in copies if copy in named]

    def left_out(kind: str, text: str) -> tuple[list[ListLine], Sequence[Message]]:
        return [], [Message("notice", kind, text, description.place)]

    book = BookLines(description, describer)
    messages = [message for message in description.messages if message.kind in _MESSAGE_KINDS]
    if description.held_elsewhere:
        return left_out("other-library", "records whose copies are all other libraries' are not listed")
    if not is_of_books:
        return [book.of_copy(copy, job.by) for copy in copies], messages
    if job.engine.is_hidden(record):
        return left_out("hidden-record", "records that the library hides from readers are not in a catalogue")
    return book.in_catalogue(job.by), messages


def _new_copies(copies: Sequence[Copy], earlier: Sequence[Copy]) -> list[Copy]:
    """Return those of a book's copies that it did not have earlier.

    A copy is known by its barcode or accession number. Earlier copies that had neither are counted by volume,
    so a copy that has only been given a barcode is not new.
    """
    known = {number for copy in earlier for number in numbers_of_copy(copy)}
    unnumbered = Counter(copy.volume for copy in earlier if not numbers_of_copy(copy))
    new = []
    for copy in copies:
        if not known.isdisjoint(numbers_of_copy(copy)):
            continue
        if unnumbered[copy.volume]:
            unnumbered[copy.volume] -= 1
        else:
            new.append(copy)
    return new


class _KnownBook(NamedTuple):
    """What is needed to recognise a book and its copies in another file."""

    serial: int
    identity: Identity
    copies: Sequence[Copy]


def _identify(engine: Engine, record: Record, serial: int) -> tuple[_KnownBook | None, Sequence[Message]]:
    """Return what a record's book is known by, or None if the record is marked deleted."""
    if is_deleted(record):
        return None, ()
    description = engine.describe(record, "cards")
    copies = [
        Copy(volume=copy.volume, barcode=copy.barcode, accession=copy.accession)
        for copy in copies_on_shelves(description)
    ]
    return _KnownBook(serial, identity_of(record, description.copies), copies), ()
