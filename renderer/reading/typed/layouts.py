"""Rewrites the many layouts in which fields are pasted or saved into one plain notation.

The plain notation is a tag, two indicators and the text, where U+001F may be the delimiter. For example, the
table row `| 245 | 1 | 0 | $aTides. |` becomes `245 10 $aTides.` Lines are still bytes here.
"""

import csv
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from renderer.reading.typed.lines import InputLine


class PasteLayout(NamedTuple):
    """A substitution that rewrites one style of pasted line, such as a table's row, in the plain notation.

    `sign` is a regular expression that recognises the style in the input's first bytes. If `sign` is empty,
    `pattern` is used for that. The substitution applies only to an input in which the style is recognised.
    With `starts_record`, a line that matches `pattern` is a likely start of a record.
    """

    pattern: bytes
    replacement: bytes | Callable[[re.Match[bytes]], bytes]
    sign: bytes = b""
    starts_record: bool = False


def _from_columns(found: re.Match[bytes]) -> bytes:
    """Rewrite a table's row, which has columns for the tag, indicators and text, in the plain notation."""
    if found["tag"] < b"010" or found["tag"] == b"LDR":
        return b"%s %s" % (found["tag"], found["text"])
    if found["second"] is None:  # both indicators are in one column, or there are none
        indicators = re.sub(rb"[^0-9a-z]", b"#", found["first"] or b"")
    else:
        first = re.sub(rb"[^0-9a-z]+", b"#", found["first"] or b"#")
        second = re.sub(rb"[^0-9a-z]+", b"#", found["second"] or b"#")
        indicators = first + second
    return b"%s %s %s" % (found["tag"], indicators, found["text"].replace(b"\\|", b"|"))


def _from_quoted_cells(found: re.Match[bytes]) -> bytes:
    """Rewrite a line of CSV as cells separated by tabs, without the quotation marks."""
    separator = (found["separator"] or b"\t").decode()
    try:
        [cells] = csv.reader([found[0].decode("latin-1")], delimiter=separator, strict=True)
    except csv.Error:
        return found[0]
    return "\t".join(cells).rstrip("\t").encode("latin-1")


def _from_colons(found: re.Match[bytes]) -> bytes:
    """Rewrite the start of a line such as "245: 10 : Tides" without its colons."""
    if found["tag"] < b"010" or not found["tag"].isdigit():
        return found["tag"] + b" "
    # A web page drops the blank beside a lone indicator, so "1" may be the first or the second. It is left
    # alone here, and the `indicators` module later chooses the position that the tag allows.
    return b"%s %s " % (found["tag"], found["indicators"].strip() or b"##")


def _symphony_leader(found: re.Match[bytes]) -> bytes:
    """Expand Symphony's short leader, such as "am a", to an LDR line with all 24 characters.

    The short leader has only the record type, bibliographic level, encoding level and cataloguing form.
    """
    return b"LDR 00000n%s a2200000%s 4500" % (found[1], found[2].ljust(2))


