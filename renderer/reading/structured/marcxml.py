"""Reads MARCXML and MarcXchange, with any namespace prefix or none."""

import re
from collections.abc import Callable
from xml.parsers import expat

from renderer.reading.builder import RecordBuilder
from renderer.reading.encodings.charsets import text_of
from renderer.reading.raw_record import MAX_DEPTH, TOO_DEEP, RawRecord, Unreadable
from renderer.reading.structured.xml_framing import raw_records

__all__ = ["raw_records", "read"]

_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_FORBIDDEN_REFERENCE = re.compile("&#(?:x0*(?:[0-8bcef]|1[0-9a-f])|0*(?:[0-8]|1[124-9]|2[0-9]|3[01]));", re.I)
# What MarcXchange's format and type attributes can say.
_LABELS = ("unimarc", "danmarc", "ukmarc", "authority", "holdings")


def read(raw_record: RawRecord, builder: RecordBuilder) -> None:
    """Fill the builder from one <record> element."""
    text = text_of(raw_record, builder, raw_record.hint or None)
    first_line = raw_record.place.line or 1
    # XML forbids most control characters. Each becomes DEL, which XML allows and the builder warns about.
    text = _FORBIDDEN.sub(lambda found: " " if found[0] in "\x0b\x0c" else "\x7f", text)
    text = _FORBIDDEN_REFERENCE.sub("\x7f", text)
    # Namespaces are not processed, since their prefixes may be declared outside the record.
    parser = expat.ParserCreate()
    handler = _ElementHandler(builder, lambda: first_line + parser.CurrentLineNumber - 1)
    parser.buffer_text = True
    parser.StartElementHandler = handler.start
    parser.EndElementHandler = handler.end
    parser.CharacterDataHandler = handler.text.append
    try:
        parser.Parse(text, True)
    except expat.ExpatError as error:
        line = first_line + error.lineno - 1
        cause = expat.ErrorString(error.code)
        if cause in (expat.errors.XML_ERROR_NO_ELEMENTS, expat.errors.XML_ERROR_UNCLOSED_TOKEN):
            raise Unreadable("truncated", "the record is cut short: it has no end tag") from None
        raise Unreadable("xml", f"the XML is broken: {cause}", handler.tag, line) from None


class _ElementHandler:
    """Receives the XML parser's events for one record, and adds each field to the builder when it ends."""

    def __init__(self, builder: RecordBuilder, line: Callable[[], int]) -> None:
        self.builder = builder
        self._line = line
        self.text: list[str] = []
        self.tag: str | None = None  # of the field being read; None between fields
        self.open: list[tuple[str, dict[str, str]]] = []
        self.subfields: list[tuple[str, str]] = []

    def start(self, name: str, attributes: dict[str, str]) -> None:
        """Begin an element, and check that it is allowed here."""
        name = name.rpartition(":")[2]
        self.open.append((name, attributes))
        if len(self.open) > MAX_DEPTH:
            raise Unreadable("limit", f"the XML is {TOO_DEEP}")
        if name == "subfield":
            if self.tag is None:
                raise Unreadable("xml", "there is a <subfield> outside any <datafield>")
            self._keep_loose_text()
        elif name in ("datafield", "controlfield", "leader"):
            if self.tag is not None:
                raise Unreadable("xml", f"there is a <{name}> inside another field", self.tag)
            self._keep_loose_text()
            self.builder.line = self._line()
            tag = attributes.get("tag", "").strip()
            self.tag = tag.zfill(3) if tag.isdigit() else tag
        elif name == "record":
            labels = f"{attributes.get('format')} {attributes.get('type')}".lower()
            self.builder.kind = next((label for label in _LABELS if label in labels), None)

    def end(self, _: str) -> None:
        """Finish an element: store a subfield, or give a field or the leader to the builder."""
        name, attributes = self.open.pop()
        if name == "subfield":
            self.subfields.append((attributes.get("code", "").strip(), self._take_text()))
            return
        if name == "datafield":
            self._keep_loose_text()
            first, second = attributes.get("ind1", ""), attributes.get("ind2", "")
            # An empty attribute is a common way to write a blank.
            if "ind1" in attributes and "ind2" in attributes:
                first, second = first or " ", second or " "
            self.builder.add_data(self.tag or "", first, second, self.subfields)
        elif name == "leader" or (name == "controlfield" and self.tag in ("LDR", "000")):
            self.builder.set_leader(self._take_text())
        elif name == "controlfield":
            self.builder.add_control(
                self.tag or "", "".join(value for _, value in self.subfields) + self._take_text()
            )
        else:
            if name == "record":
                self._keep_loose_text()
            return
        self.tag, self.subfields = None, []

    def _take_text(self) -> str:
        """Return the text that has been collected since the last call, and clear it."""
        text = "".join(self.text)
        self.text.clear()
        return text

    def _keep_loose_text(self) -> None:
        """Deal with text outside any subfield. In a field it becomes $a, and elsewhere it is left out with a
        warning.
        """
        if not (text := self._take_text().strip(" \t\n\xa0\x7f")):
            return
        if self.tag is None:
            self.builder.warn("stray-text", "text outside any field was left out")
        else:
            self.builder.warn("no-subfield-code", "text outside any subfield was read as $a", self.tag)
            self.subfields.append(("a", text))
