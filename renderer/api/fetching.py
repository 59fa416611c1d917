"""Records for a list of numbers, from SRU services."""

import io
import os
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

from pymarc import Record

from renderer.api.engine import Engine
from renderer.api.option_types import MarcFormat
from renderer.api.records import Input, Records, as_stream, default_report, name_of, read
from renderer.describing.description import Statement
from renderer.fetching import local_fields
from renderer.fetching.numbers import Number, numbers_in, search_forms
from renderer.fetching.services import SruService, load_service
from renderer.files import BackupPolicy, File, Target, output_file, refuse_other_format
from renderer.messages import InputError, Message, Place, RendererError, Report
from renderer.overwriting import backup_reason_for_records
from renderer.profiles import load_profile
from renderer.reading.builder import quoted
from renderer.reading.record import place_in_input
from renderer.reading.source import ReadingOptions, Source
from renderer.reading.typed.lines import lines_of, roughly
from renderer.writing.marc import FORMATS, as_marc, fits_format
from renderer.writing.pages import Progress

_GIVE_UP_AFTER = 3  # an SRU service is not asked again after failing for this many books in a row
_LARGEST_LIST = 50 * 2**20  # bytes


class _WantedBook(NamedTuple):
    """One line or row of a list of books to fetch."""

    place: Place
    numbers: list[Number]  # the ISBNs and LCCNs to search for
    number_label: str = ""  # what a message calls the entry if it is not a valid ISBN or LCCN
    row: Record | None = None  # the spreadsheet's row, as a record
    call_number: Statement | None = None  # the call number in that row


