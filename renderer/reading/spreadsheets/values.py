"""Cleans one cell's text by its column's meaning, and undoes what spreadsheets do to numbers."""

import re
import unicodedata
from datetime import date, timedelta
from typing import NamedTuple

from renderer.reading.spreadsheets.exported import plain_text
from renderer.reading.spreadsheets.grid import FormattedCell, in_full

_ROUNDED = re.compile(r"[0-9](?:[.,][0-9]+)?[Ee]\+[0-9]+")
_FORMULA_ERROR = re.compile(r"#(?:N/A|DIV/0!|REF!|VALUE!|NAME\?|NUM!|NULL!|##+)")
# Errors in other languages are capitals after a #, and most end in ! or ?. "#GIRLBOSS" is a title.
_OTHER_ERROR = re.compile(
    r"#[¡¿]?[^\W\da-z][^\sa-z]{1,25}[!?]|#[^\W\d]{1,3}[/.][^\W\d]{1,4}\.?|Err: ?[0-9]{3}"
    r"|#(?:NV|YOK|HIÁNYZIK|NEDOSTUPNÝ|NENÍ_K_DISPOZICI|GETTING_DATA)"
)
_NO_VALUE = {"n/a", "N/A", "NaN", "nan", "inf", "NULL", "-", "–", "—"}
_COUNTS = {"year", "date", "pages", "copies", "copy-number", "edition", "series-number", "volume", "isbn"}
_CODES = {"barcode", "accession"}
_CLASSES = {"dewey", "class", "call-number"}
# A number with thousands separators, such as "1,234,567" or the Indian "12,34,567".
_GROUPED = re.compile(r"[1-9][0-9]{0,2}(?:,[0-9]{2}(?=,))*([,.'’ \xa0\u202f])[0-9]{3}(?:\1[0-9]{3})*")
_DAY_ZERO = date(1899, 12, 30)  # a spreadsheet stores a date as the number of days since this one
YEAR = re.compile(r"(?<![0-9])(?:1[0-9]|20)[0-9]{2}(?![0-9])")
_MONTH = r"(?:jan|f[eé][bv]|m[aä][riy]|a[pvb]r|ju[nli]|a[uog]|sep|o[ck]t|nov|d[eéi][cz]|ene)[^\W\d]*\.?"
_WHOLE_DATE = re.compile(
    rf"(?i)[0-9]{{1,4}}([-/.]) ?[0-9]{{1,2}}\1 ?[0-9]{{1,4}}(?:[T ].*)?"
    rf"|[0-9]{{1,2}}[-/.][0-9]{{4}}|[0-9]{{4}}年.+"
    rf"|(?:.{{0,16}}[ -])?{_MONTH}[ ,/'-]+(?:[0-9]{{1,2}}(?:st|nd|rd|th)?,? )?(?:[0-9]{{2}}){{1,2}}"
)


class CellReading(NamedTuple):
    """The text that a cell was read as, and any warning about it."""

    text: str  # empty if the cell is left out
    cause: str = ""  # the end of the warning, or empty if the cell needs no warning
    kind: str = "cell-read-as"  # the kind of the warning


def _left_out(cause: str, kind: str = "cell-left-out") -> CellReading:
    """Treat a cell as empty, and warn the user. `cause` ends the warning, as in "is no year"."""
    return CellReading("", cause, kind)


def read_cell(cell: str, meaning: str) -> CellReading:
    """Return the cleaned text of a cell whose column has this meaning, and any warning.

    For example, "1,998" under Year is 1998, "n/a" is empty, and "#REF!" is left out with a warning.
    """
    text = re.sub(r'^="(.*)"$', r"\1", cell.strip()).strip()  # a formula that keeps a number as text
    text = plain_text(text, meaning)
    shown = cell if isinstance(cell, FormattedCell) else FormattedCell()
    if _ROUNDED.fullmatch(text):
        cause = "is a number that the spreadsheet has rounded; format the column as text, and type it again"
        return _left_out(cause, "rounded-number")
    if shown.is_error and text.startswith("="):
        return _left_out("is a formula with no value; open the workbook and save it again")
    if shown.is_error or _FORMULA_ERROR.fullmatch(text) or _OTHER_ERROR.fullmatch(text):
        kind = "formula-error" if _FORMULA_ERROR.fullmatch(text) and not shown else "cell-left-out"
        return _left_out("is the spreadsheet's own error, and was left out", kind)
    if text in _NO_VALUE and meaning != "title":
        return CellReading("")
    if meaning in ("year", "date"):
        return _year(_plain_number(text, shown), shown.day, is_year_column=meaning == "year")
    if shown.day and meaning not in ("notes", "summary") and "$" not in meaning:
        return CellReading(text, "is a date in the workbook, and was read as it is shown")
    if meaning in _COUNTS:
        return CellReading(_plain_number(text, shown))
    if meaning in _CODES:
        is_grouped = shown.number is not None and re.search("[0-9][,.' \xa0\u202f][0-9]{3}|[.,]0+$", text)
        return CellReading(
            _plain_number(text, shown) if is_grouped and _is_whole_number(shown) else _plain_digits(text)
        )
    return _class_number(_plain_digits(text), shown) if meaning in _CLASSES else CellReading(text)


