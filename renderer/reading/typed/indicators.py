"""Telling a typed field's indicators from its text, by the values that MARC 21 allows for the tag."""

import re

_ANY = "0123456789"
_THESAURUS = "01234567"
# First and second indicators, with # for blank, and the tags that take them.
_DEFINED = {
    ("#", "#"): "010 012 013 015 018 019 020 025 026 027 030 031 032 036 038 040 042 043 044 046 049 051 061 "
    "066 071 074 084 085 088 090 250 251 254 255 256 257 258 261 262 263 265 300 306 310 321 334 335 336 337 "
    "338 340 343 344 345 346 347 348 350 351 352 353 357 365 366 370 380 381 383 385 386 387 500 501 502 503 "
    "504 507 508 513 514 515 518 525 530 533 534 536 538 539 540 546 547 550 552 562 563 580 584 585 "
    "658 662 751 752 753 754 755 758 850 882 884 885 887",
    ("#", "#8"): "017",
    ("#", "#7"): "047 048 377 688",
    ("#", _ANY): "222 440 830",
    ("#", _THESAURUS): "647 648 651 656 657",
    ("#01", "#"): "022 023 080 341 361 541 542 561 583 588 883",
    ("#012", "#"): "045 086 388 544 654 720 384",
    ("#0123", "#"): "260 037",
    ("#01", "#7"): "041",
    ("#01", "#0134"): "050 060 070",
    ("#7", "#"): "016",
    ("#017", "#"): "052 083 506",
    ("#0123", "#012"): "033 034 382",
    ("#0123478", "#01"): "024",
    ("0123456", "0123"): "028",
    ("#", "07"): "072",
    ("#9", "#"): "035",
    ("#01", "#01"): "014 029 363",
    ("#01", _ANY): "055",
    ("#017", "#04"): "082",
    ("013", "#"): "100 800",
    ("012", "#"): "110 111 810 811 886",
    (_ANY, "#"): "130",
    ("01", "#0"): "210",
    ("01", _ANY): "240 242 243 245",
    ("0123", "#012345678"): "246",
    ("01", "01"): "247",
    ("#23", "01234"): "264",
    ("#12", "#07"): "270",
    ("#8", "#"): "307 516 522 524 556 567 581 586",
    ("01", "#"): "362 490 511",
    ("0128", "#0"): "505",
    ("01234", "#"): "510",
    ("#012348", "#"): "520 521",
    ("#0128", "#"): "526 532 535 545 555 565",
    ("013", _THESAURUS): "600",
    ("012", _THESAURUS): "610 611",
    (_ANY, _THESAURUS): "630",
    ("#012", _THESAURUS + "8"): "650",
    ("#012", "#0123456"): "653",
    ("#0", _THESAURUS): "655",
    ("013", "#2"): "700 790 796",
    ("012", "#2"): "710 711 791 792 797 798",
    (_ANY, "#2"): "730 740 793 799",
    ("01", "#8"): "760 762 765 767 770 773 774 775 776 777 786 787 788",
    ("01", "#08"): "772",
    ("01", _THESAURUS): "780",
    ("01", _THESAURUS + "8"): "785",
    ("#012345678", "#012"): "852",
    ("#012347", "#012348"): "856 857",
}
_ALLOWED = {
    tag: (first.replace("#", " "), second.replace("#", " "))
    for (first, second), tags in _DEFINED.items()
    for tag in tags.split()
}

MARK = r"(?:b/|[0-9#_\\^␢ƀ□])"
_BEFORE_DELIMITER = re.compile(rf"( *)({MARK})?( *)({MARK})? *")
_COLUMNS = re.compile(rf"({MARK})({MARK}| )")
_PAIR = re.compile(rf"( +)({MARK})({MARK})( +|(?=[^\W\d]|[\[\"'(<]))")
_SPACED_PAIR = re.compile(rf"( +)({MARK}) +({MARK}) +(?=\S)")
_SINGLE = re.compile(rf"( +)({MARK})( +|(?=[^\W\d]|[\[\"'(<]))")
_ORDINAL = re.compile(r" +[1-9][0-9]*(?:st|nd|rd|th|d|e|s|D)\b")


