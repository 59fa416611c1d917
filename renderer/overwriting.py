"""Decides whether a file must be backed up before an output replaces it."""

import re
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from pymarc import Record

from renderer.messages import InputError, Message
from renderer.reading import provenance_of

Read = Callable[..., Iterable[Record]]  # renderer.read, which is in a higher layer

NOT_OURS = "was not written by marc-render, or has been edited"
_OTHER_RECORDS = "has records that this run did not write"
# The kinds of message which show that a file has records, although they cannot be printed.
_SKIPPED_RECORD_KINDS = ("authority", "holdings", "unimarc", "danmarc", "truncated", "directory")
_OPENING = 2**16  # bytes
_STYLED = (".html", ".htm", ".css")
_SETTINGS_AND_LISTS = (".toml", ".csv", ".tsv")  # which people write, or edit
_SELECTOR = re.compile(rb"\.marc-[a-z]+")
_LEAST_SELECTORS = 5  # each of our stylesheets has more than this, and a site's stylesheet restyles fewer
_EXPLAIN_OUTPUT = re.compile(rb".*: (?:on cards|in displays), under the profile ")


def backup_reason(read: Read, old: Path, new: Path) -> str:
    """Return why the old file must be backed up before the new one replaces it, or "" if it need not be.

    A file needs no backup if marc-render may have written it. Plain text gets none, since it has no sign of
    who wrote it.
    """
    old_start, new_start = _first_bytes(old), _first_bytes(new)
    if old_start.startswith(b"%PDF"):
        return "" if _is_our_pdf(old, new) else NOT_OURS
    if _has_our_styles(old_start) or _EXPLAIN_OUTPUT.match(old_start):
        return ""
    if holds_records(read, old):
        return _OTHER_RECORDS if _loses_records(read, old, new) else ""
    suffix = old.suffix.lower()
    is_foreign = (
        b"\0" in old_start
        or suffix in _SETTINGS_AND_LISTS
        or (suffix in _STYLED and _has_our_styles(new_start))
    )
    return NOT_OURS if is_foreign else ""


def backup_reason_for_records(read: Read, old: Path, new: Path) -> str:
    """Return why a file must be backed up before a file of records replaces it, or "" if no record would be
    lost.
    """
    if not _loses_records(read, old, new):
        return ""
    return _OTHER_RECORDS if holds_records(read, old) else NOT_OURS


def holds_records(read: Read, path: Path) -> bool:
    """Say whether a file has MARC records in it.

    A line of our text output may look like a typed field, so a record counts only if it has a 245 or a
    leader.
    """

    def report(message: Message) -> None:
        if message.kind in _SKIPPED_RECORD_KINDS:
            raise _SkippedInput

    try:
        record = next(iter(read(path, report=report, max_bytes=2**30)), None)
    except _SkippedInput:
        return True
    except InputError:
        return False
    if record is None:
        return False
    return bool(record.get("245")) or not provenance_of(record).leader_assumed


class _SkippedInput(Exception):
    """Raised to stop reading a file as soon as some of it is skipped or cannot be read."""


def _loses_records(read: Read, old: Path, new: Path) -> bool:
    """Say whether the old file has a record that the new one lacks.

    An edited record counts as a different record, and so does anything in the old file that cannot be read.
    """

    def report(message: Message) -> None:
        if message.severity == "error" or message.kind in (*_SKIPPED_RECORD_KINDS, "deleted", "stray-text"):
            raise _SkippedInput

    written = set(_record_hashes(read(new, report=lambda _: None)))
    try:
        return not written.issuperset(_record_hashes(read(old, report=report)))
    except (_SkippedInput, InputError):
        return True


def _record_hashes(records: Iterable[Record]) -> Iterator[int]:
    """Yield a hash of each record's content. The leader's lengths and encoding, which vary by format, are
    left out.
    """
    for record in records:
        fields = ((f.tag, f.data, f.indicators, *f.subfields) for f in record.fields)
        yield hash((record.leader[5:9], record.leader[17:20], *fields))


def _first_bytes(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(_OPENING)


def _has_our_styles(opening: bytes) -> bool:
    """Say whether the start of a file has enough `.marc-` selectors to be one of our pages or stylesheets."""
    return len(set(_SELECTOR.findall(opening))) >= _LEAST_SELECTORS


def _is_our_pdf(old: Path, new: Path) -> bool:
    """Say whether marc-render wrote the old PDF.

    A calibration sheet names no creator, so it is known by its title: the English one, or that of the new
    file.
    """
    creator, title = _creator_and_title(old)
    return creator == "marc-renderer" or title in ("Calibration sheet", _creator_and_title(new)[1] or None)


def _creator_and_title(pdf: Path) -> tuple[str, str]:
    """Return a PDF's creator, and its title as far as a colon. Both are empty if the PDF cannot be read."""
    import pikepdf

    try:
        with pikepdf.open(pdf) as document:
            info = document.docinfo
            return str(info.get("/Creator", "")), str(info.get("/Title", "")).partition(":")[0]
    except (pikepdf.PdfError, pikepdf.PasswordError):
        return "", ""