def _is_whole_number(shown: FormattedCell) -> bool:
    """Does the workbook's cell hold a whole number that is not a date?"""
    return shown.number is not None and shown.number.is_integer() and not shown.day


def _plain_digits(text: str) -> str:
    """Convert digits to ASCII, and remove invisible characters and Excel's leading apostrophe."""
    if not text.isascii():
        text = re.sub(r"\d", lambda found: str(int(found[0])), text.replace("٫", ".").replace("٬", ","))
        text = "".join(character for character in text if unicodedata.category(character) != "Cf")
    return re.sub("^'(?=[0-9][^']*$)", "", text.strip())


def _plain_number(text: str, shown: FormattedCell) -> str:
    """Return a whole number as bare digits, such as "1200" for "1,200". Other text is kept.

    If the workbook's cell (`shown`) holds a whole number, that number is used in place of the text.
    """
    if shown.number is not None and _is_whole_number(shown):
        return in_full(shown.number)
    text = _plain_digits(text)
    return without_thousands_separators(text) or without_zero_decimals(text)


def without_zero_decimals(text: str) -> str:
    """Return "12" for "12.0" or "12,00", and any other text as it is."""
    return re.sub(r"^([0-9]+)[.,]0+$", r"\1", text)


def without_thousands_separators(text: str) -> str:
    """Return "1234" for a number such as "1,234", and "" for text that is not such a number."""
    text = re.sub(r"(?<=[0-9]{3})[.,]00?$", "", text)
    return re.sub("[^0-9]", "", text) if _GROUPED.fullmatch(text) else ""


def _class_number(text: str, shown: FormattedCell) -> CellReading:
    """Read a class number, changing a decimal comma to a point, so that "551,46" becomes "551.46".

    Warn if the cell's format hides some of the digits that the workbook holds.
    """
    with_point = re.sub(r"^((?:[A-Za-z]{1,4} )?[0-9]{1,3}),(?=[0-9]+(?: |$))", r"\1.", text)
    if shown.number is not None and re.fullmatch(r"[0-9]+\.?[0-9]*", with_point):
        if in_full(float(with_point)) != in_full(shown.number):
            cause = f"was read as it is shown, but the cell holds {in_full(shown.number)}"
            return CellReading(with_point, cause)
    elif with_point != text:
        return CellReading(with_point, f"was read as the Dewey number {with_point}")
    return CellReading(with_point)


def _year(text: str, day: date | None, is_year_column: bool) -> CellReading:
    """Read the year of publication from a cell that holds a year or a date.

    `day` is the cell's value if the workbook stores it as a date. Text such as "c1998" or "n.d." is kept as
    it is, and text with no year is left out with a warning.

    A whole date gives its year. It also gets a warning unless `is_year_column`, because a column that is
    headed only "Date" may hold the day when each book arrived.
    """
    if day and 1450 <= (typed := (day - _DAY_ZERO).days) <= 2100:
        return CellReading(str(typed), f"was read as the year {typed}, in a cell formatted as a date")
    if day:
        year = str(day.year)
    elif re.fullmatch("[0-9]{5}(?:[.,][0-9]+)?", text):
        year = str((_DAY_ZERO + timedelta(int(text[:5]))).year)
        return _left_out(f"is no year, and was left out; as a spreadsheet's date it is in {year}")
    elif found := re.fullmatch("((?:19|20)([0-9]{2}))(?:[01][0-9][0-3][0-9]|[-/](0[1-9]|1[0-2]))", text):
        if found[3] and int(found[3]) == int(found[2]) + 1:
            return CellReading(text, "was read as two years, and not as a month")
        year = found[1]
    elif not _WHOLE_DATE.fullmatch(text):
        is_year = re.search(
            r"(?i)(?<![0-9])[0-9]{4}(?![0-9])|[0-9]{2}[-?u]|^\W*[ns]\W*d\W*$|^[MDCLXVI. ]+$", text
        )
        if is_year or not text.strip("?"):
            return CellReading(text if text.strip("?") else "")
        if re.fullmatch("[^0-9]*[1-9][0-9]{1,2}[^0-9]*", text) and not re.search(f"(?i){_MONTH}", text):
            return CellReading(text, "does not look like a year, and was kept as it is")
        return _left_out("is no year, and was left out")
    elif found := YEAR.search(text):
        year = found[0]
    elif text.startswith("0101-"):  # Calibre's "no date"
        return CellReading("")
    elif found := re.search(r"(?<![0-9])[0-9]{2}$", re.sub("[T ][0-9]+:.*", "", text)):
        year = (
            f"{19 if found[0] >= '30' else 20}{found[0]}"  # the same century that a spreadsheet would choose
        )
        return CellReading(year, f"was read as a date in {year}")
    else:
        return _left_out("is no year, and was left out")
    if is_year_column:
        return CellReading(year)
    return CellReading(year, f"was read as the date of publication, {year}; head the column Year if it is")
