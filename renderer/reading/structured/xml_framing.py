"""Cuts records out of an XML file, a harvest or a search reply.

An XML parser would stop at the first fault and lose the rest of the file, so records are found by their tags.
"""

import html
import re
from collections.abc import Iterator

from renderer.messages import InputError, Place
from renderer.reading.encodings.charsets import encoding_named
from renderer.reading.raw_record import MAX_BYTES, MAX_DEPTH, TOO_DEEP, TOO_LARGE, RawRecord, no_record
from renderer.reading.source import Source, Window

_PREFIX = rb"(?:[\w.-]{1,40}:)?"
_RECORD_TAG = re.compile(rb"</?%srecord[\s/>]" % _PREFIX)
_RECORD_START = re.compile(rb"<%srecord[\s/>]" % _PREFIX)
# A record's start or end tag, or the start of a comment or CDATA section, in which tags do not count.
_LANDMARK = re.compile(rb"<(?:/?%srecord[\s/>]|!--|!\[CDATA\[)" % _PREFIX)
_ENDS = {b"<!--": re.compile(rb"-->"), b"<![CDATA[": re.compile(rb"\]\]>")}
_BRACKET = re.compile(rb"[<>]")
_FIELD = re.compile(rb"<%s(?:leader|controlfield|datafield)[\s/>]" % _PREFIX)
_COMMENT_OR_CDATA = re.compile(rb"<!--.*?(?:-->|\Z)|<!\[CDATA\[.*?(?:\]\]>|\Z)", re.DOTALL)
_TAG = re.compile(rb"<(/?)([A-Za-z_][\w.:-]{0,200})([^<>]{0,2000})>")
_DELETED = re.compile(rb"<%sheader\s[^<>]{0,500}status\s*=\s*.deleted" % _PREFIX)
_IDENTIFIER = re.compile(rb"<%sidentifier>([^<]*)" % _PREFIX)
_PACKED = re.compile(rb"<%srecordData[^<>]{0,500}>\s*(?:<!\[CDATA\[|(?=&lt;|&#60;))" % _PREFIX)
_OAI_ERROR = re.compile(rb"<%serror\s[^<>]{0,200}code\s*=\s*.(\w+)[^<>]{0,200}>([^<]*)" % _PREFIX)
_DIAGNOSTIC = re.compile(rb"<%sdiagnostic[\s>]" % _PREFIX)
_DIAGNOSIS = re.compile(rb"<%s(?:uri|message|details)(?:\s[^<>]{0,500})?>([^<]+)" % _PREFIX)
_DECLARATION = re.compile(rb"<\?xml[^<>]{0,100}encoding\s*=\s*.([\w.-]+)")


def raw_records(source: Source) -> Iterator[RawRecord]:
    """Yield each MARC record, and a message for each <record> element that has no MARC in it.

    OAI-PMH and SRU wrap each MARC record in a <record> element of their own.
    """
    window = Window(source)
    envelope = _Envelope(source.name)
    declared = _declared_encoding(source.head)
    number = 0
    deleted = False  # True after an OAI-PMH header that says that the record within it is deleted
    unclosed: dict[bytes, int] = {}
    while window.peek(1):
        place = Place(source.name, number + 1, line=window.line)
        start = window.peek(60)
        starts_record = bool(_RECORD_START.match(start))
        data, has_end_tag = _take_piece(window, starts_record, unclosed)
        if len(data) > MAX_BYTES:
            if not starts_record:
                envelope.read(data, place)
                raise InputError(
                    f"{place._replace(number=None)}: no record in the next 5 MB, the limit for one"
                )
            yield no_record(place, "limit", TOO_LARGE)
            number += 1
            window.skip_to(_RECORD_START, place)
            envelope.root = None  # the root's end tag may have been skipped, so it is no longer expected
            continue
        visible = _COMMENT_OR_CDATA.sub(b"", data) if b"<!" in data else data
        if _FIELD.search(visible):
            envelope.started = True
            if deleted:
                deleted = False
                continue
            raw_record = RawRecord("marcxml", data, place, source.encoding, declared)
            if not starts_record:
                blank_lines = data.count(b"\n") - data.lstrip().count(b"\n")
                place = place._replace(line=(place.line or 1) + blank_lines)
                raw_record = no_record(place, "xml", "there are fields here without a <record> start tag")
            if not has_end_tag:
                envelope.root = None  # one error is enough for a file that is cut short
        elif starts_record and _DELETED.search(visible):
            raw_record, deleted = _deletion_notice(visible, place), not has_end_tag
        elif starts_record and has_end_tag:
            raw_record = _unpack_string_record(data, place, source.encoding, declared)
        else:
            deleted = deleted and starts_record
            envelope.read(visible, place)
            continue
        number += 1
        yield raw_record
    envelope.finish(number)


