"""Records for a list of numbers, from SRU services."""

import io
import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from pymarc import Record

from renderer.api.engine import Engine
from renderer.api.records import Input, Records, as_stream, default_report, name_of, read
from renderer.describing.description import Statement
from renderer.fetching import local_fields
from renderer.fetching.numbers import Number, numbers_in, search_forms
from renderer.fetching.services import SruService, load_service
from renderer.files import BackupPolicy, File, Target, output_file
from renderer.messages import InputError, Message, Place, RendererError, Report
from renderer.overwriting import backup_reason_for_records
from renderer.profiles import load_profile
from renderer.reading.builder import quoted
from renderer.reading.source import ReadingOptions, Source
from renderer.reading.typed.lines import lines_of, roughly
from renderer.writing.marc import FORMATS, as_marc, fits
from renderer.writing.pages import Progress

_GIVE_UP_AFTER = 3  # numbers in a row for which a service has failed
_LARGEST_LIST = 50 * 2**20


class _Wanted(NamedTuple):
    place: Place
    numbers: list[Number]
    typed: str = ""  # what to call it if it is no number
    row: Record | None = None
    call_number: Statement | None = None  # the row's


class Fetcher:
    """Services to ask in turn, each a shipped name or a TOML file. Threads can share it.

    Replies are kept in the user's `cache` folder, or in one that you name, or with False nowhere.
    A spreadsheet may have the headings that the `profile` adds, and its `call_numbers` choose a book's spine.
    """

    def __init__(
        self, source: File | Iterable[File], *, cache: File | bool = True, profile: File | None = None
    ) -> None:
        # Importing these at the top would add 5% to any command's run on one record.
        from platformdirs import user_cache_path

        from renderer.fetching.lookup import Lookup

        services = list(map(load_service, [source] if isinstance(source, str | os.PathLike) else source))
        if not services:
            raise RendererError("name at least one source")
        folder = user_cache_path("marc-renderer", False) if cache is True else Path(cache) if cache else None
        self._lookup = Lookup(services, folder)
        self._engine = Engine(None if profile is None else load_profile(profile))

    def fetch(
        self,
        *lists: Input,
        name: str | None = None,
        report: Report | None = None,
        progress: Progress | None = None,
    ) -> Iterator[Record]:
        """Yield a record for each ISBN or LCCN in some paths, streams or bytes: one a line, or a
        spreadsheet.
        """
        report = report or default_report
        wanted = [each for one in lists for each in self._wanted(one, name, report)]
        scheme = self._scheme(wanted)
        failures: Counter[SruService] = Counter()
        for done, each in enumerate(wanted):
            if progress:
                progress(done, len(wanted))
            if (record := self._record(each, scheme, failures, report)) is not None:
                yield record

    def write(self, target: Target, *lists: Input, format: str | None = None, **options: Any) -> int:
        """Write what `fetch` yields, and return how many records that is.

        With none, a file is left as it was. If it has other records, it is kept beside the new one.
        """
        suffix = Path(target).suffix.lower() if isinstance(target, str | os.PathLike) else ""
        format = format or FORMATS.get(suffix, "marcxml")
        report = options.get("report") or default_report
        count = 0

        def counted() -> Iterator[Record]:
            nonlocal count
            for record in self.fetch(*lists, **options):
                if fits(record, format):
                    count += 1
                    yield record
                else:
                    text = f"the record of {quoted(record.title or '')} is too long for ISO 2709; use MARCXML"
                    report(Message("error", "limit", text))

        keeper = BackupPolicy(partial(backup_reason_for_records, read), report)
        with output_file(target, keeper) as file:
            file.writelines(as_marc(counted(), format))
            if not count:
                raise InputError("no record was found, so nothing was written")
        return count

    def _scheme(self, wanted: list[_Wanted]) -> local_fields.Scheme | None:
        """Return the classification that the profile chooses, or else the one that the list shows."""
        usual = load_profile("marc21")
        order = (self._engine.profile or usual).settings["call_numbers"]
        chosen = local_fields.scheme_preferred(order) if order != usual.settings["call_numbers"] else None
        return chosen or local_fields.scheme_in_use(each.call_number for each in wanted if each.call_number)

    def _record(
        self,
        wanted: _Wanted,
        scheme: local_fields.Scheme | None,
        failures: Counter[SruService],
        report: Report,
    ) -> Record | None:
        place, numbers, typed, row, call_number = wanted
        services = [service for service in self._lookup.services if failures[service] < _GIVE_UP_AFTER]
        record, choice, failed = self._lookup.find(numbers, services)
        down = [service for service, failure in failed if failure.is_general]
        for service in services if numbers else ():
            failures[service] = failures[service] + 1 if service in down else 0
        for service, cause in failed:
            ending = "; it will not be asked again" * (failures[service] == _GIVE_UP_AFTER)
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
        is_unsure = failed or len(services) < len(self._lookup.services)
        text = f"{typed} is not a valid ISBN or LCCN" if typed else "the row has no ISBN or LCCN"
        if numbers:
            text = f"{numbers[0]} {'could not be looked up' if is_unsure else 'was not found'}"
        stands_in = row is not None and row.get("245") is not None
        text += "; the row's own data was used" * stands_in
        # An old book has no number, and that is no failure.
        is_old = stands_in and not (numbers or typed)
        report(Message("warning" if is_old else "error", "not-found", text, place))
        return row if stands_in else None

    def _call_number(self, row: Record) -> Statement | None:
        book = self._engine.describe(row, "cards")
        if book.copies and not any(copy.call_number for copy in book.copies):
            return None  # a prefix alone is none
        return next((statement for statement in book.statements if statement.role == "call-number"), None)

    def _wanted(self, one: Input, name: str | None, report: Report) -> list[_Wanted]:
        called = name_of(one, name)
        try:
            with as_stream(one) as file:
                data = file.read(_LARGEST_LIST + 1)
        except OSError as error:
            raise RendererError(f"{called}: {error.strerror}") from None
        if len(data) > _LARGEST_LIST:
            raise RendererError(f"{called}: a list may be at most {_LARGEST_LIST >> 20} MB")
        vocabulary = self._engine.vocabulary()._replace(needs_title=False)
        messages: list[Message] = []
        rows = list(
            Records([data], "spreadsheet", None, called, messages.append, _LARGEST_LIST, lambda: vocabulary)
        )
        if rows or data.startswith(b"PK"):
            for message in messages:
                report(message)
            spoilt = {m.place.line: "its number" for m in messages if m.kind in ("isbn", "rounded-number")}
            places = [getattr(row, "place", Place(called)) for row in rows]
            return [
                _Wanted(p, numbers_in(row), spoilt.get(p.line, ""), row, self._call_number(row))
                for p, row in zip(places, rows, strict=True)
            ]
        source = Source(io.BytesIO(data), called, ReadingOptions(None, None, None, lambda: vocabulary))
        source.read_as_text()
        lines = [(line.number, roughly(line.data).strip(' ,;"')) for line in lines_of(source)]
        return [
            _Wanted(Place(called, line=n), search_forms(text), quoted(text))
            for n, text in lines
            if re.match("[^#]", text)
        ]