class Fetcher:
    """Fetches records by ISBN or LCCN from SRU services. Threads can share it.

    Args:
        source: A name in `SOURCES` or the path of a TOML file, or several, which are asked in turn.
        cache: The folder that stores replies. True is the user's cache folder, and False stores nothing.
        profile: A profile that adds column headings for a spreadsheet. Its `call_numbers` setting chooses
            the class number that a fetched book is shelved by.
    """

    def __init__(
        self, source: File | Iterable[File], *, cache: File | bool = True, profile: File | None = None
    ) -> None:
        # Importing these at the top would add 5% to any command's run on one record.
        from platformdirs import user_cache_path

        from renderer.fetching.lookup import Lookup

        sources = [source] if isinstance(source, str | os.PathLike) else source
        services = list(map(load_service, sources))
        if not services:
            raise RendererError("name at least one source")
        folder = None
        if cache is True:
            folder = user_cache_path("marc-renderer", False)
        elif cache:
            folder = Path(cache)
        self._lookup = Lookup(services, folder)
        self._engine = Engine(None if profile is None else load_profile(profile))

    def fetch(
        self,
        *lists: Input,
        name: str | None = None,
        report: Report | None = None,
        progress: Progress | None = None,
        sheet: str | None = None,
    ) -> Iterator[Record]:
        """Yield a record for each ISBN or LCCN in some lists.

        Args:
            lists: Paths, binary streams or bytes. Each is a spreadsheet, or has one number on a line.
            name: The file name to show in messages, for a list that is a stream or bytes.
            report: Called with each `Message`. Without it, a number that is not found raises `InputError`.
            progress: Called as `progress(done, total)` before each book is looked up.
            sheet: The name of the sheet to read from a workbook, or "all". None reads one list of books.
        """
        report = report or default_report
        wanted = [each for book_list in lists for each in self._read_list(book_list, name, report, sheet)]
        scheme = self._choose_scheme(wanted)
        failures: Counter[SruService] = Counter()
        for done, each in enumerate(wanted):
            if progress:
                progress(done, len(wanted))
            if (record := self._fetch_book(each, scheme, failures, report)) is not None:
                yield record

    def write(
        self,
        target: Target,
        *lists: Input,
        format: MarcFormat | None = None,
        name: str | None = None,
        report: Report | None = None,
        progress: Progress | None = None,
        sheet: str | None = None,
    ) -> int:
        """Fetch the records for some lists, write them as MARC, and return how many were written.

        If none is found, an existing file is left as it was. A file that has other records is backed up.

        Args:
            target: A path or a binary stream.
            lists: Paths, binary streams or bytes. Each is a spreadsheet, or has one number on a line.
            format: "marcxml", "iso2709" or "json". None goes by the path's extension, or else is MARCXML.
            name: The file name to show in messages, for a list that is a stream or bytes.
            report: Called with each `Message`. Without it, a number that is not found raises `InputError`.
            progress: Called as `progress(done, total)` before each book is looked up.
            sheet: The name of the sheet to read from a workbook, or "all". None reads one list of books.
        """
        suffix = Path(target).suffix.lower() if isinstance(target, str | os.PathLike) else ""
        if format is None:
            refuse_other_format(target, list(dict.fromkeys(FORMATS.values())))
        chosen_format = format or FORMATS.get(suffix, "marcxml")
        report = report or default_report
        count = 0

        def records_that_fit() -> Iterator[Record]:
            nonlocal count
            for record in self.fetch(*lists, name=name, report=report, progress=progress, sheet=sheet):
                if fits_format(record, chosen_format):
                    count += 1
                    yield record
                else:
                    text = f"the record of {quoted(record.title or '')} is too long for ISO 2709; use MARCXML"
                    report(Message("error", "limit", text))

        keeper = BackupPolicy(partial(backup_reason_for_records, read), report)
        with output_file(target, keeper) as file:
            file.writelines(as_marc(records_that_fit(), chosen_format))
            if not count:
                raise InputError("no record was found, so nothing was written")
        return count

    def _choose_scheme(self, wanted: list[_WantedBook]) -> local_fields.Scheme | None:
        """Return the classification, such as Dewey, that fetched books are shelved by, or None if unknown.

        A profile that changes the `call_numbers` setting decides. Otherwise the call numbers in the list do.
        """
        chosen = local_fields.scheme_of_profile(self._engine.profile)
        return chosen or local_fields.scheme_in_use(each.call_number for each in wanted if each.call_number)

    def _fetch_book(
        self,
        wanted: _WantedBook,
        scheme: local_fields.Scheme | None,
        failures: Counter[SruService],
        report: Report,
    ) -> Record | None:
        """Look up one book, and return its record with the spreadsheet row's copies in place of any others.

        If the row has no call number, the book is shelved by the record's class number in `scheme`. If the
        book is not found, return the row itself if it has a title, or else None. `failures` counts the
        consecutive failures of each SRU service, and is updated.
        """
        place, numbers, _, row, call_number = wanted
        services = [service for service in self._lookup.services if failures[service] < _GIVE_UP_AFTER]
        record, choice, failed = self._lookup.find(numbers, services)
        down = [service for service, failure in failed if failure.is_general]
        if numbers:
            for service in services:
                failures[service] = failures[service] + 1 if service in down else 0
        for service, cause in failed:
            ending = "; it will not be asked again" if failures[service] == _GIVE_UP_AFTER else ""
            report(Message("warning", "no-answer", f"{service.description}: {cause}{ending}", place))
        if choice:
            report(Message("notice", "several-hits", choice, place))
        if record is not None:
            local_fields.drop_copies(record)
            if row is not None:
                local_fields.add_copies(record, row, call_number)
            if scheme and not call_number and not local_fields.shelve_by(scheme, record):
                text = f"the record for {numbers[0]} has no {scheme.name} number; give the book a call number"
                report(Message("warning", "no-class-number", text, place))
            return record
        every_service_answered = not failed and len(services) == len(self._lookup.services)
        return _report_not_found(wanted, every_service_answered, report)

    def _call_number_of_row(self, row: Record) -> Statement | None:
        """Return the call number that a spreadsheet's row gives its book, if there is one."""
        book = self._engine.describe(row, "cards")
        if book.copies and not any(copy.call_number for copy in book.copies):
            return None  # the row has at most a prefix, such as "REF"
        return next((statement for statement in book.statements if statement.role == "call-number"), None)

    def _read_list(
        self, book_list: Input, name: str | None, report: Report, sheet: str | None
    ) -> list[_WantedBook]:
        """Return the books that one list asks for. It is read as a spreadsheet, or else as lines of text."""
        list_name = name_of(book_list, name)
        try:
            with as_stream(book_list) as file:
                data = file.read(_LARGEST_LIST + 1)
        except OSError as error:
            raise RendererError(f"{list_name}: {error.strerror}") from None
        if len(data) > _LARGEST_LIST:
            raise RendererError(f"{list_name}: a list may be at most {_LARGEST_LIST >> 20} MB")
        vocabulary = self._engine.vocabulary()._replace(needs_title=False)
        messages: list[Message] = []
        rows = list(
            Records(
                [data],
                "spreadsheet",
                None,
                list_name,
                messages.append,
                _LARGEST_LIST,
                lambda: vocabulary,
                sheet,
            )
        )
        if rows or data.startswith(b"PK"):  # a workbook is a ZIP file, and so begins with PK
            for message in messages:
                report(message)
            lines_with_bad_numbers = {
                (message.place.source, message.place.line)
                for message in messages
                if message.kind in ("isbn", "rounded-number")
            }
            books = []
            for row in rows:
                place = place_in_input(row, Place(list_name))
                label = "its number" if (place.source, place.line) in lines_with_bad_numbers else ""
                books.append(_WantedBook(place, numbers_in(row), label, row, self._call_number_of_row(row)))
            return books
        source = Source(io.BytesIO(data), list_name, ReadingOptions(None, None, None, lambda: vocabulary))
        source.read_as_text()
        lines = [(line.number, roughly(line.data).strip(' ,;"')) for line in lines_of(source)]
        return [
            _WantedBook(Place(list_name, line=n), search_forms(text), quoted(text))
            for n, text in lines
            if text and not text.startswith("#")
        ]


def _report_not_found(wanted: _WantedBook, every_service_answered: bool, report: Report) -> Record | None:
    """Report why a book has no fetched record, and return its row if that has a title to print."""
    if wanted.numbers:
        outcome = "was not found" if every_service_answered else "could not be looked up"
        text = f"{wanted.numbers[0]} {outcome}"
    elif wanted.number_label:
        text = f"{wanted.number_label} is not a valid ISBN or LCCN"
    else:
        text = "the row has no ISBN or LCCN"
    if wanted.row is None or wanted.row.get("245") is None:
        report(Message("error", "not-found", text, wanted.place))
        return None
    text += "; the row's own data was used"
    # A book that is too old to have a number gives only a warning.
    has_number = bool(wanted.numbers or wanted.number_label)
    report(Message("error" if has_number else "warning", "not-found", text, wanted.place))
    return wanted.row