def _take_piece(window: Window, starts_record: bool, unclosed: dict[bytes, int]) -> tuple[bytes, bool]:
    """Take the input up to the next record's start tag, or through the next record's end tag.

    Return the bytes, and whether they finish with an end tag. `unclosed` remembers up to what offset a
    comment or CDATA section is known to have no end, so that the search is not repeated.
    """
    at = 1 if starts_record else 0
    if starts_record and (end := window.find(_BRACKET, 1)) and window.peek(end[0] + 1).endswith(b"/>"):
        return window.take(end[0] + 1), True
    while found := window.find(_LANDMARK, at):
        at, landmark = found
        if landmark in _ENDS:
            # A comment or CDATA section that is never closed must not swallow the records after it.
            searched = window.offset < unclosed.get(landmark, 0)
            end = None if searched else window.find(_ENDS[landmark], at)
            if not end and not searched:
                unclosed[landmark] = window.offset + MAX_BYTES // 2
            end = end or window.find(_RECORD_TAG, at)
            if not end:
                break
            at = end[0]
        elif not landmark.startswith(b"</"):
            return window.take(at), False
        else:
            end = window.find(_BRACKET, at + 1)
            return window.take(end[0] + 1 if end and end[1] == b">" else at + len(landmark)), True
    return window.take(MAX_BYTES + 1), False


def _declared_encoding(head: bytes) -> str:
    """Return the encoding that the XML declaration names, or "" if it is Unicode, ASCII, unknown or
    missing.
    """
    found = _DECLARATION.search(head, 0, 500)
    try:
        name = encoding_named(found[1].decode("ascii")) if found else ""
    except InputError:
        return ""
    if name.startswith(("utf-", "ascii")):  # UTF-16 and UTF-32 have already been detected and converted
        return ""
    # A file that says it is Latin-1 is usually Windows-1252.
    return "cp1252" if name == "iso8859-1" else name


def _message_text(data: bytes) -> str:
    """Return the start of some XML text as one plain line, for use in a message."""
    return " ".join(html.unescape(data[:300].decode("utf-8", "replace")).split())


def _deletion_notice(data: bytes, place: Place) -> RawRecord:
    """Return the notice for a record that an OAI-PMH header says is deleted."""
    identifier = _IDENTIFIER.search(data)
    place = place._replace(id=_message_text(identifier[1]) if identifier else None)
    return no_record(place, "deleted", "records marked as deleted are passed over", "notice")


def _server_error(data: bytes) -> str | None:
    """Return a message for the OAI-PMH error or SRU diagnostic in some XML, or None if it has neither."""
    if found := _OAI_ERROR.search(data):
        return f"the OAI-PMH server answered with an error: {_message_text(found[1] + b' ' + found[2])}"
    if found := _DIAGNOSTIC.search(data):
        return sru_error(data[found.end() :])
    return None


def sru_error(diagnostic: bytes) -> str:
    """Return a message that quotes an SRU diagnostic's URI, message and details."""
    details = b"; ".join(_DIAGNOSIS.findall(diagnostic)[:3])
    return f"the SRU server answered with an error: {_message_text(details)}"


def _unpack_string_record(data: bytes, place: Place, encoding: str | None, declared: str) -> RawRecord:
    """Return the MARC record that an SRU <recordData> holds as escaped text or CDATA.

    If there is none, return an empty raw record with an error. `encoding` is the encoding that the user
    named, and `declared` is the encoding in the XML declaration.
    """
    if packed := _PACKED.search(data):
        inner = data[packed.end() :]
        if packed[0].endswith(b"["):
            inner = inner.rpartition(b"]]>")[0].replace(b"]]]]><![CDATA[>", b"]]>")
        else:
            inner = re.sub(rb"&#?\w{1,8};", _unescape_ascii, inner.partition(b"<")[0])
        if _FIELD.search(inner) and (start := _RECORD_START.search(inner)):
            inner = re.sub(rb"</%scollection>" % _PREFIX, b"", inner[start.start() :])
            return RawRecord("marcxml", inner, place, encoding, declared)
        data = inner
    if diagnosis := _server_error(data):
        return no_record(place, "server-error", diagnosis)
    return no_record(place, "not-marc", "this <record> has no MARC fields; is it in another schema?")


def _unescape_ascii(reference: re.Match[bytes]) -> bytes:
    """Replace a reference such as &lt; with its character, if that is ASCII and so the same in any
    encoding.
    """
    character = html.unescape(reference[0].decode("ascii"))
    return character.encode("ascii") if character.isascii() else reference[0]


class _Envelope:
    """Checks the XML round the records, for server errors, entity declarations and a file that is cut
    short.
    """

    def __init__(self, name: str) -> None:
        self.name = name
        self.started = False
        self.root: bytes | None = None
        self.first_element = ""
        self.open: list[bytes] = []

    def read(self, data: bytes, place: Place) -> None:
        """Check a piece of XML that is outside any record, and keep track of its open elements."""
        place = place._replace(number=None)
        if b"<!ENTITY" in data:
            raise InputError(f"{self.name}: the XML declares entities in a DTD, which is not allowed")
        if diagnosis := _server_error(data):
            raise InputError(f"{self.name}: {diagnosis}")
        for tag in _TAG.finditer(data):
            closes, name, attributes = tag.groups()
            if not self.started:
                self.started, self.root, self.first_element = True, name, _message_text(name)
            if closes:
                while name in self.open and self.open.pop() != name:
                    pass
            elif not attributes.endswith(b"/"):
                self.open.append(name)
                if len(self.open) > MAX_DEPTH:
                    raise InputError(f"{place}: the XML is {TOO_DEEP}")

    def finish(self, records: int) -> None:
        """At the end of the input, raise InputError if there were no records or the root element is still
        open.

        `records` is the number of records that were found.
        """
        if not records and self.first_element:
            raise InputError(f"{self.name}: this XML, a <{self.first_element}>, holds no MARC records")
        if self.root in self.open:
            raise InputError(f"{self.name}: the XML is cut short after record {records}; some may be missing")
