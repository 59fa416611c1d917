"""Makes the MARC fields of a spreadsheet's book, with the usual indicators and ISBD punctuation."""

import re

Subfields = list[tuple[str, str]]
Field = tuple[str, str, Subfields]  # tag, indicators, subfields

# For each tag, the punctuation that comes before each subfield code. The key "" gives the end of the field.
_FULL_STOP = {"": "."}
_NAME_PUNCTUATION = {"c": ",", "d": ",", "e": ",", **_FULL_STOP}
_IMPRINT_PUNCTUATION = {"b": " :", "c": ",", **_FULL_STOP}
_PUNCTUATION = {
    **dict.fromkeys(("100", "110", "600", "700", "710"), _NAME_PUNCTUATION),
    "245": {"b": " :", "c": " /", "n": ".", "p": ".", "": "."},
    **dict.fromkeys(("260", "264"), _IMPRINT_PUNCTUATION),
    "300": {"b": " :", "c": " ;", "": "."},
    "490": {"v": " ;"},
    "773": dict.fromkeys("tbdkg", "."),
    **dict.fromkeys(("250", "500", "504", "505", "520", "650", "651"), _FULL_STOP),
}
USUAL_INDICATORS = {
    **dict.fromkeys(("130", "490", "505", "730", "740"), "0 "),
    **dict.fromkeys(("100", "700"), "1 "),
    **dict.fromkeys(("110", "111", "710", "711"), "2 "),
    **dict.fromkeys(("050", "650", "651", "655"), " 4"),
    **{"082": "04", "246": "3 ", "264": " 1", "600": "14", "610": "24", "830": " 0", "856": "4 "},
}


def optional_field(tag: str, indicators: str = "", **values: str) -> list[Field]:
    """Return a list with one field, or an empty list if all the values are blank.

    Each keyword is a subfield code, and blank values are left out. `optional_field("490", a="Fen books",
    v="")` gives 490 0# $aFen books, because `indicators` defaults to the tag's usual pair.
    """
    subfields = [(code, value) for code, value in values.items() if value]
    if not subfields:
        return []
    return [(tag, indicators or USUAL_INDICATORS.get(tag, "  "), subfields)]


def punctuated(tag: str, subfields: Subfields) -> Subfields:
    """Add the punctuation that a cataloguer would record, unless a value already ends with it.

    260 $aLeeds$bMoor Press$c1998 becomes $aLeeds :$bMoor Press,$c1998.
    """
    before_code = _PUNCTUATION.get(tag, {})
    result = []
    for (code, value), (next_code, _) in zip(subfields, [*subfields[1:], ("", "")], strict=True):
        punctuation = before_code.get(next_code, "")
        endings = (".", "?", "!", "-", ")", "]", '."') if punctuation == "." else (punctuation.strip(), "-")
        result.append((code, value if value.endswith(endings) else value + punctuation))
    return result


def edition_statement(text: str) -> str:
    """Complete a bare edition, so that "2" becomes "2nd ed." and "revised" becomes "revised ed."."""
    if re.fullmatch("[0-9]{1,3}", text):
        text += "th" if text[-2:-1] == "1" else {"1": "st", "2": "nd", "3": "rd"}.get(text[-1], "th")
    lacks_word = re.fullmatch(r"(?i)[0-9]+(st|nd|rd|th)|first|second|third|revised|rev\.?|new", text)
    return f"{text} ed." if lacks_word else text


def extent_field(text: str) -> list[Field]:
    """Return a list with the 300 for a number of pages, or for a whole description of the book's size.

    "212" gives $a212 p., and "xii, 212 p. : ill. ; 21 cm" is divided into $a, $b and $c.
    """
    rest, _, size = text.partition(";")
    pages, _, illustrations = rest.partition(":")
    pages = re.sub(r"(?i)^((?:[ivxl]+, )?[0-9]+) ?(?:pp?\.?|pages)?$", r"\1 p.", pages.strip())
    return optional_field("300", a="" if pages == "0 p." else pages, b=illustrations.strip(), c=size.strip())
