"""What one cell says, given what its column means."""

import re
import unicodedata
from datetime import date, timedelta
from typing import NamedTuple

from renderer.reading.spreadsheets.grid import Shown, in_full

_ROUNDED = re.compile(r"[0-9](?:[.,][0-9]+)?[Ee]\+[0-9]+")
_FORMULA_ERROR = re.compile(r"#(?:N/A|DIV/0!|REF!|VALUE!|NAME\?|NUM!|NULL!|##+)")
# In any language an error is in capitals after a #, and most end in a mark. #GIRLBOSS is a title.
_OTHER_ERROR = re.compile(
    r"#[¡¿]?[^\W\da-z][^\sa-z]{1,25}[!?]|#[^\W\d]{1,3}[/.][^\W\d]{1,4}\.?|Err: ?[0-9]{3}"
    r"|#(?:NV|YOK|HIÁNYZIK|NEDOSTUPNÝ|NENÍ_K_DISPOZICI|GETTING_DATA)"
)
_NO_VALUE = {"n/a", "N/A", "NaN", "nan", "inf", "NULL", "-", "–", "—"}
_COUNTS = {"year", "date", "pages", "copies", "copy-number", "edition", "series-number", "volume", "isbn"}
_CODES = {"barcode", "accession"}
_CLASSES = {"dewey", "class", "call-number"}
_GROUPED = re.compile(r"[1-9][0-9]{0,2}(?:,[0-9]{2}(?=,))*([,.'’ \xa0\u202f])[0-9]{3}(?:\1[0-9]{3})*")
_DAY_ONE = date(1899, 12, 30)
YEAR = re.compile(r"(?<![0-9])(?:1[0-9]|20)[0-9]{2}(?![0-9])")
_MONTH = r"(?:jan|f[eé][bv]|m[aä][riy]|a[pvb]r|ju[nli]|a[uog]|sep|o[ck]t|nov|d[eéi][cz]|ene)[^\W\d]*\.?"
_WHOLE_DATE = re.compile(
    rf"(?i)[0-9]{{1,4}}([-/.]) ?[0-9]{{1,2}}\1 ?[0-9]{{1,4}}(?:[T ].*)?"
    rf"|[0-9]{{1,2}}[-/.][0-9]{{4}}|[0-9]{{4}}年.+"
    rf"|(?:.{{0,16}}[ -])?{_MONTH}[ ,/'-]+(?:[0-9]{{1,2}}(?:st|nd|rd|th)?,? )?(?:[0-9]{{2}}){{1,2}}"
)


class Value(NamedTuple):
    text: str  # empty if it is left out
    cause: str = ""  # of the warning, if it needs one
    kind: str = "cell-read-as"


def _left_out(cause: str, kind: str = "cell-left-out") -> Value:
    return Value("", cause, kind)


def value_of(cell: str, meaning: str) -> Value:
    text = re.sub(r'^="(.*)"$', r"\1", cell.strip()).strip()  # a formula that keeps a number as text
    shown = cell if isinstance(cell, Shown) else Shown()
    if _ROUNDED.fullmatch(text):
        cause = "is a number that the spreadsheet has rounded; format the column as text, and type it again"
        return _left_out(cause, "rounded-number")
    if shown.is_error and text.startswith("="):
        return _left_out("is a formula with no value; open the workbook and save it again")
    if shown.is_error or _FORMULA_ERROR.fullmatch(text) or _OTHER_ERROR.fullmatch(text):
        kind = "formula-error" if _FORMULA_ERROR.fullmatch(text) and not shown else "cell-left-out"
        return _left_out("is the spreadsheet's own error, and was left out", kind)
    if text in _NO_VALUE and meaning != "title":
        return Value("")
    if meaning in ("year", "date"):
        return _year(_count(text, shown), shown.day, is_sure=meaning == "year")
    if shown.day and meaning not in ("notes", "summary") and "$" not in meaning:
        return Value(text, "is a date in the workbook, and was read as it is shown")
    if meaning in _COUNTS:
        return Value(_count(text, shown))
    if meaning in _CODES:
        is_grouped = shown.number is not None and re.search("[0-9][,.' \xa0\u202f][0-9]{3}|[.,]0+$", text)
        return Value(_count(text, shown) if is_grouped and _is_whole(shown) else _plain_digits(text))
    return _class_number(_plain_digits(text), shown) if meaning in _CLASSES else Value(text)