_TAG = rb"(?:[0-9]{3}|LDR)"
_INDICATOR = rb"(?:[0-9#_\\. ]|\xc2?\xa0)"
_SPACE = rb"(?:[ \t]|\xc2?\xa0)"
_DELIMITER = rb"(?:[$|\x87\x1f]|\xe2\x80\xa1|\xc7\x82)"
# Looks ahead for the unmistakable start of a field.
_FIELD = (
    rb"(?=LDR[ \t]|00[1-8][ \t]|[0-9]{3}(?:[0-9#_\\.:/ \t]{0,9}%s|[ \t.]{0,3}[0-9#_\\]{1,2}[ \t]{0,3}[A-Z]))"
    % _DELIMITER
)
_BULLET = rb"(?:[-*+{\x95]|\xe2\x80[\xa2\x93\x94]|\xc2?\xb7|\xef\x82\xb7)"
_MICROLIF = rb"^(?:LDR[0-9 ]{5}[a-z].{0,20}|[0-9]{3}[0-9 ]{2}_[a-z0-9][^^\n]{0,9999})\^"
_SYMPHONY = rb"^\.[0-9]{3}\. .{0,2}\|"
_NAME = rb"[A-Za-z][A-Za-z0-9 ./#()-]{0,30}?[A-Za-z.#)]"
_MARKDOWN = rb"<mark |\*\*[0-9]{3}"
_TABLE = rb"^\| *%s *\|" % _TAG
# The parts of a table's row, whose cells are separated by tabs or by bars with spaces around them.
_NEXT_CELL = rb"(?: {0,40}\t {0,40}| {1,40}\| {1,40}(?!\|)| {1,40}\|(?= {1,40}\|))"
_ROW_START = rb"^(?:\| {0,40})?"
_NAME_CELL = rb"[A-Za-z](?:(?!\xe2\x80\xa1|\xc7\x82)[^\t|$\n]){2,80}?"
_INDICATOR_CELL = rb"(?:[0-9#_\\]{1,2}|[0-9#_\\] [0-9#_\\])"
_INDICATOR_CELLS = rb"(?:%s?%s){0,2}" % (_INDICATOR_CELL, _NEXT_CELL)
_FIRST_SUBFIELD = rb"(?:\$|\xe2\x80\xa1|\xc7\x82)[ai36]"
# What follows a cell that must be a field's name: the field's first subfield, or its indicators and then text
# that has a subfield code. A list of books, with a count beside each title, does not match.
_AFTER_NAME = rb"%s(?:%s%s|%s%s.*(?:\$|\xe2\x80\xa1|\xc7\x82)[a-z])" % (
    _NEXT_CELL,
    _INDICATOR_CELLS,
    _FIRST_SUBFIELD,
    _INDICATOR_CELL,
    _NEXT_CELL,
)
_TAG_AND_INDICATORS = rb"%s(?: %s)?%s%s" % (_TAG, _INDICATOR_CELL, _NEXT_CELL, _INDICATOR_CELLS)
LINE_BREAK = rb"\x0b|\xe2\x80[\xa8\xa9]|\xc2\x85"

# A word processor's line breaks become line feeds before any other layout is applied.
LINE_BREAKS = (PasteLayout(LINE_BREAK, b"\n"),)

