"""Parses one page of an SRU service's answer: its records, its diagnostics, and where the next page
starts.
"""

import io
import re
from typing import NamedTuple

from pymarc import Record

from renderer import reading
from renderer.messages import InputError
from renderer.reading.structured.xml_framing import sru_error

_TAG = rb"<(?:[\w.-]{1,40}:)?%s(?:\s[^<>]{0,500})?>"
_COUNT, _NEXT = (
    re.compile(_TAG % name + rb"\s*(\d{1,12})\s*<") for name in (b"numberOfRecords", b"nextRecordPosition")
)
_DIAGNOSTIC = re.compile(_TAG % b"diagnostic" + rb"(.*?)(?:</(?:[\w.-]{1,40}:)?diagnostic\s*>|\Z)", re.DOTALL)
_END = re.compile(rb"</(?:[\w.-]{1,40}:)?searchRetrieveResponse\s*>")
_CODE = re.compile(rb"info:srw/diagnostic/1/(\d{1,4})")
# From SRU's list of diagnostics: a system error, "temporarily unavailable", a lost result set, and a record
# that could not be got. The Library of Congress gives 61, "first record position out of range", at random.
_TEMPORARY_DIAGNOSTICS = {1, 2, 51, 61, 63, 64}
# Diagnostics that any search would get: the service is down, refuses access, or does not support the
# version, index or schema that was requested.
_GENERAL_DIAGNOSTICS = {*range(1, 9), 15, 16, 66}


class Failure(Exception):
    """Raised when a service gives no usable answer.

    If it `is_temporary`, the request is worth another try. If it `is_general`, a search for any other number
    would fail too.
    """

    def __init__(self, cause: str, *, is_temporary: bool = False, is_general: bool = True) -> None:
        super().__init__(cause)
        self.is_temporary = is_temporary
        self.is_general = is_general


class ResultPage(NamedTuple):
    """One reply to a search, with the records that could be read from it."""

    data: bytes
    records: list[Record]
    total: int  # hits, on all pages
    next_start: int  # where the next page starts, or 0
    fault: Failure | None  # why some or all of its records are missing


def parse_page(reply: bytes) -> ResultPage:
    """Parse one page of SRU search results, or raise Failure if the reply is broken.

    An SRU diagnostic becomes the page's `fault` only if there are no records or a record cannot be used.
    """
    total = _number_in(reply, _COUNT)
    next_start = _number_in(reply, _NEXT) or 0
    diagnostics = _DIAGNOSTIC.findall(reply)
    records: list[Record] = []
    cause = ""
    is_general = not _END.search(reply)  # the reply is cut short, or is not SRU at all
    try:
        rest = _DIAGNOSTIC.sub(b"", reply)
        for raw_record in reading.raw_records(
            io.BytesIO(rest), "its reply", "marcxml", max_bytes=len(reply) + 1
        ):
            record, messages = reading.parse(raw_record)
            if record is not None:
                records.append(record)
            elif messages:
                cause = f"its reply has a record that cannot be used: {messages[0].text}"
    except InputError as error:
        if records or not (diagnostics or total == 0):
            raise Failure(str(error), is_general=is_general) from None
    if not (records or cause or total == 0):
        cause = "its reply has no record"
    codes = set(map(int, _CODE.findall(reply)))
    if diagnostics and (cause or not records):
        cause = sru_error(diagnostics[0])
    is_general = is_general or bool(codes & _GENERAL_DIAGNOSTICS and not records)
    fault = (
        Failure(cause, is_temporary=bool(codes & _TEMPORARY_DIAGNOSTICS), is_general=is_general)
        if cause
        else None
    )
    if total is not None and next_start > total:
        next_start = 0
    return ResultPage(reply, records, total or len(records), next_start, fault)


def _number_in(reply: bytes, element: re.Pattern[bytes]) -> int | None:
    """Return the number in an element such as <numberOfRecords>, or None if the reply lacks the element."""
    found = element.search(reply)
    return int(found[1]) if found else None
