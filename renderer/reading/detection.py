"""Detects an input's format from its first bytes, and says what the input is if it is not MARC."""

import codecs
import re

from renderer.messages import InputError
from renderer.reading.source import CHUNK, Source

_SAVE_AS_XLSX = "open it in Excel, choose File > Save As, and save it as XLSX (Excel Workbook)"
# The first bytes of files that users supply by mistake, and the error's words for each type.
_OTHER_FILES = (
    (b"%PDF", "a PDF document"),
    (
        b"\xd0\xcf\x11\xe0",
        f"an office document that is old (.xls or .doc) or has a password; "
        f"if it is a spreadsheet, {_SAVE_AS_XLSX}, with no password",
    ),
    (b"{\\rtf", "an RTF document; save it as plain text"),
    (b"BZh", "compressed with bzip2; unpack it first"),
    (b"\xfd7zXZ", "compressed with xz; unpack it first"),
    (b"\x28\xb5\x2f\xfd", "compressed with zstd; unpack it first"),
    (b"\x1f\x8b", "compressed twice; unpack it first"),
    (b"\x89PNG", "an image"),
    (b"\xff\xd8\xff", "an image"),
)
# A path that shows a zip archive to be a document that we cannot read, and the error's words for it.
_ZIPPED_DOCUMENTS = (
    (
        r"(?:.*/)?Index/Document\.iwa|.*\.numbers/Index\.zip",
        "a document from Apple's Numbers or Pages; "
        "in Numbers, choose File > Export To > Excel, to save it as XLSX",
    ),
    (r"xl/workbook\.bin", f"a binary workbook (.xlsb); {_SAVE_AS_XLSX}"),
    (r"\[Content_Types\]\.xml", "an office document; save it as plain text"),
)
# Many programs export a web page or Excel 2003 XML under the extension .xls.
_EXCEL_MARKUP = re.compile(
    rb"\s*<.{0,2000}?urn:schemas-microsoft-com:office:(?:excel|spreadsheet)", re.DOTALL
)
_DIRECTORY = re.compile(rb"[0-9]{9}\x1e|\A\s*[0-9]{5,7}[a-z ]{3}.{16,17}[0-9]{24}")
_HTML = re.compile(rb"<(?:!doctype\s+html|html|head|body)\b", re.IGNORECASE)
_XML = re.compile(rb"<(?!mark )[?!A-Za-z_]")
# These formats are tried before keyed-in MARC and embedded XML. Otherwise an Aleph line would be mistaken
# for a keyed-in field, and a note that quotes XML would make the file look like MARCXML.
_LINE_FORMATS = (
    ("mrk", re.compile(rb"(?:^|[\r\n\x0b])[ \t]*=(?:LDR|[0-9]{3})(?:[ \t]|\xc2?\xa0)")),
    ("aleph", re.compile(rb"(?:^|[\r\n])[ \t]*[0-9]{9}[ \t][0-9A-Z]{3}[^\r\n]{0,3}[ \t][A-Z][ \t]")),
)
# A line of a labelled view, such as "245 10 - TITLE STATEMENT".
_TAG_AND_NAME = re.compile(rb"(?m)^[ \t]*[0-9]{3}[ \t0-9#]{0,4} - [A-Z][A-Za-z ,./-]{4}")
# A row of a book list with no headings. Its class number, such as 551.46, could be mistaken for a tag.
_CLASSED_ROW = re.compile(rb"[0-9]{3}(?:\.[0-9]+)?(?:\t[^\t$|\xe2]{4,}){2}")
_LABEL = re.compile(
    rb"(?im)^[ \t]*(?:(?:main |personal )?(?:title|author|name)|publishe[rd]|publication info"
    rb"|subject(?:s| term)?)[ \t]*[:\t]"
)
_JSON = re.compile(rb'"(?:leader|fields|anies)\\?"\s*:\s*\\?["\[]|"(?:parsedRecord|rawRecord)"')
_MARCXML = re.compile(rb"<(?:[\w.-]{1,40}:)?(?:leader|controlfield|datafield)[\s>]")