LAYOUTS = (
    # Markdown's emphasis and escapes, quoted mail, bullets and braces, and an example's number
    PasteLayout(rb"\\ (?=<mark )", b"\n", _MARKDOWN),
    PasteLayout(rb"</?mark\b[^<>]{0,80}>|\*\*|\{%[^{}]{0,80}%\}|&#x20;|\\(?=[\[<])", b"", _MARKDOWN),
    PasteLayout(rb"^(?:> ?){1,9}", b"", rb"^(?:> ?){1,9}" + _FIELD),
    PasteLayout(rb"^(\{.*) \}[ \t]*$", rb"\1", rb"^\{ ?" + _FIELD),
    PasteLayout(rb"^[ \t]{0,40}%s[ \t]{0,9}%s" % (_BULLET, _FIELD), b""),
    PasteLayout(rb"^`(%s[^`]*)`$" % _TAG, rb"\1"),
    PasteLayout(
        rb"^[ \t]{0,40}(?:\(?(?:[0-9]{1,2}|[a-z])[.)]|[0-9]{1,2}(?=\t)|Examples? ?[0-9]{0,2}[.:])[ \t]{1,9}"
        + _FIELD,
        b"",
        starts_record=True,
    ),
    # Cells that a spreadsheet has quoted, or separated by commas
    PasteLayout(
        rb'^(?:"?%s"?(?:(?P<separator>[,;])"?[0-9#_\\ ]{0,2}"?[,;]|\t(?:[^\t]{0,4}\t){0,2}"(?=%s'
        rb'|.*""))|"%s[ \t0-9](?=.*"\t*$)).*' % (_TAG, _DELIMITER, _TAG),
        _from_quoted_cells,
    ),
    # A table's indented rows
    PasteLayout(
        rb"^%s{1,40}(?=\|[ :-])" % _SPACE, b"", rb"^%s{1,40}\|(?:.{0,80}\|)? *%s *\|" % (_SPACE, _TAG)
    ),
    # A table's column of field names: before the tag, between the tag and the text, or after the text
    PasteLayout(
        rb"(%s)%s%s(?=%s%s)" % (_ROW_START, _NAME_CELL, _NEXT_CELL, _TAG, _NEXT_CELL),
        rb"\1",
        rb"%s%s%s%s%s" % (_ROW_START, _NAME_CELL, _NEXT_CELL, _TAG, _AFTER_NAME),
    ),
    PasteLayout(
        rb"(%s%s)%s%s(?=.*\w)" % (_ROW_START, _TAG_AND_INDICATORS, _NAME_CELL, _NEXT_CELL),
        rb"\1",
        rb"%s%s%s%s" % (_ROW_START, _TAG_AND_INDICATORS, _NAME_CELL, _AFTER_NAME),
    ),
    PasteLayout(
        rb"^(\| *%s%s[^|]{1,9999} \|) +%s \| *$" % (_TAG_AND_INDICATORS, _FIRST_SUBFIELD, _NAME_CELL), rb"\1"
    ),
    # A table with bars, as in Markdown
    PasteLayout(rb"(?i)^\|(?:[ :|-]+|(?:[a-z ]{1,40}\|)? *(?:tag|field) *\|.*)$", b"", _TABLE),
    PasteLayout(
        rb"^(?:\| *)?(?P<tag>%s) *\| (?![a-z0-9] [^|])(?: *(?P<first>[0-9#_\\]{0,2}) *\| )?(?: *"
        rb"(?P<second>[0-9#_\\]?) *\| )?"
        rb" *(?P<text>\S(?:.*?\S)??)(?: {1,200}\|)? {0,200}$" % _TAG,
        _from_columns,
    ),
    # Sierra's client, with a letter for the field's group
    PasteLayout(
        rb"^[a-z_][ \t]{1,9}(?=[0-9]{3}[ \t])",
        b"",
        rb"^[a-z]\t[0-9]{3}\t|^[a-z] +[0-9]{3} .*\n[a-z] +[0-9]{3} ",
    ),
    # Symphony's displays: a field's name before its tag or after it, and a colon after the indicators
    PasteLayout(
        rb"^ *%s(?::[ \t]*|\t+| (?=\())\(?([0-9]{3})\)?(?=[ \t:])" % _NAME,
        rb"\1",
        rb"(?i)^ *title(?::[ \t]*|\t+| \()245[): \t]",
    ),
    PasteLayout(
        rb"^( *[0-9]{3}[0-9#_\\ \t]{1,9})%s:[ \t]+" % _NAME,
        rb"\1",
        rb"(?i)^ *245[0-9#_\\ \t]{1,9}title:(?:.*\n){1,9}? *(?:26[04]|300)[0-9#_\\ \t]{1,9}p[a-z .]{3,30}:",
    ),
    PasteLayout(
        rb"^ *(?P<tag>%s|(?i:leader))(?:[ \t]?:%s{0,9}?|%s{1,2}?)(?P<indicators>[0-9#_\\ ]{0,2})"
        rb"%s{0,3}:(?:%s+|(?=%s))" % (_TAG, _SPACE, _SPACE, _SPACE, _SPACE, _DELIMITER),
        _from_colons,
    ),
    # A column for each indicator; a full stop for a blank indicator; a colon after the tag
    PasteLayout(
        rb"^ *(?P<tag>(?!00)[0-9A-Z]{3})\t(?P<first>%s?)\t(?P<second>%s?)\t(?P<text>.+)"
        % (_INDICATOR, _INDICATOR),
        _from_columns,
    ),
    PasteLayout(
        rb"^ *(?P<tag>[0-9]{3})[ \t]+(?=[0-9]?[ \t]?\.)(?P<first>[0-9.])[ \t]?(?P<second>[0-9.])[ \t]*"
        rb"(?P<text>%s.+)" % _DELIMITER,
        _from_columns,
    ),
    PasteLayout(
        rb"^( *(?:00[0-9]|LDR)):(?=\S)|^( *[0-9]{3}):(?=[0-9#_\\ ]{0,3}:? ?%s|[0-9#_\\]{2} )" % _DELIMITER,
        rb"\1\2 ",
    ),
    PasteLayout(rb"^( *[0-9]{3}):(?=\S)", rb"\1 ", rb"^ *245:[^\s0-9]"),
    # A full stop after the tag, as in "700.1_". UKMARC has the same stop, but never writes a blank as _ or \.
    PasteLayout(
        rb"^( *[0-9]{3})\.(?=[0-9#_\\]{2}(?: |%s))" % _DELIMITER,
        rb"\1 ",
        rb"^ *[0-9]{3}\.(?:[0-9#_\\][_\\]|[_\\][0-9#])(?: |%s)" % _DELIMITER,
    ),
    # Symphony's flat format
    PasteLayout(rb"^\*\*\* DOCUMENT BOUNDARY \*\*\*.*|^FORM=.*", b"", _SYMPHONY, starts_record=True),
    PasteLayout(rb"^\.([0-9]{3})\. ", rb"\1 ", _SYMPHONY),
    PasteLayout(rb"^(00[0-9]):?[ \t]+\|a", rb"\1 "),
    PasteLayout(rb"^(?:000|LDR|(?i:leader)):?[ \t]+([a-z]{2})(.{0,2}).{0,2}$", _symphony_leader),
    # MicroLIF
    PasteLayout(rb"\^`?(?=[0-9]{3}|LDR)", b"\n", _MICROLIF),
    PasteLayout(rb"\^?`[ \t]*$|\^[ \t]*$|^HDR.*", b"", _MICROLIF),
    PasteLayout(rb"^(LDR|00[0-9])", rb"\1 ", _MICROLIF),
    PasteLayout(rb"_([a-z0-9])", b"\x1f\\1", _MICROLIF),
    # Koha's _a, and Blacklight's a|
    PasteLayout(
        rb"(?:^|(?<=[ \t,:;])|(?<=\w\.)|(?<= /))_([a-z]|[A-Z0-9](?=[^\s_]))",
        b"\x1f\\1",
        rb"^ *[0-9]{3}[0-9#_\\ \t]{0,9}[ \t]_(?:[a-z]|[A-Z0-9][^\s|$_\xe2]++(?:.*[ \t]|.*\n[ \t]*)_[a-z])",
    ),
    PasteLayout(
        rb"(?<![^ \t])([A-Za-z0-9])\|(?: |$)", b"\x1f\\1", rb"^ *[0-9]{3}[0-9#_\\ \t]{0,12}[ \t][a-z0-9]\| "
    ),
    # Aleph's fields that have letters for a tag, and no subfields
    PasteLayout(
        rb"^((?!LDR|LBL)[A-Z]{3}(?=\t)|FMT|SYS)[ \t]+(?![0-9#_\\ \t]{0,6}%s)(?=\S)" % _DELIMITER,
        b"\\1 ## \x1fa",
    ),
)


