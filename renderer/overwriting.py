"""Whether a file that is in an output's way is someone else's work."""

import re
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from pymarc import Record

from renderer.messages import InputError, Message

Read = Callable[..., Iterable[Record]]  # renderer.read, which is in a higher layer

NOT_OURS = "was not written by marc-render, or has been edited"
_OTHER_RECORDS = "has records that this run did not write"
_UNPRINTED = ("authority", "holdings", "unimarc", "danmarc", "truncated", "directory")  # but records still
_OPENING = 2**16  # bytes
_STYLED = (".html", ".htm", ".css")
_SETTINGS_AND_LISTS = (".toml", ".csv", ".tsv")  # which people write, or edit
_SELECTOR = re.compile(rb"\.marc-[a-z]+")
_LEAST_SELECTORS = 5  # each of our stylesheets has more, and a site's own restyles a few
_EXPLANATION = re.compile(rb".*: (?:on cards|in displays), under the profile ")


def backup_reason(read: Read, old: Path, new: Path) -> str:
    """Return "" if we may have written the old file. Plain text has no sign of who did."""
    was, now = _opening(old), _opening(new)
    if was.startswith(b"%PDF"):
        return "" if _is_our_pdf(old, new) else NOT_OURS
    if _has_our_styles(was) or _EXPLANATION.match(was):
        return ""
    if holds_records(read, old):
        return _OTHER_RECORDS if _loses_records(read, old, new) else ""
    suffix = old.suffix.lower()
    is_foreign = b"\0" in was or suffix in _SETTINGS_AND_LISTS or (suffix in _STYLED and _has_our_styles(now))
    return NOT_OURS if is_foreign else ""


def backup_reason_for_records(read: Read, old: Path, new: Path) -> str:
    """Where records are written, only the same records may be replaced."""
    if not _loses_records(read, old, new):
        return ""
    return _OTHER_RECORDS if holds_records(read, old) else NOT_OURS


def holds_records(read: Read, path: Path) -> bool:
    """A line of our own text may look like a field, so it takes a title or a leader to make a record."""

    def report(message: Message) -> None:
        if message.kind in _UNPRINTED:
            raise _Unprinted

    try:
        record = next(iter(read(path, report=report, max_bytes=2**30)), None)
    except _Unprinted:
        return True
    except InputError:
        return False
    return record is not None and bool(record.get("245") or not getattr(record, "leader_assumed", False))


class _Unprinted(Exception):
    """The file has something that gives no record."""


def _loses_records(read: Read, old: Path, new: Path) -> bool:
    """A record that has been edited is another record, and what cannot be read may be one."""

    def report(message: Message) -> None:
        if message.severity == "error" or message.kind in (*_UNPRINTED, "deleted", "stray-text"):
            raise _Unprinted

    written = set(_contents(read(new, report=lambda _: None)))
    try:
        return not written.issuperset(_contents(read(old, report=report)))
    except (_Unprinted, InputError):
        return True


def _contents(records: Iterable[Record]) -> Iterator[int]:
    """The leader's lengths and encoding depend on the format."""
    for record in records:
        fields = ((f.tag, f.data, f.indicators, *f.subfields) for f in record.fields)
        yield hash((record.leader[5:9], record.leader[17:20], *fields))


def _opening(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(_OPENING)


def _has_our_styles(opening: bytes) -> bool:
    return len(set(_SELECTOR.findall(opening))) >= _LEAST_SELECTORS


def _is_our_pdf(old: Path, new: Path) -> bool:
    """A calibration sheet names no creator, and its title is in the user's language."""
    creator, title = _about(old)
    return creator == "marc-renderer" or title in ("Calibration sheet", _about(new)[1] or None)


def _about(pdf: Path) -> tuple[str, str]:
    """Return its creator, and its title as far as a colon."""
    import pikepdf

    try:
        with pikepdf.open(pdf) as document:
            info = document.docinfo
            return str(info.get("/Creator", "")), str(info.get("/Title", "")).partition(":")[0]
    except (pikepdf.PdfError, pikepdf.PasswordError):
        return "", ""


why_keep, why_keep_records = backup_reason, backup_reason_for_records  # OLD NAME