def _is_whole(shown: Shown) -> bool:
    return shown.number is not None and shown.number.is_integer() and not shown.day


def _plain_digits(text: str) -> str:
    """Digits of any script, without the unseen marks that come with a paste, or Excel's apostrophe."""
    if not text.isascii():
        text = re.sub(r"\d", lambda found: str(int(found[0])), text.replace("٫", ".").replace("٬", ","))
        text = "".join(character for character in text if unicodedata.category(character) != "Cf")
    return re.sub("^'(?=[0-9][^']*$)", "", text.strip())


def _count(text: str, shown: Shown) -> str:
    if shown.number is not None and _is_whole(shown):
        return in_full(shown.number)
    text = _plain_digits(text)
    return ungrouped(text) or whole(text)


def whole(text: str) -> str:
    return re.sub(r"^([0-9]+)[.,]0+$", r"\1", text)


def ungrouped(text: str) -> str:
    """Return the digits of a number that has thousands separators, and nothing for any other text."""
    text = re.sub(r"(?<=[0-9]{3})[.,]00?$", "", text)
    return re.sub("[^0-9]", "", text) if _GROUPED.fullmatch(text) else ""


def _class_number(text: str, shown: Shown) -> Value:
    pointed = re.sub(r"^((?:[A-Za-z]{1,4} )?[0-9]{1,3}),(?=[0-9]+(?: |$))", r"\1.", text)
    if shown.number is not None and re.fullmatch(r"[0-9]+\.?[0-9]*", pointed):
        if in_full(float(pointed)) != in_full(shown.number):
            cause = f"was read as it is shown, but the cell holds {in_full(shown.number)}"
            return Value(pointed, cause)
    elif pointed != text:
        return Value(pointed, f"was read as the Dewey number {pointed}")
    return Value(pointed)


def _year(text: str, day: date | None, is_sure: bool) -> Value:
    """A column that is headed only "Date" may have the day on which each book came."""
    if day and 1450 <= (typed := (day - _DAY_ONE).days) <= 2100:
        return Value(str(typed), f"was read as the year {typed}, in a cell formatted as a date")
    if day:
        year = str(day.year)
    elif re.fullmatch("[0-9]{5}(?:[.,][0-9]+)?", text):
        year = str((_DAY_ONE + timedelta(int(text[:5]))).year)
        return _left_out(f"is no year, and was left out; as a spreadsheet's date it is in {year}")
    elif found := re.fullmatch("((?:19|20)([0-9]{2}))(?:[01][0-9][0-3][0-9]|[-/](0[1-9]|1[0-2]))", text):
        if found[3] and int(found[3]) == int(found[2]) + 1:
            return Value(text, "was read as two years, and not as a month")
        year = found[1]
    elif not _WHOLE_DATE.fullmatch(text):
        is_year = re.search(
            r"(?i)(?<![0-9])[0-9]{4}(?![0-9])|[0-9]{2}[-?u]|^\W*[ns]\W*d\W*$|^[MDCLXVI. ]+$", text
        )
        if is_year or not text.strip("?"):
            return Value(text.strip("?") and text)
        if re.fullmatch("[^0-9]*[1-9][0-9]{1,2}[^0-9]*", text) and not re.search(f"(?i){_MONTH}", text):
            return Value(text, "is not like a year, and was read as it stands")
        return _left_out("is no year, and was left out")
    elif found := YEAR.search(text):
        year = found[0]
    elif text.startswith("0101-"):  # Calibre's "no date"
        return Value("")
    elif found := re.search(r"(?<![0-9])[0-9]{2}$", re.sub("[T ][0-9]+:.*", "", text)):
        year = f"{19 if found[0] >= '30' else 20}{found[0]}"  # as spreadsheets do
        return Value(year, f"was read as a date in {year}")
    else:
        return _left_out("is no year, and was left out")
    if is_sure:
        return Value(year)
    return Value(year, f"was read as the date of publication, {year}; head the column Year if it is")