def apply_layouts(
    lines: Iterable[InputLine], layouts: Sequence[PasteLayout], head: bytes
) -> Iterable[InputLine]:
    """Rewrite the lines with each layout that is found in `head`, the input's beginning.

    The layouts apply in order, and each is looked for in the text that the earlier ones have produced.
    """
    signs: dict[bytes, bool] = {}
    for layout in layouts:
        sign = layout.sign or layout.pattern
        if signs.setdefault(sign, bool(re.search(sign, head, re.MULTILINE))):
            lines = _apply_layout(layout, lines)
            head = b"\n".join(re.sub(layout.pattern, layout.replacement, line) for line in head.split(b"\n"))
    return lines


def _apply_layout(layout: PasteLayout, lines: Iterable[InputLine]) -> Iterator[InputLine]:
    """Rewrite each line with one layout.

    A line that is split becomes several numbered lines. A line that becomes empty is dropped, and the next
    line inherits its `after_blank` and `starts_record`.
    """
    substitute = re.compile(layout.pattern).subn
    added_lines, after_blank, starts_record = 0, False, False
    for line in lines:
        data, count = substitute(layout.replacement, line.data)
        after_blank |= line.after_blank
        starts_record |= line.starts_record or (layout.starts_record and count > 0)
        for position, part in enumerate(data.split(b"\n")):
            if position:
                added_lines += 1
            if part.strip():
                yield InputLine(line.number + added_lines, part, after_blank, starts_record)
                after_blank = starts_record = False