def is_known(tag: str) -> bool:
    """Say whether MARC 21 defines a tag or leaves it to local use."""
    return tag in _ALLOWED or (tag[0] != "1" and "9" in tag) or "850" <= tag < "890"


def are_allowed(tag: str, indicators: str) -> bool:
    """Say whether a tag can have these two indicators. Any will do for a local tag."""
    first, second = _ALLOWED.get(tag, (indicators, indicators))
    return indicators[0] in first and indicators[1] in second


def before_delimiter(tag: str, text: str, code: str) -> str | None:
    """Return the indicators, if they are all that stands between the tag and the first subfield code."""
    if not (found := _BEFORE_DELIMITER.fullmatch(text)):
        # Some local fields have letters.
        lettered = code == "a" and re.fullmatch(" ?([a-z][a-z0-9# ]) ?", text)
        return lettered[1].replace("#", " ") if lettered else None
    lead, first, _, second = found.groups()
    # The 12 of "300 12 ‡f boxes" is a first $a.
    if code != "a" and _ALLOWED.get(tag) == (" ", " ") and re.search("[1-9]", text):
        return None
    # So is the 92 of "994    92 ‡b", which stands where the text does after two blanks.
    if code != "a" and tag not in _ALLOWED and re.fullmatch(" {4}[0-9]+ |  [0-9]+", text):
        return None
    if first and second:
        return _value(first) + _value(second)
    # The second column is the third place after the tag, or in Sierra the second and last.
    second_column = len(lead) == 2 or (len(lead) == 1 and len(text) == 2)
    return _placed(tag, _value(first), second_column) if first else "  "


def split(tag: str, text: str, columns: bool) -> tuple[str | None, str]:
    """Return the indicators, if any were typed, and the text of a field whose first $a is implied.

    `columns` says that the notation is one, like Sierra's, that puts them right after the tag.
    """
    if found := _COLUMNS.match(text):
        first, second = _value(found[1]), found[2]
        return (_placed(tag, first, False) if second == " " else first + _value(second)), text[found.end() :]
    if columns and re.match(r"  \S| [0-9](?! |[0-9] )", text) and are_allowed(tag, text[:2]):
        return text[:2], text[2:]
    if _ORDINAL.match(text):
        return None, text
    if found := _PAIR.match(text) or _SPACED_PAIR.match(text):
        pair, rest = _value(found[2]) + _value(found[3]), text[found.end() :]
        # In "740 0 2 plays" only the first digit is an indicator.
        sure = found.re is _PAIR or " " in pair or (are_allowed(tag, pair) and not rest[0].islower())
        if sure and (" " in pair or _are_indicators(tag, pair, found[1], rest)):
            return pair, rest
    if found := _SINGLE.match(text):
        second_column = len(found[1]) == (2 if found[3] else 1)
        pair, rest = _placed(tag, _value(found[2]), second_column), text[found.end() :]
        if pair == "  " or _are_indicators(tag, pair, found[1], rest):
            return pair, rest
    return None, text


def _value(mark: str) -> str:
    return mark if mark.isdigit() else " "


def _placed(tag: str, value: str, second_column: bool) -> str:
    """Return one typed indicator in the position where the tag allows it, else where it stands."""
    typed, other = (f" {value}", f"{value} ") if second_column else (f"{value} ", f" {value}")
    return other if are_allowed(tag, other) and not are_allowed(tag, typed) else typed


def _are_indicators(tag: str, pair: str, lead: str, rest: str) -> bool:
    """Say whether digits after the tag are indicators, and not a number that starts the text."""
    if not rest.strip():
        return False
    counts_something = rest[0].islower()
    if tag not in _ALLOWED:
        return len(lead) != 4 and not (counts_something and tag[0] == "5")
    if counts_something and len(lead) > 2 and are_allowed(tag, "  "):
        return False
    if are_allowed(tag, pair) or (pair == "00" and not counts_something):
        return True
    # Headings and titles always have indicators, though older records have values that are now obsolete.
    return tag[0] in "12678" and not are_allowed(tag, "  ")
