"""Decides whether an existing file must be backed up before an output replaces it.

The aim is to protect a user's work from a mistyped output name, without making a backup each time that
marc-render replaces its own earlier output. In these functions, `old` is the existing file, `new` is the
finished output under a temporary name, and `read` is `renderer.read`.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from pymarc import Record

from renderer.messages import InputError, Message
from renderer.reading import provenance_of

Read = Callable[..., Iterable[Record]]  # renderer.read is passed in, because this layer may not import it

NOT_OURS = "was not written by marc-render, or has been edited"
_OTHER_RECORDS = "has records that this run did not write"
# The kinds of message which show that a file has records, although they cannot be printed.
_SKIPPED_RECORD_KINDS = ("authority", "holdings", "unimarc", "danmarc", "truncated", "directory")
_OPENING_BYTES = 2**16  # how many bytes of a file are examined
_OUR_PNG = b"tEXtSoftware\0marc-renderer"  # the chunk in which our pictures name their maker
_WEB_SUFFIXES = (".html", ".htm", ".css")
_HAND_EDITED_SUFFIXES = (".toml", ".csv", ".tsv")  # types of file that people write or edit by hand
_SELECTOR = re.compile(rb"\.marc-[a-z]+")
# Each shipped stylesheet has more `.marc-` selectors than this. A library's stylesheet usually has fewer.
_LEAST_SELECTORS = 5
# The first line that `marc-render explain` writes. Its output quotes fields, and could be taken for records.
_EXPLAIN_OUTPUT = re.compile(rb".*: (?:on cards|in displays), under the profile ")


def backup_reason(read: Read, old: Path, new: Path) -> str:
    """Return why `old` needs a backup before rendered output replaces it, or "" if it needs none.

    The reason follows the file's name in a warning. These files need a backup:

    - a PDF or PNG that marc-render did not write;
    - a file of MARC records, unless the new file has all the same records;
    - any other binary file, and a .toml, .csv or .tsv file;
    - an HTML or CSS file without marc-render's styles, if the new file has those styles.

    Other text files get no backup, because nothing in them shows who wrote them.
    """
    old_start, new_start = _first_bytes(old), _first_bytes(new)
    if old_start.startswith(b"%PDF"):
        return "" if _is_our_pdf(old, new) else NOT_OURS
    if old_start.startswith(b"\x89PNG"):
        return "" if _OUR_PNG in old_start else NOT_OURS
    if _has_shipped_styles(old_start) or _EXPLAIN_OUTPUT.match(old_start):
        return ""
    if holds_records(read, old):
        return _OTHER_RECORDS if _loses_records(read, old, new) else ""
    suffix = old.suffix.lower()
    is_users_file = (
        b"\0" in old_start
        or suffix in _HAND_EDITED_SUFFIXES
        or (suffix in _WEB_SUFFIXES and _has_shipped_styles(new_start))
    )
    return NOT_OURS if is_users_file else ""


def backup_reason_for_records(read: Read, old: Path, new: Path) -> str:
    """Return why `old` needs a backup before a file of MARC records replaces it, or "" if it needs none.

    A backup is needed if the old file has a record that the new file lacks, or cannot be read as MARC.
    """
    if not _loses_records(read, old, new):
        return ""
    return _OTHER_RECORDS if holds_records(read, old) else NOT_OURS


def holds_records(read: Read, path: Path) -> bool:
    """Say whether a file has MARC records in it, including damaged records and kinds that do not print.

    A line of marc-render's text output can look like a keyed-in MARC field. To avoid mistaking that output
    for records, the first record counts only if it has a 245 or a leader.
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
    """Say whether replacing the old file with the new file would destroy a record.

    Records must match exactly, so an edited record counts as destroyed. The answer is also yes if any of the
    old file cannot be read, because that content cannot be compared.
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
    """Yield a hash of each record's fields, Leader/05-08 and Leader/17-19.

    The rest of the leader is ignored, so that a record has the same hash in ISO 2709 and in MARCXML.
    """
    for record in records:
        fields = ((f.tag, f.data, f.indicators, *f.subfields) for f in record.fields)
        yield hash((record.leader[5:9], record.leader[17:20], *fields))


def _first_bytes(path: Path) -> bytes:
    """Return the first 64 KB of a file, which is enough to recognise its type."""
    with path.open("rb") as file:
        return file.read(_OPENING_BYTES)


def _has_shipped_styles(opening: bytes) -> bool:
    """Say whether a file's first bytes contain marc-render's stylesheet, judging by `.marc-` selectors."""
    return len(set(_SELECTOR.findall(opening))) >= _LEAST_SELECTORS


def _is_our_pdf(old: Path, new: Path) -> bool:
    """Say whether marc-render wrote the old PDF.

    Most of its PDFs name "marc-renderer" as their creator. A calibration sheet names no creator, so it is
    recognised by its title, "Calibration sheet". That title may be translated, so an old PDF with the same
    title as the new PDF also counts.
    """
    creator, title = _creator_and_title(old)
    return creator == "marc-renderer" or title in ("Calibration sheet", _creator_and_title(new)[1] or None)


def _creator_and_title(pdf: Path) -> tuple[str, str]:
    """Return a PDF's creator, and its title as far as a colon. Both are empty if the PDF cannot be read."""
    from pypdf import PdfReader

    try:
        with pdf.open("rb") as stream:
            if info := PdfReader(stream, strict=True).metadata:
                return str(info.creator or ""), str(info.title or "").partition(":")[0]
    except Exception:  # pypdf raises many kinds of error for a damaged or encrypted file
        pass
    return "", ""
