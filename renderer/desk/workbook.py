"""Write rows as an XLSX workbook in which every cell is text.

CSV is not used, because Excel would round an ISBN, or run a title that begins with = as a formula.
"""

import io
import zipfile
from collections.abc import Sequence
from xml.sax.saxutils import escape

from renderer.reading.spreadsheets.grid import letter_of

_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f'xmlns="{_SCHEMAS}/spreadsheetml/2006/main"'
_RELATIONS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"
MEDIA_TYPE = f"{_TYPE}.sheet"
_COLUMN_PADDING = 3  # characters
_MAX_COLUMN_WIDTH = 45
# Python calls these unprintable, but a line break separates notes, and Persian and Indic need the joiners.
_ALSO_KEPT = "\n\u200c\u200d"


def _relationships_xml(**targets: str) -> str:
    """Return the XML of a .rels file, which tells Excel where to find things inside the XLSX archive.

    Each keyword is a type of relationship, and its value is a path, as in styles="styles.xml".
    """
    elements = (
        f'<Relationship Id="{kind}" Type="{_RELATIONS}/{kind}" Target="{target}"/>'
        for kind, target in targets.items()
    )
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{"".join(elements)}</Relationships>'


# The files that are the same in every workbook.
_FIXED_FILES = {
    "[Content_Types].xml": f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">'
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
    f'<Override PartName="/xl/workbook.xml" ContentType="{_TYPE}.sheet.main+xml"/>'
    f'<Override PartName="/xl/worksheets/sheet1.xml" ContentType="{_TYPE}.worksheet+xml"/>'
    f'<Override PartName="/xl/styles.xml" ContentType="{_TYPE}.styles+xml"/></Types>',
    "_rels/.rels": _relationships_xml(officeDocument="xl/workbook.xml"),
    "xl/_rels/workbook.xml.rels": _relationships_xml(worksheet="worksheets/sheet1.xml", styles="styles.xml"),
    "xl/workbook.xml": f'<workbook {_MAIN} xmlns:r="{_RELATIONS}">'
    '<sheets><sheet name="Books" sheetId="1" r:id="worksheet"/></sheets></workbook>',
    # Style 1 formats a cell as text, so that a number entered later keeps its leading zeros.
    # Style 2 is the same in bold, for the headings.
    "xl/styles.xml": f'<styleSheet {_MAIN}><fonts><font><sz val="11"/><name val="Calibri"/></font>'
    '<font><b/><sz val="11"/><name val="Calibri"/></font></fonts>'
    '<fills><fill><patternFill patternType="none"/></fill>'
    '<fill><patternFill patternType="gray125"/></fill></fills>'
    "<borders><border/></borders><cellStyleXfs><xf/></cellStyleXfs><cellXfs><xf/>"
    '<xf numFmtId="49" applyNumberFormat="1"/>'
    '<xf numFmtId="49" fontId="1" applyNumberFormat="1" applyFont="1"/>'
    '</cellXfs><cellStyles><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>',
}


def write_workbook(rows: Sequence[Sequence[str]]) -> bytes:
    """Return an XLSX file with one sheet of these rows. The first row is the headings."""
    columns = []
    for number, cells in enumerate(zip(*rows, strict=False), 1):
        width = min(max(map(len, cells)) + _COLUMN_PADDING, _MAX_COLUMN_WIDTH)
        columns.append(f'<col min="{number}" max="{number}" width="{width}" customWidth="1" style="1"/>')
    data = "".join(_row_xml(number, row) for number, row in enumerate(rows, 1))
    sheet = f"<worksheet {_MAIN}><cols>{''.join(columns)}</cols><sheetData>{data}</sheetData></worksheet>"
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, xml in (_FIXED_FILES | {"xl/worksheets/sheet1.xml": sheet}).items():
            archive.writestr(name, '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n' + xml)
    return file.getvalue()


def _row_xml(number: int, cells: Sequence[str]) -> str:
    """Return the XML of one row. Row 1 is bold, and a character that cannot be printed becomes a space."""
    style = 2 if number == 1 else 1
    elements = []
    for column, cell in enumerate(cells):
        text = "".join(each if each.isprintable() or each in _ALSO_KEPT else " " for each in cell)
        if text:
            attributes = f'r="{letter_of(column)}{number}" s="{style}" t="inlineStr"'
            elements.append(f"<c {attributes}><is><t>{escape(text)}</t></is></c>")
    return f'<row r="{number}">{"".join(elements)}</row>'