def format_of(source: Source) -> str:
    """Return the name of the source's format: the one that the user has named, or else a guess.

    Raise InputError if the source is empty or is not in a format that we read.
    """
    named_format = source.format
    head = source.head.removeprefix(codecs.BOM_UTF8).lstrip()
    if not head and len(source.head) < CHUNK:
        raise InputError(f"{source.name}: the input is empty")
    if source.is_archive:
        raise InputError(f"{source.name}: not MARC: this is an archive within an archive; unpack it first")
    for signature, what in _OTHER_FILES:
        if head.startswith(signature):
            raise InputError(f"{source.name}: not MARC: this is {what}")
    if _EXCEL_MARKUP.match(head) and not _MARCXML.search(head):
        raise InputError(f"{source.name}: not MARC: this is an old kind of workbook; {_SAVE_AS_XLSX}")
    if (
        named_format == "iso2709"
        and head.strip(b"\0")
        and b"\x1e" not in head
        and not _DIRECTORY.search(head)
    ):
        raise InputError(f"{source.name}: not ISO 2709: there is no leader and directory")
    format = named_format or _guess_format(head)
    if not named_format and format in ("typed", None) and not _TAG_AND_NAME.search(head):
        from renderer.reading.spreadsheets.rows import NO_HEADINGS, layout_of

        _, headings = layout_of(head, source.vocabulary())
        if headings > 1 or (headings and not format and not _is_labelled_view(head)):
            return "spreadsheet"
        if format and all(map(_CLASSED_ROW.match, head.splitlines()[:20])):
            raise InputError(f"{source.name}: not MARC, and {NO_HEADINGS}")
    if format in ("typed", None) and _is_labelled_view(head):
        raise InputError(
            f"{source.name}: this is a labelled view, with names in place of tags or subfield codes; "
            "copy the catalogue's plain MARC view, or save the record as MARC"
        )
    if format:
        return format
    if _HTML.search(head, 0, 2000):
        raise InputError(f"{source.name}: not MARC: this is an HTML page")
    if head.startswith((b"{", b"[")):
        raise InputError(
            f'{source.name}: not MARC: MARC-in-JSON has "leader" and "fields", and this does not'
        )
    raise InputError(
        f"{source.name}: not MARC in a known form "
        "(ISO 2709, MARCXML, MARC-in-JSON, MarcEdit text, Aleph sequential, or typed fields), "
        "nor a spreadsheet with a heading such as Title"
    )


def office_document_in(paths: list[str]) -> str:
    """Return an error's words for a zip archive whose paths show it to be a document, or else ""."""
    for pattern, what in _ZIPPED_DOCUMENTS:
        if any(re.fullmatch(pattern, path) for path in paths):
            return what
    return ""


def _is_labelled_view(head: bytes) -> bool:
    """Say whether text was copied from a view with labels, such as "Title:", in place of tags or codes."""
    has_codes = re.search(rb"(?:[$|_]|\xe2\x80\xa1)a", head)
    has_tags = re.search(rb"(?mi)^\s{0,40}(?:title[:\s(]{1,9}245[):\s]+[0-9$|]|title \(245\)|245)", head)
    if _TAG_AND_NAME.search(head) and not has_codes:
        return True
    if has_codes and b"\t245\t" in head:  # a table that has each field's name before its tag
        return False
    return len(_LABEL.findall(head)) > 1 and not has_tags


def _guess_format(head: bytes) -> str | None:
    """Return the MARC format that an input's first bytes look like, or None. Spreadsheets are not tried."""
    if _XML.match(head) and not _HTML.search(head, 0, 2000):
        return "marcxml"
    if (head.startswith((b"{", b"[")) and _JSON.search(head)) or re.match(rb"[\[\s]{100}", head):
        return "json"
    if _DIRECTORY.search(head):
        return "iso2709"
    for format, line in _LINE_FORMATS:
        if line.search(head):
            return format
    if _HTML.match(head):
        return None
    from renderer.reading.typed.pasted import is_typed

    if is_typed(head):
        return "typed"
    # XML or JSON may follow other text, such as a title or the headers of an HTTP reply.
    if _MARCXML.search(head):
        return "marcxml"
    return "json" if _JSON.search(head) and b'"subfields"' in head else None
